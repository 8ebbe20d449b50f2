package cases

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/internal/algebraic"
	"github.com/ratiolab/ratiolab/internal/integer"
	"github.com/ratiolab/ratiolab/problem"
)

// A Family is a Point for each β of a range, with a schedule: Corner + δ·Nudge, for every δ > 0 that is
// small enough. Both have the period's unit and then the jobs, each as a constant and a multiple of β.
// The unit must have no multiple of β.
type Family struct {
	Corner, Nudge [][2]int64
	Schedule      problem.Schedule
}

// A line has each unknown but the optimum as a polynomial in β, of a degree of at most 1.
type line []algebraic.Polynomial

func (d Domain) lineOf(times [][2]int64) line {
	var l line
	for _, time := range times {
		l = append(l, algebraic.Linear(time[0], time[1]))
	}
	return append(l, l[0].Times(d.CycleAt()))
}

// sum multiplies the unknowns by the first terms, which leaves out the optimum's.
func (l line) sum(terms []int64) algebraic.Polynomial {
	var total algebraic.Polynomial
	for i, unknown := range l {
		if terms[i] != 0 {
			total = total.Plus(unknown.Scaled(integer.Of(terms[i])))
		}
	}
	return total
}

// A familyAt is a family at one β, and the interval around that β on which all that was asked so far stays the same.
type familyAt struct {
	Domain
	corner, nudge line
	beta          algebraic.Number
	extent        algebraic.Interval
}

// Extent returns an interval around a fraction β on which a family's points are instances of the domain, and on
// which the algorithm's cost over that of the schedule tends to one function of β. So the supremum is no lower there.
func (d Domain) Extent(f Family, beta algebraic.Number) (algebraic.Piece, error) {
	hasItsSize := len(f.Corner) == 1+d.Jobs && len(f.Nudge) == len(f.Corner)
	if !hasItsSize || f.Corner[0][1] != 0 || f.Nudge[0][1] != 0 || !d.Betas.Interval().Contains(beta) {
		return algebraic.Piece{}, errNoInstance
	}
	at := &familyAt{
		Domain: d,
		corner: d.lineOf(f.Corner),
		nudge:  d.lineOf(f.Nudge),
		beta:   beta,
		extent: d.Betas.Interval(),
	}

	ofAlgorithm, algorithmsErr := at.cost(d.Algorithm)
	ofSchedule, schedulesErr := at.cost(func(*symbolic.Instance) (problem.Schedule, error) { return f.Schedule, nil })
	if err := cmp.Or(algorithmsErr, schedulesErr); err != nil {
		return algebraic.Piece{}, err
	}
	if ofAlgorithm.Num.SignAt(beta) <= 0 {
		return algebraic.Piece{}, errors.New("the algorithm's cost tends to 0")
	}
	at.keepSign(ofAlgorithm.Num)
	at.keepSign(ofSchedule.Num)

	if ofSchedule.Num.SignAt(beta) == 0 {
		return algebraic.Piece{Interval: at.extent, Function: algebraic.Constant(algebraic.Infinity())}, nil
	}
	return algebraic.Piece{Interval: at.extent, Function: ofAlgorithm.Over(ofSchedule).PositiveAt(beta)}, nil
}

// CheckReaches checks that a family's ratio tends to a function at every β of an interval.
func (d Domain) CheckReaches(f Family, claimed algebraic.Piece) error {
	return claimed.Exhaust(func(beta algebraic.Number) (algebraic.Interval, error) {
		if !beta.IsFraction() {
			return algebraic.Interval{}, errors.New("an irrational β has no family of its own")
		}
		reached, err := d.Extent(f, beta)
		if err == nil && !reached.AgreesOn(claimed.Function, reached.Intersect(claimed.Interval)) {
			err = fmt.Errorf("its ratio tends to %v, and not to %v", reached.Function, claimed.Function)
		}
		if err != nil {
			return algebraic.Interval{}, fmt.Errorf("at β = %v, %w", beta, err)
		}
		return reached.Interval, nil
	})
}

func (f *familyAt) keepSign(p algebraic.Polynomial) { f.extent = p.WithSignOf(f.beta, f.extent) }

// cost returns the limit of the value of a symbolic form's schedule.
func (f *familyAt) cost(run Trace) (algebraic.Function, error) {
	answer := func(_ int, question Inequality) bool { return f.satisfies(question, f.beta) }
	cell := f.newRecorder(f.Validity(), answer).record(run)
	if cell.Err != nil {
		return algebraic.Function{}, cell.Err
	}
	for _, inequality := range slices.Concat(AllPositive(len(f.corner)), cell.Inequalities) {
		if !f.satisfies(inequality, f.beta) {
			return algebraic.Function{}, errNoInstance
		}
		f.keepSatisfied(inequality)
	}
	return f.largest(cell.Costs), nil
}

func (f *familyAt) satisfies(inequality Inequality, beta algebraic.Number) bool {
	sign := f.corner.sum(inequality.Terms).SignAt(beta)
	if sign == 0 {
		sign = f.nudge.sum(inequality.Terms).SignAt(beta)
	}
	return sign > 0 || sign == 0 && !inequality.Strict
}

// keepSatisfied narrows the extent. The corner decides unless it is tight, and the nudge then does.
func (f *familyAt) keepSatisfied(inequality Inequality) {
	deciding := f.corner.sum(inequality.Terms)
	if deciding.IsZero() {
		deciding = f.nudge.sum(inequality.Terms)
	}
	f.extent = deciding.Around(f.beta, f.extent, func(s algebraic.Stretch) bool {
		return f.satisfies(inequality, s.Sample())
	})
}

// largest returns the limit of the largest cost, and narrows the extent to where that one stays the largest.
func (f *familyAt) largest(costs []symbolic.Time) algebraic.Function {
	var limits []algebraic.Function
	for _, cost := range costs {
		terms, den := f.Terms(cost)
		limits = append(limits, algebraic.Function{Num: f.corner.sum(terms), Den: algebraic.Linear(den, 0)})
	}
	largest := slices.MaxFunc(limits, func(a, b algebraic.Function) int { return a.Excess(b).SignAt(f.beta) })
	for _, other := range limits {
		f.extent = largest.Excess(other).Around(f.beta, f.extent, algebraic.Stretch.IsNonNegative)
	}
	return largest
}

// PointAt returns a family's point at a fraction β. It panics with symbolic.ErrOverflow if the numbers are too large.
func (d Domain) PointAt(f Family, beta algebraic.Number) Point {
	num, den := beta.Terms()
	at := func(l line) []int64 {
		values := make([]integer.Int, len(l))
		for i, unknown := range l {
			values[i] = unknown.Coefficient(0).Mul(den).Add(unknown.Coefficient(1).Mul(num))
		}
		return Small(integer.Reduce(values))
	}
	return Point{Values: at(d.lineOf(f.Corner)), Direction: at(d.lineOf(f.Nudge))}
}
