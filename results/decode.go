package results

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"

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
	return dec, err
}

func (d *decoder) samples(c chunk) ([]Sample, error) {
	instances := json.NewDecoder(bytes.NewReader(c.instances.text))
	reader := csv.NewReader(bytes.NewReader(c.rows.text))
	reader.FieldsPerRecord, reader.ReuseRecord = d.columns, true
	perSample := d.design.RowsPerInstance()
	rows := make([]Row, len(c.samples)*perSample)
	for i := range c.samples {
		sample := &c.samples[i]
		if err := d.instance(instances, sample, c.sizes[i]); err != nil {
			return nil, c.instances.faultAt(i, err)
		}
		sample.Rows = rows[i*perSample : (i+1)*perSample]
		key := [len(keyColumns)]string{CSVText(d.design.Families[sample.Family].Name), strconv.Itoa(len(sample.Instance.Jobs)), strconv.Itoa(sample.Index)}
		for r := range sample.Rows {
			row := &sample.Rows[r]
			row.Beta, row.Algorithm = r/len(d.algorithms), r%len(d.algorithms)
			key[3], key[4] = d.betas[row.Beta], d.algorithms[row.Algorithm]
			if err := d.row(reader, &key, row); err != nil {
				return nil, c.rows.faultAt(i*perSample+r, err)
			}
		}
	}
	return c.samples, nil
}

func (d *decoder) instance(lines *json.Decoder, sample *Sample, n int) error {
	var line instanceLine
	err := lines.Decode(&line)
	if err == nil {
		sample.Instance, err = problem.NewInstance(line.Name, line.Period, problem.Fraction{}, line.Jobs)
	}
	if sample.Instance.JobNames = line.JobNames; err == nil && (line.Label != sample.Label(d.design) || n != 0 && n != line.N) {
		err = fmt.Errorf("%v is not the instance that %s lists here", line.Label, manifestFile)
	}
	return err
}

func (d *decoder) row(reader *csv.Reader, key *[len(keyColumns)]string, row *Row) error {
	cells, err := reader.Read()
	if err != nil {
		return cmp.Or(errors.Unwrap(err), err)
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
	if row.Lower.Cmp(row.Upper) > 0 || !row.Failed() && row.Makespan.Cmp(row.Lower) < 0 {
		return fmt.Errorf("optimum_lower %v exceeds optimum_upper %v or the makespan %v", row.Lower, row.Upper, row.Makespan)
	}
	return nil
}
