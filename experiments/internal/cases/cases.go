// Package cases splits the claim that an algorithm stays within a ratio into systems of
// linear inequalities, none of which may have a solution.
//
// The unknowns are the period's unit (see symbolic.New), each job's time, T + t if β has a range, and
// last the optimum. All are above 0. Suppose that some instance breaks the claim. Then:
//
//  1. The algorithm's comparisons have certain answers on it, so it lies in one Cell (cells.go).
//  2. One of that cell's costs is above the claimed ratio times the optimum (Domain.Exceeding).
//  3. One of the schedules that are listed for the optimum is optimal for it (optimum.go).
//
// These choices form a tree, and each step down adds inequalities that the instance satisfies.
// A node with all the inequalities on the way to it is a case. So if every path from the root
// meets a case without a solution, no instance breaks the claim. This is proof by exhaustion,
// with linear programming to close the cases.
//
// Some cases are closed earlier, by hints of the algorithm (shortcuts.go). They may take the instance to be
// one with the fewest jobs, so a domain's cases prove a claim only together with those for fewer jobs.
//
// The prover and the verifier both walk this tree, so a certificate is only as good as this package.
// A certificate names cases and inequalities by their order. Any change to either needs a new format.
package cases

import (
	"fmt"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// Format is that of the certificates which have the cases of a Domain, unless it says FirstFormat.
const Format = 2

// A Refuter is led through the cases, depth first, and closes those that have no solution.
type Refuter interface {
	// Enter adds inequalities to those of the cases above. It reports whether the case stays
	// open, and so must be split further. Leave follows in any event, and takes them back.
	Enter(inequalities []Inequality) (open bool)
	Leave()
}

// within enters a case, and splits it if it stays open.
func within(refuter Refuter, inequalities []Inequality, split func()) {
	if refuter.Enter(inequalities) {
		split()
	}
	refuter.Leave()
}

// Walk leads the refuter through all cases. It returns an error unless the claim is proved:
// if the algorithm fails in an open cell, or if a case stays open that cannot be split further.
func (d Domain) Walk(refuter Refuter) error {
	var failure error
	optimum := d.Optimum()
	d.Cells(refuter, func(cell Cell) {
		if failure == nil {
			failure = cell.Err
		}
		for _, cost := range cell.Costs {
			optimum.Schedules(refuter, cell, cost, func(open problem.Schedule) {
				failure = fmt.Errorf("with %d jobs, nothing refutes the schedule %v", d.Jobs, open)
			})
		}
	})
	return failure
}

// Guard calls a function, and returns an overflow of symbolic times in it as an error.
func Guard(run func() error) (err error) {
	defer func() {
		switch cause := recover(); cause {
		case nil:
		case symbolic.ErrOverflow:
			err = symbolic.ErrOverflow
		default:
			panic(cause)
		}
	}()
	return run()
}
