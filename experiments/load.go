package experiments

import (
	"embed"
	_ "embed"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/experiments/internal/tomltree"
	"github.com/ratiolab/ratiolab/gen"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/internal/suggest"
	"github.com/ratiolab/ratiolab/problem"
)

// maxFileSize is in bytes; an experiment file is written by hand or by a small script.
const maxFileSize = 1 << 20

// LoadOptions extend what an experiment file can name.
type LoadOptions struct {
	Algorithms []heuristics.Algorithm // these hide built-in ones of the same name
	Generators []gen.Generator
	Stdin      io.Reader         // for a family whose file is "-"
	Note       func(string)      // told of guesses made in reading instance files
	Model      problem.ModelKeys // these replace the file's
}

//go:embed builtin/*.toml
var builtin embed.FS

// BuiltinNames returns the names of the built-in experiments, that of Builtin first.
func BuiltinNames() []string { return []string{"paper", "survey", "starter"} }

// BuiltinText returns the file of a built-in experiment.
func BuiltinText(name string) ([]byte, error) {
	if !slices.Contains(BuiltinNames(), name) {
		return nil, suggest.Unknown("experiment", name, BuiltinNames())
	}
	return builtin.ReadFile("builtin/" + name + ".toml")
}

// LoadBuiltin is Load for a built-in experiment.
func LoadBuiltin(name string, options LoadOptions) (*Experiment, error) {
	text, err := BuiltinText(name)
	if err != nil {
		return nil, err
	}
	return parse("the built-in experiment", text, options)
}

// Builtin returns the experiment that a sweep runs when given no file.
func Builtin() (*Experiment, error) { return LoadBuiltin(BuiltinNames()[0], LoadOptions{}) }

// Load reads an experiment file. Paths in it start at the file's folder. The
// programs that it names are found, but not started before they are needed.
func Load(path string, options LoadOptions) (*Experiment, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if err != nil {
		return nil, err
	}
	if len(text) > maxFileSize {
		return nil, fmt.Errorf("%s: an experiment file may have at most %d MiB", path, maxFileSize>>20)
	}
	e, err := parse(path, text, options)
	if err == nil {
		e.source = path
	}
	return e, err
}

// A loader reads on after a fault; the document keeps the first.
type loader struct {
	LoadOptions
	*Experiment
	dir      string
	shared   *tomltree.Value // the table [model]
	epsilons []problem.Fraction
}

func parse(path string, text []byte, options LoadOptions) (*Experiment, error) {
	root, err := tomltree.Parse(path, text)
	if err != nil {
		return nil, err
	}
	root.Only("seed", "algorithms", "beta", "epsilon", "work_limit", "time_limit", "bounds", "model", "family", "program", "slurm", "table", "figure", "labels")
	e := &Experiment{
		model:        options.Model,
		Seed:         uint64(root.Get("seed").Int(1, 0, math.MaxInt64)),
		Epsilon:      heuristics.DefaultEpsilon(),
		Presentation: readPresentation(root),
		WorkLimit:    root.Get("work_limit").Int(0, 1, math.MaxInt64),
		TimeLimit:    root.Get("time_limit").Duration(),
	}
	e.Cluster, e.SbatchOptions = readCluster(root.Get("slurm"), "tasks", "merge")
	e.MergeCluster, e.MergeSbatchOptions = readCluster(root.Get("slurm").Get("merge"))
	grid := "0:2:0.05"
	if root.Get("beta") != nil {
		grid = strings.Join(root.Get("beta").Texts(), ",")
	}
	e.Betas, err = problem.ParseGrid(grid)
	root.Get("beta").Check(err)

	root.Get("model").Only(problem.ModelKeyNames()...)
	options.Generators = slices.Concat(options.Generators, Generators())
	l := loader{options, e, filepath.Dir(path), root.Get("model"), readEpsilons(root.Get("epsilon"))}
	if len(l.epsilons) == 1 {
		e.Epsilon = l.epsilons[0]
	} else if len(l.epsilons) > 1 {
		e.Factors = append(e.Factors, "epsilon")
	}
	for _, table := range root.Get("program").Items() {
		l.readProgram(table)
	}
	e.Algorithms = l.readAlgorithms(root.Get("algorithms"))
	for _, table := range root.Get("family").Items() {
		l.readFamily(table)
	}
	if root.Get("family") == nil {
		for _, c := range l.product(problem.ModelKeyNames(), l.shared) {
			e.statedModels = append(e.statedModels, l.model(c))
		}
	}
	l.assignAlgorithms(root.Get("algorithms"))
	l.readBounds(root.Get("bounds"))
	if root.Err() != nil {
		return nil, root.Err()
	}
	return e, nil
}

func readCluster(table *tomltree.Value, moreKeys ...string) (Cluster, []string) {
	table.Only(append(moreKeys, "partition", "account", "time", "memory", "cores", "sbatch")...)
	return Cluster{
		Partition: table.Get("partition").Text(), Account: table.Get("account").Text(),
		Time: table.Get("time").Text(), Memory: table.Get("memory").Text(),
		Cores: int(table.Get("cores").Int(0, 1, 1<<16)), Tasks: int(table.Get("tasks").Int(0, 1, 1<<22)),
	}, table.Get("sbatch").Texts()
}
