package flatzinc

import (
	"math"
	"slices"
	"strings"
)

// interval holds bounds that may be infinite.
type interval struct{ low, high float64 }

// exact is a size below which sums and products of floats are exact integers.
const exact = 1 << 52

func everything() interval { return interval{math.Inf(-1), math.Inf(1)} }

func (i interval) size() float64 { return max(-i.low, i.high) }

func (i interval) hull(j interval) interval { return interval{min(i.low, j.low), max(i.high, j.high)} }

func (i interval) times(j interval) interval {
	product := interval{math.Inf(1), math.Inf(-1)}
	for _, corner := range []float64{i.low * j.low, i.low * j.high, i.high * j.low, i.high * j.high} {
		if math.IsNaN(corner) { // 0 times infinity
			corner = 0
		}
		product = product.hull(interval{corner, corner})
	}
	return product
}

// padded widens bounds that may have been rounded.
func (i interval) padded() interval {
	pad := func(bound float64) float64 {
		if math.Abs(bound) < exact {
			return bound
		}
		return min(bound+math.Abs(bound/1e9), math.Inf(1))
	}
	const huge = 1e30 // keeps a bound from becoming infinite on the wrong side
	return interval{-pad(max(-i.low, -huge)), pad(max(i.high, -huge))}
}

// deriver finds the bounds that the constraints imply for the variables that declare none.
type deriver struct {
	*Model
	bounds []interval
	// uses lists the constraints of each such variable, and changes counts how often it was narrowed.
	uses    map[int][]int
	changes map[int]int
	queue   []int
	queued  []bool
}

// derive returns bounds for all variables, given that the objective lies in an interval.
func (model *Model) derive(objective interval) []interval {
	d := &deriver{Model: model, uses: map[int][]int{}, changes: map[int]int{}, queued: make([]bool, len(model.constraints))}
	for _, domain := range model.domains {
		d.bounds = append(d.bounds, boundsOf(domain))
	}
	for i, c := range model.constraints {
		eachVariable(c.expression, func(x int) {
			if isUnbounded(model.domains[x]) {
				d.uses[x] = append(d.uses[x], i)
				d.enqueue(i)
			}
		})
	}
	d.narrow(model.objective, objective)
	for ; len(d.queue) > 0; d.queue = d.queue[1:] {
		d.queued[d.queue[0]] = false
		d.revise(model.constraints[d.queue[0]].expression)
	}
	return d.bounds
}

func boundsOf(domain []span) interval {
	if len(domain) == 0 || isUnbounded(domain) {
		return everything()
	}
	return interval{float64(domain[0].low), float64(domain[len(domain)-1].high)}.padded()
}

func eachVariable(e expression, visit func(x int)) {
	if e.kind == variable {
		visit(e.value)
	}
	for _, item := range e.items {
		eachVariable(item, visit)
	}
}

func (d *deriver) enqueue(constraint int) {
	if !d.queued[constraint] {
		d.queued[constraint], d.queue = true, append(d.queue, constraint)
	}
}

// of returns the bounds of a number, of a variable, or of all entries of an array.
func (d *deriver) of(e expression) interval {
	switch {
	case e.kind == variable:
		return d.bounds[e.value]
	case e.kind == number:
		return boundsOf([]span{{e.value, e.value}})
	case e.kind == array && len(e.items) > 0:
		all := d.of(e.items[0])
		for _, item := range e.items[1:] {
			all = all.hull(d.of(item))
		}
		return all
	}
	return boundsOf(e.spans)
}

// narrow stops following a variable that changes again and again, unless it gains a finite bound.
func (d *deriver) narrow(e expression, to interval) {
	const mostChanges = 16
	for _, item := range e.items {
		d.narrow(item, to)
	}
	if e.kind != variable || !isUnbounded(d.domains[e.value]) {
		return
	}
	before, to := d.bounds[e.value], to.padded()
	after := interval{max(before.low, math.Ceil(to.low)), min(before.high, math.Floor(to.high))}
	gained := math.IsInf(before.low, 0) != math.IsInf(after.low, 0) || math.IsInf(before.high, 0) != math.IsInf(after.high, 0)
	if after == before || d.changes[e.value] >= mostChanges && !gained {
		return
	}
	d.bounds[e.value] = after
	d.changes[e.value]++
	for _, constraint := range d.uses[e.value] {
		d.enqueue(constraint)
	}
}

// revise leaves a constraint with the wrong arguments for the builder to report.
func (d *deriver) revise(c expression) {
	a := c.items
	switch name := strings.TrimPrefix(c.name, "int_"); {
	case len(a) == 2:
		d.reviseBinary(name, a[0], a[1])
	case len(a) == 3:
		d.reviseTernary(name, a[0], a[1], a[2])
	case name == "fzn_gip" && len(a) == 9:
		d.narrow(a[8], interval{1, float64(len(a[6].items))})
	}
}

func (d *deriver) reviseBinary(name string, x, y expression) {
	switch name {
	case "eq", "bool2int", "set_in":
		d.narrow(x, d.of(y))
		d.narrow(y, d.of(x))
	case "le", "lt":
		d.atMost(x, y)
	case "ge", "gt":
		d.atMost(y, x)
	case "abs":
		d.narrow(y, interval{0, d.of(x).size()})
		d.narrow(x, interval{-d.of(y).high, d.of(y).high})
	case "array_int_maximum":
		d.narrow(x, d.of(y))
		d.atMost(y, x)
	case "array_int_minimum":
		d.narrow(x, d.of(y))
		d.atMost(x, y)
	case "isoprop_table":
		d.narrow(x, d.of(y))
	case "isoprop_inverse":
		d.narrow(listOf(x, y), interval{1, float64(len(x.items))})
	}
}

func listOf(items ...expression) expression { return expression{kind: array, items: items} }

func (d *deriver) atMost(x, y expression) {
	d.narrow(x, interval{math.Inf(-1), d.of(y).high})
	d.narrow(y, interval{d.of(x).low, math.Inf(1)})
}

func (d *deriver) reviseTernary(name string, x, y, z expression) {
	switch name {
	case "lin_eq", "lin_le", "lin_lt":
		d.reviseSum(slices.Concat(x.items, []expression{{value: -1}}), slices.Concat(y.items, []expression{z}), name == "lin_eq")
	case "plus":
		d.reviseSum([]expression{{value: 1}, {value: 1}, {value: -1}}, []expression{x, y, z}, true)
	case "times":
		d.reviseProduct(x, y, z)
	case "div":
		d.narrow(z, interval{-1, 1}.times(d.of(x)))
	case "mod":
		size := min(d.of(x).size(), d.of(y).size())
		d.narrow(z, interval{-size, size})
	case "pow":
		size := max(1, math.Pow(d.of(x).size(), max(0, d.of(y).high)))
		d.narrow(z, interval{-size - 1, size + 1})
	case "max", "min":
		d.reviseBinary("array_int_"+name+"imum", z, listOf(x, y))
	case "array_int_element", "array_var_int_element", "array_bool_element", "array_var_bool_element":
		d.narrow(x, interval{1, float64(len(y.items))})
		d.narrow(z, d.of(y))
	case "isoprop_count", "isoprop_cardinality":
		d.narrow(z, interval{0, float64(len(x.items))})
	}
}

func (d *deriver) reviseProduct(x, y, z expression) {
	d.narrow(z, d.of(x).times(d.of(y)))
	product, square := d.of(z), x.kind == variable && y.kind == variable && x.value == y.value
	for _, pair := range [][2]expression{{x, y}, {y, x}} {
		if other := d.of(pair[1]); square || other.low > 0 || other.high < 0 || product.low > 0 || product.high < 0 {
			d.narrow(pair[0], interval{-product.size(), product.size()})
		}
	}
}

// reviseSum takes a sum that is 0, or at most that.
func (d *deriver) reviseSum(coefficients, terms []expression, equal bool) {
	if len(coefficients) != len(terms) {
		return
	}
	d.capSum(coefficients, terms, 1)
	if equal {
		d.capSum(coefficients, terms, -1)
	}
}

func (d *deriver) capSum(coefficients, terms []expression, sign float64) {
	least := make([]float64, len(terms))
	sum, size, infinite := 0.0, 0.0, 0
	for i, term := range terms {
		factor := sign * float64(coefficients[i].value)
		least[i] = d.of(term).times(interval{factor, factor}).low
		if math.IsInf(least[i], 0) {
			infinite++
		} else {
			sum, size = sum+least[i], size+math.Abs(least[i])
		}
	}
	if size >= exact {
		sum -= size / 1e9
	}
	for i, term := range terms {
		room, factor := -sum, sign*float64(coefficients[i].value)
		if infinite == 0 {
			room += least[i]
		}
		switch {
		case infinite > 1 || infinite == 1 && !math.IsInf(least[i], 0):
		case factor > 0:
			d.narrow(term, interval{math.Inf(-1), room / factor})
		case factor < 0:
			d.narrow(term, interval{room / factor, math.Inf(1)})
		}
	}
}
