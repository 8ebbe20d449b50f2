package experiments

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/ratiolab/ratiolab/experiments/internal/store"
	"github.com/ratiolab/ratiolab/results"
)

// A group's sample ends after the first time, and its last instance is cut off at the second.
const (
	sampleTime    = 100 * time.Millisecond
	maxSampleTime = 3 * time.Second
)

// An Estimate is the work of one group, extrapolated from a few of its instances.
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
	if _, err := admits(dir, s.Manifest, options.Force); err != nil {
		return nil, err
	}
	for _, reading := range e.readings {
		s.note(reading)
	}
	var estimates []Estimate
	for _, group := range store.Groups(s.Experiment) {
		estimate := Estimate{Family: s.Experiment.Families[group.Family].Name, N: group.N}
		estimate.Pieces, estimate.Instances = s.shard().Size(group)
		estimate.Rows = estimate.Instances * s.Experiment.RowsOf(group.Family)
		done, err := s.rowsDone(ctx, group)
		if estimate.Missing = estimate.Rows - done; err == nil {
			err = s.sample(ctx, group.Block(0), &estimate)
		}
		if err != nil {
			return nil, err
		}
		estimates = append(estimates, estimate)
	}
	return estimates, nil
}

func (s *sweep) rowsDone(ctx context.Context, group store.Group) (rows int, err error) {
	blocks, err := store.Saved(group, s.pieces)
	for _, block := range blocks {
		if s.shard().Owns(block) {
			piece, err := s.pieces.Load(block)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return 0, err
			}
			rows += piece.Tally(s.Experiment).Done
		}
	}
	return rows, err
}

// sample measures the start of a block and encodes it as a sweep would.
func (s *sweep) sample(ctx context.Context, block store.Block, estimate *Estimate) error {
	limited, cancel := context.WithTimeout(ctx, maxSampleTime)
	defer cancel()
	piece, start := &store.Piece{Block: block}, time.Now()
	for offset := 0; offset < block.Count && time.Since(start) < sampleTime; offset++ {
		m, err := s.measure(limited, block, offset, nil)
		if estimate.AtLeast = errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil; estimate.AtLeast {
			// The rows not reached take about the room of those that were.
			for _, times := range append(m.Makespans, m.Lower, m.Upper) {
				for b := range times {
					times[b] = cmp.Or(times[b], store.Time(m.Instance.TotalWork()))
				}
			}
		} else if err != nil {
			return err
		}
		piece.Entries = append(piece.Entries, m.Entry)
	}
	var stored bytes.Buffer
	batch, err := piece.Batch(s.Experiment)
	if err = cmp.Or(err, s.pieces.Encode(&stored, piece)); err != nil {
		return err
	}
	size := stored.Len() + results.Size(s.Experiment, batch.Records)
	estimate.Sampled = len(piece.Entries)
	perRow := 1 / float64(estimate.Sampled*s.Experiment.RowsOf(block.Family))
	estimate.CoreTime = time.Duration(min(float64(time.Since(start))*perRow*float64(estimate.Missing), 1<<62))
	estimate.Bytes = int64(float64(size) * perRow * float64(estimate.Rows))
	return nil
}
