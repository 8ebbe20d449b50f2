package prove_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/experiments/prove"
	"github.com/ratiolab/ratiolab/experiments/prove/verify"
	"github.com/ratiolab/ratiolab/experiments/search"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

var half = problem.NewFraction(1, 2)

// certified proves, verifies the certificate, and holds the witness to brute force.
func certified(t *testing.T, o prove.Options) (prove.Result, string) {
	t.Helper()
	var text bytes.Buffer
	r, err := prove.Supremum(t.Context(), o)
	if err == nil {
		err = r.WriteCertificate(t.Context(), &text)
	}
	if err != nil {
		t.Fatalf("%s, %v, β = %v: %v", o.Algorithm.Name(), o.Model, o.Beta, err)
	}
	if claims, err := verify.Certificate(t.Context(), bytes.NewReader(text.Bytes())); err != nil || claims[0].Supremum.Cmp(r.Supremum) != 0 || claims[0].MaxJobs != o.MaxJobs {
		t.Fatalf("%s, %v, β = %v: %+v, %v", o.Algorithm.Name(), o.Model, o.Beta, claims, err)
	}
	_, value, _ := heuristics.Run(t.Context(), o.Algorithm, r.Witness.Instance)
	ratio := new(big.Rat).Quo(value.Rat(), problemtest.ModelOptimum(r.Witness.Instance).Rat())
	if share, _ := new(big.Rat).Quo(ratio, r.Supremum).Float64(); share < 0.999 || ratio.Cmp(r.Supremum) > 0 {
		t.Fatalf("%+v has the ratio %v, and the supremum is %v", r.Witness, ratio, r.Supremum)
	}
	return r, text.String()
}

func TestKnownSuprema(t *testing.T) {
	h := heuristics.H(heuristics.DefaultEpsilon())
	for _, c := range []struct {
		prove.Options
		want *big.Rat
	}{
		{prove.Options{Algorithm: heuristics.LPT(), Beta: half, MaxJobs: 5}, big.NewRat(7*3, 6*2)},
		{prove.Options{Algorithm: heuristics.LPT(), Beta: problem.NewFraction(123, 1000), MaxJobs: 6}, big.NewRat(7*1123, 6000)},
		{prove.Options{Algorithm: heuristics.LS(), Beta: half, MaxJobs: 3}, big.NewRat(9, 4)},
		{prove.Options{Algorithm: h, Beta: problem.NewFraction(1, 10), Regime: search.Long, MaxJobs: 5}, big.NewRat(42, 32)},
		{prove.Options{Algorithm: heuristics.H(problem.Fraction{}), Beta: half, Regime: search.Short, MaxJobs: 5}, big.NewRat(1, 1)},
		{prove.Options{Algorithm: heuristics.LPT(), Model: problemtest.Model(t, "machines=3"), MaxJobs: 7}, big.NewRat(11, 9)},
	} {
		if r, _ := certified(t, c.Options); r.Supremum.Cmp(c.want) != 0 {
			t.Errorf("%s at β = %v: %v, want %v", c.Algorithm.Name(), c.Beta, r.Supremum, c.want)
		}
	}
}

func TestNoSmallInstanceExceedsTheSupremum(t *testing.T) {
	random, tried, reached := rand.New(rand.NewPCG(1, 1)), map[string]int{}, 0
	for range 250 {
		model, all := problemtest.RandomModel(random, 3).Model, heuristics.Builtin(problem.Fraction{})
		algorithm := all[random.IntN(len(all))]
		if random.IntN(8) == 0 {
			model = nil
		}
		if heuristics.CheckServes(algorithm, model) != nil || slices.Contains([]string{"h-plus", "multifit"}, algorithm.Name()) || model.Machines() > 3 {
			continue
		}
		beta, jobs := problem.NewFraction(random.Int64N(7), 3), 3
		if !strings.HasPrefix(algorithm.Name(), "ls") && model.Machines() < 3 {
			jobs++
		}
		o := prove.Options{Algorithm: algorithm, Model: model, Beta: beta, MaxJobs: jobs}
		if _, err := prove.Supremum(t.Context(), o); errors.Is(err, prove.ErrUnbounded) {
			continue
		}
		r, _ := certified(t, o)
		found, err := search.Exhaust(t.Context(), search.Options{Algorithm: algorithm, Model: model, Betas: []problem.Fraction{beta}, MaxJobs: jobs, MaxPeriod: 8})
		if err != nil || found[0].Ratio().Cmp(r.Supremum) > 0 {
			t.Fatalf("%+v exceeds %v; error %v", found, r.Supremum, err)
		}
		if tried[algorithm.Name()]++; found[0].Ratio().Cmp(r.Supremum) == 0 {
			reached++
		}
	}
	if len(tried) < 9 || reached < 10 {
		t.Errorf("tried %v, and reached the supremum %d times", tried, reached)
	}
}

func TestTheVerifierRejectsAnyChange(t *testing.T) {
	_, text := certified(t, prove.Options{Algorithm: heuristics.LPT(), Beta: half, MaxJobs: 5})
	changed := []string{"", text + ".\n"}
	for _, pair := range [][2]string{
		{`"lpt"`, `"lpt-append"`}, {`"lpt"`, `"ls"`}, {`"lpt"`, `"multifit"`}, {`"7/4"`, `"5/3"`}, {`"7/4"`, `"9/5"`}, {`"beta":0.5`, `"beta":0.4`},
		{`"max_jobs":5`, `"max_jobs":6`}, {`"max_jobs":5`, `"max_jobs":4`}, {`"any"`, `"long"`}, {`"regime"`, `"model":{"machines":3},"regime"`},
		{`"corner":[`, `"corner":[1`}, {`"nudge":[`, `"nudge":[9`}, {`"schedule":[[[`, `"schedule":[[[0,`}, {`"certificate":1`, `"certificate":2`},
		{`"regime"`, `"epsilon":-1,"regime"`}, {`"regime"`, `"epsilon":0.1,"regime"`},
	} {
		changed = append(changed, strings.Replace(text, pair[0], pair[1], 1))
	}
	random, lines := rand.New(rand.NewPCG(2, 2)), strings.SplitAfter(text, "\n")
	numbers := regexp.MustCompile(`:\d+`).FindAllStringIndex(text, -1)
	for range 40 {
		line := random.IntN(len(lines) - 1)
		at := numbers[len(numbers)-1-random.IntN(len(numbers)-10)]
		factor, _ := strconv.Atoi(text[at[0]+1 : at[1]])
		changed = append(changed, strings.Join(slices.Delete(slices.Clone(lines), line, line+1), ""), text[:at[0]+1]+strconv.Itoa(factor+1)+text[at[1]:])
	}
	for i, other := range changed {
		if _, err := verify.Certificate(t.Context(), strings.NewReader(other)); err == nil {
			t.Errorf("change %d was accepted: %.200s", i, other)
		}
	}
}

func TestTheVerifierNamesTheLineAndTheCause(t *testing.T) {
	h := heuristics.H(heuristics.DefaultEpsilon())
	_, text := certified(t, prove.Options{Algorithm: h, Regime: "long", Beta: half, MaxJobs: 3})
	claim, steps, _ := strings.Cut(text, "\n")
	long := strings.Repeat("0:1 ", 20_000) + "\n"
	for want, changed := range map[string]string{
		"line 1: ε = -1 is out of range":  strings.Replace(text, `"epsilon":0.01`, `"epsilon":-1`, 1),
		"line 1: ε = 0.5 is out of range": strings.Replace(text, `"epsilon":0.01`, `"epsilon":0.5`, 1),
		"line 1: it is longer than":       long,
		"line 2: it is longer than":       claim + "\n" + long + steps,
		"line 1: the last-batch lemma":    strings.Replace(text, `"regime"`, `"last_batch":true,"regime"`, 1),
	} {
		if _, err := verify.Certificate(t.Context(), strings.NewReader(changed)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("error %v, want %s", err, want)
		}
	}
}

// A mismatch runs one algorithm and traces another.
type mismatch struct{ heuristics.Algorithm }

func (mismatch) Trace(in *symbolic.Instance) (problem.Schedule, error) {
	return heuristics.LPT().(heuristics.Provable).Trace(in)
}

func TestASymbolicFormThatDiffersIsRefused(t *testing.T) {
	for _, real := range []heuristics.Algorithm{heuristics.LS(), heuristics.LPTAppend()} {
		if _, err := prove.Supremum(t.Context(), prove.Options{Algorithm: mismatch{real}, Beta: half, MaxJobs: 6}); err == nil || !strings.Contains(err.Error(), "but its symbolic form") {
			t.Errorf("%s: %v", real.Name(), err)
		}
	}
}

func TestAStoppedProofHasBothEndsAndTheSameResultOnAnyWorkers(t *testing.T) {
	o := prove.Options{Algorithm: heuristics.LPT(), Beta: half, MaxJobs: 5, Workers: 1}
	whole, text := certified(t, o)
	o.Workers = 3
	if _, again := certified(t, o); again != text {
		t.Error("the workers changed the certificate")
	}
	ctx, cancel := context.WithCancel(t.Context())
	o.Progress = func(jobs, _, total int) {
		if jobs == 5 && total > 0 {
			cancel()
		}
	}
	r, err := prove.Supremum(ctx, o)
	if err != context.Canceled || r.Covered != 4 || r.Lower.Cmp(whole.Supremum) >= 0 || r.Upper.Cmp(whole.Supremum) < 0 {
		t.Errorf("%+v, %v", r, err)
	}
}

// The claim is linear in β, so its two ends prove it between them.
func TestTheLastBatchLemma(t *testing.T) {
	for _, beta := range []problem.Fraction{problem.Whole(0), problem.NewFraction(3, 10)} {
		var text bytes.Buffer
		if err := prove.LastBatch(t.Context(), &text, beta); err != nil {
			t.Fatal(err)
		}
		if claims, err := verify.Certificate(t.Context(), &text); err != nil || !claims[0].LastBatch || claims[0].Beta != beta {
			t.Errorf("%+v, %v", claims, err)
		}
	}
	if prove.LastBatch(t.Context(), io.Discard, problem.Whole(-1)) == nil {
		t.Error("a negative β was accepted")
	}
}

func BenchmarkLPT(b *testing.B) {
	for jobs := 6; jobs <= 10; jobs++ {
		b.Run(strconv.Itoa(jobs), func(b *testing.B) {
			for b.Loop() {
				r, err := prove.Supremum(b.Context(), prove.Options{Algorithm: heuristics.LPT(), Beta: half, MaxJobs: jobs})
				if b.ReportMetric(float64(r.Cases), "cases"); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
