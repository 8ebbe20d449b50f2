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
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

// small yields instances with many ties, longest job first.
func small(random *rand.Rand, jobs int) (problem.Instance, cases.Domain) {
	for {
		in := problemtest.RandomModel(random, jobs)
		slices.Sort(in.Jobs)
		if slices.Reverse(in.Jobs); in.Period <= 100 && in.Maintenance.Den() < 100 && in.Maintenance.Num() < 1e4 {
			beta, _ := in.Maintenance.Mul(problem.NewFraction(1, in.Period))
			return in, cases.Domain{Model: in.Model, Beta: beta, Jobs: len(in.Jobs)}
		}
	}
}

func TestSymbolicFormsCostWhatTheAlgorithmsDo(t *testing.T) {
	random, compared := rand.New(rand.NewPCG(1, 1)), map[string]int{}
	for range 4000 {
		in, d := small(random, 9)
		for _, algorithm := range heuristics.Builtin(problem.Fraction{}) {
			if heuristics.CheckServes(algorithm, in.Model) != nil || algorithm.Name() == "h-plus" || algorithm.Name() == "multifit" {
				continue
			}
			d.Algorithm = algorithm.(heuristics.Provable)
			point := d.PointOf(in)
			cell := d.At(point, nil)
			_, want, err := heuristics.Run(t.Context(), algorithm, in)
			if got, _ := point.Value(cell.Costs); err != nil || cell.Err != nil || got.Mul(got, big.NewRat(in.Jobs[0], point[0][1])).Cmp(want.Rat()) != 0 {
				t.Fatalf("%s on %+v: %v, want %v; errors %v, %v", algorithm.Name(), in, got, want, err, cell.Err)
			}
			compared[algorithm.Name()]++
		}
	}
	if len(compared) != 9 {
		t.Error(compared)
	}
}

// A probe is a judge that keeps open the cases which hold a point.
type probe struct {
	values []*big.Rat
	ratio  *big.Rat
}

func (p probe) Leave() {}

func (p probe) Enter(rows []cases.Row) bool {
	return !slices.ContainsFunc(rows, func(row cases.Row) bool {
		sum := new(big.Rat).Mul(big.NewRat(-row.Excess, 1), p.ratio)
		sum.Mul(sum, p.values[len(p.values)-1])
		for i, term := range row.Terms {
			sum.Add(sum, new(big.Rat).Mul(big.NewRat(term, 1), p.values[i]))
		}
		return sum.Sign() < 0 || row.Strict && sum.Sign() == 0
	})
}

// The cases must miss no optimum, and allow nothing below it.
func TestTheCasesHoldExactlyTheTrueOptimum(t *testing.T) {
	for random, i := rand.New(rand.NewPCG(2, 2)), 0; i < 500; i++ {
		in, d := small(random, 5)
		sorted := i%2 == 0
		if !sorted {
			random.Shuffle(len(in.Jobs), func(a, b int) { in.Jobs[a], in.Jobs[b] = in.Jobs[b], in.Jobs[a] })
		}
		point, optimum := d.PointOf(in)[0], problemtest.ModelOptimum(in).Rat()
		for _, share := range []*big.Rat{big.NewRat(1, 1), big.NewRat(999_999_999, 1e9)} {
			p, held := probe{ratio: new(big.Rat)}, false
			for _, value := range point {
				p.values = append(p.values, big.NewRat(value, 1))
			}
			value := new(big.Rat).Mul(optimum, big.NewRat(point[1], in.Jobs[0]))
			p.values = append(p.values, value.Mul(value, share))
			d.Schedules(p, sorted, symbolic.New(d.Model, d.Beta, 1, nil).Jobs[0], func(problem.Schedule) { held = true })
			if held != share.IsInt() {
				t.Fatalf("%+v with %v of the optimum %v: held %v", in, share, optimum, held)
			}
		}
	}
}

// The lemma is tight, so cases that miss its witness would prove too much.
func TestTheLastBatchCasesHoldTheWitness(t *testing.T) {
	beta := problem.NewFraction(7, 25)
	lower := new(big.Rat).Mul(cases.LastBatchBound(beta), big.NewRat(99_999, 100_000))
	if cases.LastBatch(cone.New(14, lower), beta, 12) == nil {
		t.Error("a bound below the witness's ratio was proved")
	}
}

// Every instance of the lemma's kind must lie in some case.
func TestTheLastBatchCasesMissNoInstance(t *testing.T) {
	random, found := rand.New(rand.NewPCG(3, 3)), 0
	for found < 5 {
		in := problem.Instance{Period: 120}
		for i := range 4 {
			if a, b := 58+random.Int64N(5), 28+random.Int64N(5); i < 3 {
				in.Jobs = append(in.Jobs, a, b, 120-a-b)
			} else {
				in.Jobs = append(in.Jobs, b+8, b+9, 103-2*b)
			}
		}
		in.Jobs, _ = heuristics.LongestFirst(in.Jobs)
		batchOf, loads := heuristics.FFD(in)
		if len(loads) != 5 || batchOf[11] != 4 || len(slices.DeleteFunc(batchOf, func(batch int32) bool { return batch != 4 })) != 3 {
			continue
		}
		p := probe{values: []*big.Rat{big.NewRat(120, 1)}, ratio: new(big.Rat)}
		for _, value := range append(in.Jobs, 240) {
			p.values = append(p.values, big.NewRat(value, 1))
		}
		if found++; cases.LastBatch(p, problem.Fraction{}, 12) == nil {
			t.Fatalf("no case holds %v", in.Jobs)
		}
	}
}
