package match

import (
	"context"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/internal/solver/hints"
)

// turn is one state that the search has handed over.
type turn struct {
	*HandOver
	ctx  context.Context
	task hints.Task
	// credit is that at the start. seen is the space's steps when they were last charged, and taken is the turn's.
	credit, seen, taken int64
	declined            bool
}

func (t *turn) walk(symmetry *Symmetry) Walk {
	w := Walk{Symmetry: symmetry, Poll: t.poll, PollSteps: t.Thresholds.Get().PollSteps, CheapestFirst: !t.meetsAll()}
	for _, c := range t.task.Cuts {
		w.Cuts = append(w.Cuts, t.readCut(c))
	}
	if t.task.Visit != nil {
		w.Visit = t.visit
		return w
	}
	each := t.worth(symmetry)
	limit := new(big.Int).Mul(big.NewInt(t.task.Limit), each.Denom())
	limit.Add(limit, each.Num()).Sub(limit, big.NewInt(1)).Quo(limit, each.Num())
	if limit.IsUint64() {
		w.Limit = limit.Uint64()
	}
	return w
}

// worth is what each match that keeps the orderings adds to the count.
func (t *turn) worth(symmetry *Symmetry) *big.Rat {
	if t.task.Distinct {
		return new(big.Rat).SetFrac(big.NewInt(1), symmetry.Twins)
	}
	return new(big.Rat).SetInt(symmetry.Broken)
}

// charge brings the count of steps up to date, and returns the turn's.
func (t *turn) charge() int64 {
	fresh := t.space.Steps - t.seen
	t.seen += fresh
	t.steps += fresh
	t.taken += fresh
	return t.taken
}

func (t *turn) poll(p Progress) Verdict {
	t.charge()
	t.declined = t.isFutile(p)
	switch {
	case t.declined || t.ctx.Err() != nil:
		return Stop
	case t.task.Poll(p.CanPause && t.meetsAll()):
		return Pause
	}
	return Continue
}

// isFutile reports that the kernel should have the state back. It cannot take what has been cut or partly listed.
func (t *turn) isFutile(p Progress) bool {
	switch {
	case !t.meetsAll():
		return p.Steps > t.credit
	case len(t.space.edges) > 0:
		return false // the kernel has no index of edges
	case len(t.task.Cuts) > 0 || t.task.Visit != nil && p.Fruitful > 0:
		return false
	}
	return p.Steps-p.Fruitful > max(p.Fruitful, t.credit)
}

// visit has the variables show a match, which costs far less than assigning them.
func (t *turn) visit(image []int32) (accepted, more bool) {
	t.Model.Push()
	image, edges := image[:len(t.Store.Vars)], image[len(t.Store.Vars):]
	t.Store.Show(image)
	for e := 0; t.Parallels != nil && e < len(edges); e++ {
		t.Model.Assign(t.Parallels.Ranks[e], t.Parallels.RankOf(int(edges[e])))
	}
	if t.Tables != nil {
		t.Tables.Show(image)
	}
	accepted = t.task.Visit()
	t.Model.Pop()
	more = t.task.Continue()
	if more && t.Goal == hints.FindBest && t.isOutdated() {
		t.declined = true
	}
	return accepted, more && !t.declined
}

func (t *turn) conclude(o Outcome, symmetry *Symmetry) hints.Outcome {
	each := t.worth(symmetry)
	result := hints.Outcome{Verdict: hints.Finished, Count: o.Count.Mul(o.Count, each.Num()).Quo(o.Count, each.Denom())}
	switch o.Verdict {
	case Stop:
		result.Verdict = hints.Stopped
	case Pause:
		result.Verdict = hints.Paused
	}
	for _, c := range o.Rest {
		result.Rest = append(result.Rest, t.writeCut(c))
	}
	return result
}

// An edge has no variable to cut. Its cut is on the first one, with a value that holds the item above these bits. The
// lowest is clear, so that the opposite of a cut, which has the next value, stands for the images past it.
const imageBits = 32

func (t *turn) writeCut(c Cut) hints.Cut {
	if t.space.isEdge(c.Vertex) {
		return hints.Cut{Pair: hints.Pair{Var: t.Store.Vars[0], Value: int(c.Vertex)<<imageBits | int(c.Value)<<1}, Above: c.Above}
	}
	return hints.Cut{Pair: hints.Pair{Var: t.Store.Vars[c.Vertex], Value: int(c.Value)}, Above: c.Above}
}

func (t *turn) readCut(c hints.Cut) Cut {
	if item := int32(c.Value >> imageBits); item > 0 {
		return Cut{Vertex: item, Value: int32(uint32(c.Value) >> 1), Above: c.Above, Past: c.Value%2 == 1}
	}
	return Cut{Vertex: int32(slices.Index(t.Store.Vars, c.Var)), Value: int32(c.Value), Above: c.Above}
}
