package format

import "bytes"

// cursor walks through a text in free layout, counting lines. Its draft holds the first fault.
type cursor struct {
	*draft
	text []byte
}

func newCursor(p *parser, text []byte) cursor {
	p.line = 1
	return cursor{newDraft(p), text}
}

func (c *cursor) take(count int) []byte {
	taken := c.text[:count]
	c.text, c.line = c.text[count:], c.line+bytes.Count(taken, []byte{'\n'})
	return taken
}

func (c *cursor) takeWhile(fits func(byte) bool) []byte {
	count := 0
	for count < len(c.text) && fits(c.text[count]) {
		count++
	}
	return c.take(count)
}

func (c *cursor) skipLine() { c.takeWhile(func(b byte) bool { return b != '\n' }) }

// between returns what lies between an opening of so many bytes and the closing.
func (c *cursor) between(opening int, closing, what string) []byte {
	length := bytes.Index(c.text[opening:], []byte(closing))
	if length < 0 {
		c.complain(what + " is never closed")
		return nil
	}
	return c.take(opening + length + len(closing))[opening:][:length]
}

// peek returns the next byte after blanks and line comments; 0 at the end or after a fault.
func (c *cursor) peek(comment byte) byte {
	for c.takeWhile(isSpace); len(c.text) > 0 && c.err == nil; c.takeWhile(isSpace) {
		if c.text[0] == 0 {
			c.complain("a zero byte in a text file")
		} else if c.text[0] != comment {
			return c.text[0]
		}
		c.skipLine()
	}
	return 0
}

func (c *cursor) expected(what string) {
	if len(c.text) == 0 {
		c.complain("the file is cut short: expected " + what)
	}
	found, _, _ := bytes.Cut(c.text, []byte{'\n'})
	c.complain("expected " + what + ", found " + excerpt(found))
}

// nextGraph builds the draft and starts another.
func (c *cursor) nextGraph(graphs *parsedGraphs, h habits, text []byte) {
	g, err := c.build(h)
	graphs.add(c.parser, g, text)
	c.draft = newDraft(c.parser)
	c.err = err
}

func isWordByte(b byte) bool { return b == '_' || isDigit(b) || (b|' ')-'a' < 26 || b >= 0x80 }
