package cases_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/cone"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/internal/hint"
	"github.com/ratiolab/ratiolab/internal/testsize"
	"github.com/ratiolab/ratiolab/problem"
)

// hinting returns the algorithms with hints on a model, with their forms.
func hinting(model *problem.Model) map[heuristics.Provable]*hint.Form {
	forms := map[heuristics.Provable]*hint.Form{}
	for _, algorithm := range heuristics.Builtin(problem.Fraction{}) {
		form := algorithm.(interface{ Hinted() *hint.Form }).Hinted()
		if form != nil && heuristics.CheckServes(algorithm, model) == nil {
			forms[algorithm.(heuristics.Provable)] = form
		}
	}
	return forms
}

func withShortcuts(d cases.Domain, claim *big.Rat) cases.Domain {
	return d.WithShortcuts(func(d cases.Domain) cases.Refuter { return cone.New(d.Unknowns(), claim) })
}

// Every instance is a counterexample to a claim just below its ratio. So the shortcuts must let it through.
func TestNoShortcutClosesTheCaseOfACounterexample(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for range testsize.Of(40, 200) {
		in, d := instanceWithShapes(t, random, 8)
		optimum := optimumOf(t, in)
		point := d.PointOf(in)

		for algorithm := range hinting(in.Model) {
			_, value, _ := heuristics.Run(t.Context(), algorithm, in)
			p := newProbe(point.Values, onPointsScale(optimum, in, point))
			p.ratio.Quo(value.Rat(), optimum.Rat())
			p.ratio.Mul(p.ratio, big.NewRat(9999, 10_000))

			if withShortcuts(d.WithAlgorithm(algorithm), p.ratio).Walk(p) == nil {
				t.Fatalf("%s on %+v: no case holds it", algorithm.Name(), in)
			}
		}
	}
}

func TestShortcutsCloseMostCells(t *testing.T) {
	for algorithm, claim := range map[heuristics.Algorithm]*big.Rat{
		heuristics.H(heuristics.DefaultEpsilon()): big.NewRat(4, 3),
		heuristics.LPT(): big.NewRat(7, 4),
	} {
		d := cases.Domain{Beta: problem.NewFraction(1, 2), Regime: cases.LongRegime, Jobs: 7}
		d = d.WithAlgorithm(algorithm.(heuristics.Provable))
		count := func(d cases.Domain) (cells int) {
			d.Cells(cone.New(d.Unknowns(), claim), func(cases.Cell) { cells++ })
			return cells
		}

		all := count(d)
		left := count(withShortcuts(d, claim))
		if left*5 > all {
			t.Errorf("%s: %d of %d cells are left", algorithm.Name(), left, all)
		}
	}
}

// heard has the hints of one run.
type heard struct {
	batches  int
	outlooks [][]symbolic.Time
}

func (h *heard) Batches(count int) { h.batches = count }

func (h *heard) Outlook(bounds func() []symbolic.Time) { h.outlooks = append(h.outlooks, bounds()) }

// hintsOn returns the hints of a form on an instance, and its cell.
func hintsOn(d cases.Domain, form *hint.Form, in problem.Instance) (heard, cases.Cell) {
	var h heard
	d.Algorithm = func(unknown *symbolic.Instance) (problem.Schedule, error) { return form.Trace(unknown, &h) }
	cell := d.AlgorithmAt(d.PointOf(in))
	return h, cell
}

func TestNoValueExceedsAnOutlook(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	var outlooks, tight int
	for i := range 1500 {
		in, d := instanceWithShapes(t, random, 10)
		if i%2 == 0 { // under any model
			in, d = smallInstance(random, 9)
		}
		point := d.PointOf(in)
		for algorithm, form := range hinting(in.Model) {
			h, cell := hintsOn(d, form, in)
			value, _ := point.Largest(cell.Costs)
			for _, outlook := range h.outlooks {
				bound, _ := point.Largest(outlook)
				outlooks++
				if value.Cmp(bound) == 0 {
					tight++
				}
				if value.Cmp(bound) > 0 {
					t.Fatalf("%s on %+v has %v, above its outlook %v", algorithm.Name(), in, value, bound)
				}
			}
		}
	}
	if outlooks < 1000 || tight < 100 {
		t.Errorf("only %d outlooks, of which %d were tight", outlooks, tight)
	}
}

// These algorithms give each batch an interval of its own, so their schedules show the batches.
func TestBatchesAreAsTheirHintSays(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	tried := map[string]int{}
	for range 500 {
		in, d := instanceWithShapes(t, random, 12)
		for algorithm, form := range hinting(in.Model) {
			h, cell := hintsOn(d, form, in)
			if h.batches == 0 {
				continue
			}
			tried[algorithm.Name()]++

			loads := loadsOf(in, cell.Schedule)
			_, value, _ := heuristics.Run(t.Context(), algorithm, in)
			_, onBatches, _ := heuristics.Run(t.Context(), algorithm, in.WithJobs(loads))
			twoFit := len(loads) > 1 && loads[0]+loads[1] <= in.Period
			if h.batches != len(loads) || twoFit || value != onBatches || !cell.Sorted {
				t.Fatalf("%s on %+v tells of %d batches, has %v, and %v on those",
					algorithm.Name(), in, h.batches, loads, onBatches)
			}
		}
	}
	if len(tried) != 3 {
		t.Error(tried)
	}
}

// loadsOf returns those of a schedule's intervals, lightest first.
func loadsOf(in problem.Instance, schedule problem.Schedule) []int64 {
	var loads []int64
	for _, interval := range slices.Concat(schedule...) {
		var load int64
		for _, job := range interval {
			load += in.Jobs[job]
		}
		loads = append(loads, load)
	}
	slices.Sort(loads)
	return loads
}
