package experiments

import (
	"errors"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/experiments/internal/modeltext"
	"github.com/ratiolab/ratiolab/experiments/internal/tomltree"
	"github.com/ratiolab/ratiolab/gen"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
)

// A familyTable is one [[family]] of the file. It stands for a family for each combination of its
// lists, and if it names files, for each model among those.
type familyTable struct {
	*tomltree.Value
	generator   gen.Generator          // nil if the table names files
	algorithms  []heuristics.Algorithm // nil if it has no list of its own
	maintenance maintenanceRule
}

// familyKeys returns the given keys, and then those that every [[family]] takes.
func familyKeys(more ...string) []string {
	common := []string{"files", "name", "worst_case", "period", "beta", "maintenance", "algorithms", "model"}
	return slices.Concat(more, common, problem.ModelKeyNames())
}

func (l *loader) readFamilies(list *tomltree.Value) {
	for _, table := range list.Items() {
		l.readFamilyTable(table)
	}

	// A file may serve only to define programs and a model, for commands such as solve and search.
	if list == nil {
		for _, c := range l.combinations(problem.ModelKeyNames(), l.sharedModel) {
			l.experiment.statedModels = append(l.experiment.statedModels, l.modelKeys(c))
		}
	}
}

// readFamilyTable adds the families that one [[family]] stands for.
func (l *loader) readFamilyTable(value *tomltree.Value) {
	table := familyTable{Value: value}
	ownModel := table.Get("model")
	ownModel.Only(problem.ModelKeyNames()...)

	listKeys := []string{"period"} // the keys that may be lists of levels
	if table.Get("files") == nil {
		table.generator = l.readGenerator(value)
		if table.generator == nil {
			return
		}
		listKeys = append(listKeys, parameterKeys(table.generator.Info())...)
	}
	listKeys = append(listKeys, unsetModelKeys(l.options.Model)...) // a flag replaces a whole list
	table.algorithms = l.readAlgorithms(table.Get("algorithms"))
	table.maintenance = l.readFamilysMaintenance(value, table.generator)

	for _, c := range l.combinations(listKeys, value, ownModel, l.sharedModel) {
		keys := l.modelKeys(c, value, ownModel)
		if table.generator != nil {
			l.addGeneratedFamily(table, c, keys)
		} else {
			l.addFamiliesOfFiles(table, c, keys)
		}
		if table.Err() != nil {
			return
		}
	}
}

// readGenerator returns the table's generator, or nil after a fault. It also checks the table's
// keys, since they depend on the generator.
func (l *loader) readGenerator(table *tomltree.Value) gen.Generator {
	name := table.Get("generator")
	if name == nil {
		table.Only(familyKeys("generator", "n", "instances")...) // a misspelt key is the likelier fault
		table.Check(errors.New(`a family needs the key "generator" or "files"`))
		return nil
	}
	generator, err := FindGenerator(name.Text(), l.generators)
	if !name.Check(err) {
		return nil
	}

	keys := []string{"generator"}
	if generator.Info().Listed == 0 {
		keys = append(keys, "n", "instances")
	}
	keys = append(keys, parameterKeys(generator.Info())...)
	table.Only(familyKeys(keys...)...)
	return generator
}

// parameterKeys returns the keys that set a generator's parameters.
func parameterKeys(info gen.Info) []string {
	var keys []string
	for _, parameter := range info.Parameters {
		keys = append(keys, parameter.Name)
	}
	for _, whole := range wholeTimes {
		if whole.appliesTo(info) {
			keys = append(keys, whole.key)
		}
	}
	return keys
}

// unsetModelKeys names the keys that are not set.
func unsetModelKeys(keys problem.ModelKeys) []string {
	texts := modeltext.ByKey(keys)
	return slices.DeleteFunc(problem.ModelKeyNames(), func(name string) bool { return texts[name] != "" })
}

// modelKeys returns the model of a combination. The keys of the options replace those in the
// family's own tables, and these replace those of [model].
//
// The family's keys and the inherited ones are collected apart, because a family with a calendar of
// its own must not inherit the keys of another calendar: under a [model] with a window, a family
// with a fixed calendar has no "earliest". ModelKeys.Over sees to that.
func (l *loader) modelKeys(c combination, ownTables ...*tomltree.Value) problem.ModelKeys {
	var own, inherited problem.ModelKeys
	for _, name := range problem.ModelKeyNames() {
		level := c.levels[name]
		if level == nil {
			continue
		}
		text := strings.Join(level.Texts(), " ")
		if lookUp(name, ownTables) != nil {
			level.Check(own.Set(name, text))
		} else {
			level.Check(inherited.Set(name, text))
		}
	}

	// Over must know the calendar of [model], even where the combination has another in its place.
	if calendar := l.sharedModel.Get("calendar"); calendar != nil && !calendar.IsList() {
		calendar.Check(inherited.Set("calendar", calendar.Text()))
	}
	return l.options.Model.Over(own.Over(inherited))
}

func (l *loader) addGeneratedFamily(table familyTable, c combination, keys problem.ModelKeys) {
	var family Family
	family.Instances = int(table.Get("instances").Int(defaultInstances, 1, math.MaxInt32))
	family.stated = readParameters(c)
	for _, size := range table.Get("n").Items() {
		family.Sizes = append(family.Sizes, int(size.Int(1, 1, gen.MaxJobs)))
	}

	model, err := problem.NewModel(keys)
	table.Check(err)
	period := c.levels["period"].Int(0, 1, math.MaxInt64)
	family.Family, err = NewFamily(table.generator, period, family.stated, model)
	if !table.Check(err) {
		return
	}

	family.Name = table.Get("name").Text()
	l.addFamily(table, c, family, keys)
}

// readParameters returns the levels of a combination that are for the generator.
func readParameters(c combination) gen.Values {
	values := gen.Values{}
	for _, key := range slices.Sorted(maps.Keys(c.levels)) {
		if key != "period" && !slices.Contains(problem.ModelKeyNames(), key) {
			values[key] = c.levels[key].Fraction(problem.Fraction{})
		}
	}
	return values
}

// addFamily completes a family with the keys that do not depend on where its job sets come from,
// and adds it if it is valid.
func (l *loader) addFamily(table familyTable, c combination, family Family, stated problem.ModelKeys) {
	family.varied = c.varied
	family.maintenance = table.maintenance
	if family.Name != "" { // otherwise the plan names it, when all families are known
		family.Name = withSettings(family.Name, c.varied)
	}
	family.WorstCase = table.Get("worst_case").Bool(family.Generator.Info().WorstCase)
	for _, algorithm := range table.algorithms {
		family.Algorithms = append(family.Algorithms, algorithm.Name())
		table.Get("algorithms").Check(heuristics.CheckServes(algorithm, family.Model))
	}

	e := l.experiment
	if table.Check(e.checkFamily(family)) {
		e.Families = append(e.Families, family)
		e.statedModels = append(e.statedModels, stated)
	}
}
