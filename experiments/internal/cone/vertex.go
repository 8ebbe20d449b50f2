package cone

import (
	"math/bits"

	"github.com/ratiolab/ratiolab/internal/integer"
)

// Each computation here has two forms. One is in int64, for when the sizes of the numbers rule
// out an overflow, and is where a proof spends its time. The other is for numbers of any size.

// A constraint says that terms·z ≥ least, for the unknowns z.
type constraint struct {
	terms []int64
	wide  []integer.Int // takes the place of terms if they do not fit
	least int64         // −1, 0 or 1
	size  int64         // at least the sum of the absolute values of terms and least, or else tooLarge
}

// tooLarge stands for the size of numbers that no product may have as a factor.
const tooLarge = 1 << integer.SmallBits

func newConstraint(terms []int64, least int64) constraint {
	size := int64(1)
	for _, term := range terms {
		size = min(size+min(abs(term), tooLarge-1), tooLarge)
	}
	return constraint{terms: terms, least: least, size: size}
}

func newWideConstraint(terms []integer.Int, least int64) constraint {
	if narrow, fits := integer.AppendSmall(make([]int64, 0, len(terms)), terms); fits {
		return newConstraint(narrow, least)
	}
	return constraint{wide: terms, least: least, size: tooLarge}
}

func (c *constraint) term(unknown int) integer.Int {
	if c.wide != nil {
		return c.wide[unknown]
	}
	return integer.Of(c.terms[unknown])
}

func abs(a int64) int64 { return max(a, -a) }

// largestOf returns the largest absolute value, or tooLarge.
func largestOf(numbers ...integer.Int) int64 {
	var largest int64
	for _, number := range numbers {
		small, fits := number.Small()
		if !fits {
			return tooLarge
		}
		largest = max(largest, abs(small))
	}
	return largest
}

// A vertex is the point at which the constraints of a basis are tight, one for each unknown.
// Each of them has an edge: the direction that loosens it at rate 1, and keeps the others tight.
//
// The edges and the point are stored times det, the absolute determinant of the basis. By Cramer's rule
// that makes them whole, and a pivot's divisions exact. This is integer pivoting (Edmonds 1967; Bareiss 1968).
type vertex struct {
	basis   []int         // the constraints, by their numbers
	numbers []int64       // vectors, one after another: the edges in the order of the basis, and then the point
	wide    []integer.Int // takes the place of numbers if largest is tooLarge
	det     integer.Int
	largest int64 // at least the absolute values of the numbers and of det
}

// origin has the first constraints as its basis, which must be z_i ≥ least, for a least of 0 or 1.
func origin(unknowns int, least int64) vertex {
	v := vertex{
		basis:   make([]int, unknowns),
		numbers: make([]int64, (unknowns+1)*unknowns),
		det:     integer.Of(1),
		largest: 1,
	}
	for i := range unknowns {
		v.basis[i] = i
		v.narrowVector(i)[i] = 1
		v.narrowVector(v.point())[i] = least
	}
	return v
}

// copyFrom keeps the vertex's own memory.
func (v *vertex) copyFrom(other *vertex) {
	v.basis = append(v.basis[:0], other.basis...)
	v.numbers = append(v.numbers[:0], other.numbers...)
	v.wide = other.wide // it is replaced, never changed
	v.det = other.det
	v.largest = other.largest
}

// point returns the index of the vector after the last edge.
func (v *vertex) point() int { return len(v.basis) }

func (v *vertex) narrowVector(vector int) []int64 {
	size := len(v.basis)
	return v.numbers[vector*size : (vector+1)*size]
}

// entry returns a vector's value for one unknown.
func (v *vertex) entry(vector, unknown int) integer.Int {
	at := vector*len(v.basis) + unknown
	if v.largest == tooLarge {
		return v.wide[at]
	}
	return integer.Of(v.numbers[at])
}

// values returns the point in lowest terms.
func (v *vertex) values() []integer.Int {
	values := make([]integer.Int, len(v.basis))
	for unknown := range values {
		values[unknown] = v.entry(v.point(), unknown)
	}
	return integer.Reduce(values)
}

func dot(terms, vector []int64) int64 {
	var sum int64
	for i, term := range terms[:len(vector)] {
		sum += term * vector[i]
	}
	return sum
}

// slope returns how fast a constraint loosens along a vector, times det.
func (v *vertex) slope(c *constraint, vector int) integer.Int {
	if integer.ProductIsSmall(v.largest, c.size) {
		return integer.Of(dot(c.terms, v.narrowVector(vector)))
	}
	var sum integer.Int
	for unknown := range v.basis {
		sum = sum.Add(c.term(unknown).Mul(v.entry(vector, unknown)))
	}
	return sum
}

// slack returns by how much the point satisfies a constraint, times det. It is negative for a violation.
func (v *vertex) slack(c *constraint) integer.Int {
	return v.slope(c, v.point()).Sub(integer.Of(c.least).Mul(v.det))
}

// A tableauRow is a constraint as seen from a vertex: its slope on each edge, and then its slack at the point.
type tableauRow []integer.Int

func (r tableauRow) slopes() []integer.Int { return r[:len(r)-1] }

// tableauRow writes over the storage.
func (v *vertex) tableauRow(c *constraint, storage tableauRow) tableauRow {
	row := storage[:0]
	if integer.ProductIsSmall(v.largest, c.size) {
		for edge := range v.basis {
			row = append(row, integer.Of(dot(c.terms, v.narrowVector(edge))))
		}
		return append(row, v.slack(c))
	}

	for edge := range v.basis {
		row = append(row, v.slope(c, edge))
	}
	return append(row, v.slack(c))
}

// pivot moves along an edge until the entering constraint, which has that row, is tight.
// The entering constraint takes the place of the edge's own in the basis.
//
// The edge stays one, and is turned so that it loosens the entering constraint. Every
// other vector gets the multiple of that edge which makes its entry of the row 0.
func (v *vertex) pivot(edge, entering int, row tableauRow) {
	// A new number is the difference of two products, and so has one bit more than those.
	if integer.ProductIsSmall(v.largest, 2*min(largestOf(row...), tooLarge/2)) {
		v.pivotNarrow(edge, row)
	} else {
		v.pivotWide(edge, row)
	}
	v.basis[edge] = entering
	v.det = row[edge].Abs()
}

func (v *vertex) pivotNarrow(edge int, row tableauRow) {
	oldDet, _ := v.det.Small()
	det, _ := row[edge].Abs().Small()
	along := v.narrowVector(edge)
	if row[edge].Sign() < 0 {
		for j := range along {
			along[j] = -along[j]
		}
	}

	byOldDet := newExactDivisor(oldDet)
	allBits := det // no number is above the union of their bits
	for i := range row {
		vector := v.narrowVector(i)[:len(along)]
		entry, _ := row[i].Small()
		staysAsItIs := i == edge || entry == 0 && det == oldDet
		for j, number := range vector {
			if !staysAsItIs {
				number = byOldDet.divide(det*number - entry*along[j])
				vector[j] = number
			}
			allBits |= abs(number)
		}
	}
	v.largest = allBits
}

// An exactDivisor divides its multiples by a shift and a multiplication, which is much quicker
// than a division. The factor is the inverse of its odd part modulo 2^64 (Jebelean 1993).
type exactDivisor struct {
	shift  uint8
	factor int64
}

func newExactDivisor(divisor int64) exactDivisor {
	shift := bits.TrailingZeros64(uint64(divisor))
	odd := divisor >> shift
	inverse := odd // right in its last 3 bits, and each of Newton's steps doubles that
	for odd*inverse != 1 {
		inverse *= 2 - odd*inverse
	}
	return exactDivisor{shift: uint8(shift), factor: inverse}
}

func (d exactDivisor) divide(multiple int64) int64 { return multiple >> (d.shift & 63) * d.factor }

func (v *vertex) pivotWide(edge int, row tableauRow) {
	det := row[edge].Abs()
	turn := integer.Of(int64(row[edge].Sign()))

	wide := make([]integer.Int, 0, len(row)*len(v.basis))
	for i, entry := range row {
		for j := range v.basis {
			along := turn.Mul(v.entry(edge, j))
			if i == edge {
				wide = append(wide, along)
			} else {
				wide = append(wide, det.Mul(v.entry(i, j)).Sub(entry.Mul(along)).Quo(v.det))
			}
		}
	}

	v.wide = wide
	v.numbers, _ = integer.AppendSmall(v.numbers[:0], wide)
	v.largest = max(largestOf(wide...), largestOf(det))
}
