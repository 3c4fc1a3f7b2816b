package nested

import (
	"cmp"
	"slices"

	"github.com/isoprop/isoprop/internal/ir/refine"
)

const none = -1

// layout cuts some open vertices of one graph into pieces. They are numbered from 0 here.
type layout struct {
	cells *refine.Partition
	// local holds the number + 1 of each vertex of the graph that is laid out.
	local []int32
	nodes []node
	// links holds the open neighbours of each node, and anchors the fixed ones.
	links   []link
	anchors []int32

	// pieces is sorted by parent and kind, so the roots come first.
	pieces  []piece
	roots   int
	members []int32

	blocks blockFinder
	joins  []join // by cell
}

type node struct {
	vertex                 int32
	firstLink, endLink     int32
	firstAnchor, endAnchor int32
	// The pieces that hang from the node, and the one that it is a member of.
	firstChild, endChild, piece int32
	// place is its index in that piece, and via an earlier neighbour there, or the piece's parent.
	place, via int32
	// partner is the node of the other graph that it is paired with, while a piece is enumerated.
	partner int32
	// size counts the node and all that hangs from it.
	size int32
	kind uint64
}

type link struct{ to, kind int32 }

// piece is a block of the open graph, less the vertex that it hangs from. A root hangs from none.
type piece struct {
	parent, first, end int32
	kind               uint64
	// shape is nil unless the block's isomorphisms are listed. frame then holds its members, by the places of the other graph's model.
	shape *shape
	frame []int32
}

// join counts one vertex's neighbours in a cell, as long as they are of one kind.
type join struct{ count, kind int32 }

func newLayout(cells *refine.Partition) layout {
	n := cells.Graph().Order()
	return layout{cells: cells, local: make([]int32, n), joins: make([]join, n)}
}

func (l *layout) linksOf(i int32) []link { return l.links[l.nodes[i].firstLink:l.nodes[i].endLink] }

func (l *layout) anchorsOf(i int32) []int32 {
	return l.anchors[l.nodes[i].firstAnchor:l.nodes[i].endAnchor]
}

func (l *layout) childrenOf(i int32) []piece {
	return l.pieces[l.nodes[i].firstChild:l.nodes[i].endChild]
}

func (l *layout) membersOf(p *piece) []int32 { return l.members[p.first:p.end] }

// build lays out the open vertices among those given. Unless edges have costs it leaves out the
// complete joins between cells, which every map of the cells keeps.
func (l *layout) build(vertices []int32, edgeCosts bool) {
	l.nodes, l.links, l.anchors = l.nodes[:0], l.links[:0], l.anchors[:0]
	for _, v := range vertices {
		if !l.cells.Alone(v) {
			l.nodes = append(l.nodes, node{vertex: v, partner: none, size: 1})
			l.local[v] = int32(len(l.nodes))
		}
	}
	for i := range l.nodes {
		l.connect(&l.nodes[i], edgeCosts)
	}
	for i := range l.nodes {
		l.local[l.nodes[i].vertex] = 0
	}
	l.blocks.find(l)
	l.peel()
	l.sortPieces()
}

func (l *layout) connect(n *node, edgeCosts bool) {
	g := l.cells.Graph()
	n.firstLink, n.firstAnchor = int32(len(l.links)), int32(len(l.anchors))
	if !edgeCosts {
		l.countJoins(n.vertex)
	}
	for at := g.Start[n.vertex]; at < g.Start[n.vertex+1]; at++ {
		switch w := g.To[at]; {
		case edgeCosts && l.cells.Alone(w):
			l.anchors = append(l.anchors, w)
		case l.local[w] != 0 && !l.joinsAll(n.vertex, l.cells.Cell(w)):
			l.links = append(l.links, link{l.local[w] - 1, g.KindAt(at)})
		}
	}
	for _, w := range g.Neighbors(n.vertex) {
		l.joins[l.cells.Cell(w)] = join{}
	}
	n.endLink, n.endAnchor = int32(len(l.links)), int32(len(l.anchors))
}

func (l *layout) countJoins(v int32) {
	g := l.cells.Graph()
	for at := g.Start[v]; at < g.Start[v+1]; at++ {
		j := &l.joins[l.cells.Cell(g.To[at])]
		if j.count == 0 || j.kind == g.KindAt(at) {
			*j = join{j.count + 1, g.KindAt(at)}
		}
	}
}

func (l *layout) joinsAll(v, cell int32) bool {
	others := l.cells.Size(cell)
	if l.cells.Cell(v) == cell {
		others--
	}
	return l.joins[cell].count == others
}

func mix(x uint64) uint64 {
	x = (x ^ x>>31 + 0x632be59bd9b4e019) * 0x9e3779b97f4a7c15
	return (x ^ x>>29) * 0xbf58476d1ce4e5b9
}

// peel strips the leaves of the tree of nodes and blocks, layer by layer. That roots each
// component at its centre, which every isomorphism keeps. Kinds are hashed on the way.
func (l *layout) peel() {
	b, n := &l.blocks, int32(len(l.nodes))
	l.pieces, l.members = l.pieces[:0], l.members[:0]
	queue := b.queue[:0]
	for i := range n {
		if b.degree[i] <= 1 {
			queue = append(queue, i)
		}
	}
	for head := 0; head < len(queue); head++ {
		at := queue[head]
		parent := b.detach(at)
		if at >= n {
			l.addPiece(parent, b.nodesOf(at-n))
		} else {
			l.nodes[at].kind = mix(l.nodes[at].kind + uint64(l.cells.Cell(l.nodes[at].vertex)))
		}
		if at < n && parent == none {
			l.addPiece(none, queue[head:head+1])
		}
		if parent != none && b.degree[parent] == 1 {
			queue = append(queue, parent)
		}
	}
	b.queue = queue
}

func (l *layout) addPiece(parent int32, block []int32) {
	p := piece{parent: parent, first: int32(len(l.members))}
	size := int32(0)
	for _, i := range block {
		if i != parent {
			l.members = append(l.members, i)
			p.kind += mix(l.nodes[i].kind)
			size += l.nodes[i].size
		}
	}
	p.end = int32(len(l.members))
	l.pieces = append(l.pieces, p)
	if parent != none {
		l.nodes[parent].kind += mix(p.kind)
		l.nodes[parent].size += size
	}
}

func (l *layout) sortPieces() {
	slices.SortFunc(l.pieces, func(a, b piece) int {
		if a.parent != b.parent {
			return int(a.parent - b.parent)
		}
		return cmp.Or(cmp.Compare(a.kind, b.kind), int(a.first-b.first))
	})
	l.roots = 0
	for at := range l.pieces {
		p := &l.pieces[at]
		for _, i := range l.membersOf(p) {
			l.nodes[i].piece, l.nodes[i].place, l.nodes[i].via = int32(at), none, p.parent
		}
		switch {
		case p.parent == none:
			l.roots++
		case l.nodes[p.parent].endChild == 0:
			l.nodes[p.parent].firstChild, l.nodes[p.parent].endChild = int32(at), int32(at+1)
		default:
			l.nodes[p.parent].endChild++
		}
	}
	for at := range l.pieces {
		l.orderMembers(int32(at))
	}
}

// orderMembers puts a piece in breadth-first order, from a member of the least kind that is next to its parent.
func (l *layout) orderMembers(at int32) {
	p := &l.pieces[at]
	members := l.membersOf(p)
	first := int32(none)
	for _, i := range members {
		if (first == none || l.nodes[i].kind < l.nodes[first].kind) && l.canStart(i, p) {
			first = i
		}
	}
	members[0], l.nodes[first].place = first, 0
	for head, end := 0, int32(1); int(end) < len(members); head++ {
		for _, next := range l.linksOf(members[head]) {
			if n := &l.nodes[next.to]; n.piece == at && n.place == none {
				members[end], n.place, n.via = next.to, end, members[head]
				end++
			}
		}
	}
}

func (l *layout) canStart(i int32, p *piece) bool {
	return p.parent == none || p.end-p.first == 1 || slices.ContainsFunc(l.linksOf(i), func(next link) bool { return next.to == p.parent })
}

// appendVertices appends the vertices of some pieces, with all that hangs from them.
func (l *layout) appendVertices(dst []int32, pieces []piece) []int32 {
	first := len(dst)
	for i := range pieces {
		dst = append(dst, l.membersOf(&pieces[i])...)
	}
	for head := first; head < len(dst); head++ {
		children := l.childrenOf(dst[head])
		for i := range children {
			dst = append(dst, l.membersOf(&children[i])...)
		}
		dst[head] = l.nodes[dst[head]].vertex
	}
	return dst
}
