package cases

import (
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/internal/hint"
	"github.com/ratiolab/ratiolab/problem"
)

// This file closes cases before the algorithm has finished, by its hints.
//
//   - Once it has made its batches, the batch lemma adds inequalities (batches.go).
//   - An outlook has bounds on its value. A counterexample makes one of them exceed the claim. So each is tried in
//     the place of a cost, as far as no job of the optimum is placed. If all those cases are closed, so is the
//     one in which the algorithm is. Otherwise the attempt is forgotten, and the algorithm goes on.

// shortcuts are what a walk needs to use the hints.
type shortcuts struct {
	optimum    *Optimum
	batchLemma []batchLimit // nil if it does not apply
}

// WithShortcuts returns a domain whose cases close early, if its algorithm has hints. It leads refuters through
// the cases of the batch lemma. Each later walk must have a refuter for the same claim, or for a weaker one.
func (d Domain) WithShortcuts(newRefuter func(Domain) Refuter) Domain {
	if d.hinted != nil && !d.FirstFormat {
		d.shortcuts = &shortcuts{optimum: d.Optimum(), batchLemma: d.proveBatchLemma(newRefuter)}
	}
	return d
}

// trace returns the algorithm, with its hints if the domain can use them.
func (d Domain) trace(hints hint.Listener) Trace {
	if d.shortcuts == nil {
		return d.Algorithm
	}
	return func(in *symbolic.Instance) (problem.Schedule, error) { return d.hinted.Trace(in, hints) }
}

// Batches adds what the lemma says of a counterexample with so many.
func (r *recorder) Batches(count int) {
	if limits := r.domain.shortcuts.batchLemma; limits != nil {
		r.cell.mostIntervals = limits[count].mostIntervals
		r.cell.Inequalities = append(r.cell.Inequalities, limits[count].inequalities...)
	}
}

// Outlook leaves no trace in a cell.
func (r *recorder) Outlook(func() hint.Outlook) {}

func (t *decisionTree) Batches(count int) {
	t.call(func() bool {
		t.enterRoot()
		before := t.nodeHere()
		t.recorder.Batches(count)
		t.mustEnter(before, t.cell.Inequalities[before.inequalities:])
		return true
	})
}

func (t *decisionTree) Outlook(outlook func() hint.Outlook) {
	t.call(func() bool {
		t.enterRoot()
		if Try(t.refuter, func(refuter Refuter) bool { return t.closesAll(refuter, outlook()) }) {
			panic(closed{})
		}
		return true
	})
}

// closesAll reports whether none of an outlook's bounds can exceed the claim.
func (t *decisionTree) closesAll(refuter Refuter, outlook hint.Outlook) bool {
	mayExceed := func(bound symbolic.Time) bool { return t.domain.shortcuts.optimum.mayExceed(refuter, t.cell, bound) }
	return !slices.ContainsFunc(t.domain.boundsToTry(outlook), mayExceed)
}

// boundsToTry leaves out the value so far, if the domain keeps each of its instances when jobs are taken away. That
// value is then within the claim by induction: a claim is about fewer jobs too, and their optimum is no higher.
func (d Domain) boundsToTry(outlook hint.Outlook) []symbolic.Time {
	if d.Regime != LongRegime && len(d.Conditions) == 0 {
		return outlook.Later
	}
	return slices.Concat(outlook.Later, outlook.SoFar)
}

// An Attempt leads a refuter through some cases, and reports whether that has closed the current one.
type Attempt func(Refuter) (closes bool)

// A Trier is a Refuter for which an attempt is more than its cases. It may
// leave one out, but must never report that one closes unless that has said so.
type Trier interface {
	Refuter
	Try(Attempt) (closes bool)
}

// Try makes an attempt with any refuter.
func Try(refuter Refuter, attempt Attempt) (closes bool) {
	if trier, isTrier := refuter.(Trier); isTrier {
		return trier.Try(attempt)
	}
	return attempt(refuter)
}
