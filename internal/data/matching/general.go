package matching

import "slices"

// Mates finds a largest matching in any graph by Edmonds' blossom algorithm, or stops once it has
// enough edges. It returns the mate of each vertex or Unmatched, and the number of edges.
func Mates(n int, neighbors func(v int32) []int32, enough int) (mate []int32, size int) {
	b := blossoms{neighbors: neighbors, mate: slices.Repeat([]int32{Unmatched}, n), nodes: make([]blossomNode, n), seen: make([]int, n)}
	for v := range int32(n) {
		b.nodes[v] = freshNode(v)
		at := slices.IndexFunc(neighbors(v), func(w int32) bool { return w != v && b.mate[w] == Unmatched })
		if b.mate[v] == Unmatched && at >= 0 {
			w := neighbors(v)[at]
			b.mate[v], b.mate[w] = w, v
			size++
		}
	}
	for v := int32(0); int(v) < n && size < enough; v++ {
		if b.mate[v] == Unmatched && b.augment(v) {
			size++
		}
	}
	return b.mate, size
}

// blossoms grows one alternating tree at a time. A tree that leads to no free vertex can never
// be part of an augmenting path, so its vertices stay out of later ones.
type blossoms struct {
	neighbors      func(v int32) []int32
	mate           []int32
	nodes          []blossomNode
	queue, reached []int32
	seen           []int
	walks          int
}

type blossomNode struct {
	// base leads to the base of the vertex's blossom, as in union-find.
	base, parent int32
	parity       parity
}

type parity uint8

const (
	unreached parity = iota
	even
	odd
	dead
)

func freshNode(v int32) blossomNode { return blossomNode{base: v, parent: Unmatched} }

func (b *blossoms) augment(root int32) bool {
	b.queue, b.reached = b.queue[:0], b.reached[:0]
	b.reach(root, even)
	found := false
	for head := 0; head < len(b.queue) && !found; head++ {
		found = b.scan(b.queue[head])
	}
	for _, v := range b.reached {
		b.nodes[v] = freshNode(v)
		if !found {
			b.nodes[v].parity = dead
		}
	}
	return found
}

func (b *blossoms) reach(v int32, p parity) {
	if b.nodes[v].parity == unreached {
		b.reached = append(b.reached, v)
	}
	b.nodes[v].parity = p
	if p == even {
		b.queue = append(b.queue, v)
	}
}

func (b *blossoms) scan(v int32) (augmented bool) {
	for _, w := range b.neighbors(v) {
		switch node := &b.nodes[w]; {
		case node.parity == unreached:
			b.reach(w, odd)
			node.parent = v
			if b.mate[w] == Unmatched {
				b.flip(w)
				return true
			}
			b.reach(b.mate[w], even)
		case node.parity == even && b.baseOf(v) != b.baseOf(w):
			base := b.meet(v, w)
			b.shrink(v, w, base)
			b.shrink(w, v, base)
		}
	}
	return false
}

func (b *blossoms) flip(w int32) {
	for w != Unmatched {
		v := b.nodes[w].parent
		next := b.mate[v]
		b.mate[v], b.mate[w] = w, v
		w = next
	}
}

func (b *blossoms) baseOf(v int32) int32 {
	for b.nodes[v].base != v {
		b.nodes[v].base = b.nodes[b.nodes[v].base].base
		v = b.nodes[v].base
	}
	return v
}

// meet returns the nearest common ancestor of two even vertices.
func (b *blossoms) meet(v, w int32) int32 {
	b.walks++
	for ; ; v, w = w, v {
		if v == Unmatched {
			continue
		}
		v = b.baseOf(v)
		if b.seen[v] == b.walks {
			return v
		}
		b.seen[v] = b.walks
		v = b.mate[v]
		if v != Unmatched {
			v = b.nodes[v].parent
		}
	}
}

// shrink puts the path from v up to the base into one blossom, which w closes.
func (b *blossoms) shrink(v, w, base int32) {
	for b.baseOf(v) != base {
		b.nodes[v].parent = w
		w = b.mate[v]
		if b.nodes[w].parity == odd {
			b.reach(w, even)
		}
		for _, x := range [2]int32{v, w} {
			if b.nodes[x].base == x {
				b.nodes[x].base = base
			}
		}
		v = b.nodes[w].parent
	}
}
