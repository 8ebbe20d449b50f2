package algebraic

import (
	"math"
	"math/big"

	"github.com/ratiolab/ratiolab/internal/integer"
	"github.com/ratiolab/ratiolab/problem"
)

// A Number is a fraction, Infinity, or an irrational root of a polynomial.
type Number struct {
	num, den integer.Int // in lowest terms, and den is not negative
	root     *root       // takes their place for an irrational number
}

// A root is the only one that its polynomial has between two fractions. The signs at those differ, and are not 0.
type root struct {
	polynomial Polynomial
	low, high  Number
}

// Fraction returns num/den.
func Fraction(num, den integer.Int) Number {
	divisor := num.GCD(den)
	if den.Sign() < 0 {
		divisor = divisor.Neg()
	}
	return Number{num: num.Quo(divisor), den: den.Quo(divisor)}
}

// OfRat returns a fraction as a Number.
func OfRat(value *big.Rat) Number {
	value = new(big.Rat).Set(value)
	return Number{num: integer.OfBig(value.Num()), den: integer.OfBig(value.Denom())}
}

// OfFraction is like OfRat.
func OfFraction(value problem.Fraction) Number {
	return Fraction(integer.Of(value.Num()), integer.Of(value.Den()))
}

func whole(value int64) Number { return Number{num: integer.Of(value), den: integer.Of(1)} }

// Infinity is above every other Number.
func Infinity() Number { return Number{num: integer.Of(1)} }

// IsInfinite reports whether the number is Infinity.
func (x Number) IsInfinite() bool { return x.root == nil && x.den.Sign() == 0 }

// IsFraction reports whether the number is neither irrational nor infinite.
func (x Number) IsFraction() bool { return x.root == nil && !x.IsInfinite() }

// Terms returns the numerator and the denominator of a fraction.
func (x Number) Terms() (num, den integer.Int) { return x.num, x.den }

// Rat is for a fraction.
func (x Number) Rat() *big.Rat { return x.num.Over(x.den) }

// Cmp returns the sign of x − y.
func (x Number) Cmp(y Number) int {
	switch {
	case y.root == nil && x.root == nil:
		return x.num.Mul(y.den).Cmp(y.num.Mul(x.den))
	case y.root == nil:
		return -y.Cmp(x)
	case x.root == y.root:
		return 0
	case x.Cmp(y.root.low) <= 0:
		return -1
	case x.Cmp(y.root.high) >= 0:
		return 1
	}
	// Between those two, the polynomial changes its sign at y and nowhere else.
	return y.root.polynomial.SignAt(x) * y.root.polynomial.SignAt(y.root.high)
}

func midpoint(a, b Number) Number {
	return Fraction(a.num.Mul(b.den).Add(b.num.Mul(a.den)), a.den.Mul(b.den).Mul(integer.Of(2)))
}

// narrowed returns the root between fractions that are less than 1/parts apart.
func (r root) narrowed(parts integer.Int) root {
	signAtHigh := r.polynomial.SignAt(r.high)
	for {
		width := r.high.num.Mul(r.low.den).Sub(r.low.num.Mul(r.high.den))
		if width.Mul(parts).Cmp(r.high.den.Mul(r.low.den)) < 0 {
			return r
		}
		middle := r.polynomial.splitPoint(r.low, r.high)
		if r.polynomial.SignAt(middle) == signAtHigh {
			r.high = middle
		} else {
			r.low = middle
		}
	}
}

// Float returns a float near the number.
func (x Number) Float() float64 {
	if x.IsInfinite() {
		return math.Inf(1)
	}
	if x.root != nil {
		const bits = 100
		x = x.root.narrowed(integer.OfBig(new(big.Int).Lsh(big.NewInt(1), bits))).low
	}
	value, _ := x.Rat().Float64()
	return value
}

// between returns the fraction with the smallest terms that is strictly between two numbers, for 0 ≤ a < b.
// It descends the Stern–Brocot tree, with many steps in one direction at a time.
func between(a, b Number) Number {
	left := whole(0)
	right := Infinity()
	for {
		middle := left.towards(right, integer.Of(1))
		switch {
		case middle.Cmp(a) <= 0:
			left = left.farTowards(right, func(x Number) bool { return x.Cmp(a) <= 0 })
		case middle.Cmp(b) >= 0:
			right = right.farTowards(left, func(x Number) bool { return x.Cmp(b) >= 0 })
		default:
			return middle
		}
	}
}

// towards takes the mediant with a neighbour in the tree so many times. That keeps the terms lowest.
func (x Number) towards(y Number, steps integer.Int) Number {
	return Number{num: x.num.Add(steps.Mul(y.num)), den: x.den.Add(steps.Mul(y.den))}
}

// farTowards takes the most steps that are allowed and a power of two. One step must be allowed.
func (x Number) farTowards(y Number, isAllowed func(Number) bool) Number {
	steps := integer.Of(1)
	for isAllowed(x.towards(y, steps.Add(steps))) {
		steps = steps.Add(steps)
	}
	return x.towards(y, steps)
}
