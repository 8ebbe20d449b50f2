package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/problem/problemtest"
)

// randomFunction gives each job an interval of its own on a random machine, or with a
// stride above 1, every so many jobs to the first machine. It notes each call in a file.
const randomFunction = `import importlib
import random


def scatter(jobs, machines, seed, stride=1):
    open("calls", "a").write("x")
    importlib.import_module("la" + "te")
    print("noise")
    draw = random.Random(seed)
    plan = [[] for _ in range(machines)]
    for job in range(len(jobs)):
        plan[0 if stride > 1 and job % stride == 0 else draw.randrange(machines)].append([job])
    return plan


def fragile(jobs):
    return 1 / 0
`

const study = `algorithms = ["lpt", "mine"]

[[program]]
name = "mine"
python = "mine.py:scatter"
runs = 2
parameters = {stride = [10, 2]}

[[family]]
generator = "uniform"
period = [20, 40]
longest = 20
maintenance = [5, 10]
machines = [2, 3]
n = 6
instances = 3
`

// The study has 2 × 2 × 3 job sets with two maintenance times each, and two variants.
const callsForEachRun = 12 * 2 * 2

func studyFolder(t *testing.T) string {
	problemtest.Programs(t, "python3")
	dir := t.TempDir()
	writeFile(t, dir, "mine.py", randomFunction)
	writeFile(t, dir, "late.py", "")
	writeFile(t, dir, "e.toml", study)
	return dir
}

// sweepCalls sweeps into out, and returns the output and how often the function was called.
func sweepCalls(t *testing.T, dir string) (output string, calls int) {
	t.Helper()
	writeFile(t, dir, "calls", "")
	output = ratiolab(t, dir, 0, "sweep", "e.toml", "--figures", "none")
	return output, len(readFile(t, dir, "calls"))
}

func TestAStudyHasARowForEachRunAndTheSameBytesHoweverItIsDone(t *testing.T) {
	dir := studyFolder(t)
	output, _ := sweepCalls(t, dir)
	if strings.Contains(output, "†") || strings.Contains(output, "noise") {
		t.Error(output)
	}
	wantText(t, output, "typical, machines=2")
	wantText(t, string(readFile(t, dir, "out", "manifest.json")), `"format": 3`)

	_, rows := readRecords(t, readFile(t, dir, "out", "results.csv"))
	var first []string
	for _, r := range rows[:5] {
		cells := []string{r["algorithm"], r["stride"], r["maintenance"], r["beta"], r["run"]}
		first = append(first, strings.Join(cells, " "))
	}
	const want = "lpt  5 0.25 1, mine@stride=2 2 5 0.25 1, mine@stride=2 2 5 0.25 2, " +
		"mine@stride=10 10 5 0.25 1, mine@stride=10 10 5 0.25 2"
	if got := strings.Join(first, ", "); got != want || len(rows) != 12*2*5 {
		t.Errorf("%d rows start with %s", len(rows), got)
	}
	if rows[1]["seed"] != rows[3]["seed"] || rows[1]["seed"] == rows[2]["seed"] || rows[0]["seed"] != "" {
		t.Errorf("the seeds are those of %v", rows[:4])
	}

	shell(t, dir, `ratiolab sweep e.toml --out a --shard 1/2 --workers 1; ratiolab sweep e.toml --out b --shard 2/2
		ratiolab merge a b --out merged --figures none; ratiolab check merged --baseline out`)
	wantSameRows(t, filepath.Join(dir, "merged"), filepath.Join(dir, "out"))
}

func TestMoreRunsExtendAFolderAndAnEditedImportRedoesIt(t *testing.T) {
	dir := studyFolder(t)
	sweepCalls(t, dir)
	if output, calls := sweepCalls(t, dir); calls != 0 || strings.Count(output, "reused") != 1 {
		t.Errorf("%d calls in a finished folder:\n%s", calls, output)
	}

	larger := strings.Replace(study, "runs = 2", "runs = 3", 1)
	writeFile(t, dir, "e.toml", larger)
	if _, calls := sweepCalls(t, dir); calls != callsForEachRun {
		t.Errorf("one more run took %d calls", calls)
	}
	writeFile(t, dir, "e.toml", strings.Replace(larger, "[5, 10]", "[5, 7, 10]", 1))
	sweepCalls(t, dir)
	ratiolab(t, dir, 0, "sweep", "e.toml", "--out", "fresh", "--figures", "none")
	wantSameRows(t, filepath.Join(dir, "out"), filepath.Join(dir, "fresh"))

	writeFile(t, dir, "late.py", "# edited")
	output, calls := sweepCalls(t, dir)
	if calls != 3*callsForEachRun*3/2 || !strings.Contains(output, "late.py has changed") {
		t.Errorf("%d calls after an edit:\n%s", calls, output)
	}
	if _, calls := sweepCalls(t, dir); calls != 0 {
		t.Errorf("%d calls once the edit is known", calls)
	}

	writeFile(t, dir, "e.toml", study)
	wantText(t, ratiolab(t, dir, 2, "sweep", "e.toml"), `it has more runs (3) of "mine@stride=2"`)
}

var violation = regexp.MustCompile(`run \d: makespan (\d+),.*\n.*\n  reproduce: (.*)`)

func TestCheckHoldsEveryRunToTheBoundAndItsCommandRepeatsTheRun(t *testing.T) {
	dir := studyFolder(t)
	sweepCalls(t, dir)
	ratiolab(t, dir, 0, "sweep", "e.toml", "--out", "flag", "--algorithms", "mine.py:scatter", "--figures", "none")

	for run, bound := range map[string]string{"out": "mine=1.01", "flag": "mine.py:scatter=1.01"} {
		output := ratiolab(t, dir, 1, "check", run, "--bound", bound)
		found := violation.FindAllStringSubmatch(output, -1)
		if len(found) == 0 {
			t.Fatal(output)
		}
		for _, match := range found {
			if again := shell(t, dir, match[2]+" --format jsonl"); !strings.Contains(again, `"makespan":`+match[1]+",") {
				t.Errorf("%s\ngives %s, not %s", match[2], again, match[1])
			}
		}
	}
	wantText(t, ratiolab(t, dir, 1, "check", "out", "--bound", "mine@stride=2=1", "--format", "json"), `"examined": 24,`)
}

func TestSolveAndSearchSetAParameterAndTheSeed(t *testing.T) {
	dir := studyFolder(t)
	const solve = "echo 1 2 4 8 16 32 64 128 | ratiolab solve - --period 200 --beta 0 --format csv "
	makespanWith := func(flags string) string {
		_, rows := readRecords(t, []byte(shell(t, dir, solve+flags+" 2> /dev/null")))
		if len(rows) != 1 {
			t.Fatalf("%s gives %v", flags, rows)
		}
		return rows[0]["algorithm"] + " " + rows[0]["makespan"]
	}
	direct := makespanWith("--algorithms mine.py:scatter --parameter stride=3 --seed 5")
	variant := makespanWith("--experiment e.toml --algorithms mine --parameter stride=3 --seed 5")
	other := makespanWith("--algorithms mine.py:scatter --parameter stride=3 --seed 6")
	if strings.Replace(direct, "scatter", "mine@stride=3", 1) != variant || direct == other {
		t.Errorf("the results are %s, %s and %s", direct, variant, other)
	}
	wantText(t, shell(t, dir, solve+"--algorithms mine.py:scatter"), "noise")

	search := []string{"search", "--beta", "1", "--work-limit", "30", "--seed", "5", "--format", "jsonl"}
	output := ratiolab(t, dir, 1,
		append(search, "--algorithm", "mine.py:scatter", "--parameter", "stride=3", "--bound", "scatter=1")...)
	wantText(t, output, `"seed":5,"parameters":"stride=3"`)
	wantText(t, output, "--algorithms=mine.py:scatter,exact", "--parameter=stride=3 --seed=5")

	output = ratiolab(t, dir, 2, append(search, "--experiment", "e.toml", "--machines", "2", "--algorithm", "mine")...)
	wantText(t, output, "mine has several variants; choose one with --parameter")
}

func TestAnExceptionFailsItsRowWithTheUsersLine(t *testing.T) {
	dir := studyFolder(t)
	output := ratiolab(t, dir, 2, "sweep", "e.toml", "--algorithms", "mine.py:fragile,lpt", "--figures", "none")
	const reason = "mine.py:17: ZeroDivisionError: division by zero"
	wantText(t, output, reason+"\n")
	wantText(t, string(readFile(t, dir, "out", "failures.jsonl")), `"run":1,"reason":"`+reason, "return 1 / 0")
}

func TestAFaultyProgramIsRefusedWithItsLine(t *testing.T) {
	dir := studyFolder(t)
	os.Mkdir(filepath.Join(dir, "other"), 0o777)
	writeFile(t, dir, "other/mine.py", "def scatter(jobs, n): pass\ndef lpt(jobs): pass\n")

	for _, c := range []struct{ old, replacement, want string }{
		{"stride =", "strides =", `e.toml:7: strides: mine.py:scatter has no argument "strides"`},
		{"[10, 2]", "[2, 2.0]", "e.toml:7: stride: 2 is listed twice"},
		{"[10, 2]", "[[1]]", "e.toml:7: stride: expected a number, text, true or false"},
		{"[10, 2]", `["a,b"]`, "becomes part of a name"},
		{"[10, 2]", "nan", "nan is not a finite number"},
		{"runs = 2", "runs = 0", "e.toml:6: runs: 0 must be a whole number"},
		{"mine.py:scatter", "mine.py:scater", "e.toml:5: python: cannot load mine.py:scater: mine.py has no function"},
		{"runs = 2", `command = ["x"]`, "give command or python, not both"},
		{
			"mine.py:scatter\"\nruns = 2\nparameters = {stride",
			"other/mine.py:scatter\"\nparameters = {n",
			"name of a factor",
		},
		{`"mine"]`, `"other/mine.py:scatter"]`, `needs the argument "n"`},
		{`"mine"]`, `"other/mine.py:lpt"]`, "rename the function"},
		{`"mine"]`, `"mine.py:scatter", "other/mine.py:scatter"]`, `a second algorithm called "scatter"`},
		{"[5, 10]", `"own"`, `maintenance = "own" needs files`},
		{"[5, 10]", "[-5]", "e.toml:13: maintenance: t = -5 is negative"},
		{"n = 6", "n = 6\nbeta = 1", "give beta or maintenance, not both"},
	} {
		writeFile(t, dir, "e.toml", strings.Replace(study, c.old, c.replacement, 1))
		wantText(t, ratiolab(t, dir, 2, "sweep", "e.toml"), c.want)
	}
}

func TestAStudyHasOneSentenceForABoundOnAllItsModels(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "e.toml", `algorithms = ["lpt"]
family = [{generator = "uniform", n = 5, instances = 2, beta = [0, 1], machines = [3, 4, 5]}]`)
	output := ratiolab(t, dir, 0, "sweep", "e.toml", "--figures", "none")
	wantText(t, output, "at β = 0 for 3 models: holds in all 6 rows")

	writeFile(t, dir, "e.toml", `algorithms = ["lpt"]
family = [{generator = "uniform", n = 5, instances = 2, beta = 1, machines = [2, 3, 4]}]`)
	output = ratiolab(t, dir, 0, "sweep", "e.toml", "--out", "unreached", "--figures", "none")
	wantText(t, output, "at β = 0 for 2 models: no row examined")
}

func TestAFunctionInAFlagIsNotTakenForTheExperimentsNamesake(t *testing.T) {
	dir := studyFolder(t)
	os.Mkdir(filepath.Join(dir, "other"), 0o777)
	writeFile(t, dir, "other/mine.py", randomFunction)
	writeFile(t, dir, "other/e.toml", strings.ReplaceAll(study, `name = "mine"`, ""))

	sweep := []string{"sweep", "other/e.toml", "--dry-run", "--algorithms"}
	wantText(t, ratiolab(t, dir, 2, append(sweep, "mine.py:scatter")...), `a second algorithm called "scatter"`)
	writeFile(t, dir, "other/late.py", "")
	ratiolab(t, dir, 0, append(sweep, "other/mine.py:scatter")...)
}

func TestAFlagThatLeavesAnAlgorithmOutLeavesItsBoundOut(t *testing.T) {
	dir := studyFolder(t)
	writeFile(t, dir, "e.toml", study+"[bounds]\nmine = '1'\n'mine.py:fragile' = '1'\n")
	ratiolab(t, dir, 0, "sweep", "e.toml", "--algorithms", "lpt", "--figures", "none")

	writeFile(t, dir, "e.toml", study+"[bounds]\nmien = '1'\n")
	wantText(t, ratiolab(t, dir, 2, "sweep", "e.toml", "--algorithms", "lpt"), `"mien"`)
}
