package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

// The kinds of token.
const (
	EndToken tokenKind = iota
	WordToken
	NumberToken
	TextToken
	SymbolToken
)

// Token is a word, a number, a text or a sign, with its place.
type Token struct {
	Kind tokenKind
	Text string // of a quoted text, without quotes and escapes
	At   int
}

// Is compares with a symbol or, ignoring case, a keyword.
func (t Token) Is(text string) bool {
	return (t.Kind == WordToken || t.Kind == SymbolToken) && strings.EqualFold(t.Text, text)
}

func (t Token) String() string {
	if t.Kind == EndToken {
		return "the end of the file"
	}
	return fmt.Sprintf("%.40q", t.Text)
}

func isWordCharacter(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

func (s *Source) tokens() (tokens []Token) {
	end := 0
	for at := 0; at < len(s.Text); {
		r, size := utf8.DecodeRuneInString(s.Text[at:])
		switch {
		case unicode.IsSpace(r):
			at += size
		case r == '#':
			comment, _, _ := strings.Cut(s.Text[at:], "\n")
			at += len(comment)
		default:
			var t Token
			t, end = s.tokenAt(at, r)
			tokens, at = append(tokens, t), end
		}
	}
	return append(tokens, Token{At: end})
}

func (s *Source) tokenAt(at int, first rune) (t Token, end int) {
	rest := s.Text[at:]
	take := func(kind tokenKind, length int) (Token, int) { return Token{kind, rest[:length], at}, at + length }
	switch {
	case first == '"':
		return s.quoted(at)
	case first >= '0' && first <= '9':
		return take(NumberToken, numberLength(rest))
	case isWordCharacter(first):
		return take(WordToken, len(rest)-len(strings.TrimLeftFunc(rest, isWordCharacter)))
	}
	for _, symbol := range [...]string{"->", "..", "==", "!=", "<=", ">="} {
		if strings.HasPrefix(rest, symbol) {
			return take(SymbolToken, 2)
		}
	}
	if !strings.ContainsRune("()[]{},:;.+-*/^=<>", first) {
		hint := map[rune]string{'%': "; use mod", '&': "; use and", '|': "; use or", '!': "; use not"}[first]
		if strings.ContainsRune("'“”‘’", first) {
			hint = `; text goes in straight double quotes (")`
		}
		s.Fail(at, fmt.Sprintf("unexpected character %q%s", first, hint))
	}
	return take(SymbolToken, 1)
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
func (s *Source) quoted(start int) (t Token, end int) {
	var text strings.Builder
	for at := start + 1; at < len(s.Text) && s.Text[at] != '\n'; at++ {
		if s.Text[at] == '"' {
			return Token{TextToken, text.String(), start}, at + 1
		}
		if strings.HasPrefix(s.Text[at:], `\"`) || strings.HasPrefix(s.Text[at:], `\\`) {
			at++
		}
		text.WriteByte(s.Text[at])
	}
	s.Fail(start, "the quoted text does not end on this line")
	return Token{}, 0
}
