package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/experiments/prove"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/tables"
)

// A proofFinding is the result at one β.
type proofFinding struct {
	prove.Result
	prove.Options
}

func (p proofFinding) violated() bool { return p.Bound != nil && p.Lower.Cmp(p.Bound) > 0 }

// hasWitness is false if the time ran out before the first instance.
func (p proofFinding) hasWitness() bool { return p.Witness.Algorithm != "" }

// reach is the size that the finding speaks of.
func (p proofFinding) reach() (jobs int, exact bool) {
	if p.violated() && p.Supremum == p.Lower {
		return p.Covered, true
	}
	return p.MaxJobs, p.Covered == p.MaxJobs
}

func ratText(r *big.Rat) string {
	if r == nil {
		return ""
	}
	return r.RatString()
}

// line is the witness, if there is one, with further keys.
func (p proofFinding) line() ([]byte, error) {
	facts := struct {
		Beta     *problem.Fraction `json:"beta,omitempty"`
		Model    *problem.Model    `json:"model,omitempty"`
		MaxJobs  int               `json:"max_jobs"`
		Supremum string            `json:"supremum,omitempty"`
		AtLeast  string            `json:"at_least,omitempty"`
		AtMost   string            `json:"at_most,omitempty"`
	}{}
	var exact bool
	if facts.MaxJobs, exact = p.reach(); exact {
		facts.Supremum = ratText(p.Supremum)
	} else {
		facts.AtLeast, facts.AtMost = ratText(p.Lower), ratText(p.Upper)
	}
	if !p.hasWitness() {
		facts.Beta, facts.Model = &p.Beta, p.Model
		return json.Marshal(facts)
	}
	witness, err := json.Marshal(p.Witness)
	if err != nil {
		return nil, err
	}
	rest, err := json.Marshal(facts)
	return slices.Concat(witness[:len(witness)-1], []byte(","), rest[1:]), err
}

func printProofs(out io.Writer, findings []proofFinding, format string) error {
	table := tables.Table{Columns: slices.Concat(tables.Numbers("β", "jobs ≤", "supremum", "≈", "witness's T"), tables.Texts("and jobs"))}
	for _, p := range findings {
		if format == "jsonl" {
			line, err := p.line()
			if err == nil {
				_, err = fmt.Fprintf(out, "%s\n", line)
			}
			if err != nil {
				return err
			}
		}
		jobs, exact := p.reach()
		value, rough := p.Lower.RatString(), p.Lower.FloatString(6)
		if !exact && p.Upper != nil {
			value, rough = value+" to "+p.Upper.RatString(), rough+" to "+p.Upper.FloatString(6)
		} else if !exact {
			value, rough = value+" or more", rough+" or more"
		}
		period, times := "", ""
		if p.hasWitness() {
			period = strconv.FormatInt(p.Witness.Instance.Period, 10)
			times = strings.Trim(fmt.Sprint(p.Witness.Instance.Jobs), "[]")
		}
		table.Add(p.Beta.String(), strconv.Itoa(jobs), value, rough, period, times)
	}
	if format == "jsonl" {
		return nil
	}
	first := findings[0]
	return writeExplained(out, table, subject(first.Algorithm, first.Model, first.Regime))
}

// judgeProofs says what each finding means for the bound, and returns the exit code.
func judgeProofs(command *cobra.Command, findings []proofFinding) (code error) {
	for _, p := range findings {
		say := func(text string) { noter(command)(fmt.Sprintf("β = %v: %s", p.Beta, text)) }
		switch {
		case p.violated() && !p.hasWitness():
			say(fmt.Sprintf("the bound %s is below 1, which every ratio reaches", p.Bound.RatString()))
			code = exitViolated
		case p.violated():
			say("counterexample: " + violation(p.Witness.Ratio(), p.Bound))
			fmt.Fprintln(command.ErrOrStderr(), results.Reproduce(p.Witness.Instance, p.Witness.Algorithm, p.Witness.Epsilon))
			code = exitViolated
		case p.Bound != nil && p.Upper != nil && p.Upper.Cmp(p.Bound) <= 0:
			say(fmt.Sprintf("the bound %s is proved for at most %d jobs", p.Bound.RatString(), p.MaxJobs))
		case p.Covered < p.MaxJobs:
			if say(fmt.Sprintf("undecided for %d jobs", p.MaxJobs)); p.Supremum != nil {
				say(fmt.Sprintf("for at most %d jobs the supremum is %s", p.Covered, p.Supremum.RatString()))
			}
			if code == nil {
				code = exitUndecided
			}
		}
	}
	return code
}
