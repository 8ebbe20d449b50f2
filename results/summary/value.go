package summary

import (
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/internal/suggest"
)

// A Value is a statistic that a question can ask for.
type Value struct {
	Name, Title string
	Format      string // for people
	// Better is -1 if less is better, 1 if more is, and 0 if it ranks no algorithm.
	Better int
	// Shared says that it is of the job sets or the solver, and so mostly the same for every algorithm.
	Shared bool
	Of     func(Group) Range // NaN if there is none

	timed    bool
	grain    grain
	unit     unit
	isMargin bool
}

func exactly(value float64) Range { return Range{value, value} }

// ofRatios makes a value of a statistic that needs a schedule. Less is better.
func ofRatios(name, title, format string, u unit, need grain, statistic func(Group) Range) Value {
	of := func(g Group) Range {
		if g.Empty() {
			return exactly(math.NaN())
		}
		r := statistic(g)
		if u == asError {
			return Range{100 * (r.Low - 1), 100 * (r.High - 1)}
		}
		return r
	}
	return Value{Name: name, Title: title, Format: format, Better: -1, Of: of, grain: need, unit: u}
}

func meanOf(g Group) Range { return g.Mean() }
func maxOf(g Group) Range  { return g.Max }
func p95Of(g Group) Range  { return g.Distribution().Quantile(0.95) }

var values = []Value{
	{Name: "count", Title: "count", Format: "%.0f", Shared: true, Of: func(g Group) Range { return exactly(float64(g.Rows)) }},
	{Name: "job-sets", Title: "job sets", Format: "%.0f", Shared: true, Of: func(g Group) Range { return exactly(float64(g.Samples())) }},
	{Name: "proved", Title: "proved", Format: "%.0f", Shared: true, Of: func(g Group) Range { return exactly(float64(g.Proved)) }},
	{Name: "failed", Title: "failed", Format: "%.0f", Of: func(g Group) Range { return exactly(float64(g.Failed)) }},
	ofRatios("mean", "mean", "%.4f", asRatio, 0, meanOf),
	ratioMargin,
	ofRatios("max", "max", "%.4f", asRatio, 0, maxOf),
	ofRatios("p95", "p95", "%.3f", asRatio, withSketches, p95Of),
	ofRatios("mean-error", "mean %", "%.2f", asError, 0, meanOf),
	errorMargin,
	ofRatios("max-error", "max %", "%.2f", asError, 0, maxOf),
	{Name: "optimal", Title: "optimal %", Format: "%.1f", Better: 1, Of: func(g Group) Range { return Range{100 * g.Optimal().Low, 100 * g.Optimal().High} }},
	{Name: "seconds", Title: "seconds", Format: "%.2g", Better: -1, timed: true, Of: func(g Group) Range { return exactly(g.own.Sum / float64(g.own.JobSets)) }},
	{Name: "solver-seconds", Title: "solver seconds", Format: "%.2g", Shared: true, timed: true, Of: func(g Group) Range { return exactly(g.solver.Sum / float64(g.solver.JobSets)) }},
}

// FindValues returns the values of those names.
func FindValues(names ...string) (found []Value, err error) {
	var known []string
	for _, value := range values {
		known = append(known, value.Name)
	}
	for _, name := range names {
		at := slices.Index(known, name)
		if at < 0 {
			return nil, suggest.Unknown("value", name, known)
		}
		found = append(found, values[at])
	}
	return found, nil
}
