package verify

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/internal/algebraic"
	"github.com/ratiolab/ratiolab/internal/integer"
)

// A rangeChecker is a checker for a curve. It keeps, for each case, the values of β for which that is not yet refuted.
//
// An instance that exceeds the curve also exceeds its floor. So a line may be one of the checker, for the
// ratio of the floor, which closes the case for every β. Otherwise it has refutations for some intervals.
type rangeChecker struct {
	*checker
	domain cases.Domain
	curve  algebraic.Piecewise
	open   []algebraic.Set // at the start, and after each Enter that is not yet left
}

func newRangeChecker(c *checker, d cases.Domain, curve algebraic.Piecewise) *rangeChecker {
	return &rangeChecker{checker: c, domain: d, curve: curve, open: []algebraic.Set{{d.Betas.Interval()}}}
}

func (r *rangeChecker) Enter(inequalities []cases.Inequality) (open bool) {
	left := r.open[len(r.open)-1]
	if slices.ContainsFunc(inequalities, cases.Inequality.DeniesClaim) {
		for _, piece := range r.curve {
			if piece.IsInfinite() { // nothing exceeds it
				left = left.Without(piece.Interval)
			}
		}
	}

	line, hasLine := r.add(inequalities)
	var err error
	switch {
	case !hasLine:
		left = nil
	case line == splitLine:
	case strings.ContainsAny(line[:1], "[("):
		left, err = r.withoutRefuted(left, line)
	default:
		left = nil
		err = r.checkRefutation(line)
	}
	if err != nil {
		r.lines.fail(err)
	}
	r.open = append(r.open, left)
	return len(left) > 0
}

func (r *rangeChecker) Try(attempt cases.Attempt) (closes bool) { return r.tryWith(r, attempt) }

func (r *rangeChecker) Leave() {
	r.checker.Leave()
	r.open = r.open[:len(r.open)-1]
}

// withoutRefuted checks each refutation of a line, and takes its interval from a set.
func (r *rangeChecker) withoutRefuted(left algebraic.Set, line string) (algebraic.Set, error) {
	for refutation := range strings.SplitSeq(line, ";") {
		intervalText, pairs, _ := strings.Cut(strings.TrimSpace(refutation), " ")
		in, err := algebraic.ParseInterval(intervalText)
		if err != nil {
			return nil, err
		}
		holder := slices.IndexFunc(r.curve, func(piece algebraic.Piece) bool { return piece.Covers(in) })
		if holder < 0 || r.curve[holder].IsInfinite() {
			return nil, fmt.Errorf("%v is not within one piece with a formula", in)
		}
		if err := r.checkOn(in, r.curve[holder].Function, pairs); err != nil {
			return nil, fmt.Errorf("on %v, %w", in, err)
		}
		left = left.Without(in)
	}
	return left, nil
}

// ofCurve names the inequality cost − ratio·optimum > 0, where the ratio is that of the piece.
const ofCurve = "curve"

// checkOn is checkRefutation for each β of an interval, with multipliers that are polynomials in β. None may be
// negative there, and those of the strict inequalities must add up to more than 0. With t = βT,
// the sum must be the polynomial 0 for every unknown. It is taken times the ratio's denominator, which is above 0.
func (r *rangeChecker) checkOn(in algebraic.Interval, ratio algebraic.Function, pairs string) error {
	sum := make([]algebraic.Polynomial, r.unknowns)
	var ofStrict algebraic.Polynomial
	for pair := range strings.FieldsSeq(pairs) {
		name, multiplierText, _ := strings.Cut(pair, ":")
		inequality, isInequality := r.named(name)
		multiplier, isPolynomial := algebraic.ParseCoefficients(multiplierText)
		if !isInequality || !isPolynomial || !multiplier.IsNonNegativeOn(in) {
			return fmt.Errorf("%.40q is not a row of this case with a factor that is never negative", pair)
		}

		timesDen := multiplier.Times(ratio.Den)
		if name == ofCurve {
			addTerms(sum, inequality.At(new(big.Rat)), timesDen)
			ratioTerm := multiplier.Times(ratio.Num).Scaled(integer.Of(inequality.RatioFactor))
			sum[r.unknowns-1] = sum[r.unknowns-1].Minus(ratioTerm)
		} else {
			addTerms(sum, inequality.At(r.ratio), timesDen)
		}
		if inequality.Strict {
			ofStrict = ofStrict.Plus(multiplier)
		}
	}

	// The unknown T + t is a multiple of the period's unit.
	sum[0] = sum[0].Plus(sum[r.domain.Cycle()].Times(r.domain.CycleAt()))
	sum[r.domain.Cycle()] = nil

	isLeft := func(p algebraic.Polynomial) bool { return !p.IsZero() }
	if !ofStrict.IsPositiveOn(in) || slices.ContainsFunc(sum, isLeft) {
		return errNoContradiction
	}
	return nil
}

// named returns the inequality of a number, or for ofCurve the one that denies the claim.
func (r *rangeChecker) named(name string) (_ cases.Inequality, exists bool) {
	if name != ofCurve {
		return r.numbered(name)
	}
	number := slices.IndexFunc(r.inequalities, cases.Inequality.DeniesClaim)
	if number < 0 {
		return cases.Inequality{}, false
	}
	return r.inequalities[number], true
}

func addTerms(sum []algebraic.Polynomial, terms []integer.Int, multiplier algebraic.Polynomial) {
	for i, term := range terms {
		if term.Sign() != 0 {
			sum[i] = sum[i].Plus(multiplier.Scaled(term))
		}
	}
}
