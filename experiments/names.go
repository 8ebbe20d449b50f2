package experiments

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ratiolab/ratiolab/experiments/corpus"
	"github.com/ratiolab/ratiolab/gen"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/internal/suggest"
	"github.com/ratiolab/ratiolab/problem"
)

// Generators returns all built-in generators, the corpus among them.
func Generators() []gen.Generator {
	return append(gen.Builtin(), corpus.Generator(), corpus.ModelGenerator(nil))
}

// FindGenerator returns the first generator of that name, or suggests the nearest name.
func FindGenerator(name string, among []gen.Generator) (gen.Generator, error) {
	return find("generator", name, among, func(g gen.Generator) string { return g.Info().Name })
}

// Usual returns those of the algorithms that run on a model unless the user chooses.
func Usual(model *problem.Model, among []heuristics.Algorithm) []heuristics.Algorithm {
	isUnusual := func(a heuristics.Algorithm) bool { return !heuristics.Describe(a).Usual(model) }
	return slices.DeleteFunc(slices.Clone(among), isUnusual)
}

// FindAlgorithm returns the first algorithm of that name, or suggests the nearest name.
func FindAlgorithm(name string, among []heuristics.Algorithm) (heuristics.Algorithm, error) {
	return find("algorithm", name, among, heuristics.Algorithm.Name)
}

// NameOf returns the name under which results have an algorithm: greedy for mine.py:greedy, and
// otherwise the name itself.
func NameOf(reference string) string {
	if name, isFunction := external.FunctionName(reference); isFunction {
		return name
	}
	return reference
}

// NewFunction returns a function such as mine.py:greedy under its own name. Its path starts at dir.
// What it prints goes to printed, unless that is nil.
func NewFunction(reference, dir string, printed io.Writer) (*external.Program, error) {
	name := NameOf(reference)
	if err := CheckProgramName(name); err != nil {
		return nil, fmt.Errorf("%s: %w; rename the function, or give it another name in a [[program]]", reference, err)
	}
	return external.New(external.Config{Name: name, Function: reference, Dir: dir, Printed: printed})
}

func hasAlgorithm(name string, among []heuristics.Algorithm) bool {
	return slices.ContainsFunc(among, func(a heuristics.Algorithm) bool { return a.Name() == name })
}

// find returns the first candidate of that name. The noun says in an error what was looked for.
func find[T any](noun, name string, among []T, nameOf func(T) string) (T, error) {
	var known []string
	for _, candidate := range among {
		if nameOf(candidate) == name {
			return candidate, nil
		}
		known = append(known, nameOf(candidate))
	}
	var none T
	return none, suggest.Unknown(noun, name, known)
}

// reservedNames are those that the first release used. The list must never grow, or an experiment
// would break when ratiolab gains an algorithm with the name of its program. Instead, the program
// then hides the built-in algorithm.
var reservedNames = []string{"h", "ls", "lpt", "h-plus", "ls-append", "lpt-append", "exact"}

// CheckProgramName refuses a name under which an external program could be
// mistaken for one of the first built-in algorithms, or could not be listed in a flag.
func CheckProgramName(name string) error {
	if slices.Contains(reservedNames, name) {
		return fmt.Errorf("the name %q is taken by a built-in algorithm", name)
	}
	if strings.Contains(name, ",") {
		return fmt.Errorf("the name %q must not hold a comma", name)
	}
	return checkName(name)
}

const maxNameLength = 200

// checkName refuses a name or a label that tables and figures could not show.
func checkName(name string) error {
	isOneLine := utf8.ValidString(name) && !strings.ContainsFunc(name, unicode.IsControl)
	isBlank := strings.TrimSpace(name) == ""
	if !isOneLine || isBlank || utf8.RuneCountInString(name) > maxNameLength {
		return fmt.Errorf("the name %.60q must be one line of 1 to %d characters", name, maxNameLength)
	}
	return nil
}
