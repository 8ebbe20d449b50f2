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
	"github.com/ratiolab/ratiolab/results/report"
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
		Source: e.source, Presentation: e.Presentation,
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
	if err = cmp.Or(err, e.resolveAlgorithms(p), e.resolveFamilies(p)); err == nil {
		p.Experiment.Factors = factors(e.Factors, p.Experiment)
		err = cmp.Or(p.describeAlgorithms(), report.CheckRequests(p.Experiment, e.Presentation))
	}
	if p.Format = p.Experiment.Format(); err != nil && e.source != "" {
		err = fmt.Errorf("%s: %w", e.source, err)
	}
	return p, err
}

// resolveAlgorithms puts the built-in algorithms in their usual order, and the others after them.
func (e *Experiment) resolveAlgorithms(p *plan) error {
	builtin := heuristics.Builtin(e.Epsilon)
	rank := func(a heuristics.Algorithm) uint {
		return uint(slices.IndexFunc(builtin, func(b heuristics.Algorithm) bool {
			return b.Name() == baseName(a) && strings.HasPrefix(entryOf(a).Described().Label, heuristics.Describe(b).Label)
		}))
	}
	p.algorithms = slices.SortedFunc(slices.Values(e.Algorithms), func(a, b heuristics.Algorithm) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), heuristics.Epsilon(a, e.Epsilon).Cmp(heuristics.Epsilon(b, e.Epsilon)), cmp.Compare(a.Name(), b.Name()))
	})
	for i, algorithm := range p.algorithms {
		entry := entryOf(algorithm)
		entry.Bound = e.Bounds[entry.Name]
		if i > 0 && entry.Name == p.algorithms[i-1].Name() {
			return fmt.Errorf("two algorithms are named %q", entry.Name)
		}
		if versioned, ok := algorithm.(interface{ Version() string }); ok {
			entry.Build = versioned.Version()
		}
		if epsilon := heuristics.Epsilon(algorithm, e.Epsilon); epsilon != e.Epsilon || entry.VariantOf != "" {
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

// entryOf leaves the label out unless the algorithm describes itself, so that a user's
// own implementation of H is still held to f.
func entryOf(algorithm heuristics.Algorithm) results.Algorithm {
	entry, info := results.Algorithm{Name: algorithm.Name()}, heuristics.Describe(algorithm)
	if baseName(algorithm) != entry.Name {
		entry.VariantOf = baseName(algorithm)
	}
	if info.Label != entry.Name || info.Guarantees != nil {
		entry.Label = info.Label
	}
	return entry
}

// describeAlgorithms stores their guarantees on the models where they run, and refuses one that runs nowhere.
func (p *plan) describeAlgorithms() error {
	d := &p.Experiment
	for a, algorithm := range p.algorithms {
		entry, used := &d.Algorithms[a], false
		for _, family := range d.Families {
			if !family.Runs(entry.Name) {
				continue
			}
			used = true
			if holding := heuristics.GuaranteesOn(family.Model, heuristics.Describe(algorithm).Guarantees); holding != nil {
				if entry.Guarantees == nil {
					entry.Guarantees = map[string][]heuristics.Guarantee{}
				}
				entry.Guarantees[family.Model.String()] = holding
			}
		}
		if !used {
			return cmp.Or(heuristics.CheckServes(algorithm, d.Families[0].Model), fmt.Errorf("no family runs the algorithm %s", entry.Name))
		}
	}
	return nil
}

// checkBound evaluates an algorithm's formula on each model where it runs.
func (e *Experiment) checkBound(name string) error {
	algorithm, err := FindAlgorithm(name, e.Algorithms)
	if err == nil && len(e.Families) == 0 {
		_, err = bounds.OnGrid(e.Bounds[name], e.Betas, e.Epsilon)
	}
	for _, family := range e.Families {
		if model := family.model(e.Seed); err == nil && family.runs(algorithm, model) {
			_, err = bounds.OnModel(e.Bounds[name], e.Betas, heuristics.Epsilon(algorithm, e.Epsilon), model)
		}
	}
	return err
}
