package molecule

import "strings"

// scanner reads the words that SMILES and SMARTS share.
type scanner struct {
	text string
	at   int
}

// peek returns 0 at the end.
func (s *scanner) peek() byte {
	if s.at == len(s.text) {
		return 0
	}
	return s.text[s.at]
}

func (s *scanner) isAt(characters string) bool { return strings.IndexByte(characters, s.peek()) >= 0 }

func (s *scanner) accept(prefix string) bool {
	found := strings.HasPrefix(s.text[s.at:], prefix)
	if found {
		s.at += len(prefix)
	}
	return found
}

func (s *scanner) acceptAny(words ...string) string {
	for _, word := range words {
		if s.accept(word) {
			return word
		}
	}
	return ""
}

// number reads up to so many digits, or returns -1.
func (s *scanner) number(most int) int {
	value := -1
	for ; most > 0 && s.peek()-'0' < 10; most-- {
		value = 10*max(value, 0) + int(s.peek()-'0')
		s.at++
	}
	return value
}

// count reads a number that is 1 if left out.
func (s *scanner) count() int {
	value := s.number(2)
	return max(value, -value)
}

func (s *scanner) charge() (charge int) {
	sign := s.acceptAny("+", "-")
	if sign == "" {
		return 0
	}
	charge = s.count()
	for s.accept(sign) {
		charge++
	}
	if sign == "-" {
		return -charge
	}
	return charge
}

// organicSymbol reads an element that needs no brackets, or returns "".
func (s *scanner) organicSymbol() string {
	return s.acceptAny("Cl", "C", "O", "N", "c", "n", "S", "F", "Br", "B", "P", "I", "o", "s", "p", "b", "*")
}

// symbol reads an element within brackets, or returns "".
func (s *scanner) symbol() string {
	symbol := s.acceptAny("se", "as", "te", "si", "c", "n", "o", "s", "p", "b", "*")
	for size := 2; size > 0 && symbol == ""; size-- {
		if letters := s.text[s.at:min(s.at+size, len(s.text))]; numberOf(letters) > 0 {
			symbol = s.acceptAny(letters)
		}
	}
	return symbol
}

func slopeOf(slash byte) int {
	if slash == '/' {
		return 1
	}
	return -1
}
