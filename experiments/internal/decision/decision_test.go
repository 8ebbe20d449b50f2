package decision_test

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/decision"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// read returns a tree for two jobs, and the lines that are left.
func read(text string) (*decision.Tree, []string, error) {
	lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	tree, err := decision.Read(func() (string, error) {
		if len(lines) == 0 {
			return "", io.ErrUnexpectedEOF
		}
		line := lines[0]
		lines = lines[1:]
		return line, nil
	}, cases.Domain{Jobs: 2})
	return tree, lines, err
}

// togetherIfTheyFit first asks whether the two jobs fit one period, and then whether the first is twice the second.
const togetherIfTheyFit = `sort
? 1 -1 -1
= [[[0,1]],[]]
? 0 1 -2
= [[[0]],[[],[1]]]
= [[[1]],[[0]]]
`

func TestATreeIsWrittenAsItWasRead(t *testing.T) {
	tree, rest, err := read(togetherIfTheyFit + "more\n")
	if err != nil || len(rest) != 1 {
		t.Fatalf("the lines %q are left, error %v", rest, err)
	}
	var text strings.Builder
	out := bufio.NewWriter(&text)
	tree.Write(out, cases.Domain{Jobs: 2})
	if err := out.Flush(); err != nil || text.String() != togetherIfTheyFit {
		t.Errorf("%s, error %v", text.String(), err)
	}
}

// values is an oracle with the period's unit and two jobs.
type values struct {
	of     [3]int64
	sorted bool
}

func (v *values) NonNegative(t symbolic.Time) bool {
	terms, _ := t.Terms(2)
	return terms[0]*v.of[0]+terms[1]*v.of[1]+terms[2]*v.of[2] >= 0
}

func (v *values) Sorted() { v.sorted = true }

func TestATieGoesToTheFirstBranch(t *testing.T) {
	tree, _, _ := read(togetherIfTheyFit)
	for point, want := range map[[3]int64]string{
		{9, 6, 3}: "[[[0 1]] []]",
		{8, 6, 3}: "[[[0]] [[] [1]]]",
		{7, 5, 3}: "[[[1]] [[0]]]",
	} {
		oracle := &values{of: point}
		schedule, err := tree.Trace(symbolic.New(nil, problem.Whole(0), 2, oracle))
		if err != nil || fmt.Sprint(schedule) != want || !oracle.sorted {
			t.Errorf("%v: %v, error %v", point, schedule, err)
		}
	}
}

func TestAMalformedTreeIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"? 1 -1 -1\n= []":                  "unexpected EOF",
		"sort":                             "unexpected EOF",
		"? 1 -1":                           "no question or leaf",
		"? 1 -1 0.5":                       "no question or leaf",
		"? 1 -1 4294967296":                "no question or leaf",
		"1 -1 -1":                          "no question or leaf",
		"? 1 -1 -1\nsort":                  "no question or leaf",
		"= [[[null,1]],[]]":                "is not a schedule",
		"= [[0,1]]":                        "is not a schedule",
		strings.Repeat("? 1 0 -1\n", 2000): "too deep",
	} {
		if _, _, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: %v", text, err)
		}
	}
}
