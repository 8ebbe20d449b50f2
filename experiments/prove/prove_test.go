package prove_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/experiments/prove"
	"github.com/ratiolab/ratiolab/experiments/prove/verify"
	"github.com/ratiolab/ratiolab/experiments/search"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/internal/testsize"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

var half = problem.NewFraction(1, 2)

// certify verifies a result's certificate, holds its witness to brute force, and returns the certificate.
func certify(t *testing.T, o prove.Options, r prove.Result) string {
	t.Helper()
	var text bytes.Buffer
	if err := r.WriteCertificate(t.Context(), &text); err != nil {
		t.Fatalf("%s, %v, β = %v: %v", o.Algorithm.Name(), o.Model, o.Beta, err)
	}
	claims, err := verify.Certificate(t.Context(), bytes.NewReader(text.Bytes()))
	if err != nil || claims[0].Supremum.Cmp(r.Supremum) != 0 || claims[0].MaxJobs != o.MaxJobs {
		t.Fatalf("%s, %v, β = %v: %+v, %v", o.Algorithm.Name(), o.Model, o.Beta, claims, err)
	}

	_, value, _ := heuristics.Run(t.Context(), o.Algorithm, r.Witness.Instance)
	ratio := new(big.Rat).Quo(value.Rat(), problemtest.ModelOptimum(r.Witness.Instance).Rat())
	share, _ := new(big.Rat).Quo(ratio, r.Supremum).Float64()
	if share < 0.999 || ratio.Cmp(r.Supremum) > 0 {
		t.Fatalf("%+v has the ratio %v, and the supremum is %v", r.Witness, ratio, r.Supremum)
	}
	return text.String()
}

func certified(t *testing.T, o prove.Options) (prove.Result, string) {
	t.Helper()
	r, err := prove.Supremum(t.Context(), o)
	if err != nil {
		t.Fatalf("%s, %v, β = %v: %v", o.Algorithm.Name(), o.Model, o.Beta, err)
	}
	return r, certify(t, o, r)
}

func TestKnownSuprema(t *testing.T) {
	lpt := heuristics.LPT()
	h := heuristics.H(heuristics.DefaultEpsilon())
	exactH := heuristics.H(problem.Fraction{})
	for _, c := range []struct {
		prove.Options
		want *big.Rat
	}{
		{prove.Options{Algorithm: lpt, Beta: half, MaxJobs: 5}, big.NewRat(7*3, 6*2)},
		{prove.Options{Algorithm: lpt, Beta: problem.NewFraction(123, 1000), MaxJobs: 6}, big.NewRat(7*1123, 6000)},
		{prove.Options{Algorithm: heuristics.LS(), Beta: half, MaxJobs: 3}, big.NewRat(9, 4)},
		{prove.Options{Algorithm: h, Beta: problem.NewFraction(1, 10), Regime: "long", MaxJobs: 5}, big.NewRat(42, 32)},
		{prove.Options{Algorithm: exactH, Beta: half, Regime: "short", MaxJobs: 5}, big.NewRat(1, 1)},
	} {
		if r, _ := certified(t, c.Options); r.Supremum.Cmp(c.want) != 0 {
			t.Errorf("%s at β = %v: %v, want %v", c.Algorithm.Name(), c.Beta, r.Supremum, c.want)
		}
	}
}

func TestGrahamsBoundOnThreeMachines(t *testing.T) {
	testsize.SkipUnlessFull(t)
	o := prove.Options{Algorithm: heuristics.LPT(), Model: problemtest.Model(t, "machines=3"), MaxJobs: 7}
	if r, _ := certified(t, o); r.Supremum.Cmp(big.NewRat(11, 9)) != 0 {
		t.Errorf("the supremum is %v", r.Supremum)
	}
}

// randomOptions reports false if it has drawn something that cannot be proved, or not quickly.
func randomOptions(random *rand.Rand) (prove.Options, bool) {
	model := problemtest.RandomModel(random, 3).Model
	all := heuristics.Builtin(problem.Fraction{})
	algorithm := all[random.IntN(len(all))]
	if random.IntN(8) == 0 {
		model = nil
	}
	name := algorithm.Name()
	provable := name != "h-plus" && name != "multifit" && heuristics.CheckServes(algorithm, model) == nil
	if !provable || model.Machines() > 3 {
		return prove.Options{}, false
	}

	o := prove.Options{Algorithm: algorithm, Model: model, Beta: problem.NewFraction(random.Int64N(7), 3), MaxJobs: 3}
	if !strings.HasPrefix(name, "ls") && model.Machines() < 3 {
		o.MaxJobs = testsize.Of(3, 4)
	}
	return o, true
}

func TestNoSmallInstanceExceedsTheSupremum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	tried := map[string]int{}
	reached := 0
	for range 250 {
		o, ok := randomOptions(random)
		if !ok {
			continue
		}
		r, err := prove.Supremum(t.Context(), o)
		if errors.Is(err, prove.ErrUnbounded) {
			continue
		}
		if err != nil {
			t.Fatalf("%s, %v, β = %v: %v", o.Algorithm.Name(), o.Model, o.Beta, err)
		}
		certify(t, o, r)

		found, err := search.Exhaust(t.Context(), search.Options{
			Algorithm: o.Algorithm,
			Model:     o.Model,
			Betas:     []problem.Fraction{o.Beta},
			MaxJobs:   o.MaxJobs,
			MaxPeriod: int64(testsize.Of(6, 8)),
		})
		if err != nil || found[0].Ratio().Cmp(r.Supremum) > 0 {
			t.Fatalf("%+v exceeds %v; error %v", found, r.Supremum, err)
		}
		tried[o.Algorithm.Name()]++
		if found[0].Ratio().Cmp(r.Supremum) == 0 {
			reached++
		}
	}
	if len(tried) < 9 || reached < 10 {
		t.Errorf("tried %v, and reached the supremum %d times", tried, reached)
	}
}

// In the long regime and under these conditions, the first jobs of a worst case are no instance of the claim.
func TestHintsDoNotChangeTheSupremum(t *testing.T) {
	for _, o := range []prove.Options{
		{Algorithm: heuristics.LS(), Beta: problem.Whole(2), MaxJobs: 4, Regime: search.Long},
		{Algorithm: heuristics.LS(), Beta: half, MaxJobs: 4, Given: []string{"shortest <= T/100"}},
		{Algorithm: heuristics.LPT(), Beta: problem.Whole(3), MaxJobs: 6, Regime: search.Long},
		{Algorithm: heuristics.LPT(), MaxJobs: 6, Given: []string{"shortest <= longest/100"}},
		{Algorithm: heuristics.SPT(), Beta: half, MaxJobs: 5, Regime: search.Short},
		{Algorithm: heuristics.BFDLPT(), Beta: problem.Whole(1), MaxJobs: 6, Regime: search.Long},
	} {
		withHints, _ := certified(t, o)
		builtin := o.Algorithm.(heuristics.Provable)
		o.Algorithm = heuristics.NewProvable("own", builtin.Trace)
		without, err := prove.Supremum(t.Context(), o)
		if err != nil || withHints.Supremum.Cmp(without.Supremum) != 0 {
			t.Errorf("%s at β = %v: %v, but %v without hints; error %v",
				builtin.Name(), o.Beta, withHints.Supremum, without.Supremum, err)
		}
	}
}

// A mismatch runs one algorithm and traces another.
type mismatch struct{ heuristics.Algorithm }

func (mismatch) Trace(in *symbolic.Instance) (problem.Schedule, error) {
	return heuristics.LPT().(heuristics.Provable).Trace(in)
}

func TestASymbolicFormThatDiffersIsRefused(t *testing.T) {
	for _, other := range []heuristics.Algorithm{heuristics.LS(), heuristics.LPTAppend()} {
		_, err := prove.Supremum(t.Context(), prove.Options{Algorithm: mismatch{other}, Beta: half, MaxJobs: 6})
		if err == nil || !strings.Contains(err.Error(), "but its symbolic form") {
			t.Errorf("%s: %v", other.Name(), err)
		}
	}
}

func TestAStoppedProofHasBothEndsAndTheSameResultOnAnyWorkers(t *testing.T) {
	o := prove.Options{Algorithm: heuristics.LPT(), Beta: half, MaxJobs: 5, Workers: 1}
	whole, text := certified(t, o)
	o.Workers = 3
	if r, again := certified(t, o); again != text || r.Cases != whole.Cases {
		t.Error("the workers changed the certificate, or the number of cases")
	}

	ctx, cancel := context.WithCancel(t.Context())
	o.Progress = func(jobs, _, total int) {
		if jobs == 5 && total > 0 {
			cancel()
		}
	}
	r, err := prove.Supremum(ctx, o)
	encloses := r.Lower.Cmp(whole.Supremum) < 0 && r.Upper.Cmp(whole.Supremum) >= 0
	if err != context.Canceled || r.Covered != 4 || !encloses {
		t.Errorf("%+v, %v", r, err)
	}
}

// The claim is linear in β, so its two ends prove it between them.
func TestTheLastBatchLemma(t *testing.T) {
	testsize.SkipUnlessFull(t)
	for _, beta := range []problem.Fraction{problem.Whole(0), problem.NewFraction(3, 10)} {
		var text bytes.Buffer
		if err := prove.LastBatch(t.Context(), &text, beta); err != nil {
			t.Fatal(err)
		}
		claims, err := verify.Certificate(t.Context(), &text)
		if err != nil || !claims[0].LastBatch || claims[0].Beta != beta {
			t.Errorf("%+v, %v", claims, err)
		}
	}
}

func TestTheLastBatchLemmaRefusesANegativeBeta(t *testing.T) {
	if prove.LastBatch(t.Context(), io.Discard, problem.Whole(-1)) == nil {
		t.Error("it was accepted")
	}
}

func BenchmarkLPT(b *testing.B) {
	for jobs := 9; jobs <= 12; jobs++ {
		b.Run(strconv.Itoa(jobs), func(b *testing.B) {
			options := prove.Options{Algorithm: heuristics.LPT(), Beta: half, MaxJobs: jobs}
			for b.Loop() {
				r, err := prove.Supremum(b.Context(), options)
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(r.Cases), "cases")
			}
		})
	}
}

// With 12 jobs it finds the instance that refutes the conjecture g.
func BenchmarkH(b *testing.B) {
	for jobs := 9; jobs <= 12; jobs++ {
		b.Run(strconv.Itoa(jobs), func(b *testing.B) {
			options := prove.Options{
				Algorithm: heuristics.H(heuristics.DefaultEpsilon()),
				Beta:      problem.NewFraction(28, 100),
				Regime:    search.Long,
				MaxJobs:   jobs,
			}
			want := big.NewRat(114, 89)
			if jobs == 12 {
				want = big.NewRat(587, 456)
			}
			for b.Loop() {
				r, err := prove.Supremum(b.Context(), options)
				if err != nil || r.Supremum.Cmp(want) != 0 {
					b.Fatalf("the supremum is %v, error %v", r.Supremum, err)
				}
				b.ReportMetric(float64(r.Cases), "cases")
			}
		})
	}
}
