// Package unfold ties a proof to the real algorithm. A proof is about a symbolic form or a decision tree,
// and this package is why it says something about what a sweep runs:
//
//   - Unfold finds the decision tree of a user's algorithm, in Python, Go or another language (unfold.go).
//   - CompareCells and CompareAt run an algorithm on integers in its cells (compare.go).
//   - CheckTree holds the tree of a certificate to an algorithm (check.go).
//
// It rests on package cone. A fault there could spoil this tie, but not what is proved of a tree.
package unfold

import (
	"context"
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/executable"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// A Subject is the algorithm of a proof: a heuristics.Provable or an *external.Program.
type Subject struct {
	Algorithm heuristics.Algorithm
	Workers   int
}

// CanFollow reports whether an algorithm is of a kind that can be a Subject.
func CanFollow(algorithm heuristics.Algorithm) bool {
	switch algorithm.(type) {
	case heuristics.Provable, *external.Program:
		return true
	}
	return false
}

// IsBuiltin reports whether every verifier has the algorithm, so that it needs no tree.
func (s Subject) IsBuiltin() bool {
	own, says := s.Algorithm.(interface{ IsBuiltin() bool })
	return says && own.IsBuiltin()
}

func (s Subject) program() (_ *external.Program, isProgram bool) {
	program, isProgram := s.Algorithm.(*external.Program)
	return program, isProgram
}

// CellAt returns the algorithm's cell around whole values of the period's unit and the jobs.
// The domain's own Algorithm is ignored.
func (s Subject) CellAt(ctx context.Context, d cases.Domain, values []int64) cases.Cell {
	return s.cellsAt(ctx, d, [][]int64{values})[0]
}

// pointsInBatch is about how many points share one request to a program.
const pointsInBatch = 64

// cellsAt is CellAt for several points. It may end early, with a cell that has an error.
func (s Subject) cellsAt(ctx context.Context, d cases.Domain, points [][]int64) []cases.Cell {
	traces, err := s.tracesAt(ctx, d, points)
	var cells []cases.Cell
	for i, trace := range traces {
		d.Algorithm = trace
		cells = append(cells, d.AlgorithmAt(cases.Point{Values: points[i]}))
	}
	if err != nil {
		cells = append(cells, cases.Cell{Err: err})
	}
	return cells
}

// tracesAt returns for each point a symbolic form that is right at least in the cell around it.
// An error is about the first point without one.
func (s Subject) tracesAt(ctx context.Context, d cases.Domain, points [][]int64) ([]cases.Trace, error) {
	program, isProgram := s.program()
	if !isProgram {
		trace := withoutPanics(s.Algorithm.(heuristics.Provable).Trace)
		return slices.Repeat([]cases.Trace{trace}, len(points)), nil
	}

	var instances []problem.Instance
	for _, values := range points {
		in, err := d.Instance(values)
		if err != nil { // a point of the domain is invalid only by its size
			return nil, symbolic.ErrOverflow
		}
		instances = append(instances, in)
	}
	return program.Traces(ctx, instances, d.Betas != nil)
}

// withoutPanics makes an error of a panic, as heuristics.Measure does. An overflow is left for cases.Guard.
func withoutPanics(trace cases.Trace) cases.Trace {
	return func(in *symbolic.Instance) (_ problem.Schedule, err error) {
		defer func() {
			switch cause := recover(); cause {
			case nil:
			case symbolic.ErrOverflow:
				panic(cause)
			default:
				err = fmt.Errorf("panicked: %v", cause)
			}
		}()
		return trace(in)
	}
}

// Parameters returns those of a program, each as "name=value".
func (s Subject) Parameters() []string {
	program, isProgram := s.program()
	if !isProgram {
		return nil
	}
	var texts []string
	for _, parameter := range program.Parameters() {
		texts = append(texts, parameter.String())
	}
	return texts
}

// Sources returns the files of a user's algorithm. That of one in Go is the running executable.
func (s Subject) Sources() ([]external.Source, error) {
	if program, isProgram := s.program(); isProgram {
		return program.Sources()
	}
	path, err := os.Executable()
	if err != nil {
		return nil, err
	}
	digest, err := executable.SHA256()
	return []external.Source{{File: filepath.Base(path), SHA256: hex.EncodeToString(digest)}}, err
}
