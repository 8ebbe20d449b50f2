package search

import (
	"context"
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/cone"
	"github.com/ratiolab/ratiolab/experiments/internal/unfold"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// maxPolishedPeriod leaves room to multiply a time by the units of a symbolic period.
const maxPolishedPeriod = math.MaxInt64 / 2 / math.MaxInt32

// polish returns candidates at and near the worst vertex of a find's cell: the instances on which the
// algorithm compares alike and the same schedule is feasible. There both costs are linear, so a linear
// program finds that vertex. It returns none for an algorithm that a proof could not follow.
func (e evaluator) polish(ctx context.Context, f *find) []problem.Instance {
	if !isKnownToTrace(e.Algorithm) || len(f.Jobs) > symbolic.MaxJobs || f.Period > maxPolishedPeriod {
		return nil
	}
	var candidates []problem.Instance
	// Numbers that overflow only mean that there is no candidate.
	_ = cases.Guard(func() error {
		candidates = e.nearWorstVertex(ctx, f.Instance, f.schedule)
		return nil
	})
	return candidates
}

func isKnownToTrace(algorithm heuristics.Algorithm) bool {
	if program, isProgram := algorithm.(*external.Program); isProgram {
		return program.OffersTraces()
	}
	return unfold.CanFollow(algorithm)
}

func (e evaluator) nearWorstVertex(
	ctx context.Context, in problem.Instance, schedule problem.Schedule,
) []problem.Instance {
	d := cases.Domain{Model: e.Model, Beta: e.beta, Regime: string(e.Regime), Jobs: len(in.Jobs)}
	subject := unfold.Subject{Algorithm: e.Algorithm}

	point := d.PointOf(in)
	ofAlgorithm := subject.CellAt(ctx, d, point.Values)
	if ofAlgorithm.Sorted { // its symbolic form expects the jobs in that order
		in, schedule = longestFirst(in, schedule)
		point = d.PointOf(in)
		ofAlgorithm = subject.CellAt(ctx, d, point.Values)
	}
	if ofAlgorithm.Err != nil {
		return nil
	}
	ofSchedule := d.ScheduleAt(point, schedule)
	if ofSchedule.Err != nil {
		return nil
	}

	system := cone.New(d.Unknowns(), nil)
	cell := slices.Concat(ofAlgorithm.Inequalities, ofSchedule.Inequalities, d.AtMostOptimum(ofSchedule.Costs))
	if !system.Enter(cell) {
		return nil
	}
	_, cost := point.Largest(ofAlgorithm.Costs)
	_, values := system.Supremum(d.Exceeding(cost))
	if values == nil {
		return nil
	}

	// The vertex may be just outside the cell. The smaller an instance inside is, the nearer to it the sum can come.
	vertex := d.JobSet(values.WithoutOptimum())
	inside := d.JobSet(system.Solution().WithoutOptimum())
	if in.Period <= inside.Period {
		inside = in
	}
	return []problem.Instance{vertex, towards(vertex, inside, e.MaxPeriod)}
}

// towards adds to an instance as many times the vertex as the period allows. The sum is still in its cell.
func towards(vertex, in problem.Instance, maxPeriod int64) problem.Instance {
	times := max(maxPeriod-in.Period, 0) / max(vertex.Period, slices.Max(vertex.Jobs))
	sum := in.WithJobs(slices.Clone(in.Jobs))
	sum.Period += times * vertex.Period
	for j := range sum.Jobs {
		sum.Jobs[j] += times * vertex.Jobs[j]
	}
	return sum
}

// longestFirst sorts an instance's jobs, and renumbers those of its schedule.
func longestFirst(in problem.Instance, schedule problem.Schedule) (problem.Instance, problem.Schedule) {
	sorted, order := heuristics.LongestFirst(in.Jobs)
	renumbered := make(problem.Schedule, len(schedule))
	for m, intervals := range schedule {
		for _, interval := range intervals {
			jobs := make(problem.Interval, len(interval))
			for i, job := range interval {
				jobs[i] = slices.Index(order, int32(job))
			}
			renumbered[m] = append(renumbered[m], jobs)
		}
	}
	return in.WithJobs(sorted), renumbered
}
