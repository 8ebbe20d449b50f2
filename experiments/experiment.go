// Package experiments measures algorithms against the optimum over families of
// instances and a grid of β.
//
// Load reads an Experiment from TOML, or a program fills one in. Sweep does the
// work and writes a run folder, and Report turns that into a verdict, tables and
// figures. The sub-packages check bounds, search for worst cases, keep
// witnesses and submit sweeps to Slurm.
package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/ratiolab/ratiolab/experiments/corpus"
	"github.com/ratiolab/ratiolab/gen"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/internal/suggest"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// DefaultWorkLimit is the solver's work for one instance and β: a few seconds.
const DefaultWorkLimit = 2_000_000_000

// An Experiment is every combination of an instance, a β and an algorithm.
// The order of its lists does not matter.
type Experiment struct {
	Seed       uint64
	Algorithms []heuristics.Algorithm
	Betas      []problem.Fraction
	Epsilon    problem.Fraction  // for the bounds of algorithms that have no ε of their own
	Bounds     map[string]string // a formula for each algorithm's name that has one
	Families   []Family
	WorkLimit  int64         // 0 means DefaultWorkLimit
	TimeLimit  time.Duration // if set, unproved results depend on the machine
	// Factors names settings that are columns of results.csv even if they do not vary.
	Factors      []string
	Presentation results.Presentation
	Cluster      Cluster
	// MergeCluster replaces, where it is not empty, what Cluster says for the job that merges.
	MergeCluster Cluster
	// SbatchOptions are for every job, and MergeSbatchOptions follow them for the merge.
	SbatchOptions, MergeSbatchOptions []string

	source   string
	stdin    bool
	model    problem.ModelKeys      // from LoadOptions
	readings []string               // what each family of files was understood to hold
	programs []heuristics.Algorithm // defined in the file, whether used or not
	// statedModels has each family's keys, or those of [model] if there is no family.
	statedModels []problem.ModelKeys
}

// A Family says how many instances of which sizes to draw.
type Family struct {
	gen.Family
	Name      string // the generator's, if empty
	Sizes     []int  // unused if the generator lists its instances
	Instances int    // for each size
	WorstCase bool
	// Algorithms names those of the experiment that run on it. If nil, all do that serve its model.
	Algorithms []string

	stated gen.Values // as the file gave them, whole times too
	varied []string   // the settings that tell it from the others of its product
}

// Cluster is what a sweep asks of Slurm. An empty field leaves Slurm's default.
type Cluster struct {
	Partition, Account, Time, Memory string
	Cores, Tasks                     int
}

// Or fills the empty fields from the fallback.
func (c Cluster) Or(fallback Cluster) Cluster {
	return Cluster{
		Partition: cmp.Or(c.Partition, fallback.Partition), Account: cmp.Or(c.Account, fallback.Account), Time: cmp.Or(c.Time, fallback.Time),
		Memory: cmp.Or(c.Memory, fallback.Memory), Cores: cmp.Or(c.Cores, fallback.Cores), Tasks: cmp.Or(c.Tasks, fallback.Tasks),
	}
}

// Source returns the path that the experiment was loaded from, if any.
func (e *Experiment) Source() string { return e.source }

// ModelOverride returns the keys that replaced those of the experiment's file.
func (e *Experiment) ModelOverride() problem.ModelKeys { return e.model }

// ReadsStdin reports whether a family came from standard input.
func (e *Experiment) ReadsStdin() bool { return e.stdin }

// Programs returns the external programs that the experiment's file defines.
func (e *Experiment) Programs() []heuristics.Algorithm { return e.programs }

// Close ends the processes of the external programs.
func (e *Experiment) Close() error { return CloseAll(slices.Concat(e.Algorithms, e.programs)) }

// CloseAll closes those of the algorithms that have a Close method.
func CloseAll(algorithms []heuristics.Algorithm) (err error) {
	for _, algorithm := range algorithms {
		if closer, ok := algorithm.(io.Closer); ok {
			err = errors.Join(err, closer.Close())
		}
	}
	return err
}

// Generators returns all built-in generators, the corpus among them.
func Generators() []gen.Generator {
	return append(gen.Builtin(), corpus.Generator(), corpus.ModelGenerator(nil))
}

// FindGenerator returns the first generator of that name, or suggests the nearest name.
func FindGenerator(name string, among []gen.Generator) (gen.Generator, error) {
	return find("generator", name, among, func(g gen.Generator) string { return g.Info().Name })
}

// NewFamily is gen.NewFamily under a model, of which a generator may list the worst cases.
// The values shortest and longest stand for low and high, in whole numbers.
func NewFamily(generator gen.Generator, period int64, values gen.Values, model *problem.Model) (gen.Family, error) {
	if name := generator.Info().Name; name == corpus.ModelGenerator(nil).Info().Name {
		if generator = corpus.ModelGenerator(model); generator.Info().Listed == 0 {
			return gen.Family{}, fmt.Errorf("%s has no instance of %s; ratiolab search finds some", name, model.Title())
		}
	}
	values, err := asShares(generator.Info(), period, values)
	if err != nil {
		return gen.Family{}, err
	}
	family, err := gen.NewFamily(generator, period, values)
	family.Model = model
	return family, err
}

// Usual returns those of the algorithms that run on a model unless the user chooses.
func Usual(model *problem.Model, among []heuristics.Algorithm) []heuristics.Algorithm {
	return slices.DeleteFunc(slices.Clone(among), func(a heuristics.Algorithm) bool { return !heuristics.Describe(a).Usual(model) })
}

// FindAlgorithm returns the first algorithm of that name, or suggests the nearest name.
func FindAlgorithm(name string, among []heuristics.Algorithm) (heuristics.Algorithm, error) {
	return find("algorithm", name, among, heuristics.Algorithm.Name)
}

func find[T any](kind, name string, among []T, nameOf func(T) string) (none T, err error) {
	var names []string
	for _, candidate := range among {
		if names = append(names, nameOf(candidate)); nameOf(candidate) == name {
			return candidate, nil
		}
	}
	return none, suggest.Unknown(kind, name, names)
}

// reservedNames must never grow: a program hides a built-in algorithm that came after it.
var reservedNames = []string{"h", "ls", "lpt", "h-plus", "ls-append", "lpt-append", "exact"}

// CheckProgramName refuses a name under which an external program could be
// mistaken for one of the first built-in algorithms, or could not be listed in a flag.
func CheckProgramName(name string) error {
	if slices.Contains(reservedNames, name) {
		return fmt.Errorf("the name %q is taken by a built-in algorithm", name)
	}
	if strings.Contains(name, ",") {
		return fmt.Errorf("the name %q must not hold a comma", name)
	}
	return checkName(name)
}

const maxNameLength = 200

func checkName(name string) error {
	if strings.TrimSpace(name) == "" || utf8.RuneCountInString(name) > maxNameLength || !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl) {
		return fmt.Errorf("the name %.60q must be one line of 1 to %d characters", name, maxNameLength)
	}
	return nil
}
