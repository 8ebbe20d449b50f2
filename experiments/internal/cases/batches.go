package cases

// This file has the batch lemma. Some algorithms first make batches, and
// then place those. There are many ways to place them, and the same ways follow each way to make them.
//
// So the lemma goes through them once. For b batches it finds the most intervals that the optimum of a
// counterexample can have. It takes the batches as the jobs of an instance, which has the same value
// and the same work, and keeps of the optimum just what follows from its shape and that work.
//
// In the main walk, the jobs must then fit so many intervals as soon as the batches are made. Mostly they do not.

// A batchLimit is the batch lemma for one number of batches.
type batchLimit struct {
	mostIntervals int
	inequalities  []Inequality // say that the jobs fit so many
}

// proveBatchLemma returns a limit for each number of batches, or nil if the lemma does not apply.
func (d Domain) proveBatchLemma(newRefuter func(Domain) Refuter) []batchLimit {
	if !d.hinted.MakesBatches || !d.hasShapes() {
		return nil
	}
	in := d.instance(nil)
	limits := make([]batchLimit, d.Jobs+1)
	for batches := 1; batches <= d.Jobs; batches++ {
		most := d.mostIntervals(batches, newRefuter)
		limits[batches] = batchLimit{mostIntervals: most, inequalities: d.fitInto(most, in.Jobs, in.Period, true)}
	}
	return limits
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
					shapes.walk(refuter, func(s shape) (goesOn bool) {
						most = max(most, s.intervals())
						return true
					})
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
