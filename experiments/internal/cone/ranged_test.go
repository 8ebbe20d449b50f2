package cone

import (
	"math/rand/v2"
	"testing"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/internal/algebraic"
	"github.com/ratiolab/ratiolab/internal/integer"
)

// A random system must be open just if it has a solution at some β, which is tried here on a fine grid.
func TestARangedSystemAgreesWithEachBeta(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	d := cases.Domain{Jobs: 1, Betas: &cases.Range{Endless: true}} // the unknowns are T, a job, T + t and the optimum
	exceeding := cases.Inequality{Terms: []int64{-1, 2, 1, 0}, Strict: true, RatioFactor: 2}
	var open, byIntervals int
	for range 1500 {
		num := algebraic.Linear(1+random.Int64N(5), random.Int64N(5))
		den := algebraic.Linear(1+random.Int64N(3), random.Int64N(3))
		ratio := algebraic.Quotient(num, den)
		inequalities := []cases.Inequality{{Terms: []int64{-1, 0, 1, 0}}, {Terms: []int64{0, -1, 0, 1}}, exceeding}
		for range 3 {
			inequalities = append(inequalities, randomInequality(random, false))
		}
		hasSolutionAt := func(beta algebraic.Number) bool {
			atLeast, atMost := d.AtBeta(beta)
			return New(unknowns, ratio.At(beta).Rat()).Enter(append(inequalities, atLeast, atMost))
		}

		r := NewRanged(t.Context(), d, algebraic.Piecewise{{Interval: d.Betas.Interval(), Function: ratio}})
		if r.Enter(inequalities) {
			open++
			if !hasSolutionAt(r.OpenAt()) {
				t.Fatalf("%v has no solution at β = %v", inequalities, r.OpenAt())
			}
			continue
		}

		refutations, _ := r.Refutations()
		byIntervals += len(refutations)
		for twelfths := range int64(60) {
			if beta := algebraic.Fraction(integer.Of(twelfths), integer.Of(12)); hasSolutionAt(beta) {
				t.Fatalf("%v exceeds %v at β = %v", inequalities, ratio, beta)
			}
		}
	}
	if open < 100 || byIntervals < 50 {
		t.Errorf("only %d were open, and %d refutations had an interval", open, byIntervals)
	}
}
