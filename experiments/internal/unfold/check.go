package unfold

import (
	"context"
	"fmt"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/decision"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// CheckTree checks that the algorithm and a tree give the same schedule on every instance of a domain.
//
// It unfolds the algorithm anew, and walks through the cells of both trees together. So the
// two need not ask the same questions, and an algorithm that was only rewritten still passes.
func (s Subject) CheckTree(ctx context.Context, d cases.Domain, stored *decision.Tree) error {
	own, err := s.Unfold(ctx, d, func(int) {})
	if err != nil {
		return err
	}
	if own.Sorts != stored.Sorts {
		return fmt.Errorf("%s and the decision tree differ: only one of them sorts the jobs first", s.Algorithm.Name())
	}

	d.Algorithm = func(in *symbolic.Instance) (problem.Schedule, error) {
		ownSchedule, _ := own.Trace(in)
		storedSchedule, _ := stored.Root.Trace(in)
		if !isSame(ownSchedule, storedSchedule) {
			return nil, fmt.Errorf("it returns %v, but the decision tree %v", ownSchedule, storedSchedule)
		}
		return ownSchedule, nil
	}
	_, err = s.CompareCells(ctx, d)
	return err
}
