package instancefile_test

import (
	"testing"
)

var typedTrials = []trial{
	// Settings.
	{"machines 3\ncalendar fixed\n13 8", "", "13 8 machines=3 calendar=fixed", "none"},
	{"n=3 m=3 T=50 t=2\n13 8 21", "only", "13 8 21 T=50 t=2 machines=3", "none"},
	{"T=60,t=4,calendar=Fixed,redo=0.5\n13 8 21", "only", "13 8 21 calendar=fixed redo=0.5", "none"},
	{"n, m = 3, 4\n13 8 21", "", "13 8 21 machines=4", "none"},
	{"machines,3,calendar,fixed\njob,time\na,13", "", "a=13 machines=3 calendar=fixed", "none"},
	{"maintained: 0\n13 8 21", "only", "13 8 21 T=21 t=0 maintained=0", "T plays no part"},

	// Labels.
	{"Number of jobs: 3\nNo. of machines: 4\nProcessing times:\n13 8 21", "", "13 8 21 machines=4", "none"},
	{"Processing times\n13 8", "", "13 8", "none"},
	{"times\n13,8,21", "", "13 8 21", "none"},
	{"Processing times of the jobs\n13 8 21 5 17", "", "13 8 21 5 17", "passed over"},
	{"The processing times are:\n13 8 21 5\n17 10", "", "13 8 21 5 17 10", "passed over"},
	{"job time due\n1 8 21", "", "1=8", `"due" is not used`},

	// Labels above or after their numbers.
	{"# n T\n2 50\n13 2\n8 1", "only --maintenance 4", "13 13 8 T=50", ""},
	{"# m n\n3 2\n13 8\n4 3\n5 17 10", "", "f#1: 13 8 machines=3 | f#2: 5 17 10 machines=4", ""},
	{"T\n13\n8\n21", "", "13 8 21", `passed over "T"`},

	// Jobs as names with times.
	{"Job 1 = 13\nJob 2 = 8", "", "Job 1=13 Job 2=8", "none"},
	{"maintenance,30\nsaw,6\ndrill,4", "", "refused: looks like a setting", ""},
	{"Seed: 5\nsaw: 6\ndrill: 4", "", "refused: looks like a setting", ""},
	{"k: 6\nl: 4\nm: 5", "", "k=6 l=4 m=5", "none"},

	// Remarks.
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
	{"machines: 3\nmachines: 4\n13 8", "", "refused: their values differ", ""},
	{"machines: 3\ntime,machines\n13,4", "", "refused: their values differ", ""},
	{"n = 4\n13 8 21", "", "refused: f.txt:1: n is 4, but there are 3 jobs", ""},

	// Which instances a line is for.
	{"job,time\na,13\nb,8\ncalendar: fixed", "", "a=13 b=8 calendar=fixed", "none"},
}

func TestLinesAsPeopleTypeThem(t *testing.T) { checkAll(t, typedTrials) }
