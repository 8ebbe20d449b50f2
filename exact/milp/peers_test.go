package milp_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/ratiolab/ratiolab/exact"
	"github.com/ratiolab/ratiolab/exact/milp"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

// An outcome's seconds leave out the start of the peer's process.
type outcome struct {
	proved         bool
	value, seconds float64
}

type peer struct {
	name  string
	model milp.Model
	solve func(ctx context.Context, t testing.TB, path, limit string) outcome
}

func peers(t testing.TB) []peer {
	problemtest.Programs(t, "node", "cbc")
	if exec.Command("node", "-e", "require('highs')").Run() != nil {
		problemtest.Unavailable(t, "the npm package highs on NODE_PATH")
	}
	return []peer{{"HiGHS", milp.ArcFlow, highs}, {"HiGHS", milp.Assignment, highs}, {"CBC", milp.ArcFlow, cbc}, {"CBC", milp.Assignment, cbc}}
}

func highs(ctx context.Context, t testing.TB, path, limit string) outcome {
	return node(ctx, t, "testdata/highs.js", path, limit)
}

func node(ctx context.Context, t testing.TB, arguments ...string) (o outcome) {
	output, err := exec.CommandContext(ctx, "node", arguments...).CombinedOutput()
	if err != nil && ctx.Err() == nil {
		t.Fatalf("%v\n%.2000s", err, output)
	}
	matched, _ := fmt.Sscanf(string(output), "optimal %g %g", &o.value, &o.seconds)
	o.proved = matched == 2
	return o
}

var cbcOptimum = regexp.MustCompile(`Result - Optimal solution found\s+Objective value:\s+(\S+)`)

func cbc(ctx context.Context, t testing.TB, path, limit string) (o outcome) {
	start := time.Now()
	exec.Command("cbc", "quit").Run()
	idle, start := time.Since(start), time.Now()
	output, err := exec.CommandContext(ctx, "cbc", path, "seconds", limit, "ratioGap", "0", "solve").CombinedOutput()
	if err != nil && ctx.Err() == nil {
		t.Fatalf("%v\n%.2000s", err, output)
	}
	if match := cbcOptimum.FindSubmatch(output); match != nil {
		o.value, _ = strconv.ParseFloat(string(match[1]), 64)
		o.proved, o.seconds = true, max(time.Since(start)-idle, time.Millisecond).Seconds()
	}
	return o
}

// against fails the test if the peer proves another value than the optimum. A
// peer that proves nothing counts as taking the limit, which flatters it.
func (p peer) against(t testing.TB, in problem.Instance, optimum problem.Fraction, limit time.Duration) outcome {
	var model bytes.Buffer
	if err := milp.Write(&model, in, p.model); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "model.lp")
	os.WriteFile(path, model.Bytes(), 0o666)
	// Both solvers can overrun their own limits.
	ctx, cancel := context.WithTimeout(t.Context(), limit+2*time.Second)
	defer cancel()
	o := p.solve(ctx, t, path, fmt.Sprint(limit.Seconds()))
	if want := in.InUnits(optimum).Float(); o.proved && math.Abs(o.value-want) > 1e-6*want {
		t.Errorf("%s on the %s model of %+v proves %v, not %v", p.name, p.model, in, o.value, want)
	}
	if !o.proved {
		o.seconds = limit.Seconds()
	}
	return o
}

func prove(t testing.TB, in problem.Instance) problem.Fraction {
	result, err := exact.Solve(t.Context(), in, exact.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result.Value
}

func TestPeersAgreeOnBothModels(t *testing.T) {
	all, random := peers(t), rand.New(rand.NewPCG(1, 1))
	for tried := 0; tried < 12; {
		in := problemtest.Random(random, 9)
		if in.Period > 110 {
			continue
		}
		tried, in.Scale, in.Name = tried+1, int64(1+9*(tried%2)), "two\nlines"
		for _, p := range all {
			if !p.against(t, in, prove(t, in), time.Minute).proved {
				t.Errorf("%s did not solve the %s model of %+v", p.name, p.model, in)
			}
		}
	}
}

// Brute force cannot reach the sizes at which the solver relies on its LP. HiGHS can.
func TestHiGHSAgreesWhereTheSolverHasToSearch(t *testing.T) {
	highs, random, proved := peers(t)[0], rand.New(rand.NewPCG(2, 2)), 0
	for tried := 0; tried < 15; {
		in := problem.Instance{Period: 30 + random.Int64N(30), Jobs: make([]int64, 30+random.IntN(50))}
		for j := range in.Jobs {
			in.Jobs[j] = in.Period/6 + random.Int64N(in.Period*2/3)
		}
		in.Maintenance = problem.Whole(1 + random.Int64N(2*in.Period))
		if quick, _ := exact.Solve(t.Context(), in, exact.Options{WorkLimit: 300_000}); !quick.Optimal() {
			if tried++; highs.against(t, in, prove(t, in), 20*time.Second).proved {
				proved++
			}
		}
	}
	if proved < 8 {
		t.Errorf("HiGHS proved only %d", proved)
	}
}

var glpkOptimum = regexp.MustCompile(`(?m)^s mip \d+ \d+ o (\S+)`)

func glpk(ctx context.Context, _ testing.TB, path, _ string) (o outcome) {
	exec.CommandContext(ctx, "glpsol", "--lp", path, "--write", path+".out").Run()
	solution, _ := os.ReadFile(path + ".out")
	if match := glpkOptimum.FindSubmatch(solution); match != nil {
		o.value, _ = strconv.ParseFloat(string(match[1]), 64)
		o.proved = true
	}
	return o
}

// Each of these jobs is a tick or two from fitting beside another.
func TestToleranceCannotOverfillAnInterval(t *testing.T) {
	problemtest.Programs(t, "glpsol")
	all, random := append(peers(t), peer{"GLPK", milp.Assignment, glpk}, peer{"GLPK", milp.ArcFlow, glpk}), rand.New(rand.NewPCG(3, 3))
	for _, period := range []int64{9e3, 1e6, 1e7} {
		thirds := problem.Instance{Period: period, Maintenance: problem.Whole(period / 2), Jobs: make([]int64, 6)}
		for j := range thirds.Jobs {
			thirds.Jobs[j] = period/3 + random.Int64N(3)
		}
		halves := thirds
		halves.Jobs = []int64{period/2 + 1, period / 2, period/2 + 1, period / 2}
		for _, in := range []problem.Instance{halves, thirds} {
			caveat, _ := milp.Caveat(in)
			for _, p := range all {
				if proved := p.against(t, in, prove(t, in), time.Minute).proved; !proved || (caveat != "") != (period > 1e4) {
					t.Errorf("%s on the %s model of %+v: proved %v, warning %q", p.name, p.model, in, proved, caveat)
				}
			}
		}
	}
}

func TestLinesAreShortAndHugeNumbersRefused(t *testing.T) {
	in := problem.Instance{Name: strings.Repeat("\U0001F600", 500), Period: 1e13, Jobs: []int64{1e13 - 1, 5e12 + 3, 4e12, 3e12 + 7, 1e12 + 1, 2e12, 9e12}}
	for _, model := range []milp.Model{milp.ArcFlow, milp.Assignment} {
		var text strings.Builder
		if err := milp.Write(&text, in, model); err != nil || regexp.MustCompile(`.{561}`).MatchString(text.String()) || !strings.Contains(text.String(), "Warning") {
			t.Errorf("error %v in\n%s", err, &text)
		}
		huge := in
		huge.Maintenance = problem.NewFraction(1, 1000)
		if err := milp.Write(io.Discard, huge, model); err == nil {
			t.Errorf("%s: 3e16 is not exact in a float", model)
		}
	}
}

func TestHiGHSAgreesUnderEveryCalendar(t *testing.T) {
	all, random, seen := peers(t), rand.New(rand.NewPCG(4, 4)), map[string]int{}
	for solved := 0; solved < 12; {
		in := problemtest.RandomModel(random, 7)
		kind := fmt.Sprint(in.Model.Calendar(), in.Model.Objective())
		if in.Model.Resumes() || in.Model.Objective() == problem.TotalCompletion {
			if err := milp.Write(io.Discard, in, milp.ArcFlow); err == nil || !strings.Contains(err.Error(), "no MILP export") {
				t.Fatalf("%+v: error %v", in, err)
			}
		} else if in.Period < 110 && len(in.Jobs) > 4 && seen[kind] < 2 {
			solved, seen[kind], in.Scale = solved+1, seen[kind]+1, int64(1+9*(solved%2))
			for _, p := range all[:2] {
				if !p.against(t, in, prove(t, in), time.Minute).proved {
					t.Errorf("%s did not solve the %s model of %+v", p.name, p.model, in)
				}
			}
		}
	}
}
