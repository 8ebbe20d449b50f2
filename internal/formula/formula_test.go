package formula_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/internal/algebraic"
	"github.com/ratiolab/ratiolab/internal/formula"
	"github.com/ratiolab/ratiolab/problem"
)

var epsilon = problem.NewFraction(1, 100)

func onAllBetas(t *testing.T, text string) (*formula.Formula, algebraic.Piecewise, error) {
	t.Helper()
	f, err := formula.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	all, _ := algebraic.ParseInterval("[0,inf)")
	pieces, err := f.On(nil, all, epsilon)
	return f, pieces, err
}

func TestPiecesHaveTheValuesOfTheirFormula(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, text := range []string{
		"f", "w", "2", "min(beta^3, 2, 1/(beta+eps)) - max(beta, 1)^-2",
		"beta == 0.5 or 1 < beta <= 3 ? 7 : 1/(beta - 2)", "beta^3 - beta > 1 ? beta/(1 - beta) : m",
	} {
		f, pieces, err := onAllBetas(t, text)
		if err != nil {
			t.Fatal(err)
		}
		for range 300 {
			beta := problem.NewFraction(random.Int64N(40), 1+random.Int64N(12))
			want, _ := f.At(nil, beta, epsilon)
			at := algebraic.OfFraction(beta)
			if piece := pieces.At(at); piece.At(at).Rat().Cmp(want) != 0 || piece.Den.SignAt(at) <= 0 {
				t.Fatalf("%s is %v at %v, but %v on %v", text, want, beta, piece.Function, piece.Interval)
			}
		}
	}
}

func TestAnIrrationalPointIsAPieceToo(t *testing.T) {
	_, pieces, err := onAllBetas(t, "beta^2 == 2 ? 0 : 5")
	var texts []string
	for _, piece := range pieces {
		texts = append(texts, fmt.Sprint(piece.Interval, piece.Function))
	}
	if got := strings.Join(texts, "; "); err != nil || got != "[0,sqrt(2)) 5; [sqrt(2),sqrt(2)] 0; (sqrt(2),inf) 5" {
		t.Error(got, err)
	}
}

func TestAFaultAtAnyBetaIsFound(t *testing.T) {
	for text, want := range map[string]string{
		"1/(beta - 0.1234)": "column 2: division by zero at β = 617/5000",
		"1/(beta^2 - 3)":    "division by zero at β = sqrt(3)",
		"beta/beta":         "division by zero at β = 0",
		"2^beta":            "an exponent must not depend on it",
		"beta^17":           "at most 16",
		"beta^9 * beta^9":   "at most 16",
	} {
		if _, _, err := onAllBetas(t, text); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: %v", text, err)
		}
	}
}
