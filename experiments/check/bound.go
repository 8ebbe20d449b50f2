package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/internal/suggest"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A Bound is a formula that an algorithm's ratio should never exceed.
type Bound struct{ Algorithm, Formula string }

// ParseBound reads "algorithm=formula". Either side may hold an equals sign, so
// it splits at the first one that has a known name before it. mine.py:greedy stands for greedy.
func ParseBound(text string, algorithms []string) (Bound, error) {
	for at, character := range text {
		if character != '=' {
			continue
		}
		name := strings.TrimSpace(text[:at])
		if function, isFunction := external.FunctionName(name); isFunction && !slices.Contains(algorithms, name) {
			name = function
		}
		if slices.Contains(algorithms, name) {
			return Bound{Algorithm: name, Formula: strings.TrimSpace(text[at+1:])}, nil
		}
	}

	name, _, found := strings.Cut(text, "=")
	if !found {
		return Bound{}, fmt.Errorf("%q is not of the form algorithm=formula, as in h=1+beta", text)
	}
	return Bound{}, suggest.Unknown("algorithm", strings.TrimSpace(name), algorithms)
}

// boundChecks returns one check for each bound and each model on which its algorithm runs.
func boundChecks(run *results.Run, given []Bound) ([]examiner, error) {
	design := run.Experiment
	given, err := expandVariants(design, given)
	if err != nil {
		return nil, err
	}

	var checks []examiner
	for _, model := range design.Models() {
		for _, bound := range boundsOn(design, model, given) {
			if !runsOn(design, bound.algorithm, model) {
				continue
			}
			c, err := newBoundCheck(run, bound.algorithm, bound.guarantee, model)
			if err != nil {
				return nil, fmt.Errorf("the bound of %s: %w", bound.algorithm, err)
			}
			checks = append(checks, c)
		}
	}
	return checks, nil
}

// expandVariants gives each bound to every algorithm of the design that its name stands for.
// In a run with two values of ε, a bound on h becomes one on h@0.01 and one on h@0.1.
func expandVariants(design results.Design, given []Bound) ([]Bound, error) {
	var expanded []Bound
	for _, bound := range given {
		known := false
		for _, algorithm := range design.Algorithms {
			if algorithm.Name == bound.Algorithm || algorithm.VariantOf == bound.Algorithm {
				expanded = append(expanded, Bound{Algorithm: algorithm.Name, Formula: bound.Formula})
				known = true
			}
		}
		if !known {
			return nil, suggest.Unknown("algorithm", bound.Algorithm, design.AlgorithmNames())
		}
	}
	return expanded, nil
}

// An algorithmBound is a bound on one algorithm of a run, with its source if it has one.
type algorithmBound struct {
	algorithm string
	guarantee heuristics.Guarantee
}

// boundsOn returns the given bounds, and then the run's own on that model for each algorithm that was given none.
func boundsOn(design results.Design, model *problem.Model, given []Bound) []algorithmBound {
	var all []algorithmBound
	isGiven := map[string]bool{}
	for _, bound := range given {
		guarantee := heuristics.Guarantee{Formula: bound.Formula}
		all = append(all, algorithmBound{algorithm: bound.Algorithm, guarantee: guarantee})
		isGiven[bound.Algorithm] = true
	}

	for _, algorithm := range design.Algorithms {
		if isGiven[algorithm.Name] {
			continue
		}
		for _, guarantee := range algorithm.BoundsOn(model) {
			all = append(all, algorithmBound{algorithm: algorithm.Name, guarantee: guarantee})
		}
	}
	return all
}

// runsOn reports whether the algorithm has rows in some family of that model.
func runsOn(design results.Design, algorithm string, model *problem.Model) bool {
	return slices.ContainsFunc(design.Families, func(family results.Family) bool {
		return family.Model.Equal(model) && family.Runs(algorithm)
	})
}
