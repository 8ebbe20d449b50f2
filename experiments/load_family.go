package experiments

import (
	"cmp"
	"errors"
	"fmt"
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

func (l loader) readFamily(table *tomltree.Value) {
	table.Get("model").Only(problem.ModelKeyNames()...)
	keys := l.LoadOptions.Model.Over(readModel(table).Over(readModel(table.Get("model"))).Over(l.keys))
	var families []Family
	if table.Get("files") != nil {
		families = l.familiesFromFiles(table, keys)
	} else {
		families = []Family{l.generatedFamily(table, keys)}
	}
	own := l.readAlgorithms(table.Get("algorithms"))
	if table.Err() != nil {
		return
	}
	for _, family := range families {
		if family.Name = cmp.Or(table.Get("name").Text(), family.Name); len(families) > 1 {
			family.Name = strings.TrimSpace(family.Name + " " + family.Model.String())
		}
		family.WorstCase = table.Get("worst_case").Bool(family.Generator.Info().WorstCase)
		for _, algorithm := range own {
			family.Algorithms = append(family.Algorithms, algorithm.Name())
			table.Get("algorithms").Check(heuristics.CheckServes(algorithm, family.Model))
		}
		if table.Check(l.checkFamily(family)) {
			l.Families = append(l.Families, family)
		}
	}
}

func (l loader) generatedFamily(table *tomltree.Value, modelKeys problem.ModelKeys) (family Family) {
	keys := append(familyKeys("generator"), "n", "instances")
	if table.Get("generator") == nil {
		table.Only(keys...)
		table.Check(errors.New(`a family needs the key "generator" or "files"`))
		return family
	}
	generator, err := FindGenerator(table.Get("generator").Text(), slices.Concat(l.Generators, Generators()))
	if !table.Get("generator").Check(err) {
		return family
	}
	info, values := generator.Info(), gen.Values{}
	if info.Listed > 0 {
		keys = keys[:len(keys)-2]
	}
	for _, parameter := range info.Parameters {
		keys = append(keys, parameter.Name)
		values[parameter.Name] = table.Get(parameter.Name).Fraction(parameter.Default)
	}
	table.Only(keys...)
	for _, size := range table.Get("n").Items() {
		family.Sizes = append(family.Sizes, int(size.Int(1, 1, gen.MaxJobs)))
	}
	family.Instances = int(table.Get("instances").Int(100, 1, math.MaxInt32))
	model, err := problem.NewModel(modelKeys)
	table.Check(err)
	family.Family, err = NewFamily(generator, table.Get("period").Int(0, 1, math.MaxInt64), values, model)
	table.Check(err)
	return family
}

// familiesFromFiles returns a family for each model among the files.
func (l loader) familiesFromFiles(table *tomltree.Value, keys problem.ModelKeys) (families []Family) {
	table.Only(familyKeys("input_format", "encoding", "decimal", "delimiter", "column", "sheet", "round")...)
	options := instancefile.Options{
		Model: keys, Beta: new(problem.Fraction), Note: l.Note, Format: instancefile.Format(table.Get("input_format").Text()),
		Encoding: table.Get("encoding").Text(), Decimal: table.Get("decimal").Text(), Delimiter: table.Get("delimiter").Text(),
		Column: table.Get("column").Text(), Sheet: table.Get("sheet").Text(),
	}
	if period := table.Get("period"); period != nil {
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
