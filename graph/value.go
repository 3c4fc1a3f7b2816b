package graph

import (
	"strconv"
	"strings"
)

// Kind is the type of an attribute value.
type Kind uint8

// The kinds of value.
const (
	KindMissing Kind = iota
	KindText
	KindNumber
	KindBool
)

// Value is an attribute value. The zero Value is missing. Values compare with
// ==: numbers are exact decimals, so 1.50 equals 1.5, and both differ from the
// text "1.5".
type Value struct {
	kind Kind
	text string
}

// maxExponent covers every float64 and keeps "1e999999999" from filling memory.
const maxExponent = 400

// Text returns a text value.
func Text(text string) Value { return Value{KindText, text} }

// Int returns a whole number.
func Int(number int) Value { return Value{KindNumber, strconv.Itoa(number)} }

// Bool returns a truth value.
func Bool(truth bool) Value { return Value{KindBool, strconv.FormatBool(truth)} }

// ParseNumber reads a decimal such as "-12", "0.50" or "3e-2" exactly. It
// reports false for other text and for exponents beyond ±400.
func ParseNumber(text string) (Value, bool) {
	if plain, ok := trimPlain(text); ok {
		return Value{KindNumber, plain}, true
	}
	rest, negative := strings.CutPrefix(text, "-")
	if !negative {
		rest = strings.TrimPrefix(rest, "+")
	}
	exponent := 0
	if at := strings.IndexAny(rest, "eE"); at >= 0 {
		var err error
		exponent, err = strconv.Atoi(rest[at+1:])
		if err != nil || exponent > maxExponent || exponent < -maxExponent {
			return Value{}, false
		}
		rest = rest[:at]
	}
	whole, fraction, _ := strings.Cut(rest, ".")
	digits := whole + fraction
	if digits == "" || strings.ContainsFunc(digits, func(r rune) bool { return r < '0' || r > '9' }) {
		return Value{}, false
	}
	plain := placePoint(digits, len(whole)+exponent)
	if negative && plain != "0" {
		plain = "-" + plain
	}
	return Value{KindNumber, plain}, true
}

// trimPlain takes the usual numbers, which need at most their last zeros cut.
func trimPlain(text string) (plain string, ok bool) {
	digits, end, point := strings.TrimPrefix(text, "-"), 0, false
	for i := range len(digits) {
		switch c := digits[i]; {
		case c == '.' && !point && i > 0:
			point = true
		case c-'0' > 9 || i == 1 && !point && digits[0] == '0':
			return "", false
		case c != '0' || !point:
			end = i + 1
		}
	}
	if digits[:end] == "0" {
		return "0", true
	}
	return text[:len(text)-len(digits)+end], end > 0
}

// placePoint writes digits with the decimal point after the first point of
// them, and without needless zeros.
func placePoint(digits string, point int) string {
	if point < 0 {
		digits, point = strings.Repeat("0", -point)+digits, 0
	} else if point > len(digits) {
		digits += strings.Repeat("0", point-len(digits))
	}
	whole := strings.TrimLeft(digits[:point], "0")
	if whole == "" {
		whole = "0"
	}
	if fraction := strings.TrimRight(digits[point:], "0"); fraction != "" {
		return whole + "." + fraction
	}
	return whole
}

// Kind returns the value's type.
func (v Value) Kind() Kind { return v.kind }

// String returns the text itself, a number as a plain decimal, "true" or
// "false", or "" for a missing value.
func (v Value) String() string { return v.text }

// Int returns the value, and whether it is a whole number that fits an int.
func (v Value) Int() (int, bool) {
	number, err := strconv.Atoi(v.text)
	if err != nil || v.kind != KindNumber {
		return 0, false
	}
	return number, true
}

// Float64 returns the nearest float64, and whether the value is a number within its range.
func (v Value) Float64() (float64, bool) {
	number, err := strconv.ParseFloat(v.text, 64)
	if err != nil || v.kind != KindNumber {
		return 0, false
	}
	return number, true
}

// MarshalJSON returns the value as a JSON string, number, Boolean or null. It
// never fails.
func (v Value) MarshalJSON() ([]byte, error) { return v.AppendJSON(nil), nil }

// AppendJSON appends what MarshalJSON returns.
func (v Value) AppendJSON(dst []byte) []byte {
	switch v.kind {
	case KindMissing:
		return append(dst, "null"...)
	case KindText:
		return appendQuoted(dst, v.text)
	default:
		return append(dst, v.text...)
	}
}
