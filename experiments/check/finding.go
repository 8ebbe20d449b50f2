package check

import (
	"fmt"
	"math/big"

	"github.com/ratiolab/ratiolab/internal/digits"
	"github.com/ratiolab/ratiolab/results"
)

// maxQuotedJobs is the most jobs that a finding spells out.
const maxQuotedJobs = 2000

// A place is a row, kept until the end shows whether it is worth describing.
type place struct {
	sample *results.Sample
	row    results.Row
}

// at keeps only what a finding needs, and so lets the sample's rows be freed.
func at(sample *results.Sample, row results.Row) place {
	return place{&results.Sample{Family: sample.Family, Index: sample.Index, Instance: sample.Instance}, row}
}

func (p place) finding(run *results.Run, text string) Finding {
	d := run.Experiment
	return Finding{Label: p.sample.Label(d), Algorithm: d.Algorithms[p.row.Algorithm].Name, Beta: d.Betas[p.row.Beta], Text: text}
}

// reproducible is a finding with its instance, and a command that runs it again.
func (p place) reproducible(run *results.Run, text string) Finding {
	f := p.finding(run, text)
	in, err := p.sample.Instance.WithBeta(f.Beta)
	if err == nil && len(in.Jobs) <= maxQuotedJobs {
		f.Problem, f.Command = &in, run.Reproduce(in, f.Algorithm)
	} else {
		f.Command = run.ReproduceStored(p.sample, f.Beta, f.Algorithm)
	}
	return f
}

// optimumText gives an unproved optimum as a range.
func optimumText(row results.Row) string {
	if row.Proved() {
		return row.Upper.String()
	}
	return fmt.Sprintf("%v to %v (unproved)", row.Lower, row.Upper)
}

func ratioText(row results.Row) string {
	lower, upper := row.Ratios()
	if row.Proved() {
		return fmt.Sprintf("%.7g", lower)
	}
	return fmt.Sprintf("%.7g to %.7g", lower, upper)
}

// ratioBeside prints a row's ratio and a limit that it may exceed, with enough digits to see that.
func ratioBeside(row results.Row, limit *big.Rat) (ratio, bound string) {
	lower := new(big.Rat).Quo(row.Cost().Rat(), row.Upper.Rat())
	upper := new(big.Rat).Quo(row.Cost().Rat(), row.Lower.Rat())
	if row.Proved() {
		return digits.Apart(lower, limit)
	}
	lowerText, besideLower := digits.Apart(lower, limit)
	upperText, besideUpper := digits.Apart(upper, limit)
	if len(besideUpper) > len(besideLower) {
		return lowerText + " to " + upperText, besideUpper
	}
	return lowerText + " to " + upperText, besideLower
}

func costText(row results.Row) string {
	if row.Value.Sign() > 0 {
		return "value " + row.Value.String()
	}
	return "makespan " + row.Makespan.String()
}
