package prove

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/cone"
	"github.com/ratiolab/ratiolab/experiments/internal/parallel"
	"github.com/ratiolab/ratiolab/problem"
)

// This file is a branch and bound that maximises the ratio. Each task has an
// upper bound from a linear program. The tasks are taken from the highest bound down, until
// none can beat the incumbent. So the supremum always lies between the incumbent and the next task's bound.

// A worstCase is a cell with an optimal schedule, and the supremum of the ratio there.
// That is the limit at vertex + δ·direction, as for a cases.Point.
type worstCase struct {
	domain    cases.Domain
	ratio     *big.Rat
	vertex    []int64
	direction []int64
	schedule  problem.Schedule
}

// A pointProver finds the supremum at one β.
type pointProver struct {
	*prover
	incumbent *worstCase // the highest so far, with any number of jobs; nil before the first
}

func (p *pointProver) incumbentRatio() *big.Rat {
	if p.incumbent == nil {
		return new(big.Rat)
	}
	return p.incumbent.ratio
}

func (t task) couldExceed(ratio *big.Rat) bool { return compareBounds(t.bound, ratio) > 0 }

// cover raises the incumbent to the supremum for exactly so many jobs, if that is higher.
// It returns a bound on both, or nil if it has none, and whether it has finished.
func (p *pointProver) cover(jobs int) (upper *big.Rat, finished bool, err error) {
	tasks, err := p.listTasks(jobs, func(d cases.Domain) system {
		return cone.NewStoppable(p.ctx, d.Unknowns(), p.incumbentRatio())
	})
	if err != nil && errors.Is(err, p.ctx.Err()) { // the list is not whole, but nothing is wrong
		return nil, false, nil
	}
	if err != nil {
		return nil, false, err
	}
	slices.SortStableFunc(tasks, func(a, b task) int { return compareBounds(b.bound, a.bound) })

	for done, round := range rounds(tasks) {
		if !round[0].couldExceed(p.incumbentRatio()) {
			break
		}
		p.Progress(jobs, done, len(tasks))
		if err := p.runRound(round); err != nil {
			return nil, false, err
		}
		if p.ctx.Err() != nil { // any task of the round may have been cut short
			return slices.MaxFunc([]*big.Rat{round[0].bound, p.incumbentRatio()}, compareBounds), false, nil
		}
	}
	return p.incumbentRatio(), true, nil
}

func (p *pointProver) runRound(round []task) error {
	found := make([]*worstCase, len(round))
	err := parallel.Each(p.ctx, p.Workers, len(round), func(i int) (err error) {
		found[i], err = p.maximise(round[i])
		return err
	})
	if err != nil {
		return err
	}
	for _, worst := range found {
		if worst != nil && worst.ratio.Cmp(p.incumbentRatio()) > 0 {
			p.incumbent = worst
		}
	}
	return nil
}

// maximise returns a task's worst case, or nil unless that is above the incumbent. It looks for a schedule
// that lets the cost exceed the ratio so far, raises the ratio to that schedule's supremum, and starts again.
// Each schedule can do so only once, so this ends.
func (p *pointProver) maximise(t task) (*worstCase, error) {
	d := t.Domain
	cell := d.Cell(t.answers)
	cost := cell.Costs[t.cost]
	ratio := p.incumbentRatio()

	var worst *worstCase
	for t.couldExceed(ratio) {
		system := cone.NewStoppable(p.ctx, d.Unknowns(), ratio)
		var higher *worstCase
		var vertex cone.Values
		t.atFirstOpenSchedule(system, cell, func(schedule problem.Schedule) {
			higher = &worstCase{domain: d, schedule: schedule, direction: system.Solution().WithoutOptimum()}
			higher.ratio, vertex = system.Supremum(d.Exceeding(cost))
		})
		p.cases.Add(system.Entered())

		if higher == nil {
			break
		}
		if higher.ratio == nil {
			return nil, p.unbounded(t, cell)
		}
		higher.vertex = vertex.WithoutOptimum()
		worst = higher
		ratio = higher.ratio
	}
	return worst, nil
}

// atFirstOpenSchedule visits the first schedule against which the cost can exceed
// the system's ratio, if there is one. During the visit the system is within that case.
func (t task) atFirstOpenSchedule(system *cone.Stoppable, cell cases.Cell, visit func(problem.Schedule)) {
	system.Enter(cell.Inequalities)
	t.optimum.Schedules(system, cell, cell.Costs[t.cost], func(schedule problem.Schedule) {
		visit(schedule)
		system.Stop()
	})
}

// ErrUnbounded is for an algorithm whose ratio can be as high as one likes.
var ErrUnbounded = errors.New("the ratio has no bound")

// exampleRatio is what the example of an unbounded ratio exceeds, unless there is a Bound.
const exampleRatio = 100

// unbounded returns an error that names an instance of the cell with a high ratio.
func (p *pointProver) unbounded(t task, cell cases.Cell) error {
	d := t.Domain
	ratio := p.Bound
	if ratio == nil {
		ratio = big.NewRat(exampleRatio, 1)
	}
	system := cone.NewStoppable(context.Background(), d.Unknowns(), ratio)
	var in problem.Instance
	t.atFirstOpenSchedule(system, cell, func(problem.Schedule) {
		in = d.JobSet(system.Solution().WithoutOptimum())
	})
	return fmt.Errorf("at β = %v %w; with T = %d and the jobs %v it is above %s",
		d.Beta, ErrUnbounded, in.Period, in.Jobs, ratio.RatString())
}
