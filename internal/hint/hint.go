// Package hint lets a built-in algorithm tell a proof what it knows halfway through a run, so that cases can be
// closed before it has finished. A proof takes each hint on trust. docs/proofs.md has the arguments for them.
package hint

import (
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// A Listener gets the hints of one run. Like its schedule, they must depend on nothing but its comparisons.
type Listener interface {
	// Batches says that the algorithm has made so many, and has not yet placed any. It must have asked for its jobs
	// longest first, no two of the batches may fit one period together, and it must have the same latest
	// finish on the instance that has the batches as its jobs.
	Batches(count int)
	// Outlook works out its argument only if that is wanted.
	Outlook(func() Outlook)
}

// An Outlook has times, of which the largest is at least the algorithm's value, however the run goes on.
type Outlook struct {
	// The largest of SoFar is the algorithm's value on an instance that has only some of the jobs, in their order.
	SoFar []symbolic.Time
	Later []symbolic.Time
}

// None is the Listener of a run whose hints nobody wants.
type None struct{}

func (None) Batches(int)            {}
func (None) Outlook(func() Outlook) {}

// A Form is an algorithm's symbolic form with hints.
type Form struct {
	Trace        func(*symbolic.Instance, Listener) (problem.Schedule, error)
	MakesBatches bool // some run may tell of them
}

// Unheard is the same form without its hints.
func (f Form) Unheard(in *symbolic.Instance) (problem.Schedule, error) { return f.Trace(in, None{}) }
