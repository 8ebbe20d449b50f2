package results

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"github.com/ratiolab/ratiolab/problem"
)

// keyColumns say which row a line of results.csv is. The design implies their cells.
func keyColumns(d Design) []column {
	key := []column{familyColumn, nColumn, instanceColumn, betaColumn, algorithmColumn}
	if slices.ContainsFunc(d.Algorithms, func(a Algorithm) bool { return a.Runs > 1 }) {
		key = append(key, runColumn)
	}
	return key
}

// requiredColumns returns the columns that are read. The others, such as the ratios,
// follow from these and from the job set.
func requiredColumns(d Design) []column {
	required := append(keyColumns(d), makespanColumn, optimumLowerColumn, optimumUpperColumn)
	if d.Format() > 1 { // the first release wrote format 1 without it
		required = append(required, valueColumn)
	}
	return required
}

// A decoder turns chunks into samples, and checks every line against the design.
// Nothing changes it after newDecoder, so the workers share it.
type decoder struct {
	design            Design
	trials            []Trial
	key               []column
	betas, algorithms []string         // their cells, without quotes
	cellsPerLine      int              // in this results.csv
	places            [columnCount]int // where in a line each required column is
}

const byteOrderMark = "\ufeff"

// namesIn returns the cells of a header, which a spreadsheet may have saved with a byte order mark.
func namesIn(header []byte) ([]string, error) {
	header = bytes.TrimPrefix(header, []byte(byteOrderMark))
	return csv.NewReader(bytes.NewReader(header)).Read()
}

// newDecoder finds the columns in the header of results.csv. A spreadsheet may
// have saved the file with the columns in another order.
func newDecoder(design Design, header excerpt) (*decoder, error) {
	names, err := namesIn(header.text)
	if err != nil {
		return nil, header.faultAt(0, err)
	}

	d := &decoder{design: design, trials: design.Trials(), key: keyColumns(design), cellsPerLine: len(names)}
	for _, beta := range design.Betas {
		d.betas = append(d.betas, beta.String())
	}
	for _, algorithm := range design.Algorithms {
		d.algorithms = append(d.algorithms, CSVText(algorithm.Name))
	}
	for _, c := range slices.Backward(requiredColumns(design)) {
		d.places[c] = slices.Index(names, c.String())
		if d.places[c] < 0 {
			return nil, header.faultAt(0, fmt.Errorf("there is no column %q", c))
		}
	}
	return d, nil
}

// decode returns the samples of a chunk, or the first fault in its lines.
func (d *decoder) decode(c chunk) ([]Sample, error) {
	instances := json.NewDecoder(bytes.NewReader(c.instances.text))
	reader := &rowReader{
		decoder: d,
		lines:   cellReader{text: string(c.rows.text), columns: d.cellsPerLine},
		rows:    make([]Row, 0, bytes.Count(c.rows.text, []byte("\n"))),
	}

	samples := make([]Sample, len(c.ids))
	for i, id := range c.ids {
		var err error
		samples[i], err = d.readJobSet(instances, id)
		if err != nil {
			return nil, c.instances.faultAt(i, err)
		}
		if err := reader.readRows(&samples[i]); err != nil {
			return nil, c.rows.faultAt(len(reader.rows), err)
		}
	}

	if len(c.seconds.text) == 0 {
		return samples, nil
	}
	return samples, d.decodeAllTimes(c, samples)
}

func (d *decoder) decodeAllTimes(c chunk, samples []Sample) error {
	if err := d.decodeTimes(clockTimes, c.seconds, samples); err != nil {
		return err
	}
	if len(c.cpu.text) > 0 {
		if err := d.decodeTimes(cpuTimes, c.cpu, samples); err != nil {
			return err
		}
	}
	for i := range samples {
		d.fillInCPUTimes(&samples[i])
	}
	return nil
}

// readJobSet reads the next line of instances.jsonl into a sample that has no rows yet.
// The model is the family's, whatever the line says.
func (d *decoder) readJobSet(instances *json.Decoder, id sampleID) (Sample, error) {
	var line instanceLine
	if err := instances.Decode(&line); err != nil {
		return Sample{}, err
	}
	family := &d.design.Families[id.family]
	var maintenance problem.Fraction
	if family.KeepsMaintenance && line.Maintenance != nil {
		maintenance = *line.Maintenance
	}
	in, err := family.Model.NewInstance(line.Name, line.Period, maintenance, line.Jobs)
	if err != nil {
		return Sample{}, err
	}
	in.JobNames = line.JobNames

	sample := Sample{Family: id.family, Index: id.index, Instance: in}
	if line.Label != sample.Label(d.design) || !id.allowsSize(line.N) {
		return Sample{}, fmt.Errorf("%v is not the instance that %s lists here", line.Label, manifestFile)
	}
	return sample, nil
}

// A rowReader reads one chunk's lines of results.csv.
type rowReader struct {
	*decoder
	lines    cellReader
	expected [columnCount]string // in the key columns, the cells that the next line must have
	rows     []Row               // one for each line read so far; the chunk's samples share this array
}

// readRows reads all rows of a sample.
func (r *rowReader) readRows(sample *Sample) error {
	family := &r.design.Families[sample.Family]
	betas, err := r.design.betaIndexesOf(sample.Family, sample.Instance)
	if err != nil {
		return fmt.Errorf("%v: %w", sample.Label(r.design), err)
	}
	trials := r.design.trialsOf(sample.Family)
	hasOwnValue := !family.Model.ValueIsMakespan()
	r.expected[familyColumn] = CSVText(family.Name)
	r.expected[nColumn] = strconv.Itoa(len(sample.Instance.Jobs))
	r.expected[instanceColumn] = strconv.Itoa(sample.Index)

	firstOfSample := len(r.rows)
	for _, b := range betas {
		r.expected[betaColumn] = r.betas[b]
		firstOfBeta := len(r.rows)
		for _, trial := range trials {
			r.expected[algorithmColumn] = r.algorithms[trial.Algorithm]
			r.expected[runColumn] = strconv.Itoa(max(trial.Run, 1))
			row := Row{Beta: b, Algorithm: trial.Algorithm, Run: trial.Run}
			if err := r.readRow(&row, hasOwnValue); err != nil {
				return err
			}
			r.rows = append(r.rows, row)
		}
		tightenUpper(r.rows[firstOfBeta:])
	}
	sample.Rows = slices.Clip(r.rows[firstOfSample:])
	return nil
}

// readRow fills in a row's times from the next line, and checks the invariant of a Row.
func (r *rowReader) readRow(row *Row, hasOwnValue bool) error {
	cells, err := r.lines.read()
	if err != nil {
		return err
	}
	for _, c := range r.key {
		if cell := cells[r.places[c]]; cell != r.expected[c] {
			return fmt.Errorf("%s is %q where %s implies %q; rows must keep their order",
				c, cell, manifestFile, r.expected[c])
		}
	}

	failed := cells[r.places[makespanColumn]] == ""
	if !failed {
		if row.Makespan, err = r.parseTime(cells, makespanColumn); err != nil {
			return err
		}
	}
	if row.Lower, err = r.parseTime(cells, optimumLowerColumn); err != nil {
		return err
	}
	if row.Upper, err = r.parseTime(cells, optimumUpperColumn); err != nil {
		return err
	}
	if hasOwnValue && !failed {
		if row.Value, err = r.parseTime(cells, valueColumn); err != nil {
			return err
		}
	}

	beatsLowerBound := !failed && row.Cost().Cmp(row.Lower) < 0
	if beatsLowerBound || row.Lower.Cmp(row.Upper) > 0 {
		return fmt.Errorf("optimum_lower %v exceeds optimum_upper %v or the value %v", row.Lower, row.Upper, row.Cost())
	}
	return nil
}

func (d *decoder) parseTime(cells []string, c column) (problem.Fraction, error) {
	cell := cells[d.places[c]]
	time, err := problem.ParseFraction(cell)
	if err != nil || time.Sign() <= 0 {
		return problem.Fraction{}, fmt.Errorf("%s is %q, not a time above 0", c, cell)
	}
	return time, nil
}

// tightenUpper lowers the optimum's upper end, in the rows of one job set and β, to the
// best schedule among them. Older releases stored the solver's value there, even if
// an algorithm had beaten it.
func tightenUpper(rows []Row) {
	if rows[0].Proved() {
		return
	}

	best := rows[0].Upper
	for _, row := range rows {
		if !row.Failed() && row.Cost().Cmp(best) < 0 {
			best = row.Cost()
		}
	}
	for i := range rows {
		if best.Cmp(rows[i].Upper) < 0 {
			rows[i].Upper = best
		}
	}
}
