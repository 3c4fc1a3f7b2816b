// Package partition is the store of an isomorphism, in which the partition is the domain.
package partition

import (
	"slices"

	"github.com/isoprop/isoprop/cp"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/data/memory"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/ir/refine"
	"github.com/isoprop/isoprop/internal/ir/structure"
	"github.com/isoprop/isoprop/internal/solver/tuning"
)

// Cells is the domain store of the gip constraint and its ILL propagator
// (Sorlin and Solnon, "A new filtering algorithm for the graph isomorphism
// problem"). It keeps a partition of each graph, always split alike. The domain
// of a source vertex is the target cell at the same place, less the values
// that others removed, so memory is O(n + m + removals).
type Cells struct {
	Options
	graphs [2]*graph.Graph
	m      *cp.Model
	self   cp.Handle
	vars   []cp.Var

	source, target *refine.Partition
	exceptions
	replay

	// pending[done:] are fixed variables whose pair is not yet individualized.
	pending []int32
	done    int

	observers []cp.Handle
	// relations restrict the pairs beyond what domains show; CellMatching enforces them.
	relations []func(u, v int) bool
	// checked is 1 once the discrete partitions have passed the plain checker.
	checked int
	image   []int
	ends    [2][]uint64

	// Work at the last failure of refinement, and at the last map accepted.
	failedAt, acceptedAt int64

	// preferred holds a value to try first for each vertex, or is nil.
	preferred   []int32
	firstOpen   int // no cell before this position has two members
	rotation    uint64
	distances   [2]refine.Distances
	parityTimer *Escalation
}

// Options configure Cells.
type Options struct {
	// Refine turns on ILL-consistency. Without it only colours, degrees,
	// assignments and other filters split cells.
	Refine bool
	// Parallel lets the two graphs be refined at once at the root.
	Parallel bool
	// Seed varies the order in which values are tried.
	Seed       uint64
	Thresholds *tuning.Thresholds
}

// parallelVolume is the size of graph from which a second goroutine pays.
const parallelVolume = 50_000

// New adds a variable for each source vertex and refines at the root, so that constraints
// posted later see small domains. The graphs must have the same order and direction.
func New(m *cp.Model, source, target *graph.Graph, options Options) *Cells {
	c := &Cells{Options: options, graphs: [2]*graph.Graph{source, target}, m: m, rotation: options.Seed}
	c.vars = m.BackedVars(c, source.NumVertices())
	pair := structure.Build(source, target)
	if !c.start(pair[0], pair[1]) {
		c.Undo(0)
		m.Fail()
	}
	c.root.Effort = c.Effort()
	m.AddPropagator(c)
	return c
}

// Behind returns the store of these graphs whose variables these are, or nil.
func Behind(m *cp.Model, source, target *graph.Graph, vars []cp.Var) *Cells {
	if len(vars) == 0 {
		return nil
	}
	backing, _ := m.BackingOf(vars[0])
	if c, ok := backing.(*Cells); ok && c.graphs == [2]*graph.Graph{source, target} && slices.Equal(c.vars, vars) {
		return c
	}
	return nil
}

// Trusted implements the optional method of cp.Propagator.
func (*Cells) Trusted() {}

func (c *Cells) start(source, target *structure.Graph) bool {
	begin := func(g *structure.Graph) (*refine.Partition, []refine.Step) {
		p := refine.New(g)
		return p, c.record(p, append(make([]refine.Step, 0, g.Order()+1), p.Start()))
	}
	var sourceTrace, targetTrace []refine.Step
	if c.Parallel && source.Volume() >= parallelVolume {
		var wait fault.Group
		wait.Go(func() { c.source, sourceTrace = begin(source) })
		c.target, targetTrace = begin(target)
		wait.Wait()
		return slices.Equal(sourceTrace, targetTrace) && c.splitAlike(0)
	}
	c.source, sourceTrace = begin(source)
	c.target = refine.New(target)
	return c.target.Start() == sourceTrace[0] && c.match(c.target, sourceTrace[1:]) && c.splitAlike(0)
}

func (c *Cells) record(p *refine.Partition, trace []refine.Step) []refine.Step {
	if !c.Refine {
		p.Settle()
	}
	return p.Record(trace)
}

func (c *Cells) match(p *refine.Partition, trace []refine.Step) bool {
	if !c.Refine {
		p.Settle()
	}
	return p.Match(trace)
}

// splitAlike compares the splits themselves, so that a hash collision cannot
// leave the partitions with different shapes.
func (c *Cells) splitAlike(mark int) bool {
	return slices.Equal(c.source.Splits()[mark:], c.target.Splits()[mark:])
}

// Vars returns the variable of each source vertex.
func (c *Cells) Vars() []cp.Var { return c.vars }

// Partitions returns the two partitions, which the caller must not change.
func (c *Cells) Partitions() (source, target *refine.Partition) { return c.source, c.target }

// Work returns the refinement work done so far.
func (c *Cells) Work() int64 { return c.source.Work() + c.target.Work() }

// Effort adds to Work what the model's propagators have done, roughly.
func (c *Cells) Effort() int64 {
	const workPerPropagation = 20
	return c.Work() + workPerPropagation*c.m.Propagations()
}

// Observe schedules a propagator whenever any domain changes. That is cheaper
// than watching every variable.
func (c *Cells) Observe(h cp.Handle) { c.observers = append(c.observers, h) }

func (c *Cells) scheduleObservers() {
	for _, h := range c.observers {
		c.m.Schedule(h)
	}
}

// Attach implements cp.Propagator. The store sees its own changes, so it
// watches nothing.
func (c *Cells) Attach(_ *cp.Model, self cp.Handle) { c.self = self }

// Cost puts refinement first: whatever it removes, others need not.
func (*Cells) Cost() cp.Cost { return cp.Constant }

// Undo implements cp.Undoer.
func (c *Cells) Undo(mark int) {
	c.source.Undo(mark)
	c.target.Undo(mark)
}

// Propagate individualizes each newly fixed pair and refines from there.
func (c *Cells) Propagate(m *cp.Model) cp.Status {
	for c.done < len(c.pending) {
		u := c.pending[c.done]
		m.SetInt(&c.done, c.done+1)
		if !c.individualize(u) {
			return cp.Failed
		}
	}
	if c.source.Discrete() && c.checked == 0 {
		// Refinement compares hashes and stops when discrete, so it cannot decide this.
		if graph.CheckIsomorphism(c.graphs[0], c.graphs[1], c.currentImage()) != nil {
			c.source.Charge(c.source.Graph().Volume())
			c.failedAt = c.Work()
			return cp.Failed
		}
		c.acceptedAt = c.Work()
		m.SetInt(&c.checked, 1)
	}
	return cp.Fixpoint
}

func (c *Cells) currentImage() []int {
	if c.image == nil {
		c.image = memory.Make[int](len(c.vars))
	}
	for position, u := range c.source.Order() {
		c.image[u] = int(c.target.Order()[position])
	}
	return c.image
}

// Accepted returns the map that passed the plain checker in the current state, or nil.
// The slice is reused.
func (c *Cells) Accepted() []int {
	if c.checked == 0 {
		return nil
	}
	return c.image
}

func (c *Cells) individualize(u int32) bool {
	// Refinement for an earlier pair may have parted u from its value.
	if pinned := c.entries[u].pinned; pinned != 0 && c.source.Cell(u) != c.target.Cell(int32(pinned-1)) {
		return false
	}
	if c.source.Alone(u) {
		return true
	}
	value, _ := c.Bounds(int(u))
	mark := c.source.Mark()
	trace, known := c.recall(u)
	if !known {
		c.source.Individualize(u)
		trace = c.remember(u, mark, c.record(c.source, c.forgetDeeper()))
	}
	c.target.Individualize(int32(value))
	if !c.match(c.target, trace) {
		c.Undo(mark)
		c.failedAt = c.Work()
		return false
	}
	if known {
		c.source.Individualize(u)
		c.match(c.source, trace)
	}
	return c.commit(mark)
}

// Split lets another filter split both partitions, and refines from there. The
// splits must be such that every solution keeps them. It returns false if the
// two sides differ, and then the caller fails.
func (c *Cells) Split(split func(source, target *refine.Partition) (alike bool)) bool {
	mark := c.source.Mark()
	alike := split(c.source, c.target)
	if alike && c.source.Mark() == mark && c.target.Mark() == mark {
		return true
	}
	if !alike || !c.match(c.target, c.remember(noVertex, mark, c.record(c.source, c.forgetDeeper()))) {
		c.Undo(mark)
		return false
	}
	c.m.Schedule(c.self)
	return c.commit(mark)
}

// SplitAll is Split by a key for each vertex of each graph.
func (c *Cells) SplitAll(sourceKeys, targetKeys []int32) bool {
	return c.Split(func(source, target *refine.Partition) bool {
		return source.SplitAll(sourceKeys) == target.SplitAll(targetKeys)
	})
}

// SplitByDistances splits the cells once by the number of vertices of each cell at each
// distance up to a bound. It returns Pruned if the context ended first.
func (c *Cells) SplitByDistances(bound int) cp.Status {
	if c.source.Discrete() {
		return cp.Fixpoint
	}
	c.distances[0].Bound, c.distances[1].Bound = bound, bound
	sourceKeys, targetKeys := c.distances[0].Keys(c.m.Context(), c.source), c.distances[1].Keys(c.m.Context(), c.target)
	switch {
	case sourceKeys == nil || targetKeys == nil:
		return cp.Pruned
	case !c.SplitAll(sourceKeys, targetKeys):
		return cp.Failed
	}
	return cp.Fixpoint
}

// Allows reports whether the domain of u has v, and the relations allow the pair.
func (c *Cells) Allows(u, v int32) bool { return c.Contains(int(u), int(v)) && c.related(u, v) }

// commit accepts the splits since mark and tells those who depend on them.
func (c *Cells) commit(mark int) bool {
	if !c.splitAlike(mark) {
		c.Undo(mark)
		return false
	}
	c.m.OnPop(c, mark)
	c.nodes++
	c.stages[c.depth].node = Node{Serial: c.nodes, Effort: c.Effort()}
	c.m.SetInt(&c.depth, c.depth+1)
	c.scheduleObservers()
	return c.updateTracked(mark)
}
