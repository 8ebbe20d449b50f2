// Package cone solves small systems of homogeneous linear inequalities, some of them strict, in
// exact integers. If a number outgrows 62 bits it panics with symbolic.ErrOverflow.
package cone

import (
	"math/big"
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/internal/integer"
)

// A constraint says that terms·z ≥ least.
type constraint struct {
	terms []int64
	least int64
	safe  int64 // a product with numbers below this cannot overflow
}

func newConstraint(terms []int64, least int64) constraint {
	norm := int64(2)
	for _, term := range terms {
		norm += abs(term)
	}
	return constraint{terms, least, (1 << 62) / norm}
}

func abs(a int64) int64 { return max(a, -a) }

func whole(a *big.Int) int64 {
	if a.BitLen() > 62 {
		panic(symbolic.ErrOverflow)
	}
	return a.Int64()
}

// A vertex is where the constraints of a basis are tight. Its numbers are determinants, and so whole.
type vertex struct {
	basis []int
	// For each of the basis, the ray that loosens it alone, and then the point; all times det.
	numbers      []int64
	det, largest int64
}

// origin has the first constraints as its basis, which must be z_i ≥ least.
func origin(unknowns int, least int64) vertex {
	v := vertex{numbers: make([]int64, (unknowns+1)*unknowns), det: 1, largest: 1}
	for i := range unknowns {
		v.basis, v.numbers[i*unknowns+i], v.numbers[unknowns*unknowns+i] = append(v.basis, i), 1, least
	}
	return v
}

func (v *vertex) ray(i int) []int64 { return v.numbers[i*len(v.basis):][:len(v.basis)] }
func (v *vertex) point() []int64    { return v.ray(len(v.basis)) }

// along returns the constraint's slope on a ray, or for i past the rays its slack at the point.
func (v *vertex) along(c *constraint, i int) (sum int64) {
	ray, least := v.ray(i), c.least*int64(i/len(v.basis))
	if v.largest < c.safe {
		for j, term := range c.terms[:len(ray)] {
			sum += term * ray[j]
		}
		return sum - least*v.det
	}
	exact := big.NewInt(-least * v.det)
	for j, term := range c.terms {
		exact.Add(exact, product(term, ray[j]))
	}
	return whole(exact)
}

func product(a, b int64) *big.Int { return new(big.Int).Mul(big.NewInt(a), big.NewInt(b)) }

// slopes returns along for every ray and the point.
func (v *vertex) slopes(c *constraint, storage []int64) []int64 {
	storage = storage[:0]
	for i := range len(v.basis) + 1 {
		storage = append(storage, v.along(c, i))
	}
	return storage
}

// pivot makes a constraint with those slopes tight, in place of one of the basis.
func (v *vertex) pivot(leaving, entering int, slopes []int64) {
	kept, det, sign := v.ray(leaving), abs(slopes[leaving]), slopes[leaving]/abs(slopes[leaving])
	small := max(v.largest, slices.Max(slopes), -slices.Min(slopes)) < 1<<31
	for j := range kept {
		kept[j] *= sign
	}
	v.largest = max(det, slices.Max(kept), -slices.Min(kept))
	for i, slope := range slopes {
		if i == leaving {
			continue
		}
		for j, old := range v.ray(i) {
			if !small {
				exact := product(det, old)
				old = whole(exact.Quo(exact.Sub(exact, product(slope, kept[j])), big.NewInt(v.det)))
			} else if old = det*old - slope*kept[j]; v.det != 1 && old != 0 {
				old /= v.det
			}
			v.numbers[i*len(kept)+j], v.largest = old, max(v.largest, abs(old))
		}
	}
	v.basis[leaving], v.det = entering, det
}

// lowest divides numbers by their greatest common divisor.
func lowest(numbers []int64) []int64 {
	var common int64
	for _, number := range numbers {
		common = integer.GCD(common, number)
	}
	numbers = slices.Clone(numbers)
	for i := range numbers {
		numbers[i] /= max(common, 1)
	}
	return numbers
}
