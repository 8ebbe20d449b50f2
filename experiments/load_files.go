package experiments

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/experiments/internal/tomltree"
	"github.com/ratiolab/ratiolab/gen"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/instancefile"
)

// stdinPath stands for standard input among a family's files.
const stdinPath = "-"

// addFamiliesOfFiles reads the table's instance files, and adds a family for each model among them.
func (l *loader) addFamiliesOfFiles(table familyTable, c combination, keys problem.ModelKeys) {
	options := readFileOptions(table.Value, c.levels["period"])
	options.Model = keys
	if !table.maintenance.isOwn {
		options.Beta = new(problem.Fraction) // the files' own t is replaced, so they need have none
	}
	options.Note = l.options.Note
	var formats []string // one for each file
	options.Found = func(format instancefile.Format) { formats = append(formats, string(format)) }

	files := table.Get("files")
	paths := files.Texts()
	if len(paths) == 0 {
		files.Check(errEmptyList)
	}
	if table.Err() != nil {
		return
	}

	if slices.Contains(paths, stdinPath) {
		l.experiment.readsStdin = true
	}
	instances, err := instancefile.Load(l.locate(paths), l.options.Stdin, options)
	if !files.Check(err) {
		return
	}

	name := cmp.Or(table.Get("name").Text(), nameOfFiles(paths[0]))
	l.experiment.readings = append(l.experiment.readings, describeFiles(name, formats, instances))

	parts := splitByModel(instances)
	for _, part := range parts {
		family := Family{Family: listedFamily(part, table.maintenance.isOwn), Name: name}
		if len(parts) > 1 {
			family.Name = strings.TrimSpace(name + " " + family.Model.String())
		}
		l.addFamily(table, c, family, keys.Over(family.Model.Keys()))
	}
}

// readFileOptions reads the keys that say how to read the files. The period is a level, or nil.
func readFileOptions(table, period *tomltree.Value) instancefile.Options {
	table.Only(familyKeys(
		"input_format", "layout", "ignore", "encoding", "decimal", "delimiter", "column", "sheet", "round",
	)...)

	options := instancefile.Options{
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
	return options
}

// locate makes relative paths start at the experiment's folder.
func (l *loader) locate(paths []string) []string {
	var located []string
	for _, path := range paths {
		if path != stdinPath && !filepath.IsAbs(path) {
			path = filepath.Join(l.dir, path)
		}
		located = append(located, path)
	}
	return located
}

// splitByModel returns a list for each model, in the order in which the models first appear.
func splitByModel(instances []problem.Instance) [][]problem.Instance {
	var parts [][]problem.Instance
	for _, in := range instances {
		at := slices.IndexFunc(parts, func(part []problem.Instance) bool { return part[0].Model.Equal(in.Model) })
		if at < 0 {
			parts = append(parts, []problem.Instance{in})
		} else {
			parts[at] = append(parts[at], in)
		}
	}
	return parts
}

// listedFamily makes a family of instances of one model. Its recipe is a digest of their times, so
// moving the files keeps a sweep's work, and editing them does not. keepsMaintenance adds their t.
func listedFamily(instances []problem.Instance, keepsMaintenance bool) gen.Family {
	info := gen.Info{Name: "files-" + problem.Digest(instances)}
	model := instances[0].Model
	if !keepsMaintenance {
		return gen.Family{Generator: gen.List(info, instances), Model: model}
	}

	hash := sha256.New()
	for _, in := range instances {
		fmt.Fprintln(hash, in.Maintenance)
	}
	info.Name += fmt.Sprintf("-own-%.8x", hash.Sum(nil))
	return gen.Family{Generator: &wholeInstances{Generator: gen.List(info, instances), all: instances}, Model: model}
}

// wholeInstances is a gen.List that leaves each instance its t.
type wholeInstances struct {
	gen.Generator
	all []problem.Instance
}

func (w *wholeInstances) Generate(_ *rand.Rand, spec gen.Spec) (problem.Instance, error) {
	return w.all[spec.Index-1], nil
}

// describeFiles shows what was understood, since a misreading would go unseen in the ratios.
func describeFiles(name string, formats []string, instances []problem.Instance) string {
	bySize := func(a, b problem.Instance) int { return cmp.Compare(len(a.Jobs), len(b.Jobs)) }
	fewest := len(slices.MinFunc(instances, bySize).Jobs)
	most := len(slices.MaxFunc(instances, bySize).Jobs)
	sizes := fmt.Sprintf("n = %d", fewest)
	if most > fewest {
		sizes += fmt.Sprintf(" to %d", most)
	}

	return fmt.Sprintf("family %s: %d instances from %d files, read as %s; %s",
		name, len(instances), len(formats), strings.Join(sortedSet(formats), " and "), sizes)
}

// nameOfFiles names a family after its first file, or after the folder of a glob.
func nameOfFiles(path string) string {
	if path == stdinPath {
		return "stdin"
	}
	isGlob := strings.ContainsAny(filepath.Base(path), "*?")
	folder := filepath.Dir(path)
	if isGlob && folder != "." {
		return filepath.Base(folder)
	}
	return filepath.Base(path)
}
