package experiments

import (
	"slices"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// factorsOf returns, sorted, the settings that get a column in results.csv: the declared ones, the
// programs' varied parameters, and those in which two of the design's families differ.
func factorsOf(d results.Design, declared []string) []string {
	// A generator's parameter is compared only among that generator's families, since another
	// generator may have its own default under the same name. A model's key has no generator.
	type setting struct{ generator, name string }

	factors := slices.Clone(declared)
	firstValue := map[setting]string{}
	observe := func(s setting, value string) {
		first, seen := firstValue[s]
		if !seen {
			firstValue[s] = value
		} else if value != first && !slices.Contains(factors, s.name) {
			factors = append(factors, s.name)
		}
	}

	for _, family := range d.Families {
		for _, key := range problem.ModelKeyNames() {
			observe(setting{name: key}, family.Model.Text(key))
		}
		generator, _ := splitRecipe(family.Recipe)
		for _, parameter := range family.Settings {
			observe(setting{generator, parameter.Name}, parameter.Value.String())
		}
	}
	for _, algorithm := range d.Algorithms {
		for _, parameter := range algorithm.Parameters {
			if parameter.Varied {
				factors = append(factors, parameter.Name)
			}
		}
	}
	return sortedSet(factors)
}

// modelKeysAmong returns, sorted, the factors that are keys of a model.
func modelKeysAmong(factors []string) []string {
	var keys []string
	for _, factor := range sortedSet(factors) {
		if slices.Contains(problem.ModelKeyNames(), factor) {
			keys = append(keys, factor)
		}
	}
	return keys
}
