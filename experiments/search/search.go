// Package search looks for the instances on which an algorithm does worst.
//
// Anneal is a seeded heuristic search that starts from nothing. Exhaust tries
// every instance of a small domain. Both count an instance only once its
// optimum is proved, so each result is a true lower bound on the worst case.
package search

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/ratiolab/ratiolab/experiments/corpus"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/problem"
)

// A Regime restricts the total work P.
type Regime string

const (
	Any   Regime = "any"
	Long  Regime = "long"  // P > mT, on m machines
	Short Regime = "short" // P ≤ mT
)

func (r Regime) admits(in problem.Instance) bool {
	return r == Any || (in.TotalWork() > int64(in.Model.Machines())*in.Period) == (r == Long)
}

// Options say what to search. A zero field has the default in its comment.
type Options struct {
	Algorithm heuristics.Algorithm
	Epsilon   problem.Fraction // for Bound, if the algorithm has no ε of its own
	Betas     []problem.Fraction
	Model     *problem.Model
	Regime    Regime // Any
	MaxJobs   int    // 16 on the paper's model, where optima are quickest, and otherwise 9
	MaxPeriod int64  // 10,000
	Workers   int    // every core

	// The rest is for Anneal alone.
	Seed uint64
	// Each β ends at the first limit reached; with neither, after 5 s. A
	// WorkLimit, counted in candidates, gives the same result on every machine.
	WorkLimit int64
	TimeLimit time.Duration
	Start     []problem.Instance // to begin with, if not from nothing
	Bound     string             // a formula; the search ends at the first instance above it
	Progress  func(corpus.Witness)
}

// maxJobs keeps each optimum quick to prove.
const maxJobs = 100

func (o *Options) complete() error {
	o.Regime, o.Workers = cmp.Or(o.Regime, Any), cmp.Or(o.Workers, runtime.GOMAXPROCS(0))
	o.Epsilon = heuristics.Epsilon(o.Algorithm, o.Epsilon)
	if o.Model != nil {
		o.MaxJobs = cmp.Or(o.MaxJobs, 9)
	}
	o.MaxJobs, o.MaxPeriod = cmp.Or(o.MaxJobs, 16), cmp.Or(o.MaxPeriod, 10_000)
	switch {
	case o.Algorithm == nil || len(o.Betas) == 0:
		return errors.New("a search needs an algorithm and a β")
	case o.Regime != Any && o.Regime != Long && o.Regime != Short:
		return fmt.Errorf("unknown regime %q; use any, long or short", o.Regime)
	case o.MaxJobs < 1 || o.MaxJobs > maxJobs:
		return fmt.Errorf("the most jobs, %d, must be from 1 to %d", o.MaxJobs, maxJobs)
	case o.MaxJobs <= o.Model.Maintained() && o.Regime == Long && !o.Model.HasSpeeds() && o.Model.Maintained() == o.Model.Machines():
		return fmt.Errorf("the long regime needs at least %d jobs, not %d", o.Model.Machines()+1, o.MaxJobs)
	case o.MaxPeriod < 1 || o.MaxPeriod > 1e12:
		return fmt.Errorf("the largest period, %d, must be from 1 to 10^12", o.MaxPeriod)
	case o.Workers < 0 || o.WorkLimit < 0 || o.TimeLimit < 0:
		return errors.New("workers and limits must not be negative")
	}
	largest := problem.Instance{Period: o.MaxPeriod, Jobs: slices.Repeat([]int64{o.MaxPeriod}, o.MaxJobs)}
	for _, beta := range o.Betas {
		// Other periods share no factor with β's denominator, which is the worst for overflow.
		if _, err := largest.WithBeta(beta); err != nil {
			return err
		} else if largest.Maintenance = problem.NewFraction(1, beta.Den()); largest.Validate() != nil {
			return fmt.Errorf("β = %v with periods up to %d is %w", beta, o.MaxPeriod, problem.ErrOverflow)
		}
	}
	return heuristics.CheckServes(o.Algorithm, o.Model)
}

// A FailedError is an instance on which the algorithm gave no valid schedule.
// That is worse than any ratio, so it ends the search.
type FailedError struct {
	Instance problem.Instance
	Cause    error
}

func (e *FailedError) Error() string {
	instance, _ := json.Marshal(e.Instance)
	return fmt.Sprintf("the algorithm failed on %s: %s", instance, external.Describe(e.Cause))
}

func (e *FailedError) Unwrap() error { return e.Cause }
