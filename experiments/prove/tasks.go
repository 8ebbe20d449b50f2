package prove

import (
	"context"
	"iter"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/cone"
	"github.com/ratiolab/ratiolab/experiments/internal/decision"
	"github.com/ratiolab/ratiolab/experiments/internal/parallel"
	"github.com/ratiolab/ratiolab/heuristics"
)

// This file has the first half of the work on some number of jobs. It walks through the algorithm's cells, and
// closes those that it can without placing a job of the optimum. Each cost of a cell that stays open is a task.

// A prover has what does not depend on whether a number or a curve is sought.
type prover struct {
	Options
	conditions []cases.Condition // what Given says
	betas      *cases.Range      // nil for the one β of the options
	ctx        context.Context
	parts      []*part // so far, in the order of a certificate
	cases      atomic.Int64
}

// A part is one of the cases.Domain.Parts for some number of jobs, with its algorithm.
type part struct {
	cases.Domain
	tree *decision.Tree // nil for a built-in algorithm
}

// A system closes the cases in which the incumbent is not exceeded.
type system interface {
	cases.Refuter
	Solution() cone.Values
	// Bound returns one on the ratio in the open case, or nil for none.
	Bound(exceeding cases.Inequality) *big.Rat
}

// A task keeps only the answers of its cell, since there can be millions.
type task struct {
	*taskDomain
	answers []bool
	cost    int      // its index among the cell's
	bound   *big.Rat // on the ratio; nil for none
}

// A taskDomain is what the tasks of one part share. Its batch lemma holds for the incumbent.
type taskDomain struct {
	cases.Domain
	optimum *cases.Optimum
}

// listTasks returns the tasks with so many jobs that could beat the incumbent.
func (p *prover) listTasks(jobs int, newSystem func(cases.Domain) system) ([]task, error) {
	var all listing
	for _, d := range p.domain(jobs).Parts() {
		part, err := p.newPart(d)
		if err != nil {
			return nil, err
		}
		p.parts = append(p.parts, part)

		shared := &taskDomain{}
		err = cases.Guard(func() error {
			shared.Domain = part.WithShortcuts(func(d cases.Domain) cases.Refuter { return newSystem(d) })
			shared.optimum = shared.Optimum()
			return nil
		})
		if err != nil {
			return nil, err
		}

		walk := func(share *parallel.Share[listing]) error {
			p.list(shared, countingSystem{system: newSystem(shared.Domain), into: &share.Output}, share)
			return nil
		}
		err = parallel.Walk(p.ctx, p.Workers, sharingDepth(jobs), walk, func(found listing) error {
			all.tasks = append(all.tasks, found.tasks...)
			all.cells += found.cells
			p.cases.Add(found.cases)
			p.Progress(jobs, all.cells, 0)
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return all.tasks, nil
}

// sharingDepth is deep enough for some hundreds of open cases, once a walk takes long.
func sharingDepth(jobs int) int { return 2 * jobs }

// newPart gives a domain its algorithm: the symbolic form of a built-in one, and otherwise a decision tree.
func (p *prover) newPart(d cases.Domain) (*part, error) {
	if p.subject().IsBuiltin() {
		return &part{Domain: d.WithAlgorithm(p.Algorithm.(heuristics.Provable))}, nil
	}

	tree, err := p.subject().Unfold(p.ctx, d, func(leaves int) { p.Progress(d.Jobs, leaves, 0) })
	if err != nil {
		return nil, err
	}
	d.Algorithm = tree.Trace
	_, err = p.subject().CompareCells(p.ctx, d)
	return &part{Domain: d, tree: tree}, err
}

// A listing is what a walk has found in some cells.
type listing struct {
	cells int
	cases int64
	tasks []task
}

// A countingSystem counts into a listing, so that a case which several workers pass counts once.
type countingSystem struct {
	system
	into *listing
}

func (c countingSystem) Enter(inequalities []cases.Inequality) (open bool) {
	c.into.cases++
	return c.system.Enter(inequalities)
}

// list is one worker's walk.
func (p *prover) list(d *taskDomain, s system, share *parallel.Share[listing]) {
	d.Cells(share.Lead(s), func(cell cases.Cell) {
		if !share.IsMine() {
			return
		}
		if p.subject().IsBuiltin() { // a tree has been compared already
			if err := p.subject().CompareAt(p.ctx, d.Domain, cell, s.Solution()); err != nil {
				share.Fail(err)
				return
			}
		}
		share.Output.cells++
		share.Output.tasks = append(share.Output.tasks, tasksOf(d, s, cell)...)
	})
}

// tasksOf needs the system to be within the cell.
func tasksOf(d *taskDomain, s system, cell cases.Cell) []task {
	var tasks []task
	for i, cost := range cell.Costs {
		var bounds []*big.Rat
		d.optimum.Outlines(s, cell, cost, func() { bounds = append(bounds, s.Bound(d.Exceeding(cost))) })
		if len(bounds) > 0 {
			bound := slices.MaxFunc(bounds, compareBounds)
			tasks = append(tasks, task{taskDomain: d, answers: slices.Clone(cell.Answers), cost: i, bound: bound})
		}
	}
	return tasks
}

// The tasks of a round all start from the same incumbent, and their results are merged in order. So the
// workers do not change the result. The first rounds are small, since they raise the incumbent the most.
const (
	firstRoundSize = 2
	maxRoundSize   = 512
)

// rounds yields each round of the tasks, after the number of those that come before it.
func rounds(tasks []task) iter.Seq2[int, []task] {
	return func(yield func(int, []task) bool) {
		size := firstRoundSize
		for done := 0; done < len(tasks); {
			round := tasks[done:min(done+size, len(tasks))]
			if !yield(done, round) {
				return
			}
			done += size
			size = min(2*size, maxRoundSize)
		}
	}
}

// compareBounds takes nil for infinity.
func compareBounds(a, b *big.Rat) int {
	switch {
	case a == nil && b == nil:
		return 0
	case a == nil:
		return 1
	case b == nil:
		return -1
	}
	return a.Cmp(b)
}
