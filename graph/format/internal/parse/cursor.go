package parse

import "bytes"

// Cursor walks through a text in free layout, counting lines. Its draft holds the first fault.
type Cursor struct {
	*Draft
	Text []byte
}

// NewCursor starts at the beginning of a text, with an empty draft.
func NewCursor(p *Parser, text []byte) Cursor {
	p.Line = 1
	return Cursor{NewDraft(p), text}
}

// Take moves past count bytes and returns them.
func (c *Cursor) Take(count int) []byte {
	taken := c.Text[:count]
	c.Text, c.Line = c.Text[count:], c.Line+bytes.Count(taken, []byte{'\n'})
	return taken
}

// TakeWhile moves past the bytes that fit and returns them.
func (c *Cursor) TakeWhile(fits func(byte) bool) []byte {
	count := 0
	for count < len(c.Text) && fits(c.Text[count]) {
		count++
	}
	return c.Take(count)
}

// SkipLine moves to the line's end.
func (c *Cursor) SkipLine() { c.TakeWhile(func(b byte) bool { return b != '\n' }) }

// Between returns what lies between an opening of so many bytes and the closing.
func (c *Cursor) Between(opening int, closing, what string) []byte {
	length := bytes.Index(c.Text[opening:], []byte(closing))
	if length < 0 {
		c.Complain(what + " is never closed")
		return nil
	}
	return c.Take(opening + length + len(closing))[opening:][:length]
}

// Peek returns the next byte after blanks and line comments; 0 at the end or after a fault.
func (c *Cursor) Peek(comment byte) byte {
	for c.TakeWhile(IsSpace); len(c.Text) > 0 && c.Err == nil; c.TakeWhile(IsSpace) {
		if c.Text[0] == 0 {
			c.Complain("a zero byte in a text file")
		} else if c.Text[0] != comment {
			return c.Text[0]
		}
		c.SkipLine()
	}
	return 0
}

// Expected complains that something else stands here.
func (c *Cursor) Expected(what string) {
	if len(c.Text) == 0 {
		c.Complain("the file is cut short: expected " + what)
	}
	found, _, _ := bytes.Cut(c.Text, []byte{'\n'})
	c.Complain("expected " + what + ", found " + Excerpt(found))
}

// NextGraph builds the draft and starts another.
func (c *Cursor) NextGraph(graphs *Graphs, h Habits, text []byte) {
	g, err := c.Build(h)
	graphs.add(c.Parser, g, text)
	c.Draft = NewDraft(c.Parser)
	c.Err = err
}

// IsWordByte reports whether b may be part of a bare name.
func IsWordByte(b byte) bool { return b == '_' || IsDigit(b) || (b|' ')-'a' < 26 || b >= 0x80 }
