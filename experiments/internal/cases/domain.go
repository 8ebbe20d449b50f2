package cases

import (
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/internal/hint"
	"github.com/ratiolab/ratiolab/problem"
)

// The regimes restrict the total work P on m machines.
const (
	AnyRegime   = "any"
	LongRegime  = "long"  // P > mT
	ShortRegime = "short" // P ≤ mT
)

// A Trace is an algorithm's symbolic form, as in heuristics.Provable.
type Trace = func(*symbolic.Instance) (problem.Schedule, error)

// A Domain is an algorithm on the instances that a claim is about, and that have exactly so many jobs.
type Domain struct {
	Algorithm Trace
	Model     *problem.Model
	Beta      problem.Fraction
	Betas     *Range // takes the place of Beta, unless it is nil
	Regime    string
	Jobs      int

	LongestFirst bool // only the instances whose jobs come in that order
	// If there are Conditions, only each of the domain's Parts has cases.
	Conditions []Condition
	extremes   extremes

	// FirstFormat keeps to the cases of certificates of format 1, which know no shapes and no hints.
	FirstFormat bool

	hinted    *hint.Form // the Algorithm once more, or nil if it has no hints
	shortcuts *shortcuts // nil before WithShortcuts
}

// WithAlgorithm returns the domain with an algorithm's symbolic form.
func (d Domain) WithAlgorithm(algorithm heuristics.Provable) Domain {
	d.Algorithm = algorithm.Trace
	if builtin, mayHint := algorithm.(interface{ Hinted() *hint.Form }); mayHint {
		d.hinted = builtin.Hinted()
	}
	return d
}

// Unknowns counts the period's unit, the jobs, T + t if β has a range, and the optimum.
func (d Domain) Unknowns() int { return 1 + d.slots() + 1 }

// slots counts the unknowns that package symbolic takes for jobs.
func (d Domain) slots() int {
	if d.Betas != nil {
		return d.Jobs + 1
	}
	return d.Jobs
}

// Terms returns a time's numerators for each unknown but the optimum, and their denominator.
func (d Domain) Terms(t symbolic.Time) (terms []int64, den int64) { return t.Terms(d.slots()) }

// instance returns the domain's unknown times. Without an oracle they cannot be compared.
func (d Domain) instance(oracle symbolic.Oracle) *symbolic.Instance {
	if d.Betas == nil {
		return symbolic.New(d.Model, d.Beta, d.Jobs, oracle)
	}
	// The unknown is T + t, and not t, since every unknown is above 0.
	in := symbolic.New(d.Model, problem.Whole(0), d.slots(), oracle)
	in.Maintenance = in.Jobs[d.Jobs].Minus(in.Period)
	in.Jobs = in.Jobs[:d.Jobs:d.Jobs]
	return in
}

// Validity returns the inequalities that hold for exactly the instances of the domain.
func (d Domain) Validity() []Inequality {
	in := d.instance(nil)
	inequalities := d.withinRange(in)

	if d.Model.Maintained() == d.Model.Machines() { // otherwise a long job can go to a machine that never stops
		machine := fastest(d.Model)
		capacity, _ := in.Availability(machine, 0).Capacity()
		for _, job := range in.Jobs {
			inequalities = append(inequalities, d.atMost(in.Duration(machine, job), capacity))
		}
	}

	onePeriodEach := multiple(d.Model.Machines(), in.Period)
	switch d.Regime {
	case LongRegime:
		inequalities = append(inequalities, d.less(onePeriodEach, sum(in.Jobs)))
	case ShortRegime:
		inequalities = append(inequalities, d.atMost(sum(in.Jobs), onePeriodEach))
	}

	if d.LongestFirst {
		inequalities = append(inequalities, d.longestFirst(in.Jobs)...)
	}
	return append(inequalities, d.conditions(in)...)
}

// fastest returns a machine of the highest speed.
func fastest(model *problem.Model) int {
	best := 0
	for machine := range model.Machines() {
		if model.Speed(machine).Cmp(model.Speed(best)) > 0 {
			best = machine
		}
	}
	return best
}

func sum(times []symbolic.Time) symbolic.Time {
	var total symbolic.Time
	for _, t := range times {
		total = total.Plus(t)
	}
	return total
}

func multiple(count int, t symbolic.Time) symbolic.Time { return t.Times(problem.Whole(int64(count))) }

// share returns one of so many equal parts of a time.
func share(t symbolic.Time, parts int) symbolic.Time {
	return t.Times(problem.NewFraction(1, int64(parts)))
}
