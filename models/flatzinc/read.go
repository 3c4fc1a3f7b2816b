// Package flatzinc solves models in FlatZinc, the language that MiniZinc compiles to.
// docs/minizinc.md says what it covers.
package flatzinc

import (
	"bytes"
	"cmp"
	"io"
	"math"
	"slices"

	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/fault"
)

const maxFileBytes = 2 << 30

// isUnbounded reports whether a domain is that of a "var int".
func isUnbounded(domain []span) bool { return len(domain) == 1 && domain[0].low == math.MinInt }

// Model is a parsed FlatZinc file.
type Model struct {
	file string
	// domains holds each variable's sorted spans.
	domains      [][]span
	declarations []declared
	// booleans counts the Boolean variables, and invented says that some domains are not the declared ones.
	booleans    int
	invented    bool
	constraints []item
	outputs     []output
	goal        string
	objective   expression
	solve       item
}

type declared struct {
	name string
	// defined says that a constraint makes the variable a function of others.
	defined bool
}

// item is a constraint, or the solve item.
type item struct {
	expression
	annotations []expression
	line        int
}

type output struct {
	name    string
	value   expression
	boolean bool
	shape   []expression
}

type parser struct {
	scanner
	*Model
}

// Read parses a model. The name serves messages.
func Read(input io.Reader, name string) (_ *Model, err error) {
	defer fault.Catch(&err)
	text, err := format.ReadText(input, name, format.Options{MaxBytes: maxFileBytes})
	if err != nil {
		return nil, err
	}
	p := parser{scanner{file: name, text: text, line: 1, names: map[string]expression{"false": {}, "true": {value: 1}}}, &Model{file: name}}
	for p.goal == "" && p.err == nil {
		p.item()
		p.expect(";")
	}
	if p.peek() != 0 {
		p.unexpected("the end after the solve item")
	}
	if p.err != nil {
		return nil, p.err
	}
	return p.Model, nil
}

func (p *parser) item() {
	switch {
	case p.peek() == 0:
		p.unexpected("a solve item")
	case p.accept("predicate"):
		skipped, _, _ := bytes.Cut(p.text, []byte{';'})
		p.text, p.line = p.text[len(skipped):], p.line+bytes.Count(skipped, []byte{'\n'})
	case p.accept("constraint"):
		line := p.line
		p.constraints = append(p.constraints, item{p.expression(), p.annotations(), line})
	case p.accept("solve"):
		p.solve = item{line: p.line, annotations: p.annotations()}
		p.goal = p.name()
		if p.goal == "minimize" || p.goal == "maximize" {
			p.objective = p.expression()
		} else if p.goal != "satisfy" {
			p.fail("expected satisfy, minimize or maximize, found " + p.goal)
		}
	default:
		p.declaration()
	}
}

const noFloats = "isoprop has no float variables; scale them to integers, or use another solver"

// domain reads a type. refusal is not empty for the types that only constants may have.
func (p *parser) domain() (spans []span, boolean bool, refusal string) {
	switch {
	case p.accept("bool"):
		return []span{{0, 1}}, true, ""
	case p.accept("int"):
		return []span{{math.MinInt, math.MaxInt}}, false, ""
	case p.accept("set"):
		p.expect("of")
		p.expression()
		return nil, false, "set variables must be decomposed; compile with minizinc --solver isoprop"
	}
	e := p.expression()
	if e.kind == call && e.name != "float" {
		p.fail("expected a type, found " + e.name)
	} else if e.kind != set {
		refusal = noFloats
	}
	return e.spans, false, refusal
}

func (p *parser) declaration() {
	isArray := p.accept("array")
	if isArray {
		p.expect("[")
		p.list("]")
		p.expect("of")
	}
	isVariable := p.accept("var")
	domain, boolean, refusal := p.domain()
	p.expect(":")
	name, annotations, value := p.name(), p.annotations(), expression{kind: variable, value: len(p.domains)}
	if isVariable && !isArray && !p.accept("=") {
		defined := slices.ContainsFunc(annotations, func(a expression) bool { return a.name == "is_defined_var" })
		p.domains, p.declarations = append(p.domains, domain), append(p.declarations, declared{name, defined})
		if boolean {
			p.booleans++
		}
	} else {
		if !isVariable || isArray {
			p.expect("=")
		}
		value = p.expression()
		if isVariable && !boolean && !isUnbounded(domain) {
			p.restrict(value, domain)
		}
	}
	if isVariable && refusal != "" && len(elements(value)) > 0 {
		p.fail(refusal)
	}
	if _, twice := p.names[name]; twice {
		p.fail(name + " is declared twice")
	}
	p.names[name] = value
	p.noteOutput(output{name: name, value: value, boolean: boolean}, annotations)
}

func (p *parser) noteOutput(o output, annotations []expression) {
	for _, a := range annotations {
		if a.name == "output_array" && len(a.items) == 1 {
			o.shape = a.items[0].items
		}
		if a.name == "output_var" || a.name == "output_array" {
			p.outputs = append(p.outputs, o)
		}
	}
}

func (p *parser) restrict(value expression, domain []span) {
	for _, e := range elements(value) {
		p.constraints = append(p.constraints, item{expression: expression{kind: call, name: "set_in", items: []expression{e, {kind: set, spans: domain}}}, line: p.line})
	}
}

func elements(e expression) []expression {
	if e.kind == array {
		return e.items
	}
	return []expression{e}
}

func setOf(members []expression) expression {
	slices.SortFunc(members, func(a, b expression) int { return cmp.Compare(a.value, b.value) })
	e := expression{kind: set}
	for _, member := range members {
		if last := len(e.spans) - 1; member.kind != number {
			return expression{kind: other}
		} else if last >= 0 && member.value <= e.spans[last].high+1 {
			e.spans[last].high = member.value
		} else {
			e.spans = append(e.spans, span{member.value, member.value})
		}
	}
	return e
}
