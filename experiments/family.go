package experiments

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/ratiolab/ratiolab/experiments/corpus"
	"github.com/ratiolab/ratiolab/gen"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A Family says how many instances of which sizes to draw.
type Family struct {
	gen.Family
	Name      string // if empty, the generator's, with the settings that tell the family from others
	Sizes     []int  // unused if the generator lists its instances
	Instances int    // for each size
	WorstCase bool   // tables and figures keep it apart from the typical families
	// Algorithms names those of the experiment that run on it. If nil, all do that serve its model.
	Algorithms []string

	stated gen.Values // the generator's parameters as the file gave them, with whole times left whole
	varied []string   // its combination's settings, if its table in the file stands for several families

	maintenance maintenanceRule
}

// NewFamily is gen.NewFamily under a model, of which a generator may list the worst cases.
// The values shortest and longest stand for low and high, in whole numbers.
func NewFamily(generator gen.Generator, period int64, values gen.Values, model *problem.Model) (gen.Family, error) {
	// This generator stands for another list of instances under each model.
	name := generator.Info().Name
	if name == corpus.ModelGenerator(nil).Info().Name {
		generator = corpus.ModelGenerator(model)
		if generator.Info().Listed == 0 {
			err := fmt.Errorf("%s has no instance of %s; ratiolab search finds some", name, model.Title())
			return gen.Family{}, err
		}
	}

	withDefaults, err := gen.NewFamily(generator, period, nil) // gen decides what a period of 0 means
	if err != nil {
		return gen.Family{}, err
	}
	values, err = asShares(generator.Info(), withDefaults.Period, values)
	if err != nil {
		return gen.Family{}, err
	}
	family, err := gen.NewFamily(generator, period, values)
	family.Model = model
	return family, err
}

// groups returns the family's distinct sizes in rising order, or one group if it lists its instances.
func (f Family) groups() []results.Group {
	listed := f.Generator.Info().Listed
	if listed > 0 {
		return []results.Group{{Instances: listed}}
	}

	var groups []results.Group
	for _, n := range sortedSet(f.Sizes) {
		groups = append(groups, results.Group{N: n, Instances: f.Instances})
	}
	return groups
}

// model returns the model of the family's instances. If the family names none, the generator may
// choose one, which only an instance can tell.
func (f Family) model(seed uint64) *problem.Model {
	if f.Model != nil || f.Generator == nil {
		return f.Model
	}
	groups := f.groups()
	if len(groups) == 0 {
		return nil
	}
	in, _ := f.Instance(seed, groups[0].N, 1) // checkFamily reports a fault
	return in.Model
}

// runs reports whether an algorithm runs on the family, which has that model.
func (f Family) runs(algorithm heuristics.Algorithm, model *problem.Model) bool {
	if f.Algorithms == nil {
		return heuristics.Describe(algorithm).Serves(model)
	}
	return slices.Contains(f.Algorithms, algorithm.Name())
}

// settings returns the generator's parameters by name, as the user thinks of them: a whole time
// that the file gave takes the place of its share.
func (f Family) settings() []results.Setting {
	values := maps.Clone(f.Values)
	for _, whole := range wholeTimes {
		if time, given := f.stated[whole.key]; given {
			values[whole.key] = time
			delete(values, whole.share)
		}
	}

	var settings []results.Setting
	for _, name := range slices.Sorted(maps.Keys(values)) {
		settings = append(settings, results.Setting{Name: name, Value: values[name]})
	}
	return settings
}

// A wholeTime is a key that gives a job's time as papers do, in place of a generator's parameter
// that gives it as a share of the period. With T = 200, longest = 50 stands for high = 1/4.
type wholeTime struct{ key, share string }

var wholeTimes = []wholeTime{
	{key: "longest", share: "high"},
	{key: "shortest", share: "low"},
}

// appliesTo reports whether a generator has the share, and no parameter of its own under the key.
func (w wholeTime) appliesTo(info gen.Info) bool {
	return hasParameter(info, w.share) && !hasParameter(info, w.key)
}

func hasParameter(info gen.Info, name string) bool {
	return slices.ContainsFunc(info.Parameters, func(p gen.Parameter) bool { return p.Name == name })
}

// asShares returns the values with each whole time replaced by its share of the period.
func asShares(info gen.Info, period int64, values gen.Values) (gen.Values, error) {
	values = maps.Clone(values)
	for _, whole := range wholeTimes {
		time, given := values[whole.key]
		if !given {
			continue
		}
		if _, both := values[whole.share]; both {
			return nil, fmt.Errorf("give %s or %s, not both", whole.key, whole.share)
		}
		if !whole.appliesTo(info) {
			continue
		}

		if time.Den() != 1 || time.Num() < 1 || time.Num() > period {
			return nil, fmt.Errorf("%s = %v must be a whole number from 1 to the period, %d", whole.key, time, period)
		}
		values[whole.share] = problem.NewFraction(time.Num(), period)
		delete(values, whole.key)
	}
	return values, nil
}

// sortedSet returns the distinct values in rising order, in a new slice.
func sortedSet[T cmp.Ordered](values []T) []T {
	return slices.Compact(slices.Sorted(slices.Values(values)))
}
