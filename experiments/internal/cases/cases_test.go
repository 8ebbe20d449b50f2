package cases_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ratiolab/ratiolab/exact"
	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/internal/testsize"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

// smallInstance returns one with many ties, longest job first, and its domain.
func smallInstance(random *rand.Rand, jobs int) (problem.Instance, cases.Domain) {
	for {
		in := problemtest.RandomModel(random, jobs)
		if in.Period > 100 || in.Maintenance.Den() >= 100 || in.Maintenance.Num() >= 1e4 {
			continue
		}
		in.Jobs, _ = heuristics.LongestFirst(in.Jobs)
		beta, _ := in.Beta()
		return in, cases.Domain{Model: in.Model, Beta: beta, Jobs: len(in.Jobs)}
	}
}

// onPointsScale converts a time in the instance's ticks.
func onPointsScale(time problem.Fraction, in problem.Instance, point cases.Point) *big.Rat {
	return new(big.Rat).Mul(time.Rat(), big.NewRat(point.Values[1], in.Jobs[0]))
}

func TestSymbolicFormsCostWhatTheAlgorithmsDo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	compared := map[string]int{}
	for range testsize.Of(1000, 4000) {
		in, d := smallInstance(random, 9)
		for _, algorithm := range heuristics.Builtin(problem.Fraction{}) {
			name := algorithm.Name()
			if heuristics.CheckServes(algorithm, in.Model) != nil || name == "h-plus" || name == "multifit" {
				continue
			}
			d.Algorithm = algorithm.(heuristics.Provable).Trace
			point := d.PointOf(in)
			cell := d.AlgorithmAt(point)
			_, want, err := heuristics.Run(t.Context(), algorithm, in)
			if err != nil || cell.Err != nil {
				t.Fatalf("%s on %+v: errors %v, %v", name, in, err, cell.Err)
			}
			if got, _ := point.Largest(cell.Costs); got.Rat().Cmp(onPointsScale(want, in, point)) != 0 {
				t.Fatalf("%s on %+v: %v at %v, want %v", name, in, got, point, want)
			}
			compared[name]++
		}
	}
	if len(compared) != 9 {
		t.Error(compared)
	}
}

// A probe is a Refuter that keeps open just the cases which hold its values.
type probe struct {
	values []*big.Rat
	ratio  *big.Rat // as claimed
}

// newProbe claims the ratio 0.
func newProbe(unitAndJobs []int64, optimum *big.Rat) probe {
	p := probe{ratio: new(big.Rat)}
	for _, value := range unitAndJobs {
		p.values = append(p.values, big.NewRat(value, 1))
	}
	p.values = append(p.values, optimum)
	return p
}

func (p probe) Enter(inequalities []cases.Inequality) bool {
	return !slices.ContainsFunc(inequalities, p.breaks)
}

func (p probe) Leave() {}

func (p probe) breaks(inequality cases.Inequality) bool {
	sum := new(big.Rat)
	for i, term := range inequality.At(p.ratio) {
		sum.Add(sum, new(big.Rat).Mul(new(big.Rat).SetInt(term.Big()), p.values[i]))
	}
	return sum.Sign() < 0 || inequality.Strict && sum.Sign() == 0
}

func TestEachInstanceLiesInExactlyOneCell(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range 200 {
		in, d := smallInstance(random, 6)
		d.Algorithm = heuristics.LPT().(heuristics.Provable).Trace
		point := d.PointOf(in)

		var holding []cases.Cell
		d.Cells(newProbe(point.Values, new(big.Rat)), func(cell cases.Cell) { holding = append(holding, cell.Clone()) })
		if len(holding) != 1 || !slices.Equal(holding[0].Answers, d.AlgorithmAt(point).Answers) {
			t.Fatalf("%+v lies in the cells %v", in, holding)
		}
	}
}

func TestTheCasesHoldExactlyTheTrueOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for i := range testsize.Of(200, 500) {
		in, d := smallInstance(random, 5)
		d.FirstFormat = i%4 >= 2
		wantExactlyTheOptimum(t, random, in, d, i%2 == 0)
	}
}

// optimumOf is by brute force as far as that is quick, and otherwise by the solver.
func optimumOf(t *testing.T, in problem.Instance) problem.Fraction {
	if len(in.Jobs) <= 5 {
		return problemtest.ModelOptimum(in)
	}
	result, err := exact.Solve(t.Context(), in, exact.Options{})
	if err != nil || !result.Optimal() {
		t.Fatalf("%+v is not solved; error %v", in, err)
	}
	return result.Value
}

// The cases must miss no optimum, and allow nothing below it.
func wantExactlyTheOptimum(t *testing.T, random *rand.Rand, in problem.Instance, d cases.Domain, sorted bool) {
	if !sorted {
		random.Shuffle(len(in.Jobs), func(a, b int) { in.Jobs[a], in.Jobs[b] = in.Jobs[b], in.Jobs[a] })
	}
	point := d.PointOf(in)
	anyCost := symbolic.New(d.Model, d.Beta, 1, nil).Jobs[0]
	someScheduleAllows := func(optimum *big.Rat) (allowed bool) {
		probe := newProbe(point.Values, optimum)
		d.Optimum().Schedules(probe, cases.Cell{Sorted: sorted}, anyCost, func(problem.Schedule) { allowed = true })
		return allowed
	}

	optimum := onPointsScale(optimumOf(t, in), in, point)
	if !someScheduleAllows(optimum) {
		t.Fatalf("%+v: no case holds the optimum", in)
	}
	if someScheduleAllows(optimum.Mul(optimum, big.NewRat(999_999_999, 1e9))) {
		t.Fatalf("%+v: a case allows less than the optimum", in)
	}
}
