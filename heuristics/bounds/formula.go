package bounds

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
)

const maxFormulaLength = 2000

// A Formula is a user's bound in beta, eps and the model's numbers. It may use + - * /, whole powers
// (^ or **), min, max, "condition ? a : b" with comparisons joined by and, or
// and not, and the built-in bounds f, f0, w and g.
type Formula struct {
	text  string
	value number
}

// Parse reads a formula. Its errors give the column of the fault.
func Parse(text string) (*Formula, error) {
	if strings.TrimSpace(text) == "" {
		return nil, errors.New("the formula is empty")
	}
	if len(text) > maxFormulaLength {
		return nil, fmt.Errorf("the formula has more than %d characters", maxFormulaLength)
	}
	// Formulas get pasted from papers. Each replacement keeps the columns.
	plain := strings.NewReplacer("−", "-", "·", "*", "×", "*", "\n", " ").Replace(text)
	for _, comment := range []string{"//", "/*"} {
		if before, _, found := strings.Cut(plain, comment); found {
			return nil, fmt.Errorf("formula %q, column %d: unexpected %q", text, len([]rune(before))+1, comment)
		}
	}
	tree, err := parser.Parse(plain)
	if syntax, ok := errors.AsType[*file.Error](err); ok {
		err = fmt.Errorf("column %d: %s", syntax.From+1, syntax.Message)
	}
	var value number
	if err == nil {
		value, err = compiler{[]rune(plain)}.number(tree.Node)
	}
	if err != nil {
		return nil, fmt.Errorf("formula %q, %w", text, err)
	}
	return &Formula{text, value}, nil
}

// String returns the formula as the user wrote it.
func (f *Formula) String() string { return f.text }

// At evaluates the formula exactly, for the paper's model. It fails on a division by zero.
func (f *Formula) At(beta, epsilon problem.Fraction) (*big.Rat, error) {
	return f.Under(nil, beta, epsilon)
}

// Under is At for any model.
func (f *Formula) Under(model *problem.Model, beta, epsilon problem.Fraction) (*big.Rat, error) {
	value, err := f.value(point{beta, epsilon, model})
	if err != nil {
		return nil, fmt.Errorf("formula %q, %w at β = %v", f.text, err, beta)
	}
	return new(big.Rat).Set(value), nil
}

// Guarantee returns the proved bound of a built-in algorithm on the paper's model as
// a formula, or "" if it has none.
func Guarantee(algorithm string) string {
	for _, builtin := range heuristics.Builtin(problem.Fraction{}) {
		if proved := heuristics.GuaranteesOn(nil, heuristics.Describe(builtin).Guarantees); builtin.Name() == algorithm && len(proved) > 0 {
			return proved[0].Formula
		}
	}
	return ""
}

// Exceeds reports whether makespan/optimum > bound, exactly, for optimum > 0.
func Exceeds(makespan, optimum problem.Fraction, bound *big.Rat) bool {
	if small, err := problem.FromRat(bound); err == nil {
		if limit, err := small.Mul(optimum); err == nil {
			return makespan.Cmp(limit) > 0
		}
	}
	return new(big.Rat).Quo(makespan.Rat(), optimum.Rat()).Cmp(bound) > 0
}

// OnGrid parses a formula and evaluates it at each β.
func OnGrid(text string, betas []problem.Fraction, epsilon problem.Fraction) ([]*big.Rat, error) {
	return OnModel(text, betas, epsilon, nil)
}

// OnModel is OnGrid for any model.
func OnModel(text string, betas []problem.Fraction, epsilon problem.Fraction, model *problem.Model) ([]*big.Rat, error) {
	formula, err := Parse(text)
	values := make([]*big.Rat, len(betas))
	for i := 0; err == nil && i < len(betas); i++ {
		values[i], err = formula.Under(model, betas[i], epsilon)
	}
	if err != nil {
		return nil, err
	}
	return values, nil
}

// Describe names a formula for readers, saying what the built-in bounds are.
func Describe(text string) string {
	switch text {
	case "f", "f0":
		return text + "(β), re-derived"
	case "w":
		return "w(β), H's worst case as ε → 0"
	case "g":
		return "g(β), a disproved conjecture"
	}
	return text
}
