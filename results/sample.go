package results

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/ratiolab/ratiolab/problem"
)

// A Sample is one job set with its rows: for each of its values of β in turn, one for each
// run of each algorithm that runs on its family.
type Sample struct {
	Family   int              // index into Design.Families
	Index    int              // from 1, within its Group
	Instance problem.Instance // with no maintenance time, unless its family keeps that
	Rows     []Row
	// These are empty unless asked for. A time that is not known is 0.
	Times       []time.Duration // of each row, on the clock
	SolverTimes []time.Duration // for each of its values of β
	// CPUTimes has the processor time of each row. Where a run has recorded none for an algorithm
	// that is no program, it is the time on the clock.
	CPUTimes []time.Duration
}

// Row returns the first row of a β and an algorithm, if the sample has one.
func (s *Sample) Row(beta, algorithm int) (Row, bool) { return s.RowOfRun(beta, algorithm, 1) }

// RowOfRun is Row for any run. An algorithm without a seed has the run 0, which counts as 1.
func (s *Sample) RowOfRun(beta, algorithm, run int) (Row, bool) {
	at, found := slices.BinarySearchFunc(s.Rows, Row{Beta: beta, Algorithm: algorithm, Run: run}, compareRowOrder)
	if !found {
		return Row{}, false
	}
	return s.Rows[at], true
}

func compareRowOrder(a, b Row) int {
	return cmp.Or(a.Beta-b.Beta, a.Algorithm-b.Algorithm, max(a.Run, 1)-max(b.Run, 1))
}

// ByBeta yields the rows of each of the sample's values of β, and the index of the first of them.
func (s *Sample) ByBeta() iter.Seq2[int, []Row] {
	return func(yield func(int, []Row) bool) {
		for first := 0; first < len(s.Rows); {
			end := first + 1
			for end < len(s.Rows) && s.Rows[end].Beta == s.Rows[first].Beta {
				end++
			}
			if !yield(first, s.Rows[first:end]) {
				return
			}
			first = end
		}
	}
}

// Label returns the sample's name in the design.
func (s *Sample) Label(d Design) Label {
	return Label{Family: d.Families[s.Family].Name, N: len(s.Instance.Jobs), Instance: s.Index}
}

// A Label names a job set as results.csv does.
type Label struct {
	Family   string `json:"family"`
	N        int    `json:"n"`
	Instance int    `json:"instance"`
}

func (l Label) String() string {
	return fmt.Sprintf("%s, n = %d, instance %d", l.Family, l.N, l.Instance)
}

// A Row is the result of one run of an algorithm at one β, and what is proved of the optimum
// there. Times are in the user's units.
//
// In a row that was read, 0 < Lower ≤ Upper, and Lower ≤ Cost unless the algorithm failed.
type Row struct {
	Beta, Algorithm int              // indexes into the Design
	Makespan        problem.Fraction // 0 if the algorithm failed
	Lower, Upper    problem.Fraction // the optimum lies between them
	Value           problem.Fraction // of the objective; 0 if that is the makespan
	Run             int              // as in a Trial
}

func (r Row) trial() Trial { return Trial{Algorithm: r.Algorithm, Run: r.Run} }

// Cost returns the value of the objective, which the optimum and the ratios are of.
func (r Row) Cost() problem.Fraction {
	if r.Value.Num() != 0 {
		return r.Value
	}
	return r.Makespan
}

// Failed reports whether the algorithm gave no valid schedule.
func (r Row) Failed() bool { return r.Makespan.Sign() == 0 }

// Proved reports whether the optimum is known.
func (r Row) Proved() bool { return r.Lower == r.Upper }

// Ratios returns the range of C^A/C*, for statistics and drawing. The optimum's
// upper end gives the ratio's lower end, which is never below 1.
func (r Row) Ratios() (lower, upper float64) {
	cost := r.Cost().Float()
	return max(cost/r.Upper.Float(), 1), cost / r.Lower.Float()
}

// A Failure is why an algorithm gave no valid schedule.
type Failure struct {
	Beta      problem.Fraction `json:"beta"`
	Algorithm string           `json:"algorithm"`
	Run       int              `json:"run,omitempty"` // as in a Trial
	Reason    string           `json:"reason"`
	Stderr    string           `json:"stderr,omitempty"`
	Untried   bool             `json:"untried,omitempty"` // the program had been given up
}
