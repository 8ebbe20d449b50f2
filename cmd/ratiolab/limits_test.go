package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/internal/testsize"
)

// numberList writes count whole numbers in a row as a TOML list.
func numberList(from, count int) string {
	var numbers []string
	for i := range count {
		numbers = append(numbers, fmt.Sprint(from+i))
	}
	return "[" + strings.Join(numbers, ", ") + "]"
}

// periodsBlock makes count families of one instance, each with its own period.
func periodsBlock(from, count int) string {
	return "[[family]]\ngenerator = 'uniform'\nn = 4\ninstances = 1\nperiod = " + numberList(from, count) + "\n"
}

func TestWhatIsTooLargeIsRefusedBeforeSolving(t *testing.T) {
	const figure = "[[figure]]\nname = 'a'\n"
	longTitle := strings.Repeat("x", 100_000)
	for want, experiment := range map[string]string{
		"more than 10000 families":       periodsBlock(10, 10) + periodsBlock(100, 9991),
		"family would make 201 series":   periodsBlock(10, 201) + figure + "series = 'family'",
		"the title has 100000 character": periodsBlock(10, 1) + figure + "title = '" + longTitle + "'",
		"n cannot be both":               periodsBlock(10, 1) + figure + "x = 'n'\nseries = 'n'",
		"too long for a file":            periodsBlock(10, 1) + "[[table]]\nname = '" + strings.Repeat("车", 100) + "'",
	} {
		dir := t.TempDir()
		writeFile(t, dir, "e.toml", "beta = 1\n"+experiment)
		wantText(t, ratiolab(t, dir, 2, "sweep", "e.toml"), want)
		if _, err := os.Stat(filepath.Join(dir, "out")); err == nil {
			t.Errorf("%s: the sweep has begun", want)
		}
	}
}

func TestManyFamiliesGetTheFiguresThatCanBeRead(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "e.toml", "beta = 1\nalgorithms = ['lpt']\n"+periodsBlock(10, 501))
	output := ratiolab(t, dir, 0, "sweep", "e.toml", "--formats", "tex")
	wantText(t, output, "only if --figures names them: ratio-by-family, ")
	drawn, _ := fs.Glob(os.DirFS(filepath.Join(dir, "out", "figures")), "*")
	if !slices.Equal(drawn, []string{"distribution.tex", "gantt.tex", "ratio-vs-beta.tex", "worst-found.tex"}) {
		t.Errorf("drew %q", drawn)
	}

	ratiolab(t, dir, 0, "report", "out", "--formats", "tex", "--figures", "ratio-by-family")
	readFile(t, dir, "out", "figures", "ratio-by-family-42.tex")

	output = ratiolab(t, dir, 2, "plot", "out", "--series", "period", "--panels", "algorithm", "--out", "a.svg")
	wantText(t, output, "period would make 501 series")

	title := strings.Repeat("long ", 200)
	ratiolab(t, dir, 0, "plot", "out", "--x", "period", "--series", "family", "--title", title, "--out", "a.svg")
}

func TestAFigureTooLargeForTeXIsAnnounced(t *testing.T) {
	testsize.SkipUnlessFull(t)
	dir := t.TempDir()
	writeFile(t, dir, "e.toml", "beta = '0:2:0.00025'\n"+periodsBlock(10, 1))
	const warning = "worst-by-family.tex may be too large for TeX"
	output := ratiolab(t, dir, 0, "sweep", "e.toml", "--formats", "tex", "--figures", "worst-by-family,guarantee")
	if !strings.Contains(output, warning) || strings.Count(output, "too large") != 1 {
		t.Error(output)
	}
	output = ratiolab(t, dir, 0, "plot", "out", "--y", "max", "--out", "worst-by-family.tex")
	wantText(t, output, warning)
}
