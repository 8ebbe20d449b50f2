package cases

import (
	"math/big"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/internal/algebraic"
	"github.com/ratiolab/ratiolab/internal/integer"
	"github.com/ratiolab/ratiolab/problem"
)

// A Range is every real β from From to To, or from From on if it is Endless.
type Range struct {
	From, To problem.Fraction
	Endless  bool
}

// MaxJobsOfRange leaves one of a symbolic time's unknowns for t.
const MaxJobsOfRange = symbolic.MaxJobs - 1

// Interval returns the same numbers in the form for exact arithmetic.
func (r Range) Interval() algebraic.Interval {
	to := algebraic.Infinity()
	if !r.Endless {
		to = algebraic.OfFraction(r.To)
	}
	return algebraic.Closed(algebraic.OfFraction(r.From), to)
}

// withinRange returns the inequalities that keep β in the domain's range, if it has one.
func (d Domain) withinRange(in *symbolic.Instance) []Inequality {
	if d.Betas == nil {
		return nil
	}
	inequalities := []Inequality{d.atMost(in.Period.Times(d.Betas.From), in.Maintenance)}
	if !d.Betas.Endless {
		inequalities = append(inequalities, d.atMost(in.Maintenance, in.Period.Times(d.Betas.To)))
	}
	return inequalities
}

// The next three are for a domain with a range.

// Cycle returns the position of the unknown T + t.
func (d Domain) Cycle() int { return 1 + d.Jobs }

// CycleAt returns T + t as a multiple of the period's unit.
func (d Domain) CycleAt() algebraic.Polynomial {
	units := d.UnitsInPeriod()
	return algebraic.Linear(units, units)
}

// AtBeta returns den·(t − βT) ≥ 0 and its opposite, for a fraction β with the denominator den.
func (d Domain) AtBeta(beta algebraic.Number) (atLeast, atMost Inequality) {
	num, den := beta.Terms()
	ofUnit, fits := num.Add(den).Mul(integer.Of(d.UnitsInPeriod())).Small()
	if !fits {
		panic(symbolic.ErrOverflow)
	}
	atLeast.Terms = make([]int64, d.Unknowns())
	atLeast.Terms[0] = -ofUnit
	atLeast.Terms[d.Cycle()], _ = den.Small()
	return atLeast, atLeast.Opposite()
}

// betaOf returns β at values of the unknowns, for any domain.
func (d Domain) betaOf(values []int64) (problem.Fraction, error) {
	if d.Betas == nil {
		return d.Beta, nil
	}
	if values[0] <= 0 {
		return problem.Fraction{}, errNoInstance
	}
	beta := big.NewRat(values[d.Cycle()], values[0])
	beta.Quo(beta, big.NewRat(d.UnitsInPeriod(), 1))
	return problem.FromRat(beta.Sub(beta, big.NewRat(1, 1)))
}
