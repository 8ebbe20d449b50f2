package cone

import (
	"slices"

	"github.com/ratiolab/ratiolab/internal/algebraic"
	"github.com/ratiolab/ratiolab/internal/integer"
)

// This file extends a refutation at one β₀ to an interval, as parametric programming does.
//
// The refutation combines the violated constraint and the basis. Keep these rows, and let β move. Only two of them
// change: t − βT in its term for the period's unit, and cost − ρ(β)·optimum in its term for the optimum. The
// vertex gives three combinations of the rows at β₀:
//
//	y, the refutation, adds up to 0;
//	u, the edges' entries for the unit, adds up to det·unit;
//	z, their entries for the optimum, adds up to det·optimum.
//
// So a·y + b·u + c·z adds up to 0 at β if b and c make up for the two changes. Those are two linear equations
// in (a, b, c), whose cross product is a solution. It has the degree 2, and refutes wherever its signs are right.

// An IntervalRefutation shows that a case has no solution for any β of an interval. With t = βT, its
// inequalities times their multipliers add up to 0 > 0. The one that denies the curve has the number OfCurve.
type IntervalRefutation struct {
	On          algebraic.Interval
	Numbers     []int
	Multipliers []algebraic.Polynomial
}

// OfCurve stands for cost − curve·optimum > 0. The inequality that has a number of its own has the floor.
const OfCurve = -1

// A weights has one row's multipliers in y, u and z.
type weights [3]integer.Int

// times returns the row's multiplier in a·y + b·u + c·z.
func (w weights) times(abc [3]algebraic.Polynomial) algebraic.Polynomial {
	var sum [3]integer.Int
	for power := range sum {
		for i, weight := range w {
			sum[power] = sum[power].Add(weight.Mul(abc[i].Coefficient(power)))
		}
	}
	return algebraic.NewPolynomial(sum[:]...)
}

func (w weights) minus(other weights) weights {
	return weights{w[0].Sub(other[0]), w[1].Sub(other[1]), w[2].Sub(other[2])}
}

// weightsOf returns zeros for a constraint that is neither violated nor in the basis.
func (s *System) weightsOf(number int) weights {
	v := s.vertex()
	if number == s.violated {
		return weights{v.det}
	}
	edge := slices.Index(v.basis, number)
	if edge < 0 {
		return weights{}
	}
	return weights{s.violatedRow[edge].Neg(), v.entry(edge, 0), v.entry(edge, len(v.basis)-1)}
}

// parametricRefutation is for a System whose last three inequalities are those of refuteAround, and have no solution.
func (r *Ranged) parametricRefutation(beta algebraic.Number, piece algebraic.Piece) IntervalRefutation {
	ofCurve := len(r.inequalities) - 1
	firstOfBeta := ofCurve - 2
	abc := r.combination(beta, piece, firstOfBeta, ofCurve)

	var refutation IntervalRefutation
	var ofStrict algebraic.Polynomial
	for _, number := range append([]int{r.violated}, r.vertex().basis...) {
		multiplier := r.weightsOf(number).times(abc)
		isOfBeta := number == firstOfBeta || number == firstOfBeta+1 // these are 0 once t is βT
		if multiplier.IsZero() || isOfBeta {
			continue
		}
		if r.inequalities[number].Strict {
			ofStrict = ofStrict.Plus(multiplier)
		}
		if number == ofCurve { // the system has that row times the ratio's denominator
			_, den := piece.At(beta).Terms()
			multiplier = multiplier.Scaled(den)
			number = OfCurve
		}
		refutation.Numbers = append(refutation.Numbers, number)
		refutation.Multipliers = append(refutation.Multipliers, multiplier)
	}
	refutation.Multipliers = algebraic.Reduced(refutation.Multipliers...)

	refutation.On = piece.Interval
	for _, multiplier := range refutation.Multipliers {
		if !multiplier.IsNonNegativeOn(refutation.On) {
			refutation.On = multiplier.Around(beta, refutation.On, algebraic.Stretch.IsNonNegative)
		}
	}
	if !ofStrict.IsPositiveOn(refutation.On) {
		refutation.On = ofStrict.Around(beta, refutation.On, algebraic.Stretch.IsPositive)
	}
	return refutation
}

// combination returns (a, b, c). At β₀ the last two are 0, and the first is above 0.
func (r *Ranged) combination(
	beta algebraic.Number, piece algebraic.Piece, firstOfBeta, ofCurve int,
) [3]algebraic.Polynomial {
	det := r.vertex().det

	// So much of the unit is taken off the first row of β, and added to the second.
	num, den := beta.Terms()
	betasChange := algebraic.NewPolynomial(num.Neg(), den).Scaled(integer.Of(r.domain.UnitsInPeriod()))
	forUnit := equation(betasChange, r.weightsOf(firstOfBeta).minus(r.weightsOf(firstOfBeta+1)))
	forUnit[1] = forUnit[1].Minus(algebraic.NewPolynomial(det))

	// So much of the optimum is taken off the row of the curve. This equation is times the curve's denominator.
	factor := integer.Of(r.inequalities[ofCurve].RatioFactor)
	ratiosChange := piece.Excess(algebraic.Constant(piece.At(beta))).Scaled(factor)
	forOptimum := equation(ratiosChange, r.weightsOf(ofCurve))
	forOptimum[2] = forOptimum[2].Minus(piece.Den.Scaled(det))

	return cross(forUnit, forOptimum)
}

// equation returns the coefficients of a, b and c in a row's change times its multiplier.
func equation(change algebraic.Polynomial, w weights) [3]algebraic.Polynomial {
	return [3]algebraic.Polynomial{change.Scaled(w[0]), change.Scaled(w[1]), change.Scaled(w[2])}
}

func cross(p, q [3]algebraic.Polynomial) [3]algebraic.Polynomial {
	return [3]algebraic.Polynomial{
		p[1].Times(q[2]).Minus(p[2].Times(q[1])),
		p[2].Times(q[0]).Minus(p[0].Times(q[2])),
		p[0].Times(q[1]).Minus(p[1].Times(q[0])),
	}
}
