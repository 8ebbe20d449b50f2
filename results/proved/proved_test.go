package proved_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results/proved"
)

var (
	first  = proved.Range{From: "0", To: "(-3+sqrt(17))/4", FromIncluded: true, ToIncluded: true}
	second = proved.Range{From: "(-3+sqrt(17))/4", To: "2"}
	third  = proved.Range{From: "2", To: "inf", FromIncluded: true}

	family = proved.Family{
		Range:  first,
		Period: "1",
		Jobs:   []string{"3/7+delta", "3/7+delta", "(1-beta)/3-2*delta", "2*beta/5", "2*beta/5", "(1+beta)*delta"},
	}
	curve = proved.Curve{
		Subject: proved.Subject{Algorithm: "my_rule", Regime: "long", MaxJobs: 6, Given: "longest <= T/2"},
		Pieces: []proved.Piece{
			{Range: first, Formula: "(4+2*beta)/(3+2*beta)", Families: []proved.Family{family}},
			{Range: second, Formula: "1+beta"},
			{Range: third, Unbounded: true},
		},
	}
)

func fileOf(t *testing.T, c proved.Curve) string {
	var text strings.Builder
	if err := c.WriteJSONL(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestACurveIsReadAsItWasWritten(t *testing.T) {
	text := fileOf(t, curve)
	read, err := proved.Read(strings.NewReader("\ufeff" + text + "\r\n" + text))
	if err != nil || !reflect.DeepEqual(read, []proved.Curve{curve, curve}) {
		t.Errorf("%+v, %v", read, err)
	}
	for _, want := range []string{`"from_float":0,"to_float":0.28077640640441515}`, `"from_float":2,"to_float":null}`} {
		if !strings.Contains(text, want) {
			t.Errorf("%s lacks %s", text, want)
		}
	}
}

func TestABadLineIsRefused(t *testing.T) {
	text := fileOf(t, curve)
	for change, want := range map[[2]string]string{
		{text, ""}:                                "it has no curve",
		{text, `{"period":3,"jobs":[1]}`}:         "line 1: expected a piece of a curve",
		{`"max_jobs":6,`, ``}:                     "line 1: expected a piece of a curve",
		{`"long"`, `"wide"`}:                      "line 1: expected a piece of a curve",
		{`"to_float":null}`, `"to_float":null}}`}: "line 3: expected a piece of a curve",
		{`"1+beta"`, `"1/(beta-1)"`}:              "line 2: formula",
		{`"to":"2"`, `"to":"1/4"`}:                "line 2: \"((-3+sqrt(17))/4,1/4)\" is no interval",
		{`"unbounded":true`, `"unbounded":false`}: "line 3: a piece has just one",
	} {
		_, err := proved.Read(strings.NewReader(strings.Replace(text, change[0], change[1], 1)))
		if !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("%.40s: %v", change[1], err)
		}
	}
}

func TestValues(t *testing.T) {
	for hundredths, want := range map[int64]string{0: "4/3", 28: "114/89", 29: "129/100", 200: "<nil>", -1: "<nil>"} {
		value, err := curve.At(problem.NewFraction(hundredths, 100))
		if err != nil || fmt.Sprint(value) != want {
			t.Errorf("at %d/100: %v, %v", hundredths, value, err)
		}
	}
}

func TestTextsForReaders(t *testing.T) {
	for got, want := range map[string]string{
		first.String():             "0 ≤ β ≤ (−3 + √17)/4",
		second.String():            "(−3 + √17)/4 < β < 2",
		curve.Range().String():     "β ≥ 0",
		curve.Pieces[0].Supremum(): "(4 + 2β)/(3 + 2β)",
		curve.Instances():          "at most 6 jobs, regime long, if longest <= T/2",
		family.Times():             "T = 1; jobs 2 × (3/7 + δ), (1 − β)/3 − 2δ, 2 × 2β/5, (1 + β)δ",
	} {
		if got != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
}

func TestLaTeX(t *testing.T) {
	var text strings.Builder
	if err := curve.WriteLaTeX(&text); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		`my\_rule`,
		`\frac{4 + 2\beta}{3 + 2\beta} & \text{if } 0 \le \beta \le \frac{-3 + \sqrt{17}}{4}`,
		`\infty & \text{if } \beta \ge 2`,
		`$2 \times (\frac{3}{7} + \delta)$, $\frac{1 - \beta}{3} - 2\delta$, $2 \times \frac{2\beta}{5}$`,
	} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("%s lacks %s", &text, want)
		}
	}
}
