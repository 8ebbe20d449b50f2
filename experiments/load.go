package experiments

import (
	"errors"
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
	"github.com/ratiolab/ratiolab/problem"
)

const (
	mebibyte = 1 << 20
	// maxFileSize is ample, since an experiment file is written by hand or by a small script.
	maxFileSize = mebibyte
)

// These hold where the file says nothing. docs/experiments.md lists them.
const (
	defaultSeed      = 1
	defaultGrid      = "0:2:0.05"
	defaultInstances = 100
)

// These are the most that [slurm] may ask for.
const (
	maxCores = 1 << 16
	maxTasks = 1 << 22
)

var errEmptyList = errors.New("the list is empty")

// LoadOptions extend what an experiment file can name.
type LoadOptions struct {
	Algorithms []heuristics.Algorithm // these hide built-in ones of the same name
	Generators []gen.Generator        // so do these
	Stdin      io.Reader              // for a family whose file is "-"
	Note       func(string)           // told of guesses made in reading instance files
	Model      problem.ModelKeys      // these replace the file's
	// Chosen, unless empty, replaces each of the file's lists of algorithms. The paths of its
	// functions start at the current folder.
	Chosen []string
	// Printed, if not nil, gets what the file's Python functions print.
	Printed io.Writer
}

// Load reads an experiment file. Paths in it start at the file's folder. The commands
// that it names are found, but not started before they are needed. Its functions are imported once.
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
		return nil, fmt.Errorf("%s: an experiment file may have at most %d MiB", path, maxFileSize/mebibyte)
	}

	e, err := parse(path, text, options)
	if err != nil {
		return nil, err
	}
	e.source = path
	return e, nil
}

// A loader fills in an experiment from its file. Its methods return no errors: they record a fault
// at the value that has it, and read on. The document keeps the first, which parse returns.
type loader struct {
	experiment *Experiment
	options    LoadOptions
	dir        string // where the file's relative paths start

	generators  []gen.Generator        // the caller's, and then the built-in ones
	builtins    []heuristics.Algorithm // at the file's ε, or as variants if it has several
	sharedModel *tomltree.Value        // the table [model]
	// sharedMaintenance is for the families that have no rule of their own.
	sharedMaintenance maintenanceRule
	functions         []heuristics.Algorithm // those that a list of algorithms names directly
}

func parse(path string, text []byte, options LoadOptions) (*Experiment, error) {
	root, err := tomltree.Parse(path, text)
	if err != nil {
		return nil, err
	}
	root.Only("seed", "algorithms", "beta", "maintenance", "epsilon", "work_limit", "time_limit", "bounds",
		"model", "family", "program", "slurm", "table", "figure", "labels")

	l := &loader{
		experiment:  readSettings(root),
		options:     options,
		dir:         filepath.Dir(path),
		generators:  slices.Concat(options.Generators, Generators()),
		sharedModel: root.Get("model"),
	}
	l.experiment.modelOverride = options.Model
	l.sharedModel.Only(problem.ModelKeyNames()...)
	if maintenance := root.Get("maintenance"); maintenance != nil {
		l.sharedMaintenance = readMaintenanceRule(root.Get("beta"), maintenance, maintenanceRule{})
	}

	// Each step needs those before it: a family names algorithms, and a bound needs their models.
	l.readEpsilon(root.Get("epsilon"))
	for _, table := range root.Get("program").Items() {
		l.readProgram(table)
	}
	listed := l.readAlgorithms(root.Get("algorithms"))
	if len(options.Chosen) > 0 && root.Err() == nil {
		if listed, err = l.chosenAlgorithms(); err != nil {
			return nil, err
		}
	}
	l.readFamilies(root.Get("family"))
	l.assignAlgorithms(listed)
	l.readBounds(root.Get("bounds"))
	l.experiment.programs = append(l.experiment.programs, l.functions...)

	if err := root.Err(); err != nil {
		return nil, err
	}
	return l.experiment, nil
}

// readSettings returns an experiment with the keys that depend on no others.
func readSettings(root *tomltree.Value) *Experiment {
	e := &Experiment{}
	e.Seed = uint64(root.Get("seed").Int(defaultSeed, 0, math.MaxInt64))
	e.Presentation = readPresentation(root)
	e.WorkLimit = root.Get("work_limit").Int(0, 1, math.MaxInt64)
	e.TimeLimit = root.Get("time_limit").Duration()

	slurm := root.Get("slurm")
	e.Cluster, e.SbatchOptions = readCluster(slurm, "tasks", "merge")
	e.MergeCluster, e.MergeSbatchOptions = readCluster(slurm.Get("merge"))

	e.Betas = readBetas(root.Get("beta"))
	return e
}

// readCluster reads [slurm] or [slurm.merge], which may have moreKeys beside those that both take.
func readCluster(table *tomltree.Value, moreKeys ...string) (resources Cluster, sbatchOptions []string) {
	table.Only(append(moreKeys, "partition", "account", "time", "memory", "cores", "sbatch")...)
	resources = Cluster{
		Partition: table.Get("partition").Text(),
		Account:   table.Get("account").Text(),
		Time:      table.Get("time").Text(),
		Memory:    table.Get("memory").Text(),
		Cores:     int(table.Get("cores").Int(0, 1, maxCores)),
		Tasks:     int(table.Get("tasks").Int(0, 1, maxTasks)),
	}
	return resources, table.Get("sbatch").Texts()
}

func readBetas(list *tomltree.Value) []problem.Fraction {
	grid := defaultGrid
	if list != nil {
		grid = strings.Join(list.Texts(), ",")
	}
	betas, err := problem.ParseGrid(grid)
	list.Check(err)
	return betas
}
