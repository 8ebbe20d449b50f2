// Package formula evaluates the bounds that users write, exactly: at one β, or on a whole range.
//
// Both are one computation. A formula's value is a function of β, and its comparisons are answered at one β. For the
// value there, β is a constant. For a range, it stays a variable, and each answer holds only up to the next root.
package formula

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/internal/algebraic"
	"github.com/ratiolab/ratiolab/internal/expression"
	"github.com/ratiolab/ratiolab/problem"
)

// maxLength is in bytes.
const maxLength = 2000

// A Formula never changes, so goroutines may share it.
type Formula struct {
	text  string
	value number
}

// Parse reads a formula. Its errors give the column of the fault.
func Parse(text string) (*Formula, error) {
	if strings.TrimSpace(text) == "" {
		return nil, errors.New("the formula is empty")
	}
	if len(text) > maxLength {
		return nil, fmt.Errorf("the formula has more than %d characters", maxLength)
	}

	compiled, err := compile(plainSigns.Replace(text))
	if err != nil {
		return nil, fmt.Errorf("formula %q, %w", text, err)
	}
	return &Formula{text: text, value: compiled}, nil
}

// plainSigns is for formulas that are pasted from papers. It replaces one
// character by one, so that the columns in errors stay right.
var plainSigns = strings.NewReplacer("−", "-", "·", "*", "×", "*", "\n", " ")

// compile parses a formula, and turns its tree into a function.
func compile(source string) (number, error) {
	tree, err := expression.Parse(source)
	if err != nil {
		return nil, err
	}
	return compiler{source: []rune(source)}.number(tree)
}

// String returns the formula as the user wrote it.
func (f *Formula) String() string { return f.text }

// At evaluates the formula. It fails on a division by zero.
func (f *Formula) At(model *problem.Model, beta, epsilon problem.Fraction) (*big.Rat, error) {
	at := algebraic.OfFraction(beta)
	result, err := f.value(&point{beta: algebraic.Constant(at), at: at, epsilon: epsilon, model: model})
	if err != nil {
		return nil, fmt.Errorf("formula %q, %w at β = %v", f.text, err, beta)
	}
	return result.At(at).Rat(), nil
}

// On evaluates the formula for every β in an interval. It fails if the formula does so at any of them.
func (f *Formula) On(
	model *problem.Model, betas algebraic.Interval, epsilon problem.Fraction,
) (algebraic.Piecewise, error) {
	var pieces algebraic.Piecewise
	err := betas.Exhaust(func(at algebraic.Number) (algebraic.Interval, error) {
		p := &point{beta: algebraic.Beta(), at: at, alike: betas, epsilon: epsilon, model: model}
		result, err := f.value(p)
		if err != nil {
			return algebraic.Interval{}, fmt.Errorf("formula %q, %w at β = %v", f.text, err, at)
		}
		pieces = append(pieces, algebraic.Piece{Interval: p.alike, Function: result.PositiveAt(at)})
		return p.alike, nil
	})
	slices.SortFunc(pieces, func(a, b algebraic.Piece) int { return a.From.Cmp(b.From) })
	return pieces, err
}

// A value is that of a part of a formula.
type value = algebraic.Function

func constant(number *big.Rat) value { return algebraic.Constant(algebraic.OfRat(number)) }

// A point is where a formula is evaluated: all that the names in it can stand for.
type point struct {
	beta    value
	epsilon problem.Fraction
	model   *problem.Model // nil for the paper's

	at    algebraic.Number   // the β that decides comparisons
	alike algebraic.Interval // around it, where all so far have the same answers; unused if beta is a constant
}

// sign is the only way in which a value may decide anything.
func (p *point) sign(v value) int {
	if v.Num.Degree() > 0 { // the denominator is of divisors, whose signs were asked
		p.alike = v.Num.WithSignOf(p.at, p.alike)
	}
	return v.Num.SignAt(p.at) * v.Den.SignAt(p.at)
}

func (p *point) compare(a, b value) int { return p.sign(a.Minus(b)) }
