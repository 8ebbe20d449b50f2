// Package cases splits the claim that an algorithm stays within a ratio into systems of
// linear inequalities, none of which may have a solution. The prover and the verifier both
// walk these cases, so a certificate is only as good as this package.
//
// The unknowns are the period's unit, each job's time, and last the optimum. All are above 0.
package cases

import (
	"fmt"
	"slices"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// A Row says that a sum of the unknowns is at least 0, or above it.
type Row struct {
	Terms  []int64
	Strict bool
	// If Excess is not 0, the sum is also less Excess times the claimed ratio times the optimum.
	Excess int64
}

// A Judge is led through the cases, depth first.
type Judge interface {
	// Enter adds rows, and reports whether the case must be split further. Leave follows in any event.
	Enter(rows []Row) (open bool)
	Leave()
}

func within(judge Judge, rows []Row, split func()) {
	if judge.Enter(rows) {
		split()
	}
	judge.Leave()
}

// A Domain is the instances with so many jobs.
type Domain struct {
	Algorithm heuristics.Provable
	Model     *problem.Model
	Beta      problem.Fraction
	Regime    string // "long", "short", or anything else for both
	Jobs      int
}

// Unknowns returns the length of a row.
func (d Domain) Unknowns() int { return d.Jobs + 2 }

// atLeast returns the row t ≥ 0.
func (d Domain) atLeast(t symbolic.Time) Row { return d.withOptimum(t, 0) }

func (d Domain) above(t symbolic.Time) Row { return Row{Terms: d.atLeast(t).Terms, Strict: true} }

// withOptimum returns the row t + factor·optimum ≥ 0.
func (d Domain) withOptimum(t symbolic.Time, factor int64) Row {
	terms, den := t.Terms(d.Jobs)
	return Row{Terms: append(terms, factor*den)}
}

// atMostOptimum returns the row t ≤ optimum.
func (d Domain) atMostOptimum(t symbolic.Time) Row { return d.withOptimum(symbolic.Time{}.Minus(t), 1) }

// Exceeding returns the row that says that a cost is above the claimed ratio times the optimum.
func (d Domain) Exceeding(cost symbolic.Time) Row {
	terms, den := cost.Terms(d.Jobs)
	return Row{Terms: append(terms, 0), Strict: true, Excess: den}
}

func sum(times []symbolic.Time) (total symbolic.Time) {
	for _, t := range times {
		total = total.Plus(t)
	}
	return total
}

func fastest(model *problem.Model) (best int) {
	for m := range model.Machines() {
		if model.Speed(m).Cmp(model.Speed(best)) > 0 {
			best = m
		}
	}
	return best
}

// valid returns the rows of every instance of the domain.
func (d Domain) valid() (rows []Row) {
	in := symbolic.New(d.Model, d.Beta, d.Jobs, nil)
	for _, job := range in.Jobs[:d.Jobs*(d.Model.Maintained()/d.Model.Machines())] {
		rows = append(rows, d.atLeast(in.Period.Minus(in.Duration(fastest(d.Model), job))))
	}
	switch spare := in.Period.Times(problem.Whole(int64(d.Model.Machines()))).Minus(sum(in.Jobs)); d.Regime {
	case "long":
		rows = append(rows, d.above(symbolic.Time{}.Minus(spare)))
	case "short":
		rows = append(rows, d.atLeast(spare))
	}
	return rows
}

// A Cell is the instances on which the algorithm's comparisons all have the same answers.
type Cell struct {
	Answers []bool
	Rows    []Row
	Sorted  bool
	Costs   []symbolic.Time // the largest is the algorithm's
	Err     error           // if the algorithm fails there
}

// trace runs the algorithm for a cell.
func (d Domain) trace(in *symbolic.Instance) ([]symbolic.Time, error) {
	schedule, err := d.Algorithm.Trace(in)
	if err != nil {
		return nil, err
	}
	return d.costs(in, schedule)
}

func (d Domain) costs(in *symbolic.Instance, schedule problem.Schedule) ([]symbolic.Time, error) {
	jobs := slices.Sorted(slices.Values(slices.Concat(slices.Concat(schedule...)...)))
	if len(schedule) != d.Model.Machines() || len(jobs) != d.Jobs || jobs[0] != 0 || jobs[d.Jobs-1] != d.Jobs-1 || len(slices.Compact(jobs)) != d.Jobs {
		return nil, fmt.Errorf("the schedule %v does not have each machine and each job once", schedule)
	}
	return in.Costs(schedule)
}

// Cells visits each cell while the judge is within it.
func (d Domain) Cells(judge Judge, visit func(Cell)) {
	d.follow(judge, d.trace, d.valid(), nil, 0, visit)
}

// Cell returns one that Cells has visited.
func (d Domain) Cell(answers []bool) Cell {
	cell, _ := d.replay(d.trace, d.valid(), answers)
	return cell
}

// Walk leads the judge through all cases, and returns an error if one cannot be split further.
func (d Domain) Walk(judge Judge) (err error) {
	d.Cells(judge, func(cell Cell) {
		if err == nil {
			err = cell.Err
		}
		for _, cost := range cell.Costs {
			d.Schedules(judge, cell.Sorted, cost, func(s problem.Schedule) {
				err = fmt.Errorf("with %d jobs, nothing refutes the schedule %v", d.Jobs, s)
			})
		}
	})
	return err
}

// Guard returns an overflow of symbolic times as an error.
func Guard(run func() error) (err error) {
	defer func() {
		if cause := recover(); cause == symbolic.ErrOverflow {
			err = symbolic.ErrOverflow
		} else if cause != nil {
			panic(cause)
		}
	}()
	return run()
}
