package numbered

import (
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format/internal/parse"
)

// labelTable numbers the labels of a file, so that each is parsed once. Code 0 is no label.
type labelTable struct {
	*parse.Parser
	values []graph.Value
	// short finds labels of up to 8 bytes by their bytes, without the cost of a map.
	short [1024]struct {
		key  uint64
		code int32
	}
}

func (l *labelTable) code(field []byte) int32 {
	if len(field) > 8 || len(field) == 0 {
		return l.add(field)
	}
	key := uint64(0)
	for _, c := range field {
		key = key<<8 | uint64(c)
	}
	slot := &l.short[key*0x9E3779B97F4A7C15>>54]
	if slot.key != key {
		slot.key, slot.code = key, l.add(field)
	}
	return slot.code
}

func (l *labelTable) add(field []byte) int32 {
	l.values = append(l.values, l.InferValue(string(field)))
	return int32(len(l.values) - 1)
}

// trim forgets the labels of earlier graphs once they are many.
func (l *labelTable) trim() {
	if len(l.values) == 0 || len(l.values) > len(l.short) {
		*l = labelTable{Parser: l.Parser, values: []graph.Value{{}}}
	}
}

// plainRow is how much of the buffer must be left to read a line in bulk.
const plainRow = 64

// plainNumber reads up to 9 digits after a blank at text[at], and returns their end, or 0.
func plainNumber(text []byte, at int) (number, end int) {
	number, end = parse.LeadingNumber(text, at+1)
	if text[at] != ' ' || uint(end-at-2) >= 9 {
		return 0, 0
	}
	return number, end
}

// plainWord reads letters and digits after a blank at text[at], and returns their end.
func plainWord(text []byte, at int) (end int) {
	if text[at] != ' ' {
		return at
	}
	for end = at + 1; end < plainRow-16 && text[end] < 0x80 && parse.IsWordByte(text[end]); {
		end++
	}
	return end
}

// lineEnd returns the size of a line that ends at text[at], or 0.
func lineEnd(text []byte, at int) int {
	if text[at] == '\r' {
		at++
	}
	if text[at] != '\n' {
		return 0
	}
	return at + 1
}

// plainVertices and plainEdges take the lines of the usual exact form, which are nearly
// all of a large file, and leave anything else to the parser.
func (t *tveParser) plainVertices(text []byte) (taken, lines int) {
	for t.builder == nil && t.counted < t.MaxVertices && taken+plainRow <= len(text) && text[taken] == 'v' {
		line := text[taken : taken+plainRow]
		id, gap := plainNumber(line, 1)
		end := plainWord(line, gap)
		if id != t.first+t.counted || end <= gap+1 {
			break
		}
		label, degree := line[gap+1:end], -1
		if line[end] == ' ' {
			degree, end = plainNumber(line, end)
		}
		size := lineEnd(line, end)
		if size == 0 {
			break
		}
		t.labels = append(t.labels, t.table.code(label))
		t.degrees = append(t.degrees, int32(degree))
		t.counted++
		taken += size
		lines++
	}
	return taken, lines
}

func (t *tveParser) plainEdges(text []byte) (taken, lines int) {
	for t.edges < t.MaxEdges && taken+plainRow <= len(text) && text[taken] == 'e' {
		line := text[taken : taken+plainRow]
		from, gap := plainNumber(line, 1)
		to, gap := plainNumber(line, gap)
		end := plainWord(line, gap)
		size := lineEnd(line, end)
		from, to = from-t.first, to-t.first
		if size == 0 || uint(from) >= uint(t.counted) || uint(to) >= uint(t.counted) {
			break
		}
		e := t.builder.AddEdge(from, to)
		if end > gap+1 {
			code := t.table.code(line[gap+1 : end])
			t.builder.SetEdgeAttribute(graph.LabelAttribute, e, t.table.values[code])
		}
		t.edges++
		taken += size
		lines++
	}
	return taken, lines
}
