package check

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/ratiolab/ratiolab/results/tables"
)

// Sentences gives the verdict in words, one line for each check. One bound that holds on
// several models has one line for them all.
func (r *Report) Sentences() (lines []string) {
	for _, result := range joinModels(r.Results) {
		lines = append(lines, result.Name+": "+result.sentenceWithSource())
	}
	if r.Outcome == NotReached {
		lines = append(lines, "No algorithm of this run has a bound, so no row was examined.")
	}
	return lines
}

// joinModels adds up the checks that have nothing to report, and differ only in their model.
func joinModels(all []Result) []Result {
	type verdict struct {
		bound, source string
		outcome       Outcome
	}
	placeOf := map[verdict]int{}
	models := map[verdict]int{}

	var joined []Result
	for _, result := range all {
		key := verdict{strings.TrimSuffix(result.Name, " for "+result.Model), result.Source, result.Outcome}
		at, known := placeOf[key]
		isQuiet := result.Outcome == Pass || result.Outcome == NotReached
		if !known || !isQuiet || joined[at].Model == result.Model { // a user may give one bound twice
			placeOf[key] = len(joined)
			models[key] = 1
			joined = append(joined, result)
			continue
		}

		models[key]++
		joined[at].Name = fmt.Sprintf("%s for %d models", key.bound, models[key])
		joined[at].Examined += result.Examined
	}
	return joined
}

// sentence gives the outcome with its counts.
func (r Result) sentence() string {
	switch r.Outcome {
	case Violated:
		return fmt.Sprintf("violated in %d of %d rows", r.Violated, r.Examined)
	case Undecided:
		return fmt.Sprintf("undecided in %d of %d rows", r.Undecided, r.Examined)
	case Pass:
		return fmt.Sprintf("holds in all %d rows", r.Examined)
	default:
		return "no row examined"
	}
}

func (r Result) sentenceWithSource() string {
	if r.Source == "" {
		return r.sentence()
	}
	return fmt.Sprintf("%s (%s)", r.sentence(), r.Source)
}

// WriteText writes a table of the checks, their sources, their findings and the verdict.
func (r *Report) WriteText(w io.Writer) error {
	if r.Outcome != NotReached {
		if err := r.table().WriteText(w); err != nil {
			return err
		}
		if _, err := io.WriteString(w, r.sources()); err != nil {
			return err
		}
	}
	return r.WriteFindings(w)
}

func (r *Report) table() tables.Table {
	table := tables.Table{Columns: slices.Concat(
		tables.Texts("check", "outcome"),
		tables.Numbers("instances", "rows", "violated", "undecided", "least slack"),
	)}
	for _, result := range r.Results {
		slack := ""
		if result.LeastSlack != nil {
			slack = fmt.Sprintf("%.4g", *result.LeastSlack)
		}
		table.Add(
			result.Name,
			string(result.Outcome),
			strconv.Itoa(result.Instances),
			strconv.Itoa(result.Examined),
			strconv.Itoa(result.Violated),
			strconv.Itoa(result.Undecided),
			slack,
		)
	}
	return table
}

// sources has a line for each check of a published or proved bound.
func (r *Report) sources() string {
	var text strings.Builder
	for _, result := range r.Results {
		if result.Source != "" {
			fmt.Fprintf(&text, "%s: %s\n", tables.Printable(result.Name), tables.Printable(result.Source))
		}
	}
	return text.String()
}

// WriteFindings is WriteText without the table and the sources.
func (r *Report) WriteFindings(w io.Writer) error {
	var text strings.Builder
	for _, result := range r.Results {
		result.describeFindings(&text)
	}

	verdict := string(r.Outcome)
	if r.Outcome == NotReached {
		verdict = "none, since no algorithm of this run has a bound; give one with check --bound"
	}
	_, err := fmt.Fprintf(w, "%sverdict: %s\n", text.String(), verdict)
	return err
}

func (r Result) describeFindings(text *strings.Builder) {
	if r.Beyond > 0 {
		fmt.Fprintf(text, "compared %d rows with the baseline; it lacks the run's other %d\n", r.Examined, r.Beyond)
	}
	if len(r.Findings) == 0 {
		return
	}

	fmt.Fprintf(text, "\n%s: %s", tables.Printable(r.Name), r.sentence())
	if r.Improved > 0 {
		fmt.Fprintf(text, "; %d got better", r.Improved)
	}
	text.WriteString("\n")
	for _, finding := range r.Findings {
		fmt.Fprintln(text, finding)
	}
}

// WriteJSON writes the report as one object.
func (r *Report) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(r)
}
