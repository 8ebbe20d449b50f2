package store

import (
	"iter"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// Untried reports whether a row failed without being tried, because its program had failed so
// often that it was given up. The entry may be nil.
func (e *Entry) Untried() bool {
	if e == nil {
		return false
	}
	return slices.ContainsFunc(e.Failures, func(f results.Failure) bool { return f.Untried })
}

// A rowKey names one of an entry's rows in terms that do not depend on the design.
type rowKey struct {
	beta      problem.Fraction
	algorithm string
	run       int
}

// failedRows yields each row that is Failed, in the order of the rows, with its last failure.
// The caller may change the row.
func (e *Entry) failedRows(d results.Design) iter.Seq2[*Time, results.Failure] {
	last := map[rowKey]results.Failure{}
	for _, f := range e.Failures {
		last[rowKey{f.Beta, f.Algorithm, f.Run}] = f
	}
	trials := d.Trials()

	return func(yield func(*Time, results.Failure) bool) {
		for b, beta := range e.Betas(d.Betas) {
			for t, trial := range trials {
				f, known := last[rowKey{beta, d.Algorithms[trial.Algorithm].Name, trial.Run}]
				if known && e.Values[t][b] == Failed && !yield(&e.Values[t][b], f) {
					return
				}
			}
		}
	}
}

// ForgetUntried makes the untried rows missing again.
func (e *Entry) ForgetUntried(d results.Design) {
	for value, f := range e.failedRows(d) {
		if f.Untried {
			*value = Missing
		}
	}
}

// TidyFailures leaves only the last failure of each row that is still Failed, in the order of the
// rows. Whoever appends failures or changes values calls it afterwards.
func (e *Entry) TidyFailures(d results.Design) {
	if len(e.Failures) == 0 {
		return
	}

	var kept []results.Failure
	for _, f := range e.failedRows(d) {
		kept = append(kept, f)
	}
	e.Failures = kept
}
