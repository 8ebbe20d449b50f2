package instancefile_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/instancefile"
)

func joined[T any](items []T, between string) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(items), "[]"), " ", between)
}

// lines formats each job from its number, counted from first, and its time.
func lines(jobs []int64, first int, format string) (text string) {
	for j, time := range jobs {
		text += fmt.Sprintf(format, j+first, time, float64(time))
	}
	return text
}

type writer struct {
	format    instancefile.Format
	hasPeriod bool
	// twin says that the same lines are a bare list too, so that one file alone must be refused.
	twin  bool
	write func(jobs []int64, period int64) string
}

func filled(text string, jobs []int64, period int64) string {
	return strings.NewReplacer("{n}", strconv.Itoa(len(jobs)), "{T}", strconv.FormatInt(period, 10), "{m}", "3").Replace(text)
}

func header(format, between, end string) func([]int64, int64) string {
	return func(jobs []int64, period int64) string {
		return filled(format+joined(jobs, between)+end, jobs, period)
	}
}

func rows(head string, first int, format string) func([]int64, int64) string {
	return func(jobs []int64, period int64) string {
		return filled(head, jobs, period) + lines(jobs, first, format)
	}
}

var writers = []writer{
	{"list", false, false, header("", " ", "\n")},
	{"list", false, false, header("", "\n", "\n")},
	{"list", false, false, header("", ", ", "")},
	{"list", false, false, rows("", 0, "%.18[3]e\n")},
	{"counted", false, false, header("{n}\n", " ", "\n")},
	{"counted", false, true, header("{n}\n", "\n", "\n")},
	{"m-n", false, false, header("{m} {n}\n", " ", "\n")},
	{"m-n", false, false, header("{m}\n{n}\n", "\t", "\n")},
	{"m-n", false, true, header("{m}\n{n}\n", "\n", "\n")},
	{"n-m", false, false, header("{n} {m}\n", " ", "\n")},
	{"n-m", false, false, header("{n} {m}\n", "\n", "\n")},
	{"n-m", false, true, header("{n}\n{m}\n", "\n", "\n")},
	{"numbered", false, false, rows("{n}\n", 1, "%d %[2]d\n")},
	{"p-cmax", false, false, header("p p_cmax {n} {m}\n", " ", " 0\n")},
	{"bpp", true, false, header("{n}\n{T}\n", "\n", "\n")},
	{"bpp", true, false, header("{n} {T}\n", " ", "\n")},
	{"period-last", true, false, header("{n}\n", "\n", "\n{T}\n")},
	{"period-last", true, false, header("{n}\n", " ", "\n{T}\n")},
	{"csp", true, false, rows("{n}\n{T}\n", 0, "%[2]d 1\n")},
	{"vbp", true, false, rows("1\n{T}\n{n}\n", 0, "%[2]d 1\n")},
	{"orlib", true, false, header("1\nu_1\n{T} {n} 3\n", "\n", "\n")},
	{"array", false, false, header("[", " ", "]\n")},
	{"array", false, false, header("array([", "., ", ".])")},
	{"array", false, false, header("[1] ", " ", "\n")},
	{"json", true, false, header(`{"n": {n}, "T": {T}, "p": [`, ",", "]}")},
	{"table", true, false, header("n,T,p_j\n{n},{T},\"[", ", ", "]\"\n")},
	{"table", false, false, rows(",0\n", 0, "%d,%[2]d\n")},
	{"table", false, false, rows(",time\n", 0, "%d,%[2]d\n")},
	{"table", false, false, rows("\"\",\"x\"\n", 1, "\"%d\",%[2]d\n")},
	{"table", false, false, rows("\"x\"\n", 1, "\"%d\" %[2]d\n")},
	{"table", false, false, rows("# job time\n", 1, "%d %[2]d\n")},
	{"table", false, false, rows("Jobs;Hours\n", 1, "%d;%[2]d\n")},
}

// Small times and few jobs make counts match by chance as often as they ever will.
func randomJobs(random *rand.Rand) (jobs []int64, period int64) {
	period = []int64{20, 50, 100, 1000}[random.IntN(4)]
	for range 3 + random.IntN(40) {
		jobs = append(jobs, 1+random.Int64N(period))
	}
	return jobs, period
}

func TestEveryLayoutComesBackOrIsRefused(t *testing.T) {
	random, clean, refusals := rand.New(rand.NewPCG(1, 1)), 0, 0
	for range 300 {
		for _, w := range writers {
			jobs, period := randomJobs(random)
			text, want := w.write(jobs, period), [][]int64{jobs}
			// Layouts with a count may hold several blocks, named or not.
			if strings.Contains("counted m-n n-m bpp csp period-last p-cmax", string(w.format)) && random.IntN(3) == 0 {
				more := slices.Concat(jobs[1:], jobs[:random.IntN(3)], jobs[:1])
				if want = append(want, more); w.format != "p-cmax" && random.IntN(2) == 0 {
					text = "first\n" + text + "second\n" + w.write(more, period)
				} else {
					text += "\n" + w.write(more, period)
				}
			}
			for _, format := range []instancefile.Format{"", w.format} {
				o := options{Beta: half, Format: format}
				if !w.hasPeriod {
					o.Period = new(problem.Whole(period))
				}
				got, err := instancefile.Read("f", strings.NewReader(text), o)
				if format == "" && !w.twin {
					if clean++; err != nil {
						refusals++
					}
				}
				if err != nil && format != "" || err == nil && !slices.EqualFunc(got, want, func(in problem.Instance, jobs []int64) bool {
					return in.Period == period && (in.Model.Machines() == 3) == strings.Contains("m-n n-m p-cmax", string(w.format)) && slices.Equal(in.Jobs, jobs)
				}) {
					t.Fatalf("%q as %q gives %+v, error %v", text, format, got, err)
				}
			}
		}
	}
	if t.Logf("%d of %d clean files are refused", refusals, clean); 100*refusals >= 3*clean {
		t.Fail()
	}
}

func TestAFolderSettlesWhatOneFileCannot(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	load := func(texts []string) ([]problem.Instance, error) {
		dir := t.TempDir()
		for i, text := range texts {
			os.WriteFile(filepath.Join(dir, fmt.Sprintf("%02d", i)), []byte(text), 0o666)
		}
		return instancefile.Load([]string{dir}, nil, largeT)
	}
	for _, w := range writers {
		if !w.twin {
			continue
		}
		var texts, lists []string
		var want [][]int64
		for range 12 {
			jobs, period := randomJobs(random)
			texts, lists, want = append(texts, w.write(jobs, period)), append(lists, joined(jobs, "\n")), append(want, jobs)
		}
		same := func(in problem.Instance, jobs []int64) bool { return slices.Equal(in.Jobs, jobs) }
		if got, err := load(texts); !slices.EqualFunc(got, want, same) {
			t.Errorf("%s: error %v", w.format, err)
		}
		if _, err := load(append(texts, lists[0])); err == nil {
			t.Errorf("%s: one file that does not fit made lists of all", w.format)
		}
		if got, err := load(append(lists, texts[0])); err != nil || len(got[12].Jobs) != len(strings.Fields(texts[0])) {
			t.Errorf("%s: one fit among lists was not put down to chance: error %v", w.format, err)
		}
	}
}
