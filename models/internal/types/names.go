package types

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/isoprop/isoprop/models/internal/syntax"
)

// scope holds the names that an expression may use.
type scope struct {
	globals map[string]meaning
	// locals are the variables of quantifiers, and the parameters of a formula.
	locals map[string]meaning
	// horizon hides the globals from that place on. In a formula it is where that is defined.
	horizon int
	// depth counts the formulas that are being expanded, and copied the parts that names have stood for.
	depth  int
	copied float64
}

func newScope() scope {
	return scope{globals: map[string]meaning{}, locals: map[string]meaning{}, horizon: math.MaxInt}
}

// meaningOf returns the zero meaning for a name that has none.
func (s *scope) meaningOf(name string) (m meaning, known bool) {
	m, known = s.locals[name]
	if known {
		return m, true
	}
	m, known = s.globals[name]
	if !known || m.at >= s.horizon {
		return meaning{}, false
	}
	return m, true
}

func (c *checker) checkIsNew(name syntax.Token) {
	if _, taken := c.meaningOf(name.Text); taken {
		c.Fail(name.At, fmt.Sprintf("%q is already defined", name.Text))
	}
}

func (c *checker) define(name syntax.Token, m meaning) {
	c.checkIsNew(name)
	m.at = name.At
	c.globals[name.Text] = m
}

func (c *checker) lookUp(name syntax.Token, others ...string) meaning {
	m, known := c.meaningOf(name.Text)
	if !known {
		names := slices.Concat(slices.Sorted(maps.Keys(c.globals)), slices.Sorted(maps.Keys(c.locals)), others)
		c.Fail(name.At, fmt.Sprintf("unknown name %q%s", name.Text, syntax.Suggest(name.Text, names)))
	}
	return m
}
