package shop

import (
	"math"

	"github.com/ratiolab/ratiolab/problem"
)

// An outlook is the best of each trait among some machines. It bounds what any of
// them can offer, so that a choice among many mostly looks at a few.
type outlook struct {
	end, next, rate int64 // the least: when the last job ends, when a new interval would start
	gap, room       int64 // the most: before the last interval, and in it
}

var noMachine = outlook{end: problem.Unlimited, next: problem.Unlimited, rate: problem.Unlimited}

func (s *Shop) update(m int) {
	node, tail := len(s.outlooks)/2+m, s.machines[m].tail
	s.outlooks[node] = outlook{tail.End(), s.clock.Next(tail, 0).Start, s.clock.Rate(m), s.machines[m].gaps.Most(), s.clock.Capacity(m) - tail.Load}
	for node /= 2; node > 0; node /= 2 {
		a, b := s.outlooks[2*node], s.outlooks[2*node+1]
		s.outlooks[node] = outlook{min(a.end, b.end), min(a.next, b.next), min(a.rate, b.rate), max(a.gap, b.gap), max(a.room, b.room)}
	}
}

// atLeast bounds when the last job, or else the piece, would end on a machine below the node.
func (s *Shop) atLeast(node int, size int64, ofPiece bool) int64 {
	o := s.outlooks[node]
	if o == noMachine {
		return math.MaxInt64
	}
	switch duration := size * o.rate; {
	case o.gap >= duration && ofPiece:
		return duration
	case o.gap >= duration && s.clock.Earliest > 0:
		return o.end
	case max(o.gap, o.room) >= duration || s.model.Resumes():
		return o.end + duration
	default:
		return o.next + duration
	}
}

// Soonest is Greedy's choice. On a fixed calendar it is the machine where the piece
// ends soonest, and otherwise the one whose last job then does. A tie goes to the lowest.
func (s *Shop) Soonest(size int64) int {
	c := choice{Shop: s, size: size, ofPiece: s.model.Calendar() == problem.Fixed, time: problem.Unlimited}
	c.visit(1, 0, len(s.outlooks)/2, 0)
	return c.machine
}

type choice struct {
	*Shop
	size    int64
	ofPiece bool
	machine int
	time    int64
}

func (c *choice) beats(time int64, machine int) bool {
	return time < c.time || time == c.time && machine < c.machine
}

func (c *choice) visit(node, first, count int, bound int64) {
	if !c.beats(bound, first) {
		return
	}
	if count == 1 {
		t, fits := c.try(first, c.size)
		if !c.ofPiece {
			t.pieceEnd = t.tail.End()
		}
		if fits && c.beats(t.pieceEnd, first) {
			c.machine, c.time = first, t.pieceEnd
		}
		return
	}
	bounds, sooner := [2]int64{c.atLeast(2*node, c.size, c.ofPiece), c.atLeast(2*node+1, c.size, c.ofPiece)}, 0
	if bounds[1] < bounds[0] {
		sooner = 1
	}
	for _, child := range [2]int{sooner, 1 - sooner} {
		c.visit(2*node+child, first+child*count/2, count/2, bounds[child])
	}
}

// FirstInTime returns the lowest machine that would be done by the deadline with the piece, or -1.
func (s *Shop) FirstInTime(size, deadline int64) int { return s.firstBelow(1, size, deadline) }

func (s *Shop) firstBelow(node int, size, deadline int64) int {
	if s.atLeast(node, size, false) > deadline {
		return -1
	}
	if m := node - len(s.outlooks)/2; m >= 0 {
		if t, fits := s.try(m, size); fits && s.clock.Finish(m, t.tail) <= deadline {
			return m
		}
		return -1
	}
	if m := s.firstBelow(2*node, size, deadline); m >= 0 {
		return m
	}
	return s.firstBelow(2*node+1, size, deadline)
}
