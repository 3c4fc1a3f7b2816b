package cli

import (
	"cmp"
	"context"
	"sync"
	"time"

	"github.com/isoprop/isoprop/cmd/internal/host"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/ip1/tiny"
	"github.com/isoprop/isoprop/internal/solver/remote"
)

// streamed is one graph of a stream.
type streamed struct {
	// graph is nil if the command takes tiny graphs, and this is one.
	graph  *graph.Graph
	tiny   tiny.Graph
	record format.Record
	format format.Format
	index  int
}

// origin says which graph of a file an answer is about. The number counts from 1, and is 0 for the only one.
type origin struct {
	number int
	title  string
	// spelled is both as text. A stream of molecules prints it once for each pattern.
	spelled string
}

func originOf(record format.Record, index int) origin {
	title, number := record.Molecule()
	return origin{number: cmp.Or(number, index+1), title: title}
}

func (in *streamed) origin() origin { return originOf(in.record, in.index) }

func (o origin) addTitle(j *jsonObject, field string) {
	if o.title != "" {
		j.text(field, o.title)
	}
}

// threads leaves the cores to the stream, once there is one.
func (in *streamed) threads(a *app) int {
	if in.index > 0 {
		return 1
	}
	return a.threads
}

// graphJob works on one graph, on any core, and returns what prints the result.
type graphJob func(context.Context, *streamed) (emit func() error, err error)

// batch is a run of graphs for one worker. Small graphs take less time than
// handing them over does.
type batch struct {
	inputs []streamed
	bytes  int

	emits  []func() error
	survey attributeSurvey
	err    error
	done   chan struct{}
}

const (
	batchBytes = 2048
	// batchDelay is how long a batch waits to fill when the input is slow.
	batchDelay = 20 * time.Millisecond
)

// streamGraphs runs a job on every graph of the files, on all cores, and prints
// the results in input order. Only a few batches are in memory at once.
func (a *app) streamGraphs(ctx context.Context, paths []string, job graphJob) error {
	options, err := a.input.options()
	err = cmp.Or(err, checkStandardInput(paths))
	if err != nil {
		return err
	}
	return a.stream(ctx, func(visit func(format.Format, format.Record) error) (err error) {
		for i := 0; i < len(paths) && err == nil; i++ {
			err = a.eachRecord(paths[i], options, visit)
		}
		return err
	}, attributeSurvey{}, job)
}

// recordSource visits records in order.
type recordSource func(visit func(format.Format, format.Record) error) error

// stream is streamGraphs for any source, after the graphs in the survey.
func (a *app) stream(ctx context.Context, source recordSource, survey attributeSurvey, job graphJob) (err error) {
	if driver := remote.DriverOf(ctx); driver != nil {
		return a.shareStream(ctx, driver, source, survey, job)
	}
	feed := &batcher{ordered: make(chan *batch, 4*a.threads), work: make(chan *batch, 4*a.threads)}
	for range a.threads {
		host.Go(func() {
			for b := range feed.work {
				b.run(ctx, job, a.takesTiny, a.input.needsSurvey())
			}
		})
	}
	host.Go(func() { feed.read(source) })

	var held []func() error
	for b := range feed.ordered {
		<-b.done
		survey.merge(&b.survey)
		if len(b.inputs) > 0 && b.inputs[0].index > 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		// Answers wait until each named attribute has turned up, so that a
		// mistyped one does not pass for a missing one.
		held = append(held, b.emits...)
		if survey.checkNamed(&a.input) == nil {
			working := a.out.record(func() {
				for ; len(held) > 0 && err == nil; held = held[1:] {
					err = held[0]()
				}
			})
			if !working {
				return nil // the last flush reports it
			}
		}
		err = cmp.Or(err, b.err)
		if err != nil {
			return err
		}
	}
	return survey.review(&a.input)
}

func (b *batch) run(ctx context.Context, job graphJob, takesTiny, surveys bool) {
	defer close(b.done)
	b.emits = make([]func() error, 0, len(b.inputs))
	for i := range b.inputs {
		in := &b.inputs[i]
		var emit func() error
		var err error
		isTiny := false
		if takesTiny && in.format == format.Graph6 {
			in.tiny, isTiny = tiny.FromGraph6(in.record.Text())
		}
		if !isTiny {
			in.graph, err = in.record.Graph()
			if err == nil && surveys {
				b.survey.add(in.graph)
			}
		}
		if err == nil {
			emit, err = job(ctx, in)
		}
		if err != nil {
			b.err = err
			return
		}
		b.emits = append(b.emits, emit)
	}
}

// batcher groups the records of the inputs.
type batcher struct {
	ordered, work   chan *batch
	mutex           sync.Mutex
	filling         *batch
	timer           *time.Timer
	count, lastSize int
}

func (f *batcher) read(source recordSource) {
	err := source(f.add)
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.current().err = err
	f.send()
	close(f.work)
	close(f.ordered)
}

func (f *batcher) add(source format.Format, record format.Record) error {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	b := f.current()
	b.inputs = append(b.inputs, streamed{record: record, format: source, index: f.count})
	f.count++
	b.bytes += cmp.Or(len(record.Text()), batchBytes/8)
	if b.bytes >= batchBytes {
		f.send()
	}
	return nil
}

func (f *batcher) current() *batch {
	if f.filling == nil {
		b := &batch{inputs: make([]streamed, 0, f.lastSize), done: make(chan struct{})}
		f.filling, f.timer = b, time.AfterFunc(batchDelay, func() {
			f.mutex.Lock()
			defer f.mutex.Unlock()
			if f.filling == b {
				f.send()
			}
		})
	}
	return f.filling
}

func (f *batcher) send() {
	f.timer.Stop()
	f.lastSize = len(f.filling.inputs)
	f.ordered <- f.filling
	f.work <- f.filling
	f.filling = nil
}
