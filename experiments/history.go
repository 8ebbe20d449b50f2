package experiments

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"

	"github.com/ratiolab/ratiolab/experiments/internal/store"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/results"
)

// A history is what one algorithm has done in this sweep. All workers update it. It decides what
// the user is told, and whether a program that was given up gets its rows after all.
type history struct {
	hasSucceeded atomic.Bool
	hasFailed    atomic.Bool
	isGivenUp    atomic.Bool // some of its rows were counted as failed without being tried
	isEdited     atomic.Bool // a file that it had imported late has changed
	reusedRows   atomic.Int64
}

// recordSuccess is called for nearly every row. It reads before it writes, since a write each time
// would make the workers' cores contend for the flag.
func (h *history) recordSuccess() {
	if !h.hasSucceeded.Load() {
		h.hasSucceeded.Store(true)
	}
}

// reportFailure returns the record of an algorithm's error. The user is told at once of each
// algorithm's first failure, and when it is given up, so that nobody waits a night for failed rows.
func (s *sweep) reportFailure(trial results.Trial, at *jobSetAt, err error) results.Failure {
	failure := results.Failure{
		Beta:      s.betaOf(at),
		Algorithm: s.algorithms[trial.Algorithm].Name(),
		Run:       trial.Run,
		Reason:    err.Error(),
	}
	if cause, ok := errors.AsType[*external.Failure](err); ok {
		failure.Stderr = cause.Stderr
		failure.Untried = cause.Untried
	}

	h := &s.histories[trial.Algorithm]
	if failure.Untried && h.isGivenUp.CompareAndSwap(false, true) {
		s.note(failure.Algorithm + " is " + external.Describe(err))
	} else if h.hasFailed.CompareAndSwap(false, true) {
		const text = "%s failed on %v, β = %v: %s"
		s.note(fmt.Sprintf(text, failure.Algorithm, at.label, failure.Beta, external.Describe(err)))
	}
	return failure
}

// runUntriedRows goes back for the rows of each program that was given up and then worked. Package
// external gives up on a program that has only failed, but still tries it on a row now and then.
func (s *sweep) runUntriedRows(ctx context.Context) error {
	for s.reinstatePrograms() {
		if err := s.pass(ctx); err != nil {
			return err
		}
	}
	return nil
}

// reinstatePrograms clears the mark of each program that was given up but has succeeded, and reports
// whether there was one. No pass may be running.
func (s *sweep) reinstatePrograms() bool {
	found := false
	for a, algorithm := range s.algorithms {
		h := &s.histories[a]
		if h.isGivenUp.Load() && h.hasSucceeded.Load() {
			h.isGivenUp.Store(false)
			s.note(algorithm.Name() + " works after all; running the rows that it was spared")
			found = true
		}
	}
	return found
}

// countReused counts the rows of an entry that needs no work.
func (s *sweep) countReused(entry *store.Entry) {
	for t, trial := range s.trials {
		if entry.Runs(t) {
			s.histories[trial.Algorithm].reusedRows.Add(int64(len(entry.Values[t])))
		}
	}
}

// noteReuse says what each program's old rows rest on. ratiolab cannot see every
// file that a program uses, so the user must be able to tell that one is missing.
func (s *sweep) noteReuse() {
	const advice = `If it uses other files, list them under "files" in its [[program]]`

	var programs []*external.Program // one for all its variants
	rows := map[string]int64{}
	for a, program := range s.programs() {
		reused := s.histories[a].reusedRows.Load()
		if reused == 0 {
			continue
		}
		if rows[program.Base()] == 0 {
			programs = append(programs, program)
		}
		rows[program.Base()] += reused
	}

	for _, program := range programs {
		unchanged := "command"
		if program.Function() != "" {
			unchanged = "function"
		}
		s.note(fmt.Sprintf("reused %d rows of %s, whose %s is unchanged; %s. %s",
			rows[program.Base()], program.Base(), unchanged, describeWatched(program.Watched()), advice))
	}
}

func describeWatched(files []string) string {
	if len(files) == 0 {
		return "no file of it is watched"
	}

	const maxListed = 30 // a program may be a large package
	listed := files[:min(len(files), maxListed)]
	text := "so are the watched files " + strings.Join(listed, ", ")
	if len(files) > len(listed) {
		text += fmt.Sprintf(" and %d more", len(files)-len(listed))
	}
	return text
}
