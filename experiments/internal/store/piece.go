package store

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ratiolab/ratiolab/results"
)

// ErrIncomplete reports a piece that lacks some rows.
var ErrIncomplete = errors.New("some rows are missing")

// A Piece is what is known of a block.
type Piece struct {
	Block
	Entries  []*Entry          // one for each instance; nil if nothing is known
	Exhibits []results.Exhibit // the worst row of each algorithm
	Damaged  bool              // a file was there, but could not be used
}

// Tally counts the piece's rows.
func (p *Piece) Tally(d results.Design) (t Tally) {
	for _, entry := range p.Entries {
		t.Add(entry.Tally(d, p.Family))
	}
	return t
}

// Offer keeps an exhibit if it is its algorithm's worst. Ties go to the first
// row, so that the order of offers does not matter.
func (p *Piece) Offer(e results.Exhibit) {
	at := slices.IndexFunc(p.Exhibits, func(old results.Exhibit) bool { return old.Algorithm == e.Algorithm })
	if at < 0 {
		p.Exhibits = append(p.Exhibits, e)
	} else if old := p.Exhibits[at]; cmp.Or(cmp.Compare(old.Ratio, e.Ratio), e.Instance-old.Instance, e.Beta.Cmp(old.Beta)) <= 0 {
		p.Exhibits[at] = e
	}
}

// Absorb adds what another piece of the same block knows.
func (p *Piece) Absorb(other *Piece, d results.Design) error {
	for i, entry := range other.Entries {
		if p.Entries[i] == nil {
			p.Entries[i] = entry
		} else if entry != nil {
			if err := p.Entries[i].Absorb(entry, d); err != nil {
				return err
			}
		}
	}
	for _, e := range other.Exhibits {
		p.Offer(e)
	}
	return nil
}

// Batch converts the piece for results.Write, or returns ErrIncomplete.
func (p *Piece) Batch(d results.Design) (results.Batch, error) {
	if p.Tally(d).Missing > 0 {
		return results.Batch{}, ErrIncomplete
	}
	batch := results.Batch{Exhibits: p.Exhibits}
	for i, entry := range p.Entries {
		record, err := entry.Record(d, p.Family, p.First+i)
		if err != nil {
			return results.Batch{}, err
		}
		batch.Records = append(batch.Records, record)
	}
	return batch, nil
}
