package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/exact"
	"github.com/ratiolab/ratiolab/gen"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A plan is a valid Experiment in canonical order: the manifest, and the live
// objects behind its lists.
type plan struct {
	results.Manifest
	algorithms []heuristics.Algorithm
	families   []gen.Family
	limits     exact.Options
}

func (e *Experiment) resolve() (*plan, error) {
	p := &plan{limits: exact.Options{WorkLimit: e.WorkLimit, TimeLimit: e.TimeLimit}}
	if e.WorkLimit == 0 && e.TimeLimit == 0 {
		p.limits.WorkLimit = DefaultWorkLimit
	}
	p.Manifest = results.Manifest{
		Format: results.Format, Source: e.source,
		Build:   results.Build{Version: Version(), Go: runtime.Version(), Solver: exact.Revision},
		Machine: results.Machine{System: runtime.GOOS, Architecture: runtime.GOARCH, Cores: runtime.NumCPU()},
		Experiment: results.Design{
			Seed: e.Seed, Epsilon: e.Epsilon, WorkLimit: p.limits.WorkLimit,
			Betas: slices.Compact(slices.SortedFunc(slices.Values(e.Betas), problem.Fraction.Cmp)),
		},
	}
	if e.TimeLimit > 0 {
		p.Experiment.TimeLimit = e.TimeLimit.String()
	}
	err := heuristics.CheckEpsilon(e.Epsilon)
	if len(e.Betas) == 0 || len(e.Algorithms) == 0 || len(e.Families) == 0 {
		err = errors.New("an experiment needs at least one [[family]], one β and one algorithm")
	}
	if err = cmp.Or(err, e.resolveAlgorithms(p), e.resolveFamilies(p)); err != nil && e.source != "" {
		err = fmt.Errorf("%s: %w", e.source, err)
	}
	return p, err
}

// resolveAlgorithms puts the built-in algorithms in their usual order, and the others after them.
func (e *Experiment) resolveAlgorithms(p *plan) error {
	builtin := heuristics.Builtin(e.Epsilon)
	rank := func(a heuristics.Algorithm) uint {
		return uint(slices.IndexFunc(builtin, func(b heuristics.Algorithm) bool { return b.Name() == a.Name() }))
	}
	p.algorithms = slices.SortedFunc(slices.Values(e.Algorithms), func(a, b heuristics.Algorithm) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.Name(), b.Name()))
	})
	for i, algorithm := range p.algorithms {
		entry := results.Algorithm{Name: algorithm.Name(), Bound: e.Bounds[algorithm.Name()]}
		if i > 0 && entry.Name == p.algorithms[i-1].Name() {
			return fmt.Errorf("two algorithms are named %q", entry.Name)
		}
		if versioned, ok := algorithm.(interface{ Version() string }); ok {
			entry.Build = versioned.Version()
		}
		if epsilon := heuristics.Epsilon(algorithm, e.Epsilon); epsilon != e.Epsilon {
			entry.Epsilon, entry.Build = &epsilon, "ε="+epsilon.String()
		}
		var err error
		if program, ok := algorithm.(*external.Program); ok {
			entry.Command = program.Command()
		} else {
			var digest string
			digest, err = executableDigest()
			entry.Build = strings.TrimSpace(digest + " " + entry.Build)
		}
		if err = cmp.Or(err, checkName(entry.Name)); err != nil {
			return err
		}
		p.Experiment.Algorithms = append(p.Experiment.Algorithms, entry)
	}
	for _, name := range slices.Sorted(maps.Keys(e.Bounds)) {
		if err := e.checkBound(name); err != nil {
			return err
		}
	}
	return nil
}

func (e *Experiment) checkBound(algorithm string) error {
	found, err := FindAlgorithm(algorithm, e.Algorithms)
	if err == nil {
		_, err = bounds.OnGrid(e.Bounds[algorithm], e.Betas, heuristics.Epsilon(found, e.Epsilon))
	}
	return err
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
		for i := 0; err == nil && i < len(e.Betas); i++ {
			_, err = in.WithBeta(e.Betas[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (f Family) groups() (groups []results.Group) {
	if listed := f.Generator.Info().Listed; listed > 0 {
		return []results.Group{{Instances: listed}}
	}
	for _, n := range slices.Compact(slices.Sorted(slices.Values(f.Sizes))) {
		groups = append(groups, results.Group{N: n, Instances: f.Instances})
	}
	return groups
}

// resolveFamilies joins the families that share a recipe, names them and sorts them by name.
func (e *Experiment) resolveFamilies(p *plan) error {
	byRecipe, sources := map[string]*results.Family{}, map[string]gen.Family{}
	for _, family := range e.Families {
		if err := e.checkFamily(family); err != nil {
			return err
		}
		recipe := family.Family.String()
		if byRecipe[recipe] == nil {
			byRecipe[recipe], sources[recipe] = &results.Family{Name: family.Name, Recipe: recipe, WorstCase: family.WorstCase}, family.Family
		}
		joint := byRecipe[recipe]
		if joint.Name != family.Name || joint.WorstCase != family.WorstCase {
			return fmt.Errorf("two families have the recipe %q; give them one name and one kind, or different parameters", recipe)
		}
		for _, group := range family.groups() {
			at, twice := slices.BinarySearchFunc(joint.Groups, group, func(a, b results.Group) int { return a.N - b.N })
			if twice {
				return fmt.Errorf("two families have the recipe %q and the same size, and so the same instances", recipe)
			}
			joint.Groups = slices.Insert(joint.Groups, at, group)
		}
	}
	families := &p.Experiment.Families
	for recipe, family := range byRecipe {
		named := *family
		named.Name = cmp.Or(named.Name, defaultName(sources[recipe], sources))
		*families = append(*families, named)
	}
	slices.SortFunc(*families, func(a, b results.Family) int { return cmp.Compare(a.Name, b.Name) })
	for i, family := range *families {
		if i > 0 && family.Name == (*families)[i-1].Name {
			return fmt.Errorf("two different families are named %q; give each its own name", family.Name)
		}
		p.families = append(p.families, sources[family.Recipe])
	}
	return nil
}

// defaultName is the generator's name, with the settings in which the family
// differs from others of that generator.
func defaultName(family gen.Family, all map[string]gen.Family) string {
	words := strings.Fields(family.String())
	name := family.Generator.Info().Name
	for _, word := range words[1:] {
		for _, other := range all {
			if other.Generator.Info().Name == words[0] && !slices.Contains(strings.Fields(other.String()), word) {
				name += " " + word
				break
			}
		}
	}
	return name
}
