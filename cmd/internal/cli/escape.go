package cli

import (
	"bytes"
	"fmt"
	"io"
)

// escaping spells out the control characters of users' text as JSON does, if the output is JSON or a terminal.
type escaping struct {
	io.Writer
	json     *bool
	terminal bool
	// held says that the last write ended in lead.
	held bool
}

// In UTF-8, a control character from 0x80 to 0x9f is lead and its own number.
const (
	lead   = 0xc2
	rubout = 0x7f
)

func (e *escaping) Write(data []byte) (int, error) {
	// Our JSON has no other control characters, and most has none of these.
	if !e.terminal && !e.held && (!*e.json || bytes.IndexByte(data, lead) < 0 && bytes.IndexByte(data, rubout) < 0) {
		return e.Writer.Write(data)
	}
	text := make([]byte, 0, len(data))
	for _, c := range data {
		isControl := e.held && c >= 0x80 && c < 0xa0 || c == rubout || c < ' ' && c != '\n' && c != '\t' && c != '\r'
		if e.held && !isControl {
			text = append(text, lead)
		}
		e.held = c == lead
		if isControl {
			text = fmt.Appendf(text, `\u%04x`, c)
		} else if !e.held {
			text = append(text, c)
		}
	}
	_, err := e.Writer.Write(text)
	return len(data), err
}
