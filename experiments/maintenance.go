package experiments

import (
	"fmt"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A maintenanceRule says at which maintenance times a family's job sets are measured. At most one
// field is set. The zero value stands for the experiment's values of β.
type maintenanceRule struct {
	betas []problem.Fraction
	times []problem.Fraction // values of t, rising
	isOwn bool               // each job set has the t of its file
}

func (r maintenanceRule) givesTimes() bool { return r.times != nil || r.isOwn }

// betasAt returns the values of β of one job set of a family.
func (e *Experiment) betasAt(family Family, jobSet problem.Instance) ([]problem.Fraction, error) {
	rule := family.maintenance
	switch {
	case rule.givesTimes():
		return results.Family{Maintenance: rule.times, KeepsMaintenance: rule.isOwn}.BetasOfMaintenance(jobSet)
	case rule.betas != nil:
		return rule.betas, nil
	}
	return e.Betas, nil
}

// betasOf returns each β at which some job set of a family is measured, rising.
func (e *Experiment) betasOf(family Family) ([]problem.Fraction, error) {
	if !family.maintenance.givesTimes() {
		betas, err := e.betasAt(family, problem.Instance{})
		return risingSet(betas), err
	}

	var all []problem.Fraction
	for _, group := range family.groups() {
		// Listed job sets may each have a period of their own. Those that are drawn share theirs.
		count := max(family.Generator.Info().Listed, 1)
		for index := 1; index <= count; index++ {
			in, err := family.Instance(e.Seed, group.N, index)
			if err != nil {
				return nil, err
			}
			betas, err := e.betasAt(family, in)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", in.Name, err)
			}
			all = append(all, betas...)
		}
	}
	return risingSet(all), nil
}

// allBetas returns those of all families together, or the experiment's if it has no family.
func (e *Experiment) allBetas() ([]problem.Fraction, error) {
	var all []problem.Fraction
	usesGrid := len(e.Families) == 0
	for _, family := range e.Families {
		if family.maintenance.betas == nil && !family.maintenance.givesTimes() {
			usesGrid = true
			continue
		}
		betas, err := e.betasOf(family)
		if err != nil {
			return nil, err
		}
		all = append(all, betas...)
	}

	hasOwn := len(all) > 0
	if usesGrid {
		all = append(all, e.Betas...)
	}
	all = risingSet(all)
	if hasOwn && len(all) > problem.MaxGridSize {
		return nil, errTooManyBetas
	}
	return all, nil
}

var errTooManyBetas = fmt.Errorf("the families together have more than %d different values of β", problem.MaxGridSize)

// risingSet returns the distinct numbers in rising order, in a new slice.
func risingSet(numbers []problem.Fraction) []problem.Fraction {
	return slices.Compact(slices.SortedFunc(slices.Values(numbers), problem.Fraction.Cmp))
}
