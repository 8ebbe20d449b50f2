package search

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/ratiolab/ratiolab/exact"
	"github.com/ratiolab/ratiolab/experiments/corpus"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
)

// maxDomain is the most instances, times values of β, that Exhaust accepts: days of work.
const maxDomain = 1e11

// Exhaust returns, for each β, the true maximum of the ratio over all instances
// of the regime with whole times, at most MaxJobs jobs and a period of at most
// MaxPeriod, and no job longer than the period. It tries every order of the jobs unless the algorithm ignores it.
func Exhaust(ctx context.Context, options Options) ([]corpus.Witness, error) {
	judges, err := options.judges()
	if err != nil {
		return nil, err
	}
	if size := options.domainSize(); size > maxDomain {
		return nil, fmt.Errorf("%d jobs and periods up to %d give more than the limit of %.0e instances", options.MaxJobs, options.MaxPeriod, maxDomain)
	}
	var mutex sync.Mutex
	total := census{bests: make([]*find, len(judges))}
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(options.Workers)
	for period := int64(1); period <= options.MaxPeriod && groupCtx.Err() == nil; period++ {
		for shortest := int64(1); shortest <= period; shortest++ {
			group.Go(func() error {
				part := census{judges: judges, bests: make([]*find, len(judges))}
				err := part.extend(groupCtx, problem.Instance{Model: options.Model, Period: period, Jobs: append(make([]int64, 0, options.MaxJobs), shortest)})
				mutex.Lock()
				defer mutex.Unlock()
				total.examined += part.examined
				for i, f := range part.bests {
					total.offer(i, f)
				}
				return err
			})
		}
	}
	if err := cmp.Or(group.Wait(), ctx.Err()); err != nil {
		return nil, err
	}
	if total.examined == 0 {
		return nil, fmt.Errorf("the domain has no instance of the regime %s", options.Regime)
	}
	witnesses := make([]corpus.Witness, len(judges))
	for i, j := range judges {
		witnesses[i] = j.witness(total.bests[i], total.examined)
	}
	return witnesses, nil
}

// domainSize overestimates a little, and stops counting past the limit.
func (o *Options) domainSize() (size float64) {
	for period := int64(1); period <= o.MaxPeriod && size <= maxDomain; period++ {
		multisets := 1.0
		for n := 1; n <= o.MaxJobs; n++ {
			multisets *= float64(period+int64(n)-1) / float64(n)
			longest := problem.Instance{Period: period, Jobs: slices.Repeat([]int64{period}, n)}
			if n < 3 || heuristics.IgnoresOrder(o.Algorithm, longest) {
				size += multisets * float64(len(o.Betas))
			} else {
				size += math.Pow(float64(period), float64(n)) * float64(len(o.Betas))
			}
		}
	}
	return size
}

// A census is the best find for each β among some instances.
type census struct {
	judges   []judge
	bests    []*find
	examined int64
}

// offer breaks ties by the jobs, so that the result does not depend on the workers.
func (c *census) offer(beta int, f *find) {
	if best := c.bests[beta]; f != nil && (f.beats(best) || !best.beats(f) && slices.Compare(f.Jobs, best.Jobs) < 0) {
		kept := *f
		kept.Jobs = slices.Clone(f.Jobs)
		c.bests[beta] = &kept
	}
}

// extend examines the jobs, which rise, and every longer list that starts with them.
func (c *census) extend(ctx context.Context, in problem.Instance) error {
	o := c.judges[0].Options
	if slices.Max(in.Jobs) > in.LongestJob() {
		return nil
	}
	if o.Regime.admits(in) {
		if err := cmp.Or(ctx.Err(), c.examine(ctx, in)); err != nil {
			return err
		}
	} else if o.Regime == Short {
		return nil
	}
	for size := in.Jobs[len(in.Jobs)-1]; size <= in.Period && len(in.Jobs) < o.MaxJobs; size++ {
		if err := c.extend(ctx, problem.Instance{Model: in.Model, Period: in.Period, Jobs: append(in.Jobs, size)}); err != nil {
			return err
		}
	}
	return nil
}

func (c *census) examine(ctx context.Context, sorted problem.Instance) error {
	solver := exact.NewSolver(sorted)
	for i, j := range c.judges {
		in, err := problem.Instance{Model: sorted.Model, Period: sorted.Period, Jobs: slices.Clone(sorted.Jobs)}.WithBeta(j.beta)
		if err != nil {
			return err
		}
		optimum, err := solver.Solve(ctx, in.Maintenance, exact.Options{})
		if err != nil {
			return err
		}
		var worst problem.Fraction
		for more := true; more; more = !heuristics.IgnoresOrder(j.Algorithm, in) && nextOrder(in.Jobs) {
			_, cost, err := j.run(ctx, in)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			if i == 0 {
				c.examined++
			}
			if cost.Value.Cmp(worst) > 0 {
				worst = cost.Value
				c.offer(i, newFind(in, cost, optimum.Value))
			}
		}
	}
	return nil
}

// nextOrder steps to the next distinct order, lexicographically, if there is one.
func nextOrder(jobs []int64) bool {
	i := len(jobs) - 2
	for i >= 0 && jobs[i] >= jobs[i+1] {
		i--
	}
	if i < 0 {
		return false
	}
	j := len(jobs) - 1
	for jobs[j] <= jobs[i] {
		j--
	}
	jobs[i], jobs[j] = jobs[j], jobs[i]
	slices.Reverse(jobs[i+1:])
	return true
}
