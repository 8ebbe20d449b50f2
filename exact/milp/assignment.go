package milp

import (
	"context"
	"fmt"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
)

// mostIntervals bounds a machine's intervals in some optimal schedule. In one,
// any two intervals of a machine together exceed the period, so b of them hold
// at least ⌊b/2⌋ periods of work; and no machine ends later than under LPT.
func mostIntervals(in problem.Instance) (int, error) {
	schedule, err := heuristics.LPT().Schedule(context.Background(), in)
	if err != nil {
		return 0, err
	}
	latest, err := problem.Verify(in, schedule)
	most := 1
	for most < len(in.Jobs) && in.Finish(int64((most+1)/2)*in.Period, most+1).Cmp(latest) <= 0 {
		most++
	}
	return most, err
}

func assignment(original, in problem.Instance) (func(*program), error) {
	most, err := mostIntervals(original)
	if err == nil && int64(most)*int64(len(in.Jobs))*problem.Machines > maxVariables {
		err = fmt.Errorf("the assignment model would have more than %d variables; try the arcflow model", maxVariables)
	}
	return func(p *program) {
		once := make([][]term, len(in.Jobs))
		for m := range problem.Machines {
			work, used := []term{{-1, load(m)}}, []term{{-1, intervals(m)}}
			for i := range most {
				open := fmt.Sprintf("y%d_%d", m+1, i+1)
				capacity := []term{{-in.Period, open}}
				for j, time := range in.Jobs {
					placed := fmt.Sprintf("x%d_%d_%d", m+1, i+1, j)
					p.binaries = append(p.binaries, placed)
					once[j] = append(once[j], term{1, placed})
					capacity = append(capacity, term{time, placed})
				}
				p.atMostZero(capacity, fmt.Sprintf("carry%d_%d", m+1, i+1))
				if i > 0 {
					p.row([]term{used[i], {-1, open}}, ">=", 0)
				}
				p.binaries = append(p.binaries, open)
				work, used = append(work, capacity[1:]...), append(used, term{1, open})
			}
			p.row(work, "=", 0)
			p.row(used, "=", 0)
		}
		for _, terms := range once {
			p.row(terms, "=", 1)
		}
	}, err
}
