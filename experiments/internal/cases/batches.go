package cases

import (
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// This file closes cases before the algorithm has finished. Some algorithms first make batches, and
// then place those. There are many ways to place them, and the same ways follow each way to make them.
//
// So the batch lemma goes through them once. For b batches it finds the most intervals that the optimum of a
// counterexample can have. It takes the batches as the jobs of an instance, which has the same value
// and the same work, and keeps of the optimum just what follows from its shape and that work.
//
// In the main walk, the jobs must then fit so many intervals as soon as the batches are made. Mostly they do not.

// A Batching is a Trace that tells how many batches it has made, before it places them. It does so only if
//
//   - it has asked for its jobs longest first,
//   - no two of the batches fit one period together, and
//   - it has the same latest finish on the instance that has the batches as its jobs.
type Batching = func(in *symbolic.Instance, noteBatches func(int)) (problem.Schedule, error)

// A batchLimit is the batch lemma for one number of batches.
type batchLimit struct {
	mostIntervals int
	inequalities  []Inequality // say that the jobs fit so many
}

// WithBatchLemma leads a refuter through the lemma's cases for each number of batches, and
// returns the domain with the result. That holds for the refuters' claim, and for any weaker one.
func (d Domain) WithBatchLemma(newRefuter func(Domain) Refuter) Domain {
	if d.Batching == nil || !d.hasShapes() {
		return d
	}
	in := d.instance(nil)
	d.batchLemma = make([]batchLimit, d.Jobs+1)
	for batches := 1; batches <= d.Jobs; batches++ {
		most := d.mostIntervals(batches, newRefuter)
		d.batchLemma[batches] = batchLimit{mostIntervals: most, inequalities: d.fitInto(most, in.Jobs, true)}
	}
	return d
}

// mostIntervals returns 0 if there is no counterexample with so many batches.
func (d Domain) mostIntervals(batches int, newRefuter func(Domain) Refuter) int {
	ofBatches := d.ofBatches(batches)
	refuter := newRefuter(ofBatches)
	shapes := ofBatches.shapes(d.Jobs, false)

	most := 0
	within(refuter, ofBatches.noTwoFit(), func() {
		ofBatches.Cells(refuter, func(cell Cell) {
			if cell.Err != nil {
				most = d.Jobs
			}
			for _, cost := range cell.Costs {
				within(refuter, []Inequality{ofBatches.Exceeding(cost)}, func() {
					shapes.walk(refuter, func(s shape) { most = max(most, s.intervals()) })
				})
			}
		})
	})
	return most
}

// ofBatches returns a domain that has the batches of this one's instances as its jobs, heaviest first.
func (d Domain) ofBatches(batches int) Domain {
	d.Jobs = batches
	d.LongestFirst = true
	d.Conditions = nil // they are about jobs
	d.batchLemma = nil
	return d
}

// noTwoFit says that the two shortest jobs together exceed the period, for jobs that come longest first.
func (d Domain) noTwoFit() []Inequality {
	if d.Jobs < 2 {
		return nil
	}
	in := d.instance(nil)
	return []Inequality{d.less(in.Period, sum(in.Jobs[d.Jobs-2:]))}
}

// trace returns the algorithm, in the form that tells of its batches if the lemma is there to use them.
func (d Domain) trace(noteBatches func(int)) Trace {
	if d.batchLemma == nil {
		return d.Algorithm
	}
	return func(in *symbolic.Instance) (problem.Schedule, error) { return d.Batching(in, noteBatches) }
}
