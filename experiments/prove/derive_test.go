package prove_test

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/ratiolab/ratiolab/experiments/prove"
	"github.com/ratiolab/ratiolab/experiments/prove/verify"
	"github.com/ratiolab/ratiolab/experiments/search"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/internal/pythontest"
	"github.com/ratiolab/ratiolab/internal/testsize"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
	"github.com/ratiolab/ratiolab/results/proved"
)

var allBetas = prove.Range{Endless: true}

// derived returns a derivation and its certificate, which it has verified.
func derived(t *testing.T, o prove.Options, betas prove.Range) (prove.Derivation, string) {
	t.Helper()
	d, err := prove.Derive(t.Context(), o, betas, prove.Formula{})
	if err != nil {
		t.Fatalf("%s, %v: %v", o.Algorithm.Name(), o.Model, err)
	}
	var text bytes.Buffer
	if err := d.WriteCertificate(t.Context(), &text); err != nil {
		t.Fatalf("%s, %v: %v", o.Algorithm.Name(), o.Model, err)
	}
	claims, err := verify.Certificate(t.Context(), bytes.NewReader(text.Bytes()))
	if err != nil || claims[0].MaxJobs != o.MaxJobs || len(claims[0].Curve.Pieces) != len(d.Pieces) {
		t.Fatalf("%s, %v: %+v, %v", o.Algorithm.Name(), o.Model, claims, err)
	}
	return d, text.String()
}

func curveText(d prove.Derivation) string {
	var texts []string
	for _, piece := range d.Pieces {
		texts = append(texts, fmt.Sprintf("%s for %v", piece.Supremum(), piece.Range))
	}
	return strings.Join(texts, "; ")
}

// wantPointwise compares a curve with the proof for one β.
func wantPointwise(t *testing.T, o prove.Options, d prove.Derivation, beta problem.Fraction) {
	t.Helper()
	o.Beta = beta
	onCurve, _ := d.At(beta)
	r, err := prove.Supremum(t.Context(), o)
	hasNone := errors.Is(err, prove.ErrUnbounded) || strings.Contains(fmt.Sprint(err), "no instance")
	if err != nil && !hasNone || fmt.Sprint(onCurve) != fmt.Sprint(r.Supremum) {
		t.Errorf("%s, %v, at β = %v: the supremum is %v, but the curve %s; error %v",
			o.Algorithm.Name(), o.Model, beta, r.Supremum, curveText(d), err)
	}
}

type knownCurve struct {
	name string
	prove.Options
	want string
}

func knownCurves(t testing.TB) []knownCurve {
	of := func(algorithm heuristics.Algorithm, keys string, jobs int) prove.Options {
		return prove.Options{Algorithm: algorithm, Model: problemtest.Model(t, keys), MaxJobs: jobs}
	}
	h := of(heuristics.H(heuristics.DefaultEpsilon()), "", 7)
	h.Regime = search.Long

	return []knownCurve{
		{"lpt", of(heuristics.LPT(), "", 5), "(7 + 7β)/6 for β ≥ 0"},
		{"h", h, "(4 + 2β)/(3 + 2β) for β ≥ 0"},
		{
			"lpt-one-fixed", of(heuristics.LPT(), "machines=1 calendar=fixed", 6),
			"(4 + 2β)/(3 + 2β) for 0 ≤ β ≤ (−3 + √11)/4; (9 + 8β)/(7 + 4β) for β > (−3 + √11)/4",
		},
		{"lpt-two-fixed", of(heuristics.LPT(), "calendar=fixed", 6), "(9 + 7β)/6 for β ≥ 0"},
		{"spt-one", of(heuristics.SPT(), "machines=1 objective=total-completion", 6), "(5 + 6β)/(5 + 4β) for β ≥ 0"},
		{"spt-two", of(heuristics.SPT(), "objective=total-completion", 5), "1 + β for β ≥ 0"},
	}
}

func TestKnownCurves(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for _, c := range knownCurves(t) {
		d, _ := derived(t, c.Options, allBetas)
		if curveText(d) != c.want {
			t.Errorf("%s: %s, want %s", c.name, curveText(d), c.want)
		}
		wantFamiliesReach(t, c.Options, d)
		for range testsize.Of(1, 3) {
			wantPointwise(t, c.Options, d, problem.NewFraction(random.Int64N(300), 1+random.Int64N(200)))
		}
	}
}

// The ends of the pieces are among the β, since a curve may jump there.
func TestCurvesAgreeWithPointwiseProofsUnderEveryModel(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	conditions := [][]string{nil, nil, {"longest <= t"}, {"shortest > T/4 - t"}, {"P <= 3*t + T"}, {"t == T/2"}}
	seen := map[string]int{}
	for range testsize.Of(120, 400) {
		o, ok := randomOptions(random)
		if !ok {
			continue
		}
		betas := prove.Range{To: problem.Whole(2), Endless: random.IntN(2) == 0}
		o.Given = conditions[random.IntN(len(conditions))]
		if o.Given == nil { // with a condition, a later start might leave no instance
			betas.From = o.Beta
		}
		o.Beta = problem.Whole(0)

		d, _ := derived(t, o, betas)
		wantFamiliesReach(t, o, d)
		wantPointwise(t, o, d, problem.Whole(2))
		for _, piece := range d.Pieces {
			from, to := piece.Floats()
			inside, _ := problem.ParseFraction(fmt.Sprintf("%.3f", min(from+random.Float64(), (from+to)/2)))
			end, err := problem.ParseFraction(piece.From)
			if err == nil {
				wantPointwise(t, o, d, end)
			}
			if inside.Cmp(betas.From) >= 0 {
				wantPointwise(t, o, d, inside)
			}
			countKinds(seen, piece)
		}
	}
	if len(seen) < 5 {
		t.Errorf("the pieces were only of the kinds %v", seen)
	}
}

func countKinds(seen map[string]int, piece proved.Piece) {
	for kind, holds := range map[string]bool{
		"unbounded":   piece.Unbounded,
		"no instance": piece.NoInstance,
		"point":       piece.From == piece.To,
		"tiny period": len(piece.Families) > 0 && piece.Families[0].Period != "1",
		"families":    len(piece.Families) > 1,
	} {
		if holds {
			seen[kind]++
		}
	}
}

func TestACurveThatJumps(t *testing.T) {
	o := prove.Options{Algorithm: heuristics.LPT(), MaxJobs: 5, Given: []string{"shortest >= t"}}
	d, _ := derived(t, o, allBetas)
	const want = "(7 + 7β)/6 for 0 ≤ β ≤ 2/7; 3/2 for 2/7 < β ≤ 1/3; (7 + 6β)/(6 + 4β) for 1/3 < β ≤ 1/2; " +
		"(1 + 4β)/(5β) for 1/2 < β ≤ 1; no instance for β > 1"
	if curveText(d) != want {
		t.Error(curveText(d))
	}
	for _, thousandths := range []int64{285, 286, 333, 334, 500, 501, 1000, 1001} {
		wantPointwise(t, o, d, problem.NewFraction(thousandths, 1000))
	}
}

// instanceOf puts numbers into a family's texts, and scales the times so that they are whole.
func instanceOf(t *testing.T, f proved.Family, model *problem.Model, beta, delta problem.Fraction) problem.Instance {
	var times []*big.Rat
	scale := big.NewRat(1, 1)
	for _, text := range append([]string{f.Period}, f.Jobs...) {
		values, err := bounds.OnGrid(strings.ReplaceAll(text, "delta", "eps"), []problem.Fraction{beta}, delta)
		if err != nil {
			t.Fatal(err)
		}
		times = append(times, values[0])
		scale.Mul(scale, new(big.Rat).SetInt(new(big.Rat).Mul(scale, values[0]).Denom()))
	}

	var whole []int64
	for _, time := range times {
		whole = append(whole, time.Mul(time, scale).Num().Int64())
	}
	in, err := problem.Instance{Model: model, Period: whole[0], Jobs: whole[1:]}.WithBeta(beta)
	if err != nil {
		t.Fatalf("%s at β = %v: %v", f.Times(), beta, err)
	}
	return in
}

// wantFamiliesReach runs the real algorithm and brute force on each family as it is printed.
func wantFamiliesReach(t *testing.T, o prove.Options, d prove.Derivation) {
	t.Helper()
	for _, piece := range d.Pieces {
		for _, f := range piece.Families {
			beta, _ := problem.ParseFraction(f.From)
			if from, to := f.Floats(); from != to {
				beta, _ = problem.ParseFraction(fmt.Sprintf("%.3f", min(from+1, (from+to)/2)))
			}
			in := instanceOf(t, f, o.Model, beta, problem.NewFraction(1, 1_000_000))
			_, value, err := heuristics.Run(t.Context(), o.Algorithm, in)
			ratio := value.Float() / problemtest.ModelOptimum(in).Float()

			least := 100.0
			if supremum, _ := d.At(beta); supremum != nil {
				least, _ = supremum.Float64()
			}
			if err != nil || ratio < 0.999*least {
				t.Errorf("%s, %v: %s has the ratio %v at β = %v; error %v",
					d.Algorithm, o.Model, f.Times(), ratio, beta, err)
			}
		}
	}
}

func TestABoundIsDecidedOnTheWholeRange(t *testing.T) {
	o := prove.Options{Algorithm: heuristics.LPT(), MaxJobs: 5}
	for formula, want := range map[string]string{
		"7*(1+beta)/6":          "[]",
		"7*(1+beta)/6 + beta^3": "[]",
		"beta > 0.3 and beta < 0.3001 ? 1.5 : 7*(1+beta)/6":         "[3/10 < β < 3001/10000]",
		"7*(1+beta)/6 + (beta - 0.61805)^2 - 0.00005^2":             "[309/500 < β < 6181/10000]",
		"beta == 1234/4321 ? 1.49 : 7*(1+beta)/6":                   "[β = 1234/4321]",
		"beta^2 == 2 ? 2.8 : 7*(1+beta)/6":                          "[β = √2]",
		"7*(1+beta)/6 + min(0, beta - 0.001, 1/(1 + beta) - 0.001)": "[0 ≤ β < 1/1000 β > 999]",
	} {
		d, err := prove.Derive(t.Context(), o, allBetas, prove.Formula{Text: formula})
		if err != nil {
			t.Fatalf("%s: %v", formula, err)
		}
		refutation := cmp.Or(d.Refutation, &prove.Refutation{})
		if got := fmt.Sprint(refutation.Where); got != want {
			t.Errorf("%s fails for %s, want %s", formula, got, want)
		}
		if want == "[]" || strings.Contains(want, "√") {
			continue
		}

		in := refutation.Witness.Instance
		beta, _ := in.Beta()
		limit, _ := bounds.OnGrid(formula, []problem.Fraction{beta}, problem.Whole(0))
		_, value, _ := heuristics.Run(t.Context(), o.Algorithm, in)
		if !bounds.Exceeds(value, problemtest.ModelOptimum(in), limit[0]) {
			t.Errorf("%+v does not exceed %s", in, formula)
		}
	}
}

func TestAnUnboundedPieceRefutesEveryBound(t *testing.T) {
	model := problemtest.Model(t, "maintained=1 objective=last-maintenance")
	o := prove.Options{Algorithm: heuristics.LS(), Model: model, MaxJobs: 3}
	d, err := prove.Derive(t.Context(), o, allBetas, prove.Formula{Text: "1000 + beta"})
	if err != nil || d.Refutation.Witness.Ratio().Cmp(d.Refutation.Bound) <= 0 {
		t.Errorf("%+v, %v", d.Refutation, err)
	}
}

func TestACurveIsTheSameOnAnyWorkers(t *testing.T) {
	o := prove.Options{Algorithm: heuristics.FFDGreedy(), MaxJobs: 5, Workers: 1}
	_, text := derived(t, o, allBetas)
	o.Workers = 3
	if _, again := derived(t, o, allBetas); again != text {
		t.Error("the workers changed the certificate")
	}
}

func TestAStoppedCurveIsThatOfFewerJobs(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	o := prove.Options{Algorithm: heuristics.LPT(), MaxJobs: 5}
	o.Progress = func(jobs, done, _ int) {
		if jobs == 5 {
			cancel()
		}
	}
	stopped, err := prove.Derive(ctx, o, allBetas, prove.Formula{})

	o.MaxJobs = 4
	want, _ := derived(t, o, allBetas)
	if err != context.Canceled || !reflect.DeepEqual(stopped.Curve, want.Curve) {
		t.Errorf("%+v, %v", stopped.Curve, err)
	}
}

func TestTheCurveOfAFunction(t *testing.T) {
	for _, keys := range []string{"", "calendar=fixed", "calendar=window earliest=2/3"} {
		o := prove.Options{Algorithm: heuristics.LPT(), Model: problemtest.Model(t, keys), MaxJobs: testsize.Of(4, 5)}
		o.LongestFirst = true
		want, _ := derived(t, o, allBetas)

		o.Algorithm = example(t, "lpt.py:longest_first")
		d, text := derived(t, o, allBetas)
		_, err := verify.Certificate(t.Context(), strings.NewReader(text), o.Algorithm)
		if err != nil || curveText(d) != curveText(want) {
			t.Errorf("%q: %s, want %s; error %v", keys, curveText(d), curveText(want), err)
		}
	}
}

// alone runs each job in an interval of its own on the first machine, if β passes a test.
func alone(test string) string {
	return `def plan(jobs, period, maintenance):
    if ` + test + `:
        return [[[job] for job in range(len(jobs))], []]
    return [[[0]], [[1]] if len(jobs) > 1 else []]
`
}

func TestAFunctionMayCompareBetaButNotMultiplyByIt(t *testing.T) {
	o := prove.Options{Algorithm: pythontest.Function(t, alone("maintenance / period == 0.25")), MaxJobs: 2}
	d, _ := derived(t, o, allBetas)
	if got := curveText(d); got != "1 for 0 ≤ β < 1/4; unbounded for β = 1/4; 1 for β > 1/4" {
		t.Error(got)
	}

	o.Algorithm = pythontest.Function(t, alone("maintenance / period * jobs[0] > period"))
	_, err := prove.Derive(t.Context(), o, allBetas, prove.Formula{})
	if !strings.Contains(fmt.Sprint(err), "over a range of β, a product") {
		t.Error(err)
	}
}

// A single β is 1/2 here, and each run does both in turn.
func BenchmarkCurve(b *testing.B) {
	for _, c := range knownCurves(b) {
		b.Run(c.name, func(b *testing.B) {
			atHalf := c.Options
			atHalf.Beta = half
			var ofCurve, ofPoint time.Duration
			for b.Loop() {
				start := time.Now()
				_, curveErr := prove.Derive(b.Context(), c.Options, allBetas, prove.Formula{})
				ofCurve += time.Since(start)

				start = time.Now()
				_, pointErr := prove.Supremum(b.Context(), atHalf)
				ofPoint += time.Since(start)
				if err := errors.Join(curveErr, pointErr); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(ofCurve.Seconds()/float64(b.N), "s/curve")
			b.ReportMetric(ofCurve.Seconds()/ofPoint.Seconds(), "curve/point")
		})
	}
}
