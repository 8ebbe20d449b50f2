package store

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"sync"

	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A pieceFile is a piece as it is stored: JSON in gzip, whose checksum reveals damage. Its entries
// are indexed by its own Betas and Trials, so it can be read after the experiment has grown.
type pieceFile struct {
	Format int `json:"format"`
	identity
	Solver   int                `json:"solver_revision"`
	Betas    []problem.Fraction `json:"beta"` // rising; nil if each entry has its own
	Trials   []storedTrial      `json:"algorithms"`
	Entries  []*Entry           `json:"entries"`
	Exhibits []results.Exhibit  `json:"worst"`
	Imports  []external.Import  `json:"imports,omitempty"`
}

// A storedTrial has what decides whether a trial's rows can be reused. The rest of its algorithm
// is in the manifest, and would grow with the number of models.
type storedTrial struct {
	Name  string `json:"name"`
	Build string `json:"build"`
	Run   int    `json:"run,omitempty"`
}

func storedTrials(d results.Design) []storedTrial {
	var stored []storedTrial
	for _, trial := range d.Trials() {
		algorithm := &d.Algorithms[trial.Algorithm]
		stored = append(stored, storedTrial{Name: algorithm.Name, Build: algorithm.Build, Run: trial.Run})
	}
	return stored
}

// Compressors are reused, since the tables of one are larger than most pieces.
var compressors = sync.Pool{New: func() any {
	compressor, _ := gzip.NewWriterLevel(nil, gzip.BestSpeed) // only an unknown level is an error
	return compressor
}}

// Save replaces the block's file.
func (s Store) Save(p *Piece) error {
	return results.WriteFile(s.Path(p.Block), func(w io.Writer) error { return s.Encode(w, p) })
}

// Encode writes the bytes that Save would.
func (s Store) Encode(w io.Writer, p *Piece) error {
	d := s.Manifest.Experiment
	file := pieceFile{
		Format:   s.Manifest.Format,
		identity: s.identity(p.Block),
		Solver:   s.Manifest.Build.Solver,
		Trials:   storedTrials(d),
		Entries:  p.Entries,
		Exhibits: p.Exhibits,
		Imports:  p.Imports,
	}
	if !d.Families[p.Family].HasOwnBetas() {
		file.Betas = d.Betas
	}

	compressor := compressors.Get().(*gzip.Writer)
	defer compressors.Put(compressor)
	compressor.Reset(w)
	encodeErr := json.NewEncoder(compressor).Encode(file)
	closeErr := compressor.Close()
	return cmp.Or(encodeErr, closeErr)
}

// Load returns what the block's file holds that is valid for the store's manifest. The rows of
// another build of an algorithm are missing, and so are the optima of another revision of the
// solver. Without a file the piece is empty. With one that cannot be used, it is empty and Damaged.
func (s Store) Load(b Block) (*Piece, error) {
	data, err := os.ReadFile(s.Path(b))
	if errors.Is(err, fs.ErrNotExist) {
		return NewPiece(b), nil
	}
	if err != nil {
		return nil, err
	}

	file, err := decode(data)
	if err != nil || !file.isUsableAs(s.identity(b)) {
		p := NewPiece(b)
		p.Damaged = true
		return p, nil
	}
	return newTranslation(file, s.Manifest).piece(b), nil
}

func decode(data []byte) (*pieceFile, error) {
	reader, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}

	const usualCompression = 5
	text := bytes.NewBuffer(make([]byte, 0, usualCompression*len(data)))
	if _, err := text.ReadFrom(reader); err != nil {
		return nil, err
	}

	var file pieceFile
	if err := json.Unmarshal(text.Bytes(), &file); err != nil {
		return nil, err
	}
	return &file, nil
}

// isUsableAs reports whether the file is of a known format, is of that block, and has lists of the
// right lengths.
func (f *pieceFile) isUsableAs(block identity) bool {
	if f.Format > results.Format || f.identity != block {
		return false
	}
	for _, e := range f.Entries {
		if e != nil && !f.fitsEntry(e) {
			return false
		}
	}
	return true
}

func (f *pieceFile) fitsEntry(e *Entry) bool {
	if len(e.Instance.Jobs) == 0 {
		return false
	}
	betas := len(e.Betas(f.Betas))
	if betas == 0 || len(e.Lower) != betas || len(e.Upper) != betas {
		return false
	}
	if !e.Instance.Model.ValueIsMakespan() && !f.fitsTable(e.Ends, betas) {
		return false
	}
	return f.fitsTable(e.Values, betas)
}

// fitsTable reports whether a table has a time for each of the file's trials and so many values of β.
func (f *pieceFile) fitsTable(table [][]Time, betas int) bool {
	for _, times := range table {
		if len(times) != betas {
			return false
		}
	}
	return len(table) == len(f.Trials)
}
