package cli

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/isoprop/isoprop/cmd/internal/host"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
)

// pairing is one pattern against one target.
type pairing struct {
	pattern int
	origin  origin
	target  *graph.Graph
}

func (m *matcher) answerFor(p pairing) *answer {
	r := m.newAnswer(startStats())
	r.target = p.origin
	if len(m.patterns) > 1 {
		r.pattern = m.origins[p.pattern]
	}
	return r
}

// conclude prints one verdict of many. The status is yes if any pattern was found.
func (m *matcher) conclude(p pairing, r *answer, result gip.Result) {
	m.relay.sumUp(r.writeConclusion(result.Result, result.Reason, m.solution(m.sources[p.pattern], p.target, result.Image, result.EdgeImage)))
}

// solveAside searches on one core, and returns what prints the answer.
func (m *matcher) solveAside(ctx context.Context, p pairing, cache *gip.Cache) (func(), error) {
	r, options := m.answerFor(p), m.options
	options.Threads, options.Cache = 1, cache
	var solutions []solution
	result, err := m.search(ctx, p.pattern, p.target, options, func(image, edges []int) bool {
		solutions = append(solutions, m.solution(m.sources[p.pattern], p.target, image, edges))
		return true
	})
	if err != nil {
		return nil, fmt.Errorf("%s%w", r.place(), err)
	}
	r.run.solve = r.run.lap()
	return func() {
		for _, s := range solutions {
			r.writeListed(s)
		}
		m.conclude(p, r, result)
	}, nil
}

// matchTargets answers for each target in order, and within it for each pattern.
func (m *matcher) matchTargets(ctx context.Context, targets *graphStream) error {
	return m.stream(ctx, targets.each, targets.survey, func(ctx context.Context, in *streamed) (func() error, error) {
		prints, cache := make([]func(), len(m.patterns)), &gip.Cache{}
		place := m.spell(in.origin())
		for pattern := range prints {
			var err error
			prints[pattern], err = m.solveAside(ctx, pairing{pattern, place, in.graph}, cache)
			if err != nil {
				return nil, err
			}
		}
		return func() error {
			for _, write := range prints {
				write()
			}
			return nil
		}, nil
	})
}

// matchPatterns answers for each pattern in order, with a pattern on each core.
func (m *matcher) matchPatterns(ctx context.Context, target *graph.Graph) error {
	if m.query.listing() {
		return m.listPatterns(ctx, target)
	}
	type outcome struct {
		write func()
		err   error
	}
	outcomes := make([]chan outcome, len(m.patterns))
	for pattern := range outcomes {
		outcomes[pattern] = make(chan outcome, 1)
	}
	cache := &gip.Cache{}
	var next atomic.Int64
	for range m.threads {
		host.Go(func() {
			for pattern := int(next.Add(1)) - 1; pattern < len(outcomes); pattern = int(next.Add(1)) - 1 {
				write, err := m.solveAside(ctx, pairing{pattern: pattern, target: target}, cache)
				outcomes[pattern] <- outcome{write, err}
			}
		})
	}
	for _, ready := range outcomes {
		o := <-ready
		if o.err != nil || !m.out.record(o.write) {
			return o.err
		}
	}
	return nil
}

// listPatterns takes the patterns in turn, since their matches may not fit in memory.
func (m *matcher) listPatterns(ctx context.Context, target *graph.Graph) error {
	for pattern, source := range m.sources {
		p := pairing{pattern: pattern, target: target}
		r := m.answerFor(p)
		result, err := m.search(ctx, pattern, target, m.options, func(image, edges []int) bool { return r.list(m.solution(source, target, image, edges)) })
		if err != nil {
			return fmt.Errorf("%s%w", r.place(), err)
		}
		r.run.solve = r.run.lap()
		if !m.out.record(func() { m.conclude(p, r, result) }) {
			break
		}
	}
	return nil
}
