package bounds

import (
	"math/big"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/internal/formula"
	"github.com/ratiolab/ratiolab/problem"
)

// A Formula is a user's bound in beta, eps and the model's numbers. It may use + - * /, whole powers
// (^ or **), min, max, "condition ? a : b" with comparisons joined by and, or
// and not, and the built-in bounds f, f0, w and g. It never changes, so goroutines may share it.
type Formula struct{ compiled *formula.Formula }

// Parse reads a formula. Its errors give the column of the fault.
func Parse(text string) (*Formula, error) {
	compiled, err := formula.Parse(text)
	if err != nil {
		return nil, err
	}
	return &Formula{compiled: compiled}, nil
}

// String returns the formula as the user wrote it.
func (f *Formula) String() string { return f.compiled.String() }

// At evaluates the formula exactly, for the paper's model. It fails on a division by zero.
func (f *Formula) At(beta, epsilon problem.Fraction) (*big.Rat, error) {
	return f.Under(nil, beta, epsilon)
}

// Under is At for any model.
func (f *Formula) Under(model *problem.Model, beta, epsilon problem.Fraction) (*big.Rat, error) {
	return f.compiled.At(model, beta, epsilon)
}

// OnGrid parses a formula and evaluates it at each β.
func OnGrid(text string, betas []problem.Fraction, epsilon problem.Fraction) ([]*big.Rat, error) {
	return OnModel(text, betas, epsilon, nil)
}

// OnModel is OnGrid for any model.
func OnModel(
	text string, betas []problem.Fraction, epsilon problem.Fraction, model *problem.Model,
) ([]*big.Rat, error) {
	parsed, err := Parse(text)
	if err != nil {
		return nil, err
	}
	values := make([]*big.Rat, len(betas))
	for i, beta := range betas {
		values[i], err = parsed.Under(model, beta, epsilon)
		if err != nil {
			return nil, err
		}
	}
	return values, nil
}

// Guarantee returns the proved bound of a built-in algorithm on the paper's model as
// a formula, or "" if it has none. For other models and algorithms, see heuristics.GuaranteesOn.
func Guarantee(algorithm string) string {
	// Any ε will do, since a formula has it as the variable eps.
	for _, builtin := range heuristics.Builtin(problem.Whole(0)) {
		if builtin.Name() != algorithm {
			continue
		}
		proved := heuristics.GuaranteesOn(nil, heuristics.Describe(builtin).Guarantees)
		if len(proved) > 0 {
			return proved[0].Formula
		}
	}
	return ""
}

// descriptions are of the built-in bounds.
var descriptions = map[string]string{
	"f":  "re-derived",
	"f0": "re-derived",
	"g":  "a disproved conjecture",
	"w":  "H's worst case as ε → 0",
}

// Describe names a formula for readers, saying what the built-in bounds are.
func Describe(text string) string {
	if description, isBuiltin := descriptions[text]; isBuiltin {
		return text + "(β), " + description
	}
	return text
}
