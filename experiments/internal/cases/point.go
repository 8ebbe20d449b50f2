package cases

import (
	"errors"
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/internal/algebraic"
	"github.com/ratiolab/ratiolab/internal/integer"
	"github.com/ratiolab/ratiolab/problem"
)

// A Point is Values + δ·Direction, for every δ > 0 that is small enough. Each list has the
// unknowns but the optimum. Without a Direction it is just the Values.
//
// A cell has strict inequalities, so its worst ratio is often only a limit at its boundary.
// The Values are then that limit, and the Direction leads into the cell.
type Point struct {
	Values    []int64
	Direction []int64
}

// Small returns values of unknowns as a Point has them. It panics with symbolic.ErrOverflow if one is too large.
func Small(values []integer.Int) []int64 {
	small, fits := integer.AppendSmall(make([]int64, 0, len(values)), values)
	if !fits {
		panic(symbolic.ErrOverflow)
	}
	return small
}

// dot multiplies values by the first terms, which leaves out the optimum's.
func dot(terms, values []int64) integer.Int {
	var total integer.Int
	for i, value := range values {
		total = total.Add(integer.Of(terms[i]).Mul(integer.Of(value)))
	}
	return total
}

// satisfies is for an inequality without the optimum.
func (p Point) satisfies(inequality Inequality) bool {
	sign := dot(inequality.Terms, p.Values).Sign()
	if sign == 0 {
		sign = dot(inequality.Terms, p.Direction).Sign()
	}
	if inequality.Strict {
		return sign > 0
	}
	return sign >= 0
}

// Largest returns the largest value of some times as δ tends to 0, and the first time that has it.
func (p Point) Largest(times []symbolic.Time) (largest algebraic.Number, which symbolic.Time) {
	for i, t := range times {
		terms, den := t.Terms(len(p.Values) - 1)
		value := algebraic.Fraction(dot(terms, p.Values), integer.Of(den))
		if i == 0 || value.Cmp(largest) > 0 {
			largest = value
			which = t
		}
	}
	return largest, which
}

var errNoInstance = errors.New("the point is no instance of the domain")

// AlgorithmAt returns the algorithm's cell that holds a point.
func (d Domain) AlgorithmAt(p Point) Cell { return d.cellAt(p, d.Algorithm) }

// ScheduleAt returns the cell around a point in which a schedule is feasible and has the same costs.
func (d Domain) ScheduleAt(p Point, schedule problem.Schedule) Cell {
	return d.cellAt(p, func(*symbolic.Instance) (problem.Schedule, error) { return schedule, nil })
}

func (d Domain) cellAt(p Point, run Trace) Cell {
	answer := func(_ int, question Inequality) bool { return p.satisfies(question) }
	cell := d.newRecorder(d.Validity(), answer).record(run)

	// The point satisfies what it has answered, but the rest was taken for granted.
	if !p.satisfiesAll(cell.Inequalities[:len(cell.Inequalities)-len(cell.Answers)]) {
		cell.Err = errNoInstance
	}
	return cell
}

// Holds reports whether a point is an instance of the domain.
func (d Domain) Holds(p Point) bool { return p.satisfiesAll(d.Validity()) }

// satisfiesAll is false for a point whose values are not all above 0, too.
func (p Point) satisfiesAll(inequalities []Inequality) bool {
	for _, inequality := range slices.Concat(inequalities, AllPositive(len(p.Values))) {
		if !p.satisfies(inequality) {
			return false
		}
	}
	return true
}

// UnitsInPeriod returns how many of its unit the period has.
func (d Domain) UnitsInPeriod() int64 {
	if d.Betas != nil {
		return d.Model.Earliest().Den() // only γT need be whole
	}
	terms, _ := d.Terms(d.instance(nil).Period)
	return terms[0]
}

// JobSet returns the period and the jobs at whole values of the unknowns, divided
// by their greatest common divisor. At a cell's boundary some of them may be 0.
func (d Domain) JobSet(values []int64) problem.Instance {
	period, err := problem.Whole(values[0]).Mul(problem.Whole(d.UnitsInPeriod()))
	if err != nil {
		panic(symbolic.ErrOverflow)
	}
	jobs := slices.Clone(values[1 : 1+d.Jobs])

	divisor := period.Num()
	for _, time := range jobs {
		divisor = integer.GCD(divisor, time)
	}
	divisor = max(divisor, 1)
	for job := range jobs {
		jobs[job] /= divisor
	}
	return problem.Instance{Model: d.Model, Period: period.Num() / divisor, Jobs: jobs}
}

// Instance is JobSet with the maintenance time, if that is a valid instance.
func (d Domain) Instance(values []int64) (problem.Instance, error) {
	beta, err := d.betaOf(values)
	if err != nil {
		return problem.Instance{}, err
	}
	return d.JobSet(values).WithBeta(beta)
}

// PointOf is the inverse of Instance. It multiplies all times by what makes the unknowns whole.
func (d Domain) PointOf(in problem.Instance) Point {
	units := d.UnitsInPeriod()
	scale := int64(1)
	if d.Betas != nil {
		scale = in.Maintenance.Den()
	}

	values := []int64{in.Period * scale}
	for _, time := range in.Jobs {
		values = append(values, time*units*scale)
	}
	if d.Betas != nil {
		values = append(values, (in.Period*scale+in.Maintenance.Num())*units)
	}
	return Point{Values: values}
}
