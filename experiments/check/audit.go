package check

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/ratiolab/ratiolab/results"
)

// An audit holds a run's rows of H against the facts and the cases of the proof of f.
//
// It solves each instance again, since some facts need k and an optimal schedule,
// which a run does not store. That is slow, so it collects samples and audits many
// in parallel. Their tallies are added in the run's order, so the row that is quoted
// does not depend on the number of workers.
type audit struct {
	run     *results.Run
	h       int // the index of H in the design; of its first variant, if it has several values of ε
	workers int

	waiting []*results.Sample
	tallies [claimCount]tally
}

// samplesPerWorker is how many samples wait for each worker before they are audited.
const samplesPerWorker = 32

func newAudit(run *results.Run, workers int) (*audit, error) {
	h := slices.IndexFunc(run.Experiment.Algorithms, func(a results.Algorithm) bool { return a.Base() == "h" })
	if h < 0 {
		return nil, errors.New("the lemmas are about the algorithm h, which this run does not have")
	}
	return &audit{run: run, h: h, workers: workers}, nil
}

func (a *audit) add(ctx context.Context, sample *results.Sample) error {
	if _, hasH := sample.Row(sample.Rows[0].Beta, a.h); !hasH {
		return nil
	}

	a.waiting = append(a.waiting, sample)
	if len(a.waiting) < samplesPerWorker*a.workers {
		return nil
	}
	return a.auditWaiting(ctx)
}

func (a *audit) auditWaiting(ctx context.Context) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(a.workers)
	jobSets := make([]jobSetAudit, len(a.waiting))
	for i, sample := range a.waiting {
		jobSets[i] = jobSetAudit{design: a.run.Experiment, sample: sample, h: a.h}
		group.Go(func() error { return jobSets[i].run(ctx) })
	}
	if err := group.Wait(); err != nil {
		return err
	}

	for i := range jobSets {
		for c := range claimCount {
			a.tallies[c].addJobSet(&jobSets[i].tallies[c])
		}
	}
	a.waiting = a.waiting[:0]
	return nil
}

func (a *audit) finish(ctx context.Context) ([]Result, error) {
	if err := a.auditWaiting(ctx); err != nil {
		return nil, err
	}

	var found []Result
	for c, t := range a.tallies {
		t.Name = claimNames[c]
		if t.Violated > 0 {
			row := t.firstViolation.row
			text := fmt.Sprintf("does not hold, with makespan %v and optimum %s", row.Makespan, optimumText(row))
			t.Findings = []Finding{t.firstViolation.reproducibleFinding(a.run, text)}
		}
		found = append(found, t.Result)
	}
	return found, nil
}
