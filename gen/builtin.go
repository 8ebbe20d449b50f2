package gen

import (
	"math/rand/v2"

	"github.com/ratiolab/ratiolab/problem"
)

// Builtin returns the generators of this package. Times in parameters are shares of the period.
func Builtin() []Generator {
	share := problem.NewFraction
	between := func(low, high problem.Fraction) []Parameter {
		return []Parameter{{"low", low, "shortest time"}, {"high", high, "longest time"}}
	}
	return []Generator{
		&drawn{Info{Name: "uniform", Summary: "times uniform on a range", Parameters: between(share(0, 1), share(1, 1))}, uniform},
		&drawn{Info{Name: "small", Summary: "uniform, many to an interval", Parameters: between(share(0, 1), share(1, 4))}, uniform},
		&drawn{Info{Name: "large", Summary: "uniform, one or two to an interval", Parameters: between(share(1, 3), share(1, 1))}, uniform},
		&drawn{Info{Name: "triplets", Summary: "uniform near T/3", Parameters: between(share(1, 4), share(5, 12))}, uniform},
		&drawn{Info{Name: "bimodal", Summary: "a mix of short and long jobs", Parameters: []Parameter{
			{"short", share(1, 5), "short jobs take up to this"},
			{"long", share(3, 5), "long jobs take at least this"},
			{"long_share", share(1, 2), "chance that a job is long"}}}, bimodal},
		&drawn{Info{Name: "normal", Summary: "normal, cut off at 0 and T", Parameters: []Parameter{
			{"mean", share(2, 5), "mean before the cut"},
			{"deviation", share(3, 20), "standard deviation before the cut"}}}, normal},
		&drawn{Info{Name: "heavy-tailed", Summary: "Pareto, cut off at T", Parameters: []Parameter{
			{"low", share(1, 20), "shortest time"},
			{"shape", share(1, 1), "tail index; lower is heavier"}}}, heavyTailed},
		&drawn{Info{Name: "load", Summary: "random times with a chosen total", Parameters: []Parameter{
			{"load", share(5, 2), "P/T"}}}, chosenLoad},
		&drawn{Info{Name: "planted", Summary: "2k full intervals cut at random, so C* = kT + (k-1)t", Parameters: []Parameter{
			{"per_interval", share(3, 1), "about so many jobs to an interval"}}}, planted},
		&drawn{Info{Name: "partition", Summary: "P = 2T with an even split, so C* = T", WorstCase: true, Period: 1_000_000}, evenPartition},
		&drawn{Info{Name: "partition-odd", Summary: "P = 2T with no even split, so C* > T + t", WorstCase: true, Period: 1_000_000}, oddPartition},
		witnesses{},
	}
}

// drawn is a generator that keeps the period and draws the jobs.
type drawn struct {
	info Info
	jobs func(*rand.Rand, Spec) ([]int64, error)
}

func (d *drawn) Info() Info { return d.info }

func (d *drawn) Generate(random *rand.Rand, spec Spec) (problem.Instance, error) {
	jobs, err := d.jobs(random, spec)
	return problem.Instance{Period: spec.Period, Jobs: jobs}, err
}
