package main

// This file is prove for a range of β.

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/experiments/prove"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results/figures"
	"github.com/ratiolab/ratiolab/results/proved"
	"github.com/ratiolab/ratiolab/results/tables"
)

// betaChoice is the value of --beta in prove: a grid, or else a range.
type betaChoice struct {
	grid  []problem.Fraction
	whole *prove.Range
}

func parseBetaChoice(text string) (betaChoice, error) {
	fromText, toText, isRange := strings.Cut(text, "..")
	if !isRange {
		grid, err := problem.ParseGrid(text)
		return betaChoice{grid: grid}, err
	}
	if fromText == "" || strings.HasPrefix(toText, ".") || strings.ContainsAny(text, ",:") {
		return betaChoice{}, errors.New("a range is FROM..TO, or FROM.. without an end, and stands alone")
	}

	from, err := problem.ParseFraction(fromText)
	if err != nil {
		return betaChoice{}, err
	}
	to, err := parseRangeEnd(toText)
	if err != nil {
		return betaChoice{}, err
	}
	if to == nil {
		return betaChoice{whole: &prove.Range{From: from, Endless: true}}, nil
	}
	return betaChoice{whole: &prove.Range{From: from, To: *to}}, nil
}

// proveCurve finds the algorithm's supremum for a range of β. It reports what has been shown even after an error.
func (f *proveFlags) proveCurve(command *cobra.Command, bound prove.Formula) error {
	options := f.options
	options.Progress = proofProgress(command, "the curve")

	var d prove.Derivation
	err := withCertificate(f.certificatePath, func(certificate io.Writer) (err error) {
		start := time.Now()
		d, err = prove.Derive(command.Context(), options, *f.betas.whole, bound)
		if err != nil || f.certificatePath == "" {
			return err
		}
		return f.certify(command, d, start, certificate)
	})
	uncertified, err := f.noteError(command, err)

	var printErr, drawErr error
	if len(d.Pieces) > 0 {
		printErr = printCurve(command.OutOrStdout(), d.Curve, f.format)
		drawErr = f.drawCurve(d, bound)
	} else if err != nil {
		return err
	}
	verdict := f.judgeCurve(command, d, bound.Text)
	return cmp.Or(err, printErr, drawErr, verdict, uncertified)
}

// drawCurve does nothing without --figure.
func (f *proveFlags) drawCurve(d prove.Derivation, bound prove.Formula) error {
	if f.figure.path == "" {
		return nil
	}
	drawn := figures.Bound{Formula: bound.Text, Epsilon: bound.Epsilon}
	if d.Refutation != nil {
		drawn.FailsOn = d.Refutation.Where
	}
	return f.figure.write(figures.Proved(d.Curve, drawn))
}

func printCurve(out io.Writer, curve proved.Curve, format outputFormat) error {
	switch format {
	case formatJSONL:
		return curve.WriteJSONL(out)
	case formatLaTeX, formatTeX:
		return curve.WriteLaTeX(out)
	}

	caption := fmt.Sprintf("%s on %s, %s", curve.Name(), curve.Model.Title(), curve.Instances())
	return writeExplained(out, curveTable(curve), caption, "The ratio of a worst case tends to the supremum as δ → 0.")
}

// curveTable has a row for each piece, and a further one for each further family.
func curveTable(curve proved.Curve) tables.Table {
	table := tables.Table{Columns: tables.Texts("range", "supremum", "worst case")}
	for _, piece := range curve.Pieces {
		switch len(piece.Families) {
		case 0:
			table.Add(rangeText(piece.Range), piece.Supremum(), "")
		case 1:
			table.Add(rangeText(piece.Range), piece.Supremum(), piece.Families[0].Times())
		default:
			table.Add(rangeText(piece.Range), piece.Supremum(), familyWithRange(piece.Families[0]))
			for _, family := range piece.Families[1:] {
				table.Add("", "", familyWithRange(family))
			}
		}
	}
	return table
}

func familyWithRange(family proved.Family) string {
	return fmt.Sprintf("for %v: %s", family.Range, family.Times())
}

// rangeText rounds an irrational upper end too. That of the piece before gives the lower.
func rangeText(r proved.Range) string {
	if !strings.Contains(r.To, "sqrt") {
		return r.String()
	}
	_, to := r.Floats()
	return fmt.Sprintf("%v ≈ %.*f", r, ratioDecimals, to)
}

// judgeCurve is judgeProofs for a range.
func (f *proveFlags) judgeCurve(command *cobra.Command, d prove.Derivation, bound string) error {
	switch {
	case d.Refutation != nil:
		f.noteCurveRefutation(command, d)
		return exitViolated
	case d.MaxJobs < f.options.MaxJobs:
		notef(command, "undecided for %d jobs", f.options.MaxJobs)
		return exitUndecided
	case bound != "":
		notef(command, "the bound %s is proved for %v and %s", bound, d.Range(), d.Instances())
	}
	return nil
}

func (f *proveFlags) noteCurveRefutation(command *cobra.Command, d prove.Derivation) {
	var ranges []string
	for _, r := range d.Refutation.Where {
		ranges = append(ranges, r.String())
	}
	notef(command, "with %s, the bound fails for %s", d.Instances(), strings.Join(ranges, " and for "))

	w := d.Refutation.Witness
	if w.Algorithm != "" { // no instance has an irrational β
		f.noteWitness(command, w, d.Refutation.Bound)
	}
}
