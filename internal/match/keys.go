package match

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/isoprop/isoprop/internal/cost/relation"
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/data/wide"
)

// keys holds the values of one key, by place.
type keys struct {
	values []wide.Int
	all    relation.Range
	// rising says that the places are in the order of the values. If not, index is, once it is needed.
	rising bool
	index  []int32
}

func newKeys(values []wide.Int) *keys {
	k := &keys{values: values, rising: true, all: relation.Everything()}
	k.all.Low, k.all.High = k.all.High, k.all.Low
	for _, value := range values {
		k.rising = k.rising && !value.Less(k.all.High)
		k.all = relation.Range{Low: wide.Min(k.all.Low, value), High: wide.Max(k.all.High, value)}
	}
	return k
}

// keysOf reads a key at the candidates of an item, and so not where a rule has excluded it.
func (s *Space) keysOf(item int32, key *relation.Key) *keys {
	own := s.candidates[item]
	if own.keys[key] == nil {
		values := memory.Make[wide.Int](len(own.list))
		for place, image := range own.list {
			values[place] = key.At(s.original(item, image))
		}
		s.Steps += int64(stepsPerPart * len(values))
		own.setKeys(key, newKeys(values))
	}
	return own.keys[key]
}

func (c *candidates) setKeys(key *relation.Key, k *keys) {
	if c.keys == nil {
		c.keys = map[*relation.Key]*keys{}
	}
	c.keys[key] = k
}

// within returns the part of a list that is in a range. The list must be in the order of the values.
func (k *keys) within(list []int32, r relation.Range) []int32 {
	if !r.Low.Neg().IsInfinite() {
		list = list[k.countBelow(list, r.Low):]
	}
	if !r.High.IsInfinite() {
		list = list[:k.countBelow(list, r.High.Add(wide.Of(1)))]
	}
	return list
}

func (k *keys) countBelow(list []int32, limit wide.Int) int {
	first, end := 0, len(list)
	for first < end {
		middle := (first + end) >> 1
		if k.values[list[middle]].Less(limit) {
			first = middle + 1
		} else {
			end = middle
		}
	}
	return first
}

// countNear counts the rising values below a limit, by a search that starts at a guess.
func (k *keys) countNear(guess int, limit wide.Int) int {
	first, end := guess, guess
	for step := 1; first > 0 && !k.values[first-1].Less(limit); step *= 4 {
		first, end = max(first-step, 0), first
	}
	for step := 1; end < len(k.values) && k.values[end].Less(limit); step *= 4 {
		first, end = end, min(end+step, len(k.values))
	}
	at, _ := slices.BinarySearchFunc(k.values[first:end], limit, wide.Int.Compare)
	return first + at
}

// sorted returns the places in the order of their values, and equal ones in their own.
func (k *keys) sorted() []int32 {
	if k.index != nil {
		return k.index
	}
	// A word holds the place below the leading bits of the value.
	placeBits, drop := uint(bits.Len(uint(len(k.values)))), uint(0)
	for !k.all.High.Sub(k.all.Low).Down(drop + 63 - placeBits).IsZero() {
		drop++
	}
	words := memory.Make[uint64](len(k.values))
	for place, value := range k.values {
		words[place] = uint64(value.Sub(k.all.Low).Down(drop).Int())<<placeBits | uint64(place)
	}
	words = radixSorted(words, placeBits)
	k.index = memory.Make[int32](len(words))
	for i, word := range words {
		k.index[i] = int32(word & (1<<placeBits - 1))
	}
	for first, end := 0, 1; drop > 0 && first < len(words); end++ {
		if end == len(words) || words[end]>>placeBits != words[first]>>placeBits {
			slices.SortFunc(k.index[first:end], func(a, b int32) int { return cmp.Or(k.values[a].Compare(k.values[b]), cmp.Compare(a, b)) })
			first = end
		}
	}
	return k.index
}

// radixSorted sorts stably by all but so many low bits.
func radixSorted(words []uint64, low uint) []uint64 {
	const digitBits = 11
	var used uint64
	for _, word := range words {
		used |= word
	}
	spare := memory.Make[uint64](len(words))
	for shift := low; used>>shift != 0; shift += digitBits {
		var starts [1<<digitBits + 1]int
		for _, word := range words {
			starts[word>>shift%(1<<digitBits)+1]++
		}
		for digit := range 1 << digitBits {
			starts[digit+1] += starts[digit]
		}
		for _, word := range words {
			digit := word >> shift % (1 << digitBits)
			spare[starts[digit]] = word
			starts[digit]++
		}
		words, spare = spare, words
	}
	return words
}
