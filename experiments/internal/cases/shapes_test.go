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
	"github.com/ratiolab/ratiolab/internal/testsize"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

// instanceWithShapes is like smallInstance, under a model whose cases branch on shapes.
// Its jobs are mostly between a fifth and three fifths of the period, which are hard to pack.
func instanceWithShapes(t *testing.T, random *rand.Rand, jobs int) (problem.Instance, cases.Domain) {
	pick := func(keys ...string) string { return keys[random.IntN(len(keys))] + " " }
	model := problemtest.Model(t, pick("machines=1", "machines=2", "machines=2", "machines=3")+
		pick("calendar=flexible", "calendar=flexible", "calendar=fixed", "calendar=window earliest=3/4")+
		pick("objective=makespan", "objective=makespan", "objective=last-maintenance"))

	in := problem.Instance{Model: model, Period: 10 + random.Int64N(30)}
	for range jobs - random.IntN(5) {
		if random.IntN(6) == 0 {
			in.Jobs = append(in.Jobs, 1+random.Int64N(in.Period))
		} else {
			in.Jobs = append(in.Jobs, in.Period/5+random.Int64N(2*in.Period/5))
		}
	}
	in.Jobs, _ = heuristics.LongestFirst(in.Jobs)
	beta := problem.NewFraction(random.Int64N(7), 4)
	in, _ = in.WithBeta(beta)
	return in, cases.Domain{Model: model, Beta: beta, Jobs: len(in.Jobs)}
}

func TestTheShapesHoldExactlyTheTrueOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for i := range testsize.Of(100, 400) {
		in, d := instanceWithShapes(t, random, 8)
		wantExactlyTheOptimum(t, random, in, d, i%3 != 0)
	}
}

func batchingAlgorithms(model *problem.Model) []heuristics.Algorithm {
	all := []heuristics.Algorithm{heuristics.FFDGreedy(), heuristics.BFDLPT()}
	if model == nil {
		all = append(all, heuristics.H(problem.Fraction{}))
	}
	return all
}

// Every instance is a counterexample to a claim just below its ratio. So the lemma must let it through.
func TestTheBatchLemmaClosesNoCaseOfACounterexample(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for range testsize.Of(60, 300) {
		in, d := instanceWithShapes(t, random, 8)
		optimum := optimumOf(t, in)
		point := d.PointOf(in)

		for _, algorithm := range batchingAlgorithms(in.Model) {
			_, value, _ := heuristics.Run(t.Context(), algorithm, in)
			claim := new(big.Rat).Quo(value.Rat(), optimum.Rat())
			claim.Mul(claim, big.NewRat(9999, 10_000))

			d := d.WithAlgorithm(algorithm.(heuristics.Provable))
			d = d.WithBatchLemma(func(d cases.Domain) cases.Refuter { return cone.New(d.Unknowns(), claim) })
			if d.Walk(newProbe(point.Values, onPointsScale(optimum, in, point))) == nil {
				t.Fatalf("%s on %+v: no case holds it", algorithm.Name(), in)
			}
		}
	}
}

func TestTheBatchLemmaClosesCells(t *testing.T) {
	d := cases.Domain{Beta: problem.NewFraction(1, 2), Regime: cases.LongRegime, Jobs: 6}
	d = d.WithAlgorithm(heuristics.H(heuristics.DefaultEpsilon()).(heuristics.Provable))
	count := func(d cases.Domain) (cells int) {
		d.Cells(cone.New(d.Unknowns(), nil), func(cases.Cell) { cells++ })
		return cells
	}

	claim := big.NewRat(4, 3)
	withLemma := d.WithBatchLemma(func(d cases.Domain) cases.Refuter { return cone.New(d.Unknowns(), claim) })
	all := count(d)
	left := count(withLemma)
	if left*10 > all {
		t.Errorf("%d of %d cells are left", left, all)
	}
}

// These algorithms give each batch an interval of its own, so their schedules show the batches.
func TestBatchingAlgorithmsKeepTheirPromises(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for range 500 {
		in, d := instanceWithShapes(t, random, 12)
		for _, algorithm := range batchingAlgorithms(in.Model) {
			d := d.WithAlgorithm(algorithm.(heuristics.Provable))
			noted := 0
			d.Algorithm = func(unknown *symbolic.Instance) (problem.Schedule, error) {
				return d.Batching(unknown, func(batches int) { noted = batches })
			}
			loads := loadsOf(in, d.AlgorithmAt(d.PointOf(in)).Schedule)
			if noted == 0 {
				continue // the short case of H
			}

			_, value, _ := heuristics.Run(t.Context(), algorithm, in)
			_, onBatches, _ := heuristics.Run(t.Context(), algorithm, in.WithJobs(loads))
			twoFit := len(loads) > 1 && loads[0]+loads[1] <= in.Period
			if noted != len(loads) || twoFit || value != onBatches {
				t.Fatalf("%s on %+v notes %d batches of %v, and has %v on those", algorithm.Name(), in, noted, loads, onBatches)
			}
		}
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
