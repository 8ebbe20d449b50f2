package instancefile_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/instancefile"
)

// causes has words that the refusal of a file in testdata/inputs must hold. Any other file must be read.
var causes = map[string]string{
	"machines-then-count.txt":      "--input-format m-n (m, n, times) or --input-format list",
	"count-times-period.txt":       "--input-format period-last (n, times, T) or --input-format list",
	"stacked-bpp.txt":              "--input-format bpp (n, T, times) or --input-format list",
	"dzn-two-arrays.dzn":           "MiniZinc",
	"assignments.m":                "MATLAB",
	"ampl.dat":                     "AMPL",
	"row-numbers-as-times.csv":     `"13 min" is not a number`,
	"summary-row.xlsx":             "looks like a total",
	"parameter-rows.csv":           `"T" looks like a setting`,
	"copies-column-ignored.csv":    `column "Amount" is not used`,
	"json-wrong-count.json":        "n is 8, but there are 6 jobs",
	"full-precision-floats.json":   "--round DIGITS",
	"xlsx-clock-times.xlsx":        "clock time",
	"jobs-across.xlsx":             "transpose",
	"elapsed-minutes.xlsx":         "duration",
	"sum-formula-named.xlsx":       "is a total",
	"formula-uncached-single.xlsx": "no stored value",
	"bad-xml.xlsx":                 "cut short",
	"json-word-keys.json":          `calender = "fixed" is not used, but may be the calendar`,
	"model-bad-value.json":         "must be one of [flexible fixed window]",
	"job-machine-rows.csv":         "tie each row to a machine",
	"instance-per-line.txt":        `--layout "id times" (an instance on each line)`,
	"size-beats-time.csv":          "choose with --column",
}

// An expectation is a line of testdata/inputs/expected.jsonl.
type expectation struct {
	File      string
	Flags     []string
	Right     string // "read", "refuse" or "read or refuse"
	Instances []json.RawMessage
	Message   string // a pattern for a refusal
	Note      string // a pattern for the notes of a reading
	Names     string // "distinct" if they must be
}

func TestFilesThatWereOnceMisread(t *testing.T) {
	lines, _ := os.ReadFile("testdata/inputs/expected.jsonl")
	if bytes.Count(lines, []byte("\n")) != 55 {
		t.Fatal("the list is not whole")
	}
	for line := range bytes.Lines(lines) {
		var want expectation
		if err := json.Unmarshal(line, &want); err != nil {
			t.Fatal(err)
		}
		t.Run(want.File, want.check)
	}
}

func (want expectation) check(t *testing.T) {
	o := optionsOf(t, want.Flags)
	notes := ""
	o.Note = func(note string) { notes += note + "\n" }
	got, err := instancefile.Load([]string{"testdata/inputs/" + want.File}, nil, o)

	if cause, refused := causes[want.File]; refused {
		if err == nil || want.Right == "read" {
			t.Fatalf("error %v, where it is right to %s", err, want.Right)
		}
		// The file's name must not be what matches.
		message := strings.ReplaceAll(err.Error(), want.File, "")
		if !strings.Contains(message, cause) || !regexp.MustCompile(want.Message).MatchString(message) {
			t.Error(err)
		}
		return
	}
	if err != nil || len(got) != len(want.Instances) || want.Right == "refuse" {
		t.Fatalf("%d instances, error %v", len(got), err)
	}
	if !regexp.MustCompile(want.Note).MatchString(notes) {
		t.Errorf("the notes are %q", notes)
	}

	names := map[string]bool{}
	for i, text := range want.Instances {
		right := instanceOf(t, text)
		right.Name = got[i].Name
		right.JobNames = got[i].JobNames
		if !reflect.DeepEqual(got[i], right) {
			t.Errorf("got %+v, want %s", got[i], text)
		}
		names[got[i].Name] = true
	}
	if want.Names == "distinct" && len(names) != len(got) {
		t.Errorf("the names are %v", names)
	}
}

// instanceOf reads an expected instance, which has its number of machines beside its model.
func instanceOf(t *testing.T, text []byte) problem.Instance {
	var in problem.Instance
	var beside problem.ModelKeys
	err := cmp.Or(json.Unmarshal(text, &in), json.Unmarshal(text, &beside))
	if err == nil {
		in.Model, err = problem.NewModel(beside.Over(in.Model.Keys()))
	}
	if err != nil {
		t.Fatal(err)
	}
	return in
}
