// Package experiments measures algorithms against the optimum over families of instances and a
// grid of β.
//
// Load reads an Experiment from TOML, or a program fills one in. Experiment.Sweep does the work and
// writes a run folder, and Report turns that into a verdict, tables and figures. A long sweep can
// be estimated beforehand with Experiment.Estimate, watched with ReadStatus, and cut into shards,
// which Merge combines. The sub-packages check bounds, search for and prove worst cases, keep
// witnesses and submit sweeps to Slurm.
//
// Within the package, a sweep takes these steps:
//
//  1. The load files read the TOML, and expand each list of settings into families.
//  2. The plan files validate the Experiment and put it in a canonical order, as a results.Design.
//  3. folder.go makes sure that the run folder holds no other experiment.
//  4. workers.go hands out the instances that the stored pieces lack, and measure.go does their rows.
//  5. publish.go writes the result files from the pieces.
package experiments

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"time"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// DefaultWorkLimit is the solver's work for one instance and β: a few seconds.
const DefaultWorkLimit = 2_000_000_000

// An Experiment is every combination of an instance, a β and an algorithm.
// The order of its lists does not change the results.
type Experiment struct {
	Seed       uint64
	Algorithms []heuristics.Algorithm
	Betas      []problem.Fraction
	Epsilon    problem.Fraction  // for the bounds of algorithms that have no ε of their own
	Bounds     map[string]string // a formula for each algorithm's name that has one
	Families   []Family
	WorkLimit  int64         // 0 means DefaultWorkLimit, or no limit if there is a TimeLimit
	TimeLimit  time.Duration // if set, unproved results depend on the machine
	// Factors names settings that are columns of results.csv even if they do not vary.
	Factors      []string
	Presentation results.Presentation
	Cluster      Cluster
	// MergeCluster replaces, where it is not empty, what Cluster says for the job that merges.
	MergeCluster Cluster
	// SbatchOptions are for every job, and MergeSbatchOptions follow them for the merge.
	SbatchOptions, MergeSbatchOptions []string

	// The rest is known only of an experiment that was loaded.
	source        string
	readsStdin    bool
	modelOverride problem.ModelKeys      // from LoadOptions
	readings      []string               // for the user: what each family of files was understood to hold
	programs      []heuristics.Algorithm // defined in the file, whether used or not
	runs          map[string]int         // of each program that states them, by the name that its variants share
	standalone    []string               // the names of the functions that LoadOptions.Chosen defines
	// statedModels has each family's keys, or those of [model] if there is no family.
	statedModels []problem.ModelKeys
}

// Source returns the path that the experiment was loaded from, if any.
func (e *Experiment) Source() string { return e.source }

// ModelOverride returns the keys that replaced those of the experiment's file.
func (e *Experiment) ModelOverride() problem.ModelKeys { return e.modelOverride }

// ReadsStdin reports whether a family came from standard input.
func (e *Experiment) ReadsStdin() bool { return e.readsStdin }

// Programs returns the external programs that the experiment's file defines, each variant apart.
func (e *Experiment) Programs() []heuristics.Algorithm { return e.programs }

// Close ends the processes of the external programs.
func (e *Experiment) Close() error { return CloseAll(slices.Concat(e.Algorithms, e.programs)) }

// CloseAll closes those of the algorithms that have a Close method.
func CloseAll(algorithms []heuristics.Algorithm) error {
	var errs []error
	for _, algorithm := range algorithms {
		if closer, ok := algorithm.(io.Closer); ok {
			errs = append(errs, closer.Close())
		}
	}
	return errors.Join(errs...)
}

// Cluster is what a sweep asks of Slurm. An empty field leaves the default.
type Cluster struct {
	Partition, Account, Time, Memory string
	Cores, Tasks                     int // the cores of each task, and the number of shards
}

// Or fills the empty fields from the fallback.
func (c Cluster) Or(fallback Cluster) Cluster {
	return Cluster{
		Partition: cmp.Or(c.Partition, fallback.Partition),
		Account:   cmp.Or(c.Account, fallback.Account),
		Time:      cmp.Or(c.Time, fallback.Time),
		Memory:    cmp.Or(c.Memory, fallback.Memory),
		Cores:     cmp.Or(c.Cores, fallback.Cores),
		Tasks:     cmp.Or(c.Tasks, fallback.Tasks),
	}
}
