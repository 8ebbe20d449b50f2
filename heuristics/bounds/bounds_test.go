package bounds_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/problem"
)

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

func TestFormulasKnowTheModel(t *testing.T) {
	model, _ := problem.NewModel(problem.ModelKeys{Calendar: problem.Window, Earliest: new(problem.NewFraction(1, 4)), Maintained: new(1),
		Speeds: []problem.Fraction{problem.Whole(5), problem.Whole(1), problem.Whole(7)}})
	for text, want := range map[string]string{"m + maintained/gamma + redo": "[8/1]", "10*s1 + s": "[57/1]", "s4": "no machine 4", "f": "belongs to the paper's model"} {
		if values, err := bounds.OnModel(text, []problem.Fraction{{}}, problem.Fraction{}, model); !strings.Contains(fmt.Sprint(values, err), want) {
			t.Errorf("%s: %v, error %v", text, values, err)
		}
	}
}

func TestFormulasAreExact(t *testing.T) {
	for text, want := range map[string]string{
		"f0": "49/36", "g": "22/17", "f - max((8+9*beta)/(6+6*beta), 1+eps+beta/(1-eps))": "0",
		"0.1 + 0.2": "3/10", "1/3": "1/3", "1 + 2*beta^2": "27/25", "-2**2": "-4", "2^3^2": "512", "β^-1 − ε": "499/100",
		"min(3, 1e-1, 2)": "1/10", "beta == 0.2 ? 7 : 1/0": "7", "0.1 < beta < 0.15 ? 1 : 2": "2",
		"beta > 1 or not (eps > 1) ? 1 : 2": "1", "if beta >= 0.2 && eps != 0 { 1 } else { 2 }": "1",
	} {
		if got, err := evaluate(text); got != want || err != nil {
			t.Errorf("%s = %s, error %v, want %s", text, got, err, want)
		}
	}
	if got := bounds.F(problem.Whole(1), problem.NewFraction(1, 8)).RatString(); got != "127/56" {
		t.Errorf("f(1) = %s at ε = 1/8", got)
	}
}

func TestFormulaErrorsSayWhere(t *testing.T) {
	for text, want := range map[string]string{
		"": "empty", "1 + * 2": "column 5", "β + bta": `column 5: unknown name "bta"`, "2 beta": "column 3",
		"1/(beta-0.2)": "column 2: division by zero at β = 0.2", "2^beta": "exponent 1/5", "9^9^9^9": "bits",
		"beta ? 1 : 2": "comparison", "beta < 1": "expected a number", "sqrt(2)": "expected a number", "7 // 2": "column 3",
	} {
		if got, err := evaluate(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s = %s, error %v, want %q", text, got, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"f", "max(1,beta)^2/eps", "beta<1?2:3", "-.5e1", "1 ?: 2", "beta | min(1)"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if got, err := evaluate(text); (got == "") == (err == nil) {
			t.Errorf("%q = %q, error %v", text, got, err)
		}
	})
}
