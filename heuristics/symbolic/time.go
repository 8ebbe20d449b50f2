// Package symbolic runs an algorithm on jobs whose times are unknown. Each comparison
// is put to an oracle, so that a prover can follow every answer.
package symbolic

import (
	"errors"
	"math"

	"github.com/ratiolab/ratiolab/internal/integer"
	"github.com/ratiolab/ratiolab/problem"
)

// MaxJobs is the most jobs of an Instance.
const MaxJobs = 22

// ErrOverflow is the value of a panic when a Time's coefficients grow too large.
var ErrOverflow = errors.New("the fractions have too many digits for symbolic times")

// A Time is a sum of multiples of the jobs' times and the period. The zero value is 0.
type Time struct {
	terms    [MaxJobs + 1]int32 // of the period's unit, and then of each job
	overMore int32              // the denominator less 1
}

// Plus returns t + other.
func (t Time) Plus(other Time) Time { return t.add(&other, 1) }

// Minus returns t − other.
func (t Time) Minus(other Time) Time { return t.add(&other, -1) }

func (t *Time) den() int64 { return int64(t.overMore) + 1 }

func (t *Time) add(other *Time, sign int64) Time {
	if t.overMore == other.overMore {
		return mix(t, 1, other, sign, t.den())
	}
	return mix(t, other.den(), other, sign*t.den(), t.den()*other.den())
}

// Times returns t · factor.
func (t Time) Times(factor problem.Fraction) Time {
	if max(factor.Num(), -factor.Num(), factor.Den()) > math.MaxInt32 {
		panic(ErrOverflow)
	}
	return mix(&t, factor.Num(), &t, 0, t.den()*factor.Den())
}

// mix returns (a·x + b·y)/den in lowest terms.
func mix(x *Time, a int64, y *Time, b, den int64) (t Time) {
	var terms [len(t.terms)]int64
	common := den
	for i := range terms {
		terms[i] = a*int64(x.terms[i]) + b*int64(y.terms[i])
		if common > 1 {
			common = integer.GCD(common, terms[i])
		}
	}
	for i, term := range terms {
		if common > 1 {
			term /= common
		}
		if t.terms[i] = int32(term); int64(t.terms[i]) != term || den > math.MaxInt32 && den/common > math.MaxInt32 {
			panic(ErrOverflow)
		}
	}
	t.overMore = int32(den/common - 1)
	return t
}

// Terms returns the numerators for the period's unit and for each of so many jobs, and their denominator.
func (t Time) Terms(jobs int) (terms []int64, den int64) {
	terms = make([]int64, jobs+1, jobs+2)
	for i := range terms {
		terms[i] = int64(t.terms[i])
	}
	return terms, t.den()
}
