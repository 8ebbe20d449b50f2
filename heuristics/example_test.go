package heuristics_test

import (
	"context"
	"fmt"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
)

func ExampleNew() {
	oneEach := heuristics.New("one-each", func(_ context.Context, in problem.Instance) (problem.Schedule, error) {
		schedule := make(problem.Schedule, problem.Machines)
		for job := range in.Jobs {
			schedule[job%2] = append(schedule[job%2], problem.Interval{job})
		}
		return schedule, nil
	})
	in := problem.Instance{Period: 10, Maintenance: problem.NewFraction(5, 2), Jobs: []int64{6, 4, 5, 5}}
	fmt.Println(heuristics.Run(context.Background(), oneEach, in))
	// Output: [[[0] [2]] [[1] [3]]] 13.5 <nil>
}
