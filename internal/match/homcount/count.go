package homcount

import (
	"context"
	"math"
	"math/big"
	"sync"
	"sync/atomic"

	"github.com/isoprop/isoprop/internal/data/parallel"
)

// numeric is what sums are made in. Words give a number modulo 2^64, and floats tell the rest.
type numeric interface{ uint64 | float64 }

// values keeps the numbers and tables that have been computed.
type values[N numeric] struct {
	// numbers holds a *result[N] for each *expr.
	numbers sync.Map
	tables  tables[N]
}

type result[N numeric] struct {
	mutex   sync.Mutex
	value   N
	isKnown bool
}

func (v *values[N]) isAsked(e *expr) bool {
	if e.op == opMul {
		return v.isAsked(e.c)
	}
	_, asked := v.numbers.Load(e)
	return asked
}

// job is one count.
type job[N numeric] struct {
	*values[N]
	graph   *numbered
	threads int
	stopped *atomic.Bool
}

// Count returns nil if ctx ends first, or if a term has more than about 90 bits.
func (p *Plan) Count(ctx context.Context, threads int) *big.Int {
	var stopped atomic.Bool
	defer context.AfterFunc(ctx, func() { stopped.Store(true) })()
	t, threads := p.target, parallel.Workers(threads, int64(min(p.Cost, math.MaxInt32)))
	residues, estimates := job[uint64]{&t.residues, t.graph, threads, &stopped}, job[float64]{&t.estimates, t.graph, threads, &stopped}
	isLarge := p.bound != nil && estimates.valueOf(p.bound, true) >= 1<<63
	for _, term := range p.terms {
		for _, factor := range term.factors {
			residues.valueOf(factor, false) // another pattern's thread may be at it
		}
	}
	total := new(big.Int)
	for _, term := range p.terms {
		product := big.NewInt(term.coefficient)
		for _, factor := range term.factors {
			value := new(big.Int).SetUint64(residues.valueOf(factor, true))
			if isLarge && !t.addHighPart(value, estimates.valueOf(factor, true)) {
				return nil
			}
			product.Mul(product, value)
		}
		total.Add(total, product)
	}
	switch {
	case stopped.Load():
		return nil
	case isLarge:
		return total
	}
	return total.And(total, new(big.Int).SetUint64(math.MaxUint64))
}

// addHighPart makes a residue the number that a float is near, unless that is too coarse. No term is negative, so each
// addition costs the float one rounding at most, and each vertex of a query has one sum.
func (t *Target) addHighPart(residue *big.Int, estimate float64) bool {
	const word = 1 << 64
	slack := estimate * maxOrder * (t.sizes.vertices + t.sizes.arcs + 1<<maxOrder) / (1 << 52)
	if slack >= word/4 {
		return false
	}
	high := big.NewInt(int64(math.Round((estimate - float64(residue.Uint64())) / word)))
	residue.Add(residue, high.Lsh(high, 64))
	return true
}

// valueOf computes a number that depends on no loop. Unless it waits, it returns at once if another job is doing that.
func (j job[N]) valueOf(e *expr, waits bool) N {
	switch e.op {
	case opConstant:
		return N(e.number)
	case opMul:
		return j.valueOf(e.b, waits) * j.valueOf(e.c, waits)
	}
	stored, _ := j.numbers.LoadOrStore(e, &result[N]{})
	r := stored.(*result[N])
	if waits {
		r.mutex.Lock()
	} else if !r.mutex.TryLock() {
		return 0
	}
	defer r.mutex.Unlock()
	if !r.isKnown && !j.stopped.Load() {
		r.value = j.compute(e)
		r.isKnown = !j.stopped.Load()
	}
	return r.value
}

func (j job[N]) compute(e *expr) N {
	switch e.op {
	case opSum:
		table := j.tableOf(e.b)
		return j.sumOverChunks(func() func(first, end int32) N { return func(first, end int32) N { return sumOf(table[first:end]) } })
	case opCliques:
		return j.sumOverChunks(func() func(first, end int32) N {
			c := newCliques(j.graph, e, j.stopped)
			return func(first, end int32) N { return N(c.countFrom(first, end)) }
		})
	}
	return j.sumOverChunks(func() func(first, end int32) N { return newMachine(j, e).loopOver })
}

// sumOverChunks gives each thread a function of its own.
func (j job[N]) sumOverChunks(start func() func(first, end int32) N) N {
	totals, chunks := make([]N, j.threads), j.graph.chunks
	parallel.Share(j.threads, len(chunks)-1, func(worker int, items func(func(int) bool)) {
		var total N
		sum := start()
		for chunk := range items {
			if j.stopped.Load() {
				break
			}
			total += sum(chunks[chunk], chunks[chunk+1])
		}
		totals[worker] = total
	})
	return sumOf(totals)
}

func sumOf[N numeric](numbers []N) (total N) {
	for _, x := range numbers {
		total += x
	}
	return total
}
