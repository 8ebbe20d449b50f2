package simplex

import (
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

// Improve pivots among the columns until none lowers the cost, the cost is below goal, or the
// meter stops. It reports false if no stable pivot exists, after which the LP needs a Reset.
func (lp *LP) Improve(goal float64, meter *pack.Meter, columns ...[]*Column) (stable bool) {
	for lp.Cost() >= goal && meter.Running() {
		entering := lp.shortlist(columns, meter)
		if entering == nil {
			break
		}
		for pivots := 0; entering != nil && pivots < pivotsForAList && lp.Cost() >= goal; pivots++ {
			leaving, reduced := lp.ratioTest(entering), entering.reduced
			if leaving < 0 {
				return false
			}
			work := lp.pivot(leaving, entering)
			addScaled(lp.Duals, reduced, lp.inverse[leaving])
			if entering = lp.reprice(entering, lp.inverse[leaving]); !meter.Spend(work + 3*len(lp.active)) {
				break
			}
		}
	}
	return true
}

const (
	pivotsForAList, listedForARow = 60, 16

	// Columns that are nearly worth entering soon will be.
	nearlyWorthIt = 0.3
)

// shortlist keeps the columns that are worth watching for some pivots, and returns the best.
func (lp *LP) shortlist(columns [][]*Column, meter *pack.Meter) (best *Column) {
	lowest := -Tolerance
	lp.active = lp.active[:0]
	for _, list := range columns {
		for _, c := range list {
			if !c.Barred {
				c.reduced, c.weight, lp.active = c.Cost-c.Dot(lp.Duals), 1, append(lp.active, c)
				if c.reduced < lowest {
					best, lowest = c, c.reduced
				}
			}
		}
		meter.Spend(3 * len(list))
	}
	for highest := -nearlyWorthIt * lowest; best != nil; highest = (highest + highest + lowest) / 3 {
		lp.active = slices.DeleteFunc(lp.active, func(c *Column) bool { return c.reduced > highest })
		if len(lp.active) <= listedForARow*len(lp.Basis) || highest < 0.9*lowest {
			break
		}
	}
	return best
}

// reprice follows a pivot, and chooses the next column by Harris's Devex rule.
func (lp *LP) reprice(entered *Column, pivotRow []float64) (best *Column) {
	reduced, weight, highest := entered.reduced, entered.weight, 0.0
	for _, c := range lp.active {
		if share := c.Dot(pivotRow); share != 0 {
			if c.reduced -= float64(share * reduced); share*share*weight > c.weight {
				c.weight = share * share * weight
			}
		}
		if c.reduced < -Tolerance && c.reduced*c.reduced > highest*c.weight && c != entered {
			best, highest = c, c.reduced*c.reduced/c.weight
		}
	}
	return best
}

// ratioTest is Harris's: the largest pivot among the rows that nearly tie. It returns -1 for none.
func (lp *LP) ratioTest(column *Column) (leaving int) {
	lp.aim(column)
	step := math.Inf(1)
	for i, d := range lp.direction {
		if d > smallestPivot {
			if value := max(lp.Basis[i].Value, 0) + Tolerance/10; value < step*d {
				step = value / d
			}
		}
	}
	leaving, pivot := -1, smallestPivot
	for i, d := range lp.direction {
		if d > pivot && lp.Basis[i].Value <= step*d {
			leaving, pivot = i, d
		}
	}
	return leaving
}
