package integer

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// randomBig is often near a power of two, where an Int changes its form.
func randomBig(random *rand.Rand) *big.Int {
	number := new(big.Int).Lsh(big.NewInt(1+random.Int64N(2)*random.Int64N(9)), random.UintN(70))
	number.Add(number, big.NewInt(random.Int64N(3)-1))
	if random.IntN(2) == 0 {
		number.Neg(number)
	}
	return number
}

func TestAnIntComputesLikeABigOne(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		x := randomBig(random)
		y := randomBig(random)
		a := OfBig(x)
		b, _ := Parse(y.String())
		want := func(operation string, got Int, want *big.Int) {
			_, isSmall := got.Small()
			if got.String() != want.String() || isSmall != (want.BitLen() <= SmallBits) {
				t.Fatalf("%v %s %v = %v, want %v", x, operation, y, got, want)
			}
		}

		want("+", a.Add(b), new(big.Int).Add(x, y))
		want("−", a.Sub(b), new(big.Int).Sub(x, y))
		want("·", a.Mul(b), new(big.Int).Mul(x, y))
		want("gcd", a.GCD(b), new(big.Int).GCD(nil, nil, x, y))
		want("cmp", Of(int64(a.Abs().Cmp(b.Abs()))), big.NewInt(int64(x.CmpAbs(y))))
		if y.Sign() != 0 {
			want("/", a.Quo(b), new(big.Int).Quo(x, y))
		}
	}
}

func TestTheLeastInt64CanBeNegated(t *testing.T) {
	if got := Of(math.MinInt64).Neg().String(); got != "9223372036854775808" {
		t.Error(got)
	}
}

func TestReduce(t *testing.T) {
	for want, numbers := range map[string][]Int{
		"[0 -2 3]": {Of(0), Of(-4), Of(6)},
		"[2 3 4]":  {Of(2), Of(3), Of(4)},
		"[0 0]":    {Of(0), Of(0)},
	} {
		if got := fmt.Sprint(Reduce(numbers)); got != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
}
