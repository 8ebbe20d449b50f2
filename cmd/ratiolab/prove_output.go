package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/experiments/corpus"
	"github.com/ratiolab/ratiolab/experiments/prove"
	"github.com/ratiolab/ratiolab/experiments/search"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/tables"
)

// A proof is the result at one β, with the options that gave it. A time limit or a
// counterexample may have ended it before it covered MaxJobs. Its Lower is never nil.
type proof struct {
	prove.Result
	prove.Options
}

func (p proof) refutesBound() bool { return p.Bound != nil && p.Lower.Cmp(p.Bound) > 0 }

func (p proof) provesBound() bool {
	return p.Bound != nil && p.Upper != nil && p.Upper.Cmp(p.Bound) <= 0
}

// hasWitness is false if the time ran out before the first instance.
func (p proof) hasWitness() bool { return p.Witness.Algorithm != "" }

// reach returns the number of jobs that the output speaks of, and whether the supremum is known for it.
//
// A proof ends with the first number of jobs that refutes the bound. If it finished that number,
// it has an exact supremum for fewer jobs than were asked for, and the output gives that.
func (p proof) reach() (jobs int, isExact bool) {
	if p.refutesBound() && p.Supremum != nil && p.Supremum.Cmp(p.Lower) == 0 {
		return p.Covered, true
	}
	return p.MaxJobs, p.Covered == p.MaxJobs
}

// limitsText says to which instances --longest-first and --given limit a claim. It starts with a comma, or is empty.
func limitsText(longestFirst bool, given []string) string {
	var text string
	if longestFirst {
		text += ", only for jobs given longest first"
	}
	if len(given) > 0 {
		text += ", only if " + strings.Join(given, " and ")
	}
	return text
}

func (p proof) limits() string { return limitsText(p.LongestFirst, p.Given) }

func printProofs(out io.Writer, proofs []proof, format outputFormat) error {
	first := proofs[0]
	table := proofTable(proofs)
	table.Caption = worstCaseCaption(first.Algorithm, first.Model, first.Regime) + first.limits()
	switch format {
	case formatTable:
		return writeExplained(out, table, table.Caption)
	case formatLaTeX, formatTeX:
		return table.WriteLaTeX(out)
	}

	for _, p := range proofs {
		line, err := p.jsonLine()
		if err != nil {
			return err
		}
		if _, err := fmt.Fprintf(out, "%s\n", line); err != nil {
			return err
		}
	}
	return nil
}

func proofTable(proofs []proof) tables.Table {
	table := tables.Table{Name: "suprema", Columns: slices.Concat(
		tables.Numbers("β", "jobs ≤", "supremum", "≈", "witness's T"),
		tables.Texts("and jobs"),
	)}
	for _, p := range proofs {
		jobs, _ := p.reach()
		var period, times string
		if p.hasWitness() {
			period = strconv.FormatInt(p.Witness.Instance.Period, 10)
			times = jobsText(p.Witness.Instance)
		}

		table.Add(
			p.Beta.String(),
			strconv.Itoa(jobs),
			p.supremumText(fractionText),
			p.supremumText(decimalText),
			period,
			times,
		)
	}
	return table
}

// supremumText gives the supremum, or the range that holds it, with each number written by numberText.
func (p proof) supremumText(numberText func(*big.Rat) string) string {
	_, isExact := p.reach()
	switch {
	case isExact:
		return numberText(p.Lower)
	case p.Upper != nil:
		return numberText(p.Lower) + " to " + numberText(p.Upper)
	default:
		return numberText(p.Lower) + " or more"
	}
}

// fractionText is empty for nil.
func fractionText(value *big.Rat) string {
	if value == nil {
		return ""
	}
	return value.RatString()
}

func decimalText(value *big.Rat) string { return value.FloatString(ratioDecimals) }

// proofKeys are what a line of --format jsonl has beside its witness.
type proofKeys struct {
	// These two are set only if there is no witness, which would have them.
	Beta  *problem.Fraction `json:"beta,omitempty"`
	Model *problem.Model    `json:"model,omitempty"`

	MaxJobs  int    `json:"max_jobs"`
	Supremum string `json:"supremum,omitempty"` // if it is known; otherwise the next two enclose it
	AtLeast  string `json:"at_least,omitempty"`
	AtMost   string `json:"at_most,omitempty"`

	LongestFirst bool   `json:"longest_first,omitempty"`
	Given        string `json:"given,omitempty"` // one text, since solve would take a list for a column
}

// json leaves the < and > of a condition readable.
func (k proofKeys) json() ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(k)
	return bytes.TrimSpace(text.Bytes()), err
}

// jsonLine is the witness, if there is one, with further keys. So solve can read the line as an instance.
func (p proof) jsonLine() ([]byte, error) {
	jobs, isExact := p.reach()
	keys := proofKeys{MaxJobs: jobs, LongestFirst: p.LongestFirst, Given: strings.Join(p.Given, " and ")}
	if isExact {
		keys.Supremum = fractionText(p.Supremum)
	} else {
		keys.AtLeast = fractionText(p.Lower)
		keys.AtMost = fractionText(p.Upper)
	}

	if !p.hasWitness() {
		keys.Beta = &p.Beta
		keys.Model = p.Model
		return keys.json()
	}

	witness, err := json.Marshal(p.Witness)
	if err != nil {
		return nil, err
	}
	further, err := keys.json()
	if err != nil {
		return nil, err
	}
	return joinObjects(witness, further), nil
}

// joinObjects makes one JSON object of two that are not empty, by putting a comma in place of the braces between them.
func joinObjects(first, second []byte) []byte {
	return slices.Concat(first[:len(first)-1], []byte(","), second[1:])
}

// judgeProofs says what each proof means for the bound, and returns the exit code, or nil for 0.
func (f *proveFlags) judgeProofs(command *cobra.Command, proofs []proof) error {
	var violated, undecided bool
	for _, p := range proofs {
		switch {
		case p.refutesBound():
			f.noteRefutation(command, p)
			violated = true
		case p.provesBound():
			notef(command, "β = %v: the bound %s is proved for at most %d jobs%s",
				p.Beta, p.Bound.RatString(), p.MaxJobs, p.limits())
		case p.Covered < p.MaxJobs:
			noteUndecided(command, p)
			undecided = true
		}
	}

	switch {
	case violated:
		return exitViolated
	case undecided:
		return exitUndecided
	default:
		return nil
	}
}

func (f *proveFlags) noteRefutation(command *cobra.Command, p proof) {
	if !p.hasWitness() {
		notef(command, "β = %v: the bound %s is below 1, which every ratio reaches", p.Beta, p.Bound.RatString())
		return
	}
	f.noteWitness(command, p.Witness, p.Bound)
}

// noteWitness is for one that exceeds the bound.
func (f *proveFlags) noteWitness(command *cobra.Command, w corpus.Witness, bound *big.Rat) {
	w.Algorithm = f.algorithms.nameForSolve(f.name, f.options.Algorithm)
	noteCounterexample(command, fmt.Sprintf("β = %v: counterexample", w.Beta), w, bound, f.algorithms.repeated()...)
}

// noteFailure names an instance on which the algorithm gives no valid schedule, and prints a command that shows it.
func (f *proveFlags) noteFailure(command *cobra.Command, failure *search.FailedError) {
	algorithm := f.options.Algorithm
	in := failure.Instance
	notef(command, "%s fails with T = %d, t = %v and the jobs %s: %s. To reproduce it:",
		algorithm.Name(), in.Period, in.Maintenance, jobsText(in), external.Describe(failure.Cause))

	name := f.algorithms.nameForSolve(f.name, algorithm)
	epsilon := heuristics.Epsilon(algorithm, problem.Fraction{})
	fmt.Fprintln(command.ErrOrStderr(), results.Reproduce(in, name, epsilon, f.algorithms.repeated()...))
}

func noteUndecided(command *cobra.Command, p proof) {
	notef(command, "β = %v: undecided for %d jobs", p.Beta, p.MaxJobs)
	if p.Supremum != nil {
		notef(command, "β = %v: for at most %d jobs the supremum is %s%s",
			p.Beta, p.Covered, p.Supremum.RatString(), p.limits())
	}
}
