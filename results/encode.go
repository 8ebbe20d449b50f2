package results

import (
	"bytes"
	"encoding/json"
	"strings"

	"github.com/ratiolab/ratiolab/problem"
)

// An encoder turns records into the lines of all streams. It spells the design's names
// and numbers once, since they repeat in millions of rows. Nothing changes it after
// newEncoder, so the workers share it.
type encoder struct {
	design Design
	// These are indexed like the design's lists.
	families, models  []field
	algorithms        []field
	betas, floatBetas []field
	// factors has, by family and algorithm, the fields of all factors together.
	factors  [][][]byte
	optional []column
	trials   []Trial
}

func newEncoder(d Design) *encoder {
	e := &encoder{design: d, optional: optionalColumns(d), trials: d.Trials()}
	for _, algorithm := range d.Algorithms {
		e.algorithms = append(e.algorithms, nameField(algorithm.Name))
	}
	for _, beta := range d.Betas {
		e.betas = append(e.betas, newField(beta.String()))
		e.floatBetas = append(e.floatBetas, newField(FloatText(beta)))
	}

	e.factors = make([][][]byte, len(d.Families))
	for f, family := range d.Families {
		e.families = append(e.families, nameField(family.Name))
		e.models = append(e.models, newField(family.Model.String()))
		for _, algorithm := range d.Algorithms {
			e.factors[f] = append(e.factors[f], factorFields(d.Factors, family, algorithm))
		}
	}
	return e
}

func factorFields(factors []string, family Family, algorithm Algorithm) []byte {
	var text []byte
	for _, factor := range factors {
		text = append(text, factorField(factor, family, algorithm)...)
	}
	return text
}

// factorField is empty where neither the family nor the algorithm has the factor.
func factorField(factor string, family Family, algorithm Algorithm) field {
	if value, has := family.Setting(factor); has {
		return newField(FloatText(value))
	}
	if factor == epsilonFactor && algorithm.Epsilon != nil {
		return newField(FloatText(*algorithm.Epsilon))
	}

	parameter, isParameter := algorithm.Parameter(factor)
	if !isParameter {
		return newField(family.Model.Text(factor)) // a key that is no number, such as the calendar
	}
	if number, isNumber := parameter.Number(); isNumber {
		return newField(FloatText(number))
	}
	return nameField(strings.Join(strings.Fields(parameter.Text()), " ")) // no cell holds a line break
}

// headers returns the first lines of those streams that have one.
func (e *encoder) headers() streamTexts {
	return streamTexts{
		rowsStream:    []byte(rowsHeader(e.design)),
		timingsStream: timingsHeader(),
		secondsStream: e.timesHeader(clockTimes),
		cpuStream:     e.timesHeader(cpuTimes),
	}
}

// The bytes that a row usually adds to two files. A buffer of that size seldom has to grow.
const (
	bytesPerRow        = 144
	secondsBytesPerRow = 18
)

// lines returns what consecutive records add to each stream.
func (e *encoder) lines(records []Record) streamTexts {
	rowCount := 0
	for i := range records {
		rowCount += len(records[i].Rows)
	}
	texts := streamTexts{
		rowsStream:    make([]byte, 0, rowCount*bytesPerRow),
		secondsStream: make([]byte, 0, rowCount*secondsBytesPerRow),
	}

	rows := rowEncoder{encoder: e}
	for i := range records {
		record := &records[i]
		label := record.Label(e.design)
		texts[rowsStream] = rows.appendRows(texts[rowsStream], &record.Sample)
		texts[instancesStream] = appendJSONLine(texts[instancesStream], e.instanceLine(label, &record.Sample))
		texts[timingsStream] = e.appendTiming(texts[timingsStream], record)
		texts[secondsStream] = e.appendTimes(texts[secondsStream], clockTimes, &record.Sample)
		if e.design.HasPrograms() {
			texts[cpuStream] = e.appendTimes(texts[cpuStream], cpuTimes, &record.Sample)
		}
		for _, failure := range record.Failures {
			texts[failuresStream] = appendJSONLine(texts[failuresStream], failureLine{Label: label, Failure: failure})
		}
	}
	return texts
}

// An instanceLine is the instance format with a label. It has a maintenance time only if its family keeps that.
type instanceLine struct {
	Label
	Name        string             `json:"name"`
	Period      problem.Fraction   `json:"period"`
	Maintenance *problem.Fraction  `json:"maintenance,omitempty"`
	Jobs        []problem.Fraction `json:"jobs"`
	JobNames    []string           `json:"job_names,omitempty"`
	Model       *problem.Model     `json:"model,omitempty"`
}

func (e *encoder) instanceLine(label Label, sample *Sample) instanceLine {
	in := sample.Instance
	jobs := make([]problem.Fraction, len(in.Jobs))
	for j, time := range in.Jobs {
		jobs[j] = in.InUnits(problem.Whole(time))
	}
	line := instanceLine{
		Label:    label,
		Name:     in.Name,
		Period:   in.InUnits(problem.Whole(in.Period)),
		Jobs:     jobs,
		JobNames: in.JobNames,
		Model:    in.Model,
	}
	if e.design.Families[sample.Family].KeepsMaintenance {
		line.Maintenance = new(in.InUnits(in.Maintenance))
	}
	return line
}

type failureLine struct {
	Label
	Failure
}

// appendJSONLine takes only types whose encoding cannot fail.
func appendJSONLine[Line instanceLine | failureLine](text []byte, line Line) []byte {
	buffer := bytes.NewBuffer(text)
	json.NewEncoder(buffer).Encode(line)
	return buffer.Bytes()
}
