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

func ratioOf(t *testing.T, algorithm heuristics.Algorithm, in problem.Instance) *big.Rat {
	_, value, _ := heuristics.Run(t.Context(), algorithm, in)
	return new(big.Rat).Quo(value.Rat(), optimumOf(t, in).Rat())
}

// firstAndLast returns the instances of so many first and last jobs. List scheduling starts with one of them.
func firstAndLast(in problem.Instance, jobs int) []problem.Instance {
	return []problem.Instance{in.WithJobs(in.Jobs[:jobs]), in.WithJobs(in.Jobs[len(in.Jobs)-jobs:])}
}

// withFewestJobs returns the smallest such part of an instance that exceeds a claim.
func withFewestJobs(
	t *testing.T, algorithm heuristics.Algorithm, in problem.Instance, claim *big.Rat,
) problem.Instance {
	for jobs := 1; jobs < len(in.Jobs); jobs++ {
		for _, part := range firstAndLast(in, jobs) {
			if ratioOf(t, algorithm, part).Cmp(claim) > 0 {
				return part
			}
		}
	}
	return in
}

// Every instance is a counterexample to a claim just below its ratio. So the shortcuts
// must let it through. Without a condition, it is enough if they let through a part of it that is one too.
func TestNoShortcutClosesTheCaseOfACounterexample(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	hasWork := cases.Condition{Total: problem.Whole(1)}
	for i := range testsize.Of(16, 80) {
		whole, d := instanceWithShapes(t, random, 8)
		for algorithm := range hinting(whole.Model) {
			claim := ratioOf(t, algorithm, whole)
			claim.Mul(claim, big.NewRat(9999, 10_000))
			in := whole
			if i%2 == 0 {
				in = withFewestJobs(t, algorithm, whole, claim)
				d.Jobs = len(in.Jobs)
			} else {
				d.Conditions = []cases.Condition{hasWork}
			}

			point := d.PointOf(in)
			p := newProbe(point.Values, onPointsScale(optimumOf(t, in), in, point))
			p.ratio = claim
			if withShortcuts(d.WithAlgorithm(algorithm), claim).Walk(p) == nil {
				t.Fatalf("%s on %+v: no case holds it", algorithm.Name(), in)
			}
		}
	}
}

// The first three jobs have the ratio 1 already, and the last ends long before them.
func TestInductionIsOnlyForADomainThatHasTheFewerJobs(t *testing.T) {
	in := problem.Instance{Period: 10, Jobs: []int64{10, 10, 10, 1}}
	for _, c := range []struct {
		cases.Domain
		isClosed bool
	}{
		{cases.Domain{Jobs: 4}, true},
		{cases.Domain{Jobs: 4, Regime: cases.LongRegime}, false},
		{cases.Domain{Jobs: 4, Conditions: []cases.Condition{{Total: problem.Whole(1)}}}, false},
	} {
		p := newProbe(c.PointOf(in).Values, big.NewRat(20, 1))
		p.ratio = big.NewRat(99, 100)
		err := withShortcuts(c.WithAlgorithm(heuristics.LPT().(heuristics.Provable)), p.ratio).Walk(p)
		if (err == nil) != c.isClosed {
			t.Errorf("regime %q, conditions %v: %v", c.Regime, c.Conditions, err)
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
	outlooks []hint.Outlook
}

func (h *heard) Batches(count int) { h.batches = count }

func (h *heard) Outlook(outlook func() hint.Outlook) { h.outlooks = append(h.outlooks, outlook()) }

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
	for i := range testsize.Of(200, 800) {
		in, d := instanceWithShapes(t, random, 10)
		if i%2 == 0 { // under any model
			in, d = smallInstance(random, 9)
		}
		point := d.PointOf(in)
		for algorithm, form := range hinting(in.Model) {
			h, cell := hintsOn(d, form, in)
			value, _ := point.Largest(cell.Costs)
			for placed, outlook := range h.outlooks {
				soFar, _ := point.Largest(outlook.SoFar)
				hasThatValue := func(part problem.Instance) bool {
					_, value, _ := heuristics.Run(t.Context(), algorithm, part)
					return onPointsScale(value, in, point).Cmp(soFar.Rat()) == 0
				}
				if !slices.ContainsFunc(firstAndLast(in, placed+1), hasThatValue) {
					t.Fatalf("%s on %+v has no part of %d jobs with the value %v",
						algorithm.Name(), in, placed+1, soFar)
				}

				bound, _ := point.Largest(slices.Concat(outlook.SoFar, outlook.Later))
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
	for range testsize.Of(200, 500) {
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
