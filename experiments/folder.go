package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/experiments/internal/store"
	"github.com/ratiolab/ratiolab/results"
)

// claim makes dir the folder of the manifest's experiment, unless that would
// lose results that are already there.
func claim(dir string, m results.Manifest, force bool, note func(string)) error {
	old, err := admits(dir, m, force)
	if err != nil {
		return err
	}
	if old == nil {
		if err := results.CreateManifest(dir, m); !errors.Is(err, fs.ErrExist) {
			return err
		}
		// Another sweep was quicker, so its experiment now has a say.
		if old, err = admits(dir, m, force); err != nil {
			return err
		}
		if old == nil {
			return fmt.Errorf("cannot write into %s: something else is in the way", dir)
		}
	}
	var rebuilt []string
	for _, a := range m.Experiment.Algorithms {
		if slices.ContainsFunc(old.Experiment.Algorithms, func(b results.Algorithm) bool { return a.Name == b.Name && a.Build != b.Build }) {
			rebuilt = append(rebuilt, a.Name)
		}
	}
	if len(rebuilt) > 0 {
		note(fmt.Sprintf("%s holds rows from another build of %s; running those again", dir, strings.Join(rebuilt, ", ")))
	}
	if old.Build.Solver != m.Build.Solver {
		note(dir + " holds optima from another revision of the solver; solving again")
	}
	// A shard that starts late must not hide a result that is already merged.
	if sameWork(*old, m) && reflect.DeepEqual(old.Presentation, m.Presentation) && (m.Shards == 0 || m.Shards == old.Shards) {
		return nil
	}
	return results.WriteManifest(dir, m)
}

func sameWork(a, b results.Manifest) bool {
	return reflect.DeepEqual(a.Experiment, b.Experiment) && a.Build.Solver == b.Build.Solver
}

// admits returns the folder's manifest, or nil if it has none, or the reason
// why the experiment must not be written there.
func admits(dir string, m results.Manifest, force bool) (*results.Manifest, error) {
	old, err := results.ReadManifest(dir)
	if errors.Is(err, results.ErrNoRun) {
		for _, name := range []string{"results.csv", "summary.csv", "instances.jsonl", "report.html"} {
			if _, err := os.Stat(filepath.Join(dir, name)); err == nil && !force {
				return nil, fmt.Errorf("%s holds a %s but no manifest, so it is left alone; choose another --out, or let --force replace it", dir, name)
			}
		}
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	if lost := old.Experiment.MissingFrom(m.Experiment); len(lost) > 0 {
		return nil, fmt.Errorf("%s holds another experiment: %s. Its results stay; choose another --out", dir, strings.Join(lost, "; "))
	}
	return &old, nil
}

// spareFiles refuses to let the results replace a file of the user's.
func spareFiles(dir string, force bool) error {
	if force {
		return nil
	}
	return results.CheckFolder(dir)
}

// publish writes the result files from the pieces, and marks the run finished.
func publish(ctx context.Context, pieces store.Store, workers int, force bool) (*results.Run, error) {
	m := pieces.Manifest
	tasks := func(yield func(func() (results.Batch, error)) bool) {
		for block := range store.Blocks(m.Experiment) {
			if !yield(func() (results.Batch, error) {
				piece, err := pieces.Load(block)
				if err != nil {
					return results.Batch{}, err
				}
				return piece.Batch(m.Experiment)
			}) {
				return
			}
		}
	}
	stillOurs := func() error {
		now, err := results.ReadManifest(pieces.Dir)
		if err == nil && !sameWork(now, m) {
			return fmt.Errorf("%s: another sweep has changed the experiment meanwhile, and will write the results", pieces.Dir)
		}
		return err
	}
	// A file may have been edited while the sweep ran.
	err := results.Write(ctx, pieces.Dir, m.Experiment, workers, tasks, func() error { return cmp.Or(stillOurs(), spareFiles(pieces.Dir, force)) })
	if errors.Is(err, store.ErrIncomplete) || err == nil {
		err = cmp.Or(stillOurs(), err)
	}
	if err != nil {
		return nil, err
	}
	m.Finished = true
	results.RemoveAbandonedDrafts(pieces.Dir)
	return &results.Run{Dir: pieces.Dir, Manifest: m}, results.WriteManifest(pieces.Dir, m)
}
