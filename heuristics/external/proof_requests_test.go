//go:build unix

package external_test

import (
	"errors"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// A listener is an oracle that notes the terms of each question.
type listener struct{ asked [][]int64 }

func (l *listener) NonNegative(t symbolic.Time) bool {
	terms, _ := t.Terms(len(twoJobs.Jobs))
	l.asked = append(l.asked, terms)
	return true
}

func (l *listener) Sorted() {}

// questionsOf returns what a program asks on twoJobs, where T is 10 units and t is 3.
func questionsOf(t *testing.T, p *external.Program) ([][]int64, error) {
	traces, err := p.Traces(t.Context(), []problem.Instance{twoJobs}, false)
	if err != nil {
		return nil, err
	}
	oracle := &listener{}
	schedule, _ := traces[0](symbolic.New(nil, problem.NewFraction(3, 10), len(twoJobs.Jobs), oracle))
	if _, err := problem.Verify(twoJobs, schedule); err != nil {
		t.Error(err)
	}
	return oracle.asked, nil
}

func TestAFunctionReportsEachComparisonOnce(t *testing.T) {
	p := functionIn(t, pythonFolder(t, "mine.py", `def plan(jobs, period, maintenance):
    for _ in range(3):
        jobs[0] + jobs[1] <= period
    jobs[1] > 2 * maintenance
    return [[[0]], [[1]]]
`))
	asked, err := questionsOf(t, p)
	if want := [][]int64{{10, -1, -1}, {6, 0, -1}}; err != nil || !reflect.DeepEqual(asked, want) {
		t.Errorf("it asks %v, error %v", asked, err)
	}
}

func TestAnErrorInABatchIsAboutTheFirstInstanceWithoutAResult(t *testing.T) {
	p := functionIn(t, pythonFolder(t, "mine.py", `import os
def plan(jobs):
    if jobs[0] == 2 * jobs[1]:
        raise ValueError("twice")
    if jobs[0] == 3 * jobs[1]:
        os._exit(3)
    return [[[0]], [[1]]]
`))
	for first, want := range map[int64]string{2: "mine.py:4: ValueError: twice", 3: "exit status 3"} {
		instances := []problem.Instance{twoJobs, twoJobs, twoJobs.WithJobs([]int64{first, 1}), twoJobs}
		traces, traceErr := p.Traces(t.Context(), instances, false)
		schedules, err := p.Schedules(t.Context(), instances)
		for _, err := range []error{traceErr, err} {
			if len(traces) != 2 || len(schedules) != 2 || err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%d traces, %d schedules, error %v", len(traces), len(schedules), err)
			}
		}
	}
}

func TestAnUnknownTimeThatIsKeptSpoilsNoOrdinaryCall(t *testing.T) {
	p := functionIn(t, pythonFolder(t, "mine.py", `record = 0
def plan(jobs):
    global record
    record = max(record, jobs[0])
    return [[[0]], [[1]]]
`))
	if _, err := questionsOf(t, p); !errors.Is(err, heuristics.ErrNotProvable) {
		t.Errorf("the trace has the error %v", err)
	}
	if _, err := p.Schedule(t.Context(), twoJobs); err != nil {
		t.Error(err)
	}
}

// answering returns a command that always gives one answer.
func answering(t *testing.T, answer string) *external.Program {
	command := []string{"sh", "-c", `while read -r line; do echo "$0"; done`, answer}
	p := newProgram(t, external.Config{Name: "fixed", Command: command})
	t.Cleanup(func() { p.Close() })
	return p
}

func TestACommandReportsItsComparisons(t *testing.T) {
	asked, err := questionsOf(t, answering(t, `{"machines": [[[0]], [[1]]], "comparisons": [[1, -2, 0, -1]]}`))
	if want := [][]int64{{4, 0, -1}}; err != nil || !reflect.DeepEqual(asked, want) {
		t.Errorf("it asks %v, error %v", asked, err)
	}

	for answer, want := range map[string]string{
		`{"machines": [[[0]], [[1]]]}`:                                   `has no "comparisons"`,
		`{"machines": [[[0]], [[1]]], "comparisons": null}`:              "lists of whole numbers",
		`{"machines": [[[0]], [[1]]], "comparisons": [[1, 0.5, 0, 0]]}`:  "lists of whole numbers",
		`{"machines": [[[0]], [[1]]], "comparisons": [[1, null, 0, 0]]}`: "lists of whole numbers",
		`{"comparisons": []}`:                                            "is not a schedule",
		`{"machines": [[[0]], [[1]]], "comparisons": [[1, -1, -1]]}`:     "3 numbers in comparison 1",
	} {
		if _, err := questionsOf(t, answering(t, answer)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", answer, err)
		}
	}
}

func TestACommandOffersTracesOnlyIfItSaysSo(t *testing.T) {
	for answer, want := range map[string]bool{
		`{"machines": [[[0]], [[1]]]}`:                   false,
		`{"machines": [[[0]], [[1]]], "traces": false}`:  false,
		`{"machines": [[[0]], [[1]]], "traces": "mine"}`: false,
		`{"machines": [[[0]], [[1]]], "traces": true}`:   true,
	} {
		p := answering(t, answer)
		if _, err := p.Schedule(t.Context(), twoJobs); err != nil || p.OffersTraces() != want {
			t.Errorf("%s: %v, error %v", answer, p.OffersTraces(), err)
		}
	}
}

func TestSourcesAreThoseThatRan(t *testing.T) {
	dir := pythonFolder(t, "mine.py", "from helper import plan\nimport empty\n", "empty.py", "",
		"helper.py", "def plan(): return [[[0]], [[1]]]\n")
	p := functionIn(t, dir)

	const ofNothing = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"
	sources, err := p.Sources()
	if err != nil || len(sources) != 3 || sources[0] != (external.Source{File: "empty.py", SHA256: ofNothing}) {
		t.Errorf("%v, error %v", sources, err)
	}

	writeFile(t, filepath.Join(dir, "helper.py"), "def plan(): return [[[1]], [[0]]]\n", 0o666)
	if _, err := p.Sources(); err == nil || !strings.Contains(err.Error(), "was edited") {
		t.Error(err)
	}
}
