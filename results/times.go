package results

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"
)

// This file writes and reads the times of single rows. They are in tables with a line for each job
// set and β, and a column for each trial. The first release had no such table.

// A timeTable is one of those files.
type timeTable struct {
	hasSolver bool // it has a column for the solver before those of the trials
	of        func(*Sample) *[]time.Duration
}

var (
	// clockTimes is seconds.csv.
	clockTimes = timeTable{hasSolver: true, of: func(s *Sample) *[]time.Duration { return &s.Times }}
	// cpuTimes is cpu-seconds.csv.
	cpuTimes = timeTable{of: func(s *Sample) *[]time.Duration { return &s.CPUTimes }}
)

// A line starts with these cells, its key, which say what it is for.
const (
	keyFamily = iota
	keyN
	keyInstance
	keyBeta

	keyLength
)

// maxRowSeconds is more than any row takes, so a time that reaches it is damage. It fits a time.Duration.
const maxRowSeconds = 1e9

func (e *encoder) timesHeader(table timeTable) []byte {
	key := [keyLength]field{
		keyFamily:   newField("family"),
		keyN:        newField("n"),
		keyInstance: newField("instance"),
		keyBeta:     newField("beta"),
	}
	text := appendFields(nil, key[:])
	if table.hasSolver {
		text = append(text, newField("exact")...)
	}

	for _, trial := range e.trials {
		algorithm := e.design.Algorithms[trial.Algorithm]
		name := algorithm.Name
		if algorithm.Runs > 1 {
			name += fmt.Sprintf(" run %d", trial.Run)
		}
		text = append(text, nameField(name)...)
	}
	return endLine(text)
}

// checkTimesHeader refuses other columns than were written, since the times are read by their
// place. Their names would not do, as an algorithm may be called "n" or "beta".
func checkTimesHeader(d Design, table timeTable, header excerpt) error {
	names, err := namesIn(header.text)
	if err == nil {
		err = checkColumns(names, newEncoder(d).timesHeader(table))
	}
	if err != nil {
		return header.faultAt(0, err)
	}
	return nil
}

// appendTimes appends a sample's lines. A cell is empty if its time is not known, or if its
// algorithm does not run on the family.
func (e *encoder) appendTimes(text []byte, table timeTable, sample *Sample) []byte {
	key := [keyLength]field{
		keyFamily:   e.families[sample.Family],
		keyN:        intField(len(sample.Instance.Jobs)),
		keyInstance: intField(sample.Index),
	}
	times := *table.of(sample)

	for first, rows := range sample.ByBeta() {
		key[keyBeta] = e.betas[rows[0].Beta]
		text = appendFields(text, key[:])
		if table.hasSolver {
			text = appendTime(text, timeAt(sample.SolverTimes, first/len(rows)))
		}

		next := 0 // the first of the rows whose time is still to be written
		for _, trial := range e.trials {
			var rowTime time.Duration
			if next < len(rows) && rows[next].trial() == trial {
				rowTime = timeAt(times, first+next)
				next++
			}
			text = appendTime(text, rowTime)
		}
		text = endLine(text)
	}
	return text
}

// timeAt returns 0, for not known, if a sample has no times.
func timeAt(times []time.Duration, i int) time.Duration {
	if i >= len(times) {
		return 0
	}
	return times[i]
}

// appendTime appends the field of a time in seconds. It writes whole nanoseconds
// with an exponent, as in 4158e-9, which is quicker than formatting a float.
func appendTime(text []byte, took time.Duration) []byte {
	if took <= 0 {
		return append(text, ',')
	}
	text = strconv.AppendInt(text, took.Nanoseconds(), 10)
	return append(text, "e-9,"...)
}

// decodeTimes sets the times of samples, whose rows have been read, from their lines of a table.
func (d *decoder) decodeTimes(table timeTable, lines excerpt, samples []Sample) error {
	reader := &cellReader{text: string(lines.text), columns: keyLength + len(d.trials)}
	if table.hasSolver {
		reader.columns++
	}

	linesRead := 0
	for i := range samples {
		sample := &samples[i]
		*table.of(sample) = make([]time.Duration, 0, len(sample.Rows))
		key := [keyLength]string{
			keyFamily:   CSVText(d.design.Families[sample.Family].Name),
			keyN:        strconv.Itoa(len(sample.Instance.Jobs)),
			keyInstance: strconv.Itoa(sample.Index),
		}

		for _, rows := range sample.ByBeta() {
			key[keyBeta] = d.betas[rows[0].Beta]
			if err := d.readTimesLine(reader, table, key, rows, sample); err != nil {
				return lines.faultAt(linesRead, err)
			}
			linesRead++
		}
	}
	return nil
}

// readTimesLine appends to the sample's times those of the rows at one β, and the solver's.
func (d *decoder) readTimesLine(
	reader *cellReader, table timeTable, key [keyLength]string, rows []Row, sample *Sample,
) error {
	cells, err := reader.read()
	if err != nil {
		return err
	}
	if !slices.Equal(cells[:keyLength], key[:]) {
		return fmt.Errorf("the line is not for %q, as %s implies", key, rowsFile)
	}
	cells = cells[keyLength:]

	if table.hasSolver {
		solverTime, err := parseSeconds(cells[0])
		if err != nil {
			return err
		}
		sample.SolverTimes = append(sample.SolverTimes, solverTime)
		cells = cells[1:]
	}

	times := table.of(sample)
	for column, trial := range d.trials {
		if len(rows) == 0 || rows[0].trial() != trial {
			continue
		}
		rowTime, err := parseSeconds(cells[column])
		if err != nil {
			return err
		}
		*times = append(*times, rowTime)
		rows = rows[1:]
	}
	return nil
}

// fillInCPUTimes takes the time on the clock for an algorithm that ran within ratiolab, where
// none was recorded. Such an algorithm computes on one core and waits for nothing.
func (d *decoder) fillInCPUTimes(sample *Sample) {
	if sample.CPUTimes == nil {
		sample.CPUTimes = make([]time.Duration, len(sample.Rows))
	}
	for i, row := range sample.Rows {
		if sample.CPUTimes[i] == 0 && !d.design.Algorithms[row.Algorithm].IsProgram() {
			sample.CPUTimes[i] = sample.Times[i]
		}
	}
}

// parseSeconds returns 0 for an empty cell.
func parseSeconds(cell string) (time.Duration, error) {
	if cell == "" {
		return 0, nil
	}
	seconds, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		return 0, err
	}
	if math.IsNaN(seconds) || seconds < 0 || seconds >= maxRowSeconds {
		return 0, fmt.Errorf("%q is no time", cell)
	}
	return time.Duration(math.Round(seconds * float64(time.Second))), nil
}
