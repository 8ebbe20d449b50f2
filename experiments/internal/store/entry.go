package store

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A Time is on the instance's Clock, and so whole.
type Time int64

const (
	Missing Time = 0
	Failed  Time = -1
	Absent  Time = -2 // the algorithm does not run on this family
)

// TimeOf converts a makespan of an instance.
func TimeOf(in problem.Instance, ticks problem.Fraction) Time {
	return Time(in.Clock().Time(ticks))
}

// An Entry is what is known of one job set.
type Entry struct {
	Instance  problem.Instance  `json:"instance"`
	Lower     []Time            `json:"lower"`          // for each β
	Upper     []Time            `json:"upper"`          // the solver's own, for each β; see Best
	Makespans [][]Time          `json:"makespans"`      // the objective: for each algorithm, for each β
	Ends      [][]Time          `json:"ends,omitempty"` // the makespans proper, if the objective is another
	Failures  []results.Failure `json:"failures,omitempty"`
	Seconds   float64           `json:"solver_seconds"`
	Durations Durations         `json:"nanoseconds,omitempty"` // see Took
}

// NewEntry returns an entry in which everything is missing.
func NewEntry(in problem.Instance, d results.Design, family int) *Entry {
	lists := func(count int) [][]Time {
		return slices.Collect(slices.Chunk(make([]Time, count*len(d.Betas)), len(d.Betas)))
	}
	all := lists(2 + len(d.Algorithms))
	e := &Entry{Instance: in, Lower: all[0], Upper: all[1], Makespans: all[2:], Durations: make(Durations, (1+len(d.Algorithms))*len(d.Betas))}
	if in.Model.Objective() != problem.Makespan {
		e.Ends = lists(len(d.Algorithms))
	}
	for a, algorithm := range d.Algorithms {
		if !d.Families[family].Runs(algorithm.Name) {
			e.Makespans[a] = slices.Repeat([]Time{Absent}, len(d.Betas))
		}
	}
	return e
}

// A Tally counts rows. Done includes Failed and Unproved.
type Tally struct{ Done, Missing, Failed, Unproved int }

// Add adds another tally.
func (t *Tally) Add(other Tally) {
	*t = Tally{t.Done + other.Done, t.Missing + other.Missing, t.Failed + other.Failed, t.Unproved + other.Unproved}
}

// Tally counts the rows of an entry, which may be nil.
func (e *Entry) Tally(d results.Design, family int) (t Tally) {
	if e == nil {
		return Tally{Missing: d.RowsOf(family)}
	}
	for _, makespans := range e.Makespans {
		for b, makespan := range makespans {
			switch {
			case makespan == Absent:
				continue
			case makespan == Missing || e.Upper[b] == Missing:
				t.Missing++
				continue
			case makespan == Failed:
				t.Failed++
			case !e.Proved(b):
				t.Unproved++
			}
			t.Done++
		}
	}
	return t
}

// Untried reports whether a row failed only because its program had been given up.
func (e *Entry) Untried() bool {
	return e != nil && slices.ContainsFunc(e.Failures, func(f results.Failure) bool { return f.Untried })
}

// ForgetUntried makes those rows missing again.
func (e *Entry) ForgetUntried(d results.Design) {
	for _, f := range e.Failures {
		if f.Untried {
			e.Makespans[slices.Index(d.AlgorithmNames(), f.Algorithm)][slices.Index(d.Betas, f.Beta)] = Missing
		}
	}
}

// Absorb adds what another entry of the same design knows. It fails, perhaps
// half done, where the two contradict each other.
func (e *Entry) Absorb(other *Entry, d results.Design) error {
	if !SameJobs(e.Instance, other.Instance) {
		return fmt.Errorf("the jobs of %q differ", e.Instance.Name)
	}
	for b, beta := range d.Betas {
		if !e.Tighten(b, other.Lower[b], other.Upper[b]) {
			return fmt.Errorf("the optima of %q at β = %v differ", e.Instance.Name, beta)
		}
		for a, makespans := range e.Makespans {
			mine, theirs := makespans[b], other.Makespans[a][b]
			if mine > 0 && theirs > 0 && mine != theirs {
				return fmt.Errorf("the makespans of %s on %q at β = %v differ", d.Algorithms[a].Name, e.Instance.Name, beta)
			}
			if mine == Missing || theirs > 0 {
				if makespans[b] = theirs; e.Ends != nil {
					e.Ends[a][b] = other.Ends[a][b]
				}
			}
		}
	}
	for i, took := range other.Durations {
		e.Durations[i] = cmp.Or(e.Durations[i], took)
	}
	e.Failures, e.Seconds = append(e.Failures, other.Failures...), max(e.Seconds, other.Seconds)
	e.TidyFailures(d)
	return nil
}

// SameJobs reports whether two instances have the same period, jobs and model.
func SameJobs(a, b problem.Instance) bool {
	return a.Period == b.Period && max(a.Scale, 1) == max(b.Scale, 1) && slices.Equal(a.Jobs, b.Jobs) && a.Model.Equal(b.Model)
}

// Tighten combines new bounds on an optimum with the old, and reports whether they agree.
func (e *Entry) Tighten(beta int, lower, upper Time) bool {
	if e.Upper[beta] == Missing || upper != Missing && upper < e.Upper[beta] {
		e.Upper[beta] = upper
	}
	e.Lower[beta] = max(e.Lower[beta], lower)
	return e.Lower[beta] <= e.Upper[beta]
}

// TidyFailures keeps the newest failure of each row that is Failed, in row order.
func (e *Entry) TidyFailures(d results.Design) {
	if len(e.Failures) == 0 {
		return
	}
	byRow := map[results.Failure]results.Failure{}
	for _, f := range e.Failures {
		byRow[results.Failure{Beta: f.Beta, Algorithm: f.Algorithm}] = f
	}
	e.Failures = nil
	for b, beta := range d.Betas {
		for a, algorithm := range d.Algorithms {
			if f, known := byRow[results.Failure{Beta: beta, Algorithm: algorithm.Name}]; known && e.Makespans[a][b] == Failed {
				e.Failures = append(e.Failures, f)
			}
		}
	}
}

// Record converts an entry in which nothing is missing.
func (e *Entry) Record(d results.Design, family, index int) (results.Record, error) {
	rows, times := make([]results.Row, 0, d.RowsPerInstance()), make([]time.Duration, 0, d.RowsPerInstance())
	for b, beta := range d.Betas {
		in, err := e.Instance.WithBeta(beta)
		if err != nil {
			return results.Record{}, err
		}
		clock := in.Clock()
		inUnits := func(time Time) problem.Fraction { return in.InUnits(clock.Ticks(int64(max(time, 0)))) }
		best, _ := e.Best(b)
		lower, upper := inUnits(e.Lower[b]), inUnits(best)
		for a, makespans := range e.Makespans {
			row := results.Row{Beta: b, Algorithm: a, Makespan: inUnits(makespans[b]), Lower: lower, Upper: upper}
			if e.Ends != nil && !row.Failed() {
				row.Value, row.Makespan = row.Makespan, inUnits(e.Ends[a][b])
			}
			if makespans[b] != Absent {
				rows, times = append(rows, row), append(times, e.Took(a)[b])
			}
		}
	}
	sample := results.Sample{Family: family, Index: index, Instance: e.Instance, Rows: rows, Times: times, SolverTimes: e.Took(Solver)}
	return results.Record{Sample: sample, SolverSeconds: e.Seconds, Failures: e.Failures}, nil
}
