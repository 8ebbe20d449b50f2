package cases

import (
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// An Optimum splits the case in which a cost of a cell exceeds the claim, by the optimal schedule.
// It has what is the same for all cells of a domain, and never changes.
type Optimum struct {
	empty            partial
	anyOrder, sorted outline // for jobs in any order, and for those that come longest first
}

// An outline is what can be said of the optimum before any job is placed.
type outline struct {
	inequalities []Inequality
	shapes       shapeTree // nil unless the domain has shapes
}

// Optimum returns the branching on the optimal schedules of the domain's instances.
func (d Domain) Optimum() *Optimum {
	if d.shortcuts != nil {
		return d.shortcuts.optimum
	}
	o := &Optimum{empty: d.emptySchedule()}
	o.anyOrder.inequalities = slices.Clip(o.empty.anyOptimum())
	o.sorted.inequalities = slices.Clip(slices.Concat(o.anyOrder.inequalities, o.empty.crowdedMachines()))
	if d.hasShapes() {
		o.anyOrder.shapes = d.shapes(d.Jobs, false)
		o.sorted.shapes = d.shapes(d.Jobs, true)
	}
	return o
}

// Outlines goes only as far as no job is placed, and visits each case that is open there.
func (o *Optimum) Outlines(refuter Refuter, cell Cell, cost symbolic.Time, visit func()) {
	o.outlines(refuter, cell, cost, func(shape) (goesOn bool) {
		visit()
		return true
	})
}

// mayExceed reports whether Outlines would visit a case, and goes no further than to the first.
func (o *Optimum) mayExceed(refuter Refuter, cell Cell, cost symbolic.Time) (isOpen bool) {
	o.outlines(refuter, cell, cost, func(shape) (goesOn bool) {
		isOpen = true
		return false
	})
	return isOpen
}

// Schedules visits the whole schedules that stay open.
func (o *Optimum) Schedules(refuter Refuter, cell Cell, cost symbolic.Time, visit func(problem.Schedule)) {
	o.outlines(refuter, cell, cost, func(s shape) (goesOn bool) {
		tree := scheduleTree{partial: o.empty, refuter: refuter, visit: visit}
		tree.sorted = cell.Sorted
		if s == nil {
			tree.schedule = slices.Clone(tree.schedule)
			tree.place(0)
		} else {
			tree.fill(s)
		}
		return true
	})
}

// outlines visits each open shape, or nil in a domain without shapes.
func (o *Optimum) outlines(refuter Refuter, cell Cell, cost symbolic.Time, visit func(shape) (goesOn bool)) {
	d := o.empty.Domain
	known := o.anyOrder
	if cell.Sorted {
		known = o.sorted
	}
	if cell.mostIntervals > 0 {
		known.shapes = known.shapes[:cell.mostIntervals]
	}

	within(refuter, append(known.inequalities, d.Exceeding(cost)), func() {
		if d.hasShapes() {
			known.shapes.walk(refuter, visit)
		} else {
			visit(nil)
		}
	})
}
