package automorph

import "slices"

const noParent = -1

// families holds the sets of interchangeable subtrees, children before their parents. It does not affect the labelling.
type families struct {
	parents, ends, members []int32
}

func (t *treeStripper) addFamily(parent int32, heads []int32) {
	if !t.FewGenerators {
		t.interchangeable(heads)
		return
	}
	t.parents, t.members = append(t.parents, parent), append(t.members, heads...)
	t.ends = append(t.ends, int32(len(t.members)))
}

// generate permutes only within the first of equal subtrees, since swapping them carries that to the
// others. All generators of a deep tree together then move O(n) vertices, not O(n log n).
func (t *treeStripper) generate() {
	if len(t.parents) == 0 {
		return
	}
	if t.copied == nil {
		t.copied = make([]bool, t.vertices)
	}
	for i, parent := range slices.Backward(t.parents) {
		heads := t.members[:t.ends[i]]
		if i > 0 {
			heads = heads[t.ends[i-1]:]
		}
		if parent != noParent && t.copied[parent] {
			t.order.timesFactorial(len(heads))
		} else {
			t.interchangeable(heads)
			heads = heads[1:]
		}
		for _, head := range heads {
			t.copied[head] = true
		}
	}
}
