package formula

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
)

type operator func(p *point, a, b value) (value, error)

var operators = map[string]operator{
	"+":  func(_ *point, a, b value) (value, error) { return a.Plus(b), nil },
	"-":  func(_ *point, a, b value) (value, error) { return a.Minus(b), nil },
	"*":  func(_ *point, a, b value) (value, error) { return a.Times(b), nil },
	"/":  divide,
	"^":  power,
	"**": power,
}

// comparisons take the sign of the left side less the right.
var comparisons = map[string]func(sign int) bool{
	"<":  func(sign int) bool { return sign < 0 },
	"<=": func(sign int) bool { return sign <= 0 },
	"==": func(sign int) bool { return sign == 0 },
	"!=": func(sign int) bool { return sign != 0 },
	">=": func(sign int) bool { return sign >= 0 },
	">":  func(sign int) bool { return sign > 0 },
}

// A function takes one argument or more.
type function func(arguments []value, compare func(a, b value) int) value

var functions = map[string]function{
	"min": slices.MinFunc[[]value],
	"max": slices.MaxFunc[[]value],
}

func divide(p *point, a, b value) (value, error) {
	if p.sign(b) == 0 {
		return value{}, errors.New("division by zero")
	}
	return a.Over(b), nil
}

const (
	// maxPowerBits stops nested powers, such as 9^9^9^9, from filling the memory.
	maxPowerBits = 1 << 16
	// maxDegree keeps the roots of a formula in β quick to find.
	maxDegree = 16
)

var errHighDegree = fmt.Errorf("for a range of β the degree may be at most %d", maxDegree)

// power takes only whole exponents, since any other would not give a fraction.
func power(p *point, base, exponent value) (value, error) {
	if exponent.Degree() > 0 {
		return value{}, errors.New("for a range of β an exponent must not depend on it")
	}
	whole := exponent.At(p.at).Rat()
	if !whole.IsInt() {
		return value{}, fmt.Errorf("the exponent %s is not a whole number", whole.RatString())
	}
	factors := new(big.Int).Abs(whole.Num())
	if isTooLarge(base, factors) {
		return value{}, fmt.Errorf("the power has more than %d bits", maxPowerBits)
	}
	if int64(base.Degree())*factors.Int64() > maxDegree {
		return value{}, errHighDegree
	}

	one := constant(big.NewRat(1, 1))
	result := one
	for bit := factors.BitLen() - 1; bit >= 0; bit-- {
		result = result.Times(result)
		if factors.Bit(bit) == 1 {
			result = result.Times(base)
		}
	}
	if whole.Sign() < 0 {
		return divide(p, one, result)
	}
	return result, nil
}

// isTooLarge reports whether a product of so many factors may have more than maxPowerBits.
// A product has at most about as many bits as its factors have together.
func isTooLarge(factor value, count *big.Int) bool {
	if !count.IsInt64() || count.Int64() >= maxPowerBits {
		return true
	}
	bitsOfEach := 0
	for _, coefficient := range slices.Concat(factor.Num, factor.Den) {
		bitsOfEach = max(bitsOfEach, coefficient.Big().BitLen())
	}
	return count.Int64()*int64(bitsOfEach) > maxPowerBits
}
