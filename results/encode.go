package results

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"github.com/ratiolab/ratiolab/problem"
)

// An encoder spells each name and β once, since they repeat in millions of rows.
type encoder struct {
	design                      Design
	families, algorithms, betas []string
	floatBetas, models          []string
}

func newEncoder(d Design) *encoder {
	field := func(name string) string {
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Write([]string{CSVText(name)})
		w.Flush()
		return strings.TrimSuffix(text.String(), "\n")
	}
	e := &encoder{design: d}
	for _, family := range d.Families {
		e.families, e.models = append(e.families, field(family.Name)), append(e.models, family.Model.String())
	}
	for _, algorithm := range d.Algorithms {
		e.algorithms = append(e.algorithms, field(algorithm.Name))
	}
	for _, beta := range d.Betas {
		e.betas, e.floatBetas = append(e.betas, beta.String()), append(e.floatBetas, FloatText(beta))
	}
	return e
}

// instanceLine is the instance format with a label and no maintenance time.
type instanceLine struct {
	Label
	Name     string             `json:"name"`
	Period   problem.Fraction   `json:"period"`
	Jobs     []problem.Fraction `json:"jobs"`
	JobNames []string           `json:"job_names,omitempty"`
	Model    *problem.Model     `json:"model,omitempty"`
}

type failureLine struct {
	Label
	Failure
}

func (e *encoder) lines(records []Record) (lines [len(streams)][]byte) {
	rows := make([]byte, 0, len(records)*e.design.RowsPerInstance()*144)
	var instances, failures bytes.Buffer
	var timings []byte
	for _, record := range records {
		in, label := record.Instance, record.Label(e.design)
		line := instanceLine{label, in.Name, in.InUnits(problem.Whole(in.Period)), make([]problem.Fraction, len(in.Jobs)), in.JobNames, in.Model}
		for j, time := range in.Jobs {
			line.Jobs[j] = in.InUnits(problem.Whole(time))
		}
		json.NewEncoder(&instances).Encode(line)
		for _, failure := range record.Failures {
			json.NewEncoder(&failures).Encode(failureLine{label, failure})
		}
		prefix := fmt.Sprintf("%s,%d,%d,", e.families[record.Family], label.N, label.Instance)
		work := in.InUnits(problem.Whole(in.TotalWork()))
		sizes, floatSizes := fmt.Sprintf(",%v,%v,", line.Period, work), ","+FloatText(line.Period)+","+FloatText(work)+","
		timings = fmt.Appendf(timings, "%s%.3g\n", prefix, record.SolverSeconds)
		for _, row := range record.Rows {
			rows = append(e.appendRow(append(rows, prefix...), row, sizes), floatSizes...)
			rows = append(append(appendValue(rows, row), e.models[record.Family]...), '\n')
		}
	}
	return [...][]byte{rows, instances.Bytes(), timings, failures.Bytes()}
}

// FloatText spells a number for tools that would take "1/3" for text.
func FloatText(value problem.Fraction) string {
	if text := value.String(); !strings.Contains(text, "/") {
		return text
	}
	return strconv.FormatFloat(value.Float(), 'f', -1, 64)
}

func (e *encoder) appendRow(text []byte, row Row, sizes string) []byte {
	text = append(append(text, e.betas[row.Beta]...), ',')
	text = append(append(text, e.algorithms[row.Algorithm]...), ',')
	start := len(text)
	if !row.Failed() {
		text, _ = row.Makespan.AppendText(text)
	}
	text, _ = row.Lower.AppendText(append(text, ','))
	text, _ = row.Upper.AppendText(append(text, ','))
	times := text[start:]
	text = append(append(append(appendOutcome(text, row), sizes...), e.floatBetas[row.Beta]...), ',')
	if bytes.IndexByte(times, '/') < 0 {
		return append(text, times...)
	}
	if !row.Failed() {
		text = append(text, FloatText(row.Makespan)...)
	}
	return append(text, ","+FloatText(row.Lower)+","+FloatText(row.Upper)...)
}

func appendValue(text []byte, row Row) []byte {
	if row.Failed() {
		return append(text, ",,"...)
	}
	start := len(text)
	text, _ = row.Cost().AppendText(text)
	if text = append(text, ','); bytes.IndexByte(text[start:], '/') < 0 {
		return append(text, text[start:]...)
	}
	return append(text, FloatText(row.Cost())+","...)
}

func appendOutcome(text []byte, row Row) []byte {
	if row.Failed() {
		return append(text, ",,,failed"...)
	}
	lower, upper := row.Ratios()
	start := len(text)
	if text = strconv.AppendFloat(append(text, ','), lower, 'f', -1, 64); row.Proved() {
		return append(append(text, text[start:]...), ",proved"...)
	}
	return append(strconv.AppendFloat(append(text, ','), upper, 'f', -1, 64), ",unproved"...)
}
