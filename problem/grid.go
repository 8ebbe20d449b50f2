package problem

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// MaxGridSize is the most values of β that a grid may hold.
const MaxGridSize = 10_000

// ParseGrid reads values of β: numbers and from:to:step ranges, separated by
// commas. A range holds both its ends. The result ascends and has no repeats.
func ParseGrid(text string) ([]Fraction, error) {
	if strings.TrimSpace(text) == "" {
		return nil, errors.New("the grid is empty")
	}
	var grid []Fraction
	for part := range strings.SplitSeq(text, ",") {
		values, err := parseRange(strings.TrimSpace(part))
		if err != nil {
			return nil, err
		}
		if grid = append(grid, values...); len(grid) > MaxGridSize {
			return nil, fmt.Errorf("the grid has more than %d values", MaxGridSize)
		}
	}
	slices.SortFunc(grid, Fraction.Cmp)
	if grid[0].Sign() < 0 {
		return nil, fmt.Errorf("β = %v is negative", grid[0])
	}
	return slices.Compact(grid), nil
}

func parseRange(text string) ([]Fraction, error) {
	var numbers []Fraction
	for field := range strings.SplitSeq(text, ":") {
		number, err := ParseFraction(strings.TrimSpace(field))
		if err != nil {
			return nil, err
		}
		numbers = append(numbers, number)
	}
	switch {
	case len(numbers) == 1:
		return numbers, nil
	case len(numbers) != 3:
		return nil, fmt.Errorf("%q is neither a number nor from:to:step", text)
	case numbers[2].Sign() <= 0:
		return nil, fmt.Errorf("%q: the step must be above 0", text)
	case numbers[0].Cmp(numbers[1]) > 0:
		return nil, fmt.Errorf("%q: the grid is empty, since it starts after its end", text)
	}
	to, step := numbers[1].Rat(), numbers[2].Rat()
	var values []Fraction
	for at := numbers[0].Rat(); at.Cmp(to) < 0; at = new(big.Rat).Add(at, step) {
		value, err := FromRat(at)
		if err != nil {
			return nil, fmt.Errorf("%q: a value is %w", text, err)
		}
		if values = append(values, value); len(values) > MaxGridSize {
			return nil, fmt.Errorf("%q has more than %d values", text, MaxGridSize)
		}
	}
	return append(values, numbers[1]), nil
}
