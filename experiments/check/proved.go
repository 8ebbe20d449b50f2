package check

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/given"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/proved"
)

// provedChecks returns a check for each curve and each algorithm that it is about.
// It refuses a curve that is about none, since the user expects it to be checked.
func provedChecks(run *results.Run, curves []proved.Curve) ([]examiner, error) {
	design := run.Experiment
	var checks []examiner
	for _, curve := range curves {
		checksBefore := len(checks)
		for a, algorithm := range design.Algorithms {
			if !curve.IsAbout(design, a, curve.Model) || !runsOn(design, algorithm.Name, curve.Model) {
				continue
			}
			c, err := newProvedCheck(run, algorithm.Name, curve)
			if err != nil {
				return nil, fmt.Errorf("the proved curve of %s: %w", curve.Name(), err)
			}
			checks = append(checks, c)
		}

		if len(checks) == checksBefore {
			return nil, fmt.Errorf("a proved curve is about %s on %s, which the run does not have",
				curve.Name(), curve.Model.Title())
		}
	}
	return checks, nil
}

func newProvedCheck(run *results.Run, algorithm string, curve proved.Curve) (*boundCheck, error) {
	limits := make([]*big.Rat, len(run.Experiment.Betas))
	for i, beta := range run.Experiment.Betas {
		var err error
		if limits[i], err = curve.At(beta); err != nil {
			return nil, err
		}
	}

	conditions, err := conditionsOf(curve.Subject)
	if err != nil {
		return nil, err
	}
	name := fmt.Sprintf("%s ≤ its proved curve (%s)", algorithm, curve.Instances())
	c := checkOfLimits(run, algorithm, name, limits, curve.Model)
	c.applies = func(in problem.Instance, beta problem.Fraction) bool {
		isBroken := func(c cases.Condition) bool { return !c.HoldsFor(in, beta) }
		isInOrder := !curve.LongestFirst || slices.IsSortedFunc(in.Jobs, longerFirst)
		return len(in.Jobs) <= curve.MaxJobs && isInOrder && !slices.ContainsFunc(conditions, isBroken)
	}
	return c, nil
}

func longerFirst(a, b int64) int { return cmp.Compare(b, a) }

// conditionsOf returns those that were given, and that of the regime.
func conditionsOf(subject proved.Subject) ([]cases.Condition, error) {
	var texts []string
	if subject.Given != "" {
		texts = append(texts, subject.Given)
	}
	switch subject.Regime {
	case cases.LongRegime:
		texts = append(texts, "P > m*T")
	case cases.ShortRegime:
		texts = append(texts, "P <= m*T")
	}
	return given.Parse(texts, subject.Model.Machines())
}
