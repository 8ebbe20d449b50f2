// Package algebraic computes exactly with functions of β, for real β ≥ 0.
//
// A Polynomial has whole coefficients, and a Function is a quotient of two. A Number is a fraction or
// a polynomial's root. Numbers are the ends of an Interval, and a Piecewise has a Function on each of several.
//
// No value ever changes, so goroutines may share them. A sign or a comparison takes only sums and products.
package algebraic

import (
	"slices"

	"github.com/ratiolab/ratiolab/internal/integer"
)

// A Polynomial has its coefficients from the constant one up. The last is not 0, so nil is the polynomial 0.
type Polynomial []integer.Int

// NewPolynomial takes the coefficients from the constant one up, and keeps the slice.
func NewPolynomial(coefficients ...integer.Int) Polynomial {
	for len(coefficients) > 0 && coefficients[len(coefficients)-1].Sign() == 0 {
		coefficients = coefficients[:len(coefficients)-1]
	}
	return coefficients
}

// Linear returns constant + slope·β.
func Linear(constant, slope int64) Polynomial {
	return NewPolynomial(integer.Of(constant), integer.Of(slope))
}

// Degree is −1 for the polynomial 0.
func (p Polynomial) Degree() int { return len(p) - 1 }

// IsZero reports whether the polynomial is 0 for every β.
func (p Polynomial) IsZero() bool { return len(p) == 0 }

// Coefficient returns that of a power of β.
func (p Polynomial) Coefficient(power int) integer.Int {
	if power < 0 || power >= len(p) {
		return integer.Int{}
	}
	return p[power]
}

func (p Polynomial) leading() integer.Int { return p.Coefficient(p.Degree()) }

// Plus returns p + q.
func (p Polynomial) Plus(q Polynomial) Polynomial {
	sum := make([]integer.Int, max(len(p), len(q)))
	for power := range sum {
		sum[power] = p.Coefficient(power).Add(q.Coefficient(power))
	}
	return NewPolynomial(sum...)
}

// Minus returns p − q.
func (p Polynomial) Minus(q Polynomial) Polynomial { return p.Plus(q.Negated()) }

// Negated returns −p.
func (p Polynomial) Negated() Polynomial { return p.Scaled(integer.Of(-1)) }

// Scaled returns p times a number.
func (p Polynomial) Scaled(factor integer.Int) Polynomial { return p.Times(Polynomial{factor}) }

// Times returns p·q.
func (p Polynomial) Times(q Polynomial) Polynomial {
	if p.IsZero() || q.IsZero() {
		return nil
	}
	product := make([]integer.Int, len(p)+len(q)-1)
	for i, a := range p {
		for j, b := range q {
			product[i+j] = product[i+j].Add(a.Mul(b))
		}
	}
	return NewPolynomial(product...)
}

// Reduced returns polynomials divided by the greatest common divisor of all their coefficients.
func Reduced(polynomials ...Polynomial) []Polynomial {
	all := integer.Reduce(slices.Concat(polynomials...))
	reduced := make([]Polynomial, len(polynomials))
	for i, p := range polynomials {
		reduced[i] = all[:len(p):len(p)]
		all = all[len(p):]
	}
	return reduced
}

func (p Polynomial) derivative() Polynomial {
	var derivative Polynomial
	for power := 1; power < len(p); power++ {
		derivative = append(derivative, p[power].Mul(integer.Of(int64(power))))
	}
	return derivative
}

// divide returns what makes c·p = quotient·divisor + remainder for some c > 0, with a remainder of lower degree
// than the divisor. So at a root of the divisor, the remainder has the sign of p. This is pseudo-division.
func (p Polynomial) divide(divisor Polynomial) (quotient, remainder Polynomial) {
	factor := divisor.leading().Abs()
	turn := integer.Of(int64(divisor.leading().Sign()))
	remainder = slices.Clone(p)
	quotient = make(Polynomial, max(len(p)-divisor.Degree(), 0))

	// Each step takes both times the factor, and moves a multiple of the divisor that cancels the highest power.
	for shift := quotient.Degree(); shift >= 0; shift-- {
		multiple := remainder[shift+divisor.Degree()].Mul(turn)
		for power := range quotient {
			quotient[power] = quotient[power].Mul(factor)
		}
		quotient[shift] = multiple
		for power := range remainder {
			remainder[power] = remainder[power].Mul(factor).Sub(multiple.Mul(divisor.Coefficient(power - shift)))
		}
	}
	return quotient, NewPolynomial(remainder...)
}

// scaledValue returns the value at a fraction, times its denominator to the power of some degree.
func (p Polynomial) scaledValue(x Number, degree int) integer.Int {
	var value integer.Int
	denPower := integer.Of(1)
	for power := degree; power >= 0; power-- {
		value = value.Mul(x.num).Add(p.Coefficient(power).Mul(denPower))
		denPower = denPower.Mul(x.den)
	}
	return value
}

// SignAt returns the sign of the value at a number. At Infinity it is the sign for all large β.
func (p Polynomial) SignAt(x Number) int {
	if x.root == nil {
		return p.scaledValue(x, p.Degree()).Sign()
	}

	_, rest := p.divide(x.root.polynomial)
	switch rest.Degree() {
	case -1, 0:
		return rest.leading().Sign()
	case 1:
		return rest.leading().Sign() * x.Cmp(rest.linearRoot())
	default:
		return x.root.polynomial.sumOfSigns(rest, x.root.low, x.root.high)
	}
}

// linearRoot is for a polynomial of degree 1.
func (p Polynomial) linearRoot() Number { return Fraction(p[0].Neg(), p[1]) }

// IsNonNegativeOn reports whether a polynomial is at least 0 on all of an interval.
// It reports false for any of a degree above 2.
func (p Polynomial) IsNonNegativeOn(in Interval) bool {
	if p.Degree() > 2 {
		return false
	}
	if !slices.ContainsFunc(p, func(coefficient integer.Int) bool { return coefficient.Sign() < 0 }) {
		return true // since β is not negative either
	}
	isNegative := func(x Number) bool { return p.SignAt(x) < 0 }
	return !slices.ContainsFunc(p.lowPoints(in), isNegative)
}

// IsPositiveOn is like IsNonNegativeOn.
func (p Polynomial) IsPositiveOn(in Interval) bool {
	// Unless it is 0 everywhere, a polynomial that is not negative can be 0 only where it is lowest.
	isRoot := func(x Number) bool { return in.Contains(x) && p.SignAt(x) == 0 }
	return !p.IsZero() && p.IsNonNegativeOn(in) && !slices.ContainsFunc(p.lowPoints(in), isRoot)
}

// lowPoints returns where a polynomial of degree at most 2 can be lowest: at an end, or at a parabola's vertex.
func (p Polynomial) lowPoints(in Interval) []Number {
	points := []Number{in.From.At, in.To.At}
	if p.Degree() == 2 {
		vertex := p.derivative().linearRoot()
		if in.Contains(vertex) {
			points = append(points, vertex)
		}
	}
	return points
}
