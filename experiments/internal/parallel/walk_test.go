package parallel_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/parallel"
)

// A lister notes the number of each case, which is its one term, and closes every seventh.
type lister struct{ numbers *[]int64 }

func (l lister) Enter(inequalities []cases.Inequality) bool {
	number := inequalities[0].Terms[0]
	*l.numbers = append(*l.numbers, number)
	return number%7 != 0
}

func (lister) Leave() {}

// descend walks through a binary tree in which the children of n are 2n and 2n + 1.
func descend(refuter cases.Refuter, number int64, visit func(number int64)) {
	if refuter.Enter([]cases.Inequality{{Terms: []int64{number}}}) && number < 1<<12 {
		visit(number)
		descend(refuter, 2*number, visit)
		descend(refuter, 2*number+1, visit)
	}
	refuter.Leave()
}

type share = parallel.Share[[]int64]

func walkWith(ctx context.Context, workers, depth int, visit func(*share, int64)) (all []int64, _ error) {
	walk := func(s *share) error {
		descend(s.Lead(lister{&s.Output}), 1, func(number int64) { visit(s, number) })
		return nil
	}
	err := parallel.Walk(ctx, workers, depth, walk, func(numbers []int64) error {
		all = append(all, numbers...)
		return nil
	})
	return all, err
}

func TestASharedWalkHasEachCaseOnceAndInOrder(t *testing.T) {
	var want []int64
	descend(lister{&want}, 1, func(int64) {})
	for _, workers := range []int{1, 2, 5} {
		for _, depth := range []int{1, 4, 12, 99} {
			got, err := walkWith(t.Context(), workers, depth, func(*share, int64) {})
			if err != nil || !slices.Equal(got, want) {
				t.Errorf("%d workers at depth %d: %d cases, want %d; error %v",
					workers, depth, len(got), len(want), err)
			}
		}
	}
}

func TestASharedWalkHasItsEarliestError(t *testing.T) {
	for workers := 1; workers <= 5; workers++ {
		_, err := walkWith(t.Context(), workers, 5, func(s *share, number int64) {
			if s.IsMine() && (number == 600 || number == 1600 || number == 3) {
				s.Fail(fmt.Errorf("at %d", number))
			}
		})
		if fmt.Sprint(err) != "at 600" {
			t.Errorf("%d workers: %v", workers, err)
		}
	}
}

func TestASharedWalkEndsWithItsContextOrItsCollector(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := walkWith(ctx, 3, 5, func(*share, int64) { cancel() }); err != context.Canceled {
		t.Error(err)
	}

	full := errors.New("the disk is full")
	walk := func(s *share) error {
		descend(s.Lead(lister{&s.Output}), 1, func(int64) {})
		return nil
	}
	if err := parallel.Walk(t.Context(), 3, 12, walk, func([]int64) error { return full }); err != full {
		t.Error(err)
	}
}
