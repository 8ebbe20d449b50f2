package results

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ratiolab/ratiolab/problem"
)

// The ratios are not read back: they follow from the exact columns.
var (
	keyColumns   = [...]string{"family", "n", "instance", "beta", "algorithm"}
	valueColumns = [...]string{"makespan", "optimum_lower", "optimum_upper"}
)

type decoder struct {
	design            Design
	betas, algorithms []string
	columns           int
	keys              [len(keyColumns)]int
	values            [len(valueColumns)]int
	objective         int // the column "value", which format 1 may lack
}

func newDecoder(d Design, header excerpt) (*decoder, error) {
	names, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(header.text, []byte("\ufeff")))).Read()
	if err != nil {
		return nil, header.faultAt(0, err)
	}
	dec := &decoder{design: d, betas: newEncoder(d).betas, columns: len(names)}
	for _, algorithm := range d.Algorithms {
		dec.algorithms = append(dec.algorithms, CSVText(algorithm.Name))
	}
	find := func(name string) int {
		at := slices.Index(names, name)
		if at < 0 {
			err = header.faultAt(0, fmt.Errorf("there is no column %q", name))
		}
		return at
	}
	for i, name := range keyColumns {
		dec.keys[i] = find(name)
	}
	for i, name := range valueColumns {
		dec.values[i] = find(name)
	}
	if dec.objective = slices.Index(names, "value"); d.Format() > 1 {
		find("value")
	}
	return dec, err
}

func (d *decoder) samples(c chunk) ([]Sample, error) {
	instances := json.NewDecoder(bytes.NewReader(c.instances.text))
	reader, done := &cellReader{text: string(c.rows.text), columns: d.columns}, 0
	rows := make([]Row, 0, len(c.samples)*d.design.RowsPerInstance())
	for i := range c.samples {
		sample := &c.samples[i]
		if err := d.instance(instances, sample, c.sizes[i]); err != nil {
			return nil, c.instances.faultAt(i, err)
		}
		family, algorithms := d.design.Families[sample.Family], d.design.AlgorithmsOf(sample.Family)
		key := [len(keyColumns)]string{CSVText(family.Name), strconv.Itoa(len(sample.Instance.Jobs)), strconv.Itoa(sample.Index)}
		for b := range d.betas {
			for _, a := range algorithms {
				rows, key[3], key[4] = append(rows, Row{Beta: b, Algorithm: a}), d.betas[b], d.algorithms[a]
				if err := d.row(reader, &key, &rows[len(rows)-1], family.Model.Objective() != problem.Makespan); err != nil {
					return nil, c.rows.faultAt(len(rows)-1, err)
				}
			}
			countEverySchedule(rows[len(rows)-len(algorithms):])
		}
		sample.Rows, done = slices.Clip(rows[done:]), len(rows)
	}
	return c.samples, d.addTimes(c)
}

// countEverySchedule lowers the optimum's upper end to the best of the rows at one β.
// Older releases stored the solver's value there, even if an algorithm had beaten it.
func countEverySchedule(rows []Row) {
	best := rows[0].Upper
	if rows[0].Proved() {
		return
	}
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

func (d *decoder) addTimes(c chunk) error {
	reader := &cellReader{text: string(c.seconds.text), columns: 5 + len(d.algorithms)}
	for i := 0; i < len(c.samples) && len(c.seconds.text) > 0; i++ {
		sample := &c.samples[i]
		key := []string{CSVText(d.design.Families[sample.Family].Name), strconv.Itoa(len(sample.Instance.Jobs)), strconv.Itoa(sample.Index), ""}
		sample.Times, sample.SolverTimes = make([]time.Duration, 0, len(sample.Rows)), make([]time.Duration, 0, len(d.betas))
		for rows := range slices.Chunk(sample.Rows, len(sample.Rows)/len(d.betas)) {
			cells, err := reader.read()
			if key[3] = d.betas[rows[0].Beta]; err == nil && !slices.Equal(cells[:len(key)], key) {
				err = fmt.Errorf("the line is not for %q, as %s implies", key, rowsFile)
			}
			parse := func(column int) time.Duration {
				if err != nil || cells[column] == "" {
					return 0
				}
				var seconds float64
				if seconds, err = strconv.ParseFloat(cells[column], 64); err == nil && !(seconds >= 0 && seconds < 1e9) {
					err = fmt.Errorf("%q is no time", cells[column])
				}
				return time.Duration(math.Round(seconds * 1e9))
			}
			sample.SolverTimes = append(sample.SolverTimes, parse(4))
			for _, row := range rows {
				sample.Times = append(sample.Times, parse(5+row.Algorithm))
			}
			if err != nil {
				return c.seconds.faultAt(i*len(d.betas)+rows[0].Beta, err)
			}
		}
	}
	return nil
}

// A cellReader splits a line without quotes itself, which is several times faster than encoding/csv.
type cellReader struct {
	text    string
	columns int
	cells   []string
}

func (r *cellReader) read() (cells []string, err error) {
	var line string
	line, r.text, _ = strings.Cut(r.text, "\n")
	if line, r.cells = strings.TrimSuffix(line, "\r"), r.cells[:0]; strings.IndexByte(line, '"') >= 0 {
		r.cells, err = csv.NewReader(strings.NewReader(line)).Read()
	} else {
		start := 0
		for i := range len(line) {
			if line[i] == ',' {
				r.cells, start = append(r.cells, line[start:i]), i+1
			}
		}
		r.cells = append(r.cells, line[start:])
	}
	if err == nil && len(r.cells) != r.columns {
		err = csv.ErrFieldCount
	}
	return r.cells, cmp.Or(errors.Unwrap(err), err)
}

func (d *decoder) instance(lines *json.Decoder, sample *Sample, n int) error {
	var line instanceLine
	err := lines.Decode(&line)
	if err == nil {
		sample.Instance, err = d.design.Families[sample.Family].Model.NewInstance(line.Name, line.Period, problem.Fraction{}, line.Jobs)
	}
	if sample.Instance.JobNames = line.JobNames; err == nil && (line.Label != sample.Label(d.design) || n != 0 && n != line.N) {
		err = fmt.Errorf("%v is not the instance that %s lists here", line.Label, manifestFile)
	}
	return err
}

func (d *decoder) row(reader *cellReader, key *[len(keyColumns)]string, row *Row, hasValue bool) error {
	cells, err := reader.read()
	if err != nil {
		return err
	}
	for i, column := range d.keys {
		if cells[column] != key[i] {
			return fmt.Errorf("%s is %q where %s implies %q; rows must keep their order", keyColumns[i], cells[column], manifestFile, key[i])
		}
	}
	for i, value := range [...]*problem.Fraction{&row.Makespan, &row.Lower, &row.Upper} {
		text := cells[d.values[i]]
		if i == 0 && text == "" {
			continue
		}
		if *value, err = problem.ParseFraction(text); err != nil || value.Sign() <= 0 {
			return fmt.Errorf("%s is %q, not a time above 0", valueColumns[i], text)
		}
	}
	if hasValue && !row.Failed() {
		if row.Value, err = problem.ParseFraction(cells[d.objective]); err != nil || row.Value.Sign() <= 0 {
			return fmt.Errorf("value is %q, not a time above 0", cells[d.objective])
		}
	}
	if row.Lower.Cmp(row.Upper) > 0 || !row.Failed() && row.Cost().Cmp(row.Lower) < 0 {
		return fmt.Errorf("optimum_lower %v exceeds optimum_upper %v or the value %v", row.Lower, row.Upper, row.Cost())
	}
	return nil
}
