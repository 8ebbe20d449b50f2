package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ratiolab/ratiolab/experiments/internal/tomltree"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/results"
)

// maxVariants keeps one program within what tables and figures can show.
const maxVariants = 1000

// readProgram reads one [[program]], which stands for a variant for each combination of its parameters.
func (l *loader) readProgram(table *tomltree.Value) {
	table.Only("name", "command", "python", "timeout", "files", "runs", "parameters")
	program := l.newProgram(table)
	if program == nil {
		return
	}

	e := l.experiment
	if runs := table.Get("runs"); runs != nil {
		if e.runs == nil {
			e.runs = map[string]int{}
		}
		e.runs[program.Base()] = int(runs.Int(1, 1, results.MaxRuns))
		program, _ = program.With() // so that even a command gets a seed; only a parameter can be refused
	}

	variants := []*external.Program{program}
	for _, field := range table.Get("parameters").Fields() {
		variants = withEachValue(variants, field)
	}
	for _, v := range variants {
		if table.Check(cmp.Or(v.CheckArguments(), checkName(v.Name()))) {
			e.programs = append(e.programs, v)
		}
	}
}

// newProgram returns a table's program without its parameters, or nil after a fault.
func (l *loader) newProgram(table *tomltree.Value) *external.Program {
	command := table.Get("command")
	function := table.Get("python")
	name := table.Get("name").Text()
	if name == "" {
		name, _ = external.FunctionName(function.Text())
	}

	switch {
	case command != nil && function != nil:
		table.Check(errors.New("give command or python, not both"))
	case function != nil && name == "":
		function.Check(errors.New(`name a file and a function in it, as in "mine.py:greedy"`))
	case function == nil && (name == "" || !command.IsList()):
		table.Check(errors.New(`a program needs a name, and a command as a list such as ["python3", "mine.py"], ` +
			`or python = "mine.py:greedy"`))
	}
	cmp.Or(table.Get("name"), table).Check(CheckProgramName(name))
	if l.definedAs(name) != nil {
		table.Check(fmt.Errorf("%q is defined twice", name))
	}
	if table.Err() != nil {
		return nil
	}

	program, err := external.New(external.Config{
		Name:     name,
		Command:  command.Texts(),
		Function: function.Text(),
		Dir:      l.dir,
		Timeout:  table.Get("timeout").Duration(),
		Files:    table.Get("files").Texts(),
		Printed:  l.options.Printed,
	})
	if !cmp.Or(command, function).Check(err) {
		return nil
	}
	return program
}

// definedAs returns the program or function so far that has a name, or one of its variants, or nil.
func (l *loader) definedAs(name string) *external.Program {
	for _, algorithm := range slices.Concat(l.experiment.programs, l.functions) {
		if baseName(algorithm) == name {
			return algorithm.(*external.Program)
		}
	}
	return nil
}

// withEachValue returns each of the programs with each value of one more parameter, or nil after a fault.
func withEachValue(programs []*external.Program, field *tomltree.Value) []*external.Program {
	var values []external.Parameter
	for _, level := range levelsOfParameter(field) {
		value := external.Parameter{Name: field.Key(), Value: level.JSON(), Varied: field.IsList()}
		if slices.ContainsFunc(values, func(other external.Parameter) bool { return other.Text() == value.Text() }) {
			field.Check(fmt.Errorf("%s is listed twice", value.Text()))
		}
		values = append(values, value)
	}
	if len(programs)*len(values) > maxVariants {
		field.Check(fmt.Errorf("the program would have more than %d variants", maxVariants))
	}
	if field.Err() != nil {
		return nil
	}
	slices.SortFunc(values, external.Parameter.Compare)

	var variants []*external.Program
	for _, program := range programs {
		for _, value := range values {
			v, err := program.With(value)
			if !field.Check(err) {
				return nil
			}
			variants = append(variants, v)
		}
	}
	return variants
}

func levelsOfParameter(field *tomltree.Value) []*tomltree.Value {
	if len(field.Items()) == 0 {
		field.Check(errEmptyList)
	}
	return field.Items()
}

// defineFunction makes a function such as mine.py:greedy available, and returns its name.
func (l *loader) defineFunction(reference, dir string) (string, error) {
	name := NameOf(reference)
	if known := l.definedAs(name); known != nil {
		knownsDir := dir
		if slices.Contains(l.experiment.programs, heuristics.Algorithm(known)) {
			knownsDir = l.dir
		}
		if absolute(knownsDir, known.Function()) != absolute(dir, reference) {
			return "", fmt.Errorf("%s would be a second algorithm called %q; name one of them in a [[program]]",
				reference, name)
		}
		return name, nil
	}

	function, err := NewFunction(reference, dir, l.options.Printed)
	if err != nil {
		return "", err
	}
	if err := function.CheckArguments(); err != nil {
		return "", err
	}
	l.functions = append(l.functions, function)
	return name, nil
}

// absolute gives a path that starts at dir the one spelling by which it can be compared.
func absolute(dir, path string) string {
	if !filepath.IsAbs(path) {
		path, _ = filepath.Abs(filepath.Join(dir, path)) // dir has been read from, so it can be found
	}
	return filepath.Clean(path)
}
