package unfold_test

import (
	"encoding/json"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/decision"
	"github.com/ratiolab/ratiolab/experiments/internal/unfold"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/internal/pythontest"
	"github.com/ratiolab/ratiolab/internal/testsize"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

var threeJobs = cases.Domain{Beta: problem.NewFraction(1, 2), Regime: cases.AnyRegime, Jobs: 3}

// unfoldAndCompare does what a proof does before it bounds the cells. It also counts them.
func unfoldAndCompare(t *testing.T, algorithm heuristics.Algorithm, d cases.Domain) (*decision.Tree, int, error) {
	subject := unfold.Subject{Algorithm: algorithm, Workers: 1}
	tree, err := subject.Unfold(t.Context(), d, func(int) {})
	if err != nil {
		return nil, 0, err
	}
	d.Algorithm = tree.Trace
	count, err := subject.CompareCells(t.Context(), d)
	return tree, count, err
}

// smallInstances are all of threeJobs with a period of at most 8.
func smallInstances() iter.Seq[problem.Instance] {
	return func(yield func(problem.Instance) bool) {
		for period := int64(1); period <= 8; period++ {
			for number := range period * period * period {
				jobs := []int64{1 + number%period, 1 + number/period%period, 1 + number/period/period}
				if !yield(problem.Instance{Period: period, Maintenance: problem.NewFraction(period, 2), Jobs: jobs}) {
					return
				}
			}
		}
	}
}

// asking has a schedule for each answer to a question.
const asking = `import bisect, copy, heapq, math
from fractions import Fraction

def settle(loads):
    """Moves work from the heavier to the lighter until nothing improves."""
    while True:
        for i, time in enumerate(loads[0]):
            if abs(sum(loads[0]) - sum(loads[1]) - 2 * time) < abs(sum(loads[0]) - sum(loads[1])):
                loads[1].append(loads[0].pop(i))
                break
        else:
            return len(loads[1])

def popped(values):
    heap = []
    for position, value in enumerate(values):
        heapq.heappush(heap, (value, -position))
    return heapq.heappop(heap)[1]

def plan(jobs, period, maintenance, seed, question):
    a, b, c = jobs
    names = dict(globals(), a=a, b=b, c=c, jobs=jobs, T=period, t=maintenance, seed=seed, inf=float("inf"))
    answer = eval(question, names)
    return [[[0], [1]], [[2]]] if answer else [[[0]], [[1], [2]]]
`

func withQuestion(t *testing.T, program *external.Program, question string) *external.Program {
	value, _ := json.Marshal(question)
	asking, err := program.With(external.Parameter{Name: "question", Value: value})
	if err != nil {
		t.Fatal(err)
	}
	return asking
}

// Each question has both answers, and the tree must give Python's own on every small instance.
func TestWhatPeopleWriteIsFollowedExactly(t *testing.T) {
	program := pythontest.Function(t, asking)
	instances := slices.Collect(smallInstances())
	for _, question := range []string{
		"a + b - c <= T", "0 + a < b - 0", "0 - a > -b", "+a >= b + t", "a != b", "a == b + c", "a - b", "not a - b",
		"2 * a > b * 3", "a <= T / 2", "a < 0.75 * T", "a / Fraction(3, 2) >= b", "Fraction(a, 3) + Fraction(b) > c",
		"a * True > b", "a * 0 + b > c", "a / inf + b > c",
		"abs(a - b) < c", "min(jobs) * 2 <= max(jobs)", "max(0, a - b) > c", "sum(jobs, 0.0) > 2 * T",
		"sorted(range(3), key=jobs.__getitem__) == [1, 0, 2]", "sorted(zip(jobs, range(3)), reverse=True)[1][1] == 1",
		"popped(jobs) == -1", "bisect.bisect([T / 4, t, T], a) == 2", "bisect.bisect_left(sorted(jobs), t) == 1",
		"(a, c) < (b, t)", "jobs.index(max(jobs)) == 1", "c in jobs[:2]", "jobs.count(a) == 2", "a == None or a < b",
		"min(inf, a) < b", "a + inf > b > c", "-inf < a - inf or a > b", "inf - a == inf and a != inf and a < c",
		"a > -1 and b > c", "max(-1, a) > b", "-a < 1 and a < b",
		"settle([list(jobs), []]) == 1", "copy.deepcopy(jobs) == [b, a, c]", "f'{a:3} {jobs}' and a > b",
		"sum(jobs) // T == 1", "(a - b - c) // T == -1", "-(-sum(jobs) // T) == 2", "sum(jobs) // -T == -2",
		"math.ceil(sum(jobs) / T) == 2", "math.floor((a + b) / (T + t)) == 1", "int((a - b - c) / t) == -1",
		"math.trunc((a + b) / T) == 1", "a / T > 0.5",
		"Fraction(a, T) + 1 <= 2 * Fraction(b, T)", "1 - Fraction(a, T) == Fraction(b, T)",
		"Fraction(a, T) * t < b - c", "Fraction(a, T) / Fraction(b, T) < 2", "abs(Fraction(a - b, T)) > 0.25",
		"a * (t / T) > b", "a / b >= 2", "a / T // 0.5 == 1", "min(inf, a / T) < 0.5", "Fraction(a - b, T)",
	} {
		algorithm := withQuestion(t, program, question)
		tree, cells, err := unfoldAndCompare(t, algorithm, threeJobs)
		if err != nil || cells < 2 {
			t.Errorf("%s: %d cells, error %v", question, cells, err)
			continue
		}

		d := threeJobs
		d.Algorithm = tree.Trace
		schedules, err := algorithm.Schedules(t.Context(), instances)
		if err != nil {
			t.Fatal(err)
		}
		for i, in := range instances {
			if got := d.AlgorithmAt(d.PointOf(in)).Schedule; fmt.Sprint(got) != fmt.Sprint(schedules[i]) {
				t.Errorf("%s with T = %d and the jobs %v: %v, want %v", question, in.Period, in.Jobs, got, schedules[i])
				break
			}
		}
	}
}

func TestTheFunctionRunsOnUnknownTimesOnceForEachCell(t *testing.T) {
	path := filepath.Join(t.TempDir(), "calls")
	t.Setenv("CALLS", path)
	program := pythontest.Function(t, `import os
def plan(jobs):
    with open(os.environ["CALLS"], "a") as calls:
        calls.write("i" if isinstance(jobs[0], int) else "u")
    a, b, c = jobs
    comparisons = [a < b, b < c, a < c]
    return [[[0], [1]], [[2]]]
`)
	_, cells, err := unfoldAndCompare(t, program, threeJobs)
	calls, _ := os.ReadFile(path)
	want := strings.Repeat("u", 6) + strings.Repeat("i", 3*6)
	if err != nil || cells != 6 || string(calls) != want {
		t.Errorf("%d cells, the calls %s, error %v", cells, calls, err)
	}
}

func TestTheTreeOfAnAlgorithmInGoHasItsCells(t *testing.T) {
	for _, builtin := range []heuristics.Algorithm{heuristics.LS(), heuristics.LPT()} {
		d := threeJobs
		d.Jobs = 4
		d.Algorithm = builtin.(heuristics.Provable).Trace
		want, _ := unfold.Subject{Algorithm: builtin, Workers: 1}.CompareCells(t.Context(), d)

		tree, cells, err := unfoldAndCompare(t, heuristics.NewProvable("own", d.Algorithm), d)
		if err != nil || cells != want || tree.Sorts != (builtin.Name() == "lpt") {
			t.Errorf("%s: %d cells, want %d; error %v", builtin.Name(), cells, want, err)
		}
	}
}

// A proof compares a built-in algorithm at one point of a cell. Here it gets all three.
func TestTheTwoFormsOfEachBuiltinAlgorithmAgreeInEveryCell(t *testing.T) {
	for _, keys := range []string{"", "machines=1 calendar=fixed", "calendar=window earliest=1/2", "speeds=1,2"} {
		for _, algorithm := range heuristics.Builtin(problem.Fraction{}) {
			d := threeJobs
			d.Model = problemtest.Model(t, keys)
			d.Jobs = testsize.Of(3, 4)
			hasNoForm := algorithm.Name() == "h-plus" || algorithm.Name() == "multifit"
			if hasNoForm || heuristics.CheckServes(algorithm, d.Model) != nil {
				continue
			}

			subject := unfold.Subject{Algorithm: algorithm, Workers: 2}
			cells, err := subject.CompareCells(t.Context(), d.WithAlgorithm(algorithm.(heuristics.Provable)))
			if err != nil || cells == 0 {
				t.Errorf("%s under %q: %d cells, error %v", algorithm.Name(), keys, cells, err)
			}
		}
	}
}

func TestAnAlgorithmThatAsksOtherQuestionsEachTimeIsRefused(t *testing.T) {
	calls := 0
	moody := heuristics.NewProvable("moody", func(in *symbolic.Instance) (problem.Schedule, error) {
		calls++
		in.Less(in.Jobs[calls%2], in.Jobs[2])
		return problem.Schedule{{{0}, {1}}, {{2}}}, nil
	})
	if _, _, err := unfoldAndCompare(t, moody, threeJobs); err == nil || !strings.Contains(err.Error(), "other times") {
		t.Error(err)
	}
}

func TestATreeIsHeldToTheAlgorithm(t *testing.T) {
	program := pythontest.Function(t, asking)
	tree, _, err := unfoldAndCompare(t, withQuestion(t, program, "a < b < c"), threeJobs)
	if err != nil {
		t.Fatal(err)
	}

	for question, want := range map[string]string{
		"a < b < c":                      "<nil>",
		"c > b and c > a and not b <= a": "<nil>",
		"a < b <= c":                     "but the decision tree",
		"a < b < c and (17 * a, 5 * c) != (b, 4 * T)": "but the decision tree",
	} {
		subject := unfold.Subject{Algorithm: withQuestion(t, program, question), Workers: 2}
		if err := subject.CheckTree(t.Context(), threeJobs, tree); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: %v", question, err)
		}
	}
}
