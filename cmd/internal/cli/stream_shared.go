package cli

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"iter"

	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/solver/remote"
)

// relay carries the answers of a stream from workers. An answer is what its job prints, with a status.
type relay struct {
	// status sums up the answers so far.
	status exitStatus
	// receive stands for printing an answer, if it is not nil.
	receive func(answer []byte)
}

// sumUp makes the status yes if any answer is, and stopped if any was.
func (r *relay) sumUp(own exitStatus) {
	if own != exitNo && r.status != exitStopped {
		r.status = own
	}
}

// sharedStream is a stream as a remote.Search. A subproblem is a range of records, and a solution the answer for one.
type sharedStream struct {
	*app
	ctx     context.Context
	source  recordSource
	job     graphJob
	records int

	// next yields the record at position, until stop is called.
	next     func() (streamed, error, bool)
	stop     func()
	position int

	// printed counts the answers printed, and early holds those that have come before their turn.
	printed int
	early   map[int][]byte
}

func (a *app) shareStream(ctx context.Context, driver remote.Driver, source recordSource, survey attributeSurvey, job graphJob) error {
	s := &sharedStream{app: a, ctx: remote.With(ctx, nil), source: source, job: job, stop: func() {}, early: map[int][]byte{}}
	defer func() { s.stop() }()
	if !a.host.Worker {
		if err := s.count(survey); err != nil {
			return err
		}
	}
	summary, err := driver.Drive(ctx, s)
	if err == nil && !summary.Complete {
		return ctx.Err()
	}
	return err
}

// count also reviews the attributes, which formats of one line have none of.
func (s *sharedStream) count(survey attributeSurvey) error {
	err := s.source(func(source format.Format, record format.Record) error {
		s.records++
		if s.records > 1 && (source == format.Graph6 || source == format.Sparse6 || source == format.Digraph6) {
			return s.ctx.Err()
		}
		g, err := record.Graph()
		if err == nil {
			survey.add(g)
		}
		return err
	})
	if err != nil {
		return err
	}
	return survey.review(&s.input)
}

// Describe implements remote.Search.
func (s *sharedStream) Describe() remote.Description {
	return remote.Description{Root: remote.Encode([]int{0, s.records}), Fingerprint: "stream"}
}

func decodeRange(data []byte) (first, end int, err error) {
	numbers, err := remote.Decode(data)
	if len(numbers) != 2 {
		return 0, 0, remote.ErrForeign
	}
	return numbers[0], numbers[1], err
}

// Split implements remote.Search.
func (*sharedStream) Split(data []byte) (kept, given []byte) {
	first, end, _ := decodeRange(data) // foreign data is an empty range
	if end-first < 2 {
		return data, nil
	}
	middle := (first + end) / 2
	return remote.Encode([]int{first, middle}), remote.Encode([]int{middle, end})
}

var errEnough = errors.New("enough")

func (s *sharedStream) rewind() {
	s.stop()
	s.position = 0
	s.next, s.stop = iter.Pull2(func(yield func(streamed, error) bool) {
		err := s.source(func(source format.Format, record format.Record) error {
			if more := yield(streamed{record: record, format: source}, nil); !more {
				return errEnough
			}
			return nil
		})
		if !errors.Is(err, errEnough) {
			yield(streamed{}, cmp.Or(err, remote.ErrForeign))
		}
	})
}

// Run implements remote.Search.
func (s *sharedStream) Run(data []byte, _ bool, control remote.Control) (p remote.Progress, err error) {
	first, end, err := decodeRange(data)
	if s.next == nil || first < s.position {
		s.rewind()
	}
	size := 0
	for ; s.position < end && err == nil; s.position++ {
		if s.position > first && control.Pause(end-s.position > 1, size) {
			p.Rest = remote.Encode([]int{s.position, end})
			break
		}
		var in streamed
		in, err, _ = s.next()
		in.index = s.position
		if err == nil && in.index >= first {
			var answer []byte
			answer, err = s.answer(in)
			p.Solutions, size = append(p.Solutions, answer), size+len(answer)
			p.Nodes++
		}
	}
	return p, cmp.Or(err, s.ctx.Err())
}

func (s *sharedStream) answer(in streamed) ([]byte, error) {
	b := batch{inputs: []streamed{in}, done: make(chan struct{})}
	b.run(s.ctx, s.job, s.takesTiny, false)
	if b.err != nil {
		return nil, b.err
	}
	text := bytes.NewBuffer(binary.AppendUvarint(nil, uint64(in.index)))
	s.out.Reset(text)
	s.relay.status = exitNo
	err := cmp.Or(b.emits[0](), s.out.Flush())
	return append(text.Bytes(), byte(s.relay.status)), err
}

// Accept implements remote.Search.
func (s *sharedStream) Accept(solution []byte) (more bool, err error) {
	index, size := binary.Uvarint(solution)
	if size <= 0 || size == len(solution) {
		return false, remote.ErrForeign
	}
	s.early[int(index)] = solution[size:]
	return s.out.record(func() {
		for ; s.early[s.printed] != nil; s.printed++ {
			answer := s.early[s.printed]
			delete(s.early, s.printed)
			s.relay.sumUp(exitStatus(answer[len(answer)-1]))
			if s.relay.receive != nil {
				s.relay.receive(answer[:len(answer)-1])
			} else {
				s.out.Write(answer[:len(answer)-1])
			}
		}
	}), nil
}
