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
	"slices"
	"sync"
	"time"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// pieceFile is a piece as stored: JSON in gzip, whose checksum reveals damage.
type pieceFile struct {
	Format int `json:"format"`
	identity
	Solver     int                 `json:"solver_revision"`
	Betas      []problem.Fraction  `json:"beta"`
	Algorithms []results.Algorithm `json:"algorithms"`
	Entries    []*Entry            `json:"entries"`
	Exhibits   []results.Exhibit   `json:"worst"`
}

// A compressor's tables are larger than most pieces.
var compressors = sync.Pool{New: func() any {
	compressor, _ := gzip.NewWriterLevel(nil, gzip.BestSpeed)
	return compressor
}}

// Encode writes a piece as Save does.
func (s Store) Encode(w io.Writer, p *Piece) error {
	d := s.Manifest.Experiment
	compressor := compressors.Get().(*gzip.Writer)
	defer compressors.Put(compressor)
	compressor.Reset(w)
	file := pieceFile{s.Manifest.Format, s.identity(p.Block), s.Manifest.Build.Solver, d.Betas, builds(d.Algorithms), p.Entries, p.Exhibits}
	return cmp.Or(json.NewEncoder(compressor).Encode(file), compressor.Close())
}

// builds leaves out what the manifest says of the algorithms, which grows with the number of models.
func builds(algorithms []results.Algorithm) (named []results.Algorithm) {
	for _, a := range algorithms {
		named = append(named, results.Algorithm{Name: a.Name, Build: a.Build})
	}
	return named
}

// Save replaces the block's file.
func (s Store) Save(p *Piece) error {
	return results.WriteFile(s.Path(p.Block), func(w io.Writer) error { return s.Encode(w, p) })
}

// Load returns what the block's file holds for the store's design. Rows from
// another build of an algorithm or another revision of the solver are missing.
func (s Store) Load(b Block) (*Piece, error) {
	p := &Piece{Block: b, Entries: make([]*Entry, b.Count)}
	data, err := os.ReadFile(s.Path(b))
	if errors.Is(err, fs.ErrNotExist) {
		return p, nil
	}
	if err != nil {
		return nil, err
	}
	file, err := decode(data)
	if p.Damaged = err != nil || file.Format > results.Format || file.identity != s.identity(b) || !file.wellFormed(); !p.Damaged {
		s.project(file, p)
	}
	return p, nil
}

func decode(data []byte) (file pieceFile, err error) {
	reader, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return file, err
	}
	text := bytes.NewBuffer(make([]byte, 0, 5*len(data)))
	if _, err := text.ReadFrom(reader); err != nil {
		return file, err
	}
	return file, json.Unmarshal(text.Bytes(), &file)
}

func (f pieceFile) wellFormed() bool {
	misfits := func(times []Time) bool { return len(times) != len(f.Betas) }
	return !slices.ContainsFunc(f.Entries, func(e *Entry) bool {
		return e != nil && (len(e.Instance.Jobs) == 0 || misfits(e.Lower) || misfits(e.Upper) ||
			len(e.Makespans) != len(f.Algorithms) || slices.ContainsFunc(e.Makespans, misfits) ||
			e.Instance.Model.Objective() != problem.Makespan && (len(e.Ends) != len(f.Algorithms) || slices.ContainsFunc(e.Ends, misfits)))
	})
}

// project copies from a file, which may be of a smaller design, what is still valid.
func (s Store) project(file pieceFile, p *Piece) {
	d := s.Manifest.Experiment
	storedBeta := make([]int, len(d.Betas))
	for b, beta := range d.Betas {
		var found bool
		if storedBeta[b], found = slices.BinarySearchFunc(file.Betas, beta, problem.Fraction.Cmp); !found {
			storedBeta[b] = -1
		}
	}
	sameSolver := file.Solver == s.Manifest.Build.Solver
	storedAlgorithm := make([]int, len(d.Algorithms))
	for a, algorithm := range d.Algorithms {
		storedAlgorithm[a] = slices.IndexFunc(file.Algorithms, func(old results.Algorithm) bool {
			return old.Name == algorithm.Name && old.Build == algorithm.Build
		})
		for _, e := range file.Exhibits {
			if storedAlgorithm[a] >= 0 && sameSolver && e.Algorithm == algorithm.Name {
				e.Family = d.Families[p.Family].Name
				p.Exhibits = append(p.Exhibits, e)
			}
		}
	}
	for i, old := range file.Entries[:min(len(file.Entries), p.Count)] {
		if old == nil {
			continue
		}
		entry := NewEntry(old.Instance, d, p.Family)
		if size := (1 + len(file.Algorithms)) * len(file.Betas); len(old.Durations) != size {
			old.Durations = make(Durations, size)
		}
		if sameSolver {
			carry(entry.Lower, old.Lower, storedBeta)
			carry(entry.Upper, old.Upper, storedBeta)
			carry(entry.Took(Solver), old.Took(Solver), storedBeta)
			entry.Seconds = old.Seconds
		}
		for a, stored := range storedAlgorithm {
			if stored >= 0 && entry.Makespans[a][0] != Absent && !slices.Contains(old.Makespans[stored], Absent) {
				carry(entry.Took(a), old.Took(stored), storedBeta)
				if carry(entry.Makespans[a], old.Makespans[stored], storedBeta); entry.Ends != nil {
					carry(entry.Ends[a], old.Ends[stored], storedBeta)
				}
			}
		}
		entry.Failures = old.Failures
		entry.TidyFailures(d)
		p.Entries[i] = entry
	}
}

func carry[T Time | time.Duration](to, from []T, storedBeta []int) {
	for b, stored := range storedBeta {
		if stored >= 0 {
			to[b] = from[stored]
		}
	}
}
