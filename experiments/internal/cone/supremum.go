package cone

import (
	"math/big"
	"slices"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
)

// Supremum returns the supremum of a cost over the optimum, which is the last unknown, or nil if that has
// no bound. The cost is given as its cases.Domain.Exceeding. The system must have a solution.
//
// It also returns values that reach the supremum. They solve the system with each > read
// as ≥. The closure has the same supremum, since the system's solutions come as near as one likes.
func (s *System) Supremum(exceeding cases.Inequality) (ratio *big.Rat, at Values) {
	optimum := make([]int64, len(exceeding.Terms))
	optimum[len(optimum)-1] = exceeding.RatioFactor
	at = Maximum(s.Inequalities(), exceeding.Terms, optimum)
	if at == nil {
		return nil, nil
	}
	if at.Dot(exceeding.Terms).Sign() == 0 { // and the optimum may be 0 too
		return new(big.Rat), at
	}
	return at.Dot(exceeding.Terms).Over(at.Dot(optimum)), at
}

// Bound is the ratio of Supremum.
func (s *System) Bound(exceeding cases.Inequality) *big.Rat {
	ratio, _ := s.Supremum(exceeding)
	return ratio
}

// Inequalities returns those of the current case, but for any that deny the claimed ratio.
func (s *System) Inequalities() []cases.Inequality {
	return slices.DeleteFunc(slices.Clone(s.inequalities), cases.Inequality.DeniesClaim)
}

// dantzigPivotsPerUnknown is how long Maximum follows Dantzig's rule, before it turns to Bland's.
const dantzigPivotsPerUnknown = 3

// Maximum returns a vertex at which the quotient of two sums is largest, or nil if it has no bound. It is all
// zeros if the numerator cannot be above 0. The inequalities must start with cases.AllPositive, and > is read as ≥.
//
// A quotient is the same for all multiples of a solution. So it is enough to maximise the numerator
// with the denominator at most 1 (Charnes and Cooper 1962), which the simplex method does from 0.
func Maximum(inequalities []cases.Inequality, numerator, denominator []int64) Values {
	constraints := make([]constraint, 0, len(inequalities)+1)
	for _, inequality := range inequalities {
		constraints = append(constraints, newConstraint(inequality.Terms, 0))
	}
	constraints = append(constraints, newConstraint(cases.Inequality{Terms: denominator}.Opposite().Terms, -1))
	objective := newConstraint(numerator, 0)

	v := origin(len(numerator), 0)
	var objectiveRow, enteringRow tableauRow
	for pivots := 0; ; pivots++ {
		objectiveRow = v.tableauRow(&objective, objectiveRow)
		var edge int
		if pivots < dantzigPivotsPerUnknown*len(numerator) {
			edge = fastestRisingEdge(objectiveRow)
		} else {
			edge = v.oldestRisingEdge(objectiveRow)
		}
		if edge < 0 {
			return v.values()
		}

		entering := v.firstToTighten(constraints, edge)
		if entering < 0 {
			return nil
		}
		enteringRow = v.tableauRow(&constraints[entering], enteringRow)
		v.pivot(edge, entering, enteringRow)
	}
}
