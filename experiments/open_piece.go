package experiments

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/ratiolab/ratiolab/experiments/internal/store"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/results"
)

// checkpointEvery limits what a kill can cost in a block of hard instances.
const checkpointEvery = 15 * time.Second

// An openPiece is a piece that workers are filling in. The mutex guards it. Only a task's own entry
// may be read without, since nobody else replaces that.
type openPiece struct {
	mutex sync.Mutex
	*store.Piece
	pending   int       // tasks that have not been handed in
	isUnsaved bool      // it has entries that its file lacks
	savedAt   time.Time // or when it was opened
}

// open loads a block's piece, and returns the offsets of the instances that need work.
func (s *sweep) open(block store.Block) (*openPiece, []int, error) {
	piece, err := s.pieces.Load(block)
	if err != nil {
		return nil, nil, err
	}
	if piece.Damaged {
		s.note(s.pieces.Path(block) + " is damaged; redoing it")
	}
	s.dropForeignEntries(piece)
	s.dropRowsOfEditedImports(piece)

	var due []int
	for offset, entry := range piece.Entries {
		if entry.Tally(s.design, block.Family).NeedsWork(s.options.Retry) || entry.Untried() {
			due = append(due, offset)
		} else {
			s.countReused(entry)
		}
	}
	return &openPiece{Piece: piece, pending: len(due), savedAt: time.Now()}, due, nil
}

// dropForeignEntries forgets the entries whose job sets the generator no longer gives. A generator
// that has changed under its old name must not inherit results.
func (s *sweep) dropForeignEntries(p *store.Piece) {
	for offset, entry := range p.Entries {
		if entry == nil {
			continue
		}
		number := p.First + offset
		in, err := s.families[p.Family].Instance(s.design.Seed, p.N, number)
		if err == nil && in.SameJobSet(entry.Instance) {
			continue
		}

		s.note(fmt.Sprintf("the generator no longer gives the stored jobs of %q; redoing it", entry.Instance.Name))
		p.Entries[offset] = nil
		p.Exhibits = slices.DeleteFunc(p.Exhibits, func(e results.Exhibit) bool { return e.Instance == number })
	}
}

// dropRowsOfEditedImports forgets a function's rows if a file that it imported during a call has changed.
// Its other files are part of its build, which the store compares.
func (s *sweep) dropRowsOfEditedImports(p *store.Piece) {
	var edited []external.Import
	for a, program := range s.programs() {
		for _, imported := range p.Imports {
			if !program.HasEdited(imported) {
				continue
			}
			edited = append(edited, imported)
			p.Forget(s.design, a)
			if s.histories[a].isEdited.CompareAndSwap(false, true) {
				s.note(fmt.Sprintf("%s has changed; running the rows of %s again", imported.File, program.Name()))
			}
		}
	}
	p.Imports = slices.DeleteFunc(p.Imports, func(i external.Import) bool { return slices.Contains(edited, i) })
}

// handIn ends a task with its measurement, or with nil if it has none. It saves the piece after the
// last task, and now and then before.
func (s *sweep) handIn(ctx context.Context, t task, m *measurement) error {
	p := t.piece
	p.mutex.Lock()
	defer p.mutex.Unlock()

	if m != nil {
		p.keep(t.offset, m)
		for _, program := range s.programs() {
			p.AddImports(program.LateImports())
		}
	}
	p.pending--
	wasLast := p.pending == 0
	if wasLast && p.Tally(s.design).Missing == 0 && ctx.Err() == nil {
		s.settleExhibits(ctx, p.Piece, solveIfUseful)
	}

	if p.isUnsaved && (wasLast || time.Since(p.savedAt) > checkpointEvery) {
		p.isUnsaved = false
		p.savedAt = time.Now()
		return s.pieces.Save(p.Piece)
	}
	return nil
}

func (p *openPiece) keep(offset int, m *measurement) {
	p.Entries[offset] = m.Entry
	p.isUnsaved = true
	for _, exhibit := range m.exhibits {
		if exhibit.Schedule != nil {
			p.Offer(exhibit)
		}
	}
}
