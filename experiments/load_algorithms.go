package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ratiolab/ratiolab/experiments/internal/tomltree"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/problem"
)

func (l loader) readProgram(table *tomltree.Value) {
	table.Only("name", "command", "timeout", "files")
	name, command := table.Get("name").Text(), table.Get("command")
	if name == "" || !command.IsList() {
		table.Check(errors.New(`a program needs a name, and a command as a list such as ["python3", "mine.py"]`))
	}
	if table.Get("name").Check(CheckProgramName(name)); slices.ContainsFunc(l.programs, func(p heuristics.Algorithm) bool { return p.Name() == name }) {
		table.Check(fmt.Errorf("%q is defined twice", name))
	}
	program, err := external.New(external.Config{
		Name: name, Command: command.Texts(), Dir: l.dir, Timeout: table.Get("timeout").Duration(), Files: table.Get("files").Texts(),
	})
	if cmp.Or(command, table).Check(err) {
		l.programs = append(l.programs, program)
	}
}

func (l loader) available() []heuristics.Algorithm {
	return slices.Concat(l.LoadOptions.Algorithms, l.programs, l.builtins())
}

func (l loader) readAlgorithms(list *tomltree.Value) (algorithms []heuristics.Algorithm) {
	if list != nil && len(list.Items()) == 0 {
		list.Check(errors.New("the list is empty"))
	}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(list.Texts()))) {
		if name == "exact" {
			list.Check(errors.New(`every sweep runs the exact solver; leave "exact" out`))
		}
		found, err := findVariants(name, l.available())
		list.Check(err)
		algorithms = append(algorithms, found...)
	}
	return algorithms
}

// assignAlgorithms gives each family without a list of its own the file's, as far as
// they serve its model; or failing that the usual ones and the programs.
func (l loader) assignAlgorithms(list *tomltree.Value) {
	listed := l.Experiment.Algorithms
	if list == nil && len(l.Families) == 0 {
		l.Experiment.Algorithms = append(Usual(nil, l.builtins()), l.programs...)
	}
	for i := range l.Families {
		family := &l.Families[i]
		if model := family.model(l.Seed); family.Algorithms == nil {
			candidates := listed
			if list == nil {
				candidates = append(Usual(model, l.builtins()), l.programs...)
			}
			for _, algorithm := range candidates {
				if heuristics.Describe(algorithm).Serves(model) {
					family.Algorithms = append(family.Algorithms, algorithm.Name())
				}
			}
		}
	}
	for _, family := range l.Families {
		for _, name := range family.Algorithms {
			if _, err := FindAlgorithm(name, l.Experiment.Algorithms); err != nil {
				algorithm, _ := FindAlgorithm(name, l.available())
				l.Experiment.Algorithms = append(l.Experiment.Algorithms, algorithm)
			}
		}
	}
	// A Go program may yet add algorithms, which should run wherever all of the file's do.
	for i, family := range l.Families {
		model := family.model(l.Seed)
		if !slices.ContainsFunc(l.Experiment.Algorithms, func(a heuristics.Algorithm) bool {
			return heuristics.Describe(a).Serves(model) != slices.Contains(family.Algorithms, a.Name())
		}) {
			l.Families[i].Algorithms = nil
		}
	}
}

// findVariants returns the algorithm of that name, or else all its variants.
func findVariants(name string, among []heuristics.Algorithm) ([]heuristics.Algorithm, error) {
	algorithm, err := FindAlgorithm(name, among)
	if err == nil {
		return []heuristics.Algorithm{algorithm}, nil
	}
	if variants := slices.DeleteFunc(slices.Clone(among), func(a heuristics.Algorithm) bool { return baseName(a) != name }); len(variants) > 0 {
		return variants, nil
	}
	return nil, err
}

func readEpsilons(list *tomltree.Value) (epsilons []problem.Fraction) {
	if list == nil {
		return nil
	}
	for _, value := range levels(list) {
		epsilons = append(epsilons, value.Fraction(problem.Fraction{}))
		value.Check(heuristics.CheckEpsilon(epsilons[len(epsilons)-1]))
	}
	slices.SortFunc(epsilons, problem.Fraction.Cmp)
	return slices.Compact(epsilons)
}

func (l loader) readBounds(table *tomltree.Value) {
	l.Bounds = map[string]string{}
	for _, field := range table.Fields() {
		algorithms, err := findVariants(field.Key(), l.Experiment.Algorithms)
		field.Check(err)
		for _, algorithm := range algorithms {
			l.Bounds[algorithm.Name()] = field.Text()
			field.Check(l.checkBound(algorithm.Name()))
		}
	}
}
