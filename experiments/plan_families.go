package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// maxFamilies keeps an experiment within what a report can show.
const maxFamilies = 10_000

var errTooManyFamilies = fmt.Errorf("the experiment would have more than %d families", maxFamilies)

// A plannedFamily is one family of the design. It joins all of the experiment's families that have
// its recipe: the same generator, period, parameters and model. They differ only in their sizes.
type plannedFamily struct {
	results.Family
	source Family // the first of them
}

// addFamilies joins the experiment's families by recipe, names them, and puts them into the plan in
// the order of their names. The plan must have its algorithms.
func (p *plan) addFamilies(e *Experiment) error {
	families, err := p.joinFamilies(e)
	if err != nil {
		return err
	}
	fillInNames(families)
	slices.SortFunc(families, func(a, b *plannedFamily) int { return cmp.Compare(a.Name, b.Name) })

	for i, family := range families {
		if i > 0 && family.Name == families[i-1].Name {
			return fmt.Errorf("two different families are named %q; give each its own name", family.Name)
		}
		p.design.Families = append(p.design.Families, family.Family)
		p.families = append(p.families, family.source.Family)
	}
	return nil
}

func (p *plan) joinFamilies(e *Experiment) ([]*plannedFamily, error) {
	if len(e.Families) > maxFamilies {
		return nil, errTooManyFamilies
	}

	var joined []*plannedFamily
	byRecipe := map[string]*plannedFamily{}
	for order, source := range e.Families {
		family, err := p.planFamily(e, source)
		if err != nil {
			return nil, err
		}
		family.Order = order

		earlier := byRecipe[family.Recipe]
		if earlier == nil {
			byRecipe[family.Recipe] = family
			joined = append(joined, family)
		} else if err := earlier.join(family); err != nil {
			return nil, err
		}
	}
	return joined, nil
}

func (p *plan) planFamily(e *Experiment, source Family) (*plannedFamily, error) {
	if err := e.checkFamily(source); err != nil {
		return nil, err
	}
	model := source.model(e.Seed)
	algorithms, err := p.algorithmsOn(source, model)
	if err != nil {
		return nil, err
	}

	betas, err := e.betasOf(source)
	if err != nil {
		return nil, err
	}
	if len(betas) == len(p.design.Betas) {
		betas = nil
	}

	record := results.Family{
		Name:       source.Name,
		Recipe:     strings.TrimSpace(source.Family.String() + " " + model.String()),
		WorstCase:  source.WorstCase,
		Groups:     source.groups(),
		Model:      model,
		Settings:   source.settings(),
		Algorithms: algorithms,

		Betas:            betas,
		Maintenance:      source.maintenance.times,
		KeepsMaintenance: source.maintenance.isOwn,
	}
	return &plannedFamily{Family: record, source: source}, nil
}

// join adds the sizes of another family of the same recipe.
func (f *plannedFamily) join(other *plannedFamily) error {
	if f.Name != other.Name || f.WorstCase != other.WorstCase || !slices.Equal(f.Algorithms, other.Algorithms) {
		const advice = "give them one name, kind and list of algorithms, or different parameters"
		return fmt.Errorf("two families have the recipe %q; %s", f.Recipe, advice)
	}
	if !slices.Equal(f.Betas, other.Betas) || !slices.Equal(f.Maintenance, other.Maintenance) {
		const advice = "give them one list of beta or maintenance, or different parameters"
		return fmt.Errorf("two families have the recipe %q; %s", f.Recipe, advice)
	}

	bySize := func(a, b results.Group) int { return cmp.Compare(a.N, b.N) }
	for _, group := range other.Groups {
		at, taken := slices.BinarySearchFunc(f.Groups, group, bySize)
		if taken {
			return fmt.Errorf("two families have the recipe %q and the same size, and so the same instances", f.Recipe)
		}
		f.Groups = slices.Insert(f.Groups, at, group)
	}
	return nil
}

// checkFamily draws one instance of each size, so that bad parameters and
// overflow show before any work is done.
func (e *Experiment) checkFamily(family Family) error {
	if family.Generator == nil {
		return errors.New("a family has no generator")
	}
	if family.Name != "" {
		if err := checkName(family.Name); err != nil {
			return err
		}
	}
	groups := family.groups()
	if len(groups) == 0 || groups[0].Instances < 1 {
		return errors.New(`a family needs sizes, as in n = [10, 20], and at least one instance`)
	}

	for _, group := range groups {
		in, err := family.Instance(e.Seed, group.N, 1)
		if err != nil {
			return err
		}
		betas, err := e.betasAt(family, in)
		if err != nil {
			return err
		}
		for _, beta := range betas {
			if _, err := in.WithBeta(beta); err != nil {
				return err
			}
		}
	}
	return nil
}

// algorithmsOn names the algorithms that run on a family, in the plan's order, or returns nil if all do.
func (p *plan) algorithmsOn(family Family, model *problem.Model) ([]string, error) {
	for _, name := range family.Algorithms {
		algorithm, err := FindAlgorithm(name, p.algorithms)
		if err != nil {
			return nil, err
		}
		if err := heuristics.CheckServes(algorithm, model); err != nil {
			return nil, err
		}
	}

	var names []string
	for _, algorithm := range p.algorithms {
		if family.runs(algorithm, model) {
			names = append(names, algorithm.Name())
		}
	}
	if len(names) == len(p.algorithms) {
		return nil, nil
	}
	if len(names) > 0 {
		return names, nil
	}

	// The likely cause is a model that none serves, and that error lists the algorithms that would.
	if err := heuristics.CheckServes(p.algorithms[0], model); err != nil {
		return nil, err
	}
	return nil, errors.New("a family has no algorithm")
}
