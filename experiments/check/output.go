package check

import (
	"cmp"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/ratiolab/ratiolab/results/tables"
)

// Sentences gives the verdict in words, one line for each check.
func (r *Report) Sentences() (lines []string) {
	for _, result := range r.Results {
		lines = append(lines, result.Name+": "+result.sentence()+result.credit(" (%s)"))
	}
	if r.Outcome == NotReached {
		lines = append(lines, "No algorithm of this run has a bound, so no row was examined.")
	}
	return lines
}

func (r Result) credit(format string) string {
	if r.Source == "" {
		return ""
	}
	return fmt.Sprintf(format, r.Source)
}

func (r Result) sentence() string {
	switch r.Outcome {
	case Violated:
		return fmt.Sprintf("violated in %d of %d rows", r.Violated, r.Examined)
	case Undecided:
		return fmt.Sprintf("undecided in %d of %d rows", r.Undecided, r.Examined)
	case Pass:
		return fmt.Sprintf("holds in all %d rows", r.Examined)
	}
	return "no row examined"
}

func (f Finding) String() string {
	text := tables.Printable(fmt.Sprintf("%s on %v, β = %v: %s", f.Algorithm, f.Label, f.Beta, f.Text))
	if f.Problem != nil {
		instance, _ := json.Marshal(f.Problem)
		text += "\n  instance:  " + string(instance)
	}
	if f.Command != "" {
		text += "\n  reproduce: " + f.Command
	}
	return text
}

// WriteText writes a table of the checks, their sources, their findings and the verdict.
func (r *Report) WriteText(w io.Writer) error {
	table := tables.Table{Columns: append(tables.Texts("check", "outcome"), tables.Numbers("instances", "rows", "violated", "undecided", "least slack")...)}
	var sources strings.Builder
	for _, result := range r.Results {
		slack := ""
		if result.LeastSlack != nil {
			slack = fmt.Sprintf("%.4g", *result.LeastSlack)
		}
		table.Add(result.Name, string(result.Outcome), strconv.Itoa(result.Instances), strconv.Itoa(result.Examined),
			strconv.Itoa(result.Violated), strconv.Itoa(result.Undecided), slack)
		if result.Source != "" {
			fmt.Fprintf(&sources, "%s: %s\n", tables.Printable(result.Name), tables.Printable(result.Source))
		}
	}
	if r.Outcome != NotReached {
		if err := table.WriteText(w); err != nil {
			return err
		}
		io.WriteString(w, sources.String())
	}
	return r.WriteFindings(w)
}

// WriteFindings is WriteText without the table and the sources.
func (r *Report) WriteFindings(w io.Writer) error {
	var text strings.Builder
	for _, result := range r.Results {
		if result.Beyond > 0 {
			fmt.Fprintf(&text, "compared %d rows with the baseline; it lacks the run's other %d\n", result.Examined, result.Beyond)
		}
		if len(result.Findings) > 0 {
			fmt.Fprintf(&text, "\n%s: %s", tables.Printable(result.Name), result.sentence())
			if result.Improved > 0 {
				fmt.Fprintf(&text, "; %d got better", result.Improved)
			}
			text.WriteString("\n")
		}
		for _, finding := range result.Findings {
			fmt.Fprintln(&text, finding)
		}
	}
	verdict := string(r.Outcome)
	if r.Outcome == NotReached {
		verdict = "none, since no algorithm of this run has a bound; give one with check --bound"
	}
	_, err := fmt.Fprintf(w, "%sverdict: %s\n", text.String(), verdict)
	return err
}

// WriteJSON writes the report as one object.
func (r *Report) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(r)
}

type junitSuite struct {
	XMLName  xml.Name    `xml:"testsuite"`
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Skipped  int         `xml:"skipped,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Class   string       `xml:"classname,attr"`
	Name    string       `xml:"name,attr"`
	Failure *junitDetail `xml:"failure"`
	Error   *junitDetail `xml:"error"`
	Skipped *junitDetail `xml:"skipped"`
	Output  string       `xml:"system-out,omitempty"`
}

type junitDetail struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// WriteJUnit writes a test case for each check. An undecided check is an error,
// so that no CI system shows it as green.
func (r *Report) WriteJUnit(w io.Writer) error {
	suite, results := junitSuite{Name: "ratiolab check"}, r.Results
	if r.Outcome == NotReached {
		results = append(results[:len(results):len(results)], Result{Name: "some row is examined"})
	}
	for _, result := range results {
		c, detail := junitCase{Class: "ratiolab", Name: result.Name}, &junitDetail{Message: result.sentence() + result.credit(" (%s)")}
		for _, finding := range result.Findings {
			detail.Text += finding.String() + "\n"
		}
		switch result.Outcome {
		case Pass:
			c.Output = detail.Message + "\n" + detail.Text
		case Violated:
			c.Failure, suite.Failures = detail, suite.Failures+1
		case NotReached:
			c.Skipped, suite.Skipped = detail, suite.Skipped+1
		default:
			c.Error, suite.Errors = detail, suite.Errors+1
		}
		suite.Cases, suite.Tests = append(suite.Cases, c), suite.Tests+1
	}
	text, err := xml.MarshalIndent(suite, "", "  ")
	_, writeErr := fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	return cmp.Or(err, writeErr)
}
