package partial

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/solver/hints"
	"github.com/isoprop/isoprop/internal/solver/linear"
)

// SetObjective says which terms add up to what is minimized.
func (s *Store) SetObjective(terms []linear.Term) {
	s.minimized = linear.CoefficientOf(s.Loss, terms) > 0 && len(terms) <= 2
}

// ChooseVertex takes a small domain with many edges, above all to mapped vertices.
func (s *Store) ChooseVertex() (int32, bool) {
	best, least := int32(-1), float32(math.MaxFloat32)
	for _, u := range s.open[:s.openCount] {
		mapped, open := 0, 0
		for _, w := range s.Source.Neighbors(u) {
			if s.isOpen(w) {
				open++
			} else if s.image[w] != Unmapped {
				mapped++
			}
		}
		score := float32(s.Size(int(u))) / float32(1+mapped+open)
		if s.Connected && mapped > 0 && !s.Induced {
			_, mapped = s.attachable(u)
		}
		if s.Connected && mapped == 0 {
			score *= float32(s.targets)
		}
		if score < least {
			best, least = u, score
		}
	}
	return best, best >= 0
}

// ChooseValue follows the last assignment, or takes the nearest degree.
func (s *Store) ChooseValue(u int32) (value int) {
	if s.Connected && !s.Induced {
		if image, edges := s.attachable(u); edges > 0 {
			return image
		}
	}
	if b := &s.branches; b.startAt > 0 && !s.Connected && s.Contains(int(u), int(b.starts[b.startAt-1].image[u])) {
		return int(b.starts[b.startAt-1].image[u])
	}
	value, least := Unmapped, int32(math.MaxInt32)
	for v := range s.domain(u).Members {
		if v == s.targets {
			break
		}
		if gap := s.Source.Degree(u) - s.Target.Degree(int32(v)); max(gap, -gap) < least {
			value, least = v, max(gap, -gap)
		}
	}
	if !s.Induced && !s.Connected && bitset.Has(s.domain(u), s.targets) {
		return Unmapped
	}
	return value
}

// Work counts elementary steps.
func (s *Store) Work() int64 { return s.work }

// Threshold implements hints.Optimizer. Once there is a solution, it tries the least losses first. Tight
// limits prune so well that the last try costs more than all before it, and each raises the bound.
// The bounds hardly see that a map must be connected, so there they start too far off.
func (s *Store) Threshold(atRoot bool) (hints.Pair, bool) {
	const mostTries = 12
	low, high := s.m.Min(s.Loss), s.m.Max(s.Loss)
	limit := low + max(s.Step, (high-low)/mostTries) - 1
	return hints.Pair{Var: s.Loss, Value: limit}, atRoot && s.minimized && !s.Connected && limit+s.Step <= high
}

// Neighborhood implements hints.Optimizer. It takes the unmapped vertices, and those around a few random ones.
func (s *Store) Neighborhood(random *rand.Rand, size int, solution func(cp.Var) int) (vars []cp.Var) {
	seen := make([]bool, len(s.Vars))
	var queue []int32
	for tries := 0; len(vars) < min(size, len(seen)) && tries < 4*s.Source.Volume(); tries++ {
		const jumps = 16
		if len(queue) == 0 || random.IntN(jumps) == 0 {
			queue = append(queue[:0], random.Int32N(int32(len(seen))))
		}
		u := queue[0]
		queue = queue[1:]
		if !seen[u] {
			seen[u] = true
			vars, queue = append(vars, s.Vars[u]), append(queue, s.Source.Neighbors(u)...)
		}
	}
	return append(vars, slices.DeleteFunc(slices.Clone(s.Vars), func(x cp.Var) bool { return solution(x) != Unmapped })...)
}

// LossIsFree reports that nothing but the map bears on the loss.
func (s *Store) LossIsFree() bool {
	watchers := 0
	for range s.m.Watchers(s.Loss) {
		watchers++
	}
	return watchers == 1 && !s.minimized && s.m.Max(s.Loss) == s.MaxLoss && !slices.Contains(s.m.Edits(), s.Loss)
}
