package summary

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ratiolab/ratiolab/results"
)

// A Range is a statistic from the ratios' lower ends and from their upper ends.
// The two differ only where some optimum is unproved.
type Range struct{ Low, High float64 }

// raise is quicker than max, which has to care for NaN.
func (r *Range) raise(other Range) {
	if other.Low > r.Low {
		r.Low = other.Low
	}
	if other.High > r.High {
		r.High = other.High
	}
}

// A Timing is seconds for one row or optimum. JobSets counts how many are known.
type Timing struct {
	JobSets  int
	Sum, Max float64
}

func timingOf(seconds float64) Timing {
	if seconds == 0 {
		return Timing{}
	}
	return Timing{1, seconds, seconds}
}

func (t *Timing) merge(other Timing) {
	*t = Timing{t.JobSets + other.JobSets, t.Sum + other.Sum, max(t.Max, other.Max)}
}

// moments are of a sample whose members are ranges.
type moments struct {
	count   int
	sum     Range
	squares float64 // of the upper ends
}

func (m *moments) add(value Range) { m.merge(moments{1, value, float64(value.High * value.High)}) }

func (m *moments) merge(other moments) {
	*m = moments{m.count + other.count, Range{m.sum.Low + other.sum.Low, m.sum.High + other.sum.High}, m.squares + other.squares}
}

func (m moments) mean() Range {
	return Range{m.sum.Low / float64(m.count), m.sum.High / float64(m.count)}
}

// margin is half the width of Student's 95% confidence interval, or NaN for one member.
func (m moments) margin() float64 {
	if m.count < 2 {
		return math.NaN()
	}
	return m.student().Quantile(0.975) * m.standardError()
}

func (m moments) student() distuv.StudentsT {
	return distuv.StudentsT{Sigma: 1, Nu: float64(m.count - 1)}
}

func (m moments) standardError() float64 {
	n := float64(m.count)
	return math.Sqrt(max(m.squares-m.sum.High*m.sum.High/n, 0) / (n - 1) / n)
}

// Stats describe the ratios of some rows. Failed rows count only in Rows and Failed.
type Stats struct {
	Rows, Failed, Proved int
	Max                  Range

	surelyOptimal, maybeOptimal int
	excess                      moments // ratio − 1, one member for each job set
	own, solver                 Timing
}

func statsOf(row results.Row) Stats {
	if row.Failed() {
		return Stats{Rows: 1, Failed: 1}
	}
	s := Stats{Rows: 1}
	s.Max.Low, s.Max.High = row.Ratios()
	s.excess.add(Range{s.Max.Low - 1, s.Max.High - 1})
	if row.Proved() {
		s.Proved = 1
	}
	if row.Cost() == row.Lower {
		s.surelyOptimal = 1
	}
	if row.Cost().Cmp(row.Upper) <= 0 {
		s.maybeOptimal = 1
	}
	return s
}

// Merge adds the rows of other job sets.
func (s *Stats) Merge(other Stats) { s.merge(&other) }

func (s *Stats) merge(other *Stats) {
	s.Rows, s.Failed, s.Proved = s.Rows+other.Rows, s.Failed+other.Failed, s.Proved+other.Proved
	s.surelyOptimal, s.maybeOptimal = s.surelyOptimal+other.surelyOptimal, s.maybeOptimal+other.maybeOptimal
	s.Max.raise(other.Max)
	if s.excess.merge(other.excess); other.own.JobSets+other.solver.JobSets > 0 {
		s.own.merge(other.own)
		s.solver.merge(other.solver)
	}
}

// asOneJobSet turns the rows of one job set at many β into one member of the sample.
func (s Stats) asOneJobSet() Stats {
	if rows := s.excess; rows.count > 0 {
		s.excess = moments{}
		s.excess.add(rows.mean())
	}
	return s
}

// Empty reports whether there is no ratio, and so no statistic.
func (s Stats) Empty() bool { return s.excess.count == 0 }

// Samples returns the number of job sets that have a ratio.
func (s Stats) Samples() int { return s.excess.count }

// Mean returns the mean over job sets of each one's mean ratio.
func (s Stats) Mean() Range { return Range{1 + s.excess.mean().Low, 1 + s.excess.mean().High} }

// Margin returns the half-width of the mean's 95% confidence interval, or NaN
// for fewer than two job sets.
func (s Stats) Margin() float64 { return s.excess.margin() }

// Optimal returns the share of rows in which the algorithm is optimal.
func (s Stats) Optimal() Range {
	return Range{float64(s.surelyOptimal) / float64(s.Rows), float64(s.maybeOptimal) / float64(s.Rows)}
}
