package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/internal/atomicfile"
)

// Format is the newest version of the run folder. A run that needs nothing of it is
// written in the oldest that holds it, which Design.Format and Presentation.Format tell.
const Format = 3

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
	damaged := func(cause error) error { return fmt.Errorf("%s is damaged or not ratiolab's: %w", path, cause) }

	// The version is read first, since a newer format may not fit the rest.
	var version struct{ Format int }
	if err := json.Unmarshal(text, &version); err != nil {
		return Manifest{}, damaged(err)
	}
	if version.Format > Format {
		return Manifest{}, fmt.Errorf(
			"%s: format %d is newer than this ratiolab, which reads up to format %d; upgrade ratiolab",
			path, version.Format, Format)
	}

	var m Manifest
	if err := json.Unmarshal(text, &m); err != nil {
		return Manifest{}, damaged(err)
	}
	if err := m.validate(); err != nil {
		return Manifest{}, damaged(err)
	}
	return m, nil
}

// validate checks the invariants of a Design, on which every reader relies.
func (m Manifest) validate() error {
	d := m.Experiment
	if m.Format < 1 || len(d.Algorithms) == 0 || len(d.Betas) == 0 || len(d.Families) == 0 {
		return errors.New("it lacks a format version, an algorithm, a β or a family")
	}

	if err := checkRising("β", d.Betas); err != nil {
		return err
	}
	for _, algorithm := range d.Algorithms {
		if algorithm.Runs < 0 || algorithm.Runs > MaxRuns {
			return fmt.Errorf("the algorithm %q has %d runs", algorithm.Name, algorithm.Runs)
		}
	}

	for f, family := range d.Families {
		if d.RowsOf(f) == 0 || !family.hasValidGroups() {
			return fmt.Errorf("the family %q has no instances or no algorithm", family.Name)
		}
		if err := d.checkBetas(family); err != nil {
			return fmt.Errorf("the family %q: %w", family.Name, err)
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
