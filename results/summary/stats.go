package summary

import "github.com/ratiolab/ratiolab/results"

// A Range is a statistic from the ratios' lower ends and from their upper ends.
// The two differ only where some optimum is unproved.
type Range struct{ Low, High float64 }

func exactly(value float64) Range { return Range{value, value} }

// raise lifts each end to the other's, if that is higher. It is quicker than max, which has to care for NaN.
func (r *Range) raise(other Range) {
	if other.Low > r.Low {
		r.Low = other.Low
	}
	if other.High > r.High {
		r.High = other.High
	}
}

// lower is the opposite of raise, for ratios. The zero Range has none.
func (r *Range) lower(other Range) {
	if other.Low > 0 && (r.Low == 0 || other.Low < r.Low) {
		r.Low = other.Low
	}
	if other.High > 0 && (r.High == 0 || other.High < r.High) {
		r.High = other.High
	}
}

func (r *Range) add(other Range) {
	r.Low += other.Low
	r.High += other.High
}

func (r Range) plus(number float64) Range { return Range{r.Low + number, r.High + number} }

func (r Range) times(factor float64) Range { return Range{factor * r.Low, factor * r.High} }

// A Timing is seconds for one row or optimum. JobSets counts how many are known.
type Timing struct {
	JobSets  int
	Sum, Max float64
}

// timingOf takes 0 for a time that is not known.
func timingOf(seconds float64) Timing {
	if seconds == 0 {
		return Timing{}
	}
	return Timing{JobSets: 1, Sum: seconds, Max: seconds}
}

func (t *Timing) merge(other Timing) {
	t.JobSets += other.JobSets
	t.Sum += other.Sum
	t.Max = max(t.Max, other.Max)
}

// mean is NaN if no time is known.
func (t Timing) mean() float64 { return t.Sum / float64(t.JobSets) }

// Stats describe the ratios of some rows. Failed rows count only in Rows and Failed.
// The zero value describes no row.
type Stats struct {
	// Each field is set for one row by statsOf, and combined by merge.

	Rows, Failed, Proved int
	Max                  Range
	min                  Range

	// Rows whose value equals the optimum's lower bound, and rows that no known schedule beats.
	surelyOptimal, maybeOptimal int
	// optima are the same two counts, with each instance's runs averaged.
	optima Range
	// excess has a member for each job set: its mean ratio, less 1. Small numbers keep
	// more digits in a sum of squares.
	excess moments
	// bestExcess is the same with only the best run on each instance.
	bestExcess moments

	algorithmTime, cpuTime, solverTime Timing
}

// statsOf describes one row, without its times.
func statsOf(row *results.Row) Stats {
	if row.Failed() {
		return Stats{Rows: 1, Failed: 1}
	}

	s := Stats{Rows: 1}
	s.Max.Low, s.Max.High = row.Ratios()
	s.min = s.Max
	s.excess = momentsOf(s.Max.plus(-1))
	s.bestExcess = s.excess
	if row.Proved() {
		s.Proved = 1
	}
	if row.Cost() == row.Lower {
		s.surelyOptimal = 1
	}
	if row.Cost().Cmp(row.Upper) <= 0 {
		s.maybeOptimal = 1
	}
	s.optima = Range{float64(s.surelyOptimal), float64(s.maybeOptimal)}
	return s
}

// Merge adds the rows of other job sets.
func (s *Stats) Merge(other Stats) { s.merge(&other) }

// merge runs several times for each row of a run, so it avoids a copy of its argument.
func (s *Stats) merge(other *Stats) {
	s.Rows += other.Rows
	s.Failed += other.Failed
	s.Proved += other.Proved
	s.Max.raise(other.Max)
	s.min.lower(other.min)
	s.surelyOptimal += other.surelyOptimal
	s.maybeOptimal += other.maybeOptimal
	s.optima.add(other.optima)
	s.excess.merge(other.excess)
	s.bestExcess.merge(other.bestExcess)

	// Most passes read no times.
	if other.algorithmTime.JobSets > 0 || other.solverTime.JobSets > 0 {
		s.algorithmTime.merge(other.algorithmTime)
		s.cpuTime.merge(other.cpuTime)
		s.solverTime.merge(other.solverTime)
	}
}

// averageRuns turns the merged runs on one instance into one member of the sample.
func (s *Stats) averageRuns() {
	if s.Rows == 1 || s.Empty() {
		return
	}
	s.excess = momentsOf(s.excess.mean())
	s.bestExcess = momentsOf(s.min.plus(-1))
	s.optima = Range{s.optima.Low / float64(s.Rows), s.optima.High / float64(s.Rows)}
}

// countAsOneJobSet turns the merged instances of one job set, at many β, into one member of the sample.
func (s *Stats) countAsOneJobSet() {
	if s.Empty() {
		return
	}
	s.excess = momentsOf(s.excess.mean())
	s.bestExcess = momentsOf(s.bestExcess.mean())
}

// Empty reports whether there is no ratio, and so no statistic.
func (s Stats) Empty() bool { return s.excess.count == 0 }

// Samples returns the number of job sets that have a ratio.
func (s Stats) Samples() int { return s.excess.count }

// Mean returns the mean over job sets of each one's mean ratio.
func (s Stats) Mean() Range { return s.excess.mean().plus(1) }

// Margin returns the half-width of the mean's 95% confidence interval, or NaN
// for fewer than two job sets.
func (s Stats) Margin() float64 { return s.excess.margin().High }

// Optimal returns the share of rows in which the algorithm is optimal.
func (s Stats) Optimal() Range {
	rows := float64(s.Rows)
	return Range{float64(s.surelyOptimal) / rows, float64(s.maybeOptimal) / rows}
}
