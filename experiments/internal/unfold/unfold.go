package unfold

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/cone"
	"github.com/ratiolab/ratiolab/experiments/internal/decision"
	"github.com/ratiolab/ratiolab/experiments/internal/parallel"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
)

// This file finds a decision tree with one run of the algorithm for each leaf. A run at some instance
// gives a whole path. For each comparison on it, a linear program looks for an instance that answers
// all earlier ones alike, and this one the other way. If there is one, the comparison becomes a question
// of the tree, and that instance starts its other branch. If not, the earlier answers imply it, and it is
// left out. This is directed testing (Godefroid, Klarlund and Sen 2005), run until no branch is left.
//
// The invariant: each instance of the domain reaches either a finished leaf, with the algorithm's schedule
// for it, or the node of one open branch. The tree does not depend on the instances that were chosen.

// A branch is a part of the tree that has not been unfolded yet.
type branch struct {
	node   *decision.Node
	depth  int
	values []int64         // of an instance that reaches the node
	asked  []symbolic.Time // by the algorithm on the way there, also what the tree leaves out
}

// roundSize is how many branches are unfolded at once. It does not depend on the workers, so neither does an error.
const roundSize = 512

// Unfold returns the algorithm's decision tree on a domain. It tells progress how many leaves it has so far.
func (s Subject) Unfold(ctx context.Context, d cases.Domain, progress func(leaves int)) (*decision.Tree, error) {
	u := unfolding{Subject: s, domain: d, tree: &decision.Tree{}}
	var open []branch
	err := cases.Guard(func() error {
		open = u.start(ctx)
		return nil
	})

	for leaves := 0; len(open) > 0 && err == nil && ctx.Err() == nil; {
		// Taking the newest branches keeps few open.
		round := open[max(len(open)-roundSize, 0):]
		batches := slices.Collect(slices.Chunk(round, pointsInBatch))
		found := make([][]branch, len(batches))
		err = parallel.Each(ctx, s.Workers, len(batches), func(i int) (err error) {
			found[i], err = u.followAll(ctx, batches[i])
			return err
		})
		open = append(open[:len(open)-len(round)], slices.Concat(found...)...)

		leaves += len(round)
		progress(leaves)
	}
	return u.tree, s.explain(ctx, d, err)
}

type unfolding struct {
	Subject
	domain cases.Domain
	tree   *decision.Tree
}

// start returns the branch of the root, unless the domain has no instance. It learns whether the algorithm sorts.
func (u unfolding) start(ctx context.Context) []branch {
	values := solutionOf(u.domain, u.domain.Validity())
	if values == nil {
		return nil
	}

	_, isProgram := u.program()
	if !isProgram && !u.domain.LongestFirst { // only an algorithm in Go can ask for sorted jobs
		u.tree.Sorts = u.CellAt(ctx, u.domain, values).Sorted
	}

	if u.tree.Sorts {
		sorted := u.domain
		sorted.Algorithm = u.tree.Trace
		values = solutionOf(sorted, sorted.Cell(nil).Inequalities)
	}
	if values == nil {
		return nil
	}
	return []branch{{node: &u.tree.Root, values: values}}
}

// solutionOf returns the period's unit and the jobs of some instance, or nil if none satisfies the inequalities.
func solutionOf(d cases.Domain, inequalities []cases.Inequality) []int64 {
	return solutionWith(cone.New(d.Unknowns(), nil), inequalities...)
}

// solutionWith is solutionOf for a system with further inequalities, which it takes back.
func solutionWith(system *cone.System, inequalities ...cases.Inequality) []int64 {
	defer system.Leave()
	if !system.Enter(inequalities) {
		return nil
	}
	return system.Solution().WithoutOptimum()
}

var (
	errInconsistent = errors.New("it compares other times than it did after the same answers before, so it depends " +
		"on more than its comparisons; look for randomness, a clock, or state that is kept between calls")
	errTooDeep = fmt.Errorf("more than %d of its comparisons can go either way, as in a loop that has no bound "+
		"on real times; limit the loop, or bound the times by a condition", decision.MaxDepth)
)

// onUnknownTimes describes an error of the symbolic run, in case the run on integers has none.
func onUnknownTimes(err error) error {
	if errors.Is(err, heuristics.ErrNotProvable) {
		return err
	}
	return fmt.Errorf("it works on integers, but cannot be followed on unknown times: %w", err)
}

// followAll runs the algorithm at the instance of each branch. It returns the new branches.
func (u unfolding) followAll(ctx context.Context, branches []branch) ([]branch, error) {
	points := make([][]int64, len(branches))
	for i, b := range branches {
		points[i] = b.values
	}

	var all []branch
	for i, cell := range u.cellsAt(ctx, u.domain, points) {
		others, err := u.follow(branches[i], cell)
		if err != nil {
			return nil, err
		}
		all = append(all, others...)
	}
	return all, nil
}

// follow adds to the tree the path from a branch to the cell of its instance. It returns the branches off that path.
func (u unfolding) follow(b branch, cell cases.Cell) ([]branch, error) {
	if cell.Err != nil {
		return nil, suspect(u.domain, b.values, onUnknownTimes(cell.Err))
	}
	known := len(b.asked)
	startsAlike := len(cell.Questions) >= known && slices.Equal(cell.Questions[:known], b.asked)
	if !startsAlike || cell.Sorted != (u.tree.Sorts || u.domain.LongestFirst) {
		return nil, suspect(u.domain, b.values, errInconsistent)
	}

	given := len(cell.Inequalities) - len(cell.Answers)
	system := cone.New(u.domain.Unknowns(), nil)
	system.Enter(cell.Inequalities[:given+known])

	var others []branch
	for i := known; i < len(cell.Answers); i++ {
		learned := cell.Inequalities[given+i]
		values := solutionWith(system, learned.Negated())
		if values == nil {
			continue
		}
		if b.depth == decision.MaxDepth {
			return nil, suspect(u.domain, b.values, errTooDeep)
		}

		terms, _ := u.domain.Terms(cell.Questions[i])
		taken, other := b.node.Ask(terms)
		if !cell.Answers[i] {
			taken, other = other, taken
		}
		b.node = taken
		b.depth++
		others = append(others, branch{node: other, depth: b.depth, values: values, asked: cell.Questions[:i+1]})
		system.Enter([]cases.Inequality{learned})
	}
	b.node.Schedule = cell.Schedule
	return others, nil
}
