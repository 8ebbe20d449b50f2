package check

import (
	"encoding/json"
	"fmt"
	"math/big"

	"github.com/ratiolab/ratiolab/internal/digits"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/tables"
)

// A Finding is a row worth a look.
type Finding struct {
	results.Label
	Algorithm string            `json:"algorithm"`
	Run       int               `json:"run,omitempty"` // from 1, if the algorithm gets a seed
	Beta      problem.Fraction  `json:"beta"`
	Text      string            `json:"text"`
	Problem   *problem.Instance `json:"problem,omitempty"`
	Command   string            `json:"command,omitempty"` // reproduces it
}

// String describes the row on one line. The instance and the command, if the
// finding has them, follow on lines of their own.
func (f Finding) String() string {
	row := fmt.Sprintf("%s on %v, β = %v", f.Algorithm, f.Label, f.Beta)
	if f.Run > 0 {
		row += fmt.Sprintf(", run %d", f.Run)
	}
	text := tables.Printable(row + ": " + f.Text)
	if f.Problem != nil {
		instance, _ := json.Marshal(f.Problem)
		text += "\n  instance:  " + string(instance)
	}
	if f.Command != "" {
		text += "\n  reproduce: " + f.Command
	}
	return text
}

// maxQuotedJobs is the most jobs that a finding spells out.
const maxQuotedJobs = 2000

// A keptRow is a row with its job set, kept until the end of the run shows
// whether it becomes a finding.
type keptRow struct {
	sample *results.Sample // without its rows
	row    results.Row
}

// keepRow copies only what a finding needs, and so lets the sample's rows be freed.
func keepRow(sample *results.Sample, row results.Row) keptRow {
	jobSet := &results.Sample{Family: sample.Family, Index: sample.Index, Instance: sample.Instance}
	return keptRow{sample: jobSet, row: row}
}

// finding names the row, and says text about it.
func (k keptRow) finding(run *results.Run, text string) Finding {
	design := run.Experiment
	return Finding{
		Label:     k.sample.Label(design),
		Algorithm: design.Algorithms[k.row.Algorithm].Name,
		Run:       k.row.Run,
		Beta:      design.Betas[k.row.Beta],
		Text:      text,
	}
}

// reproducibleFinding is a finding with its instance, and a command that runs it again.
// An instance that is too large to quote is left out, and the command takes it from the run folder.
func (k keptRow) reproducibleFinding(run *results.Run, text string) Finding {
	f := k.finding(run, text)

	in, err := k.sample.Instance.WithBeta(f.Beta)
	if err != nil || len(in.Jobs) > maxQuotedJobs {
		f.Command = run.ReproduceStoredRun(k.sample, f.Beta, f.Algorithm, f.Run)
		return f
	}

	f.Problem = &in
	f.Command = run.ReproduceRun(in, f.Algorithm, f.Run)
	return f
}

// costText names the row's cost. A row has a Value only if its objective is not the makespan.
func costText(row results.Row) string {
	if row.Value.Sign() > 0 {
		return "value " + row.Value.String()
	}
	return "makespan " + row.Makespan.String()
}

// optimumText gives an unproved optimum as a range.
func optimumText(row results.Row) string {
	if row.Proved() {
		return row.Upper.String()
	}
	return fmt.Sprintf("%v to %v (unproved)", row.Lower, row.Upper)
}

// ratioText gives the ratio to an unproved optimum as a range.
func ratioText(row results.Row) string {
	lower, upper := row.Ratios()
	if row.Proved() {
		return fmt.Sprintf("%.7g", lower)
	}
	return fmt.Sprintf("%.7g to %.7g", lower, upper)
}

// ratioAndLimitText prints a row's ratio and a limit that it may exceed, with enough digits to tell them apart.
func ratioAndLimitText(row results.Row, limit *big.Rat) (ratioText, limitText string) {
	lower := new(big.Rat).Quo(row.Cost().Rat(), row.Upper.Rat())
	upper := new(big.Rat).Quo(row.Cost().Rat(), row.Lower.Rat())
	if row.Proved() {
		return digits.Apart(lower, limit)
	}

	// The limit gets the digits of whichever end of the range needs more.
	lowerText, limitBesideLower := digits.Apart(lower, limit)
	upperText, limitBesideUpper := digits.Apart(upper, limit)
	rangeText := lowerText + " to " + upperText
	if len(limitBesideUpper) > len(limitBesideLower) {
		return rangeText, limitBesideUpper
	}
	return rangeText, limitBesideLower
}
