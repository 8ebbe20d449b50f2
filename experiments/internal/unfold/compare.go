package unfold

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/cone"
	"github.com/ratiolab/ratiolab/experiments/internal/parallel"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/internal/algebraic"
	"github.com/ratiolab/ratiolab/internal/integer"
	"github.com/ratiolab/ratiolab/problem"
)

// A sample is an instance at which the real algorithm must do as a cell says.
type sample struct {
	cell     *cases.Cell
	instance problem.Instance
	value    algebraic.Number // of the cell's schedule
}

// CompareCells holds the real algorithm to the domain's at several points of every cell.
// It returns how many cells there are, and the error of ctx if that has ended.
func (s Subject) CompareCells(ctx context.Context, d cases.Domain) (cells int, _ error) {
	system := cone.NewStoppable(ctx, d.Unknowns(), nil)
	var waiting []cases.Cell
	var failure error

	compareWaiting := func() {
		if failure == nil {
			failure = s.compareForms(ctx, d, waiting)
		}
		if failure != nil {
			system.Stop()
		}
		cells += len(waiting)
		waiting = waiting[:0]
	}
	overflow := cases.Guard(func() error {
		d.Cells(system, func(cell cases.Cell) {
			waiting = append(waiting, cell.Clone())
			if len(waiting) == roundSize {
				compareWaiting()
			}
		})
		return nil
	})
	compareWaiting()
	return cells, cmp.Or(failure, overflow, ctx.Err())
}

// compareForms runs the algorithm on integers at several points of each cell. A program must return the cell's
// schedule there. An algorithm in Go must return one of the same value, since its forms may break ties differently.
func (s Subject) compareForms(ctx context.Context, d cases.Domain, cells []cases.Cell) error {
	batches := slices.Collect(slices.Chunk(cells, pointsInBatch/mostPointsOfCell))
	err := parallel.Each(ctx, s.Workers, len(batches), func(i int) error {
		var samples []sample
		for j := range batches[i] {
			cell := &batches[i][j]
			more, err := samplesOf(d, cell, pointsOf(d, *cell))
			if err != nil {
				return err
			}
			samples = append(samples, more...)
			if cell.Sorted && !d.LongestFirst { // the symbolic form says that the order makes no difference
				samples = append(samples, samples[len(samples)-1].reversed())
			}
		}
		return s.compareAt(ctx, samples)
	})
	return s.explain(ctx, d, err)
}

// CompareAt holds the real algorithm to a cell at one of its points. A point that is too large for an
// instance is passed over, unless the cell has an error.
func (s Subject) CompareAt(ctx context.Context, d cases.Domain, cell cases.Cell, point cone.Values) error {
	err := cases.Guard(func() error {
		samples, err := samplesOf(d, &cell, [][]int64{point.WithoutOptimum()})
		if err != nil {
			return err
		}
		return s.compareAt(ctx, samples)
	})
	if err == nil || cell.Err == nil && errors.Is(err, symbolic.ErrOverflow) {
		return nil
	}
	return s.explain(ctx, d, err)
}

func samplesOf(d cases.Domain, cell *cases.Cell, points [][]int64) ([]sample, error) {
	if cell.Err != nil {
		return nil, suspect(d, points[0], cell.Err)
	}

	var samples []sample
	for i, values := range points {
		in, err := wholeInstance(d, values)
		if err != nil && i == 0 {
			return nil, fmt.Errorf("%w: %w", symbolic.ErrOverflow, err)
		}
		if err != nil { // its numbers are too large
			continue
		}

		// The instance is a multiple of the point, and the first job tells which.
		atPoint, _ := cases.Point{Values: values}.Largest(cell.Costs)
		num, den := atPoint.Terms()
		value := algebraic.Fraction(num.Mul(integer.Of(in.Jobs[0])), den.Mul(integer.Of(values[1])))
		samples = append(samples, sample{cell: cell, instance: in, value: value})
	}
	return samples, nil
}

// wholeInstance returns the smallest instance at some values in which t is whole too. Python is slow with fractions.
func wholeInstance(d cases.Domain, values []int64) (problem.Instance, error) {
	in, err := d.Instance(values)
	if err != nil {
		return in, err
	}
	factor := in.Maintenance.Den()
	for job := range in.Jobs {
		in.Jobs[job] *= factor
	}
	in.Period *= factor
	in.Maintenance = problem.Whole(in.Maintenance.Num())
	return in, in.Validate()
}

// reversed returns the sample with its jobs in the opposite order.
func (s sample) reversed() sample {
	s.instance = s.instance.WithJobs(slices.Clone(s.instance.Jobs))
	slices.Reverse(s.instance.Jobs)
	return s
}

func (s Subject) compareAt(ctx context.Context, samples []sample) error {
	program, isProgram := s.program()
	if !isProgram {
		return s.compareValues(ctx, samples)
	}

	instances := make([]problem.Instance, len(samples))
	for i, sample := range samples {
		instances[i] = sample.instance
	}
	schedules, err := program.Schedules(ctx, instances)
	for i, schedule := range schedules {
		if err := samples[i].checkSchedule(schedule); err != nil {
			return &suspicion{instance: samples[i].instance, cause: err}
		}
	}
	if err != nil {
		return &suspicion{instance: samples[len(schedules)].instance, cause: err}
	}
	return nil
}

func (s Subject) compareValues(ctx context.Context, samples []sample) error {
	for _, sample := range samples {
		outcome, err := heuristics.Measure(ctx, s.Algorithm, sample.instance)
		if err == nil {
			err = sample.checkValue(outcome.Value)
		}
		if err != nil {
			return &suspicion{instance: sample.instance, cause: err}
		}
	}
	return nil
}

func (s sample) checkSchedule(schedule problem.Schedule) error {
	if !isSame(schedule, s.cell.Schedule) {
		return fmt.Errorf("it returns %v on integers, but %v on unknown times; if it divides by / or multiplies by "+
			"a float, rounding may break a tie, so use a Fraction; and it must not depend on the seed, or on "+
			"a time's type or text", schedule, s.cell.Schedule)
	}
	value, err := problem.Verify(s.instance, schedule)
	if err != nil {
		return err
	}
	return s.checkValue(value)
}

func (s sample) checkValue(value problem.Fraction) error {
	if algebraic.OfFraction(value).Cmp(s.value) != 0 {
		return fmt.Errorf("it costs %v, but its symbolic form %v", value, s.value)
	}
	return nil
}

func isSame(a, b problem.Schedule) bool {
	return slices.EqualFunc(a, b, func(a, b []problem.Interval) bool { return slices.EqualFunc(a, b, slices.Equal) })
}
