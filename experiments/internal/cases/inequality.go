package cases

import (
	"math/big"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/internal/integer"
)

// An Inequality says that
//
//	Σ Terms[i]·unknown[i] − RatioFactor·ratio·optimum ≥ 0,
//
// or > 0 if it is Strict. The ratio is the claimed one. It is left to the Refuter, since
// the prover raises it as it goes. RatioFactor is 0 except in Domain.Exceeding.
type Inequality struct {
	Terms       []int64
	Strict      bool
	RatioFactor int64
}

// AllPositive returns the inequalities that say that each of so many unknowns is above 0.
// They are part of every case, before all others.
func AllPositive(unknowns int) []Inequality {
	inequalities := make([]Inequality, unknowns)
	allTerms := make([]int64, unknowns*unknowns)
	for i := range inequalities {
		terms := allTerms[i*unknowns : (i+1)*unknowns : (i+1)*unknowns]
		terms[i] = 1
		inequalities[i] = Inequality{Terms: terms, Strict: true}
	}
	return inequalities
}

// DeniesClaim reports whether the inequality has the ratio.
func (i Inequality) DeniesClaim() bool { return i.RatioFactor != 0 }

// At returns the terms with a ratio put in. If the inequality has the ratio a/b, they are taken
// times b to keep them whole: b·terms − RatioFactor·a·optimum.
func (i Inequality) At(ratio *big.Rat) []integer.Int {
	terms := make([]integer.Int, len(i.Terms))
	for unknown, term := range i.Terms {
		terms[unknown] = integer.Of(term)
	}
	if !i.DeniesClaim() {
		return terms
	}

	for unknown := range terms {
		terms[unknown] = terms[unknown].Mul(integer.OfBig(ratio.Denom()))
	}
	optimum := len(terms) - 1
	terms[optimum] = terms[optimum].Sub(integer.Of(i.RatioFactor).Mul(integer.OfBig(ratio.Num())))
	return terms
}

// Negated returns the inequality that holds just where this one does not. It is for one without the ratio.
func (i Inequality) Negated() Inequality {
	terms := make([]int64, len(i.Terms))
	for unknown, term := range i.Terms {
		terms[unknown] = -term
	}
	return Inequality{Terms: terms, Strict: !i.Strict}
}

// Opposite returns the inequality with ≤ in place of ≥ or >. It is for one without the ratio.
func (i Inequality) Opposite() Inequality { return Inequality{Terms: i.Negated().Terms} }

// answered returns the inequality that follows from an answer to the question whether this one holds.
func (i Inequality) answered(holds bool) Inequality {
	if holds {
		return i
	}
	return i.Negated()
}

// Each of the following multiplies its inequality by the time's denominator, to make the terms whole.

// nonNegative returns t ≥ 0.
func (d Domain) nonNegative(t symbolic.Time) Inequality {
	terms, _ := d.Terms(t)
	return Inequality{Terms: append(terms, 0)}
}

// atMost returns a ≤ b.
func (d Domain) atMost(a, b symbolic.Time) Inequality { return d.nonNegative(b.Minus(a)) }

// less returns a < b.
func (d Domain) less(a, b symbolic.Time) Inequality {
	inequality := d.atMost(a, b)
	inequality.Strict = true
	return inequality
}

// atMostOptimum returns t ≤ optimum.
func (d Domain) atMostOptimum(t symbolic.Time) Inequality {
	terms, den := d.Terms(t)
	for i := range terms {
		terms[i] = -terms[i]
	}
	return Inequality{Terms: append(terms, den)}
}

// Exceeding returns cost > ratio·optimum, which denies the claim.
func (d Domain) Exceeding(cost symbolic.Time) Inequality {
	terms, den := d.Terms(cost)
	return Inequality{Terms: append(terms, 0), Strict: true, RatioFactor: den}
}

// longestFirst returns the inequalities that say that the jobs' times do not rise.
func (d Domain) longestFirst(jobs []symbolic.Time) []Inequality {
	var inequalities []Inequality
	for job := 1; job < len(jobs); job++ {
		inequalities = append(inequalities, d.atMost(jobs[job], jobs[job-1]))
	}
	return inequalities
}
