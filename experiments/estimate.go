package experiments

import (
	"bytes"
	"context"
	"slices"
	"time"

	"github.com/ratiolab/ratiolab/experiments/internal/store"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/results"
)

const (
	// maxStartTime keeps a slow algorithm from holding up an estimate.
	maxStartTime = time.Minute
	// maxCoreTime is about 146 years. It keeps the estimate of a huge experiment from overflowing.
	maxCoreTime time.Duration = 1 << 62
)

// An Estimate is the work of one family at one size, extrapolated from a few of its instances.
type Estimate struct {
	Family          string
	N               int // 0 if the family lists its instances
	Instances, Rows int
	Missing         int // rows that the folder lacks
	Sampled         int // instances
	Pieces          int
	CoreTime        time.Duration // for the missing rows
	AtLeast         bool          // an instance was cut off, so CoreTime is too low
	Bytes           int64         // for all rows
}

// Estimate says what Sweep would do with the same arguments. It writes nothing,
// but it does run the algorithms, external programs included.
func (e *Experiment) Estimate(ctx context.Context, dir string, options SweepOptions) ([]Estimate, error) {
	s, err := e.newSweep(dir, options)
	if err != nil {
		return nil, err
	}
	if _, err := earlierManifest(s.pieces, options.Force); err != nil {
		return nil, err
	}
	s.noteReadings(e)

	listing, err := store.List(s.pieces)
	if err != nil {
		return nil, err
	}
	estimator := &estimator{sweep: s, listing: listing, isStarted: make([]bool, len(s.algorithms))}

	var estimates []Estimate
	for _, group := range store.Groups(s.design) {
		estimate, err := estimator.estimate(ctx, group)
		if err != nil {
			return nil, err
		}
		estimates = append(estimates, estimate)
	}
	return estimates, nil
}

// An estimator is a sweep that does only a sample of its work, on one core, and saves none of it.
type estimator struct {
	*sweep
	listing   store.Listing
	isStarted []bool // for each algorithm, whether it has had its first instance
}

// estimate scales a sample's time by the missing rows, and its bytes by the instances.
func (e *estimator) estimate(ctx context.Context, group store.Group) (Estimate, error) {
	saved, err := e.savedWork(ctx, group)
	if err != nil {
		return Estimate{}, err
	}
	pieces, instances := e.shard().Size(group)
	rows := instances * e.design.RowsOf(group.Family)
	missing := rows - saved.rows

	var startTime time.Duration
	if missing > 0 {
		startTime = e.startAlgorithms(ctx, group)
	}
	taken := &sample{missingRows: missing, disk: saved.disk}
	if err := e.sampleGroup(ctx, group, saved, taken); err != nil {
		return Estimate{}, err
	}

	var coreTime time.Duration
	if taken.rows > 0 {
		scaled := float64(taken.took) * float64(missing) / float64(taken.rows)
		coreTime = time.Duration(min(scaled, float64(maxCoreTime)))
		coreTime += startTime * time.Duration(e.options.Workers)
	}
	return Estimate{
		Family:    e.design.Families[group.Family].Name,
		N:         group.N,
		Instances: instances,
		Rows:      rows,
		Missing:   missing,
		Sampled:   taken.instances,
		Pieces:    pieces,
		CoreTime:  coreTime,
		AtLeast:   taken.isCutOff,
		Bytes:     taken.disk.bytesFor(instances),
	}, nil
}

// savedWork is what the folder holds of a group, within the shard.
type savedWork struct {
	rows       int
	isComplete map[store.Block]bool
	disk       diskUse // of the first complete block, so that even a finished group has a size
}

func (e *estimator) savedWork(ctx context.Context, group store.Group) (savedWork, error) {
	saved := savedWork{isComplete: map[store.Block]bool{}}
	for _, block := range e.listing.Saved(group) {
		if !e.shard().Owns(block) {
			continue
		}
		piece, err := e.pieces.Load(block)
		if err != nil {
			return savedWork{}, err
		}
		if err := ctx.Err(); err != nil {
			return savedWork{}, err
		}

		tally := piece.Tally(e.design)
		saved.rows += tally.Done
		if tally.Missing > 0 {
			continue
		}
		saved.isComplete[block] = true
		if saved.disk.instances == 0 {
			if err := saved.disk.add(piece, e.pieces); err != nil {
				return savedWork{}, err
			}
		}
	}
	return saved, nil
}

// startAlgorithms gives an instance to each algorithm of the group that has had none, and returns
// the time. A sweep pays for a program's start and first answer once for each worker, not for each
// row, so they must stay out of the sample.
func (e *estimator) startAlgorithms(ctx context.Context, group store.Group) time.Duration {
	waiting := slices.DeleteFunc(e.design.AlgorithmsOf(group.Family), func(a int) bool { return e.isStarted[a] })
	if len(waiting) == 0 {
		return 0
	}

	// Faults are passed over here. The sample meets them again, and reports them.
	in, err := e.families[group.Family].Instance(e.design.Seed, group.N, 1)
	if err != nil {
		return 0
	}
	in, err = in.WithBeta(e.design.FamilyBetas(group.Family)[0])
	if err != nil {
		return 0
	}

	ctx, cancel := context.WithTimeout(ctx, maxStartTime)
	defer cancel()
	start := time.Now()
	for _, a := range waiting {
		e.isStarted[a] = true
		heuristics.Run(ctx, e.algorithms[a], in)
	}
	return time.Since(start)
}

// A diskUse is the room that some instances take in the run folder, in pieces and in result files.
type diskUse struct{ bytes, instances int }

// add encodes a piece that lacks no row, as a sweep would, and counts the bytes.
func (u *diskUse) add(piece *store.Piece, pieces store.Store) error {
	// The rows are encoded as those of a design with this one family, since preparing to encode all
	// families would take longer than a piece does.
	alone := pieces.Manifest.Experiment
	alone.Families = []results.Family{alone.Families[piece.Family]}
	renumbered := *piece
	renumbered.Family = 0
	batch, err := renumbered.Batch(alone)
	if err != nil {
		return err
	}

	var stored bytes.Buffer
	if err := pieces.Encode(&stored, piece); err != nil {
		return err
	}
	u.bytes += stored.Len() + results.Size(alone, batch.Records)
	u.instances += len(piece.Entries)
	return nil
}

// bytesFor extrapolates to that many instances.
func (u diskUse) bytesFor(instances int) int64 {
	if u.instances == 0 {
		return 0
	}
	return int64(float64(u.bytes) * float64(instances) / float64(u.instances))
}
