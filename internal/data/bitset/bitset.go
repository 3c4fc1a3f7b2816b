// Package bitset holds sets of small numbers, a bit each.
package bitset

import "math/bits"

// Set is a plain slice, so that many sets can share one array and loops can work on words.
type Set []uint64

// Words returns the length of a Set for the numbers below n.
func Words(n int) int { return (n + 63) / 64 }

// New returns an empty set for the numbers below n.
func New(n int) Set { return make(Set, Words(n)) }

// Has reports whether i is in the set.
func Has[T int | int32](s Set, i T) bool { return s[i>>6]>>(i&63)&1 != 0 }

// Add puts i in the set.
func Add[T int | int32](s Set, i T) { s[i>>6] |= 1 << (i & 63) }

// Remove takes i from the set.
func Remove[T int | int32](s Set, i T) { s[i>>6] &^= 1 << (i & 63) }

// With returns the word that holds i, and its value with i added, for a trail to write.
func With[T int | int32](s Set, i T) (word *uint64, value uint64) {
	return &s[i>>6], s[i>>6] | 1<<(i&63)
}

// Members yields the numbers in the set, in order.
func (s Set) Members(yield func(int) bool) {
	for word, rest := range s {
		for ; rest != 0; rest &= rest - 1 {
			if !yield(word<<6 + bits.TrailingZeros64(rest)) {
				return
			}
		}
	}
}

// Meet reports whether two sets of one length have a number in common.
func Meet(s, t Set) bool {
	for i, word := range s {
		if word&t[i] != 0 {
			return true
		}
	}
	return false
}

// Count returns how many numbers the set holds.
func (s Set) Count() (count int) {
	for _, word := range s {
		count += bits.OnesCount64(word)
	}
	return count
}

// Narrow keeps the members of a set that another has too, and returns their number. It first copies the set to old.
func Narrow(set, other, old Set) (count int) {
	other, old = other[:len(set)], old[:len(set)]
	for i, word := range set {
		old[i], set[i] = word, word&other[i]
		count += bits.OnesCount64(word & other[i])
	}
	return count
}

// First returns the least member, or -1.
func (s Set) First() int {
	for i, word := range s {
		if word != 0 {
			return i<<6 + bits.TrailingZeros64(word)
		}
	}
	return -1
}
