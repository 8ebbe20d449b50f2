package search

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/ratiolab/ratiolab/exact"
	"github.com/ratiolab/ratiolab/experiments/corpus"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/problem"
)

// A find is an instance with the algorithm's cost and the proved optimum.
type find struct {
	problem.Instance
	cost     problem.Cost
	optimum  problem.Fraction
	ratio    float64
	niche    niche
	shape    uint64           // of the algorithm's schedule
	schedule problem.Schedule // an optimal one
}

func newFind(in problem.Instance, cost problem.Cost, optimum problem.Fraction) *find {
	return &find{Instance: in, cost: cost, optimum: optimum, ratio: cost.Value.Float() / optimum.Float()}
}

// A niche is the most and the fewest intervals on a machine, of the algorithm and of
// the optimum. Worst cases differ in these, and the path to a better one often
// leads through a niche whose ratios are still low.
type niche [4]int

func intervalCounts(s problem.Schedule) (more, fewer int) {
	fewer = len(s[0])
	for _, intervals := range s {
		more, fewer = max(more, len(intervals)), min(fewer, len(intervals))
	}
	return more, fewer
}

// beats compares exactly. Of equal ratios it prefers fewer jobs, then a smaller period.
func (f *find) beats(other *find) bool {
	if other == nil {
		return true
	}
	if gap := f.ratio - other.ratio; gap > 1e-9*f.ratio || gap < -1e-9*f.ratio {
		return gap > 0
	}
	return cmp.Or(f.exactRatio().Cmp(other.exactRatio()), len(other.Jobs)-len(f.Jobs), cmp.Compare(other.Period, f.Period)) > 0
}

func (f *find) exactRatio() *big.Rat { return new(big.Rat).Quo(f.cost.Value.Rat(), f.optimum.Rat()) }

// A judge measures instances at one β.
type judge struct {
	*Options
	beta  problem.Fraction
	bound *big.Rat // nil for none
}

// proofWork is the most that one candidate's optimum may cost.
const proofWork = 2_000_000

// measure returns nil for an instance that is out of bounds, whose optimum it
// cannot prove, or whose ratio is sure to be below floor. It keeps in.Jobs.
func (j judge) measure(ctx context.Context, in problem.Instance, floor float64) (*find, error) {
	in.Model = j.Model
	in, err := in.WithBeta(j.beta)
	if err != nil || len(in.Jobs) > j.MaxJobs || in.Period > j.MaxPeriod || !j.Regime.admits(in) {
		return nil, nil
	}
	schedule, cost, err := j.run(ctx, in)
	if err != nil || cost.Value.Float() < floor*quickBound(in) {
		return nil, err
	}
	optimum, err := exact.Solve(ctx, in, exact.Options{WorkLimit: proofWork})
	if err != nil || !optimum.Optimal() {
		return nil, err
	}
	f := newFind(in, cost, optimum.Value)
	f.schedule = optimum.Schedule
	f.shape = shapeOf(in, schedule)
	f.niche[0], f.niche[1] = intervalCounts(schedule)
	f.niche[2], f.niche[3] = intervalCounts(optimum.Schedule)
	return f, nil
}

func (o *Options) run(ctx context.Context, in problem.Instance) (problem.Schedule, problem.Cost, error) {
	outcome, err := heuristics.Measure(ctx, o.Algorithm, in)
	if err != nil {
		in.Jobs = slices.Clone(in.Jobs)
		err = cmp.Or[error](ctx.Err(), &FailedError{in, err})
	}
	return outcome.Schedule, outcome.Cost, err
}

// quickBound is a lower bound on C* that spares the solver most candidates.
func quickBound(in problem.Instance) float64 {
	if in.Model != nil {
		return 0 // there the solver itself starts with such a bound
	}
	work := in.TotalWork()
	pauses := max((work+in.Period-1)/in.Period-2, 0)
	if work > 2*in.Period {
		pauses = max(pauses, 2)
	}
	return max(float64(slices.Max(in.Jobs)), (float64(work)+float64(float64(pauses)*in.Maintenance.Float()))/2)
}

func (j judge) violates(f *find) bool {
	return f != nil && j.bound != nil && bounds.Exceeds(f.cost.Value, f.optimum, j.bound)
}

func (j judge) witness(f *find, examined int64) corpus.Witness {
	in := f.Instance
	in.Name = fmt.Sprintf("%s at beta %v", j.Algorithm.Name(), j.beta)
	w := corpus.Witness{Instance: in, Algorithm: j.Algorithm.Name(), Beta: j.beta, Epsilon: j.Epsilon, Makespan: f.cost.Makespan, Optimum: f.optimum, Examined: examined}
	if j.Model != nil {
		w.Value = f.cost.Value
	}
	return w
}
