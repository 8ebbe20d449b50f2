package main

// This file has what search and prove share: both look for the worst case of one algorithm.

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/experiments"
	"github.com/ratiolab/ratiolab/experiments/check"
	"github.com/ratiolab/ratiolab/experiments/corpus"
	"github.com/ratiolab/ratiolab/experiments/search"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/internal/digits"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

func regimeFlag(command *cobra.Command, target *search.Regime) {
	const usage = "on m machines, long keeps P > mT and short P ≤ mT"
	choiceFlag(command, target, "regime", usage, search.Any, search.Long, search.Short)
}

// namedOrUsual returns the name, or if that is empty, that of the first algorithm which is usual for the model.
func namedOrUsual(name string, model *problem.Model, available []heuristics.Algorithm) string {
	if name == "" {
		return experiments.Usual(model, available)[0].Name()
	}
	return name
}

// A givenBound is the value of --bound in search and prove. The zero value stands for no bound.
type givenBound struct {
	formula string
	at      map[problem.Fraction]*big.Rat // its value at each β of the grid
}

// parseGivenBound reads "algorithm=formula", and refuses a formula that has no value at some β.
func parseGivenBound(
	text, algorithm string, betas []problem.Fraction, epsilon problem.Fraction, model *problem.Model,
) (givenBound, error) {
	base, _, _ := strings.Cut(algorithm, "@")
	parsed, err := check.ParseBound(text, []string{algorithm, base})
	if err != nil {
		return givenBound{}, fmt.Errorf("--bound: %w", err)
	}
	values, err := bounds.OnModel(parsed.Formula, betas, epsilon, model)
	if err != nil {
		return givenBound{}, fmt.Errorf("--bound: %w", err)
	}

	bound := givenBound{formula: parsed.Formula, at: map[problem.Fraction]*big.Rat{}}
	for i, beta := range betas {
		bound.at[beta] = values[i]
	}
	return bound, nil
}

// noteCounterexample says that a witness exceeds the bound, and prints a command that shows it.
// The flags define the witness's algorithm, if that is not built in.
func noteCounterexample(command *cobra.Command, heading string, w corpus.Witness, bound *big.Rat, flags ...string) {
	ratioText, boundText := digits.Apart(w.Ratio(), bound)
	notef(command, "%s: the ratio %s exceeds the bound %s. To reproduce it:", heading, ratioText, boundText)
	fmt.Fprintln(command.ErrOrStderr(), results.Reproduce(w.Instance, w.Algorithm, w.Epsilon, flags...))
}

// worstCaseCaption says what a table of worst cases is about.
func worstCaseCaption(algorithm heuristics.Algorithm, model *problem.Model, regime search.Regime) string {
	return fmt.Sprintf("%s on %s, regime %s", nameWithEpsilon(algorithm), model.Title(), regime)
}

func nameWithEpsilon(algorithm heuristics.Algorithm) string {
	if epsilon := heuristics.Describe(algorithm).Epsilon; epsilon != nil {
		return fmt.Sprintf("%s with ε = %v", algorithm.Name(), *epsilon)
	}
	return algorithm.Name()
}

// jobsText lists the jobs' times with spaces between, as solve can read them.
func jobsText(in problem.Instance) string {
	return strings.Trim(fmt.Sprint(in.Jobs), "[]")
}
