package check

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/ratiolab/ratiolab/results"
)

// An audit holds a run's rows of H against the facts and the cases of the proof.
// It solves each instance again, since some facts need k and an optimal schedule.
type audit struct {
	run     *results.Run
	h       int
	workers int
	waiting []*results.Sample
	tallies [claims]tally
}

// A tally is a claim's result so far, and the row of its first violation.
type tally struct {
	Result
	breach place
}

func newAudit(run *results.Run, workers int) (*audit, error) {
	a := &audit{run: run, h: slices.IndexFunc(run.Experiment.Algorithms, func(a results.Algorithm) bool { return a.Base() == "h" }), workers: workers}
	if a.h < 0 {
		return nil, errors.New("the lemmas are about the algorithm h, which this run does not have")
	}
	return a, nil
}

func (a *audit) add(ctx context.Context, sample *results.Sample) error {
	if _, runs := sample.Row(0, a.h); !runs {
		return nil
	}
	if a.waiting = append(a.waiting, sample); len(a.waiting) < 32*a.workers {
		return nil
	}
	return a.flush(ctx)
}

// flush audits the waiting samples in parallel, and adds them up in order.
func (a *audit) flush(ctx context.Context) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(a.workers)
	cases := make([]evidence, len(a.waiting))
	for i, sample := range a.waiting {
		group.Go(func() error {
			cases[i] = evidence{design: a.run.Experiment, sample: sample, h: a.h}
			return cases[i].gather(ctx)
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for i := range cases {
		for c, found := range cases[i].tallies {
			t := &a.tallies[c]
			if t.Violated == 0 {
				t.breach = found.breach
			}
			t.Instances += min(found.Examined, 1)
			t.Examined, t.Violated, t.Undecided = t.Examined+found.Examined, t.Violated+found.Violated, t.Undecided+found.Undecided
			if found.LeastSlack != nil {
				t.noteSlack(*found.LeastSlack)
			}
		}
	}
	a.waiting = a.waiting[:0]
	return nil
}

func (a *audit) finish(ctx context.Context) (found []Result, err error) {
	if err := a.flush(ctx); err != nil {
		return nil, err
	}
	for c, t := range a.tallies {
		if t.Name = claimNames[c]; t.Violated > 0 {
			t.Findings = []Finding{t.breach.reproducible(a.run, fmt.Sprintf("does not hold, with makespan %v and optimum %s", t.breach.row.Makespan, optimumText(t.breach.row)))}
		}
		found = append(found, t.Result)
	}
	return found, nil
}
