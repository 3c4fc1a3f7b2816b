package relation

import (
	"slices"

	"github.com/isoprop/isoprop/internal/data/wide"
)

// differences bounds the difference between each two of some keys of items.
type differences struct {
	nodes []node
	// most[i][j] bounds the key of node i less that of node j. stated says that a relation is on the two.
	most   [][]wide.Int
	stated [][]bool
}

type node struct {
	item int32
	key  *Key
}

// maxNodes keeps the closure within a millisecond.
const maxNodes = 64

// Tighten returns relations that say the same, with one window for each difference of two keys. It also returns the
// windows that follow from those: t1 < t2 < t3 and t3 - t1 <= d give one to t2 - t1.
func Tighten(relations []*Relation) (stated, implied []*Relation) {
	var d differences
	for _, r := range relations {
		if !d.take(r) {
			stated = append(stated, r)
		}
	}
	if !d.close() {
		never := &Relation{Items: []int32{d.nodes[0].item}, Test: func([]int) bool { return false }}
		return []*Relation{never}, nil
	}
	for i, a := range d.nodes {
		for j, b := range d.nodes[:i] {
			window := &Window{[]Term{{a.key, false}, {b.key, true}}, Range{d.most[j][i].Neg(), d.most[i][j]}}
			r := &Relation{Items: []int32{a.item, b.item}, Window: window}
			switch {
			case d.stated[i][j]:
				stated = append(stated, r)
			case a.item != b.item && window.Ends() > 0:
				implied = append(implied, r)
			}
		}
	}
	return stated, implied
}

// take reports whether a relation is a difference that it has room for.
func (d *differences) take(r *Relation) bool {
	w := r.Window
	if w == nil || r.Outside || len(w.Terms) != 2 || w.Terms[0].Negated == w.Terms[1].Negated || len(d.nodes)+2 > maxNodes {
		return false
	}
	i, j := d.numberOf(node{r.Items[0], w.Terms[0].Key}), d.numberOf(node{r.Items[1], w.Terms[1].Key})
	if w.Terms[0].Negated {
		i, j = j, i
	}
	d.most[i][j] = wide.Min(d.most[i][j], w.High)
	d.most[j][i] = wide.Min(d.most[j][i], w.Low.Neg())
	d.stated[i][j], d.stated[j][i] = true, true
	return true
}

func (d *differences) numberOf(n node) int {
	if at := slices.Index(d.nodes, n); at >= 0 {
		return at
	}
	d.nodes = append(d.nodes, n)
	d.most = append(d.most, slices.Repeat([]wide.Int{wide.Infinite()}, maxNodes))
	d.stated = append(d.stated, make([]bool, maxNodes))
	return len(d.nodes) - 1
}

// close is Floyd and Warshall's method. It returns false if the differences contradict each other.
func (d *differences) close() bool {
	for k := range d.nodes {
		for i := range d.nodes {
			for j := range d.nodes {
				if !d.most[i][k].IsInfinite() && !d.most[k][j].IsInfinite() {
					d.most[i][j] = wide.Min(d.most[i][j], d.most[i][k].Add(d.most[k][j]))
				}
			}
			if d.most[i][i].Less(wide.Int{}) {
				return false
			}
		}
	}
	return true
}
