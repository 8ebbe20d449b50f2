package cases

import (
	"math/big"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// This file derives inequalities from a part of an optimal schedule, so that most cases close long
// before the schedule is whole. Taking jobs out of a schedule never makes an interval infeasible
// or another job end later. So whatever bounds the part's cost from below also bounds the optimum.

// A partial is an optimal schedule without some last jobs. Where a machine does not choose
// its intervals, all its jobs stand in one: that is the sequence in which it runs them.
type partial struct {
	Domain
	in         *symbolic.Instance
	schedule   problem.Schedule
	totalSpeed problem.Fraction
	sorted     bool // the jobs come longest first
}

func (d Domain) emptySchedule() partial {
	var speeds big.Rat
	for machine := range d.Model.Machines() {
		speeds.Add(&speeds, d.Model.Speed(machine).Rat())
	}
	totalSpeed, err := problem.FromRat(&speeds)
	if err != nil {
		panic(symbolic.ErrOverflow)
	}
	return partial{
		Domain:     d,
		in:         d.instance(nil),
		schedule:   make(problem.Schedule, d.Model.Machines()),
		totalSpeed: totalSpeed,
	}
}

// choosesIntervals reports whether a schedule decides between which jobs a machine is maintained.
// It does not if the machine never stops, or if its jobs just go on after each maintenance.
func (p *partial) choosesIntervals(machine int) bool {
	return p.Model.IsMaintained(machine) && !p.Model.Resumes()
}

// mayWait reports whether a machine can be idle before a maintenance.
func (p *partial) mayWait() bool { return p.Model.Earliest().Sign() > 0 }

// lastIntervalDiffers reports whether it matters for a machine's finish which of its intervals is the last. A finish
// is a sum over the intervals, in which only the last can be an exception: it need not wait for a maintenance.
func (p *partial) lastIntervalDiffers() bool { return p.mayWait() && !p.Model.ClosesLastInterval() }

// AtMostOptimum returns the inequalities that say that a schedule with these costs is no worse than the optimum.
func (d Domain) AtMostOptimum(costs []symbolic.Time) []Inequality {
	var inequalities []Inequality
	for _, cost := range costs {
		inequalities = append(inequalities, d.atMostOptimum(cost))
	}
	return inequalities
}

// anyOptimum returns what holds for the optimum of every instance. It is for the
// empty schedule. Beside the bound for all work, each job must end.
func (p *partial) anyOptimum() []Inequality {
	var inequalities []Inequality
	switch p.Model.Criterion() {
	case problem.LatestFinish:
		inequalities = append(inequalities, p.averageFinishBound())
	case problem.SumOfEnds:
		inequalities = append(inequalities, p.sumOfEndsBound(0))
	default:
		return nil // without bounds a proof is only longer
	}
	for _, job := range p.in.Jobs {
		inequalities = append(inequalities, p.atMostOptimum(p.in.Duration(fastest(p.Model), job)))
	}
	return inequalities
}

// afterPlacing returns what newly follows once a job is in an interval of a machine.
func (p *partial) afterPlacing(job, machine, interval int) []Inequality {
	var inequalities []Inequality
	together := p.schedule[machine][interval]

	if capacity, limited := p.in.Availability(machine, interval).Capacity(); limited {
		mustFit := together
		if p.Model.Resumes() { // a sequence can span many intervals, but each job must fit one
			mustFit = problem.Interval{job}
		}
		inequalities = append(inequalities, p.atMost(p.load(machine, mustFit), capacity))
	}

	switch p.Model.Criterion() {
	case problem.SumOfEnds:
		inequalities = append(inequalities, p.sumOfEndsBound(job+1))
	case problem.LatestFinish:
		inequalities = append(inequalities, p.finishBound(machine, byLoad))
		if p.mayWait() {
			inequalities = append(inequalities, p.finishBound(machine, byEarliest))
		}
		if p.choosesIntervals(machine) && len(together) == 1 { // a new interval can bring a maintenance
			inequalities = append(inequalities, p.averageFinishBound())
		}
	}
	return inequalities
}

// load returns how long a machine takes for some jobs.
func (p *partial) load(machine int, jobs problem.Interval) symbolic.Time {
	var work symbolic.Time
	for _, job := range jobs {
		work = work.Plus(p.in.Jobs[job])
	}
	return p.in.Duration(machine, work)
}

// maintenances returns how many of a machine's first intervals are sure to be followed by one before it finishes.
func (p *partial) maintenances(machine int) int {
	if !p.choosesIntervals(machine) {
		return 0
	}
	return p.maintenancesWith(len(p.schedule[machine]))
}

// An interval and its maintenance take max(load, γT) + t. That is not linear, so a bound takes one of the two terms.
type relaxation int

const (
	byLoad     relaxation = iota // load + t
	byEarliest                   // γT + t
)

// leastEnd bounds from below when an interval that begins at start is over, with its maintenance if that is sure.
func (p *partial) leastEnd(machine, interval int, start symbolic.Time, by relaxation) symbolic.Time {
	lastJobEnds := start.Plus(p.load(machine, p.schedule[machine][interval]))
	if interval >= p.maintenances(machine) {
		return lastJobEnds
	}
	available := p.in.Availability(machine, interval)
	if by == byEarliest {
		return start.Plus(available.Earliest()).Plus(available.Pause())
	}
	return lastJobEnds.Plus(available.Pause())
}

// leastFinish bounds a machine's finish from below.
func (p *partial) leastFinish(machine int, by relaxation) symbolic.Time {
	var finish symbolic.Time
	for interval := range p.schedule[machine] {
		finish = p.leastEnd(machine, interval, finish, by)
	}
	return finish
}

// finishBound says that a machine finishes by the optimum.
func (p *partial) finishBound(machine int, by relaxation) Inequality {
	return p.atMostOptimum(p.leastFinish(machine, by))
}

// averageFinishBound says that the machines can do all work, placed or not, by the optimum.
// Each can work for all of that time but its maintenances, so
//
//	P ≤ Σ speed·(optimum − maintenances).
func (p *partial) averageFinishBound() Inequality {
	work := sum(p.in.Jobs)
	for machine := range p.schedule {
		var down symbolic.Time
		for interval := range p.maintenances(machine) {
			down = down.Plus(p.in.Availability(machine, interval).Pause())
		}
		work = work.Plus(down.Times(p.Model.Speed(machine)))
	}
	return p.atMostOptimum(work.Times(problem.NewFraction(p.totalSpeed.Den(), p.totalSpeed.Num())))
}

// sumOfEndsBound is for a schedule of the first so many jobs. Those end no sooner than they would
// alone, and nor do the others. Each of the others takes at least its time on the fastest machine.
func (p *partial) sumOfEndsBound(placed int) Inequality {
	by := byLoad
	if p.Model.Calendar() == problem.Fixed { // there γT is never the smaller term
		by = byEarliest
	}

	others := sum(p.in.Jobs[placed:])
	if p.sorted && !p.FirstFormat {
		others = p.crowdedEnds(p.in.Jobs[placed:])
	}
	ends := p.in.Duration(fastest(p.Model), others)
	for machine, intervals := range p.schedule {
		var start symbolic.Time
		for interval, jobs := range intervals {
			end := start
			for _, job := range jobs {
				end = end.Plus(p.in.Duration(machine, p.in.Jobs[job]))
				ends = ends.Plus(end)
			}
			start = p.leastEnd(machine, interval, start, by)
		}
	}
	return p.atMostOptimum(ends)
}
