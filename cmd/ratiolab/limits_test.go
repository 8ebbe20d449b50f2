package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func numberList(from, count int) string {
	var numbers []string
	for i := range count {
		numbers = append(numbers, fmt.Sprint(from+i))
	}
	return "[" + strings.Join(numbers, ", ") + "]"
}

func periodsBlock(from, count int) string {
	return "[[family]]\ngenerator = 'uniform'\nn = 4\ninstances = 1\nperiod = " + numberList(from, count) + "\n"
}

func TestWhatIsTooLargeIsRefusedBeforeSolving(t *testing.T) {
	for want, experiment := range map[string]string{
		"more than 10000 families":       periodsBlock(10, 10) + periodsBlock(100, 9991),
		"family would make 201 series":   periodsBlock(10, 201) + "[[figure]]\nname = 'a'\nseries = 'family'",
		"the title has 100000 character": periodsBlock(10, 1) + "[[figure]]\nname = 'a'\ntitle = '" + strings.Repeat("x", 100_000) + "'",
		"n cannot be both":               periodsBlock(10, 1) + "[[figure]]\nname = 'a'\nx = 'n'\nseries = 'n'",
		"too long for a file":            periodsBlock(10, 1) + "[[table]]\nname = '" + strings.Repeat("车", 100) + "'",
	} {
		dir := t.TempDir()
		writeFile(t, dir, "e.toml", "beta = 1\n"+experiment)
		if output := ratiolab(t, dir, 2, "sweep", "e.toml"); !strings.Contains(output, want) {
			t.Errorf("%.300s, want %s", output, want)
		}
		if _, err := os.Stat(filepath.Join(dir, "out")); err == nil {
			t.Errorf("%s: the sweep has begun", want)
		}
	}
}

func TestManyFamiliesGetTheFiguresThatCanBeRead(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "e.toml", "beta = 1\nalgorithms = ['lpt']\n"+periodsBlock(10, 501))
	if output := ratiolab(t, dir, 0, "sweep", "e.toml", "--formats", "tex"); !strings.Contains(output, "only if --figures names them: ratio-by-family, ") {
		t.Error(output)
	}
	if drawn, _ := filepath.Glob(filepath.Join(dir, "out", "figures", "*")); len(drawn) < 5 || len(drawn) > 10 {
		t.Errorf("drew %q", drawn)
	}
	ratiolab(t, dir, 0, "report", "out", "--formats", "tex", "--figures", "ratio-by-family")
	readFile(t, dir, "out", "figures", "ratio-by-family-42.tex")

	if output := ratiolab(t, dir, 2, "plot", "out", "--series", "period", "--panels", "algorithm", "--out", "a.svg"); !strings.Contains(output, "period would make 501 series") {
		t.Error(output)
	}
	ratiolab(t, dir, 0, "plot", "out", "--x", "period", "--series", "family", "--title", strings.Repeat("long ", 200), "--out", "a.svg")
}

func TestAFigureTooLargeForTeXIsAnnounced(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "e.toml", "beta = '0:2:0.00025'\n"+periodsBlock(10, 1))
	const warning = "worst-by-family.tex may be too large for TeX"
	output := ratiolab(t, dir, 0, "sweep", "e.toml", "--formats", "tex", "--figures", "worst-by-family,guarantee")
	if !strings.Contains(output, warning) || strings.Count(output, "too large") != 1 {
		t.Error(output)
	}
	if output := ratiolab(t, dir, 0, "plot", "out", "--y", "max", "--out", "worst-by-family.tex"); !strings.Contains(output, warning) {
		t.Error(output)
	}
}
