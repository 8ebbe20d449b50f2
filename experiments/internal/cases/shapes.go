package cases

import (
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// This file branches on how many intervals the optimal schedule has on each machine. That tells its
// maintenances before any job is placed, which closes most cases.
//
// Of the optimal schedules, take one with the fewest intervals. None of those is empty. And any two on one
// machine together exceed T: otherwise the later could take the jobs of the earlier, and the machine
// would finish no later. Number the machines so that their counts of intervals do not rise.

// A shape has the number of intervals of each machine.
type shape []int

func (s shape) intervals() int {
	total := 0
	for _, count := range s {
		total += count
	}
	return total
}

// hasShapes reports whether the domain's cases branch on shapes. That
// needs machines that are alike, and on which only the load of an interval counts.
func (d Domain) hasShapes() bool {
	alike := d.Model.Maintained() == d.Model.Machines() && !d.Model.HasSpeeds()
	return !d.FirstFormat && alike && !d.Model.Resumes() && d.Model.Criterion() == problem.LatestFinish
}

// A shapeTree has the cases for 1, 2, … intervals in all. Each is split into exactly so many, and more.
type shapeTree []countCase

type countCase struct {
	atLeast, atMost []Inequality
	shapes          []shapeCase
}

type shapeCase struct {
	shape        shape
	inequalities []Inequality
}

// walk visits the shapes that stay open, until a visit reports false. It then does so too.
func (t shapeTree) walk(refuter Refuter, visit func(shape) (goesOn bool)) (goesOn bool) {
	if len(t) == 0 {
		return true
	}
	goesOn = true
	within(refuter, t[0].atLeast, func() {
		within(refuter, t[0].atMost, func() {
			for _, c := range t[0].shapes {
				if goesOn {
					within(refuter, c.inequalities, func() { goesOn = visit(c.shape) })
				}
			}
		})
		goesOn = goesOn && t[1:].walk(refuter, visit)
	})
	return goesOn
}

// shapes returns the tree for up to so many intervals. Unless the jobs are sorted, it speaks only of their sum.
func (d Domain) shapes(mostIntervals int, sorted bool) shapeTree {
	in := d.instance(nil)
	var tree shapeTree
	for intervals := 1; intervals <= mostIntervals; intervals++ {
		c := countCase{
			atLeast: d.atLeastIntervals(in, intervals),
			atMost:  d.fitInto(intervals, in.Jobs, in.Period, sorted),
		}
		for _, s := range partitions(intervals, d.Model.Machines(), intervals) {
			c.shapes = append(c.shapes, shapeCase{shape: s, inequalities: d.ofShape(in, s)})
		}
		tree = append(tree, c)
	}
	return tree
}

// partitions returns the ways to share intervals among machines, so that the counts do not rise or exceed the most.
func partitions(intervals, machines, most int) []shape {
	if intervals == 0 {
		return []shape{make(shape, machines)}
	}
	var all []shape
	for first := 1; first <= min(most, intervals); first++ {
		if first*machines < intervals {
			continue
		}
		for _, rest := range partitions(intervals-first, machines-1, first) {
			all = append(all, slices.Concat(shape{first}, rest))
		}
	}
	return all
}

// maintenancesWith returns how many a machine with so many intervals has before it finishes.
func (d Domain) maintenancesWith(intervals int) int {
	if d.Model.ClosesLastInterval() {
		return intervals
	}
	return max(intervals-1, 0)
}

// atLeastIntervals returns what holds for every shape with so many intervals or more.
func (d Domain) atLeastIntervals(in *symbolic.Instance, intervals int) []Inequality {
	machines := d.Model.Machines()
	maintenances := intervals
	if !d.Model.ClosesLastInterval() {
		maintenances = max(intervals-machines, 0)
	}
	busy := sum(in.Jobs).Plus(multiple(maintenances, in.Maintenance))
	onFirstMachine := (intervals + machines - 1) / machines
	pairs := (max(intervals-machines, 0) + 1) / 2 // each machine has at most one interval without a partner

	return append(d.ofOneMachine(in, onFirstMachine),
		d.atMostOptimum(share(busy, machines)),
		d.less(multiple(pairs, in.Period), sum(in.Jobs)))
}

// ofOneMachine returns what holds if a machine has so many intervals or more.
func (d Domain) ofOneMachine(in *symbolic.Instance, intervals int) []Inequality {
	maintenances := d.maintenancesWith(intervals)
	down := multiple(maintenances, in.Maintenance)
	waiting := multiple(maintenances, in.Availability(0, 0).Earliest())
	work := multiple(intervals/2, in.Period)
	return []Inequality{d.atMostOptimum(down.Plus(work)), d.atMostOptimum(down.Plus(waiting))}
}

// ofShape says for each number of first machines that they do, by the optimum, the work that the others cannot hold.
func (d Domain) ofShape(in *symbolic.Instance, s shape) []Inequality {
	inequalities := d.ofOneMachine(in, s[0])
	maintenances := 0
	for machine, count := range s {
		if count == 0 {
			break
		}
		maintenances += d.maintenancesWith(count)
		work := sum(in.Jobs).Minus(multiple(s[machine+1:].intervals(), in.Period))
		busy := work.Plus(multiple(maintenances, in.Maintenance))
		inequalities = append(inequalities, d.atMostOptimum(share(busy, machine+1)))
	}
	return inequalities
}

// fitInto returns what holds if some jobs fit so many intervals.
func (d Domain) fitInto(intervals int, jobs []symbolic.Time, period symbolic.Time, sorted bool) []Inequality {
	inequalities := []Inequality{d.atMost(sum(jobs), multiple(intervals, period))}
	if sorted {
		for _, load := range crowdedLoads(intervals, jobs) {
			inequalities = append(inequalities, d.atMost(load, period))
		}
	}
	return inequalities
}
