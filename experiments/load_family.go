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
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/instancefile"
)

func (l loader) readFamily(table *tomltree.Value) {
	var family Family
	if table.Get("files") != nil {
		family = l.familyFromFiles(table)
	} else {
		family = l.generatedFamily(table)
	}
	if table.Err() != nil {
		return
	}
	family.Name = cmp.Or(table.Get("name").Text(), family.Name)
	family.WorstCase = table.Get("worst_case").Bool(family.Generator.Info().WorstCase)
	if table.Check(l.checkFamily(family)) {
		l.Families = append(l.Families, family)
	}
}

func (l loader) generatedFamily(table *tomltree.Value) (family Family) {
	keys := []string{"generator", "files", "name", "worst_case", "period", "n", "instances"}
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
	family.Family, err = gen.NewFamily(generator, table.Get("period").Int(0, 1, math.MaxInt64), values)
	table.Check(err)
	return family
}

func (l loader) familyFromFiles(table *tomltree.Value) (family Family) {
	table.Only("files", "name", "worst_case", "period", "input_format", "encoding", "decimal", "delimiter", "column", "sheet", "round")
	options := instancefile.Options{
		Beta: new(problem.Fraction), Note: l.Note, Format: instancefile.Format(table.Get("input_format").Text()),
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
		return family
	}
	family.Name = nameOfFiles(paths[0])
	for i, path := range paths {
		if path == "-" {
			l.stdin = true
		} else if !filepath.IsAbs(path) {
			paths[i] = filepath.Join(l.dir, path)
		}
	}
	instances, err := instancefile.Load(paths, l.Stdin, options)
	if table.Get("files").Check(err) {
		// The family is its content: moving the files keeps the work, and editing them does not.
		family.Generator = gen.List(gen.Info{Name: "files-" + gen.Digest(instances)}, instances)
		l.readings = append(l.readings, describeFiles(cmp.Or(table.Get("name").Text(), family.Name), formats, instances))
	}
	return family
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
