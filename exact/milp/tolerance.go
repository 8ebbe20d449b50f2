package milp

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ratiolab/ratiolab/internal/integer"
	"github.com/ratiolab/ratiolab/problem"
)

// A solver takes a variable within up to 10^-5 of a whole number for whole. With
// larger coefficients, a few such errors make a whole tick.
const (
	safeCoefficient = 10_000
	// Solvers refuse larger coefficients, and their floats soon lose whole numbers.
	maxNumber = 1_000_000_000_000_000
)

// reduced divides the jobs by their greatest common divisor, which changes no packing.
func reduced(in problem.Instance) (small problem.Instance, unit int64) {
	for _, time := range in.Jobs {
		unit = integer.GCD(unit, time)
	}
	small.Period = min(in.LongestJob(), in.TotalWork()) / unit
	for _, time := range in.Jobs {
		small.Jobs = append(small.Jobs, time/unit)
	}
	return small, unit
}

// finishFactors returns the least whole numbers with which
// perUnit·makespan = perLoad·load + perPause·(intervals − 1).
func finishFactors(in problem.Instance, unit int64) (perLoad, perPause, perUnit int64) {
	t := in.Maintenance
	perLoad, perPause, perUnit = unit*t.Den(), t.Num(), max(in.Scale, 1)*t.Den()
	common := integer.GCD(integer.GCD(perLoad, perPause), perUnit)
	return perLoad / common, perPause / common, perUnit / common
}

// Caveat says what a solver's tolerances can do to a valid instance's model, or
// nothing if its numbers are small. It fails where no solver could be right.
func Caveat(in problem.Instance) (string, error) {
	if in.Model.Objective() == problem.TotalCompletion || in.Model.Resumes() {
		return "", errors.New("there is no MILP export for total-completion, or for jobs that resume (redo below 1); ratiolab solve finds their optima")
	}
	small, unit := reduced(in)
	perLoad, perPause, perUnit := finishFactors(in, unit)
	if in.Model != nil {
		s := newScale(in, unit)
		perLoad, perPause, perUnit = slices.Max(s.rates), s.span(0), s.perUnit
	}
	if largest := max(small.TotalWork()*perLoad+int64(len(in.Jobs)-1)*perPause, perPause, perUnit); largest >= maxNumber {
		return "", fmt.Errorf("in whole numbers the model reaches %.3g, beyond the 1e+15 that solvers hold exactly; round the times, or use ratiolab solve", float64(largest))
	}
	if largest := max(min(small.Period, max(in.Period/unit, slices.Max(small.Jobs))), perLoad, perPause, perUnit); largest > safeCoefficient {
		return fmt.Sprintf("the model has coefficients up to %d, so its tolerances can make a solver call a wrong value optimal; compare with ratiolab solve", largest), nil
	}
	return "", nil
}

// digitBase keeps the sum of a row's coefficients far from what tolerances could exploit.
const digitBase = 100

// atMostZero states that a sum over binary variables is not positive. With large
// coefficients it adds digit by digit, with whole carries, so that an overfull
// interval is off by a whole unit in some row of small ones.
func (p *program) atMostZero(terms []term, carryName string) {
	if !slices.ContainsFunc(terms, func(t term) bool { return max(t.factor, -t.factor) > safeCoefficient }) {
		p.row(terms, "<=", 0)
		return
	}
	rest := slices.Clone(terms)
	var incoming []term
	for digit := 0; len(rest) > 0; digit++ {
		row := incoming
		for i, t := range rest {
			if rest[i].factor /= digitBase; t.factor%digitBase != 0 {
				row = append(row, term{t.factor % digitBase, t.variable})
			}
		}
		if rest = slices.DeleteFunc(rest, func(t term) bool { return t.factor == 0 }); len(rest) > 0 {
			// Only one term is negative, and by less than one carry, so no carry needs to be.
			carry := fmt.Sprintf("%s_%d", carryName, digit)
			row, incoming, p.integers = append(row, term{-digitBase, carry}), []term{{1, carry}}, append(p.integers, carry)
		}
		p.row(row, "<=", 0)
	}
}
