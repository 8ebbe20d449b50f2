package results

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
)

// An Exhibit is a row with both of its schedules. A run keeps one for the worst
// row of each family and algorithm.
type Exhibit struct {
	Label
	Algorithm string           `json:"algorithm"`
	Run       int              `json:"run,omitempty"` // as in a Trial
	Beta      problem.Fraction `json:"beta"`
	Ratio     float64          `json:"ratio"` // a lower bound, unless Proved
	Proved    bool             `json:"proved"`
	Problem   problem.Instance `json:"problem"`
	Schedule  problem.Schedule `json:"schedule"`
	Optimal   problem.Schedule `json:"optimal"` // the best known, unless Proved
}

// Exhibits returns the worst row of each family and algorithm, worst first.
// It verifies their schedules.
func (r *Run) Exhibits() (exhibits []Exhibit, err error) {
	err = r.readOptional(exhibitsFile, func(file io.Reader) error {
		decoder := json.NewDecoder(file)
		for line := 1; ; line++ {
			var e Exhibit
			err := decoder.Decode(&e)
			if errors.Is(err, io.EOF) {
				return nil
			}
			if err != nil {
				return err
			}

			if err := e.verify(); err != nil {
				return fmt.Errorf("line %d: %w", line, err)
			}
			exhibits = append(exhibits, e)
		}
	})
	return exhibits, err
}

func (e Exhibit) verify() error {
	if _, err := problem.Verify(e.Problem, e.Schedule); err != nil {
		return err
	}
	_, err := problem.Verify(e.Problem, e.Optimal)
	return err
}

// worstExhibits keeps the exhibit of the largest ratio for each family and algorithm,
// and of several such the one that was added first.
type worstExhibits map[exhibitKey]Exhibit

type exhibitKey struct{ family, algorithm string }

func (worst worstExhibits) add(candidates []Exhibit) {
	for _, e := range candidates {
		key := exhibitKey{family: e.Family, algorithm: e.Algorithm}
		if e.Ratio > worst[key].Ratio {
			worst[key] = e
		}
	}
}

// encode writes the lines of worst.jsonl.
func (worst worstExhibits) encode(w io.Writer) error {
	encoder := json.NewEncoder(w)
	for _, e := range slices.SortedFunc(maps.Values(worst), compareWorstFirst) {
		if err := encoder.Encode(e); err != nil {
			return err
		}
	}
	return nil
}

func compareWorstFirst(a, b Exhibit) int {
	return cmp.Or(
		cmp.Compare(b.Ratio, a.Ratio),
		cmp.Compare(a.Algorithm, b.Algorithm),
		cmp.Compare(a.Family, b.Family),
	)
}
