package experiments

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// addAlgorithms puts the experiment's algorithms into the plan, in their canonical order.
func (p *plan) addAlgorithms(e *Experiment) error {
	p.algorithms = inCanonicalOrder(e.Algorithms, e.Epsilon)
	for a, algorithm := range p.algorithms {
		name := algorithm.Name()
		if hasAlgorithm(name, p.algorithms[:a]) {
			return fmt.Errorf("two algorithms are named %q", name)
		}

		described, err := e.describeAlgorithm(algorithm)
		if err != nil {
			return err
		}
		if err := checkName(name); err != nil {
			return err
		}
		p.design.Algorithms = append(p.design.Algorithms, described)
	}
	return nil
}

// inCanonicalOrder returns the built-in algorithms in their usual order, and the others after them.
// Ties, as among variants or among the others, go by ε, name and parameters.
func inCanonicalOrder(algorithms []heuristics.Algorithm, epsilon problem.Fraction) []heuristics.Algorithm {
	builtins := heuristics.Builtin(epsilon)
	rank := func(a heuristics.Algorithm) int {
		for position, builtin := range builtins {
			if standsFor(a, builtin) {
				return position
			}
		}
		return len(builtins)
	}

	return slices.SortedFunc(slices.Values(algorithms), func(a, b heuristics.Algorithm) int {
		return cmp.Or(
			cmp.Compare(rank(a), rank(b)),
			heuristics.Epsilon(a, epsilon).Cmp(heuristics.Epsilon(b, epsilon)),
			cmp.Compare(baseName(a), baseName(b)),
			slices.CompareFunc(parametersOf(a), parametersOf(b), external.Parameter.Compare),
			cmp.Compare(a.Name(), b.Name()),
		)
	})
}

// standsFor reports whether a report presents an algorithm as a built-in one, or as a variant of it.
// The name alone does not tell, since a user's program may hide a built-in algorithm.
func standsFor(algorithm, builtin heuristics.Algorithm) bool {
	if baseName(algorithm) != builtin.Name() {
		return false
	}
	label := namesOf(algorithm).Described().Label
	return strings.HasPrefix(label, heuristics.Describe(builtin).Label)
}

// namesOf returns the part of an algorithm's record that names it.
//
// The label stays empty unless the algorithm describes itself. A report takes a record without a
// label for the first release's algorithm of that name, so a user's own implementation of H is
// still held to H's bound.
func namesOf(algorithm heuristics.Algorithm) results.Algorithm {
	record := results.Algorithm{Name: algorithm.Name()}
	if baseName(algorithm) != record.Name {
		record.VariantOf = baseName(algorithm)
	}

	info := heuristics.Describe(algorithm)
	describesItself := info.Label != record.Name || info.Guarantees != nil
	if describesItself {
		record.Label = info.Label
	}
	return record
}

// describeAlgorithm returns an algorithm's record in the design, still without its guarantees.
// Stored rows are reused only while its Build stays the same, so that must cover all that they depend on.
func (e *Experiment) describeAlgorithm(algorithm heuristics.Algorithm) (results.Algorithm, error) {
	record := namesOf(algorithm)
	record.Bound = e.Bounds[record.Name]

	// A program's version covers its code. Any other algorithm's code is in the executable.
	var build []string
	if program, ok := algorithm.(*external.Program); ok {
		e.describeProgram(program, &record)
	} else {
		digest, err := executableDigest()
		if err != nil {
			return results.Algorithm{}, err
		}
		build = append(build, digest)
	}

	if versioned, ok := algorithm.(interface{ Version() string }); ok && versioned.Version() != "" {
		build = append(build, versioned.Version())
	}
	epsilon := heuristics.Epsilon(algorithm, e.Epsilon)
	if _, isVariant := algorithm.(variant); isVariant || epsilon != e.Epsilon {
		record.Epsilon = &epsilon
		build = append(build, "ε="+epsilon.String())
	}
	record.Build = strings.Join(build, " ")
	return record, nil
}

// describeProgram fills in what only a program's record has.
func (e *Experiment) describeProgram(program *external.Program, record *results.Algorithm) {
	record.Command = program.Command()
	record.Function = program.Function()
	record.Standalone = slices.Contains(e.standalone, program.Name())
	if len(program.Parameters()) > 0 {
		record.Parameters = program.Parameters()
	}
	if _, isSeeded := program.Seed(); isSeeded {
		record.Runs = max(e.runs[program.Base()], 1)
	}
}

// checkAllAlgorithmsRun refuses an algorithm that would have no rows.
func (p *plan) checkAllAlgorithmsRun() error {
	families := p.design.Families
	for _, algorithm := range p.algorithms {
		if slices.ContainsFunc(families, func(f results.Family) bool { return f.Runs(algorithm.Name()) }) {
			continue
		}
		// The likely cause is a model that it does not serve, and that error lists the algorithms that do.
		if err := heuristics.CheckServes(algorithm, families[0].Model); err != nil {
			return err
		}
		return fmt.Errorf("no family runs the algorithm %s", algorithm.Name())
	}
	return nil
}

// addGuarantees records each algorithm's guarantees on the models where it runs, so that the run
// folder can be checked without the algorithms.
func (p *plan) addGuarantees() {
	for a, algorithm := range p.algorithms {
		guarantees := heuristics.Describe(algorithm).Guarantees
		byModel := map[string][]heuristics.Guarantee{}
		for _, family := range p.design.Families {
			holding := heuristics.GuaranteesOn(family.Model, guarantees)
			if holding != nil && family.Runs(algorithm.Name()) {
				byModel[family.Model.String()] = holding
			}
		}
		if len(byModel) > 0 {
			p.design.Algorithms[a].Guarantees = byModel
		}
	}
}

func (e *Experiment) checkBounds(betas []problem.Fraction) error {
	for _, name := range slices.Sorted(maps.Keys(e.Bounds)) {
		if err := e.checkBound(name, betas); err != nil {
			return err
		}
	}
	return nil
}

// checkBound evaluates an algorithm's formula at each β, on each model where it runs. Without
// families it takes the paper's model.
func (e *Experiment) checkBound(name string, betas []problem.Fraction) error {
	algorithm, err := FindAlgorithm(name, e.Algorithms)
	if err != nil {
		return err
	}
	formula := e.Bounds[name]
	if len(e.Families) == 0 {
		_, err := bounds.OnGrid(formula, betas, e.Epsilon)
		return err
	}

	epsilon := heuristics.Epsilon(algorithm, e.Epsilon)
	for _, family := range e.Families {
		model := family.model(e.Seed)
		if !family.runs(algorithm, model) {
			continue
		}
		if _, err := bounds.OnModel(formula, betas, epsilon, model); err != nil {
			return err
		}
	}
	return nil
}
