package experiments

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/experiments/internal/tomltree"
	"github.com/ratiolab/ratiolab/gen"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/instancefile"
)

// familyKeys are for families of both kinds.
func familyKeys(more ...string) []string {
	return slices.Concat(more, []string{"files", "name", "worst_case", "period", "algorithms", "model"}, problem.ModelKeyNames())
}

// readFamily adds a family for each combination of the lists in the table.
func (l loader) readFamily(table *tomltree.Value) {
	table.Get("model").Only(problem.ModelKeyNames()...)
	var generator gen.Generator
	keys := []string{"period"}
	if table.Get("files") == nil {
		if generator, keys = l.readGenerator(table); generator == nil {
			return
		}
	}
	own := l.readAlgorithms(table.Get("algorithms"))
	// A flag leaves one value of a list.
	var overridden map[string]json.RawMessage
	flags, _ := json.Marshal(l.LoadOptions.Model)
	json.Unmarshal(flags, &overridden)
	keys = append(keys, slices.DeleteFunc(problem.ModelKeyNames(), func(name string) bool { return overridden[name] != nil })...)
	for _, c := range l.product(keys, table, table.Get("model"), l.shared) {
		var families []Family
		model := l.model(c, table, table.Get("model"))
		if generator == nil {
			families = l.familiesFromFiles(table, c.values["period"], model)
		} else {
			families = []Family{l.generatedFamily(table, generator, c, model)}
		}
		for _, family := range families {
			if table.Err() != nil {
				return
			}
			if family.Name = cmp.Or(table.Get("name").Text(), family.Name); len(families) > 1 {
				family.Name = strings.TrimSpace(family.Name + " " + family.Model.String())
			}
			if family.varied = c.varied; family.Name != "" {
				family.Name = strings.Join(append([]string{family.Name}, c.varied...), " ")
			}
			family.WorstCase = table.Get("worst_case").Bool(family.Generator.Info().WorstCase)
			for _, algorithm := range own {
				family.Algorithms = append(family.Algorithms, algorithm.Name())
				table.Get("algorithms").Check(heuristics.CheckServes(algorithm, family.Model))
			}
			if table.Check(l.checkFamily(family)) {
				l.Families = append(l.Families, family)
				l.statedModels = append(l.statedModels, model.Over(keysOfFiles(family, generator)))
			}
		}
	}
}

// keysOfFiles returns what a family's instance files say of its model, if it has files.
func keysOfFiles(family Family, generator gen.Generator) problem.ModelKeys {
	if generator != nil {
		return problem.ModelKeys{}
	}
	return family.Model.Keys()
}

// readGenerator also returns its numeric keys.
func (l loader) readGenerator(table *tomltree.Value) (gen.Generator, []string) {
	if table.Get("generator") == nil {
		table.Only(familyKeys("generator", "n", "instances")...)
		table.Check(errors.New(`a family needs the key "generator" or "files"`))
		return nil, nil
	}
	generator, err := FindGenerator(table.Get("generator").Text(), l.Generators)
	if !table.Get("generator").Check(err) {
		return nil, nil
	}
	info, numeric, others := generator.Info(), []string{"period"}, []string{"generator"}
	for _, parameter := range info.Parameters {
		numeric = append(numeric, parameter.Name)
	}
	for _, key := range slices.Sorted(maps.Keys(wholeTimes)) {
		if hasParameter(info, wholeTimes[key]) && !hasParameter(info, key) {
			numeric = append(numeric, key)
		}
	}
	if info.Listed == 0 {
		others = append(others, "n", "instances")
	}
	table.Only(familyKeys(append(others, numeric[1:]...)...)...)
	return generator, numeric
}

func (l loader) generatedFamily(table *tomltree.Value, generator gen.Generator, c choice, keys problem.ModelKeys) Family {
	family := Family{Instances: int(table.Get("instances").Int(100, 1, math.MaxInt32)), stated: gen.Values{}}
	for _, key := range slices.Sorted(maps.Keys(c.values)) {
		if key != "period" && !slices.Contains(problem.ModelKeyNames(), key) {
			family.stated[key] = c.values[key].Fraction(problem.Fraction{})
		}
	}
	for _, size := range table.Get("n").Items() {
		family.Sizes = append(family.Sizes, int(size.Int(1, 1, gen.MaxJobs)))
	}
	model, err := problem.NewModel(keys)
	table.Check(err)
	family.Family, err = NewFamily(generator, c.values["period"].Int(0, 1, math.MaxInt64), family.stated, model)
	table.Check(err)
	return family
}

// familiesFromFiles returns a family for each model among the files.
func (l loader) familiesFromFiles(table, period *tomltree.Value, keys problem.ModelKeys) (families []Family) {
	table.Only(familyKeys(
		"input_format", "layout", "ignore", "encoding", "decimal", "delimiter", "column", "sheet", "round")...)
	options := instancefile.Options{
		Model:     keys,
		Beta:      new(problem.Fraction),
		Note:      l.Note,
		Format:    instancefile.Format(table.Get("input_format").Text()),
		Layout:    table.Get("layout").Text(),
		Ignore:    table.Get("ignore").Texts(),
		Encoding:  table.Get("encoding").Text(),
		Decimal:   table.Get("decimal").Text(),
		Delimiter: table.Get("delimiter").Text(),
		Column:    table.Get("column").Text(),
		Sheet:     table.Get("sheet").Text(),
	}
	if period != nil {
		options.Period = new(period.Fraction(problem.Fraction{}))
	}
	if digits := table.Get("round"); digits != nil {
		options.Round = new(int(digits.Int(0, 0, math.MaxInt32)))
	}
	var formats []string
	options.Found = func(format instancefile.Format) { formats = append(formats, string(format)) }
	paths := table.Get("files").Texts()
	if len(paths) == 0 {
		table.Get("files").Check(errors.New("the list is empty"))
	}
	if table.Err() != nil {
		return nil
	}
	name := nameOfFiles(paths[0])
	for i, path := range paths {
		if path == "-" {
			l.stdin = true
		} else if !filepath.IsAbs(path) {
			paths[i] = filepath.Join(l.dir, path)
		}
	}
	instances, err := instancefile.Load(paths, l.Stdin, options)
	if !table.Get("files").Check(err) {
		return nil
	}
	l.readings = append(l.readings, describeFiles(cmp.Or(table.Get("name").Text(), name), formats, instances))
	for len(instances) > 0 {
		model := instances[0].Model
		alike := slices.DeleteFunc(slices.Clone(instances), func(in problem.Instance) bool { return !in.Model.Equal(model) })
		instances = slices.DeleteFunc(instances, func(in problem.Instance) bool { return in.Model.Equal(model) })
		// The family is its content: moving the files keeps the work, and editing them does not.
		families = append(families, Family{Name: name, Family: gen.Family{Generator: gen.List(gen.Info{Name: "files-" + gen.Digest(alike)}, alike), Model: model}})
	}
	return families
}

// describeFiles shows what was understood, since a misreading would go unseen in the ratios.
func describeFiles(name string, formats []string, instances []problem.Instance) string {
	bySize := func(a, b problem.Instance) int { return len(a.Jobs) - len(b.Jobs) }
	sizes := fmt.Sprintf("n = %d", len(slices.MinFunc(instances, bySize).Jobs))
	if most := fmt.Sprint(len(slices.MaxFunc(instances, bySize).Jobs)); sizes != "n = "+most {
		sizes += " to " + most
	}
	return fmt.Sprintf("family %s: %d instances from %d files, read as %s; %s", name, len(instances), len(formats),
		strings.Join(slices.Compact(slices.Sorted(slices.Values(formats))), " and "), sizes)
}

// nameOfFiles names a family after its first file, or after the folder of a glob.
func nameOfFiles(path string) string {
	if path == "-" {
		return "stdin"
	}
	if folder := filepath.Dir(path); strings.ContainsAny(filepath.Base(path), "*?") && folder != "." {
		path = folder
	}
	return filepath.Base(path)
}
