package prove

import (
	"context"
	"fmt"
	"math/big"
	"strconv"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/cone"
	"github.com/ratiolab/ratiolab/internal/algebraic"
)

// This file writes the line of each case in a certificate. docs/proofs.md has their form.

// A newCaseWriter returns a refuter that appends a line for each case.
type newCaseWriter func(ctx context.Context, d cases.Domain, lines *[]byte) cases.Refuter

const (
	splitLine   = ".\n" // is also for an attempt that has failed
	attemptLine = "!\n"
)

// writeAttempt keeps the lines of an attempt only if it closes its case.
func writeAttempt(lines *[]byte, writer cases.Refuter, attempt cases.Attempt) (closes bool) {
	before := len(*lines)
	*lines = append(*lines, attemptLine...)
	if attempt(writer) {
		return true
	}
	*lines = append((*lines)[:before], splitLine...)
	return false
}

// writersAt is for the claim of a ratio at one β.
func writersAt(ratio *big.Rat) newCaseWriter {
	return func(ctx context.Context, d cases.Domain, lines *[]byte) cases.Refuter {
		return &caseWriter{Stoppable: cone.NewStoppable(ctx, d.Unknowns(), ratio), lines: lines}
	}
}

type caseWriter struct {
	*cone.Stoppable
	lines *[]byte
}

func (c *caseWriter) Enter(inequalities []cases.Inequality) (open bool) {
	open = c.Stoppable.Enter(inequalities)
	switch {
	case open:
		*c.lines = append(*c.lines, splitLine...)
	case !c.Stopped():
		*c.lines = appendRefutation(*c.lines, c.System)
	}
	return open
}

func (c *caseWriter) Try(attempt cases.Attempt) bool { return writeAttempt(c.lines, c, attempt) }

func appendRefutation(lines []byte, system *cone.System) []byte {
	numbers, multipliers := system.Refutation()
	for i, number := range numbers {
		if i > 0 {
			lines = append(lines, ' ')
		}
		lines = strconv.AppendInt(lines, int64(number), 10)
		lines = append(lines, ':')
		lines = multipliers[i].Append(lines)
	}
	return append(lines, '\n')
}

// writersOn is for the claim of a curve.
func writersOn(curve algebraic.Piecewise) newCaseWriter {
	return func(ctx context.Context, d cases.Domain, lines *[]byte) cases.Refuter {
		return &rangeWriter{Ranged: cone.NewRanged(ctx, d, curve), lines: lines}
	}
}

type rangeWriter struct {
	*cone.Ranged
	lines *[]byte
}

func (r *rangeWriter) Enter(inequalities []cases.Inequality) (open bool) {
	open = r.Ranged.Enter(inequalities)
	refutations, byFloor := r.Refutations()
	switch {
	case r.Stopped():
	case byFloor:
		*r.lines = appendRefutation(*r.lines, r.System)
	case len(refutations) == 0:
		*r.lines = append(*r.lines, splitLine...)
	default:
		*r.lines = appendOnIntervals(*r.lines, refutations)
	}
	return open
}

func (r *rangeWriter) Try(attempt cases.Attempt) bool { return writeAttempt(r.lines, r, attempt) }

func appendOnIntervals(lines []byte, refutations []cone.IntervalRefutation) []byte {
	for i, refutation := range refutations {
		if i > 0 {
			lines = append(lines, "; "...)
		}
		lines = append(lines, refutation.On.String()...)
		for j, number := range refutation.Numbers {
			name := strconv.Itoa(number)
			if number == cone.OfCurve {
				name = "curve"
			}
			lines = fmt.Appendf(lines, " %s:%s", name, refutation.Multipliers[j].Coefficients())
		}
	}
	return append(lines, '\n')
}
