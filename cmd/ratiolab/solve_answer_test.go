package main

import (
	"context"
	"testing"
	"time"

	"github.com/ratiolab/ratiolab/exact"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
)

// claimsAnHour measures itself, as a program does.
type claimsAnHour struct{ heuristics.Algorithm }

func (c claimsAnHour) ScheduleMeasured(ctx context.Context, in problem.Instance) (heuristics.Outcome, error) {
	schedule, err := c.Schedule(ctx, in)
	return heuristics.Outcome{Schedule: schedule, Took: time.Hour}, err
}

func TestSolveShowsAProgramsOwnTime(t *testing.T) {
	in := problem.Instance{Period: 10, Jobs: []int64{6, 4}}
	got := answerOf(t.Context(), claimsAnHour{builtinAlgorithms()[0]}, in, exact.Options{})
	if got.err != nil || got.seconds != time.Hour.Seconds() {
		t.Errorf("%v seconds, and the error %v", got.seconds, got.err)
	}
}
