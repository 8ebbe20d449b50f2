package heuristics

import (
	"context"

	"github.com/ratiolab/ratiolab/heuristics/internal/shop"
	"github.com/ratiolab/ratiolab/problem"
)

// Multifit bisects on the makespan, after Coffman, Garey and Johnson (1978). For each
// guess it takes the jobs longest first, each to the lowest machine that can still finish
// in time with it, into its first interval with room or a new one. A pass takes O(n log n).
func Multifit() Algorithm {
	info := Info{Label: "Multifit", Serves: func(m *problem.Model) bool { return m.Objective() != problem.TotalCompletion && !m.Resumes() }}
	return sorting(&function{name: "multifit", info: info, schedule: func(ctx context.Context, in problem.Instance) (problem.Schedule, error) {
		jobs := longestFirst(in.Jobs)
		pack := func(deadline int64) *shop.Shop {
			s := shop.New(in, true)
			for turn, size := range jobs.sizes {
				machine := s.FirstInTime(size, deadline)
				if machine < 0 {
					return nil
				}
				s.Put(machine, size, jobs.position(turn))
			}
			return s
		}
		best := pack(problem.Unlimited)
		for failed := int64(0); failed+1 < best.Finish() && ctx.Err() == nil; {
			guess := (failed + best.Finish()) / 2
			if s := pack(guess); s != nil {
				best = s
			} else {
				failed = guess
			}
		}
		return best.Schedule(), ctx.Err()
	}})
}
