package search

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/internal/solver/remote"
)

// These end a search that is not at fault: early, or with all that remains
// accounted for.
var (
	errStopped   = errors.New("stopped")
	errExhausted = errors.New("exhausted")
)

func ignoreExhausted(err error) error {
	if errors.Is(err, errExhausted) {
		return nil
	}
	return err
}

// session is what the trees of one search have in common.
type session struct {
	Options
	ctx   context.Context
	m     *cp.Model
	guard *fault.Guard
	// visitor may be nil.
	visitor func() bool

	guided    []hints.Guided
	guides    []*hints.Guide
	objective objective
	// quotient is the guide whose symmetries are factored out, if any.
	quotient   *hints.Guide
	finder     partFinder
	fallback   fallback
	projection projection

	// top is the tree of the whole model, and peers is nil unless others share its work.
	top   *tree
	peers peers
	// unseen says that wanted solutions may lie in branches that the top tree has not searched itself.
	unseen bool

	// accepted counts the solutions of all trees, and visited those of the whole model.
	accepted, visited int64
	// stats has the kernel's nodes only, until the result is made.
	stats Stats
}

func newSession(ctx context.Context, m *cp.Model, options Options, visit func() bool, guard *fault.Guard) *session {
	s := &session{Options: options, ctx: ctx, m: m, visitor: visit, guard: guard, stats: Stats{Engine: CP}}
	for _, c := range m.Constraints() {
		if guided, ok := c.(hints.Guided); ok {
			s.guided = append(s.guided, guided)
		}
	}
	if len(s.guided) > 0 {
		s.adopt(s.guided[0].Defaults())
	}
	return s
}

func (o *Options) adopt(defaults hints.Defaults) {
	o.Engine = cmp.Or(o.Engine, Engine(defaults.Engine))
	o.Limit = cmp.Or(o.Limit, defaults.Limit)
	o.Distinct = o.Distinct || defaults.Distinct
	o.NoSymmetry = o.NoSymmetry || defaults.NoSymmetry
	o.thresholds = cmp.Or(o.thresholds, defaults.Thresholds)
}

func (s *session) visit() bool { return s.visitor == nil || s.guard.Visit(s.visitor) }

// consult asks each global constraint for its guide.
func (s *session) consult(goal hints.Goal) error {
	// A caller's brancher and limit on nodes are about the kernel's decisions.
	handsOver := s.Brancher == nil && s.Engine != SAT && (s.NodeLimit == 0 || goal == hints.CountAll)
	purpose := hints.Purpose{Goal: goal, HandsOver: handsOver, Distinct: s.Distinct && goal != hints.FindBest, NoSymmetry: s.NoSymmetry}
	if goal == hints.FindBest {
		purpose.Objective = s.objective.prepare(s)
	}
	for _, guided := range s.guided {
		s.guides = append(s.guides, guided.Guide(purpose))
	}
	s.projection.prepare(s, goal)
	return s.chooseQuotient(goal)
}

// reachRoot propagates, and makes the top tree.
func (s *session) reachRoot(goal hints.Goal) (alive bool, err error) {
	t := s.newTree(goal, nil, nil)
	s.top = t
	alive, err = t.propagate()
	t.optimizer.bound = s.objective.Least(s.m)
	if !alive {
		return false, err
	}
	t.scope = s.openVars()
	t.brancher = s.brancherForAll(t.scope)
	s.prepareMatchers()
	return true, nil
}

func (s *session) prepareMatchers() {
	for _, guide := range s.guides {
		if guide.Matcher != nil {
			guide.Matcher.Prepare(s.ctx)
		}
	}
}

// renew makes the top tree as it was before it searched.
func (s *session) renew() *tree {
	old := s.top
	s.top = s.newTree(old.goal, old.scope, old.brancher)
	return s.top
}

func (s *session) run(goal hints.Goal) (Result, error) {
	err := s.consult(goal)
	if err != nil {
		return Result{Count: new(big.Int)}, err
	}
	before := s.outsideStats()
	alive, err := s.reachRoot(goal)
	if alive {
		err = s.solve()
	}
	s.addOutsideStats(before)
	return s.result(err)
}

// solve returns nil if it explored everything.
func (s *session) solve() (err error) {
	if orbitSize := s.soleOrbit(); orbitSize != nil {
		return s.countSoleOrbit(orbitSize)
	}
	shareable := s.Replicate != nil && s.Engine != SAT && s.NodeLimit == 0 && len(s.top.scope) > 0
	switch driver := remote.DriverOf(s.ctx); {
	case shareable && driver != nil:
		return s.exploreRemotely(driver)
	case shareable && s.threads() > 1:
		err = s.exploreAsTeam()
	default:
		err = s.exploreByEngine()
	}
	if err != nil && errors.Is(err, s.ctx.Err()) {
		return cmp.Or(s.top.optimizer.salvage(), err)
	}
	return err
}

func (s *session) countNode() error {
	if s.NodeLimit > 0 && s.stats.Nodes >= s.NodeLimit {
		return errStopped
	}
	s.stats.Nodes++
	return nil
}

func (s *session) popTo(level int) {
	for s.m.Level() > level {
		s.m.Pop()
	}
}

func (s *session) openVars() (open []cp.Var) {
	for i := range s.m.NumVars() {
		if x := s.m.VarAt(i); !s.m.Fixed(x) {
			open = append(open, x)
		}
	}
	return open
}

// ownerOf returns the guide that owns a variable, or nil.
func (s *session) ownerOf(x cp.Var) *hints.Guide {
	for _, guide := range s.guides {
		if guide.Owns(x) {
			return guide
		}
	}
	return nil
}
