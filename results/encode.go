package results

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/ratiolab/ratiolab/problem"
)

// An encoder spells each name and β once, since they repeat in millions of rows.
type encoder struct {
	design                      Design
	families, algorithms, betas []string
	floatBetas                  []string
	factors                     [][]string // by family and algorithm
}

func csvField(name string) string {
	var text strings.Builder
	w := csv.NewWriter(&text)
	w.Write([]string{CSVText(name)})
	w.Flush()
	return strings.TrimSuffix(text.String(), "\n")
}

// factorCells ends the rows of a family and an algorithm.
func factorCells(d Design, family Family, algorithm Algorithm) string {
	text := family.Model.String()
	for _, factor := range d.Factors {
		if value, has := family.Setting(factor); has {
			text += "," + FloatText(value)
		} else if factor == "epsilon" && algorithm.Epsilon != nil {
			text += "," + FloatText(*algorithm.Epsilon)
		} else {
			text += "," + family.Model.Text(factor)
		}
	}
	return text + "\n"
}

func newEncoder(d Design) *encoder {
	e := &encoder{design: d, factors: make([][]string, len(d.Families))}
	for f, family := range d.Families {
		e.families = append(e.families, csvField(family.Name))
		for _, algorithm := range d.Algorithms {
			e.factors[f] = append(e.factors[f], factorCells(d, family, algorithm))
		}
	}
	for _, algorithm := range d.Algorithms {
		e.algorithms = append(e.algorithms, csvField(algorithm.Name))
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
	seconds := make([]byte, 0, cap(rows)/8)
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
		seconds = e.appendSeconds(seconds, prefix, record.Sample)
		for _, row := range record.Rows {
			rows = append(e.appendRow(append(rows, prefix...), row, sizes), floatSizes...)
			rows = append(appendValue(rows, row), e.factors[record.Family][row.Algorithm]...)
		}
	}
	return [...][]byte{rows, instances.Bytes(), timings, failures.Bytes(), seconds}
}

// appendSeconds adds a line for each β. A time that is not known stays empty.
func (e *encoder) appendSeconds(text []byte, prefix string, sample Sample) []byte {
	add := func(times []time.Duration, at int) {
		if text = append(text, ','); at >= 0 && at < len(times) && times[at] > 0 {
			text = append(strconv.AppendInt(text, int64(times[at]), 10), nanoseconds...)
		}
	}
	next := 0
	for b, beta := range e.betas {
		text = append(append(text, prefix...), beta...)
		add(sample.SolverTimes, b)
		for a := range e.algorithms {
			if next < len(sample.Rows) && sample.Rows[next].Beta == b && sample.Rows[next].Algorithm == a {
				add(sample.Times, next)
				next++
			} else {
				add(nil, -1)
			}
		}
		text = append(text, '\n')
	}
	return text
}

// nanoseconds turns a whole number of them into seconds, with no float to format.
const nanoseconds = "e-9"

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
