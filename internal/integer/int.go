package integer

import (
	"cmp"
	"math/big"
	"math/bits"
	"strconv"
)

// SmallBits is the size of the numbers that an Int holds without a big.Int. It leaves room for a sign and one addition.
const SmallBits = 62

// An Int is a whole number of any size, which never changes. The zero value is 0.
//
// It stands in for big.Int where nearly all numbers are small, since it then allocates nothing.
type Int struct {
	small int64
	large *big.Int // nil unless the number has more than SmallBits
}

// Of returns a number as an Int.
func Of(a int64) Int {
	if -1<<SmallBits < a && a < 1<<SmallBits {
		return Int{small: a}
	}
	return Int{large: big.NewInt(a)}
}

// OfBig returns a number as an Int. It may keep the number, which must then not change.
func OfBig(a *big.Int) Int {
	if a.BitLen() <= SmallBits {
		return Int{small: a.Int64()}
	}
	return Int{large: a}
}

// Parse reads a number in decimal.
func Parse(text string) (_ Int, isNumber bool) {
	if small, err := strconv.ParseInt(text, 10, 64); err == nil {
		return Of(small), true
	}
	large, isNumber := new(big.Int).SetString(text, 10)
	if !isNumber {
		return Int{}, false
	}
	return OfBig(large), true
}

// Small returns the number, if it has at most SmallBits.
func (a Int) Small() (_ int64, fits bool) { return a.small, a.large == nil }

// AppendSmall appends numbers, and reports false if one is not Small.
func AppendSmall(smalls []int64, numbers []Int) (_ []int64, fit bool) {
	for _, number := range numbers {
		if number.large != nil {
			return smalls, false
		}
		smalls = append(smalls, number.small)
	}
	return smalls, true
}

// Big returns the number as one that the caller must not change.
func (a Int) Big() *big.Int {
	if a.large != nil {
		return a.large
	}
	return big.NewInt(a.small)
}

// Append appends the number in decimal.
func (a Int) Append(text []byte) []byte {
	if a.large != nil {
		return a.large.Append(text, 10)
	}
	return strconv.AppendInt(text, a.small, 10)
}

func (a Int) String() string { return string(a.Append(nil)) }

// Sign returns −1, 0 or 1.
func (a Int) Sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return cmp.Compare(a.small, 0)
}

// Cmp returns the sign of a − b.
func (a Int) Cmp(b Int) int {
	if a.large == nil && b.large == nil {
		return cmp.Compare(a.small, b.small)
	}
	return a.Big().Cmp(b.Big())
}

// Neg returns −a.
func (a Int) Neg() Int {
	if a.large != nil {
		return Int{large: new(big.Int).Neg(a.large)}
	}
	return Int{small: -a.small}
}

// Abs returns |a|.
func (a Int) Abs() Int {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

// Add returns a + b.
func (a Int) Add(b Int) Int {
	if a.large == nil && b.large == nil {
		return Of(a.small + b.small)
	}
	return OfBig(new(big.Int).Add(a.Big(), b.Big()))
}

// Sub returns a − b.
func (a Int) Sub(b Int) Int { return a.Add(b.Neg()) }

// Mul returns a·b.
func (a Int) Mul(b Int) Int {
	if a.large == nil && b.large == nil && ProductIsSmall(a.small, b.small) {
		return Int{small: a.small * b.small}
	}
	return OfBig(new(big.Int).Mul(a.Big(), b.Big()))
}

// ProductIsSmall reports whether the sizes of two numbers add up to at most SmallBits.
func ProductIsSmall(a, b int64) bool {
	return bits.Len64(uint64(max(a, -a)))+bits.Len64(uint64(max(b, -b))) <= SmallBits
}

// Quo returns a/b, rounded towards 0.
func (a Int) Quo(b Int) Int {
	if a.large == nil && b.large == nil {
		return Int{small: a.small / b.small}
	}
	return OfBig(new(big.Int).Quo(a.Big(), b.Big()))
}

// GCD is like the function of that name.
func (a Int) GCD(b Int) Int {
	if a.large == nil && b.large == nil {
		return Int{small: GCD(a.small, b.small)}
	}
	return OfBig(new(big.Int).GCD(nil, nil, a.Big(), b.Big()))
}

// Over returns a/b as a fraction.
func (a Int) Over(b Int) *big.Rat { return new(big.Rat).SetFrac(a.Big(), b.Big()) }

// Reduce divides numbers by their greatest common divisor, in place, and returns them.
func Reduce(numbers []Int) []Int {
	var divisor Int
	for _, number := range numbers {
		divisor = divisor.GCD(number)
		if divisor.small == 1 {
			return numbers
		}
	}
	if divisor.Sign() == 0 {
		return numbers
	}
	for i, number := range numbers {
		numbers[i] = number.Quo(divisor)
	}
	return numbers
}
