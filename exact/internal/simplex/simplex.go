// Package simplex is a primal simplex method that can be restarted after a
// change of right-hand side, rows or columns, as column generation needs and
// as gonum's lp package cannot. It looks for a point of cost 0.
//
// Its answers only guide the solver, which proves nothing from a float.
// Products are rounded before they are added, so that no processor fuses the
// two and every machine takes the same path.
package simplex

import (
	"math"
)

// Tolerance is the cost, or reduced cost, that counts as zero.
const Tolerance = 1e-9

const smallestPivot, noise = 1e-7, 1e-13

// An Entry is one non-zero of a column.
type Entry struct {
	Row   int32
	Value float64
}

// A Column is a variable x ≥ 0 with a cost ≥ 0.
type Column struct {
	Entries []Entry
	Cost    float64
	Barred  bool // may not enter the basis, and costs 1 while still in it
	Tag     int  // for the caller

	reduced, weight float64
}

// Dot returns the column's product with a dense vector.
func (c *Column) Dot(vector []float64) (sum float64) {
	for _, entry := range c.Entries {
		sum += float64(entry.Value * vector[entry.Row])
	}
	return sum
}

// A Basic is a column of the basis. One whose value would be negative is
// negated and costs 1, so that any basis is a feasible start.
type Basic struct {
	Column  *Column
	Value   float64
	Negated bool
}

func (b Basic) cost() float64 {
	if b.Negated || b.Column.Barred {
		return 1
	}
	return b.Column.Cost
}

// An LP is a basis of Ax = b with its dense inverse.
type LP struct {
	Basis     []Basic
	Duals     []float64
	inverse   [][]float64
	direction []float64
	nonzero   []int32
	active    []*Column
}

// Reset starts from a basis whose i-th column is the i-th unit vector.
func (lp *LP) Reset(units []*Column) {
	lp.Basis, lp.inverse = lp.Basis[:0], lp.inverse[:0]
	for row, unit := range units {
		lp.Basis = append(lp.Basis, Basic{Column: unit})
		lp.inverse = append(lp.inverse, make([]float64, len(units)))
		lp.inverse[row][row] = 1
	}
}

// Start takes a right-hand side, and reports false if rounding errors have
// spoilt the inverse, which then needs a Reset.
func (lp *LP) Start(rhs []float64) bool {
	lp.Duals = append(lp.Duals[:0], make([]float64, len(rhs))...)
	residual := append(lp.direction[:0], rhs...)
	for i, row := range lp.inverse {
		b := &lp.Basis[i]
		b.Value = 0
		for j, value := range row {
			b.Value += float64(value * rhs[j])
		}
		if b.Value < -Tolerance {
			b.Value, b.Negated = -b.Value, !b.Negated
			scale(row, -1)
		}
		if cost := b.cost(); cost != 0 {
			addScaled(lp.Duals, cost, row)
		}
		for _, entry := range b.Column.Entries {
			residual[entry.Row] -= float64(b.sign() * entry.Value * b.Value)
		}
	}
	lp.direction = residual
	for row, miss := range residual {
		if !(math.Abs(miss) < 1e-7*(1+rhs[row])) {
			return false
		}
	}
	return true
}

func (b Basic) sign() float64 {
	if b.Negated {
		return -1
	}
	return 1
}

// Cost returns the cost of the present point.
func (lp *LP) Cost() (total float64) {
	for _, b := range lp.Basis {
		total += float64(b.cost() * b.Value)
	}
	return total
}

// aim expresses a column in the basis.
func (lp *LP) aim(column *Column) {
	lp.direction = lp.direction[:0]
	for _, row := range lp.inverse {
		lp.direction = append(lp.direction, column.Dot(row))
	}
}

func (lp *LP) pivot(leaving int, column *Column) (work int) {
	pivotRow, factor := lp.inverse[leaving], 1/lp.direction[leaving]
	lp.nonzero = lp.nonzero[:0]
	for j, value := range pivotRow {
		if pivotRow[j] = 0; math.Abs(value) > noise {
			pivotRow[j], lp.nonzero = value*factor, append(lp.nonzero, int32(j))
		}
	}
	step := max(lp.Basis[leaving].Value, 0) * factor
	lp.Basis[leaving] = Basic{Column: column, Value: step}
	for i, d := range lp.direction {
		if i == leaving || math.Abs(d) <= noise {
			continue
		}
		lp.Basis[i].Value -= float64(d * step)
		if row := lp.inverse[i]; 2*len(lp.nonzero) > len(row) {
			addScaled(row, -d, pivotRow)
		} else {
			for _, j := range lp.nonzero {
				row[j] -= float64(d * pivotRow[j])
			}
		}
		work += min(2*len(lp.nonzero), len(pivotRow)) / 6
	}
	return work + (4+len(column.Entries)/2)*len(pivotRow)
}

// AddRow appends a row, whose entries the caller has already appended to the
// columns, with its slack in the basis. Start must follow.
func (lp *LP) AddRow(slack *Column) {
	index := len(lp.inverse)
	row := make([]float64, index+1)
	for i, b := range lp.Basis {
		lp.inverse[i] = append(lp.inverse[i], 0)
		if last := b.Column.Entries[len(b.Column.Entries)-1]; int(last.Row) == index {
			addScaled(row, -b.sign()*last.Value, lp.inverse[i])
		}
	}
	row[index] = 1
	lp.inverse, lp.Basis = append(lp.inverse, row), append(lp.Basis, Basic{Column: slack})
}

// DropRow removes the last row and its slack. The caller then removes the
// row's entries from the columns. Start must follow.
func (lp *LP) DropRow(slack *Column) {
	lp.aim(slack)
	position := 0
	for i, d := range lp.direction {
		if math.Abs(d) > math.Abs(lp.direction[position]) {
			position = i
		}
	}
	lp.pivot(position, slack)
	last := len(lp.inverse) - 1
	lp.inverse[position], lp.Basis[position] = lp.inverse[last], lp.Basis[last]
	lp.inverse, lp.Basis = lp.inverse[:last], lp.Basis[:last]
	for i := range lp.inverse {
		lp.inverse[i] = lp.inverse[i][:last]
	}
}

func addScaled(to []float64, factor float64, from []float64) {
	to = to[:len(from)]
	for len(from) >= 4 && len(to) >= 4 {
		to[0] += float64(factor * from[0])
		to[1] += float64(factor * from[1])
		to[2] += float64(factor * from[2])
		to[3] += float64(factor * from[3])
		to, from = to[4:], from[4:]
	}
	for i, value := range from {
		to[i] += float64(factor * value)
	}
}

func scale(vector []float64, factor float64) {
	for i := range vector {
		vector[i] *= factor
	}
}
