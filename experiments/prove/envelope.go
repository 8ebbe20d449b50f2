package prove

import (
	"slices"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/publish"
	"github.com/ratiolab/ratiolab/internal/algebraic"
	"github.com/ratiolab/ratiolab/results/proved"
)

// An envelope is the incumbent for a range of β: the highest ratio so far at each. Its segments
// are in rising order, and cover the range. It never changes, so workers may share it.
type envelope []segment

// A segment is the ratio of one family on an interval. Where no instance is known, it has none, and the ratio 0.
type segment struct {
	algebraic.Piece
	family *family
}

// A family has the domain of its instances.
type family struct {
	cases.Family
	domain cases.Domain
}

func emptyEnvelope(betas algebraic.Interval) envelope {
	zero := algebraic.Function{Den: algebraic.Linear(1, 0)}
	return envelope{{Piece: algebraic.Piece{Interval: betas, Function: zero}}}
}

func (s segment) on(in algebraic.Interval) segment {
	s.Interval = in
	return s
}

// raised returns the envelope with a segment wherever that is higher. On a tie the older family stays.
func (e envelope) raised(higher segment) envelope {
	var raised envelope
	for _, old := range e {
		common := old.Intersect(higher.Interval)
		if common.IsEmpty() {
			raised = raised.extended(old)
			continue
		}

		raised = raised.extended(old.on(algebraic.Interval{From: old.From, To: common.From}))
		for _, stretch := range higher.Excess(old.Function).Signs(common) {
			if stretch.IsPositive() {
				raised = raised.extended(higher.on(stretch.Interval))
			} else {
				raised = raised.extended(old.on(stretch.Interval))
			}
		}
		raised = raised.extended(old.on(algebraic.Interval{From: common.To, To: old.To}))
	}
	return raised
}

func (e envelope) raisedByAll(segments []segment) envelope {
	for _, higher := range segments {
		e = e.raised(higher)
	}
	return e
}

// extended adds a segment at the end, in place.
//
// An irrational point joins the segment before it. A family's extent has fractions
// as its ends, so that one's reaches the point, and the envelope has no jump there.
func (e envelope) extended(next segment) envelope {
	if next.IsEmpty() {
		return e
	}
	if len(e) > 0 {
		last := &e[len(e)-1]
		isSame := last.family == next.family && last.Excess(next.Function).IsZero()
		if isSame || !next.Sample().IsFraction() {
			last.To = next.To
			return e
		}
	}
	return append(e, next)
}

// A piece is the segments that have one formula.
type piece struct {
	algebraic.Piece
	segments []segment
}

// pieces joins neighbours with the same formula. A single point joins a neighbour that has its value there.
func (e envelope) pieces() []piece {
	var pieces []piece
	for _, s := range e {
		next := piece{Piece: s.Piece, segments: []segment{s}}
		if s.IsPoint() {
			next.Function = algebraic.Constant(s.At(s.From.At))
		}

		for len(pieces) > 0 {
			joined, areOne := join(pieces[len(pieces)-1], next)
			if !areOne {
				break
			}
			pieces = pieces[:len(pieces)-1]
			next = joined
		}
		pieces = append(pieces, next)
	}
	return pieces
}

func join(left, right piece) (_ piece, areOne bool) {
	joined := piece{Piece: left.Piece, segments: slices.Concat(left.segments, right.segments)}
	joined.To = right.To
	if left.IsPoint() {
		joined.Function = right.Function
		return joined, right.serves(left)
	}
	return joined, left.serves(right)
}

// serves reports whether a piece's formula is right on another piece too.
func (p piece) serves(other piece) bool {
	hasNoPole := p.IsInfinite() || p.Den.IsPositiveOn(other.Interval)
	return hasNoPole && p.AgreesOn(other.Function, other.Interval)
}

// curve returns the envelope's ratio alone.
func (e envelope) curve() algebraic.Piecewise { return curveOf(e.pieces()) }

func curveOf(pieces []piece) algebraic.Piecewise {
	var curve algebraic.Piecewise
	for _, p := range pieces {
		curve = append(curve, p.Piece)
	}
	return curve
}

func (p piece) hasInstance() bool { return p.segments[0].family != nil }

// withFewFamilies lets each family of the piece take over those of its neighbours for which it serves too.
func (p piece) withFewFamilies() piece {
	var few []segment
	for _, next := range p.segments {
		for len(few) > 0 {
			last := few[len(few)-1]
			if p.isReachedBy(last.family, next.Interval) {
				next.family = last.family
			} else if !p.isReachedBy(next.family, last.Interval) {
				break
			}
			next.From = last.From
			few = few[:len(few)-1]
		}
		few = append(few, next)
	}
	p.segments = few
	return p
}

func (p piece) isReachedBy(f *family, in algebraic.Interval) bool {
	return f != nil && f.domain.CheckReaches(f.Family, algebraic.Piece{Interval: in, Function: p.Function}) == nil
}

func (p piece) published() proved.Piece {
	published := publish.Piece(p.Piece)
	for _, s := range p.segments {
		if f := s.family; f != nil {
			published.Families = append(published.Families, publish.Family(f.domain, f.Family, s.Interval))
		}
	}
	return published
}
