package place

import (
	"encoding/binary"

	"github.com/isoprop/isoprop/internal/data/memory"
)

// failures remembers the states without a solution. Under rules alone, a state is no more than its open domains. Along a
// line many orders of the first items lead to the same.
type failures struct {
	isOn  bool
	known map[string]struct{}
	bytes int
	key   []byte
}

func (f *failures) prepare(w *walk) {
	f.isOn = w.line != nil && len(w.sums) == 0 && w.Kernel == nil && !w.MeetsAll
	f.known, f.bytes = map[string]struct{}{}, 0
}

func (f *failures) lookUp(w *walk, l *level) (key string, isKnown bool) {
	if !f.isOn {
		return "", false
	}
	f.key = f.key[:0]
	for _, u := range l.open {
		f.key = append(f.key, byte(u))
		for _, word := range l.domain(u) {
			f.key = binary.AppendUvarint(f.key, word)
		}
	}
	w.Steps += int64(stepsPerNode + len(f.key))
	if _, isKnown := f.known[string(f.key)]; isKnown {
		return "", true
	}
	return string(f.key), false
}

func (f *failures) add(key string) {
	const overhead = 48
	if !f.isOn {
		return
	}
	f.bytes += len(key) + overhead
	if f.bytes > 1<<20 && f.bytes > memory.CacheBytes() {
		f.known, f.bytes = map[string]struct{}{}, 0
	}
	f.known[key] = struct{}{}
}
