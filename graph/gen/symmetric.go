package gen

import (
	"errors"
	"math/big"
	"math/bits"
	"slices"
)

func symmetricFamilies() []family {
	return []family{
		{"johnson", "N K", "the K-sets of N things, joined if they share all but one", func(s *sketch, a []int) error { return s.johnson(a[0], a[1]) }},
		{"circulant", "N S...", "a ring of N vertices, each joined to those S steps on", func(s *sketch, a []int) error { return s.circulant(a[0], a[1:]) }},
		{"generalized-petersen", "N K", "a cycle, joined by spokes to a ring with steps of K", func(s *sketch, a []int) error { return s.generalizedPetersen(a[0], a[1]) }},
		{"flower", "N", "the flower graph of 4N vertices, a snark if N is odd", func(s *sketch, a []int) error { return s.flower(a[0]) }},
	}
}

func (s *sketch) johnson(n, k int) error {
	if k < 1 || k > n || n > 62 {
		return errors.New("needs 1 <= K <= N <= 62")
	}
	count, _ := new(big.Int).Binomial(int64(n), int64(k)).Float64()
	if err := s.plan(count, count*float64(k*(n-k))/2); err != nil {
		return err
	}
	var sets []uint64
	for set := uint64(1)<<k - 1; set < 1<<n; {
		sets = append(sets, set)
		carried := set + set&-set
		set = carried | (set^carried)>>(2+bits.TrailingZeros64(set))
	}
	for u, set := range sets {
		for pair := range n * n {
			if out, in := uint64(1)<<(pair/n), uint64(1)<<(pair%n); out < in && set&(out|in) == out {
				v, _ := slices.BinarySearch(sets, set^out^in)
				s.join(u, v)
			}
		}
	}
	return nil
}

func (s *sketch) circulant(n int, steps []int) error {
	steps = slices.Compact(slices.Sorted(slices.Values(steps)))
	if steps[0] < 1 || 2*steps[len(steps)-1] >= n {
		return errors.New("needs 0 < S < N/2")
	}
	if err := s.plan(float64(n), float64(n)*float64(len(steps))); err != nil {
		return err
	}
	for v := range n {
		for _, step := range steps {
			s.join(v, (v+step)%n)
		}
	}
	return nil
}

func (s *sketch) generalizedPetersen(n, k int) error {
	if k < 1 || 2*k >= n {
		return errors.New("needs 0 < K < N/2")
	}
	if err := s.plan(2*float64(n), 3*float64(n)); err != nil {
		return err
	}
	for v := range n {
		s.join(v, (v+1)%n)
		s.join(v, n+v)
		s.join(n+v, n+(v+k)%n)
	}
	return nil
}

// flower has N stars. One leaf of each lies on a cycle of N, and the other two on a cycle of 2N.
func (s *sketch) flower(n int) error {
	if n < 3 {
		return errors.New("needs N >= 3")
	}
	if err := s.plan(4*float64(n), 6*float64(n)); err != nil {
		return err
	}
	for v := range n {
		s.join(n+v, n+(v+1)%n)
		for leaf := range 3 {
			s.join(v, (leaf+1)*n+v)
		}
	}
	for v := range 2 * n {
		s.join(2*n+v, 2*n+(v+1)%(2*n))
	}
	return nil
}
