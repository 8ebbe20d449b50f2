package search

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ratiolab/ratiolab/experiments/corpus"
	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/problem"
)

// A round is short chains that start from the same elite and are merged in
// order, so that its outcome does not depend on the number of workers.
const (
	chainsPerRound = 32
	chainLength    = 200
	// Once the walks have found what is easy, some chains sift planted packings. Most of those cost no optimum.
	firstSifting, siftLength = 24, 3000
	polishEvery              = 64
)

// Anneal returns the worst instance found for each β, shrunk to few jobs and
// small numbers. With a Bound, the list ends at the first counterexample. After
// an error or the end of ctx, it holds what was found until then.
func Anneal(ctx context.Context, options Options) ([]corpus.Witness, error) {
	if options.WorkLimit == 0 {
		options.TimeLimit = cmp.Or(options.TimeLimit, 5*time.Second)
	}
	judges, err := options.judges()
	if err != nil {
		return nil, err
	}
	var bests []*find
	var witnesses []corpus.Witness
	seeds := options.Start
	for _, j := range judges {
		a := &annealing{judge: j, elite: elite{}}
		err := a.run(ctx, seeds)
		ranked := a.elite.ranked()
		if len(ranked) == 0 {
			return witnesses, cmp.Or(err, fmt.Errorf("found no instance of this regime at β = %v within the limit", j.beta))
		}
		best := ranked[0][0]
		if err == nil {
			best, err = a.shrink(ctx, best)
		}
		bests, witnesses = append(bests, best), append(witnesses, j.witness(best, a.examined))
		if options.Progress != nil {
			options.Progress(witnesses[len(witnesses)-1])
		}
		if err != nil || j.violates(best) {
			return witnesses, err
		}
		// The next β is a neighbour, where the same shapes tend to be bad.
		seeds = slices.Clone(options.Start)
		for _, f := range slices.Concat(ranked...) {
			seeds = append(seeds, f.Instance)
		}
	}
	return witnesses, shareBack(ctx, judges, bests, witnesses)
}

func (o *Options) judges() ([]judge, error) {
	if err := o.complete(); err != nil {
		return nil, err
	}
	judges := make([]judge, len(o.Betas))
	for i, beta := range o.Betas {
		judges[i] = judge{Options: o, beta: beta}
	}
	if o.Bound == "" {
		return judges, nil
	}
	limits, err := bounds.OnModel(o.Bound, o.Betas, o.Epsilon, o.Model)
	for i, limit := range limits {
		judges[i].bound = limit
	}
	return judges, err
}

// shareBack tries on each β the finds of the next few, which came too late to seed it.
func shareBack(ctx context.Context, judges []judge, bests []*find, witnesses []corpus.Witness) error {
	for i, j := range slices.Backward(judges) {
		for _, other := range bests[i+1 : min(i+20, len(bests))] {
			f, err := j.measure(ctx, other.Instance, bests[i].ratio)
			if err != nil {
				return err
			}
			if f != nil && f.beats(bests[i]) {
				bests[i], witnesses[i] = f, j.witness(f, witnesses[i].Examined)
			}
		}
	}
	return nil
}

// An annealing is the search at one β.
type annealing struct {
	judge
	elite    elite
	examined int64
	deadline time.Time // zero for none
}

func (a *annealing) late() bool { return !a.deadline.IsZero() && time.Now().After(a.deadline) }

func (a *annealing) run(ctx context.Context, seeds []problem.Instance) error {
	if a.TimeLimit > 0 {
		// Shrinking gets the last twentieth.
		end := time.Now().Add(a.TimeLimit)
		a.deadline = end.Add(-a.TimeLimit / 20)
		defer func() { a.deadline = end }()
	}
	for _, seed := range seeds {
		f, err := a.measure(ctx, problem.Instance{Period: seed.Period, Jobs: seed.Jobs}, 0)
		if a.elite.offer(f); err != nil {
			return err
		}
	}
	for round := uint64(0); !a.late() && (a.WorkLimit == 0 || a.examined < a.WorkLimit); round++ {
		ranked := a.elite.ranked()
		if len(ranked) > 0 && a.violates(ranked[0][0]) {
			break
		}
		chains := make([]chain, chainsPerRound)
		group, groupCtx := errgroup.WithContext(ctx)
		group.SetLimit(a.Workers)
		for i := range chains {
			length, walk := int64(chainLength), (*chain).walk
			if i%4 == 0 && round >= firstSifting && a.Model == nil && len(ranked) > 0 {
				length, walk = siftLength, (*chain).sift
			}
			if a.WorkLimit > 0 {
				length = min(length, (a.WorkLimit-a.examined+int64(i))/chainsPerRound)
			}
			random := rand.New(rand.NewPCG(a.Seed, round*chainsPerRound+uint64(i)))
			chains[i] = chain{annealing: a, mutator: mutator{random, a.MaxJobs, a.MaxPeriod}, found: elite{}}
			group.Go(func() error { return walk(&chains[i], groupCtx, ranked, length) })
		}
		err := group.Wait()
		for _, c := range chains {
			a.examined += c.steps
			for _, f := range slices.Concat(c.found.ranked()...) {
				a.elite.offer(f)
			}
		}
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return err
		}
	}
	return nil
}
