package results

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
)

// MaxRuns is the most runs that an algorithm may have on each instance.
const MaxRuns = 10_000

// A Trial is one run of one algorithm. An instance has a row for each trial of its family.
type Trial struct {
	Algorithm int // an index into the Design
	Run       int // from 1, or 0 if the algorithm gets no seed
}

// Trials returns all of the design's in the order of the rows: by algorithm, and then by run.
func (d Design) Trials() []Trial {
	trials := make([]Trial, 0, len(d.Algorithms))
	for a, algorithm := range d.Algorithms {
		if algorithm.Runs == 0 {
			trials = append(trials, Trial{Algorithm: a})
		}
		for run := 1; run <= algorithm.Runs; run++ {
			trials = append(trials, Trial{Algorithm: a, Run: run})
		}
	}
	return trials
}

// trialsOf returns those of the algorithms that run on a family.
func (d Design) trialsOf(family int) []Trial {
	isAbsent := func(t Trial) bool { return !d.Families[family].Runs(d.Algorithms[t.Algorithm].Name) }
	return slices.DeleteFunc(d.Trials(), isAbsent)
}

// HasPrograms reports whether some algorithm runs in a process of its own.
func (d Design) HasPrograms() bool { return slices.ContainsFunc(d.Algorithms, Algorithm.IsProgram) }

func (d Design) hasSeeds() bool {
	return slices.ContainsFunc(d.Algorithms, func(a Algorithm) bool { return a.Runs > 0 })
}

// SeedOf returns the seed of a run on a job set. It depends on the job set's times alone, and not on
// the algorithm, β or the model. So variants that are compared draw the same numbers, which is known
// as common random numbers. It is below 2^31, since every language's generator takes such a seed.
//
// Stored rows rest on this function, so it must never change.
func (d Design) SeedOf(jobSet problem.Instance, run int) uint64 {
	times := problem.Digest([]problem.Instance{jobSet})
	digest := sha256.Sum256(fmt.Appendf(nil, "run %d %s %d", d.Seed, times, run))
	return uint64(binary.BigEndian.Uint32(digest[:]) >> 1)
}
