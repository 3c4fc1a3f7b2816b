package search

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/solver/hints"
)

// projection meets one solution for each assignment of the shown variables, where a guide hides others. The
// branchers decide the shown ones first.
type projection struct {
	isOn  bool
	shown openVars
}

func (p *projection) prepare(s *session, goal hints.Goal) {
	p.isOn = !goal.MeetsOne() && slices.ContainsFunc(s.guides, func(g *hints.Guide) bool { return g.Hides })
	if !p.isOn {
		return
	}
	s.Engine = CP // a clause would exclude one witness only
	p.shown.vars = slices.DeleteFunc(s.openVars(), func(x cp.Var) bool { return s.ownerOf(x) == nil && !s.isChosen(x) })
}

// nextOrSolution returns a decision, or else handles the solution and returns false.
func (t *tree) nextOrSolution(brancher Brancher) (d Decision, more bool, err error) {
	if t.projection.isOn && len(t.projection.shown.rest(t.m)) == 0 {
		return d, false, t.findWitness(brancher)
	}
	d, more = brancher.Next(t.m)
	if !more {
		err = t.atSolution()
	}
	return d, more, err
}

// findWitness searches off the path, where no other thread can take a branch.
func (t *tree) findWitness(brancher Brancher) error {
	defer t.popTo(t.m.Level())
	t.m.Push()
	for before := t.accepted; ; {
		d, more := brancher.Next(t.m)
		if !more {
			return t.atSolution()
		}
		t.m.Push()
		alive, err := t.tryPlainly(step{Decision: d})
		if alive {
			err = t.findWitness(brancher)
		}
		t.m.Pop()
		if err != nil || t.accepted > before {
			return err
		}
		alive, err = t.tryPlainly(step{Decision: d.opposite()})
		if !alive {
			return err
		}
	}
}
