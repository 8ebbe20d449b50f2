package symbolic

import (
	"errors"
	"math"
	"math/big"

	"github.com/ratiolab/ratiolab/internal/integer"
	"github.com/ratiolab/ratiolab/problem"
)

// MaxJobs is the most jobs of an Instance.
const MaxJobs = 22

// ErrOverflow is the value of a panic when a Time's coefficients grow too large.
var ErrOverflow = errors.New("the fractions have too many digits for symbolic times")

// The unknowns of a Time are the period's unit (see New), and then each job's time.
const (
	unitUnknown     = 0
	firstJobUnknown = 1
	maxUnknowns     = firstJobUnknown + MaxJobs
)

// A Time is a sum of multiples of the jobs' times and the period. The zero value is 0.
//
// Its coefficients are fractions with one denominator. They are always in
// lowest terms, so == tells whether two Times are the same sum. That does not
// hold under Run, so an algorithm should use == only to see whether a load is still the zero value.
type Time struct {
	numerators [maxUnknowns]int32
	denLessOne int32 // offset so that the zero value is valid

	// Under Run a Time has no unknowns, but this value, which never changes. It is nil for 0.
	known *big.Rat
}

// unknown returns the Time that is just one of the unknowns.
func unknown(index int) Time {
	var t Time
	t.numerators[index] = 1
	return t
}

func (t *Time) den() int64 { return int64(t.denLessOne) + 1 }

// Plus returns t + other.
func (t Time) Plus(other Time) Time { return t.add(&other, 1) }

// Minus returns t − other.
func (t Time) Minus(other Time) Time { return t.add(&other, -1) }

// add returns t + sign·other.
func (t *Time) add(other *Time, sign int64) Time {
	if t.known != nil || other.known != nil {
		return t.addKnown(other, sign)
	}
	if t.denLessOne == 0 && other.denLessOne == 0 {
		return t.addWhole(other, sign)
	}
	if t.den() == other.den() {
		return combine(1, t, sign, other, t.den())
	}
	return combine(other.den(), t, sign*t.den(), other, t.den()*other.den())
}

// addWhole is add for the most common Times, those with the denominator 1.
func (t *Time) addWhole(other *Time, sign int64) (sum Time) {
	var lost int64
	for i := range sum.numerators {
		wide := int64(t.numerators[i]) + sign*int64(other.numerators[i])
		sum.numerators[i] = int32(wide)
		lost |= wide - int64(sum.numerators[i])
	}
	if lost != 0 {
		panic(ErrOverflow)
	}
	return sum
}

// Times returns t · factor.
func (t Time) Times(factor problem.Fraction) Time {
	if t.known != nil {
		return known(new(big.Rat).Mul(t.known, factor.Rat()))
	}
	if factor.Num() < -math.MaxInt32 || max(factor.Num(), factor.Den()) > math.MaxInt32 {
		panic(ErrOverflow)
	}
	return combine(factor.Num(), &t, 0, &t, t.den()*factor.Den())
}

// Sum returns the sum of each of the times multiplied by its factor.
func Sum(factors []int64, times []Time) Time {
	var sum Time
	for i, factor := range factors {
		switch factor {
		case 0:
		case 1, -1:
			sum = sum.add(&times[i], factor)
		default:
			sum = sum.Plus(times[i].Times(problem.Whole(factor)))
		}
	}
	return sum
}

// combine returns the Time with the numerators a·x + b·y over den, in lowest terms.
// The factors a and b have at most 31 bits and a sign, so the sums fit 64 bits.
func combine(a int64, x *Time, b int64, y *Time, den int64) Time {
	var numerators [maxUnknowns]int64
	for i := range numerators {
		numerators[i] = a*int64(x.numerators[i]) + b*int64(y.numerators[i])
	}

	// Most Times are whole, and for those no division is done.
	divisor := den
	for i := 0; i < len(numerators) && divisor > 1; i++ {
		divisor = integer.GCD(divisor, numerators[i])
	}
	if divisor > 1 {
		den /= divisor
		for i := range numerators {
			numerators[i] /= divisor
		}
	}

	t := Time{denLessOne: narrow(den) - 1}
	for i := range numerators {
		t.numerators[i] = narrow(numerators[i])
	}
	return t
}

func narrow(wide int64) int32 {
	if int64(int32(wide)) != wide {
		panic(ErrOverflow)
	}
	return int32(wide)
}

// Terms returns the numerators for the period's unit and for each of so many jobs, and their denominator.
func (t Time) Terms(jobs int) (terms []int64, den int64) {
	unknowns := firstJobUnknown + jobs
	terms = make([]int64, unknowns, unknowns+1) // the prover appends a term for the optimum
	for i := range terms {
		terms[i] = int64(t.numerators[i])
	}
	return terms, t.den()
}
