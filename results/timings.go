package results

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// Running times differ from run to run, so they are kept apart from the rows. This file writes and
// reads timings.csv, which has the solver's time for each job set.

// The cells of a line of timings.csv.
const (
	timingsFamily = iota
	timingsN
	timingsInstance
	timingsSeconds

	timingsCellCount
)

// maxJobSetSeconds is more than any run takes, so a time that reaches it is damage.
const maxJobSetSeconds = 1e12

func timingsHeader() []byte {
	names := [timingsCellCount]field{
		timingsFamily:   newField("family"),
		timingsN:        newField("n"),
		timingsInstance: newField("instance"),
		timingsSeconds:  newField("solver_seconds"),
	}
	return endLine(appendFields(nil, names[:]))
}

// appendTiming appends a record's line of timings.csv.
func (e *encoder) appendTiming(text []byte, record *Record) []byte {
	cells := [timingsCellCount]field{
		timingsFamily:   e.families[record.Family],
		timingsN:        intField(len(record.Instance.Jobs)),
		timingsInstance: intField(record.Index),
		timingsSeconds:  newField(fmt.Sprintf("%.3g", record.SolverSeconds)),
	}
	return endLine(appendFields(text, cells[:]))
}

// Timings tells visit the solver's time for each job set, over all β together.
func (r *Run) Timings(visit func(family, n int, seconds float64)) error {
	families := map[string]int{}
	for i, family := range r.Experiment.Families {
		families[CSVText(family.Name)] = i
	}

	return r.readOptional(timingsFile, func(file io.Reader) error {
		reader := csv.NewReader(file)
		reader.FieldsPerRecord = timingsCellCount
		reader.ReuseRecord = true
		for line := 1; ; line++ {
			cells, err := reader.Read()
			if errors.Is(err, io.EOF) {
				return nil
			}
			if err != nil {
				return err
			}

			if line == 1 {
				cells[0] = strings.TrimPrefix(cells[0], byteOrderMark)
				if err := checkColumns(cells, timingsHeader()); err != nil {
					return err
				}
				continue
			}

			family, known := families[cells[timingsFamily]]
			n, seconds, valid := parseTiming(cells)
			if !known || !valid {
				return fmt.Errorf("line %d is damaged", line)
			}
			visit(family, n, seconds)
		}
	})
}

func parseTiming(cells []string) (n int, seconds float64, valid bool) {
	n, err := strconv.Atoi(cells[timingsN])
	if err != nil || n <= 0 {
		return 0, 0, false
	}
	seconds, err = strconv.ParseFloat(cells[timingsSeconds], 64)
	return n, seconds, err == nil && seconds >= 0 && seconds < maxJobSetSeconds
}

// checkColumns compares the names in a file's header with the header that was written.
func checkColumns(names []string, written []byte) error {
	want, err := namesIn(written)
	if err != nil {
		return err
	}
	if !slices.Equal(names, want) {
		return fmt.Errorf("the columns are %q, but must be %q in that order", names, want)
	}
	return nil
}
