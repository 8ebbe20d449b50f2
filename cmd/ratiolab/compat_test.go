package main

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// withBestSchedules corrects a released results.csv where an algorithm beats its optimum_upper.
func withBestSchedules(t *testing.T, released []byte) string {
	header, rows := readRecords(t, released)
	best := map[string]record{}
	for _, r := range rows {
		if known := best[r.place()]; known == nil || r.cost().Cmp(known.cost()) < 0 {
			best[r.place()] = r
		}
	}
	lines := [][]string{header}
	for _, r := range rows {
		if b := best[r.place()]; b.cost().Cmp(r.exact("optimum_upper")) < 0 {
			r["optimum_upper"] = cmp.Or(b["value"], b["makespan"])
			r["optimum_upper_float"] = b["value_float"]
			r["ratio_lower"] = fmt.Sprint(rough(r.cost()) / rough(b.cost()))
		}
		var line []string
		for _, column := range header {
			line = append(line, r[column])
		}
		lines = append(lines, line)
	}
	var text strings.Builder
	csv.NewWriter(&text).WriteAll(lines)
	return text.String()
}

// Each folder under testdata/released was written by a release, and must never be changed.
func TestReleasedFilesOpenWhole(t *testing.T) {
	formats, _ := filepath.Glob("testdata/released/format-*")
	if len(formats) == 0 {
		t.Fatal("there is no fixture")
	}
	for _, fixture := range formats {
		dir := t.TempDir()
		if err := os.CopyFS(dir, os.DirFS(fixture)); err != nil {
			t.Fatal(err)
		}
		if s := status(t, dir, "run"); !s.Finished || s.Total.Missing > 0 || s.Total.Unproved == 0 {
			t.Errorf("%s: %+v", fixture, s)
		}
		ratiolab(t, dir, 0, "check", "run")
		ratiolab(t, dir, 0, "report", "run", "--formats", "svg")
		readFile(t, dir, "run", "figures", "gantt.svg")
		ratiolab(t, dir, 0, "merge", "run", "--out", "merged", "--figures", "gantt")
		then := csvFacts(withBestSchedules(t, readFile(t, fixture, "run", "results.csv")), -1)
		if now := csvFacts(string(readFile(t, dir, "merged", "results.csv")), -1); len(lost(then, now)) > 0 {
			t.Errorf("%s: merging loses %q", fixture, lost(then, now))
		}
		ratiolab(t, dir, 0, "sweep", "experiment.toml", "--out", "run", "--figures", "gantt")
		ratiolab(t, dir, 0, "check", "run", "--baseline", "merged")
		ratiolab(t, dir, 0, "solve", "witnesses.jsonl")
		if output := ratiolab(t, dir, 0, "search", "--beta", "0", "--work-limit", "1", "--from", "witnesses.jsonl", "--corpus", "witnesses.jsonl"); !strings.Contains(output, "0 of 1 finds") {
			t.Error(output)
		}
	}
}

func TestReleasedCertificatesVerify(t *testing.T) {
	certificates, _ := filepath.Glob("testdata/released/certificate-*/*.proof")
	if len(certificates) == 0 {
		t.Fatal("there is no certificate")
	}
	for _, path := range certificates {
		want := string(readFile(t, strings.TrimSuffix(path, ".proof")+".verified"))
		if got := ratiolab(t, ".", 0, "prove", "--verify", path); got != want {
			t.Errorf("%s: got\n%swant\n%s", path, got, want)
		}
	}
}

func TestAModuleOutsideTheCheckoutAddsAnAlgorithm(t *testing.T) {
	dir := t.TempDir()
	checkout, _ := filepath.Abs("../..")
	example := strings.NewReplacer("package experiments_test", "package main", "func Example()", "func main()").
		Replace(string(readFile(t, checkout, "experiments", "example_test.go")))
	const module = "github.com/ratiolab/ratiolab"
	// Starting from the checkout's requirements keeps the go command off the network.
	writeFile(t, dir, "go.mod", strings.Replace(string(readFile(t, checkout, "go.mod")), module, "example.com/mine", 1)+
		"require "+module+" v0.0.0\nreplace "+module+" => "+strconv.Quote(checkout)+"\n")
	writeFile(t, dir, "go.sum", string(readFile(t, checkout, "go.sum")))
	writeFile(t, dir, "main.go", example)
	_, want, _ := strings.Cut(example, "// Output:\n")
	want = strings.TrimSuffix(strings.ReplaceAll(want, "\t// ", ""), "}\n")
	if got := shell(t, dir, "go run ."); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

// The first release kept no list of its files. The fixture has only the head of its page.
func TestAReleasedReportIsReplacedWithoutLoss(t *testing.T) {
	dir := t.TempDir()
	if err := cmp.Or(os.CopyFS(dir, os.DirFS("testdata/released/format-1")), os.CopyFS(filepath.Join(dir, "run"), os.DirFS("testdata/released/report-46558e5"))); err != nil {
		t.Fatal(err)
	}
	tweaked := string(readFile(t, dir, "run", "tables", "summary.tex")) + "% mine\n"
	writeFile(t, dir, "run/tables/summary.tex", tweaked)
	writeFile(t, dir, "run/figures/gantt.tex", "mine")
	if output := ratiolab(t, dir, 2, "report", "run"); !strings.Contains(output, "gantt.tex was not written by ratiolab; ") {
		t.Error(output)
	}
	ratiolab(t, dir, 0, "sweep", "experiment.toml", "--out", "run", "--figures", "guarantee")
	if kept := readFile(t, dir, "run", ".ratiolab", "before", "tables", "summary.tex"); string(kept) != tweaked {
		t.Errorf("the copy holds %s", kept)
	}
}

// In this folder Multifit ends at 14079 and LPT at 14145, which is also the stored optimum_upper.
func TestAReleasedRunCountsTheSchedulesThatBeatItsSolver(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/released/beaten-0713446")); err != nil {
		t.Fatal(err)
	}
	if output := ratiolab(t, dir, 1, "check", "run", "--bound", "lpt=1.004"); !strings.Contains(output, "optimum 13813 to 14079") {
		t.Error(output)
	}
	ratiolab(t, dir, 0, "merge", "run", "--out", "merged", "--figures", "none")
	ratiolab(t, dir, 0, "sweep", "experiment.toml", "--out", "run", "--figures", "none")
	wantSameRows(t, dir, "run", "merged")
	if rows := readFile(t, dir, "run", "results.csv"); !strings.Contains(string(rows), ",lpt,14145,13813,14079,") {
		t.Errorf("%s", rows)
	}
}

func TestAReleasedProgramsRowsAreReusedUntilItIsEdited(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/released/format-2-0713446")); err != nil {
		t.Fatal(err)
	}
	const sweep = "ratiolab sweep experiment.toml --out run --figures none"
	// The first sweep runs the built-in algorithms again, and the second has nothing to do.
	for range 2 {
		if output := shell(t, dir, sweep); !strings.Contains(output, "reused 12 rows of apart, whose command is unchanged; so are the watched files apart.sh.") {
			t.Error(output)
		}
	}
	if output := shell(t, dir, "echo >> apart.sh; "+sweep); strings.Contains(output, "reused") || !strings.Contains(output, "another build of apart") {
		t.Error(output)
	}
}
