// Package prove finds the supremum of an algorithm's ratio over all instances of at most so many
// jobs with real times. It follows the algorithm's comparisons, branches on the optimal
// schedule, and closes each case by linear programming in exact integers.
//
// The algorithm may be a user's own, in Go or as an external program. It is then first unfolded
// into a decision tree, which the certificate carries.
//
// Supremum finds the value, and Result.WriteCertificate writes down why it is right.
// Package verify checks such a certificate, and needs nothing of this package to do so.
package prove

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"strings"
	"time"

	"github.com/ratiolab/ratiolab/experiments/corpus"
	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/given"
	"github.com/ratiolab/ratiolab/experiments/internal/unfold"
	"github.com/ratiolab/ratiolab/experiments/search"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// Options say what to prove.
type Options struct {
	Algorithm heuristics.Algorithm // must be a heuristics.Provable or an *external.Program
	Model     *problem.Model
	Beta      problem.Fraction
	Regime    search.Regime // Any if empty
	MaxJobs   int
	// LongestFirst limits the claim to the instances whose jobs come in that order.
	LongestFirst bool
	// Given limits it to those that meet some conditions, such as "longest <= T/3".
	Given []string
	// If a Bound is exceeded, the proof ends with that number of jobs, and the witness exceeds it too.
	Bound     *big.Rat
	Workers   int           // every core if 0
	TimeLimit time.Duration // none if 0
	// Progress tells how many cases with so many jobs are done. The total is 0 while they are being listed.
	Progress func(jobs, done, total int)
}

// A Result encloses the supremum for MaxJobs between Lower and Upper.
type Result struct {
	Lower, Upper *big.Rat // Upper is nil if none is known
	// Supremum is exact for at most Covered jobs, and nil if those make no instance.
	Supremum *big.Rat
	Covered  int
	Witness  corpus.Witness // within 0.1% of Lower
	Cases    int64

	options Options
	worst   *worstCase        // has the Supremum
	parts   []*part           // for at most Covered jobs
	sources []external.Source // of a user's algorithm
}

// maxMachines keeps the cases of a schedule countable.
const maxMachines = symbolic.MaxJobs

// complete fills in the defaults, and refuses what cannot be proved.
func (o *Options) complete() error {
	o.Regime = cmp.Or(o.Regime, search.Any)
	o.Workers = cmp.Or(o.Workers, runtime.GOMAXPROCS(0))
	if o.Progress == nil {
		o.Progress = func(int, int, int) {}
	}

	switch {
	case o.Algorithm == nil:
		return errors.New("a proof needs an algorithm")
	case !unfold.CanFollow(o.Algorithm):
		return fmt.Errorf("%s %w; search can look for its worst cases", o.Algorithm.Name(), heuristics.ErrNotProvable)
	case o.Regime != search.Any && o.Regime != search.Long && o.Regime != search.Short:
		return fmt.Errorf("unknown regime %q; use any, long or short", o.Regime)
	case o.MaxJobs < 1 || o.MaxJobs > symbolic.MaxJobs || o.Model.Machines() > maxMachines:
		return fmt.Errorf("a proof takes from 1 to %d jobs, and as many machines", symbolic.MaxJobs)
	case o.Beta.Sign() < 0 || o.Workers < 0 || o.TimeLimit < 0:
		return errors.New("β, workers and limits must not be negative")
	}
	return heuristics.CheckServes(o.Algorithm, o.Model)
}

func (o *Options) subject() unfold.Subject {
	return unfold.Subject{Algorithm: o.Algorithm, Workers: o.Workers}
}

// domain has no algorithm yet.
func (p *prover) domain(jobs int) cases.Domain {
	return cases.Domain{
		Model:        p.Model,
		Beta:         p.Beta,
		Betas:        p.betas,
		Regime:       string(p.Regime),
		Jobs:         jobs,
		LongestFirst: p.LongestFirst,
		Conditions:   p.conditions,
	}
}

func (o *Options) breaksBound(ratio *big.Rat) bool { return o.Bound != nil && ratio.Cmp(o.Bound) > 0 }

// epsilon is 0 for an algorithm without that parameter.
func (o *Options) epsilon() problem.Fraction {
	return heuristics.Epsilon(o.Algorithm, problem.Fraction{})
}

// Supremum works through each number of jobs in turn. A time limit is no error. After the end of ctx, or
// with a symbolic.ErrOverflow, the Result holds what was shown until then. If the algorithm gives no valid
// schedule for some instance, the error is a *search.FailedError with a small one.
func Supremum(ctx context.Context, options Options) (Result, error) {
	shared, cancel, err := newProver(ctx, options)
	if err != nil {
		return Result{}, err
	}
	defer cancel()
	p := &pointProver{prover: shared}

	r, stop := p.coverAll()
	keepsResult := errors.Is(stop, symbolic.ErrOverflow) && p.incumbent != nil
	if stop != nil && !keepsResult {
		return Result{}, asFailedError(stop)
	}
	if r.sources, err = p.sources(); err != nil {
		return Result{}, err
	}

	if p.incumbent == nil {
		if r.Covered == p.MaxJobs {
			return Result{}, p.noInstance("at β = " + p.Beta.String())
		}
		r.Lower = big.NewRat(1, 1) // no algorithm beats the optimum
		return r, ctx.Err()
	}

	r.Lower = p.incumbent.ratio
	err = cases.Guard(func() (err error) {
		r.Witness, err = p.witness(p.incumbent)
		return err
	})
	return r, cmp.Or(stop, err, ctx.Err())
}

// newProver checks the options. The prover's context has their time limit.
func newProver(ctx context.Context, options Options) (*prover, context.CancelFunc, error) {
	if err := options.complete(); err != nil {
		return nil, nil, err
	}
	conditions, err := given.Parse(options.Given, options.Model.Machines())
	if err != nil {
		return nil, nil, err
	}

	p := &prover{Options: options, conditions: conditions, ctx: ctx}
	cancel := func() {}
	if options.TimeLimit > 0 {
		p.ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
	}
	return p, cancel, nil
}

// asFailedError gives an algorithm's failure the type that users know, and leaves other errors as they are.
func asFailedError(err error) error {
	if failure, failed := errors.AsType[*unfold.Failure](err); failed {
		return &search.FailedError{Instance: failure.Instance, Cause: failure.Cause}
	}
	return err
}

// sources returns none for a built-in algorithm.
func (o *Options) sources() ([]external.Source, error) {
	if o.subject().IsBuiltin() {
		return nil, nil
	}
	return o.subject().Sources()
}

// noInstance is the error for options that leave nothing to prove.
func (o *Options) noInstance(where string) error {
	if len(o.Given) > 0 {
		return fmt.Errorf("%s no instance of at most %d jobs in the regime %s has %s",
			where, o.MaxJobs, o.Regime, strings.Join(o.Given, " and "))
	}
	return fmt.Errorf("no instance of %d jobs is in the regime %s", o.MaxJobs, o.Regime)
}

// coverAll returns a Result that lacks only Lower and the Witness, also with an error.
func (p *pointProver) coverAll() (Result, error) {
	r := Result{options: p.Options}
	for jobs := 1; jobs <= p.MaxJobs && !p.breaksBound(p.incumbentRatio()); jobs++ {
		upper, finished, err := p.cover(jobs)
		if err != nil {
			return r, withJobs(jobs, err)
		}
		if jobs == p.MaxJobs {
			r.Upper = upper
		}
		if !finished {
			break
		}

		r.Covered = jobs
		r.parts = p.parts
		if p.incumbent != nil {
			r.Supremum = p.incumbent.ratio
			r.worst = p.incumbent
		}
	}
	r.Cases = p.cases.Load()
	return r, nil
}

// withJobs says where an overflow has stopped a proof.
func withJobs(jobs int, err error) error {
	if errors.Is(err, symbolic.ErrOverflow) {
		return fmt.Errorf("with %d jobs, %w", jobs, err)
	}
	return err
}
