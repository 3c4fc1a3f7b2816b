package format

import (
	"fmt"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

// dreadnautParser follows a script far enough to know each graph as its first "x" sees it.
type dreadnautParser struct {
	cursor
	order, origin, savedOrigin int
	arcs                       bool
	cells                      map[int]int

	// pairs lists the edges of the graph in hand, and present those not deleted since.
	pairs      [][2]int
	present    map[[2]int]bool
	firstName  int
	readAsArcs bool
	graphs     []*graph.Graph
}

func parseDreadnaut(p *parser, text []byte) ([]*graph.Graph, error) {
	d := &dreadnautParser{cursor: newCursor(p, text), order: -1}
	for d.peek('!') != 0 && d.text[0] != 'q' {
		d.command()
	}
	d.flush()
	return d.graphs, d.err
}

func (d *dreadnautParser) accept(symbol byte) bool { return d.peek('!') == symbol && d.take(1) != nil }

func (d *dreadnautParser) number(what string) int {
	d.accept('=')
	d.peek('!')
	number, whole := wholeNumber(d.takeWhile(isDigit))
	if !whole {
		d.expected(what)
	}
	return number
}

func (d *dreadnautParser) vertexNumber() int {
	v := d.number("a vertex") - d.origin
	if v < 0 || v >= d.order {
		d.complain(fmt.Sprintf("vertex %d is outside %d..%d", v+d.origin, d.origin, d.origin+d.order-1))
	}
	return v
}

func (d *dreadnautParser) command() {
	if d.text[0] == '"' {
		d.between(1, `"`, "a comment")
		return
	}
	off := d.accept('-')
	if d.peek('!') == 0 {
		return
	}
	switch command := d.take(1)[0]; command {
	case 'n':
		d.flush()
		if d.order, d.cells = d.number("the number of vertices"), nil; d.err == nil {
			d.err = d.checkSize(d.order, 0)
		}
	case '$':
		if d.accept('$') {
			d.origin = d.savedOrigin
		} else {
			d.savedOrigin, d.origin = d.origin, d.number("the first vertex")
		}
	case 'd':
		d.arcs = !off
	case 'g':
		d.flush()
		d.readGraph()
	case 'f':
		if d.cells = nil; !off {
			d.readPartition()
		}
	case 'x':
		d.flush()
	case 'A':
		d.take(min(1, len(d.text)))
	case '>':
		d.takeWhile(func(b byte) bool { return !isSpace(b) && !off })
	default:
		if command == '<' || d.present != nil && strings.IndexByte("_erRjsF", command) >= 0 {
			d.complain(fmt.Sprintf("the command %q changes the graph, and is not supported", command))
		}
	}
}

func (d *dreadnautParser) readGraph() {
	if d.order < 0 {
		d.complain(`"g" comes before "n="`)
	}
	d.present, d.pairs, d.firstName, d.readAsArcs = map[[2]int]bool{}, nil, d.origin, d.arcs || d.Direction == Directed
	for v := 0; !d.accept('.') && d.err == nil; {
		if d.accept(',') {
			continue
		}
		if d.accept(';') {
			if v++; v >= d.order {
				return
			}
			continue
		}
		deleting := d.accept('-')
		switch w := d.vertexNumber(); {
		case d.accept(':'):
			v = w
		case d.readAsArcs:
			d.setPair([2]int{v, w}, !deleting)
		case v == w:
			d.note(fmt.Sprintf("line %d: a loop in an undirected graph is dropped, as dreadnaut does", d.line))
		default:
			d.setPair([2]int{min(v, w), max(v, w)}, !deleting)
		}
	}
}

func (d *dreadnautParser) setPair(pair [2]int, present bool) {
	if _, listed := d.present[pair]; !listed {
		d.pairs = append(d.pairs, pair)
	}
	d.present[pair] = present
}

// readPartition numbers the cells from 1. Vertices not listed form a last one.
func (d *dreadnautParser) readPartition() {
	d.cells = map[int]int{}
	if d.accept('='); !d.accept('[') {
		d.cells[d.vertexNumber()] = 1
		return
	}
	for cell := 1; !d.accept(']') && d.err == nil; {
		if d.accept('|') {
			cell++
		} else if !d.accept(',') {
			first := d.vertexNumber()
			last := first
			if d.accept(':') {
				last = d.vertexNumber()
			}
			for v := first; v <= last && d.err == nil; v++ {
				if _, twice := d.cells[v]; twice {
					d.complain(fmt.Sprintf("vertex %d is in two cells", v+d.origin))
				}
				d.cells[v] = cell
			}
		}
	}
}

func (d *dreadnautParser) flush() {
	if d.present == nil || d.err != nil {
		return
	}
	b := graph.NewBuilder(d.order, d.readAsArcs)
	b.NumberFrom(d.firstName)
	for _, pair := range d.pairs {
		if d.present[pair] {
			b.AddEdge(pair[0], pair[1])
		}
	}
	last := 0
	for _, cell := range d.cells {
		last = max(last, cell)
	}
	if len(d.cells) < d.order {
		last++
	}
	for v := 0; v < d.order && last > 1; v++ {
		cell, listed := d.cells[v]
		if !listed {
			cell = last
		}
		b.SetVertexAttribute(graph.LabelAttribute, v, graph.Int(cell))
	}
	g, err := d.finish(b, habits{})
	d.graphs, d.present, d.err = append(d.graphs, g), nil, err
}
