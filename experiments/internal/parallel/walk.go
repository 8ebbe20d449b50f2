package parallel

import (
	"cmp"
	"context"
	"math"
	"sync"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
)

// This file shares one depth-first walk among workers. The open cases at some depth cut the walk into
// segments: each ends when the walk leaves such a case. Every worker walks through all cases above that
// depth, which are few, but goes deeper only in the segments that it has taken.

// Walk calls walk once for each worker, under cases.Guard. Each must lead a refuter of its own through the same cases,
// by way of Share.Lead. The outputs of the segments go to collect in their order, one at a time.
// Walk returns the error of the earliest segment that has one. A walk during which ctx has ended has that error.
func Walk[Output any](
	ctx context.Context, workers, depth int, walk func(*Share[Output]) error, collect func(Output) error,
) error {
	s := &segments[Output]{
		collect:  collect,
		waiting:  map[int]Output{},
		maxAhead: segmentsAheadPerWorker * workers,
		failedAt: math.MaxInt,
	}
	s.progress.L = &s.mutex

	var group sync.WaitGroup
	for range workers {
		group.Go(func() {
			share := &Share[Output]{segments: s, cutDepth: depth}
			share.takeSegment()
			err := cases.Guard(func() error { return walk(share) })
			if err = cmp.Or(err, ctx.Err()); err != nil {
				share.Fail(err)
			}
			if share.IsMine() {
				s.deliver(share.segment, share.Output)
			}
		})
	}
	group.Wait()
	return s.err
}

// A Share is one worker's part of a walk.
type Share[Output any] struct {
	// Output is of the current segment. It starts as the zero value, and is dropped unless IsMine.
	Output Output

	segments *segments[Output]
	refuter  cases.Refuter
	cutDepth int

	depth       int
	segment     int  // in which the walk is
	taken       int  // the segment that this worker will do next, or is doing
	endsSegment bool // the case at the cutDepth is open
	hasFailed   bool // here or in an earlier segment
}

// Lead returns the refuter to be led through the cases. It closes those that other workers see to.
func (s *Share[Output]) Lead(refuter cases.Refuter) cases.Trier {
	s.refuter = refuter
	return s
}

// IsMine reports whether the walk is in a segment of this worker.
func (s *Share[Output]) IsMine() bool { return s.segment == s.taken && !s.hasFailed }

// Fail ends the walk with an error.
func (s *Share[Output]) Fail(err error) {
	if !s.hasFailed {
		s.segments.fail(s.segment, err)
	}
	s.hasFailed = true
}

// Enter is for Lead.
func (s *Share[Output]) Enter(inequalities []cases.Inequality) (open bool) {
	s.depth++
	open = s.refuter.Enter(inequalities) && !s.hasFailed
	if s.depth != s.cutDepth {
		return open
	}
	s.endsSegment = open
	return open && s.IsMine()
}

// Try is for Lead. An attempt is never shared, since all workers must know its outcome.
func (s *Share[Output]) Try(attempt cases.Attempt) (closes bool) {
	return cases.Try(s.refuter, attempt)
}

// Leave is for Lead.
func (s *Share[Output]) Leave() {
	s.refuter.Leave()
	if s.depth == s.cutDepth && s.endsSegment {
		s.endSegment()
	}
	s.depth--
}

func (s *Share[Output]) endSegment() {
	if s.IsMine() {
		s.segments.deliver(s.segment, s.Output)
		s.takeSegment()
	}
	var empty Output
	s.Output = empty
	s.segment++
}

func (s *Share[Output]) takeSegment() {
	var isNeeded bool
	s.taken, isNeeded = s.segments.take()
	s.hasFailed = !isNeeded
}

// segmentsAheadPerWorker limits the outputs that wait in memory while an earlier segment takes long.
const segmentsAheadPerWorker = 256

// segments is what the workers of a walk have in common.
type segments[Output any] struct {
	collect  func(Output) error
	maxAhead int

	mutex     sync.Mutex
	progress  sync.Cond // collected or failedAt has changed
	taken     int
	collected int
	waiting   map[int]Output
	failedAt  int
	err       error
}

// take hands out the next segment, and reports false if an earlier one has failed.
func (s *segments[Output]) take() (segment int, isNeeded bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for s.taken-s.collected >= s.maxAhead && s.err == nil {
		s.progress.Wait()
	}
	s.taken++
	return s.taken - 1, s.taken-1 <= s.failedAt
}

func (s *segments[Output]) deliver(segment int, output Output) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.waiting[segment] = output

	for s.collected < s.failedAt {
		next, isThere := s.waiting[s.collected]
		if !isThere {
			break
		}
		delete(s.waiting, s.collected)
		if err := s.collect(next); err != nil {
			s.failedAt = s.collected
			s.err = err
		}
		s.collected++
	}
	s.progress.Broadcast()
}

func (s *segments[Output]) fail(segment int, err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if segment < s.failedAt {
		s.failedAt = segment
		s.err = err
	}
	s.progress.Broadcast()
}
