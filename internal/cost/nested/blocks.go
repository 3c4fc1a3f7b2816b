package nested

import "github.com/isoprop/isoprop/internal/data/memory"

// blockFinder finds the blocks of a layout (Hopcroft and Tarjan 1973), and holds the tree in which
// each block is joined to its nodes. There the blocks are numbered after the nodes.
type blockFinder struct {
	starts, nodes []int32
	// degree counts the neighbours that remain in the tree, and others is the exclusive or of their numbers.
	degree, others []int32

	entry, low, cursor []int32
	path, open, queue  []int32
}

func (b *blockFinder) nodesOf(block int32) []int32 { return b.nodes[b.starts[block]:b.starts[block+1]] }

// detach takes a leaf off the tree, and returns its neighbour.
func (b *blockFinder) detach(leaf int32) int32 {
	if b.degree[leaf] == 0 {
		return none
	}
	parent := b.others[leaf]
	b.degree[parent]--
	b.others[parent] ^= leaf
	return parent
}

func (b *blockFinder) find(l *layout) {
	n := len(l.nodes)
	b.starts, b.nodes = append(b.starts[:0], 0), b.nodes[:0]
	b.degree, b.others = memory.Filled(b.degree, n, 0), memory.Filled(b.others, n, 0)
	b.entry, b.low, b.cursor = memory.Filled(b.entry, n, 0), memory.Filled(b.low, n, 0), memory.Filled(b.cursor, n, 0)
	for root := range int32(n) {
		if b.entry[root] == 0 {
			b.search(l, root)
		}
	}
}

func (b *blockFinder) search(l *layout, root int32) {
	b.open = b.open[:0]
	clock := int32(1)
	b.enter(root, clock)
	for len(b.path) > 0 {
		i := b.path[len(b.path)-1]
		links := l.linksOf(i)
		if int(b.cursor[i]) == len(links) {
			b.leave(i)
			continue
		}
		next := links[b.cursor[i]].to
		b.cursor[i]++
		if b.entry[next] == 0 {
			clock++
			b.enter(next, clock)
		} else {
			b.low[i] = min(b.low[i], b.entry[next])
		}
	}
}

func (b *blockFinder) enter(i, clock int32) {
	b.entry[i], b.low[i] = clock, clock
	b.path = append(b.path, i)
	b.open = append(b.open, i)
}

func (b *blockFinder) leave(i int32) {
	b.path = b.path[:len(b.path)-1]
	if len(b.path) == 0 {
		return
	}
	above := b.path[len(b.path)-1]
	b.low[above] = min(b.low[above], b.low[i])
	if b.low[i] < b.entry[above] {
		return
	}
	first := len(b.open) - 1
	for b.open[first] != i {
		first--
	}
	b.addBlock(append(b.open[first:], above))
	b.open = b.open[:first]
}

func (b *blockFinder) addBlock(nodes []int32) {
	block, others := int32(len(b.degree)), int32(0)
	for _, i := range nodes {
		b.degree[i]++
		b.others[i] ^= block
		others ^= i
	}
	b.degree = append(b.degree, int32(len(nodes)))
	b.others = append(b.others, others)
	b.nodes = append(b.nodes, nodes...)
	b.starts = append(b.starts, int32(len(b.nodes)))
}
