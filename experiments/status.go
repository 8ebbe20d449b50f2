package experiments

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/ratiolab/ratiolab/experiments/internal/store"
	"github.com/ratiolab/ratiolab/results"
)

// A Status says how far a run is.
type Status struct {
	Finished      bool           `json:"finished"`
	Total         FamilyStatus   `json:"total"`
	Families      []FamilyStatus `json:"families"`
	Pieces        int            `json:"pieces"`
	DamagedPieces int            `json:"damaged_pieces"`
	Shards        int            `json:"shards"`
	MissingShards []int          `json:"missing_shards"`
	FirstFailure  string         `json:"first_failure,omitempty"`
}

// A FamilyStatus counts rows. Done includes Failed and Unproved.
type FamilyStatus struct {
	Name     string `json:"name,omitempty"`
	Done     int    `json:"done"`
	Missing  int    `json:"missing"`
	Failed   int    `json:"failed"`
	Unproved int    `json:"unproved"`
}

func (f *FamilyStatus) add(t store.Tally) {
	f.Done, f.Missing, f.Failed, f.Unproved = f.Done+t.Done, f.Missing+t.Missing, f.Failed+t.Failed, f.Unproved+t.Unproved
}

// ReadStatus reads every piece of a run folder.
func ReadStatus(ctx context.Context, dir string) (Status, error) {
	m, err := results.ReadManifest(dir)
	if err != nil {
		return Status{}, err
	}
	return survey(ctx, m, false, store.Store{Dir: dir, Manifest: m}.Load)
}

// survey counts the rows of the pieces that load gives. With retry, a shard
// with failed or unproved rows counts as missing too.
func survey(ctx context.Context, m results.Manifest, retry bool, load func(store.Block) (*store.Piece, error)) (Status, error) {
	status := Status{Finished: m.Finished, Shards: m.Shards, MissingShards: []int{}}
	for _, family := range m.Experiment.Families {
		status.Families = append(status.Families, FamilyStatus{Name: family.Name})
	}
	for block := range store.Blocks(m.Experiment) {
		piece, err := load(block)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return Status{}, err
		}
		tally := piece.Tally(m.Experiment)
		status.Total.add(tally)
		status.Families[block.Family].add(tally)
		if status.Pieces++; piece.Damaged {
			status.DamagedPieces++
		}
		if at, known := slices.BinarySearch(status.MissingShards, block.Shard(m.Shards)); m.Shards > 0 && !known && (tally.Missing > 0 || retry && tally.Failed+tally.Unproved > 0) {
			status.MissingShards = slices.Insert(status.MissingShards, at, block.Shard(m.Shards))
		}
		for _, entry := range piece.Entries {
			if status.FirstFailure == "" && entry != nil && len(entry.Failures) > 0 {
				f := entry.Failures[0]
				status.FirstFailure = fmt.Sprintf("%s on %s at β = %v: %s", f.Algorithm, entry.Instance.Name, f.Beta, f.Reason)
			}
		}
	}
	return status, nil
}

// Status is ReadStatus for this experiment, cut into options.Shards shards or
// as many as it has pieces. It writes nothing, and the folder need not exist.
// It fails if a sweep would refuse the folder.
func (e *Experiment) Status(ctx context.Context, dir string, options SweepOptions) (Status, error) {
	s, err := e.shardedSweep(dir, options)
	if err != nil {
		return Status{}, err
	}
	if _, err := admits(dir, s.Manifest); err != nil {
		return Status{}, err
	}
	return survey(ctx, s.Manifest, options.Retry, s.pieces.Load)
}

// Claim writes the manifest as the first shard of a sweep would, so that the
// folder has a status while its shards wait in a queue.
func (e *Experiment) Claim(dir string, options SweepOptions) error {
	s, err := e.shardedSweep(dir, options)
	if err != nil {
		return err
	}
	return claim(dir, s.Manifest, s.note)
}

func (e *Experiment) shardedSweep(dir string, options SweepOptions) (*sweep, error) {
	options.Shard = min(options.Shards, 1)
	s, err := e.newSweep(dir, options)
	if err != nil {
		return nil, err
	}
	pieces := 0
	for range store.Blocks(s.Experiment) {
		pieces++
	}
	s.Shards = min(s.Shards, pieces)
	return s, nil
}
