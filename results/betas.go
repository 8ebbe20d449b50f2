package results

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
)

// This file says at which β each job set is measured. Usually that is every β of the design. But a
// family may have only some of them, or may give t itself, so that β depends on a job set's period.

// GivesMaintenance reports whether the family is measured at values of t, and not of β.
func (f Family) GivesMaintenance() bool { return f.Maintenance != nil || f.KeepsMaintenance }

// HasOwnBetas reports whether the family's job sets may lack some β of the design.
func (f Family) HasOwnBetas() bool { return f.Betas != nil || f.GivesMaintenance() }

// FamilyBetas returns each β at which some job set of a family is measured, rising.
func (d Design) FamilyBetas(family int) []problem.Fraction {
	if own := d.Families[family].Betas; own != nil {
		return own
	}
	return d.Betas
}

// BetasOf returns the values of β at which one job set of a family is measured, rising.
// The caller must not change them.
func (d Design) BetasOf(family int, jobSet problem.Instance) ([]problem.Fraction, error) {
	f := &d.Families[family]
	if !f.GivesMaintenance() {
		return d.FamilyBetas(family), nil
	}

	betas, err := f.BetasOfMaintenance(jobSet)
	if err != nil {
		return nil, err
	}
	for _, beta := range betas {
		if d.BetaIndex(beta) < 0 {
			return nil, fmt.Errorf("its period gives β = %v, which the experiment does not have", beta)
		}
	}
	return betas, nil
}

// BetasOfMaintenance returns t/T for each t of a job set, in a family that gives them.
func (f Family) BetasOfMaintenance(jobSet problem.Instance) ([]problem.Fraction, error) {
	times := f.Maintenance
	if f.KeepsMaintenance {
		times = []problem.Fraction{jobSet.InUnits(jobSet.Maintenance)}
	}

	period := jobSet.InUnits(problem.Whole(jobSet.Period))
	betas := make([]problem.Fraction, len(times))
	for i, time := range times {
		beta, err := time.Mul(problem.NewFraction(period.Den(), period.Num()))
		if err != nil {
			return nil, fmt.Errorf("t = %v over the period %v is %w", time, period, err)
		}
		betas[i] = beta
	}
	return betas, nil
}

// BetaIndex returns the index of a β in the design, or −1.
func (d Design) BetaIndex(beta problem.Fraction) int {
	index, found := slices.BinarySearchFunc(d.Betas, beta, problem.Fraction.Cmp)
	if !found {
		return -1
	}
	return index
}

// BetaCount returns at how many β each job set of a family is measured.
func (d Design) BetaCount(family int) int {
	f := &d.Families[family]
	switch {
	case f.KeepsMaintenance:
		return 1
	case f.Maintenance != nil:
		return len(f.Maintenance)
	}
	return len(d.FamilyBetas(family))
}

// betaIndexesOf is BetasOf as indexes into the design.
func (d Design) betaIndexesOf(family int, jobSet problem.Instance) ([]int, error) {
	betas, err := d.BetasOf(family, jobSet)
	indexes := make([]int, len(betas))
	for i, beta := range betas {
		indexes[i] = i
		if len(betas) < len(d.Betas) {
			indexes[i] = d.BetaIndex(beta)
		}
	}
	return indexes, err
}

// checkBetas refuses a family whose lists do not rise, or that has a β which the design lacks.
func (d Design) checkBetas(f Family) error {
	if beta, isForeign := firstMissing(f.Betas, d.Betas); isForeign {
		return fmt.Errorf("β = %v is not the experiment's", beta)
	}
	return cmp.Or(checkRising("β", f.Betas), checkRising("t", f.Maintenance))
}

func checkRising(symbol string, numbers []problem.Fraction) error {
	for i, number := range numbers {
		rises := i == 0 || number.Cmp(numbers[i-1]) > 0
		if number.Sign() < 0 || !rises {
			return fmt.Errorf("%s = %v is negative or out of order", symbol, number)
		}
	}
	return nil
}
