package store

import (
	"slices"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A Time is a value of the objective, or a makespan, on the Clock of an instance at one β. So it
// is whole, and can be compared only with times of the same job set and β. A measured Time is
// positive. The others say why there is no measurement.
type Time int64

const (
	Missing Time = 0  // the work is still to be done
	Failed  Time = -1 // the algorithm gave no valid schedule
	Absent  Time = -2 // the algorithm does not run on this family
)

// TimeOf converts a value or a makespan of an instance.
func TimeOf(in problem.Instance, ticks problem.Fraction) Time {
	return Time(in.Clock().Time(ticks))
}

func (t Time) isMeasured() bool { return t > 0 }

// An Entry is what is known of one job set. A trial is an index into the design's Trials, and a β into
// the entry's Betas.
// The JSON keys are part of the run folder's format, and date from when every value was a makespan.
type Entry struct {
	Instance problem.Instance `json:"instance"` // with no maintenance time, unless its family keeps that
	// OwnBetas has the values of β of the job set, if its family may lack some of the design's.
	OwnBetas []problem.Fraction `json:"beta,omitempty"`

	// For each β, the solver's lower bound on the optimum and the value of its schedule. Both are
	// Missing until it has run, and Lower never exceeds Upper. An algorithm may beat Upper: see Best.
	Lower []Time `json:"lower"`
	Upper []Time `json:"upper"`

	// Values[t][b] is the value of the schedule of trial t at β number b. A trial is
	// Absent at every β or at none.
	Values [][]Time `json:"makespans"`
	// Ends[t][b] is the makespan of that schedule. Ends is nil if the value is the makespan.
	Ends [][]Time `json:"ends,omitempty"`

	Failures  []results.Failure `json:"failures,omitempty"`        // one for each row that is Failed: see TidyFailures
	Seconds   float64           `json:"solver_seconds"`            // over all β
	Durations Durations         `json:"nanoseconds,omitempty"`     // read and written through SolverTook and Took
	CPU       Durations         `json:"cpu_nanoseconds,omitempty"` // through CPUTook; nil in a run without programs
}

// NewEntry returns the entry of a job set of that family, with all its rows missing.
func NewEntry(in problem.Instance, d results.Design, family int) (*Entry, error) {
	betas, err := d.BetasOf(family, in)
	if err != nil {
		return nil, err
	}
	trials := d.Trials()

	e := &Entry{
		Instance:  in,
		Lower:     make([]Time, len(betas)),
		Upper:     make([]Time, len(betas)),
		Values:    newTable(len(trials), len(betas)),
		Durations: make(Durations, durationCount(len(trials), len(betas))),
	}
	if d.Families[family].HasOwnBetas() {
		e.OwnBetas = betas
	}
	if !in.Model.ValueIsMakespan() {
		e.Ends = newTable(len(trials), len(betas))
	}
	if d.HasPrograms() {
		e.CPU = make(Durations, len(trials)*len(betas))
	}

	for t, trial := range trials {
		if !d.Families[family].Runs(d.Algorithms[trial.Algorithm].Name) {
			replaceMissing(e.Values[t], Absent)
		}
	}
	return e, nil
}

// Betas returns the values of β at which the job set is measured, given those of its design or its file.
func (e *Entry) Betas(common []problem.Fraction) []problem.Fraction {
	if e.OwnBetas != nil {
		return e.OwnBetas
	}
	return common
}

// newTable returns a Missing time for each trial and β. The lists share one allocation.
func newTable(trials, betas int) [][]Time {
	cells := make([]Time, trials*betas)
	return slices.AppendSeq(make([][]Time, 0, trials), slices.Chunk(cells, betas))
}

func replaceMissing(times []Time, replacement Time) {
	for b, time := range times {
		if time == Missing {
			times[b] = replacement
		}
	}
}

// Runs reports whether a trial's algorithm runs on the entry's family.
func (e *Entry) Runs(trial int) bool { return e.Values[trial][0] != Absent }

// Tighten combines new bounds on an optimum, which may be Missing, with the old. It reports whether
// they agree, which they do if some optimum lies within both.
func (e *Entry) Tighten(beta int, lower, upper Time) bool {
	isBetter := upper != Missing && upper < e.Upper[beta]
	if e.Upper[beta] == Missing || isBetter {
		e.Upper[beta] = upper
	}
	e.Lower[beta] = max(e.Lower[beta], lower)
	return e.Lower[beta] <= e.Upper[beta]
}

// Pad puts a made-up time wherever a bound or a value is missing. The entry then takes about the
// room that it will take when it is complete. It must not be saved.
func (e *Entry) Pad(time Time) {
	replaceMissing(e.Lower, time)
	replaceMissing(e.Upper, time)
	for _, values := range e.Values {
		replaceMissing(values, time)
	}
}
