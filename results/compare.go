package results

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/problem"
)

// maxDifferences keeps the comparison of two large designs readable.
const maxDifferences = 20

// MissingFrom describes the rows of d that the other design does not have. It
// is empty if the other is the same, or only adds instances, β, algorithms or runs.
// Names of families, bounds, limits and builds do not count.
func (d Design) MissingFrom(other Design) (differences []string) {
	c := comparison{own: d, other: other}
	if d.Seed != other.Seed {
		c.note("its seed is %d, not %d", d.Seed, other.Seed)
	}
	if c.epsilonDiffers() {
		c.note("its epsilon is %s, not %s", d.epsilonText(), other.epsilonText())
		return c.differences
	}
	c.compareBetas()
	c.compareAlgorithms()
	c.compareFamilies()

	if more := len(c.differences) - maxDifferences; more > 0 {
		return append(c.differences[:maxDifferences], fmt.Sprintf("and %d more differences", more))
	}
	return c.differences
}

// A comparison collects what one design has and the other lacks. In its
// differences, "it" is the own design.
type comparison struct {
	own, other  Design
	differences []string
	lacksBeta   bool // the other design lacks a β altogether, so no family need be named for that
}

func (c *comparison) note(format string, values ...any) {
	c.differences = append(c.differences, fmt.Sprintf(format, values...))
}

func (c *comparison) otherHasAlgorithm(name string) bool {
	return slices.ContainsFunc(c.other.Algorithms, func(a Algorithm) bool { return a.Name == name })
}

// epsilonDiffers reports whether ε is what keeps the designs apart. A list of ε renames h
// to h@0.05 and so on, and leaves Design.Epsilon at its default. So where just one
// design has a list, the difference shows as an algorithm that is missing.
func (c *comparison) epsilonDiffers() bool {
	if c.own.Epsilon != c.other.Epsilon {
		return true
	}
	if c.own.hasEpsilonList() == c.other.hasEpsilonList() {
		return false
	}
	for _, algorithm := range c.own.Algorithms {
		if !c.otherHasAlgorithm(algorithm.Name) {
			return true
		}
	}
	return false
}

// compareBetas notes only the first β that is missing, since a grid has many.
func (c *comparison) compareBetas() {
	if beta, isMissing := firstMissing(c.own.Betas, c.other.Betas); isMissing {
		c.note("it also has β = %v", beta)
		c.lacksBeta = true
	}
}

// firstMissing returns the first of some numbers that a rising list lacks.
func firstMissing(numbers, list []problem.Fraction) (problem.Fraction, bool) {
	for _, number := range numbers {
		if _, found := slices.BinarySearchFunc(list, number, problem.Fraction.Cmp); !found {
			return number, true
		}
	}
	return problem.Fraction{}, false
}

func (c *comparison) compareAlgorithms() {
	for _, algorithm := range c.own.Algorithms {
		if !c.otherHasAlgorithm(algorithm.Name) {
			c.note("it also has the algorithm %q", algorithm.Name)
		} else if algorithm.Runs > max(c.other.algorithmNamed(algorithm.Name).Runs, 1) {
			c.note("it has more runs (%d) of %q", algorithm.Runs, algorithm.Name)
		}
	}
}

// compareFamilies pairs the families by their recipes, so that one may be renamed.
func (c *comparison) compareFamilies() {
	otherByRecipe := map[string]int{}
	otherRecipeByName := map[string]string{}
	for f, family := range c.other.Families {
		otherByRecipe[family.Recipe] = f
		otherRecipeByName[family.Name] = family.Recipe
	}

	for f, family := range c.own.Families {
		counterpart, found := otherByRecipe[family.Recipe]
		namesakesRecipe := otherRecipeByName[family.Name]
		switch {
		case found:
			c.compareFamily(family, c.other.Families[counterpart])
			c.compareFamilysBetas(f, counterpart)
		case namesakesRecipe != "":
			c.note("its family %q is %q, not %q", family.Name, family.Recipe, namesakesRecipe)
		default:
			c.note("it also has the family %q (%s)", family.Name, family.Recipe)
		}
	}
}

// compareFamily compares an own family with the other design's of the same recipe.
func (c *comparison) compareFamily(family, counterpart Family) {
	for _, algorithm := range c.own.Algorithms {
		// An algorithm that the other design lacks altogether has been noted already.
		if family.Runs(algorithm.Name) && !counterpart.Runs(algorithm.Name) && c.otherHasAlgorithm(algorithm.Name) {
			c.note("its family %q also has the algorithm %q", family.Name, algorithm.Name)
		}
	}

	for _, group := range family.Groups {
		covers := func(other Group) bool { return other.N == group.N && other.Instances >= group.Instances }
		if !slices.ContainsFunc(counterpart.Groups, covers) {
			c.note("its family %q has more instances (%d) with n = %d", family.Name, group.Instances, group.N)
		}
	}
}

// compareFamilysBetas takes the indexes of two families of one recipe.
func (c *comparison) compareFamilysBetas(own, other int) {
	if c.lacksBeta || !c.own.Families[own].HasOwnBetas() && !c.other.Families[other].HasOwnBetas() {
		return
	}
	family := c.own.Families[own]
	counterpart := c.other.Families[other]

	// Where the job sets differ in their β, only the same values of t give each of them the same.
	betas := c.other.FamilyBetas(other)
	if counterpart.Maintenance != nil && len(betas) > len(counterpart.Maintenance) {
		if family.Maintenance == nil {
			c.note("its family %q has values of β, not of the maintenance time", family.Name)
		} else if time, isMissing := firstMissing(family.Maintenance, counterpart.Maintenance); isMissing {
			c.note("its family %q also has t = %v", family.Name, time)
		}
		return
	}
	if beta, isMissing := firstMissing(c.own.FamilyBetas(own), betas); isMissing {
		c.note("its family %q also has β = %v", family.Name, beta)
	}
}

func (d Design) hasEpsilonList() bool { return slices.Contains(d.Factors, epsilonFactor) }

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
	if len(values) == 0 { // no algorithm uses the list, so its values were not stored
		return "a list"
	}
	return "the list [" + strings.Join(values, ", ") + "]"
}
