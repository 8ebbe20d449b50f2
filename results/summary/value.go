package summary

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/internal/suggest"
)

// A Value is a statistic that a question can ask for, with all that a table, a figure
// or the page must know to show it. None of them treats a value specially by its name.
type Value struct {
	Name, Title string
	Format      string // for people
	// Better is -1 if less is better, 1 if more is, and 0 if it ranks no algorithm.
	Better int
	// Shared says that it is of the job sets or the solver, and so mostly the same for every algorithm.
	Shared bool
	Of     func(Group) Range // NaN if there is none

	// Axis labels it in a figure, with mathematics between dollar signs. If it is empty, the name does.
	Axis string
	// IsRatio says that it is a ratio to the optimum, so its axis starts at 1.
	IsRatio bool
	// Ranged says that its ends differ where an optimum is unproved, so CSV needs a column for each.
	Ranged bool
	// IsMaximum says that it is the worst row's. No line joins such points, since it would
	// suggest a maximum between two measured ones, and perhaps one above a bound.
	IsMaximum bool
	// Timed says that it is seconds. It needs timed samples, and has a logarithmic axis.
	Timed bool
	// Interval gives the 95% confidence interval of a mean, and is nil for any other value.
	// Where the mean is a range, the interval holds those of both its ends.
	Interval func(Group) Range

	grain   grain // what a cube must keep for it
	unit    *unit
	spread  *spread // nil unless it is one
	isCount bool    // it is mostly whole, and is then shown without decimals
}

// Text rounds the value for people, and is empty for NaN. It shows both ends whenever they
// differ, even by less than is printed.
func (v Value) Text(r Range) string {
	rounded := func(number float64) string {
		text := fmt.Sprintf(v.Format, number)
		if v.isCount {
			return strings.TrimSuffix(text, ".0")
		}
		return text
	}

	switch {
	case math.IsNaN(r.Low):
		return ""
	case r.Low == r.High:
		return rounded(r.Low)
	}
	return rounded(r.Low) + "–" + rounded(r.High)
}

const (
	lessIsBetter = -1
	moreIsBetter = 1
)

const ratioSymbol = "$C^{A}/C^{*}$"

// values is the one list of statistics. An entry here can be asked for by table, plot and
// an experiment file. If it cannot be computed from a Group, Stats needs a field for it too.
var values = []Value{
	{
		Name:   "count",
		Title:  "count",
		Format: "%.0f",
		Shared: true,
		Of:     func(g Group) Range { return exactly(float64(g.Rows)) },
	},
	{
		Name:   "job-sets",
		Title:  "job sets",
		Format: "%.0f",
		Shared: true,
		Of:     func(g Group) Range { return exactly(float64(g.Samples())) },
	},
	{
		Name:   "proved",
		Title:  "proved",
		Format: "%.0f",
		Shared: true,
		Of:     func(g Group) Range { return exactly(float64(g.Proved)) },
	},
	{
		Name:   "failed",
		Title:  "failed",
		Format: "%.0f",
		Of:     func(g Group) Range { return exactly(float64(g.Failed)) },
	},
	ratioValue(Value{
		Name:     asRatio.meanName,
		Title:    asRatio.meanTitle,
		Axis:     "mean " + ratioSymbol,
		Of:       Group.Mean,
		Interval: meanInterval,
	}),
	marginSpread.in(asRatio),
	deviationSpread.in(asRatio),
	ratioValue(Value{
		Name:  "min",
		Title: "min",
		Axis:  "minimum " + ratioSymbol,
		Of:    func(g Group) Range { return g.min },
	}),
	ratioValue(Value{
		Name:      "max",
		Title:     "max",
		Axis:      "maximum " + ratioSymbol,
		IsMaximum: true,
		Of:        func(g Group) Range { return g.Max },
	}),
	ratioValue(Value{
		Name:   "p95",
		Title:  "p95",
		Format: "%.3f",
		Axis:   "95th percentile of " + ratioSymbol,
		grain:  withDistributions,
		Of:     func(g Group) Range { return g.Distribution().Quantile(0.95) },
	}),
	errorValue(Value{
		Name:     asError.meanName,
		Title:    asError.meanTitle,
		Axis:     "mean error (%)",
		Of:       Group.Mean,
		Interval: meanInterval,
	}),
	marginSpread.in(asError),
	deviationSpread.in(asError),
	errorValue(Value{
		Name:      "max-error",
		Title:     "max %",
		Axis:      "maximum error (%)",
		IsMaximum: true,
		Of:        func(g Group) Range { return g.Max },
	}),
	errorValue(Value{
		Name:     "best-error",
		Title:    "best %",
		Axis:     "mean error of the best run (%)",
		Of:       func(g Group) Range { return g.bestExcess.mean().plus(1) },
		Interval: func(g Group) Range { return g.bestExcess.interval().plus(1) },
	}),
	gapValue(Value{
		Name:     asGap.meanName,
		Title:    asGap.meanTitle,
		Axis:     "mean " + asGap.noun,
		Of:       Group.Mean,
		Interval: func(g Group) Range { return g.excess.lowerEnds().interval().plus(1) },
	}),
	marginSpread.in(asGap),
	deviationSpread.in(asGap),
	gapValue(Value{
		Name:      "max-gap",
		Title:     "max gap %",
		Axis:      "maximum " + asGap.noun,
		IsMaximum: true,
		Of:        func(g Group) Range { return g.Max },
	}),
	{
		Name:   "optimal",
		Title:  "optimal %",
		Format: "%.1f",
		Axis:   "optimal (%)",
		Better: moreIsBetter,
		Ranged: true,
		Of:     func(g Group) Range { return g.Optimal().times(100) },
	},
	{
		Name:    "optima",
		Title:   "optima",
		Format:  "%.1f",
		Axis:    "instances solved optimally",
		Better:  moreIsBetter,
		Ranged:  true,
		Of:      func(g Group) Range { return g.optima },
		isCount: true,
	},
	{
		Name:   "seconds",
		Title:  "seconds",
		Format: "%.2g",
		Axis:   "seconds for one instance",
		Better: lessIsBetter,
		Timed:  true,
		Of:     func(g Group) Range { return exactly(g.algorithmTime.mean()) },
	},
	{
		Name:   "cpu-seconds",
		Title:  "CPU seconds",
		Format: "%.2g",
		Axis:   "CPU seconds for one instance",
		Better: lessIsBetter,
		Timed:  true,
		Of:     func(g Group) Range { return exactly(g.cpuTime.mean()) },
	},
	{
		Name:   "solver-seconds",
		Title:  "solver seconds",
		Format: "%.2g",
		Axis:   "seconds for one optimum",
		Shared: true,
		Timed:  true,
		Of:     func(g Group) Range { return exactly(g.solverTime.mean()) },
	},
}

func meanInterval(g Group) Range { return g.excess.interval().plus(1) }

// WithDuels makes Ask use statistics that can compare algorithms.
var WithDuels = Value{grain: withDuels}

// ratioValue completes a value whose Of gives a ratio. Of is called only for a group that has one.
func ratioValue(v Value) Value {
	statistic := v.Of
	v.Of = func(g Group) Range {
		if g.Empty() {
			return exactly(math.NaN())
		}
		return statistic(g)
	}
	v.Format = cmp.Or(v.Format, asRatio.format)
	v.Better = lessIsBetter
	v.IsRatio = true
	v.Ranged = true
	v.unit = asRatio
	return v
}

// errorValue is ratioValue, but gives the ratio in percent above the optimum.
func errorValue(v Value) Value {
	v = ratioValue(v)
	v.Of = inPercent(v.Of)
	if v.Interval != nil {
		v.Interval = inPercent(v.Interval)
	}
	v.Format = asError.format
	v.IsRatio = false
	v.unit = asError
	return v
}

func inPercent(ratioOf func(Group) Range) func(Group) Range {
	return func(g Group) Range { return ratioOf(g).plus(-1).times(100) }
}

// gapValue is errorValue, but in percent above the best value known. That is the error's lower end.
func gapValue(v Value) Value {
	v = errorValue(v)
	errorOf := v.Of
	v.Of = func(g Group) Range { return exactly(errorOf(g).Low) }
	v.Ranged = false
	v.unit = asGap
	return v
}

// FindValues returns the values of those names.
func FindValues(names ...string) (found []Value, err error) {
	for _, name := range names {
		at := slices.IndexFunc(values, func(value Value) bool { return value.Name == name })
		if at < 0 {
			return nil, suggest.Unknown("value", name, valueNames())
		}
		found = append(found, values[at])
	}
	return found, nil
}

func valueNames() []string {
	var names []string
	for _, value := range values {
		names = append(names, value.Name)
	}
	return names
}
