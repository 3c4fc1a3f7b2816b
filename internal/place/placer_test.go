package place

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/internal/cost/pairs"
	"github.com/isoprop/isoprop/internal/data/bitset"
	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

// trial is a random problem, whose tables are often symmetric in some way, and sometimes of a line.
type trial struct {
	Problem
	random *rand.Rand
	// most holds the limits. The first is that of the objective.
	most []wide.Int
	// unit scales the entries, whose last digits then differ.
	unit wide.Int
}

func drawTrial(random *rand.Rand) *trial {
	items := 2 + random.IntN(5)
	tr := &trial{random: random, unit: wide.Of(1).Up(uint(70 * (random.IntN(4) / 3)))}
	tr.OneToOne, tr.Values = random.IntN(5) > 0, items+random.IntN(2)*random.IntN(3)
	tr.Partial = tr.OneToOne && random.IntN(4) == 0
	if !tr.OneToOne || tr.Partial {
		tr.Values = 2 + random.IntN(4)
	}
	restricts := random.IntN(3) == 0
	for range items {
		domain := bitset.New(tr.Values)
		for v := range tr.Values {
			if !restricts || random.IntN(5) > 0 {
				bitset.Add(domain, v)
			}
		}
		tr.Domains = append(tr.Domains, domain)
	}
	for i := range 1 + random.IntN(2)*random.IntN(3) {
		l := &pairs.Limit{Terms: tr.drawTerms(), Each: random.IntN(3) == 0, Aimed: i == 0, Most: func() wide.Int { return tr.most[i] }}
		tr.Limits, tr.most = append(tr.Limits, l), append(tr.most, wide.Infinite())
		if i > 0 {
			tr.most[i] = tr.valueOf(l, tr.randomMap())
		}
	}
	return tr
}

func (tr *trial) randomMap() (images []int) {
	for u := range tr.Domains {
		images = append(images, (&Placer{Problem: tr.Problem}).image((u+1)%tr.Values))
	}
	return images
}

func (tr *trial) drawTable(shape int) *pairs.Table {
	entries := make([]wide.Int, (tr.Values+1)*(tr.Values+1))
	for at := range entries {
		v, y := at/(tr.Values+1), at%(tr.Values+1)
		apart := max(v-y, y-v)
		entries[at] = tr.unit.Times([]int{apart, min(apart, tr.Values-apart), asInt(v/2 != y/2), tr.random.IntN(19) - 9}[shape])
		if tr.unit != wide.Of(1) && tr.random.IntN(8) == 0 {
			entries[at] = entries[at].Add(wide.Of(1))
		}
	}
	return &pairs.Table{At: func(v, y int) (wide.Int, bool) { return entries[(v+1)*(tr.Values+1)+y+1], true }}
}

func (tr *trial) drawTerms() (terms []pairs.Term) {
	random, items := tr.random, int32(len(tr.Domains))
	tables := []*pairs.Table{tr.drawTable(random.IntN(4))}
	if random.IntN(4) == 0 {
		tables = append(tables, tr.drawTable(3))
	}
	weights := [][]int{{1}, {1, 2, 5}, {-3, 1, 2}}[random.IntN(3)]
	for range 1 + random.Int32N(2*items) {
		t := pairs.Term{U: random.Int32N(items), W: random.Int32N(items), Weight: wide.Of(weights[random.IntN(len(weights))])}
		t.Table = tables[random.IntN(len(tables))]
		terms = append(terms, t)
	}
	return terms
}

func (tr *trial) valueOf(l *pairs.Limit, images []int) (total wide.Int) {
	for i, t := range l.Terms {
		if value := t.Value(images[t.U], images[t.W]); l.Each && i > 0 {
			total = wide.Max(total, value)
		} else {
			total = total.Add(value)
		}
	}
	return total
}

func (tr *trial) isWithinLimits(images []int) bool {
	return !slices.ContainsFunc(tr.Limits, func(l *pairs.Limit) bool { return l.Most().Less(tr.valueOf(l, images)) })
}

// values lists the objective of every solution.
func (tr *trial) values(images []int) (all []wide.Int) {
	if len(images) == len(tr.Domains) {
		if tr.isWithinLimits(images) {
			all = append(all, tr.valueOf(tr.Limits[0], images))
		}
		return all
	}
	for v := range tr.Domains[len(images)].Members {
		if image := (&Placer{Problem: tr.Problem}).image(v); !tr.OneToOne || image < 0 || !slices.Contains(images, image) {
			all = append(all, tr.values(append(images, image))...)
		}
	}
	return all
}

// run pauses at random, and takes up the pieces in a random order. Without annealing the bounds alone must find the best.
func (tr *trial) run(task Task, anneals bool) {
	s := New(tr.Problem)
	if !anneals {
		s.annealer = annealer{rounds: math.MaxInt32, steps: math.MaxInt32 << 16}
	}
	task.Domains, task.PollSteps = tr.Domains, 1
	task.Poll = func(canPause bool) Verdict { return Pause * Verdict(asInt(canPause && tr.random.IntN(6) == 0)) }
	for pieces := [][]Cut{nil}; len(pieces) > 0; {
		at := tr.random.IntN(len(pieces))
		task.Cuts, pieces[at] = pieces[at], pieces[len(pieces)-1]
		pieces = pieces[:len(pieces)-1]
		verdict, rest := s.Run(task)
		for i, c := range rest {
			if !c.Not {
				pieces = append(pieces, slices.Concat(task.Cuts, rest[:i], []Cut{{c.Item, c.Value, true}}))
			}
		}
		if verdict == Pause {
			pieces = append(pieces, slices.Concat(task.Cuts, rest))
		}
	}
}

func TestThePlacerFindsTheOptimumAndNoBoundPassesIt(t *testing.T) {
	solvable := 0
	for seed, random := range testgraphs.Seeds(4000) {
		tr := drawTrial(random)
		all := append(tr.values(nil), wide.Infinite())
		want, best := slices.MinFunc(all, wide.Int.Compare), wide.Infinite()
		solvable += asInt(len(all) > 1)
		tr.Limits[0].Raise = func(least wide.Int) { require.False(t, want.Less(least), seed) }
		New(tr.Problem).RaiseBound()
		tr.run(Task{Symmetric: true, Patience: int64(random.IntN(2)), Visit: func(images []int) (accepted, more bool) {
			accepted = tr.isWithinLimits(images)
			if accepted {
				best = tr.valueOf(tr.Limits[0], images)
				tr.most[0] = best.Sub(wide.Of(1))
			}
			return accepted, true
		}}, seed%8 == 0)
		require.Equal(t, want, best, seed)
	}
	require.Greater(t, solvable, 2000)
}

func TestThePlacerMeetsEachMapOnce(t *testing.T) {
	for seed, random := range testgraphs.Seeds(1500) {
		tr := drawTrial(random)
		tr.Limits[0].Aimed, tr.most[0] = false, tr.valueOf(tr.Limits[0], tr.randomMap())
		met := 0
		tr.run(Task{MeetsAll: true, Symmetric: true, Visit: func(images []int) (accepted, more bool) {
			met += asInt(tr.isWithinLimits(images))
			return true, true
		}}, true)
		require.Len(t, tr.values(nil), met, seed)
	}
}
