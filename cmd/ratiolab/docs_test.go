package main

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/internal/testsize"
	"github.com/ratiolab/ratiolab/problem/problemtest"
	"github.com/ratiolab/ratiolab/results/proved"
)

// documentationPages returns the paths of the README and of the pages under docs.
func documentationPages() []string {
	pages, _ := filepath.Glob("../../docs/*.md")
	return append(pages, "../../README.md")
}

// A codeBlock is a fenced block of a page.
type codeBlock struct {
	language, title, code string
}

var fencedBlock = regexp.MustCompile("(?ms)^```(\\w*)(?: title=\"(.*?)\")?\n(.*?)^```$")

func codeBlocks(t *testing.T, page string) []codeBlock {
	var blocks []codeBlock
	for _, match := range fencedBlock.FindAllStringSubmatch(string(readFile(t, page)), -1) {
		blocks = append(blocks, codeBlock{language: match[1], title: match[2], code: match[3]})
	}
	return blocks
}

// slowPages draw every figure, run a built-in sweep, or search or prove for seconds. Only a full
// run executes their commands. TestDocumentedCommandsAreAccepted reads them in every run.
var slowPages = []string{
	"checks.md",
	"curves.md",
	"experiments.md",
	"long-sweeps.md",
	"models.md",
	"paper.md",
	"proving-your-algorithm.md",
	"questions.md",
	"reports.md",
	"theory.md",
	"your-algorithm.md",
}

// In each page, a block with a title is saved under that name and a block marked
// "sh" is run. Commands that need a checkout or a cluster are marked "bash".
func TestDocumentedCommands(t *testing.T) {
	for _, page := range documentationPages() {
		name := filepath.Base(page)
		t.Run(name, func(t *testing.T) {
			if slices.Contains(slowPages, name) {
				testsize.SkipUnlessFull(t)
			}

			dir := t.TempDir()
			for _, block := range codeBlocks(t, page) {
				followBlock(t, dir, block)
			}
			switch name {
			case "your-algorithm.md":
				checkYourAlgorithm(t, dir)
			case "README.md", "curves.md":
				checkFirstOutput(t, dir, codeBlocks(t, page))
			}
		})
	}
}

// followBlock does with a block what a reader would. A command that needs another
// program gets a subtest, so that the rest of the page still runs without it.
func followBlock(t *testing.T, dir string, block codeBlock) {
	switch {
	case block.title != "":
		writeFile(t, dir, block.title, block.code)
		if block.language == "python" {
			problemtest.Programs(t, "python3")
		}
	case block.language != "sh":
		// The block is only for reading.
	case strings.HasPrefix(block.code, "parallel "):
		t.Run("parallel", func(t *testing.T) {
			problemtest.Programs(t, "parallel")
			shell(t, dir, block.code)
		})
	case strings.HasPrefix(block.code, "pdflatex "):
		t.Run("pdflatex", func(t *testing.T) { checkPaper(t, dir, block.code) })
	default:
		shell(t, dir, block.code)
	}
}

// checkFirstOutput holds a page's first block of text to what the command before it prints.
func checkFirstOutput(t *testing.T, dir string, blocks []codeBlock) {
	shown := slices.IndexFunc(blocks, func(block codeBlock) bool { return block.language == "text" })
	words := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	wantText(t, words(shell(t, dir, blocks[shown-1].code)), words(blocks[shown].code))
}

var derivedCurveRow = regexp.MustCompile("(?m)^\\| `(--algorithm .*)` \\| (\\d+) \\| (.*?) \\|")

func TestTheDerivedCurvesOfTheModelsPage(t *testing.T) {
	testsize.SkipUnlessFull(t)
	rows := derivedCurveRow.FindAllStringSubmatch(string(readFile(t, "../../docs/models.md")), -1)
	if len(rows) == 0 {
		t.Fatal("the page has no curve")
	}
	for _, row := range rows {
		// On a busy machine, standard error has notes on the progress.
		command := "ratiolab prove --beta 0.. --format jsonl " + row[1] + " --max-jobs " + row[2] + " 2> /dev/null"
		output := shell(t, t.TempDir(), command)
		curves, err := proved.Read(strings.NewReader(output))
		if err != nil {
			t.Fatal(err)
		}

		var text string
		for _, piece := range curves[0].Pieces {
			text += piece.Supremum()
			if _, end, hasEnd := strings.Cut(piece.Range.String(), "β ≤ "); hasEnd {
				text += " up to " + end + ", then "
			}
		}
		wantText(t, text, row[3])
	}
}

// checkYourAlgorithm looks for the figures that the page promises, and runs its Go program.
func checkYourAlgorithm(t *testing.T, dir string) {
	readFile(t, dir, "mine", "figures", "ratio-vs-beta.png")
	readFile(t, dir, "worst.png")

	build := exec.Command("go", "build", "-o", dir, filepath.Join(dir, "main.go"))
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	shell(t, dir, "./main && grep -q alternate from-go/results.csv")
}

var (
	// A line of the table of ARPD starts with n, m, and the ARPD and the optima of LPT.
	lineOfGaps = regexp.MustCompile(`(?m)^(\d+ \d+|all all) \d+\.\d\d \d+ `)

	// The last columns of pdffonts are emb, sub, uni and the two numbers of the object.
	fontNotEmbedded = regexp.MustCompile(`(?m) no +\w+ +\w+ +\d+ +\d+$`)
)

// checkPaper compiles the paper of docs/paper.md, and reads the result.
func checkPaper(t *testing.T, dir, compile string) {
	problemtest.Programs(t, "pdflatex", "pdftotext", "pdffonts", "pdfinfo")
	log := shell(t, dir, compile)
	if strings.Contains(log, "Overfull") || strings.Contains(log, "Float too large") {
		t.Errorf("something does not fit the page:\n%s", log)
	}

	const lines = 3*3 + 1 // n and m, and all
	text := shell(t, dir, "pdftotext -raw paper.pdf -")
	if count := len(lineOfGaps.FindAllString(text, -1)); count != lines {
		t.Errorf("the paper has %d lines of gaps:\n%s", count, text)
	}
	wantText(t, text, "mean rank", "test favours", "95% confidence interval", "Pooled over m")
	if strings.Contains(text, "[U+") {
		t.Errorf("a character is spelled out:\n%s", text)
	}
	wantText(t, shell(t, dir, "pdfinfo paper.pdf | tr -d ' '"), "Pages:1\n")

	fonts := shell(t, dir, "pdffonts comparison/figures/means.pdf")
	if !strings.Contains(fonts, "TrueType") || fontNotEmbedded.MatchString(fonts) {
		t.Errorf("a font is not embedded:\n%s", fonts)
	}
}

func TestDocumentedCommandsAreAccepted(t *testing.T) {
	calls := 0
	for _, page := range documentationPages() {
		for _, block := range codeBlocks(t, page) {
			if block.language == "sh" {
				calls += wantCallsAccepted(t, block.code)
			}
		}
	}
	if calls == 0 {
		t.Error("no page calls ratiolab")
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
