package unfold

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// A Failure is a small instance on which the real algorithm gives no valid schedule.
type Failure struct {
	Instance problem.Instance
	Cause    error
}

func (f *Failure) Error() string {
	return fmt.Sprintf("it fails with T = %d and the jobs %v: %s",
		f.Instance.Period, f.Instance.Jobs, external.Describe(f.Cause))
}

// A suspicion is an error at an instance. It may be the algorithm's fault, or only the proof's.
type suspicion struct {
	instance problem.Instance
	cause    error
}

func (s *suspicion) Error() string { return s.cause.Error() }

// suspect returns a suspicion at values of the unknowns, unless those are too large for an instance.
func suspect(d cases.Domain, values []int64, cause error) error {
	in, err := d.Instance(values)
	if err != nil {
		return fmt.Errorf("%w: %w", symbolic.ErrOverflow, err)
	}
	return &suspicion{instance: in, cause: cause}
}

// explain returns the error of a context that has ended, and any other but a suspicion as it is. For a
// suspicion it runs the algorithm there as solve would, and returns a *Failure if it fails then too.
func (s Subject) explain(ctx context.Context, d cases.Domain, err error) error {
	suspected, isSuspicion := errors.AsType[*suspicion](err)
	if ctx.Err() != nil || !isSuspicion {
		return cmp.Or(ctx.Err(), err)
	}
	return cases.Guard(func() error {
		err := s.examine(ctx, d, suspected)
		return cmp.Or(ctx.Err(), err)
	})
}

func (s Subject) examine(ctx context.Context, d cases.Domain, suspected *suspicion) error {
	in := suspected.instance
	if _, err := heuristics.Measure(ctx, s.Algorithm, in); err != nil {
		return s.shrink(ctx, d, &Failure{Instance: in, Cause: err})
	}
	if errors.Is(suspected.cause, heuristics.ErrNotProvable) { // the instance plays no part
		return s.notProvable(suspected.cause)
	}
	times := fmt.Sprintf("T = %d", in.Period)
	if d.Betas != nil {
		times += fmt.Sprintf(", t = %v", in.Maintenance)
	}
	return fmt.Errorf("%s with %s and the jobs %v: %w", s.Algorithm.Name(), times, in.Jobs, suspected.cause)
}

func (s Subject) notProvable(cause error) error {
	if _, isProgram := s.program(); isProgram {
		return fmt.Errorf("%s cannot be proved: %w", s.Algorithm.Name(), cause)
	}
	return cause // it names the algorithm
}

// maxShrunkTime limits the instances that shrink tries.
const maxShrunkTime = 200

// shrink looks for a smaller instance that fails too: among rounded copies, and then among shorter periods.
func (s Subject) shrink(ctx context.Context, d cases.Domain, failure *Failure) *Failure {
	in := failure.Instance
	largest := max(in.Period, slices.Max(in.Jobs))
	failure = s.firstFailure(ctx, d, failure, largest, func(size int64) problem.Instance {
		return scaled(in, float64(size)/float64(largest))
	})

	in = failure.Instance
	return s.firstFailure(ctx, d, failure, in.Period, func(period int64) problem.Instance {
		in.Period = period
		return in
	})
}

// firstFailure tries a job set for each size from 1 up to before the known failure's own, and else returns that.
func (s Subject) firstFailure(
	ctx context.Context, d cases.Domain, known *Failure, ownSize int64, ofSize func(int64) problem.Instance,
) *Failure {
	beta, _ := known.Instance.Beta()
	for size := int64(1); size < min(ownSize, maxShrunkTime); size++ {
		in, err := ofSize(size).WithBeta(beta)
		if err != nil || !d.Holds(d.PointOf(in)) {
			continue
		}
		if _, err := heuristics.Measure(ctx, s.Algorithm, in); err != nil {
			return &Failure{Instance: in, Cause: err}
		}
	}
	return known
}

// scaled multiplies the period and the jobs by a factor, and rounds each to at least 1.
func scaled(in problem.Instance, factor float64) problem.Instance {
	round := func(time int64) int64 { return max(int64(math.Round(float64(time)*factor)), 1) }
	in = in.WithJobs(slices.Clone(in.Jobs))
	in.Period = round(in.Period)
	for job, time := range in.Jobs {
		in.Jobs[job] = round(time)
	}
	return in
}
