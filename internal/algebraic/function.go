package algebraic

import (
	"math/big"
	"slices"

	"github.com/ratiolab/ratiolab/internal/integer"
)

// A Function is a quotient of two polynomials. If Den is the polynomial 0, it stands for an infinite value.
type Function struct{ Num, Den Polynomial }

// Constant returns the function with one value, which may be a fraction or Infinity.
func Constant(value Number) Function {
	return Function{Num: NewPolynomial(value.num), Den: NewPolynomial(value.den)}
}

// Beta returns β itself.
func Beta() Function { return Function{Num: Linear(0, 1), Den: Linear(1, 0)} }

// Quotient returns num/den in lowest terms. Its Den has a leading coefficient above 0, unless it is infinite.
func Quotient(num, den Polynomial) Function {
	if den.IsZero() {
		return Constant(Infinity())
	}
	if num.IsZero() {
		return Constant(whole(0))
	}
	if num.Degree() > 0 && den.Degree() > 0 {
		num, den = withoutCommonFactor(num, den)
	}
	if den.leading().Sign() < 0 {
		num = num.Negated()
		den = den.Negated()
	}
	reduced := Reduced(num, den)
	return Function{Num: reduced[0], Den: reduced[1]}
}

// withoutCommonFactor returns two polynomials with the same quotient as those given, and no common root.
func withoutCommonFactor(num, den Polynomial) (Polynomial, Polynomial) {
	sequence := den.remainders(num)
	common := sequence[len(sequence)-1]
	numPart, _ := num.divide(common)
	denPart, _ := den.divide(common)

	// Each division has brought a factor of its own. The quotient of the leading coefficients must stay.
	numFactor := num.leading().Mul(denPart.leading())
	denFactor := den.leading().Mul(numPart.leading())
	return numPart.Scaled(numFactor), denPart.Scaled(denFactor)
}

// IsInfinite reports whether the function stands for an infinite value.
func (f Function) IsInfinite() bool { return f.Den.IsZero() }

// Degree returns the higher one of its two polynomials.
func (f Function) Degree() int { return max(f.Num.Degree(), f.Den.Degree()) }

// At returns the value at a fraction, or the limit at Infinity. A pole gives Infinity.
func (f Function) At(x Number) Number {
	if f.IsInfinite() {
		return Infinity()
	}
	den := f.Den.scaledValue(x, f.Degree())
	if den.Sign() == 0 {
		return Infinity()
	}
	return Fraction(f.Num.scaledValue(x, f.Degree()), den)
}

// Plus returns f + g, for functions that are not infinite. So do the next three.
func (f Function) Plus(g Function) Function {
	return Quotient(f.Num.Times(g.Den).Plus(g.Num.Times(f.Den)), f.Den.Times(g.Den))
}

// Minus returns f − g.
func (f Function) Minus(g Function) Function { return Quotient(f.Excess(g), f.Den.Times(g.Den)) }

// Times returns f·g.
func (f Function) Times(g Function) Function { return Quotient(f.Num.Times(g.Num), f.Den.Times(g.Den)) }

// Over returns f/g.
func (f Function) Over(g Function) Function { return Quotient(f.Num.Times(g.Den), f.Den.Times(g.Num)) }

// Excess returns a polynomial with the sign of f − g, where each is infinite or has a Den above 0.
func (f Function) Excess(g Function) Polynomial { return f.Num.Times(g.Den).Minus(g.Num.Times(f.Den)) }

// PositiveAt returns the function with a Den that is above 0 at a number, as Excess needs it.
func (f Function) PositiveAt(x Number) Function {
	if f.Den.SignAt(x) < 0 {
		return Function{Num: f.Num.Negated(), Den: f.Den.Negated()}
	}
	return f
}

// AgreesOn reports whether two functions have the same values on an interval that is not empty.
func (f Function) AgreesOn(g Function, in Interval) bool {
	excess := f.Excess(g)
	return excess.IsZero() || in.IsPoint() && excess.SignAt(in.From.At) == 0
}

// A Piece is a function on an interval. There it is infinite, or has a Den above 0.
type Piece struct {
	Interval
	Function
}

// A Piecewise has pieces that do not overlap, in rising order.
type Piecewise []Piece

// At returns the piece that has a number, which one must.
func (p Piecewise) At(x Number) Piece {
	return p[slices.IndexFunc(p, func(piece Piece) bool { return piece.Contains(x) })]
}

// Above returns where the pieces exceed others. Parts that touch are joined.
func (p Piecewise) Above(others Piecewise) Set {
	var found Set
	for _, piece := range p {
		for _, other := range others {
			for _, stretch := range piece.Excess(other.Function).Signs(piece.Intersect(other.Interval)) {
				if stretch.Sign > 0 {
					found = found.extended(stretch.Interval)
				}
			}
		}
	}
	return found
}

// Finite returns where the pieces are not infinite.
func (p Piecewise) Finite() Set {
	var finite Set
	for _, piece := range p {
		if !piece.IsInfinite() {
			finite = finite.extended(piece.Interval)
		}
	}
	return finite
}

// Floor returns a fraction that no piece goes below, and near the highest such. The pieces must
// have a degree of at most 1, so that they are lowest at an end, and must not be negative.
func (p Piecewise) Floor() *big.Rat {
	lowest := Infinity()
	for _, piece := range p {
		for _, end := range []Number{piece.From.At, piece.To.At} {
			if value := piece.floorAt(end); value.Cmp(lowest) < 0 {
				lowest = value
			}
		}
	}
	if lowest.IsInfinite() {
		return new(big.Rat)
	}
	return lowest.Rat()
}

// floorAt rounds the value at an irrational number down, by bisection.
func (f Function) floorAt(x Number) Number {
	if x.root == nil || f.IsInfinite() {
		return f.At(x)
	}
	const parts = 1024
	var floor int64
	for step := int64(parts * parts); step > 0; step /= 2 {
		higher := Constant(Fraction(integer.Of(floor+step), integer.Of(parts)))
		if f.Excess(higher).SignAt(x) >= 0 {
			floor += step
		}
	}
	return Fraction(integer.Of(floor), integer.Of(parts))
}
