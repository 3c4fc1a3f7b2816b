package relation

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/internal/data/wide"
	"github.com/isoprop/isoprop/internal/testing/testgraphs"
)

func difference(key *Key, a, b int32, r Range) *Relation {
	return &Relation{Items: []int32{a, b}, Window: &Window{[]Term{{key, false}, {key, true}}, r}}
}

func TestAChainWithinAWindowGivesEachStepOne(t *testing.T) {
	time := &Key{wide.Of}
	later, within := Range{wide.Of(1), wide.Infinite()}, Range{wide.Infinite().Neg(), wide.Of(10)}
	stated, implied := Tighten([]*Relation{difference(time, 1, 0, later), difference(time, 2, 1, later), difference(time, 3, 2, later), difference(time, 3, 0, within)})
	require.Len(t, stated, 4)
	require.Len(t, implied, 2)
	for _, r := range slices.Concat(stated, implied) {
		steps := int(max(r.Items[0]-r.Items[1], r.Items[1]-r.Items[0]))
		want := Range{wide.Of(steps), wide.Of(7 + steps)}
		require.Contains(t, []Range{want, want.Negated()}, r.Window.Range)
	}
}

func TestTighteningKeepsTheSolutions(t *testing.T) {
	const items, values = 4, 4
	keys := []*Key{{wide.Of}, {func(image int) wide.Int { return wide.Of(image * image % 3) }}}
	for seed, random := range testgraphs.Seeds(300) {
		var relations []*Relation
		for range 1 + random.IntN(5) {
			a := random.Int32N(items)
			r := difference(keys[random.IntN(2)], a, (a+1+random.Int32N(items-1))%items, Range{wide.Of(random.IntN(5) - 3), wide.Of(random.IntN(5))})
			r.Window.Terms[1].Key = keys[random.IntN(2)]
			relations = append(relations, r)
		}
		stated, implied := Tighten(relations)
		for tuple := range values * values * values * values {
			fails := func(r *Relation) bool {
				var images []int
				for _, item := range r.Items {
					images = append(images, tuple>>(2*item)%values)
				}
				return !r.Holds(images)
			}
			require.Equal(t, slices.ContainsFunc(relations, fails), slices.ContainsFunc(stated, fails), seed)
			require.Equal(t, slices.ContainsFunc(relations, fails), slices.ContainsFunc(slices.Concat(stated, implied), fails), seed)
		}
	}
}
