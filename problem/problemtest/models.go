package problemtest

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/problem"
)

// RandomModel returns a valid instance of 1 to maxJobs jobs, with any combination of keys.
func RandomModel(r *rand.Rand, maxJobs int) problem.Instance {
	for {
		in, machines := Random(r, maxJobs), 1+r.IntN(4)
		quarters := func() *problem.Fraction { return new(problem.NewFraction(r.Int64N(5), 4)) }
		k := problem.ModelKeys{
			Machines: &machines, Calendar: []problem.Calendar{problem.Flexible, problem.Fixed, problem.Window}[r.IntN(3)],
			Objective: []problem.Objective{problem.Makespan, problem.Makespan, problem.TotalCompletion, problem.LastMaintenance}[r.IntN(4)],
		}
		if k.Calendar == problem.Window {
			k.Earliest = quarters()
		} else if k.Calendar == problem.Fixed && r.IntN(3) == 0 {
			k.Redo = quarters()
		}
		if r.IntN(4) == 0 {
			k.Maintained = new(r.IntN(machines))
		}
		for withSpeeds := r.IntN(5) == 0; withSpeeds && len(k.Speeds) < machines; {
			k.Speeds = append(k.Speeds, problem.NewFraction(1+r.Int64N(4), 2))
		}
		if r.IntN(3) == 0 {
			in.Jobs[0] += in.Period / 2
		}
		var err error
		if in.Model, err = problem.NewModel(k); err == nil && in.Validate() == nil {
			return in
		}
	}
}

// ModelOptimum returns the optimum in ticks under any model. It tries every order of
// every subset on every machine, with and without a maintenance before each job, in
// big fractions and without problem.Clock. It suits up to 6 or 7 jobs.
func ModelOptimum(in problem.Instance) problem.Fraction {
	best := make([]*big.Rat, 1<<len(in.Jobs))
	best[0] = new(big.Rat)
	for machine := range in.Model.Machines() {
		alone, joint := machineCosts(in, machine), make([]*big.Rat, len(best))
		for set, before := range best {
			for own, cost := range alone {
				if before != nil && cost != nil && set&own == 0 {
					if in.Model.Objective() == problem.TotalCompletion {
						cost = sum(cost, before)
					} else {
						cost = larger(cost, before)
					}
					keepLeast(&joint[set|own], cost)
				}
			}
		}
		best = joint
	}
	optimum, _ := problem.FromRat(best[len(best)-1])
	return optimum
}

func machineCosts(in problem.Instance, machine int) []*big.Rat {
	m, period, zero := in.Model, big.NewRat(in.Period, 1), new(big.Rat)
	maintained, earliest := machine < m.Maintained(), new(big.Rat).Mul(m.Earliest().Rat(), period)
	saved := new(big.Rat).Sub(big.NewRat(1, 1), m.Redo().Rat())
	costs := make([]*big.Rat, 1<<len(in.Jobs))
	var extend func(set int, start, load, total *big.Rat)
	extend = func(set int, start, load, total *big.Rat) {
		next := sum(sum(start, larger(load, earliest)), in.Maintenance.Rat())
		switch {
		case m.Objective() == problem.TotalCompletion:
			keepLeast(&costs[set], total)
		case m.Objective() == problem.LastMaintenance && maintained && set != 0:
			keepLeast(&costs[set], next)
		default:
			keepLeast(&costs[set], sum(start, load))
		}
		for job, ticks := range in.Jobs {
			time := new(big.Rat).Quo(big.NewRat(ticks, 1), m.Speed(machine).Rat())
			if set>>job&1 == 1 || maintained && time.Cmp(period) > 0 {
				continue
			}
			if longer := sum(load, time); !maintained || longer.Cmp(period) <= 0 {
				extend(set|1<<job, start, longer, sum(total, sum(start, longer)))
			} else {
				time.Sub(time, new(big.Rat).Mul(saved, new(big.Rat).Sub(period, load)))
			}
			if maintained && set != 0 {
				extend(set|1<<job, next, time, sum(total, sum(next, time)))
			}
		}
	}
	extend(0, zero, zero, zero)
	return costs
}

func sum(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }

func larger(a, b *big.Rat) *big.Rat { return slices.MaxFunc([]*big.Rat{a, b}, (*big.Rat).Cmp) }

func keepLeast(least **big.Rat, value *big.Rat) {
	if *least == nil || value.Cmp(*least) < 0 {
		*least = value
	}
}

// Model reads keys in the form "machines=3 calendar=fixed".
func Model(t testing.TB, text string) *problem.Model {
	var keys problem.ModelKeys
	for _, setting := range strings.Fields(text) {
		key, value, _ := strings.Cut(setting, "=")
		if err := keys.Set(key, value); err != nil {
			t.Fatal(err)
		}
	}
	model, err := problem.NewModel(keys)
	if err != nil {
		t.Fatal(err)
	}
	return model
}
