package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/experiments/internal/store"
	"github.com/ratiolab/ratiolab/results"
)

// Merge combines the shards of one experiment and writes the results into out,
// which may be one of them. It changes nothing if a shard is foreign, conflicts
// with another or is missing.
func Merge(ctx context.Context, dirs []string, out string, workers int) (*results.Run, error) {
	return MergeWith(ctx, dirs, out, MergeOptions{Workers: workers})
}

// MergeOptions mean what they do in SweepOptions.
type MergeOptions struct {
	Workers int
	Force   bool
}

// MergeWith is Merge with options.
func MergeWith(ctx context.Context, dirs []string, out string, options MergeOptions) (*results.Run, error) {
	shards, err := openShards(dirs)
	if err != nil {
		return nil, err
	}
	m := shards[0].Manifest
	if m.Finished = false; m.Shards == 0 {
		m.Shards = shards[len(shards)-1].Manifest.Shards
	}
	target := store.Store{Dir: out, Manifest: m}
	_, err = admits(out, m, options.Force)
	if err = cmp.Or(err, spareFiles(out, options.Force)); err != nil {
		return nil, err
	}
	// What out already holds is kept, and must agree with the shards too.
	shards = append(slices.DeleteFunc(shards, func(s store.Store) bool { return sameFolder(s.Dir, out) }), target)
	status, err := survey(ctx, m, false, shards...)
	if err != nil {
		return nil, err
	}
	if total := status.Total; total.Missing > 0 {
		return nil, fmt.Errorf("%d of %d rows are missing; %s", total.Missing, total.Missing+total.Done, status.Advice())
	}
	if err := claim(out, m, options.Force, func(string) {}); err != nil {
		return nil, err
	}
	// Shards that shared the folder out have their pieces in place already.
	if len(shards) > 1 {
		if err := gather(ctx, shards, target); err != nil {
			return nil, err
		}
	}
	return publish(ctx, target, cmp.Or(options.Workers, runtime.GOMAXPROCS(0)), options.Force)
}

// gather saves each block's combined piece in the target.
func gather(ctx context.Context, shards []store.Store, target store.Store) error {
	for block := range store.Blocks(target.Manifest.Experiment) {
		piece, err := combine(shards, block)
		if err = cmp.Or(err, ctx.Err()); err == nil {
			err = target.Save(piece)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Advice says how to get the missing rows.
func (s Status) Advice() string {
	if len(s.MissingShards) == 0 {
		return "run the sweep again"
	}
	var names []string
	for _, shard := range s.MissingShards[:min(len(s.MissingShards), 50)] {
		names = append(names, fmt.Sprintf("%d/%d", shard, s.Shards))
	}
	if more := len(s.MissingShards) + s.moreShards - len(names); more > 0 {
		names = append(names, fmt.Sprintf("and %d more", more))
	}
	return "missing or unfinished shards: " + strings.Join(names, ", ")
}

func sameFolder(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

func openShards(dirs []string) (shards []store.Store, err error) {
	if len(dirs) == 0 {
		return nil, errors.New("there is nothing to merge")
	}
	for _, dir := range dirs {
		m, err := results.ReadManifest(dir)
		if err != nil {
			return nil, err
		}
		shards = append(shards, store.Store{Dir: dir, Manifest: m})
		if differences := foreign(m, shards[0].Manifest); len(differences) > 0 {
			return nil, fmt.Errorf("%s is not a shard of the same experiment as %s: %s", dir, dirs[0], strings.Join(differences, "; "))
		}
		// Families may be named, and so ordered, differently; pieces do not depend on that.
		shards[len(shards)-1].Manifest.Experiment = shards[0].Manifest.Experiment
	}
	return shards, nil
}

func foreign(m, first results.Manifest) []string {
	if differences := m.Experiment.MissingFrom(first.Experiment); len(differences) > 0 {
		return differences
	}
	if differences := first.Experiment.MissingFrom(m.Experiment); len(differences) > 0 {
		return []string{"the latter has more: " + strings.Join(differences, "; ")}
	}
	var differences []string
	for a, algorithm := range m.Experiment.Algorithms {
		if algorithm.Build != first.Experiment.Algorithms[a].Build {
			differences = append(differences, fmt.Sprintf("it ran another build of %s", algorithm.Name))
		}
	}
	if m.Build.Solver != first.Build.Solver {
		differences = append(differences, "it ran another revision of the solver")
	}
	return differences
}

func combine(shards []store.Store, block store.Block) (*store.Piece, error) {
	joint := &store.Piece{Block: block, Entries: make([]*store.Entry, block.Count)}
	for _, shard := range shards {
		piece, err := shard.Load(block)
		if err != nil {
			return nil, err
		}
		joint.Damaged = joint.Damaged || piece.Damaged
		if err := joint.Absorb(piece, shard.Manifest.Experiment); err != nil {
			return nil, fmt.Errorf("%s conflicts with another shard: %w", shard.Path(block), err)
		}
	}
	return joint, nil
}
