package store

import (
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/results"
)

// A Piece is what is known of a block.
type Piece struct {
	Block
	Entries  []*Entry          // one for each instance; nil where nothing is known
	Exhibits []results.Exhibit // at most one for each algorithm: its worst row, with the schedules
	Damaged  bool              // a file was there, but could not be used
	// Imports are files on which some rows rest, though no algorithm's build covers them.
	Imports []external.Import
}

// NewPiece returns a piece in which nothing is known.
func NewPiece(b Block) *Piece {
	return &Piece{Block: b, Entries: make([]*Entry, b.Count)}
}

// Offer keeps an exhibit if it is its algorithm's worst so far.
func (p *Piece) Offer(offered results.Exhibit) {
	at := slices.IndexFunc(p.Exhibits, func(e results.Exhibit) bool { return e.Algorithm == offered.Algorithm })
	if at < 0 {
		p.Exhibits = append(p.Exhibits, offered)
	} else if replaces(offered, p.Exhibits[at]) {
		p.Exhibits[at] = offered
	}
}

// replaces prefers the higher ratio, and then the earlier row, so that the order of offers does not
// matter. Of two exhibits of one row it prefers the new one.
func replaces(offered, kept results.Exhibit) bool {
	if offered.Ratio != kept.Ratio {
		return offered.Ratio > kept.Ratio
	}
	if offered.Instance != kept.Instance {
		return offered.Instance < kept.Instance
	}
	if offered.Beta != kept.Beta {
		return offered.Beta.Cmp(kept.Beta) < 0
	}
	return offered.Run <= kept.Run
}

// AddImports adds those that the piece lacks.
func (p *Piece) AddImports(imports []external.Import) {
	for _, imported := range imports {
		if !slices.Contains(p.Imports, imported) {
			p.Imports = append(p.Imports, imported)
		}
	}
}

// Forget makes all rows of an algorithm missing.
func (p *Piece) Forget(d results.Design, algorithm int) {
	isOwn := func(e results.Exhibit) bool { return e.Algorithm == d.Algorithms[algorithm].Name }
	p.Exhibits = slices.DeleteFunc(p.Exhibits, isOwn)

	trials := d.Trials()
	for _, entry := range p.Entries {
		if entry == nil {
			continue
		}
		for t, trial := range trials {
			if trial.Algorithm == algorithm && entry.Runs(t) {
				clear(entry.Values[t])
			}
		}
		entry.TidyFailures(d)
	}
}
