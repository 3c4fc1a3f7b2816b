package models

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	wordToken
	numberToken
	textToken
	symbolToken
)

type token struct {
	kind tokenKind
	text string // of a quoted text, without quotes and escapes
	at   int
}

// is compares with a symbol or, ignoring case, a keyword.
func (t token) is(text string) bool {
	return (t.kind == wordToken || t.kind == symbolToken) && strings.EqualFold(t.text, text)
}

func (t token) String() string {
	if t.kind == endToken {
		return "the end of the file"
	}
	return fmt.Sprintf("%.40q", t.text)
}

func isWordCharacter(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

func (s *source) tokens() (tokens []token) {
	end := 0
	for at := 0; at < len(s.text); {
		r, size := utf8.DecodeRuneInString(s.text[at:])
		switch {
		case unicode.IsSpace(r):
			at += size
		case r == '#':
			comment, _, _ := strings.Cut(s.text[at:], "\n")
			at += len(comment)
		default:
			var t token
			t, end = s.tokenAt(at, r)
			tokens, at = append(tokens, t), end
		}
	}
	return append(tokens, token{at: end})
}

func (s *source) tokenAt(at int, first rune) (t token, end int) {
	rest := s.text[at:]
	take := func(kind tokenKind, length int) (token, int) { return token{kind, rest[:length], at}, at + length }
	switch {
	case first == '"':
		return s.quoted(at)
	case first >= '0' && first <= '9':
		return take(numberToken, numberLength(rest))
	case isWordCharacter(first):
		return take(wordToken, len(rest)-len(strings.TrimLeftFunc(rest, isWordCharacter)))
	}
	for _, symbol := range [...]string{"->", "..", "==", "!=", "<=", ">="} {
		if strings.HasPrefix(rest, symbol) {
			return take(symbolToken, 2)
		}
	}
	if !strings.ContainsRune("()[]{},:;.+-*/^=<>", first) {
		hint := map[rune]string{'%': "; use mod", '&': "; use and", '|': "; use or", '!': "; use not"}[first]
		if strings.ContainsRune("'“”‘’", first) {
			hint = `; text goes in straight double quotes (")`
		}
		s.fail(at, fmt.Sprintf("unexpected character %q%s", first, hint))
	}
	return take(symbolToken, 1)
}

func numberLength(text string) int {
	digitsFrom := func(at int) int { return len(text) - len(strings.TrimLeft(text[at:], "0123456789")) }
	end := digitsFrom(0)
	if strings.HasPrefix(text[end:], ".") && digitsFrom(end+1) > end+1 {
		end = digitsFrom(end + 1)
	}
	for _, marker := range [...]string{"e", "E", "e-", "E-", "e+", "E+"} {
		if first := end + len(marker); strings.HasPrefix(text[end:], marker) && digitsFrom(first) > first {
			return digitsFrom(first)
		}
	}
	return end
}

// quoted knows only \" and \\, so that a Windows path can be written as it is.
func (s *source) quoted(start int) (t token, end int) {
	var text strings.Builder
	for at := start + 1; at < len(s.text) && s.text[at] != '\n'; at++ {
		if s.text[at] == '"' {
			return token{textToken, text.String(), start}, at + 1
		}
		if strings.HasPrefix(s.text[at:], `\"`) || strings.HasPrefix(s.text[at:], `\\`) {
			at++
		}
		text.WriteByte(s.text[at])
	}
	s.fail(start, "the quoted text does not end on this line")
	return token{}, 0
}
