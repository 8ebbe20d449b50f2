package bounds_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

// evaluate returns a formula's value at β = 1/5 and ε = 1/100.
func evaluate(text string) (string, error) {
	formula, err := bounds.Parse(text)
	if err != nil {
		return "", err
	}
	value, err := formula.At(problem.NewFraction(1, 5), problem.NewFraction(1, 100))
	if err != nil {
		return "", err
	}
	return value.RatString(), nil
}

type example struct{ text, want string }

func TestFormulasKnowTheModel(t *testing.T) {
	model := problemtest.Model(t, "calendar=window earliest=1/4 maintained=1 speeds=5,1,7")
	zero := problem.Whole(0)
	for _, e := range []example{
		{"m + maintained/gamma + redo", "[8/1]"},
		{"machines + earliest + γ", "[7/2]"},
		{"10*s1 + s", "[57/1]"},
		{"s4", "no machine 4"},
		{"f", "belongs to the paper's model"},
	} {
		values, err := bounds.OnModel(e.text, []problem.Fraction{zero}, zero, model)
		if !strings.Contains(fmt.Sprint(values, err), e.want) {
			t.Errorf("%s: %v, error %v", e.text, values, err)
		}
	}
}

func TestFormulasAreExact(t *testing.T) {
	for _, e := range []example{
		{"f0", "49/36"},
		{"g", "22/17"},
		{"f - max((8+9*beta)/(6+6*beta), 1+eps+beta/(1-eps))", "0"},
		{"0.1 + 0.2", "3/10"},
		{"1/3", "1/3"},
		{"1 + 2*beta^2", "27/25"},
		{"-2**2", "-4"},
		{"+2 × 3 · 4", "24"},
		{"2^3^2", "512"},
		{"β^-1 − ε", "499/100"},
		{"min(3, 1e-1, 2)", "1/10"},
		{"beta == 0.2 ? 7 : 1/0", "7"},
		{"0.1 < beta < 0.15 ? 1 : 2", "2"},
		{"beta > 1 or not (eps > 1) ? 1 : 2", "1"},
		{"beta <= 0.2 || 1/0 > 0 ? 1 : 2", "1"},
		{"beta < 0.2 and 1/0 > 0 ? 1 : 2", "2"},
		{"if beta >= 0.2 && eps != 0 { 1 } else { 2 }", "1"},
	} {
		if got, err := evaluate(e.text); got != e.want || err != nil {
			t.Errorf("%s = %s, error %v, want %s", e.text, got, err, e.want)
		}
	}
}

func TestTheNamedBoundsAreThoseOfThisPackage(t *testing.T) {
	epsilon := problem.NewFraction(1, 50)
	for hundredths := range int64(200) {
		beta := problem.NewFraction(hundredths, 100)
		for name, want := range map[string]*big.Rat{
			"f": bounds.F(beta, epsilon), "f0": bounds.F0(beta), "g": bounds.G(beta), "w": bounds.W(beta),
		} {
			values, err := bounds.OnGrid(name, []problem.Fraction{beta}, epsilon)
			if err != nil || values[0].Cmp(want) != 0 {
				t.Fatalf("%s(%v) = %v, want %v; error %v", name, beta, values, want, err)
			}
		}
	}
}

func TestFormulaErrorsSayWhere(t *testing.T) {
	for _, e := range []example{
		{"", "empty"},
		{"1 + * 2", "column 5"},
		{"β + bta", `column 5: unknown name "bta"`},
		{"1 < 2 ? 1 : bta", `column 13: unknown name "bta"`},
		{"2 beta", "column 3"},
		{"1/(beta-0.2)", "column 2: division by zero at β = 0.2"},
		{"2^beta", "exponent 1/5"},
		{"9^9^9^9", "bits"},
		{"beta ? 1 : 2", "comparison"},
		{"beta < 1", "expected a number"},
		{"sqrt(2)", "expected a number"},
		{"7 // 2", "column 3"},
	} {
		if got, err := evaluate(e.text); err == nil || !strings.Contains(err.Error(), e.want) {
			t.Errorf("%s = %s, error %v, want %q", e.text, got, err, e.want)
		}
	}
}

// Any text gives either a value or an error, and never a panic.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"f", "max(1,beta)^2/eps", "beta<1?2:3", "-.5e1", "1 ?: 2", "beta | min(1)"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := evaluate(text)
		hasValue := got != ""
		failed := err != nil
		if hasValue == failed {
			t.Errorf("%q = %q, error %v", text, got, err)
		}
	})
}
