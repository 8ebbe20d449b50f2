package summary

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A Selection is a part of a run. An empty field takes everything.
type Selection struct {
	Algorithms, Families []string
	BetaFrom, BetaTo     *problem.Fraction
}

// ErrEmpty reports a selection or a question that no row passes.
var ErrEmpty = errors.New("no row is left")

// notSelected is the index of an algorithm, family or β that a Summary leaves out.
const notSelected = -1

// narrow cuts the design of a new Summary down to what passes the selection and the conditions.
func (s *Summary) narrow(selection Selection, conditions []condition) error {
	run := s.Design
	if err := selection.checkNames(run); err != nil {
		return err
	}

	on := map[subject][]condition{}
	for _, c := range conditions {
		on[c.factor.of] = append(on[c.factor.of], c)
	}
	passes := func(of subject, index int) bool { return allHold(on[of], &run, of.position(index)) }
	s.sampleConditions = on[ofSample]
	s.instanceConditions = on[ofInstance]
	for f := range run.Families {
		s.betasInRun = append(s.betasInRun, run.BetaCount(f))
	}

	s.Design.Algorithms, s.algorithmAt = pick(run.Algorithms, func(a int) bool {
		return selection.takesAlgorithm(run.Algorithms[a]) && passes(ofAlgorithm, a)
	})
	algorithms := s.Design.AlgorithmNames()
	takesBeta := func(beta problem.Fraction) bool {
		return selection.takesBeta(beta) && passes(ofBeta, run.BetaIndex(beta))
	}
	if !slices.ContainsFunc(run.Betas, takesBeta) {
		return fmt.Errorf("%w: no β of the run lies in the range; they run from %v to %v",
			ErrEmpty, run.Betas[0], run.Betas[len(run.Betas)-1])
	}

	s.Design.Families, s.familyAt = pick(run.Families, func(f int) bool {
		hasAlgorithm := slices.ContainsFunc(algorithms, run.Families[f].Runs)
		hasBeta := slices.ContainsFunc(run.FamilyBetas(f), takesBeta)
		return hasAlgorithm && hasBeta && selection.takesFamily(run.Families[f]) && passes(ofFamily, f)
	})
	s.Design.Betas, s.betaAt = pick(run.Betas, func(b int) bool { return takesBeta(run.Betas[b]) })
	for f, family := range s.Design.Families {
		s.Design.Families[f].Betas, _ = pick(family.Betas, func(b int) bool { return takesBeta(family.Betas[b]) })
	}

	if len(s.Design.Families) == 0 {
		return fmt.Errorf("%w: no family of the run passes with one of the chosen algorithms and β", ErrEmpty)
	}
	return nil
}

// pick returns the wanted items, and for each item its index among them or notSelected.
func pick[T any](items []T, wanted func(index int) bool) (picked []T, indexes []int) {
	indexes = slices.Repeat([]int{notSelected}, len(items))
	for i, item := range items {
		if wanted(i) {
			indexes[i] = len(picked)
			picked = append(picked, item)
		}
	}
	return picked, indexes
}

// takesAlgorithm lets the name of an algorithm stand for all its variants too.
func (s Selection) takesAlgorithm(a results.Algorithm) bool {
	return len(s.Algorithms) == 0 || slices.Contains(s.Algorithms, a.Name) || slices.Contains(s.Algorithms, a.Base())
}

func (s Selection) takesFamily(f results.Family) bool {
	return len(s.Families) == 0 || slices.Contains(s.Families, f.Name)
}

func (s Selection) takesBeta(beta problem.Fraction) bool {
	if s.BetaFrom != nil && beta.Cmp(*s.BetaFrom) < 0 {
		return false
	}
	return s.BetaTo == nil || beta.Cmp(*s.BetaTo) <= 0
}

// checkNames refuses an algorithm or a family that the run lacks.
func (s Selection) checkNames(run results.Design) error {
	var algorithms []string
	for _, algorithm := range run.Algorithms {
		algorithms = append(algorithms, algorithm.Name, algorithm.Base())
	}
	if err := checkAmong("algorithm", s.Algorithms, slices.Compact(algorithms)); err != nil {
		return err
	}

	var families []string
	for _, family := range run.Families {
		families = append(families, family.Name)
	}
	return checkAmong("family", s.Families, families)
}

func checkAmong(what string, wanted, known []string) error {
	for _, name := range wanted {
		if !slices.Contains(known, name) {
			return fmt.Errorf("the run has no %s %q; it has %q", what, name, known)
		}
	}
	return nil
}
