package parse

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/isoprop/isoprop/graph/format/internal/textio"
)

// SampleRows is how many rows are looked at to judge a file.
const SampleRows = 1000

// LeadingRows splits the first lines that are no comments at their blanks.
func LeadingRows(head []byte) (rows [][]string) {
	if len(head) > textio.BufferSize/2 && head[len(head)-1] != '\n' {
		head = head[:cmp.Or(bytes.LastIndexByte(head, '\n')+1, len(head))] // the last line may be cut
	}
	for line := range bytes.Lines(head) {
		line = bytes.TrimSpace(line)
		if len(line) > 0 && !IsEdgeListComment(line) {
			rows = append(rows, strings.Fields(string(line)))
		}
		if len(rows) == SampleRows {
			break
		}
	}
	return rows
}

// CountRows counts the lines that are no comments, up to a limit.
func CountRows(text []byte, limit int) (rows int) {
	for line := range bytes.Lines(text) {
		line = SkipBlanks(line, 0)
		if len(line) > 0 && !IsEdgeListComment(line) {
			rows++
		}
		if rows == limit {
			break
		}
	}
	return rows
}

// IsEdgeListComment reports whether a field, which is not empty, starts a comment.
func IsEdgeListComment(field []byte) bool { return field[0] == '#' || field[0] == '%' }

// LeadingCommentSays looks for a comment before the rows that starts with the word.
func LeadingCommentSays(text []byte, word string) bool {
	for line := range bytes.Lines(text) {
		line = bytes.TrimSpace(line)
		if len(line) == 0 {
			continue
		}
		if !IsEdgeListComment(line) {
			break
		}
		if first, _ := NextField(line[1:]); strings.EqualFold(string(first), word) {
			return true
		}
	}
	return false
}

// SaysDirected looks for SNAP's "# Directed graph".
func SaysDirected(text []byte) bool { return LeadingCommentSays(text, "directed") }

// MaxTitleRows is how far down a header is looked for.
const MaxTitleRows = 20
