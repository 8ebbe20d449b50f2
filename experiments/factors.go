package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/experiments/internal/tomltree"
	"github.com/ratiolab/ratiolab/gen"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// maxFamilies keeps an experiment within what a report can show.
const maxFamilies = 10_000

var errTooManyFamilies = fmt.Errorf("the experiment would have more than %d families", maxFamilies)

// A choice is one value for each key of a family that may be a list.
type choice struct {
	values map[string]*tomltree.Value
	varied []string // "key=value" for the keys that were lists of several
}

// levels returns the values of a key. Speeds are a list themselves, so only a list of lists has several.
func levels(value *tomltree.Value) []*tomltree.Value {
	items := value.Items()
	if len(items) == 0 {
		value.Check(errors.New("the list is empty"))
	}
	if value.Key() == "speeds" && !slices.ContainsFunc(items, (*tomltree.Value).IsList) {
		return []*tomltree.Value{value}
	}
	return items
}

// product returns every combination of the keys' values, each key from the first table that has it.
func (l loader) product(keys []string, tables ...*tomltree.Value) []choice {
	choices := []choice{{values: map[string]*tomltree.Value{}}}
	for _, key := range keys {
		var list *tomltree.Value
		for _, table := range tables {
			list = cmp.Or(list, table.Get(key))
		}
		if list == nil {
			continue
		}
		values := levels(list)
		if len(values) > 0 && values[0] != list && key != "period" && !slices.Contains(l.Factors, key) {
			l.Factors = append(l.Factors, key)
		}
		if len(l.Families)+len(choices)*len(values) > maxFamilies {
			list.Check(errTooManyFamilies)
			return nil
		}
		var longer []choice
		for _, c := range choices {
			for _, value := range values {
				next := choice{maps.Clone(c.values), c.varied}
				if next.values[key] = value; len(values) > 1 {
					next.varied = append(slices.Clip(c.varied), key+"="+strings.Join(value.Texts(), ";"))
				}
				longer = append(longer, next)
			}
		}
		choices = longer
	}
	return choices
}

// model returns the chosen keys of a model, under those of the options. Keys that a
// family inherits yield to its own calendar.
func (l loader) model(c choice, own ...*tomltree.Value) problem.ModelKeys {
	var keys [2]problem.ModelKeys
	for _, name := range problem.ModelKeyNames() {
		if value := c.values[name]; value != nil {
			level := 1
			if slices.ContainsFunc(own, func(table *tomltree.Value) bool { return table.Get(name) != nil }) {
				level = 0
			}
			value.Check(keys[level].Set(name, strings.Join(value.Texts(), " ")))
		}
	}
	if calendar := l.shared.Get("calendar"); calendar != nil && !calendar.IsList() {
		calendar.Check(keys[1].Set("calendar", calendar.Text()))
	}
	return l.LoadOptions.Model.Over(keys[0].Over(keys[1]))
}

// wholeTimes are the keys that give a range as papers do, with the shares that they stand for.
var wholeTimes = map[string]string{"shortest": "low", "longest": "high"}

// asShares replaces whole times among the values by shares of the period.
func asShares(info gen.Info, period int64, values gen.Values) (gen.Values, error) {
	values = maps.Clone(values)
	for _, key := range slices.Sorted(maps.Keys(wholeTimes)) {
		time, given := values[key]
		if _, both := values[wholeTimes[key]]; given && both {
			return nil, fmt.Errorf("give %s or %s, not both", key, wholeTimes[key])
		}
		if period := cmp.Or(period, info.Period, 1000); given && hasParameter(info, wholeTimes[key]) && !hasParameter(info, key) {
			if time.Den() != 1 || time.Num() < 1 || time.Num() > period {
				return nil, fmt.Errorf("%s = %v must be a whole number from 1 to the period, %d", key, time, period)
			}
			values[wholeTimes[key]] = problem.NewFraction(time.Num(), period)
			delete(values, key)
		}
	}
	return values, nil
}

func hasParameter(info gen.Info, name string) bool {
	return slices.ContainsFunc(info.Parameters, func(p gen.Parameter) bool { return p.Name == name })
}

// A variant is an algorithm at one ε of several.
type variant struct{ heuristics.Algorithm }

func (v variant) Name() string { return fmt.Sprintf("%s@%v", v.Algorithm.Name(), *v.Info().Epsilon) }

func (v variant) Info() heuristics.Info {
	info := heuristics.Describe(v.Algorithm)
	info.Label += fmt.Sprintf(" (ε = %v)", *info.Epsilon)
	return info
}

// baseName is the name of the algorithm that a variant is of.
func baseName(algorithm heuristics.Algorithm) string {
	if v, ok := algorithm.(variant); ok {
		return v.Algorithm.Name()
	}
	return algorithm.Name()
}

// builtins returns the built-in algorithms, with a variant for each ε if there are several.
func (l loader) builtins() (all []heuristics.Algorithm) {
	for i, algorithm := range heuristics.Builtin(l.Epsilon) {
		if len(l.epsilons) < 2 || heuristics.Describe(algorithm).Epsilon == nil {
			all = append(all, algorithm)
			continue
		}
		for _, epsilon := range l.epsilons {
			all = append(all, variant{heuristics.Builtin(epsilon)[i]})
		}
	}
	return all
}

// factors returns the settings that were lists, or that differ among the families.
func factors(declared []string, d results.Design) []string {
	// A generator's setting is compared only within that generator.
	type key struct{ generator, name string }
	names, first := slices.Clone(declared), map[key]string{}
	see := func(k key, value string) {
		earlier, seen := first[k]
		if !seen {
			first[k] = value
		} else if earlier != value && !slices.Contains(names, k.name) {
			names = append(names, k.name)
		}
	}
	for _, family := range d.Families {
		for _, name := range problem.ModelKeyNames() {
			see(key{name: name}, family.Model.Text(name))
		}
		generator := strings.Fields(family.Recipe)[0]
		for _, setting := range family.Settings {
			see(key{generator, setting.Name}, setting.Value.String())
		}
	}
	slices.Sort(names)
	return names
}
