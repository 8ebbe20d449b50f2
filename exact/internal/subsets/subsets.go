// Package subsets finds an optimal schedule of a few jobs under any model, by tables
// over all subsets of the jobs: what each machine alone would need for each subset,
// and then the best way to share them. It takes O(3^n) for each machine.
package subsets

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
	"github.com/ratiolab/ratiolab/problem"
)

// MaxJobs keeps the tables under 160 MiB.
const MaxJobs = 17

// impossible is above every cost, and twice it still fits.
const impossible = problem.Unlimited

// A set has a bit for each job, the shortest lowest.
type set = uint32

type tables struct {
	in    problem.Instance
	clock problem.Clock
	meter *pack.Meter
	upper int64 // the cost of some schedule
	hasty bool
	total bool // the objective is a sum

	jobs []int   // by bit
	load []int64 // in ticks, by set
	spt  []int64 // the sum of the end times, shortest first
}

// A machine is the least cost of each set, and a way to reach it.
type machine struct {
	cost      []int64
	intervals func(set) []problem.Interval
}

// Work returns about how much work Solve takes, or false if there are too many jobs.
func Work(in problem.Instance) (int64, bool) {
	if len(in.Jobs) > MaxJobs {
		return 0, false
	}
	return int64(math.Pow(3, float64(len(in.Jobs)))) * int64(len(useful(in))+1) / 3, true
}

// useful returns the machines that could be needed: of each kind the fastest, one for each job.
func useful(in problem.Instance) (machines []int) {
	clock := in.Clock()
	for _, kind := range [][2]int{{0, in.Model.Maintained()}, {in.Model.Maintained(), in.Model.Machines()}} {
		var all []int
		for m := kind[0]; m < kind[1]; m++ {
			all = append(all, m)
		}
		slices.SortStableFunc(all, func(a, b int) int { return cmp.Compare(clock.Rate(a), clock.Rate(b)) })
		machines = append(machines, all[:min(len(all), len(in.Jobs))]...)
	}
	return machines
}

// Solve returns an optimal schedule and its cost on the instance's Clock, or nil if the meter stops it.
// Some schedule must cost at most upper.
func Solve(in problem.Instance, upper int64, meter *pack.Meter) (problem.Schedule, int64) {
	t := newTables(in, meter)
	if t.upper = upper; t.total && in.Model.Resumes() {
		// A first pass with few labels gives a bound that spares the second most of them.
		t.hasty = true
		_, cost := t.solve()
		t.upper, t.hasty = min(upper, cmp.Or(cost, upper)), false
	}
	return t.solve()
}

func (t *tables) solve() (problem.Schedule, int64) {
	in, meter := t.in, t.meter
	numbers, all := useful(in), set(len(t.load)-1)
	machines, joint := make([]*machine, len(numbers)), make([][]int64, len(numbers))
	for i, m := range numbers {
		if i > 0 && t.clock.Rate(m) == t.clock.Rate(numbers[i-1]) && t.clock.Capacity(m) == t.clock.Capacity(numbers[i-1]) {
			machines[i] = machines[i-1]
		} else if machines[i] = t.alone(m); !meter.Running() {
			return nil, 0
		}
		if joint[i] = machines[i].cost; i > 0 && i < len(numbers)-1 {
			joint[i] = t.fill(func(s set, _ []int64) (int64, set) { return t.share(s, joint[i-1], machines[i].cost) })
		}
	}
	if !meter.Running() {
		return nil, 0
	}
	schedule, optimum := make(problem.Schedule, in.Model.Machines()), joint[0][all]
	for m := range schedule {
		schedule[m] = []problem.Interval{}
	}
	for i := len(numbers) - 1; i >= 0; i-- {
		own := all
		if i > 0 {
			var cost int64
			if cost, own = t.share(all, joint[i-1], machines[i].cost); i == len(numbers)-1 {
				optimum = cost
			}
		}
		if optimum >= impossible {
			return nil, 0
		}
		if all &^= own; own != 0 {
			schedule[numbers[i]] = machines[i].intervals(own)
		}
	}
	return schedule, optimum
}

func newTables(in problem.Instance, meter *pack.Meter) *tables {
	t := &tables{in: in, clock: in.Clock(), meter: meter, total: in.Model.Objective() == problem.TotalCompletion}
	for job := range in.Jobs {
		t.jobs = append(t.jobs, job)
	}
	slices.SortStableFunc(t.jobs, func(a, b int) int { return cmp.Compare(in.Jobs[a], in.Jobs[b]) })
	t.load, t.spt = make([]int64, 1<<len(t.jobs)), make([]int64, 1<<len(t.jobs))
	for bit, job := range t.jobs {
		for s := range 1 << bit {
			t.load[s|1<<bit] = t.load[s] + in.Jobs[job]
			t.spt[s|1<<bit] = t.spt[s] + t.load[s|1<<bit]
		}
	}
	return t
}

// fill tabulates a choice among the subsets of each set, which may use the table so far.
func (t *tables) fill(choose func(s set, table []int64) (int64, set)) []int64 {
	table := make([]int64, len(t.load))
	for s := set(1); int(s) < len(table) && t.meter.Spend(3+1<<bits.OnesCount32(s)/3); s++ {
		table[s], _ = choose(s, table)
	}
	return table
}

// share returns the least cost of a set on some machines and one more, and that one's part.
func (t *tables) share(s set, others, next []int64) (least int64, chosen set) {
	least = others[s]
	for own := s; own != 0; own = (own - 1) & s {
		cost := max(others[s^own], next[own])
		if t.total {
			cost = others[s^own] + next[own]
		}
		if cost < least {
			least, chosen = cost, own
		}
	}
	return least, chosen
}

// listed returns the jobs of a set, shortest first.
func (t *tables) listed(s set) (jobs problem.Interval) {
	for ; s != 0; s &= s - 1 {
		jobs = append(jobs, t.jobs[bits.TrailingZeros32(s)])
	}
	return jobs
}
