package summary

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// moments are what the mean and the variance of a statistical sample follow from.
// Its members are ranges. Their lower ends are one sample, and their upper ends another.
type moments struct {
	count        int
	sum, squares Range
}

func momentsOf(member Range) moments {
	// The conversions forbid a fused multiply-add, which would round differently on some processors.
	squares := Range{float64(member.Low * member.Low), float64(member.High * member.High)}
	return moments{count: 1, sum: member, squares: squares}
}

func (m *moments) add(member Range) { m.merge(momentsOf(member)) }

func (m *moments) merge(other moments) {
	m.count += other.count
	m.sum.add(other.sum)
	m.squares.add(other.squares)
}

// negated is for members whose two ends are equal.
func (m moments) negated() moments {
	m.sum = exactly(0 - m.sum.High) // this avoids −0
	return m
}

// mean is NaN for no member.
func (m moments) mean() Range {
	return Range{m.sum.Low / float64(m.count), m.sum.High / float64(m.count)}
}

// deviation is the sample's standard deviation, or NaN for fewer than two members. Here and below,
// Low is that of the lower ends, and need not be the smaller.
func (m moments) deviation() Range {
	variance := m.variance()
	return Range{math.Sqrt(variance.Low), math.Sqrt(variance.High)}
}

func (m moments) variance() Range {
	if m.count < 2 {
		return exactly(math.NaN())
	}
	n := float64(m.count)
	of := func(sum, squares float64) float64 {
		// Rounding can leave the difference just below 0 when all members are equal.
		return max(squares-sum*sum/n, 0) / (n - 1)
	}
	return Range{of(m.sum.Low, m.squares.Low), of(m.sum.High, m.squares.High)}
}

func (m moments) standardError() Range {
	n := float64(m.count)
	variance := m.variance()
	return Range{math.Sqrt(variance.Low / n), math.Sqrt(variance.High / n)}
}

// margin is half the width of Student's 95% confidence interval for the mean,
// or NaN for fewer than two members.
func (m moments) margin() Range {
	const leavesOneTail = 0.975 // of 2.5%
	if m.count < 2 {
		return exactly(math.NaN())
	}
	return m.standardError().times(m.student().Quantile(leavesOneTail))
}

// interval holds the confidence intervals of both the lower and the upper ends.
func (m moments) interval() Range {
	mean := m.mean()
	margin := m.margin()
	return Range{mean.Low - margin.Low, mean.High + margin.High}
}

// lowerEnds returns the sample of those alone.
func (m moments) lowerEnds() moments {
	return moments{count: m.count, sum: exactly(m.sum.Low), squares: exactly(m.squares.Low)}
}

func (m moments) student() distuv.StudentsT {
	return distuv.StudentsT{Sigma: 1, Nu: float64(m.count - 1)}
}
