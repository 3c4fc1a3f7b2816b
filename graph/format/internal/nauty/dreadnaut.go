package nauty

import (
	"fmt"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// dreadnautParser follows a script far enough to know each graph as its first "x" sees it.
type dreadnautParser struct {
	parse.Cursor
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

// ParseDreadnaut follows the commands that define graphs and partitions.
func ParseDreadnaut(p *parse.Parser, text []byte) ([]*graph.Graph, error) {
	d := &dreadnautParser{Cursor: parse.NewCursor(p, text), order: -1}
	for d.Peek('!') != 0 && d.Text[0] != 'q' {
		d.command()
	}
	d.flush()
	return d.graphs, d.Err
}

func (d *dreadnautParser) accept(symbol byte) bool { return d.Peek('!') == symbol && d.Take(1) != nil }

func (d *dreadnautParser) number(what string) int {
	d.accept('=')
	d.Peek('!')
	number, whole := parse.WholeNumber(d.TakeWhile(parse.IsDigit))
	if !whole {
		d.Expected(what)
	}
	return number
}

func (d *dreadnautParser) vertexNumber() int {
	v := d.number("a vertex") - d.origin
	if v < 0 || v >= d.order {
		d.Complain(fmt.Sprintf("vertex %d is outside %d..%d", v+d.origin, d.origin, d.origin+d.order-1))
	}
	return v
}

func (d *dreadnautParser) command() {
	if d.Text[0] == '"' {
		d.Between(1, `"`, "a comment")
		return
	}
	off := d.accept('-')
	if d.Peek('!') == 0 {
		return
	}
	switch command := d.Take(1)[0]; command {
	case 'n':
		d.flush()
		d.order, d.cells = d.number("the number of vertices"), nil
		if d.Err == nil {
			d.Err = d.CheckSize(d.order, 0)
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
		d.cells = nil
		if !off {
			d.readPartition()
		}
	case 'x':
		d.flush()
	case 'A':
		d.Take(min(1, len(d.Text)))
	case '>':
		d.TakeWhile(func(b byte) bool { return !parse.IsSpace(b) && !off })
	default:
		if command == '<' || d.present != nil && strings.IndexByte("_erRjsF", command) >= 0 {
			d.Complain(fmt.Sprintf("the command %q changes the graph, and is not supported", command))
		}
	}
}

func (d *dreadnautParser) readGraph() {
	if d.order < 0 {
		d.Complain(`"g" comes before "n="`)
	}
	d.present, d.pairs, d.firstName, d.readAsArcs = map[[2]int]bool{}, nil, d.origin, d.arcs || d.ForceDirected
	for v := 0; !d.accept('.') && d.Err == nil; {
		if d.accept(',') {
			continue
		}
		if d.accept(';') {
			v++
			if v >= d.order {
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
			d.Note(fmt.Sprintf("line %d: a loop in an undirected graph is dropped, as dreadnaut does", d.Line))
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
	d.accept('=')
	if !d.accept('[') {
		d.cells[d.vertexNumber()] = 1
		return
	}
	for cell := 1; !d.accept(']') && d.Err == nil; {
		if d.accept('|') {
			cell++
		} else if !d.accept(',') {
			first := d.vertexNumber()
			last := first
			if d.accept(':') {
				last = d.vertexNumber()
			}
			for v := first; v <= last && d.Err == nil; v++ {
				if _, twice := d.cells[v]; twice {
					d.Complain(fmt.Sprintf("vertex %d is in two cells", v+d.origin))
				}
				d.cells[v] = cell
			}
		}
	}
}

func (d *dreadnautParser) flush() {
	if d.present == nil || d.Err != nil {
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
	g, err := d.Finish(b, parse.Habits{})
	d.graphs, d.present, d.Err = append(d.graphs, g), nil, err
}
