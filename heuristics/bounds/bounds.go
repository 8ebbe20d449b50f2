// Package bounds evaluates ratio bounds in exact fractions: the re-derived
// guarantee f of algorithm H, the hardness bound, the known worst cases,
// and formulas that users write. docs/theory.md has the proofs.
package bounds

import (
	"math/big"

	"github.com/ratiolab/ratiolab/problem"
)

// F is the re-derived guarantee of H, max{(8+9β)/(6+6β), 1+ε+β/(1−ε)}, for
// β ≥ 0 and 0 ≤ ε ≤ 1/8.
func F(beta, epsilon problem.Fraction) *big.Rat {
	return larger(LongCase(beta), ShortCase(beta, epsilon))
}

// F0 is the limit of F as ε → 0.
func F0(beta problem.Fraction) *big.Rat { return F(beta, problem.Fraction{}) }

// LongCase is the first piece of F, (8+9β)/(6+6β).
func LongCase(beta problem.Fraction) *big.Rat { return Quotient(8, 9, 6, 6, beta) }

// ShortCase is the second piece of F, 1+ε+β/(1−ε), which bounds H when P ≤ 2T.
func ShortCase(beta, epsilon problem.Fraction) *big.Rat {
	bound := new(big.Rat).Quo(beta.Rat(), linear(1, -1, epsilon))
	return bound.Add(bound, linear(1, 1, epsilon))
}

// Hardness is 1+β. Unless P = NP, no polynomial algorithm guarantees less.
func Hardness(beta problem.Fraction) *big.Rat { return linear(1, 1, beta) }

// G is max{(4+2β)/(3+2β), 1+β}. Known instances bring H arbitrarily close to
// it. It is no upper bound: H exceeds it for 0.2665 < β < 0.2906, even with ε = 0.
func G(beta problem.Fraction) *big.Rat { return larger(Quotient(4, 2, 3, 2, beta), Hardness(beta)) }

// W is the limit of H's worst case as ε → 0: max{G, (19+16β)/(16+8β)}.
func W(beta problem.Fraction) *big.Rat { return larger(G(beta), Quotient(19, 16, 16, 8, beta)) }

// Quotient returns (a+bβ)/(c+dβ), the shape of most bounds here, for c+dβ ≠ 0.
func Quotient(a, b, c, d int64, beta problem.Fraction) *big.Rat {
	return new(big.Rat).Quo(linear(a, b, beta), linear(c, d, beta))
}

// linear returns a+bx.
func linear(a, b int64, x problem.Fraction) *big.Rat {
	value := new(big.Rat).Mul(big.NewRat(b, 1), x.Rat())
	return value.Add(value, big.NewRat(a, 1))
}

func larger(a, b *big.Rat) *big.Rat {
	if a.Cmp(b) >= 0 {
		return a
	}
	return b
}
