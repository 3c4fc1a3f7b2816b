package search

import (
	"cmp"
	"errors"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/internal/solver/remote"
)

// handOver gives the open variables of a guide to its matcher. The matcher only walks. Limits,
// solutions, partial counts and sharing stay with the search.
type handOver struct {
	t *tree
	// guide is the one that is ready.
	guide *hints.Guide
	// others holds, for each guide, the variables of the scope that it does not own.
	others map[*hints.Guide][]cp.Var
	// cuts[:inForce] divide the matcher's work. effect is theirs.
	cuts    []hints.Cut
	inForce int
	wasCut  bool
	effect  effect
	// err is why a visit has stopped the matcher.
	err error
}

// maxOthers is the most other variables that may be open. They are decided anew for each match,
// by a search with no restarts and no SAT.
const maxOthers = 16

func (h *handOver) isCut() bool { return h.inForce > 0 }

func (h *handOver) addCut(s step) {
	t := h.t
	h.cuts = append(h.cuts[:h.inForce], hints.Cut{Pair: hints.Pair{Var: s.Var, Value: s.Value}, Above: s.Relation == AtLeast})
	t.m.SetInt(&h.inForce, len(h.cuts))
	h.guide, h.effect, h.wasCut = t.ownerOf(s.Var), s.effect, true
}

func (h *handOver) isReady() bool {
	t := h.t
	if h.isCut() {
		return true
	}
	if t.part != nil && t.goal == hints.FindBest {
		return false // the matcher would not learn the part's best
	}
	for i, guide := range t.guides {
		inScope := t.part == nil || len(t.part.guided[i]) > 0
		if guide.Matcher != nil && inScope && guide.Matcher.Ready() && h.othersAreFew(guide) {
			h.guide = guide
			return true
		}
	}
	return false
}

func (h *handOver) othersOf(guide *hints.Guide) []cp.Var {
	if h.others == nil {
		h.others = map[*hints.Guide][]cp.Var{}
	}
	if _, known := h.others[guide]; !known {
		ranks := guide.Matcher.Ranks()
		h.others[guide] = slices.DeleteFunc(slices.Clone(h.t.scope), func(x cp.Var) bool { return guide.Owns(x) || slices.Contains(ranks, x) })
	}
	return h.others[guide]
}

// openOthers yields the open variables that neither belong to a guide nor follow from its own.
func (h *handOver) openOthers(guide *hints.Guide) iter.Seq[cp.Var] {
	return func(yield func(cp.Var) bool) {
		var derived []cp.Var
		if guide.Derived != nil {
			derived = guide.Derived()
		}
		for _, x := range h.othersOf(guide) {
			if !h.t.m.Fixed(x) && !slices.Contains(derived, x) && !yield(x) {
				return
			}
		}
	}
}

func (h *handOver) othersAreFew(guide *hints.Guide) bool {
	count := 0
	for x := range h.openOthers(guide) {
		count++
		if count > maxOthers || h.t.ownerOf(x) != nil {
			return false
		}
	}
	return true
}

// onlyCounts reports that no match has to be visited.
func (h *handOver) onlyCounts() bool {
	if h.isCut() {
		return h.effect == cutsCount
	}
	for range h.openOthers(h.guide) {
		return false
	}
	return h.t.goal == hints.CountAll
}

// run is descend for a state that the matcher wants.
func (h *handOver) run() (alive bool, err error) {
	t, counts := h.t, h.onlyCounts()
	if counts && t.part != nil && !t.found {
		return h.saveFirstMatch()
	}
	task := hints.Task{Cuts: h.cuts[:h.inForce], Symmetric: t.symmetry.keepsState(h.guide), Limit: t.Limit, Poll: t.sharing.pollInMatcher}
	task.Distinct = task.Symmetric && t.Distinct
	if !counts {
		task.Visit, task.Continue = h.visit, h.goOn
	}
	h.err = nil
	outcome := h.guide.Matcher.Match(t.ctx, task)
	if counts && outcome.Count != nil {
		t.found = t.found || outcome.Count.Sign() > 0
		t.path.addSolutions(outcome.Count)
	}
	return h.follow(outcome, counts)
}

func (h *handOver) follow(outcome hints.Outcome, counts bool) (alive bool, err error) {
	t := h.t
	switch {
	case errors.Is(h.err, errRefuted):
		return false, t.m.Err()
	case h.err != nil || t.m.Err() != nil:
		return false, cmp.Or(t.m.Err(), h.err)
	case outcome.Verdict == hints.Stopped || t.reachesLimit():
		return false, cmp.Or(t.ctx.Err(), errStopped)
	case outcome.Verdict == hints.Declined && h.isCut():
		return false, cmp.Or(t.ctx.Err(), remote.ErrForeign)
	case outcome.Verdict == hints.Declined:
		return t.propagate()
	case outcome.Verdict == hints.Paused:
		return true, h.takeRest(outcome.Rest, counts)
	}
	return false, nil
}

func (t *tree) reachesLimit() bool {
	return t.goal == hints.CountAll && t.Limit > 0 && t.path.total().Cmp(big.NewInt(t.Limit)) >= 0
}

// saveFirstMatch gives a part the solution that it will be fixed to, which a count does not meet.
func (h *handOver) saveFirstMatch() (alive bool, err error) {
	t := h.t
	save := func() bool {
		t.found, _ = t.propagate() // the next poll meets an error
		if t.found {
			t.saveSolution()
		}
		return t.found
	}
	outcome := h.guide.Matcher.Match(t.ctx, hints.Task{Visit: save, Continue: func() bool { return !t.found }, Poll: t.sharing.pollInMatcher})
	if outcome.Verdict == hints.Finished {
		return false, t.m.Err()
	}
	return t.propagate()
}

// visit decides the other variables, while the guide's show a match.
func (h *handOver) visit() bool {
	t := h.t
	defer t.popTo(t.m.Level())
	before := t.accepted
	var alive bool
	alive, h.err = t.propagate()
	switch others := h.othersOf(h.guide); {
	case !alive:
	case len(others) == 0:
		h.err = t.atSolution()
	case t.projection.isOn:
		_, h.err = t.dive(t.byDomains(t.Vars, others), math.MaxInt)
	default:
		_, h.err = t.dive(t.byDomains(nil, others), math.MaxInt)
	}
	return t.accepted > before
}

// errRefuted ends a task whose state has no better solution.
var errRefuted = errors.New("refuted")

// goOn lowers the limits that the matcher reads, after a better solution.
func (h *handOver) goOn() bool {
	if h.err == nil && h.t.goal == hints.FindBest {
		alive, err := h.t.propagate()
		if !alive {
			h.err = cmp.Or(err, errRefuted)
		}
	}
	return h.err == nil
}

// takeRest puts what a pause has left on the path, where it is shared like any other branch.
func (h *handOver) takeRest(rest []hints.Cut, counts bool) error {
	t := h.t
	if !h.isCut() {
		// Another thread may infer less, and the cuts need these very variables to be fixed.
		for _, x := range t.scope {
			if t.m.Fixed(x) {
				t.imply(step{Decision: Decision{Var: x, Value: t.m.Value(x)}})
			}
		}
	}
	t.noteUnseen()
	for _, c := range rest {
		s := step{Decision: Decision{Var: c.Var, Relation: AtMost, Value: c.Value}, effect: cutsVisit}
		if counts {
			s.effect = cutsCount
		}
		if c.Above {
			s.Relation = AtLeast
			t.imply(s)
			continue
		}
		t.push(s)
		t.apply(s)
	}
	return t.countNode()
}
