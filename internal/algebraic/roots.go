package algebraic

import (
	"math/big"
	"slices"

	"github.com/ratiolab/ratiolab/internal/integer"
)

// Roots returns those that are at least 0, each once and in rising order. The polynomial 0 has none.
func (p Polynomial) Roots() []Number {
	switch {
	case p.Degree() <= 0:
		return nil
	case p[0].Sign() == 0:
		return append([]Number{whole(0)}, slices.DeleteFunc(p[1:].Roots(), isNotPositive)...)
	case p.Degree() == 1:
		return slices.DeleteFunc([]Number{p.linearRoot()}, isNotPositive)
	case p.Degree() == 2:
		return slices.DeleteFunc(p.quadraticRoots(), isNotPositive)
	}

	simple := p.withSimpleRoots()
	if simple.Degree() <= 2 {
		return simple.Roots()
	}
	return simple.isolate(whole(0), simple.aboveAllRoots())
}

func isNotPositive(x Number) bool { return x.Cmp(whole(0)) <= 0 }

func (p Polynomial) discriminant() integer.Int {
	return p[1].Mul(p[1]).Sub(integer.Of(4).Mul(p[0]).Mul(p[2]))
}

// quadraticRoots returns the real ones, in rising order.
func (p Polynomial) quadraticRoots() []Number {
	if p.leading().Sign() < 0 {
		p = p.Negated()
	}
	discriminant := p.discriminant()
	if discriminant.Sign() < 0 {
		return nil
	}
	// with puts a number in the place of the discriminant's square root.
	with := func(value integer.Int) Number { return Fraction(value.Sub(p[1]), p[2].Add(p[2])) }

	below := integer.OfBig(new(big.Int).Sqrt(discriminant.Big()))
	above := below.Add(integer.Of(1))
	switch {
	case discriminant.Sign() == 0:
		return []Number{with(below)}
	case below.Mul(below).Cmp(discriminant) == 0:
		return []Number{with(below.Neg()), with(below)}
	default:
		return []Number{
			{root: &root{polynomial: p, low: with(above.Neg()), high: with(below.Neg())}},
			{root: &root{polynomial: p, low: with(below), high: with(above)}},
		}
	}
}

// remainders returns p, q, and then each time the negated remainder of the last two, as long as that is not 0.
// The last is a greatest common divisor.
func (p Polynomial) remainders(q Polynomial) []Polynomial {
	sequence := []Polynomial{p}
	for !q.IsZero() {
		sequence = append(sequence, q)
		_, remainder := p.divide(q)
		p = q
		q = Reduced(remainder.Negated())[0]
	}
	return sequence
}

// withSimpleRoots returns a polynomial with the same roots, at each of which it changes its sign.
func (p Polynomial) withSimpleRoots() Polynomial {
	sequence := p.remainders(p.derivative())
	quotient, _ := p.divide(sequence[len(sequence)-1])
	return Reduced(quotient)[0]
}

// sumOfSigns adds up the signs of q at the roots of p between two fractions, which are no roots.
// It is the theorem of Sturm and Tarski, as in Basu, Pollack and Roy (2006).
func (p Polynomial) sumOfSigns(q Polynomial, low, high Number) int {
	sequence := p.remainders(p.derivative().Times(q))
	return signChanges(sequence, low) - signChanges(sequence, high)
}

func signChanges(sequence []Polynomial, x Number) int {
	changes := 0
	last := 0
	for _, p := range sequence {
		sign := p.SignAt(x)
		if sign*last < 0 {
			changes++
		}
		if sign != 0 {
			last = sign
		}
	}
	return changes
}

// aboveAllRoots is at least Cauchy's bound.
func (p Polynomial) aboveAllRoots() Number {
	var sum integer.Int
	for _, coefficient := range p {
		sum = sum.Add(coefficient.Abs())
	}
	return Fraction(sum.Quo(p.leading().Abs()).Add(integer.Of(1)), integer.Of(1))
}

// splitPoint returns a fraction between two, which is no root. It is their midpoint if it can be.
func (p Polynomial) splitPoint(low, high Number) Number {
	middle := midpoint(low, high)
	for p.SignAt(middle) == 0 {
		middle = midpoint(low, middle)
	}
	return middle
}

// isolate returns the roots between two fractions by bisection. The roots must be simple.
func (p Polynomial) isolate(low, high Number) []Number {
	switch p.sumOfSigns(Linear(1, 0), low, high) {
	case 0:
		return nil
	case 1:
		return []Number{root{polynomial: p, low: low, high: high}.number()}
	}
	middle := p.splitPoint(low, high)
	return append(p.isolate(low, middle), p.isolate(middle, high)...)
}

// number returns the root as a fraction, if it is one. Its denominator then divides the leading
// coefficient c. No other fraction with a denominator of at most c is within 1/c² of it.
func (r root) number() Number {
	leading := r.polynomial.leading()
	r = r.narrowed(leading.Mul(leading))
	if candidate := between(r.low, r.high); r.polynomial.SignAt(candidate) == 0 {
		return candidate
	}
	return Number{root: &r}
}
