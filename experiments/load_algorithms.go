package experiments

import (
	"errors"
	"slices"

	"github.com/ratiolab/ratiolab/experiments/internal/tomltree"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/problem"
)

// readEpsilon makes the built-in algorithms. A single ε is the experiment's. Several make variants
// and a factor, and the experiment's own ε then keeps its default.
func (l *loader) readEpsilon(list *tomltree.Value) {
	var epsilons []problem.Fraction
	for _, level := range levels(list) {
		epsilon := level.Fraction(problem.Fraction{})
		level.Check(heuristics.CheckEpsilon(epsilon))
		epsilons = append(epsilons, epsilon)
	}
	slices.SortFunc(epsilons, problem.Fraction.Cmp)
	epsilons = slices.Compact(epsilons)

	e := l.experiment
	e.Epsilon = heuristics.DefaultEpsilon()
	if len(epsilons) == 1 {
		e.Epsilon = epsilons[0]
	}

	if len(epsilons) > 1 {
		e.Factors = append(e.Factors, "epsilon")
		l.builtins = builtinVariants(epsilons)
	} else {
		l.builtins = heuristics.Builtin(e.Epsilon)
	}
}

// available returns the algorithms that the file can name. Of two with one name, the first counts.
func (l *loader) available() []heuristics.Algorithm {
	return slices.Concat(l.options.Algorithms, l.experiment.programs, l.functions, l.builtins)
}

// readAlgorithms returns those that a list names, or nil if the key is missing or the options replace it.
func (l *loader) readAlgorithms(list *tomltree.Value) []heuristics.Algorithm {
	if len(l.options.Chosen) > 0 {
		return nil
	}
	if list != nil && len(list.Items()) == 0 {
		list.Check(errEmptyList)
	}
	algorithms, err := l.findAll(list.Texts(), l.dir)
	list.Check(err)
	return algorithms
}

// chosenAlgorithms returns those that the options name.
func (l *loader) chosenAlgorithms() ([]heuristics.Algorithm, error) {
	algorithms, err := l.findAll(l.options.Chosen, ".")
	for _, function := range l.functions {
		l.experiment.standalone = append(l.experiment.standalone, function.Name())
	}
	return algorithms, err
}

// findAll returns the algorithms that some names stand for. The paths of functions start at dir.
func (l *loader) findAll(names []string, dir string) ([]heuristics.Algorithm, error) {
	var algorithms []heuristics.Algorithm
	for _, name := range sortedSet(names) {
		if name == "exact" {
			return nil, errors.New(`every sweep runs the exact solver; leave "exact" out`)
		}
		if _, isFunction := external.FunctionName(name); isFunction {
			var err error
			if name, err = l.defineFunction(name, dir); err != nil {
				return nil, err
			}
		}

		found, err := FindVariants(name, l.available())
		if err != nil {
			return nil, err
		}
		algorithms = append(algorithms, found...)
	}
	return algorithms, nil
}

// assignAlgorithms settles which algorithms run on each family, and so which the experiment has.
// listed is the file's top-level list, or nil.
func (l *loader) assignAlgorithms(listed []heuristics.Algorithm) {
	e := l.experiment
	e.Algorithms = listed
	if len(e.Families) == 0 {
		e.Algorithms = l.inherited(listed, nil)
	}

	for i := range e.Families {
		family := &e.Families[i]
		if family.Algorithms == nil {
			model := family.model(e.Seed)
			family.Algorithms = namesServing(model, l.inherited(listed, model))
		}
		l.includeAlgorithms(family.Algorithms)
	}

	// A Go program may add algorithms after loading. They should run on every family that the file
	// does not restrict, so such a family goes without a list.
	for i := range e.Families {
		family := &e.Families[i]
		allThatServe := namesServing(family.model(e.Seed), e.Algorithms)
		if slices.Equal(sortedSet(family.Algorithms), sortedSet(allThatServe)) {
			family.Algorithms = nil
		}
	}
}

// inherited returns the candidates for a family without a list of its own: the file's list, or else
// the usual algorithms of the family's model and all programs.
func (l *loader) inherited(listed []heuristics.Algorithm, model *problem.Model) []heuristics.Algorithm {
	if listed != nil {
		return listed
	}
	return append(Usual(model, l.builtins), l.experiment.programs...)
}

// includeAlgorithms adds to the experiment those of the named algorithms that it lacks.
func (l *loader) includeAlgorithms(names []string) {
	e := l.experiment
	for _, name := range names {
		if !hasAlgorithm(name, e.Algorithms) {
			algorithm, _ := FindAlgorithm(name, l.available()) // the name was taken from one of them
			e.Algorithms = append(e.Algorithms, algorithm)
		}
	}
}

// namesServing names those of the algorithms that are defined on a model.
func namesServing(model *problem.Model, among []heuristics.Algorithm) []string {
	var names []string
	for _, algorithm := range among {
		if heuristics.Describe(algorithm).Serves(model) {
			names = append(names, algorithm.Name())
		}
	}
	return names
}

// readBounds reads [bounds]. The bound of an algorithm with variants is that of each variant.
func (l *loader) readBounds(table *tomltree.Value) {
	e := l.experiment
	e.Bounds = map[string]string{}
	for _, field := range table.Fields() {
		name := NameOf(field.Key())
		algorithms, err := FindVariants(name, e.Algorithms)
		if !l.mayBeLeftOut(field.Key()) {
			field.Check(err)
		}

		betas, err := e.allBetas()
		if !field.Check(err) {
			return
		}
		for _, algorithm := range algorithms {
			e.Bounds[algorithm.Name()] = field.Text()
			field.Check(e.checkBound(algorithm.Name(), betas))
		}
	}
}

// mayBeLeftOut reports whether the options choose the algorithms, and a name stands for one that
// they could have chosen. If they have not, its bound is left out with it.
func (l *loader) mayBeLeftOut(name string) bool {
	_, err := FindVariants(name, l.available())
	_, isFunction := external.FunctionName(name)
	return len(l.options.Chosen) > 0 && (err == nil || isFunction)
}
