package instancefile_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/instancefile"
)

var typedTrials = []trial{
	// Settings.
	{"machines 3\ncalendar fixed\n13 8", "", "13 8 machines=3 calendar=fixed", "none"},
	{"n=3 m=3 T=50 t=2\n13 8 21", "only", "13 8 21 T=50 t=2 machines=3", "none"},
	{"T=60,t=4,calendar=Fixed,redo=0.5\n13 8 21", "only", "13 8 21 calendar=fixed redo=0.5", "none"},
	{"T = 60; t = 4,5; speeds = 1,5 2\n13 8 21", "only", "13 8 21 t=4.5 speeds=1.5;2", "none"},
	{"n, m = 3, 4\n13 8 21", "", "13 8 21 machines=4", "none"},
	{"3 jobs, 4 identical machines\n13 8 21", "", "13 8 21 machines=4", "none"},
	{"Objective: minimise the total completion time\n13 8", "", "13 8 objective=total-completion", "none"},
	{"machines,3,calendar,fixed\njob,time\na,13", "", "a=13 machines=3 calendar=fixed", "none"},
	{"speeds = [1, 2]\n[13 8 21]", "", "13 8 21 speeds=1;2", "none"},
	{"maintained: 0\n13 8 21", "only", "13 8 21 T=21 t=0 maintained=0", "T plays no part"},

	// Labels.
	{"Number of jobs: 3\nNo. of machines: 4\nProcessing times:\n13 8 21", "", "13 8 21 machines=4", "none"},
	{"Jobs: 3  Machines: 4  Times: 2 8 21", "", "2 8 21 machines=4", "none"},
	{"Jobs: 6\nProcessing times\n13 8 21\n5 17 10", "", "13 8 21 5 17 10", "none"},
	{"Processing times\n13 8 21\n5 17", "", "13 8 21 5 17", ""},
	{"Processing times\n13 8", "", "13 8", "none"},
	{"times\n13 8 21 5", "", "13 8 21 5", "none"},
	{"jobs:\n3 8 21 5", "", "3 8 21 5", "none"},
	{"times\n13,8,21", "", "13 8 21", "none"},
	{"times\n13 8 21\n5 17", "", "13 8 21 5 17", "one instance"},
	{"times\n13 8 21\n5 17 10", "", "refused: every line has 3 numbers", ""},
	{"Processing times of the jobs\n13 8 21 5 17", "", "13 8 21 5 17", "passed over"},
	{"The processing times are:\n13 8 21 5\n17 10", "", "13 8 21 5 17 10", "passed over"},
	{"job time due\n1 8 21", "", "1=8", `"due" is not used`},
	{"Period T = 1 h\nMaintenance time t = 4min\nJob times (min):\n13, 8, 21", "only", "13 8 21", "converted"},
	{"period: 60\nmaintenance: 4\njobs: [13, 8, 21]", "only", "13 8 21", "none"},
	{"weights: 1 2 3\ntimes: 13 8 21\ndue dates: 9 9 9", "", "13 8 21", "due dates"},
	{"times: 13 8 21\ncopies: 1 2 3", "", "refused: f.txt:2: \"copies: 1 2 3\" has several numbers", ""},

	// Labels above or after their numbers.
	{"n m T\n3 4 50\n13 8 21", "only --maintenance 4", "13 8 21 T=50 machines=4", "not for a job"},
	{"Number of machines\n3\n13\n8\n21", "", "13 8 21 machines=3", "not for a job"},
	{"4 # jobs\n3 # machines\n13 8 21 5", "", "13 8 21 5 machines=3", "not for a job"},
	{"# n T\n2 50\n13 2\n8 1", "only --maintenance 4", "13 13 8 T=50", ""},
	{"# m n\n3 2\n13 8\n4 3\n5 17 10", "", "f#1: 13 8 machines=3 | f#2: 5 17 10 machines=4", ""},
	{"T\n13\n8\n21", "", "13 8 21", `passed over "T"`},

	// Jobs as names with times.
	{"T: 60\nt: 4\nsaw: 13\ndrill:8", "only", "saw=13 drill=8", "none"},
	{"Job 1 = 13\nJob 2 = 8", "", "Job 1=13 Job 2=8", "none"},
	{"maintenance,30\nsaw,6\ndrill,4", "", "refused: looks like a setting", ""},
	{"Seed: 5\nsaw: 6\ndrill: 4", "", "refused: looks like a setting", ""},
	{"k: 6\nl: 4\nm: 5", "", "k=6 l=4 m=5", "none"},

	// Remarks.
	{"My jobs\n# machines: 3\n[13, 8, 21]", "", "13 8 21 machines=3", "My jobs"},
	{"Seed: 5\nSize: 3 jobs\nTimes: 13 8 21", "", "13 8 21", "Seed: 5"},
	{"m <= 3\nn/m = 4\nPeriod 3 plan\n13 8 21 5", "only --maintenance 4", "refused: no period is given", ""},
	{"m <= 3\nn/m = 4\n13 8 21 5", "", "13 8 21 5", "m <= 3"},
	{"# fixed calendar, three machines\n13 8 21", "", "13 8 21 machines=3 calendar=fixed", "from a remark"},
	{"Instance 5 machines 3\n13 8 21", "", "13 8 21 machines=3", "from a remark"},
	{"Instance 5 (m=3, T=50)\n13 8 21", "only --maintenance 4", "13 8 21 T=50 machines=3", "from a remark"},
	{"# machines: 3\nmachines: 4\n13 8", "", "13 8 machines=4", `machines = "3" is not used`},
	{"# single machine instances\n13 8 21", "", "13 8 21", "sets nothing"},
	{"Machine shop plan 2024\n13 8 21", "", "13 8 21", "passed over"},
	{"objective = 26\n13 8 21", "", "13 8 21", "passed over"},

	// What may be a key, and is none.
	{"calendar periodic\n13 8", "", "refused: f.txt:1: calendar = \"periodic\" must be one of", ""},
	{"calender fixed\n13 8", "", "refused: may be the calendar", ""},
	{"Calendar type: fixed\n13 8 21", "", "refused: --ignore 'Calendar type'", ""},
	{"Calendar type: fixed\n13 8 21", "--ignore 'Calendar type'", "13 8 21", ""},
	{"n_mach: 3\n13 8 21", "", "refused: may be the number of machines", ""},
	{"speed: 1 2\n13 8 21", "", "refused: may be the speeds", ""},
	{"machines: 3\nmachines: 4\n13 8", "", "refused: their values differ", ""},
	{"machines: 3\ntime,machines\n13,4", "", "refused: their values differ", ""},
	{"n = 4\n13 8 21", "", "refused: f.txt:1: n is 4, but there are 3 jobs", ""},

	// Which instances a line is for.
	{"m = 3\n3\n13 8 21\nm = 4\n3\n5 17 10", "", "f#1: 13 8 21 machines=3 | f#2: 5 17 10 machines=4", "none"},
	{"3\n13 8 21\n3\n5 17 10\nm = 4", "", "refused: below the last of several instances", ""},
	{"13 8 21\nm = 4\n5 17", "", "refused: stands among the jobs", ""},
	{"job,time\na,13\nb,8\ncalendar: fixed", "", "a=13 b=8 calendar=fixed", "none"},
}

func TestLinesAsPeopleTypeThem(t *testing.T) { checkAll(t, typedTrials) }

func TestSettingsInAWorkbook(t *testing.T) {
	type sheets map[string][][]any
	jobs := [][]any{{"job", "time"}, {"a", 13}, {"b", 8}}
	for _, c := range []struct {
		sheets sheets
		trial
	}{
		{sheets{"Sheet1": append([][]any{{"Machines:", 3, "Calendar:", "Fixed"}, {"speeds", 1, 1.5, 2}}, jobs...)},
			trial{want: "a=13 b=8 machines=3 calendar=fixed speeds=1;1.5;2", note: "none"}},
		{sheets{"Sheet1": jobs, "Setup": {{"Parameter", "Value"}, {"machines", 3}, {"calendar", "fixed"}}},
			trial{want: "a=13 b=8 machines=3 calendar=fixed", note: `from the sheet "Setup"`}},
		{sheets{"Sheet1": jobs, "Setup": {{"machines", "calendar"}, {3, "fixed"}}},
			trial{flags: "--sheet Sheet1", want: "a=13 b=8 machines=3 calendar=fixed"}},
		{sheets{"Sheet1": jobs, "Setup": {{"calendar", "periodic"}}}, trial{want: "refused: must be one of"}},
		{sheets{"Sheet1": jobs, "Setup": {{"calendar", "periodic"}}}, trial{flags: "--ignore setup", want: "a=13 b=8"}},
		{sheets{"Sheet1": jobs, "About": {{"Made by the shop"}}}, trial{want: "a=13 b=8", note: `"About" is not used`}},
		{sheets{"Sheet1": jobs, "More": {{"machines", 3}, {"T", 50}, {"time"}, {5}}},
			trial{flags: "--sheet Sheet1", want: "a=13 b=8", note: `"More" is not used`}},
		{sheets{"Sheet1": jobs, "Setup": {{"seed", 7}, {"calendar", "fixed"}}},
			trial{flags: "--sheet Sheet1", want: `refused: calendar = "fixed" in "Setup"`}},
		{sheets{"Sheet1": jobs, "Long": slices.Repeat([][]any{{5}}, 60)},
			trial{flags: "--sheet Sheet1", want: "a=13 b=8", note: `"Long" is not used`}},
	} {
		book := excelize.NewFile()
		for name, rows := range c.sheets {
			book.NewSheet(name)
			for i, cells := range rows {
				book.SetSheetRow(name, fmt.Sprint("A", i+1), &cells)
			}
		}
		saved, _ := book.WriteToBuffer()
		c.text = fmt.Sprint(c.sheets)
		c.check(t, func(o options) ([]problem.Instance, error) {
			return instancefile.Read("f.xlsx", bytes.NewReader(saved.Bytes()), o)
		})
	}
}
