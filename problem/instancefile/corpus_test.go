package instancefile_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/instancefile"
)

// causes has words that the refusal of a file in testdata/inputs must hold. Any other file must be read.
var causes = map[string]string{
	"machines-then-count.txt": "--input-format m-n (m, n, times) or --input-format list",
	"count-times-period.txt":  "--input-format period-last (n, times, T) or --input-format list",
	"stacked-bpp.txt":         "--input-format bpp (n, T, times) or --input-format list",
	"dzn-two-arrays.dzn":      "MiniZinc", "assignments.m": "MATLAB", "ampl.dat": "AMPL",
	"row-numbers-as-times.csv": `"13 min" is not a number`, "summary-row.xlsx": "looks like a total", "parameter-rows.csv": `"T" looks like a setting`,
	"copies-column-ignored.csv": `column "Amount" is not used`, "json-wrong-count.json": "n is 8, but there are 6 jobs",
	"full-precision-floats.json": "--round DIGITS", "xlsx-clock-times.xlsx": "clock time", "jobs-across.xlsx": "transpose",
	"elapsed-minutes.xlsx": "duration", "sum-formula-named.xlsx": "is a total", "formula-uncached-single.xlsx": "no stored value", "bad-xml.xlsx": "cut short",
}

func TestFilesThatWereOnceMisread(t *testing.T) {
	lines, _ := os.ReadFile("testdata/inputs/expected.jsonl")
	if bytes.Count(lines, []byte("\n")) != 39 {
		t.Fatal("the list is not whole")
	}
	for line := range bytes.Lines(lines) {
		var want struct {
			File, Right string
			Flags       []string
			Instances   []json.RawMessage
		}
		json.Unmarshal(line, &want)
		var o options
		for flag := range slices.Chunk(want.Flags, 2) {
			number, _ := problem.ParseFraction(flag[1])
			if target := map[string]**problem.Fraction{"--period": &o.Period, "--maintenance": &o.Maintenance}[flag[0]]; target != nil {
				*target = &number
			} else {
				o.Column = flag[1]
			}
		}
		got, err := instancefile.Load([]string{"testdata/inputs/" + want.File}, nil, o)
		if cause, refused := causes[want.File]; refused {
			if !strings.Contains(fmt.Sprint(err), cause) || want.Right == "read" {
				t.Errorf("%s: error %v", want.File, err)
			}
			continue
		}
		if err != nil || len(got) != len(want.Instances) || want.Right == "refuse" {
			t.Errorf("%s: %d instances, error %v", want.File, len(got), err)
			continue
		}
		for i, text := range want.Instances {
			var right problem.Instance
			var keys problem.ModelKeys
			err := cmp.Or(json.Unmarshal(text, &right), json.Unmarshal(text, &keys))
			right.Model, _ = problem.NewModel(keys)
			if right.Name, right.JobNames = got[i].Name, got[i].JobNames; err != nil || !reflect.DeepEqual(got[i], right) {
				t.Errorf("%s: got %+v, want %s", want.File, got[i], text)
			}
		}
	}
}
