package main

import (
	"bytes"
	"encoding/csv"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/problem/problemtest"
)

var fencedBlock = regexp.MustCompile("(?ms)^```(\\w*)(?: title=\"(.*?)\")?\n(.*?)^```$")

// In each page, a block with a title is saved under that name and a block marked
// "sh" is run. Commands that need a checkout or a cluster are marked "bash".
func TestDocumentedCommands(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	for _, page := range append(pages, "../../README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			dir, text := t.TempDir(), string(readFile(t, page))
			for _, block := range fencedBlock.FindAllStringSubmatch(text, -1) {
				switch language, title, code := block[1], block[2], block[3]; {
				case title != "":
					if writeFile(t, dir, title, code); language == "python" {
						problemtest.Programs(t, "python3")
					}
				case language == "sh" && strings.HasPrefix(code, "parallel "):
					t.Run("parallel", func(t *testing.T) {
						problemtest.Programs(t, "parallel")
						shell(t, dir, code)
					})
				case language == "sh" && strings.HasPrefix(code, "pdflatex "):
					t.Run("pdflatex", func(t *testing.T) { checkPaper(t, dir, code) })
				case language == "sh":
					shell(t, dir, code)
				}
			}
			for _, link := range regexp.MustCompile(`\]\(([^):#]+)[#)]`).FindAllStringSubmatch(text, -1) {
				if matches, _ := filepath.Glob(filepath.Join(filepath.Dir(page), link[1])); matches == nil {
					t.Errorf("the link to %s is broken", link[1])
				}
			}
			if filepath.Base(page) == "your-algorithm.md" {
				readFile(t, dir, "mine", "figures", "ratio-vs-beta.png")
				readFile(t, dir, "worst.png")
				if output, err := exec.Command("go", "build", "-o", dir, filepath.Join(dir, "main.go")).CombinedOutput(); err != nil {
					t.Fatalf("%v\n%s", err, output)
				}
				shell(t, dir, "./main && grep -q alternate from-go/results.csv")
			}
		})
	}
}

func checkPaper(t *testing.T, dir, compile string) {
	problemtest.Programs(t, "pdflatex", "pdftotext", "pdffonts")
	if lines := bytes.Count(readFile(t, dir, "section.toml"), []byte("\n")); lines > 30 {
		t.Errorf("the experiment has %d lines", lines)
	}
	if log := shell(t, dir, compile); strings.Contains(log, "Overfull") || strings.Contains(log, "Float too large") {
		t.Errorf("something does not fit the page:\n%s", log)
	}
	text := shell(t, dir, "pdftotext -raw paper.pdf -")
	if errors := regexp.MustCompile(`\d+\.\d\d \d+\.\d\d `).FindAllString(text, -1); len(errors) != 3*(2*3*4+3*4*4) || !strings.Contains(text, "longest/T = 0.5") {
		t.Errorf("the paper has %d pairs of errors, or no text in its figure:\n%s", len(errors), text)
	}
	if fonts := shell(t, dir, "pdffonts section/figures/by-n.pdf"); !strings.Contains(fonts, "TrueType") || regexp.MustCompile(`(?m) no +\w+ +\w+ +\d+ +\d+$`).MatchString(fonts) {
		t.Errorf("a font is not embedded:\n%s", fonts)
	}
}

// The examples share a folder, in which the first has run the built-in experiment.
func TestHelpExamplesAndTheBuiltinExperiment(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "experiment.toml", `family = [{generator = "uniform", n = 8, instances = 150}]`)
	for _, name := range []string{"sweep", "solve", "gen", "bound", "check", "search", "report", "export", "status", "merge", "submit", "init", "table", "plot", "prove"} {
		_, examples, found := strings.Cut(ratiolab(t, dir, 0, name, "--help"), "Examples:\n")
		if examples, _, _ = strings.Cut(examples, "\n\n"); !found {
			t.Fatalf("%s has no examples", name)
		}
		shell(t, dir, examples)
	}

	rows, _ := csv.NewReader(bytes.NewReader(readFile(t, dir, "out", "summary.csv"))).ReadAll()
	ofH := func(beta, column string) float64 {
		at := slices.IndexFunc(rows, func(row []string) bool { return slices.Equal(row[:4], []string{"all", "all", "h", beta}) })
		value, _ := strconv.ParseFloat(rows[at][slices.Index(rows[0], column)], 64)
		return value
	}
	if ofH("all", "count") < 100_000 || ofH("all", "proved") != ofH("all", "count") {
		t.Errorf("%v of %v optima are proved", ofH("all", "proved"), ofH("all", "count"))
	}
	if ofH("0", "max_lower") < 1.333333 || ofH("1", "max_lower") < 0.98*2 || ofH("2", "max_lower") < 0.98*3 {
		t.Error("the worst-case families do not bring H near its bound")
	}

	output := ratiolab(t, dir, 1, "check", "out", "--bound", "h=1.2")
	finding := regexp.MustCompile(`(?s)makespan (\S+), optimum (\S+):.*reproduce: (.*?)\n`).FindStringSubmatch(output)
	if again := shell(t, dir, finding[3]+" --format jsonl"); !strings.Contains(again, `"value":`+finding[1]+`,"seconds"`) || !strings.Contains(again, `"lower_bound":`+finding[2]+",") {
		t.Errorf("%s\nis not reproduced by\n%s", output, again)
	}
}

// Each claim of the theory page below is one that a command can confirm.
func TestTheTheorysExamplesShowWhatItSays(t *testing.T) {
	theory := string(readFile(t, "../../docs/theory.md"))
	for _, c := range []struct{ start, claim, output string }{
		{"echo 6 9 6 1 ", "the makespan is 13", ` ls +4 +22 +10 +1 +13 `},
		{"echo 915 551 ", "H reaches 2.0187", ` h .* 2\.0187 `},
	} {
		command := regexp.MustCompile(`(?m)^` + c.start + `.*`).FindString(theory)
		if command == "" || !strings.Contains(theory, c.claim) {
			t.Fatalf("the page lacks %q or its command", c.claim)
		}
		if output := shell(t, t.TempDir(), command); !regexp.MustCompile(c.output).MatchString(output) {
			t.Errorf("%s:\n%s", c.claim, output)
		}
	}
}

func TestWIsOnlyEverALimit(t *testing.T) {
	namesW := regexp.MustCompile(`(?m)^.*(\bw\b.*worst case|worst case.*\bw\b).*$`)
	for _, line := range []string{"help", "bound --help", "bound"} {
		output := ratiolab(t, ".", 0, strings.Fields(line)...)
		for _, text := range namesW.FindAllString(output, -1) {
			if !strings.Contains(text, "ε → 0") {
				t.Errorf("%s says: %s", line, text)
			}
		}
		if !strings.Contains(output, "ε → 0") {
			t.Errorf("%s does not say that w is a limit:\n%s", line, output)
		}
	}
}
