package algebraic

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ratiolab/ratiolab/internal/integer"
)

func polynomial(coefficients ...int64) Polynomial {
	var all []integer.Int
	for _, coefficient := range coefficients {
		all = append(all, integer.Of(coefficient))
	}
	return NewPolynomial(all...)
}

func interval(t *testing.T, text string) Interval {
	t.Helper()
	in, err := ParseInterval(text)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func randomPolynomial(random *rand.Rand, degree int) Polynomial {
	var coefficients []int64
	for range degree + 1 {
		coefficients = append(coefficients, random.Int64N(13)-6)
	}
	return polynomial(coefficients...)
}

func floatValue(p Polynomial, x float64) (value float64) {
	for _, coefficient := range slices.Backward(p) {
		small, _ := coefficient.Small()
		value = value*x + float64(small)
	}
	return value
}

func TestRoots(t *testing.T) {
	ofDegreeFour := polynomial(-1, 3).Times(polynomial(-1000, 999)).Times(polynomial(-2, 0, 1))
	for want, p := range map[string]Polynomial{
		"[]":                                 polynomial(1, 0, 1),
		"[0 2/3]":                            polynomial(0, 0, -2, 3),
		"[1/2]":                              polynomial(1, -4, 4),
		"[(-3+sqrt(17))/4]":                  polynomial(1, -3, -2),
		"[3-2*sqrt(2) 3+2*sqrt(2)]":          polynomial(1, -6, 1),
		"[sqrt(2)/2]":                        polynomial(-1, 0, 2),
		"[2*sqrt(3)]":                        polynomial(-12, 0, 1),
		"[~1.2599210498948732]":              polynomial(-2, 0, 0, 1),
		"[1/3 1000/999 ~1.4142135623730951]": ofDegreeFour,
	} {
		if got := fmt.Sprint(p.Roots()); got != want {
			t.Errorf("%v has the roots %s, want %s", p, got, want)
		}
	}
}

// The roots of a product are those of its factors. That compares the closed forms with bisection.
func TestAProductHasTheRootsOfItsFactors(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	isSame := func(a, b Number) bool { return a.Cmp(b) == 0 }
	found := 0
	for range 500 {
		product := Linear(1, 0)
		var want []Number
		for range 3 {
			factor := randomPolynomial(random, 1+random.IntN(2))
			if !factor.IsZero() {
				product = product.Times(factor)
				want = append(want, factor.Roots()...)
			}
		}
		slices.SortFunc(want, Number.Cmp)
		want = slices.CompactFunc(want, isSame)

		got := product.Roots()
		isAlike := func(a, b Number) bool { return isSame(a, b) && a.IsFraction() == b.IsFraction() }
		if !slices.EqualFunc(got, want, isAlike) {
			t.Fatalf("%v has the roots %v, want %v", product, got, want)
		}
		found += len(got)
	}
	if found < 500 {
		t.Errorf("only %d roots", found)
	}
}

func TestSignsAndOrderAgreeWithFloats(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	previous := whole(1)
	for range 1000 {
		p := randomPolynomial(random, 2+random.IntN(4))
		other := randomPolynomial(random, random.IntN(5))
		for _, x := range p.Roots() {
			value := floatValue(other, x.Float())
			if p.Times(other).SignAt(x) != 0 || math.Abs(value) > 1e-6 && value*float64(other.SignAt(x)) <= 0 {
				t.Fatalf("%v has the sign %d at %v, a root of %v", other, other.SignAt(x), x, p)
			}
			difference := x.Float() - previous.Float()
			if difference != 0 && difference*float64(x.Cmp(previous)) <= 0 {
				t.Fatalf("%v against %v gives %d", x, previous, x.Cmp(previous))
			}
			previous = x
		}
	}
}

// The test by ends and vertex must agree with the roots.
func TestSignsOnAnInterval(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 5000 {
		p := randomPolynomial(random, random.IntN(3))
		ends := slices.Concat(p.Roots(), randomPolynomial(random, 2).Roots(), []Number{whole(0), whole(1), Infinity()})
		cut := func() Cut { return Cut{At: ends[random.IntN(len(ends))], After: random.IntN(2) == 0} }
		in := Interval{From: cut(), To: cut()}.Intersect(Closed(whole(0), Infinity()))
		if in.IsEmpty() {
			continue
		}

		lowest := slices.MinFunc(p.Signs(in), func(a, b Stretch) int { return a.Sign - b.Sign }).Sign
		if p.IsNonNegativeOn(in) != (lowest >= 0) || p.IsPositiveOn(in) != (lowest > 0) {
			t.Fatalf("%v has the lowest sign %d on %v", p, lowest, in)
		}
		if read := interval(t, in.String()); !read.Covers(in) || !in.Covers(read) {
			t.Fatalf("%v is read as %v", in, read)
		}
	}
}

func TestARootIsReadAsItWasWritten(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range 2000 {
		size := int64(1) << random.IntN(50)
		p := polynomial(random.Int64N(2*size)-size, random.Int64N(2*size)-size, 1+random.Int64N(size))
		for _, x := range p.Roots() {
			if read, err := ParseNumber(x.String()); err != nil || read.Cmp(x) != 0 {
				t.Fatalf("%v, a root of %v, is read as %v; error %v", x, p, read, err)
			}
		}
	}
}

func TestASampleIsTheSimplestFractionInside(t *testing.T) {
	for text, want := range map[string]string{
		"[0,inf)":                              "1",
		"[0,1]":                                "1/2",
		"[1/3,1/3]":                            "1/3",
		"(1000000,inf)":                        "1000001",
		"[0,1/1000000]":                        "1/1000001",
		"((-11+sqrt(233))/16,(-2+sqrt(10))/4)": "2/7",
	} {
		if got := interval(t, text).Sample().String(); got != want {
			t.Errorf("%s: %s, want %s", text, got, want)
		}
	}
}

func TestBadIntervalsAreRefused(t *testing.T) {
	for _, text := range []string{
		"", "[1,0]", "[1,1)", "[0,inf]", "[-1,1]", "[0,1/0]",
		"[0,sqrt(4)]", "[0,1+sqrt(2)/3]", "[0,sqrt(2)/0]", "[0,0.5]",
		"[0,(1+sqrt(2)/3]", "[1-sqrt(2),1]", "[0,sqrt(0)]",
	} {
		if in, err := ParseInterval(text); err == nil {
			t.Errorf("%q is read as %v", text, in)
		}
	}
}

func TestWithoutAndAround(t *testing.T) {
	rest := Set{interval(t, "[0,inf)")}.Without(interval(t, "(0,1)")).Without(interval(t, "[2,2]"))
	if got := fmt.Sprint(rest); got != "[[0,0] [1,2) (2,inf)]" {
		t.Error(got)
	}

	p := polynomial(-1, 1).Times(polynomial(-1, 1)).Times(polynomial(3, -1)) // touches 0 at 1, and falls below it at 3
	all := interval(t, "[0,inf)")
	got := fmt.Sprint(p.Around(whole(2), all, Stretch.IsNonNegative), p.WithSignOf(whole(2), all))
	if got != "[0,3] (1,3)" {
		t.Error(got)
	}
}

func TestQuotientsAreInLowestTerms(t *testing.T) {
	for want, f := range map[string]Function{
		"(4+2*beta)/(3+2*beta)": Quotient(Linear(-8, -4), Linear(-6, -4)),
		"3/2":                   Quotient(Linear(3, 6), Linear(2, 4)),
		"(-1+beta)/3":           Quotient(polynomial(-2, 0, 2), Linear(6, 6)),
		"1/(2*beta)":            Constant(whole(1)).Over(Beta().Plus(Beta())),
		"-beta+beta^2":          Beta().Times(Beta()).Minus(Beta()),
		"inf":                   Quotient(Linear(0, 5), nil),
		"0":                     Quotient(nil, Linear(1, 1)),
	} {
		if f.String() != want {
			t.Errorf("%v, want %s", f, want)
		}
	}
}

func TestAboveAndFloor(t *testing.T) {
	falling := Quotient(Linear(4, 2), Linear(3, 2))
	g := Piecewise{
		{Interval: interval(t, "[0,(-3+sqrt(17))/4]"), Function: falling},
		{Interval: interval(t, "((-3+sqrt(17))/4,inf)"), Function: Quotient(Linear(1, 1), Linear(1, 0))},
	}
	if floor := g.Floor().FloatString(3); floor != "1.280" {
		t.Errorf("the floor is %s", floor)
	}

	middle := Piecewise{{Interval: interval(t, "[0,inf)"), Function: Quotient(Linear(19, 16), Linear(16, 8))}}
	if got := fmt.Sprint(middle.Above(g), g.Above(g)); got != "[((-11+sqrt(233))/16,(-2+sqrt(10))/4)] []" {
		t.Error(got)
	}
}
