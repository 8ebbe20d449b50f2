package prove

import (
	"math/big"
	"slices"

	"github.com/ratiolab/ratiolab/experiments/corpus"
	"github.com/ratiolab/ratiolab/experiments/internal/publish"
	"github.com/ratiolab/ratiolab/internal/algebraic"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results/proved"
)

// A Refutation shows that a curve exceeds a bound.
type Refutation struct {
	Where []proved.Range // all of it
	// The Witness exceeds the Bound at one such β. That is nil if each of them is irrational.
	Witness corpus.Witness
	Bound   *big.Rat
}

// aboveBound returns where the pieces exceed the bound, if there is one.
func (p *curveProver) aboveBound(pieces []piece) algebraic.Set {
	hasNoInstance := func(p piece) bool { return !p.hasInstance() }
	return curveOf(slices.DeleteFunc(slices.Clone(pieces), hasNoInstance)).Above(p.bound)
}

// refutation returns nil if the pieces are within the bound.
func (p *curveProver) refutation(pieces []piece) (*Refutation, error) {
	above := p.aboveBound(pieces)
	if len(above) == 0 {
		return nil, nil
	}

	r := &Refutation{}
	for _, in := range above {
		r.Where = append(r.Where, publish.Range(in))
	}
	first := slices.IndexFunc(above, func(in algebraic.Interval) bool { return in.Sample().IsFraction() })
	if first < 0 {
		return r, nil
	}

	beta := above[first].Sample()
	r.Bound = p.bound.At(beta).At(beta).Rat()
	var err error
	r.Witness, err = p.witnessOf(segmentAt(pieces, beta), beta, r.Bound)
	return r, err
}

func segmentAt(pieces []piece, beta algebraic.Number) segment {
	holder := pieces[slices.IndexFunc(pieces, func(p piece) bool { return p.Contains(beta) })]
	s := holder.segments[slices.IndexFunc(holder.segments, func(s segment) bool { return s.Contains(beta) })]
	s.Function = holder.Function
	return s
}

// witnessOf returns an instance of a segment's family at a fraction β, which exceeds the bound as the segment does.
func (p *curveProver) witnessOf(s segment, beta algebraic.Number, bound *big.Rat) (corpus.Witness, error) {
	o := p.Options
	o.Bound = bound
	var err error
	if o.Beta, err = problem.FromRat(beta.Rat()); err != nil {
		return corpus.Witness{}, err
	}

	point := s.family.domain.PointAt(s.family.Family, beta)
	worst := &worstCase{domain: s.family.domain, vertex: point.Values, direction: point.Direction}
	if s.IsInfinite() { // any ratio above the bound will do
		worst.ratio = new(big.Rat).Add(bound, big.NewRat(1, 1))
	} else {
		worst.ratio = s.At(beta).Rat()
	}
	return o.witness(worst)
}
