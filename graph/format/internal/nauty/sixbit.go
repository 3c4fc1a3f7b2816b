package nauty

import (
	"bufio"
	"iter"
	"math/bits"
)

// The graph6 family stores six bits in each printable byte, high bit first.
const (
	sixBitBias = 63
	sixBitMax  = 126
	// The largest orders that fit in one byte, and in three after a marker.
	maxShortOrder  = 62
	maxMediumOrder = 258047
)

// FirstNonSixBit returns the index of the first byte that encodes no six bits, or -1.
func FirstNonSixBit(text []byte) int {
	for i, c := range text {
		if c < sixBitBias || c > sixBitMax {
			return i
		}
	}
	return -1
}

// cutOrder reads the number of vertices off the front of a line.
func cutOrder(text []byte) (order int, rest []byte, ok bool) {
	markers, width := 0, 1
	if len(text) > 0 && text[0] == sixBitMax {
		markers, width = 1, 3
		if len(text) > 1 && text[1] == sixBitMax {
			markers, width = 2, 6
		}
	}
	if len(text) < markers+width {
		return 0, nil, false
	}
	for _, c := range text[markers : markers+width] {
		order = order<<6 | int(c-sixBitBias)
	}
	return order, text[markers+width:], true
}

// setBits yields the positions of the ones, in order.
func setBits(text []byte) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, c := range text {
			for six := c - sixBitBias; six != 0; {
				top := bits.Len8(six) - 1
				if !yield(6*i + 5 - top) {
					return
				}
				six &^= 1 << top
			}
		}
	}
}

// sixBitWriter packs bits into printable bytes.
type sixBitWriter struct {
	out     *bufio.Writer
	pending uint64
	filled  int
}

func (w *sixBitWriter) put(value, width int) {
	w.pending = w.pending<<width | uint64(value)
	for w.filled += width; w.filled >= 6; w.filled -= 6 {
		w.out.WriteByte(sixBitBias + byte(w.pending>>(w.filled-6)&63))
	}
}

func (w *sixBitWriter) putOrder(order int) {
	switch {
	case order <= maxShortOrder:
		w.put(order, 6)
	case order <= maxMediumOrder:
		w.put(63, 6)
		w.put(order, 18)
	default:
		w.put(63<<6|63, 12)
		w.put(order, 36)
	}
}

// room returns the number of bits that would complete the last byte.
func (w *sixBitWriter) room() int { return (6 - w.filled) % 6 }

func (w *sixBitWriter) endLine(padding int) {
	w.put(padding, w.room())
	w.out.WriteByte('\n')
}
