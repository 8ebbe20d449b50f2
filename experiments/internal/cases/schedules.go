package cases

import (
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// An optimum is an optimal schedule in the making. It gets one job after another, in every
// place that could matter. Taking jobs out of a schedule never raises its cost, so each
// partial one gives rows. With redo an interval is all jobs of a machine, until the end.
type optimum struct {
	Domain
	judge    Judge
	in       *symbolic.Instance
	sorted   bool
	schedule problem.Schedule
	visit    func(problem.Schedule)
}

// Schedules splits the case in which a cost exceeds the claim, by the optimal schedule. It visits those that stay open.
func (d Domain) Schedules(judge Judge, sorted bool, cost symbolic.Time, visit func(problem.Schedule)) {
	o := &optimum{d, judge, symbolic.New(d.Model, d.Beta, d.Jobs, nil), sorted, make(problem.Schedule, d.Model.Machines()), visit}
	within(judge, append(d.AnyOptimum(), d.Exceeding(cost)), func() { o.place(0) })
}

// AnyOptimum returns the rows that hold for the optimum of every instance.
func (d Domain) AnyOptimum() []Row {
	o := &optimum{Domain: d, in: symbolic.New(d.Model, d.Beta, d.Jobs, nil), schedule: make(problem.Schedule, d.Model.Machines())}
	rows := []Row{o.shared(0)}
	for _, job := range o.in.Jobs {
		rows = append(rows, d.atMostOptimum(o.in.Duration(fastest(d.Model), job)))
	}
	return rows
}

func (o *optimum) total() bool { return o.Model.Objective() == problem.TotalCompletion }

func (o *optimum) paused(machine int) bool {
	return machine < o.Model.Maintained() && !o.Model.Resumes()
}

// twin reports whether an unused machine is like an earlier unused one.
func (o *optimum) twin(machine int) bool {
	for m := range machine {
		if len(o.schedule[m])+len(o.schedule[machine]) == 0 && o.Model.Speed(m) == o.Model.Speed(machine) && (m < o.Model.Maintained()) == (machine < o.Model.Maintained()) {
			return true
		}
	}
	return false
}

func (o *optimum) place(job int) {
	if job == o.Jobs {
		o.finish()
		return
	}
	for m, intervals := range o.schedule {
		if o.twin(m) {
			continue
		}
		try := func(changed []problem.Interval, interval int) {
			o.schedule[m] = changed
			within(o.judge, o.rows(m, interval, job), func() { o.place(job + 1) })
			o.schedule[m] = intervals
		}
		for i, jobs := range intervals {
			// The order in an interval matters only for a sum of ends, where shortest first is best, and with redo.
			for at := 0; at == 0 || at <= len(jobs) && (o.total() && !o.sorted || o.Model.Resumes() && m < o.Model.Maintained()); at++ {
				changed := slices.Clone(intervals)
				changed[i] = slices.Insert(slices.Clone(jobs), at, job)
				try(changed, i)
			}
		}
		// Of the order of intervals, the latest end depends at most on which is last.
		lastMatters := o.Model.Objective() == problem.Makespan && o.Model.Earliest().Sign() > 0
		for at := 0; at <= len(intervals) && (o.paused(m) || len(intervals) == 0); at++ {
			if at == 0 || o.total() || lastMatters && at == len(intervals) {
				try(slices.Insert(slices.Clone(intervals), at, problem.Interval{job}), at)
			}
		}
	}
}

// rows returns what follows from putting a job into an interval.
func (o *optimum) rows(machine, interval, job int) (rows []Row) {
	if machine < o.Model.Maintained() {
		jobs := o.schedule[machine][interval]
		if o.Model.Resumes() {
			jobs = problem.Interval{job}
		}
		rows = append(rows, o.atLeast(o.in.Period.Minus(o.load(machine, jobs))))
	}
	if o.total() {
		return append(rows, o.shared(job+1))
	}
	for _, waits := range []bool{false, true}[:1+o.Model.Earliest().Sign()] {
		finish, _ := o.least(machine, waits)
		rows = append(rows, o.atMostOptimum(finish))
	}
	if o.paused(machine) && len(o.schedule[machine][interval]) == 1 {
		rows = append(rows, o.shared(job+1))
	}
	return rows
}

func (o *optimum) load(machine int, jobs problem.Interval) (load symbolic.Time) {
	for _, job := range jobs {
		load = load.Plus(o.in.Jobs[job])
	}
	return o.in.Duration(machine, load)
}

// pauses returns the maintenances that count towards a machine's finish.
func (o *optimum) pauses(machine int) int {
	if !o.paused(machine) {
		return 0
	}
	if o.Model.Objective() == problem.LastMaintenance {
		return len(o.schedule[machine])
	}
	return max(len(o.schedule[machine])-1, 0)
}

// least bounds a machine's finish and the sum of its jobs' ends. Before its maintenance an interval takes at least its load, and at least γT.
func (o *optimum) least(machine int, waits bool) (finish, ends symbolic.Time) {
	for i, jobs := range o.schedule[machine] {
		start := finish
		for _, job := range jobs {
			if finish = finish.Plus(o.in.Duration(machine, o.in.Jobs[job])); o.total() {
				ends = ends.Plus(finish)
			}
		}
		if i < o.pauses(machine) {
			if waits {
				finish = start.Plus(o.in.Period.Times(o.Model.Earliest()))
			}
			finish = finish.Plus(o.in.Maintenance)
		}
	}
	return finish, ends
}

// shared returns a row for all machines together, when so many jobs are placed.
func (o *optimum) shared(placed int) Row {
	if o.total() {
		ends := o.in.Duration(fastest(o.Model), sum(o.in.Jobs[placed:]))
		for m := range o.schedule {
			_, own := o.least(m, o.Model.Calendar() == problem.Fixed)
			ends = ends.Plus(own)
		}
		return o.atMostOptimum(ends)
	}
	// At its speed, each machine could work for all of the optimum but its maintenances.
	work, speed := sum(o.in.Jobs), symbolic.Time{}
	for m := range o.schedule {
		work = work.Plus(o.in.Maintenance.Times(problem.Whole(int64(o.pauses(m)))).Times(o.Model.Speed(m)))
		speed = speed.Plus(o.in.Jobs[0].Times(o.Model.Speed(m)))
	}
	terms, den := speed.Terms(1)
	return o.atMostOptimum(work.Times(problem.NewFraction(den, terms[1])))
}

// finish splits by the comparisons that a whole schedule's cost depends on.
func (o *optimum) finish() {
	var whole problem.Schedule
	o.follow(o.judge, func(in *symbolic.Instance) ([]symbolic.Time, error) {
		whole = o.interrupted(in)
		return in.Costs(whole)
	}, nil, nil, 0, func(cell Cell) {
		if cell.Err == nil {
			within(o.judge, o.AsOptimum(Cell{Costs: cell.Costs}), func() { o.visit(whole) })
		}
	})
}

// interrupted lists each job in the interval in which it ends. With redo, waiting never helps.
func (o *optimum) interrupted(in *symbolic.Instance) problem.Schedule {
	whole := slices.Clone(o.schedule)
	for m, intervals := range o.schedule {
		if !o.Model.Resumes() || len(intervals) == 0 {
			continue
		}
		whole[m] = []problem.Interval{nil}
		tail, opened := symbolic.Tail{}, false
		for _, job := range intervals[0] {
			if tail, opened = in.Append(m, tail, in.Duration(m, in.Jobs[job])); opened {
				whole[m] = append(whole[m], nil)
			}
			whole[m][len(whole[m])-1] = append(whole[m][len(whole[m])-1], job)
		}
	}
	return whole
}
