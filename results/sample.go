package results

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ratiolab/ratiolab/problem"
)

// A Sample is one job set with its rows: for each β of the design in turn, one
// for each algorithm that runs on its family.
type Sample struct {
	Family   int              // index into Design.Families
	Index    int              // from 1, among the family's instances of this size
	Instance problem.Instance // with no maintenance time
	Rows     []Row
	// These are empty unless asked for. A time that is not known is 0.
	Times       []time.Duration // of each row
	SolverTimes []time.Duration // for each β
}

// A Row is one algorithm's makespan at one β, and what is proved of the optimum
// there. Times are in the user's units.
type Row struct {
	Beta, Algorithm int              // indexes into the Design
	Makespan        problem.Fraction // 0 if the algorithm failed
	Lower, Upper    problem.Fraction
	Value           problem.Fraction // 0 unless the objective is another than the makespan
}

// Cost returns the value of the objective, which the optimum and the ratios are of.
func (r Row) Cost() problem.Fraction { return cmp.Or(r.Value, r.Makespan) }

// Row returns the row of a β and an algorithm, if that runs on the sample's family.
func (s *Sample) Row(beta, algorithm int) (Row, bool) {
	at, found := slices.BinarySearchFunc(s.Rows, Row{Beta: beta, Algorithm: algorithm}, func(a, b Row) int { return cmp.Or(a.Beta-b.Beta, a.Algorithm-b.Algorithm) })
	if !found {
		return Row{}, false
	}
	return s.Rows[at], true
}

// Failed reports whether the algorithm gave no valid schedule.
func (r Row) Failed() bool { return r.Makespan.Sign() == 0 }

// Proved reports whether the optimum is known.
func (r Row) Proved() bool { return r.Lower == r.Upper }

// Ratios returns the range of C^A/C*, for statistics and drawing.
func (r Row) Ratios() (lower, upper float64) {
	cost := r.Cost().Float()
	return max(cost/r.Upper.Float(), 1), cost / r.Lower.Float()
}

// A Failure is why an algorithm gave no valid schedule.
type Failure struct {
	Beta      problem.Fraction `json:"beta"`
	Algorithm string           `json:"algorithm"`
	Reason    string           `json:"reason"`
	Stderr    string           `json:"stderr,omitempty"`
	Untried   bool             `json:"untried,omitempty"` // the program had been given up
}

// A Label names a job set as results.csv does.
type Label struct {
	Family   string `json:"family"`
	N        int    `json:"n"`
	Instance int    `json:"instance"`
}

// Label returns the sample's name in the design.
func (s *Sample) Label(d Design) Label {
	return Label{d.Families[s.Family].Name, len(s.Instance.Jobs), s.Index}
}

func (l Label) String() string {
	return fmt.Sprintf("%s, n = %d, instance %d", l.Family, l.N, l.Instance)
}

// An Exhibit is a row with both of its schedules. A run keeps one for the worst
// row of each family and algorithm.
type Exhibit struct {
	Label
	Algorithm string           `json:"algorithm"`
	Beta      problem.Fraction `json:"beta"`
	Ratio     float64          `json:"ratio"` // a lower bound, unless Proved
	Proved    bool             `json:"proved"`
	Problem   problem.Instance `json:"problem"`
	Schedule  problem.Schedule `json:"schedule"`
	Optimal   problem.Schedule `json:"optimal"` // the best known, unless Proved
}

// CSVText guards a name with an apostrophe where a spreadsheet would otherwise
// run it as a formula.
func CSVText(name string) string {
	if trimmed := strings.TrimLeft(name, " \t\r\n"); trimmed != "" && strings.ContainsRune("=+-@'", rune(trimmed[0])) {
		return "'" + name
	}
	return name
}
