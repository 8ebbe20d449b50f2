package cases

import (
	"errors"
	"math/big"
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/internal/integer"
	"github.com/ratiolab/ratiolab/problem"
)

// A program compares times, and returns the costs of a schedule.
type program func(*symbolic.Instance) ([]symbolic.Time, error)

// maxComparisons ends a program that would ask for ever.
const maxComparisons = 10_000

// A recorder is an oracle that turns its answers into rows.
type recorder struct {
	Domain
	Cell
	in     *symbolic.Instance
	asked  []symbolic.Time
	answer func(symbolic.Time) bool
}

func (r *recorder) NonNegative(t symbolic.Time) bool {
	if at := slices.Index(r.asked, t); at >= 0 {
		return r.Answers[at]
	}
	row := r.atLeast(t)
	if least, most := slices.Min(row.Terms), slices.Max(row.Terms); least >= 0 || most <= 0 {
		return least >= 0
	}
	holds := r.answer(t)
	if !holds {
		row = r.above(symbolic.Time{}.Minus(t))
	}
	r.asked, r.Answers, r.Rows = append(r.asked, t), append(r.Answers, holds), append(r.Rows, row)
	return holds
}

func (r *recorder) Sorted() {
	if len(r.asked) > 0 {
		r.Err = errors.New("LongestFirst must come before any comparison")
	}
	for j := 1; j < r.Jobs && !r.Cell.Sorted; j++ {
		r.Rows = append(r.Rows, r.atLeast(r.in.Jobs[j-1].Minus(r.in.Jobs[j])))
	}
	r.Cell.Sorted = true
}

type unanswered struct{}

// record runs a program until it ends, or until answer panics with unanswered.
func (d Domain) record(run program, rows []Row, answer func(r *recorder, t symbolic.Time) bool) (cell Cell, ended bool) {
	r := &recorder{Domain: d, Cell: Cell{Rows: slices.Clip(rows)}, asked: make([]symbolic.Time, 0, 16)}
	r.in, r.answer = symbolic.New(d.Model, d.Beta, d.Jobs, r), func(t symbolic.Time) bool { return answer(r, t) }
	defer func() {
		if cell = r.Cell; !ended {
			if cause := recover(); cause != (unanswered{}) {
				panic(cause)
			}
		}
	}()
	costs, err := run(r.in)
	r.Costs, r.Err = costs, errors.Join(r.Err, err)
	return r.Cell, true
}

func (d Domain) replay(run program, rows []Row, answers []bool) (Cell, bool) {
	return d.record(run, rows, func(r *recorder, _ symbolic.Time) bool {
		if len(r.Answers) == len(answers) {
			panic(unanswered{})
		}
		return answers[len(r.Answers)]
	})
}

// follow runs a program with some answers, and then with both answers to its next comparison. The judge has so many of its rows.
func (d Domain) follow(judge Judge, run program, rows []Row, answers []bool, entered int, visit func(Cell)) {
	cell, ended := d.replay(run, rows, answers)
	within(judge, cell.Rows[entered:], func() {
		if len(answers) == maxComparisons {
			cell.Err, ended = errors.New("the algorithm makes too many comparisons"), true
		}
		if ended {
			visit(cell)
			return
		}
		for _, answer := range [...]bool{true, false} {
			d.follow(judge, run, rows, append(slices.Clip(answers), answer), len(cell.Rows), visit)
		}
	})
}

// A Point has values for the period's unit and the jobs: those of its first list, plus infinitely little of the next.
type Point [][]int64

func (p Point) value(level int, terms []int64) *big.Int {
	var sum, product, term big.Int
	for i, value := range p[level] {
		sum.Add(&sum, product.Mul(product.SetInt64(value), term.SetInt64(terms[i])))
	}
	return &sum
}

func (p Point) sign(terms []int64) (sign int) {
	for level := 0; level < len(p) && sign == 0; level++ {
		sign = p.value(level, terms).Sign()
	}
	return sign
}

// Value returns the largest of some times at the point's first list, and which one that is.
func (p Point) Value(times []symbolic.Time) (largest *big.Rat, which symbolic.Time) {
	for _, t := range times {
		terms, den := t.Terms(len(p[0]) - 1)
		if value := new(big.Rat).SetFrac(p.value(0, terms), big.NewInt(den)); largest == nil || value.Cmp(largest) > 0 {
			largest, which = value, t
		}
	}
	return largest, which
}

// At returns the algorithm's cell at a point, or else the cell in which a given schedule has its costs.
func (d Domain) At(p Point, schedule problem.Schedule) Cell {
	run := d.trace
	if schedule != nil {
		run = func(in *symbolic.Instance) ([]symbolic.Time, error) { return d.costs(in, schedule) }
	}
	cell, _ := d.record(run, d.valid(), func(_ *recorder, t symbolic.Time) bool { return p.sign(d.atLeast(t).Terms) >= 0 })
	rows := slices.Clone(cell.Rows)
	for unknown := range d.Jobs + 1 {
		rows = append(rows, Row{Terms: make([]int64, d.Unknowns()), Strict: true})
		rows[len(rows)-1].Terms[unknown] = 1
	}
	if slices.ContainsFunc(rows, func(r Row) bool { return p.sign(r.Terms) < 0 || r.Strict && p.sign(r.Terms) == 0 }) {
		cell.Err = errors.New("the point is no instance of the domain")
	}
	return cell
}

// AsOptimum returns the rows of a schedule's cell, and that its costs are at most the optimum.
func (d Domain) AsOptimum(cell Cell) []Row {
	rows := slices.Clip(cell.Rows)
	for _, cost := range cell.Costs {
		rows = append(rows, d.atMostOptimum(cost))
	}
	return rows
}

// Shape returns the period and the jobs at whole values of the unknowns, in lowest terms. Some may be 0.
func (d Domain) Shape(values []int64) problem.Instance {
	units, _ := symbolic.New(d.Model, d.Beta, 0, nil).Period.Terms(0)
	period, err := problem.Whole(values[0]).Mul(problem.Whole(units[0]))
	if err != nil {
		panic(symbolic.ErrOverflow)
	}
	in, common := problem.Instance{Model: d.Model, Jobs: slices.Clone(values[1 : d.Jobs+1])}, period.Num()
	for _, time := range in.Jobs {
		common = integer.GCD(common, time)
	}
	for j := range in.Jobs {
		in.Jobs[j] /= max(common, 1)
	}
	in.Period = period.Num() / max(common, 1)
	return in
}

// Instance is Shape with the maintenance time, if that is a valid instance.
func (d Domain) Instance(values []int64) (problem.Instance, error) {
	return d.Shape(values).WithBeta(d.Beta)
}

// PointOf is the inverse of Shape.
func (d Domain) PointOf(in problem.Instance) Point {
	units, _ := symbolic.New(d.Model, d.Beta, 0, nil).Period.Terms(0)
	values := []int64{in.Period}
	for _, job := range in.Jobs {
		values = append(values, job*units[0])
	}
	return Point{values}
}
