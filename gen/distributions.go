package gen

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/ratiolab/ratiolab/problem"
)

// share returns a parameter that must lie from 0 to 1.
func (s Spec) share(name string) (problem.Fraction, error) {
	value := s.Values[name]
	if value.Sign() < 0 || value.Cmp(problem.Whole(1)) > 0 {
		return problem.Fraction{}, fmt.Errorf("%s = %v must be from 0 to 1", name, value)
	}
	return value, nil
}

// ticks returns a multiple of the period, rounded down and up, and at least 1.
func (s Spec) ticks(multiple problem.Fraction) (down, up int64) {
	product := new(big.Int).Mul(big.NewInt(multiple.Num()), big.NewInt(s.Period))
	whole, rest := product.QuoRem(product, big.NewInt(multiple.Den()), new(big.Int))
	return max(whole.Int64(), 1), max(whole.Int64()+int64(rest.Sign()), 1)
}

func (s Spec) draw(next func() int64) []int64 {
	jobs := make([]int64, s.N)
	for j := range jobs {
		jobs[j] = next()
	}
	return jobs
}

func between(random *rand.Rand, low, high int64) int64 { return low + random.Int64N(high-low+1) }

func uniform(random *rand.Rand, spec Spec) ([]int64, error) {
	lowShare, lowErr := spec.share("low")
	highShare, highErr := spec.share("high")
	if err := cmp.Or(lowErr, highErr); err != nil {
		return nil, err
	}
	_, low := spec.ticks(lowShare)
	high, _ := spec.ticks(highShare)
	if low > high || highShare.Sign() == 0 {
		return nil, fmt.Errorf("no whole time lies from low = %v to high = %v of the period %d", lowShare, highShare, spec.Period)
	}
	return spec.draw(func() int64 { return between(random, low, high) }), nil
}

func bimodal(random *rand.Rand, spec Spec) ([]int64, error) {
	short, shortErr := spec.share("short")
	long, longErr := spec.share("long")
	chance, chanceErr := spec.share("long_share")
	if err := cmp.Or(shortErr, longErr, chanceErr); err != nil {
		return nil, err
	}
	shortUpTo, _ := spec.ticks(short)
	_, longFrom := spec.ticks(long)
	return spec.draw(func() int64 {
		if random.Int64N(chance.Den()) < chance.Num() {
			return between(random, longFrom, spec.Period)
		}
		return between(random, 1, shortUpTo)
	}), nil
}

func normal(random *rand.Rand, spec Spec) ([]int64, error) {
	mean, meanErr := spec.share("mean")
	deviation, deviationErr := spec.share("deviation")
	if err := cmp.Or(meanErr, deviationErr); err != nil {
		return nil, err
	}
	return spec.draw(func() int64 {
		for {
			if share := mean.Float() + float64(deviation.Float()*random.NormFloat64()); share >= 0 && share <= 1 {
				return spec.nearestTime(share)
			}
		}
	}), nil
}

func (s Spec) nearestTime(share float64) int64 {
	return min(max(int64(math.Round(share*float64(s.Period))), 1), s.Period)
}

func heavyTailed(random *rand.Rand, spec Spec) ([]int64, error) {
	low, err := spec.share("low")
	shape := spec.Values["shape"]
	if err != nil {
		return nil, err
	}
	if low.Sign() == 0 || shape.Sign() <= 0 {
		return nil, fmt.Errorf("low = %v and shape = %v must be above 0", low, shape)
	}
	// This inverts the distribution function of a Pareto variable cut off at 1.
	kept := 1 - math.Pow(low.Float(), shape.Float())
	return spec.draw(func() int64 {
		return spec.nearestTime(low.Float() * math.Pow(1-float64(kept*random.Float64()), -1/shape.Float()))
	}), nil
}
