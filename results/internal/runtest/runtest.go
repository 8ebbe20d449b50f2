// Package runtest makes up runs for the tests of summaries, tables and figures.
// It solves nothing, so its rows need not fit their job sets.
package runtest

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/summary"
)

// A Run is a design with its samples, in memory.
type Run struct {
	Design  results.Design
	Samples []results.Sample
}

// Summary returns the one that the built-in report has.
func (r Run) Summary(t *testing.T) *summary.Summary {
	t.Helper()
	s, err := summary.New(r.Design, summary.Selection{})
	if err != nil {
		t.Fatal(err)
	}
	r.AddTo(s)
	return s
}

// SummaryFor returns one that can answer a question.
func (r Run) SummaryFor(t *testing.T, q summary.Question) *summary.Summary {
	t.Helper()
	s, _, err := summary.NewFor(r.Design, summary.Selection{}, q)
	if err != nil {
		t.Fatal(err)
	}
	r.AddTo(s)
	return s
}

// AddTo gives every sample to a Summary.
func (r Run) AddTo(s *summary.Summary) {
	for i := range r.Samples {
		s.Add(&r.Samples[i])
	}
}

// Opened returns the run as results.Open would, but without a folder.
func (r Run) Opened() *results.Run {
	return &results.Run{Manifest: results.Manifest{Experiment: r.Design}}
}

// Small returns a run whose statistics can be worked out by hand. The algorithm a has the
// bound 1.5 + β/2, and b has none. The experiment lists "usual" first. These are the ratios:
//
//	family             n  P/T  a, β = 0  a, β = 1  b, β = 0  b, β = 1
//	usual              2  1.2  1.1       1.3       1         1
//	usual              3  2.5  1         1.2       1.1       failed
//	hard (worst-case)  2  1.2  1.4       1.6 to 2  1         1 to 1.25
func Small() Run {
	design := results.Design{
		Algorithms: []results.Algorithm{{Name: "a", Bound: "1.5+beta/2"}, {Name: "b"}},
		Betas:      []problem.Fraction{problem.Whole(0), problem.Whole(1)},
		Families: []results.Family{
			{Name: "hard", Order: 1, WorstCase: true, Groups: []results.Group{{N: 2, Instances: 1}}},
			{Name: "usual", Groups: []results.Group{{N: 2, Instances: 1}, {N: 3, Instances: 1}}},
		},
	}

	const failed = 0
	twoJobs := problem.Instance{Period: 10, Jobs: []int64{6, 6}}
	threeJobs := problem.Instance{Period: 10, Jobs: []int64{10, 10, 5}}
	samples := []results.Sample{
		{Family: 0, Instance: twoJobs, Rows: slices.Concat(rowsAt(0, 100, 140, 100), rowsAt(1, 80, 160, 100))},
		{Family: 1, Instance: twoJobs, Rows: slices.Concat(rowsAt(0, 100, 110, 100), rowsAt(1, 100, 130, 100))},
		{Family: 1, Instance: threeJobs, Rows: slices.Concat(rowsAt(0, 100, 100, 110), rowsAt(1, 100, 120, failed))},
	}
	return Run{Design: design, Samples: samples}
}

// bestKnown is the upper bound on every optimum.
const bestKnown = 100

// rowsAt returns a row for each algorithm's makespan.
func rowsAt(beta int, lowerBound int64, makespans ...int64) []results.Row {
	var rows []results.Row
	for algorithm, makespan := range makespans {
		rows = append(rows, results.Row{
			Beta:      beta,
			Algorithm: algorithm,
			Makespan:  problem.Whole(makespan),
			Lower:     problem.Whole(lowerBound),
			Upper:     problem.Whole(bestKnown),
		})
	}
	return rows
}

// Varied returns a seeded run with so many job sets for each family and size. It has two models,
// both kinds, families that only some algorithms run on, unproved and failed rows, and times.
func Varied(t *testing.T, instances int) Run {
	sizes := func(a, b int) []results.Group {
		return []results.Group{{N: a, Instances: instances}, {N: b, Instances: instances}}
	}
	high := func(tenths int64) []results.Setting {
		return []results.Setting{{Name: "high", Value: problem.NewFraction(tenths, 10)}}
	}
	three := problemtest.Model(t, "machines=3")

	design := results.Design{
		Algorithms: []results.Algorithm{{Name: "h"}, {Name: "lpt"}, {Name: "mine", Bound: "2+beta"}},
		Betas:      []problem.Fraction{problem.Whole(0), problem.NewFraction(1, 3), problem.Whole(2)},
		Epsilon:    problem.NewFraction(1, 100),
		Families: []results.Family{
			{Name: "hard", Order: 0, Groups: sizes(4, 6), WorstCase: true, Algorithms: []string{"h", "lpt"}},
			{Name: "three", Order: 2, Groups: sizes(4, 9), Model: three, Algorithms: []string{"lpt", "mine"}},
			{Name: "uniform high=0.5", Order: 3, Groups: sizes(4, 12), Settings: high(5)},
			{Name: "uniform high=1", Order: 1, Groups: sizes(4, 12), Settings: high(10)},
		},
	}
	return Random(design)
}

// Study returns a seeded run like Varied's with what a study of one's own algorithm has: variants
// with three runs each, a listed number of machines, and families with their own t or β.
func Study(t *testing.T, instances int) Run {
	variant := func(removed string) results.Algorithm {
		return results.Algorithm{
			Name:       "ig@removed=" + removed,
			VariantOf:  "ig",
			Function:   "mine.py:greedy",
			Parameters: []external.Parameter{{Name: "removed", Value: []byte(removed), Varied: true}},
			Runs:       3,
		}
	}
	sizes := []results.Group{{N: 4, Instances: instances}, {N: 12, Instances: instances}}
	betas, _ := problem.ParseGrid("0.25,0.5,1,2")
	times := []problem.Fraction{problem.Whole(5), problem.Whole(10)} // T is 10 or 20
	three := problemtest.Model(t, "machines=3")

	design := results.Design{
		Algorithms: []results.Algorithm{{Name: "lpt"}, variant("2"), variant("10"), {Name: "mine", Runs: 2}},
		Betas:      betas,
		Epsilon:    problem.NewFraction(1, 100),
		ListedKeys: []string{"machines"},
		Families: []results.Family{
			{Name: "timed machines=2", Groups: sizes, Betas: betas[:3], Maintenance: times},
			{Name: "timed machines=3", Order: 1, Groups: sizes, Betas: betas[:3], Maintenance: times, Model: three},
			{Name: "wide", Order: 2, Groups: sizes, Betas: betas[2:]},
		},
	}
	return Random(design)
}

// Random returns a seeded run of any design. Its optima are at most 100, and its makespans from 100 to 130.
func Random(d results.Design) Run {
	r := Run{Design: d}
	random := rand.New(rand.NewPCG(1, 2))
	for f, family := range r.Design.Families {
		for _, group := range family.Groups {
			for i := range group.Instances {
				sample := randomSample(random, r.Design, f, group.N)
				sample.Index = i + 1
				r.Samples = append(r.Samples, sample)
			}
		}
	}
	return r
}

func randomSample(random *rand.Rand, d results.Design, family, n int) results.Sample {
	sample := results.Sample{Family: family, Instance: problem.Instance{Period: 10 + 10*random.Int64N(2)}}
	for range n {
		sample.Instance.Jobs = append(sample.Instance.Jobs, 1+random.Int64N(10))
	}
	oneIn := func(count int) bool { return random.IntN(count) == 0 }
	someTime := func() time.Duration { return time.Duration(1+random.IntN(1000)) * time.Millisecond }

	trials := d.Trials()
	betas, _ := d.BetasOf(family, sample.Instance)
	for _, beta := range betas {
		lowerBound := int64(bestKnown)
		if oneIn(8) {
			lowerBound -= 1 + random.Int64N(5)
		}
		makespans := make([]int64, len(trials))
		for i, trial := range trials {
			fails := d.Algorithms[trial.Algorithm].Name == "mine" && oneIn(6)
			if !fails {
				makespans[i] = bestKnown + max(random.Int64N(40)-10, 0)
			}
		}

		for i, row := range rowsAt(d.BetaIndex(beta), lowerBound, makespans...) {
			row.Algorithm = trials[i].Algorithm
			row.Run = trials[i].Run
			if d.Families[family].Runs(d.Algorithms[row.Algorithm].Name) {
				took := someTime()
				sample.Rows = append(sample.Rows, row)
				sample.Times = append(sample.Times, took)
				sample.CPUTimes = append(sample.CPUTimes, took/2)
			}
		}
		sample.SolverTimes = append(sample.SolverTimes, someTime())
	}
	return sample
}
