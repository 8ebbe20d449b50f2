package experiments

import (
	"cmp"
	"embed"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/experiments/internal/suggest"
	"github.com/ratiolab/ratiolab/experiments/internal/tomltree"
	"github.com/ratiolab/ratiolab/gen"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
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
	dir  string
	keys problem.ModelKeys // of the table [model]
}

func parse(path string, text []byte, options LoadOptions) (*Experiment, error) {
	root, err := tomltree.Parse(path, text)
	if err != nil {
		return nil, err
	}
	root.Only("seed", "algorithms", "beta", "epsilon", "work_limit", "time_limit", "bounds", "model", "family", "program", "slurm")
	e := &Experiment{
		model:     options.Model,
		Seed:      uint64(root.Get("seed").Int(1, 0, math.MaxInt64)),
		Epsilon:   root.Get("epsilon").Fraction(heuristics.DefaultEpsilon()),
		WorkLimit: root.Get("work_limit").Int(0, 1, math.MaxInt64),
		TimeLimit: root.Get("time_limit").Duration(),
	}
	e.Cluster, e.SbatchOptions = readCluster(root.Get("slurm"), "tasks", "merge")
	e.MergeCluster, e.MergeSbatchOptions = readCluster(root.Get("slurm").Get("merge"))
	root.Get("epsilon").Check(heuristics.CheckEpsilon(e.Epsilon))
	grid := "0:2:0.05"
	if root.Get("beta") != nil {
		grid = strings.Join(root.Get("beta").Texts(), ",")
	}
	e.Betas, err = problem.ParseGrid(grid)
	root.Get("beta").Check(err)

	root.Get("model").Only(problem.ModelKeyNames()...)
	l := loader{options, e, filepath.Dir(path), readModel(root.Get("model"))}
	for _, table := range root.Get("program").Items() {
		l.readProgram(table)
	}
	e.Algorithms = l.readAlgorithms(root.Get("algorithms"))
	for _, table := range root.Get("family").Items() {
		l.readFamily(table)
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

func (l loader) readProgram(table *tomltree.Value) {
	table.Only("name", "command", "timeout", "files")
	name, command := table.Get("name").Text(), table.Get("command")
	if name == "" || !command.IsList() {
		table.Check(errors.New(`a program needs a name, and a command as a list such as ["python3", "mine.py"]`))
	}
	if table.Get("name").Check(CheckProgramName(name)); slices.ContainsFunc(l.programs, func(p heuristics.Algorithm) bool { return p.Name() == name }) {
		table.Check(fmt.Errorf("%q is defined twice", name))
	}
	program, err := external.New(external.Config{
		Name: name, Command: command.Texts(), Dir: l.dir, Timeout: table.Get("timeout").Duration(), Files: table.Get("files").Texts(),
	})
	if cmp.Or(command, table).Check(err) {
		l.programs = append(l.programs, program)
	}
}

func (l loader) available() []heuristics.Algorithm {
	return slices.Concat(l.LoadOptions.Algorithms, l.programs, heuristics.Builtin(l.Epsilon))
}

func (l loader) readAlgorithms(list *tomltree.Value) (algorithms []heuristics.Algorithm) {
	if list != nil && len(list.Items()) == 0 {
		list.Check(errors.New("the list is empty"))
	}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(list.Texts()))) {
		if name == "exact" {
			list.Check(errors.New(`every sweep runs the exact solver; leave "exact" out`))
		}
		if algorithm, err := FindAlgorithm(name, l.available()); list.Check(err) {
			algorithms = append(algorithms, algorithm)
		}
	}
	return algorithms
}

// assignAlgorithms gives each family without a list of its own the file's, as far as
// they serve its model; or failing that the usual ones and the programs.
func (l loader) assignAlgorithms(list *tomltree.Value) {
	listed := l.Experiment.Algorithms
	if list == nil && len(l.Families) == 0 {
		l.Experiment.Algorithms = append(Usual(nil, heuristics.Builtin(l.Epsilon)), l.programs...)
	}
	for i := range l.Families {
		family := &l.Families[i]
		if model := family.model(l.Seed); family.Algorithms == nil {
			candidates := listed
			if list == nil {
				candidates = append(Usual(model, heuristics.Builtin(l.Epsilon)), l.programs...)
			}
			for _, algorithm := range candidates {
				if heuristics.Describe(algorithm).Serves(model) {
					family.Algorithms = append(family.Algorithms, algorithm.Name())
				}
			}
		}
	}
	for _, family := range l.Families {
		for _, name := range family.Algorithms {
			if _, err := FindAlgorithm(name, l.Experiment.Algorithms); err != nil {
				algorithm, _ := FindAlgorithm(name, l.available())
				l.Experiment.Algorithms = append(l.Experiment.Algorithms, algorithm)
			}
		}
	}
	// A Go program may yet add algorithms, which should run wherever all of the file's do.
	for i, family := range l.Families {
		model := family.model(l.Seed)
		if !slices.ContainsFunc(l.Experiment.Algorithms, func(a heuristics.Algorithm) bool {
			return heuristics.Describe(a).Serves(model) != slices.Contains(family.Algorithms, a.Name())
		}) {
			l.Families[i].Algorithms = nil
		}
	}
}

// readModel takes the model's keys from a table that may have others too.
func readModel(table *tomltree.Value) (keys problem.ModelKeys) {
	for _, name := range problem.ModelKeyNames() {
		if value := table.Get(name); value != nil {
			value.Check(keys.Set(name, strings.Join(value.Texts(), ",")))
		}
	}
	return keys
}

func (l loader) readBounds(table *tomltree.Value) {
	l.Bounds = map[string]string{}
	for _, field := range table.Fields() {
		l.Bounds[field.Key()] = field.Text()
		field.Check(l.checkBound(field.Key()))
	}
}
