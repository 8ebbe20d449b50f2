package results

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/problem"
)

// MissingFrom describes the rows of d that the other design does not have. It
// is empty if the other is the same, or only adds instances, β or algorithms.
// Names of families, bounds, limits and builds do not count.
func (d Design) MissingFrom(other Design) (differences []string) {
	add := func(format string, values ...any) { differences = append(differences, fmt.Sprintf(format, values...)) }
	if d.Seed != other.Seed {
		add("its seed is %d, not %d", d.Seed, other.Seed)
	}
	// A list of ε renames h to h@0.05 and so on, and leaves Epsilon at its default.
	isOneList := d.hasEpsilonList() != other.hasEpsilonList()
	if d.Epsilon != other.Epsilon || isOneList && !subset(d.AlgorithmNames(), other.AlgorithmNames()) {
		add("its epsilon is %s, not %s", d.epsilonText(), other.epsilonText())
		return differences
	}
	if at := slices.IndexFunc(d.Betas, func(beta problem.Fraction) bool {
		_, found := slices.BinarySearchFunc(other.Betas, beta, problem.Fraction.Cmp)
		return !found
	}); at >= 0 {
		add("it also has β = %v", d.Betas[at])
	}
	for _, name := range d.AlgorithmNames() {
		if !slices.Contains(other.AlgorithmNames(), name) {
			add("it also has the algorithm %q", name)
		}
	}
	byRecipe, recipeOf := map[string]int{}, map[string]string{}
	for f, family := range other.Families {
		byRecipe[family.Recipe] = f
		recipeOf[family.Name] = family.Recipe
	}
	for _, family := range d.Families {
		at, found := byRecipe[family.Recipe]
		switch {
		case !found && recipeOf[family.Name] != "":
			add("its family %q is %q, not %q", family.Name, family.Recipe, recipeOf[family.Name])
			continue
		case !found:
			add("it also has the family %q (%s)", family.Name, family.Recipe)
			continue
		}
		for _, name := range d.AlgorithmNames() {
			if family.Runs(name) && !other.Families[at].Runs(name) && slices.Contains(other.AlgorithmNames(), name) {
				add("its family %q also has the algorithm %q", family.Name, name)
			}
		}
		for _, group := range family.Groups {
			if !slices.ContainsFunc(other.Families[at].Groups, func(g Group) bool { return g.N == group.N && g.Instances >= group.Instances }) {
				add("its family %q has more instances (%d) with n = %d", family.Name, group.Instances, group.N)
			}
		}
	}
	if more := len(differences) - maxDifferences; more > 0 {
		return append(differences[:maxDifferences], fmt.Sprintf("and %d more differences", more))
	}
	return differences
}

// maxDifferences keeps the comparison of two large designs readable.
const maxDifferences = 20

func subset(some, all []string) bool {
	return !slices.ContainsFunc(some, func(name string) bool { return !slices.Contains(all, name) })
}

func (d Design) hasEpsilonList() bool { return slices.Contains(d.Factors, "epsilon") }

// epsilonText returns ε as the experiment gave it.
func (d Design) epsilonText() string {
	if !d.hasEpsilonList() {
		return d.Epsilon.String()
	}
	var values []string
	for _, algorithm := range d.Algorithms {
		if algorithm.Epsilon != nil && !slices.Contains(values, algorithm.Epsilon.String()) {
			values = append(values, algorithm.Epsilon.String())
		}
	}
	if values == nil {
		return "a list" // that no algorithm uses
	}
	return "the list [" + strings.Join(values, ", ") + "]"
}
