package cone

import (
	"math/big"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/internal/integer"
)

// dantzigPivotsPerUnknown is how long Supremum follows Dantzig's rule, before it turns to Bland's rule.
const dantzigPivotsPerUnknown = 3

// Supremum returns the supremum of a cost over the optimum, which is the last unknown, or nil if that has
// no bound. The cost is given as its cases.Domain.Exceeding. The system must have a solution.
//
// It also returns whole values that reach the supremum. They solve the system with each > read
// as ≥. The closure has the same supremum, since the system's solutions come as near as one likes.
//
// A ratio is the same for all multiples of a solution. So it is enough to maximise the cost
// with the optimum at most 1 (Charnes and Cooper 1962), which the simplex method does from 0.
func (s *System) Supremum(exceeding cases.Inequality) (ratio *big.Rat, at Values) {
	unknowns := len(exceeding.Terms)
	cost := newConstraint(exceeding.Terms, 0)
	constraints := append(s.closure(), lastAtMostOne(unknowns))

	v := origin(unknowns, 0)
	var costRow, enteringRow tableauRow
	for pivots := 0; ; pivots++ {
		costRow = v.tableauRow(&cost, costRow)
		var edge int
		if pivots < dantzigPivotsPerUnknown*unknowns {
			edge = fastestRisingEdge(costRow)
		} else {
			edge = v.oldestRisingEdge(costRow)
		}
		if edge < 0 {
			// The vertex's numbers are times det, and the cost's terms times the RatioFactor.
			return costRow.slack().Over(v.det.Mul(integer.Of(exceeding.RatioFactor))), v.values()
		}

		entering := v.firstToTighten(constraints, edge)
		if entering < 0 {
			return nil, nil
		}
		enteringRow = v.tableauRow(&constraints[entering], enteringRow)
		v.pivot(edge, entering, enteringRow)
	}
}

// Bound is the ratio of Supremum.
func (s *System) Bound(exceeding cases.Inequality) *big.Rat {
	ratio, _ := s.Supremum(exceeding)
	return ratio
}

// closure returns the constraints with none strict, and without those that deny the claimed ratio.
func (s *System) closure() []constraint {
	closure := make([]constraint, 0, len(s.constraints)+1) // Supremum adds one
	for i, c := range s.constraints {
		if s.inequalities[i].RatioFactor == 0 {
			c.least = 0
			closure = append(closure, c)
		}
	}
	return closure
}

func lastAtMostOne(unknowns int) constraint {
	terms := make([]int64, unknowns)
	terms[unknowns-1] = -1
	return newConstraint(terms, -1)
}
