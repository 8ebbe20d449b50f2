package heuristics

import (
	"context"
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
)

// MLPT is LPT on one machine, after which the lightest batch goes last. It takes O(n log n).
func MLPT() Algorithm {
	serves := func(m *problem.Model) bool { return m.Machines() == 1 && !m.Resumes() }
	info := Info{
		Label: "MLPT", Serves: serves, Usual: func(m *problem.Model) bool { return serves(m) && m.Objective() == problem.Makespan },
		Guarantees: []Guarantee{{Formula: "2", Source: "Yu, Zhang, Steiner 2014", On: oneFixed}},
	}
	return sorting(&function{name: "mlpt", trace: traceMLPT, info: info, schedule: func(ctx context.Context, in problem.Instance) (problem.Schedule, error) {
		schedule, err := LPT().Schedule(ctx, in)
		if err != nil {
			return nil, err
		}
		intervals, lightest, least := schedule[0], 0, int64(math.MaxInt64)
		for i, interval := range intervals {
			var load int64
			for _, job := range interval {
				load += in.Jobs[job]
			}
			if load <= least {
				lightest, least = i, load
			}
		}
		return movedLast(intervals, lightest), nil
	}})
}

func movedLast(intervals []problem.Interval, at int) problem.Schedule {
	return problem.Schedule{slices.Concat(intervals[:at], intervals[at+1:], intervals[at:at+1])}
}
