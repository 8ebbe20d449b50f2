// Package results reads and writes run folders.
//
// A sweep writes a Manifest, then its Samples through Write. Open and
// Run.Samples stream them back, in memory that does not grow with their number.
// The sub-packages summary, tables, figures and report present them.
// docs/run-folder.md describes the files.
package results

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/internal/atomicfile"
	"github.com/ratiolab/ratiolab/problem"
)

// Format is the newest version of the run folder. A run that needs nothing of it is
// written in the oldest that holds it, which Design.Format returns.
const Format = 2

const manifestFile = "manifest.json"

// ErrNoRun reports a folder without a manifest.
var ErrNoRun = errors.New("not a run folder: it has no " + manifestFile)

// A Manifest says what a run folder holds and what made it.
type Manifest struct {
	Format       int          `json:"format"`
	Finished     bool         `json:"finished"`         // results.csv holds this experiment
	Shards       int          `json:"shards,omitempty"` // the N of the last --shard I/N
	Source       string       `json:"source,omitempty"` // the experiment file, as the user named it
	Experiment   Design       `json:"experiment"`
	Build        Build        `json:"build"`
	Machine      Machine      `json:"machine"`
	Presentation Presentation `json:"presentation,omitzero"`
}

// A Design is an experiment with every default filled in, in a canonical order.
type Design struct {
	Seed       uint64             `json:"seed"`
	Algorithms []Algorithm        `json:"algorithms"`
	Betas      []problem.Fraction `json:"beta"` // rising
	Epsilon    problem.Fraction   `json:"epsilon"`
	WorkLimit  int64              `json:"work_limit"`
	TimeLimit  string             `json:"time_limit,omitempty"`
	Families   []Family           `json:"families"`
	// Factors names the settings that vary, each of which is a column of results.csv.
	Factors []string `json:"factors,omitempty"`
}

// An Algorithm is one that a run measures.
type Algorithm struct {
	Name      string            `json:"name"`
	Build     string            `json:"build"`             // a digest of its code
	Command   []string          `json:"command,omitempty"` // if it is an external program
	Bound     string            `json:"bound,omitempty"`   // the user's formula
	Epsilon   *problem.Fraction `json:"epsilon,omitempty"` // if it is not the design's
	Label     string            `json:"label,omitempty"`
	VariantOf string            `json:"variant_of,omitempty"` // the algorithm, if this is it at one ε of several
	// Guarantees has its proved bounds on each model of the run, by the model's String.
	Guarantees map[string][]heuristics.Guarantee `json:"guarantees,omitempty"`
}

// A Family is a source of job sets.
type Family struct {
	Name      string         `json:"name"`
	Recipe    string         `json:"recipe"` // generator, period and parameters
	WorstCase bool           `json:"worst_case"`
	Groups    []Group        `json:"groups"`
	Model     *problem.Model `json:"model,omitempty"`
	Settings  []Setting      `json:"settings,omitempty"` // of its generator
	Order     int            `json:"order,omitempty"`    // its place in the experiment
	// Algorithms names those that run on it, unless all do.
	Algorithms []string `json:"algorithms,omitempty"`
}

// A Setting is a number that shapes a family.
type Setting struct {
	Name  string           `json:"name"`
	Value problem.Fraction `json:"value"`
}

// A Group is the instances of a family with one size. N is 0 for a family that
// lists its instances, whatever their sizes.
type Group struct {
	N         int `json:"n"`
	Instances int `json:"instances"`
}

// A Build identifies the program.
type Build struct {
	Version string `json:"version"`
	Go      string `json:"go"`
	Solver  int    `json:"solver_revision"`
}

// A Machine identifies the hardware, as far as timings depend on it.
type Machine struct {
	System       string `json:"system"`
	Architecture string `json:"architecture"`
	Cores        int    `json:"cores"`
}

// ReadManifest reads a folder's manifest, whether or not its run is finished.
func ReadManifest(dir string) (Manifest, error) {
	path := filepath.Join(dir, manifestFile)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Manifest{}, fmt.Errorf("%s: %w", dir, ErrNoRun)
	}
	if err != nil {
		return Manifest{}, err
	}
	// The version is read first, since a newer format may not fit the rest.
	var version struct{ Format int }
	var m Manifest
	if err = json.Unmarshal(text, &version); err == nil && version.Format > Format {
		return Manifest{}, fmt.Errorf("%s: format %d is newer than this ratiolab, which reads up to format %d; upgrade ratiolab", path, version.Format, Format)
	}
	if err = cmp.Or(err, json.Unmarshal(text, &m)); err == nil {
		err = m.validate()
	}
	if err != nil {
		return Manifest{}, fmt.Errorf("%s is damaged or not ratiolab's: %w", path, err)
	}
	return m, nil
}

func (m Manifest) validate() error {
	d := m.Experiment
	if m.Format < 1 || d.RowsPerInstance() == 0 || len(d.Families) == 0 {
		return errors.New("it lacks a format version, an algorithm, a β or a family")
	}
	for i, beta := range d.Betas {
		if beta.Sign() < 0 || i > 0 && beta.Cmp(d.Betas[i-1]) <= 0 {
			return fmt.Errorf("β = %v is negative or out of order", beta)
		}
	}
	for f, family := range d.Families {
		if d.RowsOf(f) == 0 || len(family.Groups) == 0 || slices.ContainsFunc(family.Groups, func(g Group) bool { return g.N < 0 || g.Instances < 1 }) {
			return fmt.Errorf("the family %q has no instances or no algorithm", family.Name)
		}
	}
	return heuristics.CheckEpsilon(d.Epsilon)
}

// WriteManifest replaces a folder's manifest.
func WriteManifest(dir string, m Manifest) error {
	return WriteFile(filepath.Join(dir, manifestFile), m.encode)
}

// CreateManifest writes a folder's first manifest. If another process has been
// quicker, it leaves that one and returns an error that is fs.ErrExist.
func CreateManifest(dir string, m Manifest) error {
	return atomicfile.Create(filepath.Join(dir, manifestFile), m.encode)
}

func (m Manifest) encode(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(m)
}
