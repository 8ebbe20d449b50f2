package store

import (
	"slices"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// notStored is the index in a file of a β or a trial that it lacks.
const notStored = -1

// A translation takes from a file what is still valid for a design. The file may have been saved
// with fewer values of β, algorithms, runs or instances, or by other builds, so its indexes are not
// the design's.
type translation struct {
	file       *pieceFile
	design     results.Design
	sameSolver bool

	// For each β and each trial of the design, its index in the file or notStored. A trial is stored
	// only if its name, its build and its run are the same.
	storedBeta  []int
	storedTrial []int
}

func newTranslation(file *pieceFile, m results.Manifest) *translation {
	d := m.Experiment
	t := &translation{
		file:       file,
		design:     d,
		sameSolver: file.Solver == m.Build.Solver,
		storedBeta: indexesIn(file.Betas, d.Betas),
	}

	indexOf := map[storedTrial]int{}
	for i, trial := range file.Trials {
		indexOf[trial] = i
	}
	for _, trial := range storedTrials(d) {
		index, isStored := indexOf[trial]
		if !isStored {
			index = notStored
		}
		t.storedTrial = append(t.storedTrial, index)
	}
	return t
}

// indexesIn returns for each wanted β its index among the stored ones, or notStored.
func indexesIn(stored, wanted []problem.Fraction) []int {
	indexes := slices.Repeat([]int{notStored}, len(wanted))
	for b, beta := range wanted {
		if index, found := slices.BinarySearchFunc(stored, beta, problem.Fraction.Cmp); found {
			indexes[b] = index
		}
	}
	return indexes
}

func (t *translation) piece(b Block) *Piece {
	p := NewPiece(b)
	p.Exhibits = t.exhibits(b.Family)
	p.Imports = t.file.Imports
	for offset, old := range t.file.Entries {
		if old != nil && offset < b.Count {
			p.Entries[offset] = t.entry(old, b.Family)
		}
	}
	return p
}

// exhibits returns those that are still valid, in the order of the design's algorithms.
func (t *translation) exhibits(family int) []results.Exhibit {
	if !t.sameSolver {
		return nil // each shows a ratio to an optimum
	}

	var exhibits []results.Exhibit
	for i, trial := range t.design.Trials() {
		if t.storedTrial[i] == notStored {
			continue
		}
		for _, exhibit := range t.file.Exhibits {
			if exhibit.Algorithm == t.design.Algorithms[trial.Algorithm].Name && exhibit.Run == trial.Run {
				exhibit.Family = t.design.Families[family].Name // the family may have been renamed
				exhibits = append(exhibits, exhibit)
			}
		}
	}
	return exhibits
}

// entry returns nil if the job set does not fit the design, as when its generator has changed.
func (t *translation) entry(old *Entry, family int) *Entry {
	entry, err := NewEntry(old.Instance, t.design, family)
	if err != nil {
		return nil
	}
	storedBeta := t.storedBeta
	if old.OwnBetas != nil || entry.OwnBetas != nil {
		storedBeta = indexesIn(old.Betas(t.file.Betas), entry.Betas(t.design.Betas))
	}

	// The first release stored no durations, and the second no processor times.
	count := durationCount(len(t.file.Trials), len(old.Lower))
	if len(old.Durations) != count {
		old.Durations = make(Durations, count)
	}
	hasCPU := entry.CPU != nil && len(old.CPU) == len(t.file.Trials)*len(old.Lower)

	if t.sameSolver {
		copyByBeta(entry.Lower, old.Lower, storedBeta)
		copyByBeta(entry.Upper, old.Upper, storedBeta)
		copyByBeta(entry.SolverTook(), old.SolverTook(), storedBeta)
		entry.Seconds = old.Seconds
	}

	for trial, stored := range t.storedTrial {
		// The algorithm must run on this family now, and must have run on it then.
		if stored == notStored || !entry.Runs(trial) || slices.Contains(old.Values[stored], Absent) {
			continue
		}
		copyByBeta(entry.Values[trial], old.Values[stored], storedBeta)
		copyByBeta(entry.Took(trial), old.Took(stored), storedBeta)
		if entry.Ends != nil {
			copyByBeta(entry.Ends[trial], old.Ends[stored], storedBeta)
		}
		if hasCPU {
			copyByBeta(entry.CPUTook(trial), old.CPUTook(stored), storedBeta)
		}
	}

	entry.Failures = old.Failures
	entry.TidyFailures(t.design)
	return entry
}

// copyByBeta copies from a list by the file's values of β to a list by the design's.
func copyByBeta[T any](to, from []T, storedBeta []int) {
	for b, stored := range storedBeta {
		if stored != notStored {
			to[b] = from[stored]
		}
	}
}
