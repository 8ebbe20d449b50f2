package corpus

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/ratiolab/ratiolab/results"
)

// A line is a witness with its text, so that rewriting a file loses no key that a user added.
type line struct {
	Witness
	text []byte
}

// Add puts witnesses into a JSON Lines file, which need not exist, keeping the one with the
// highest ratio for each model, algorithm with its parameters, β and ε. It returns how many were
// new or better. The file is sorted by those keys afterwards.
func Add(path string, found ...Witness) (kept int, err error) {
	data, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return 0, err
	}
	lines, err := parse(path, data)
	if err != nil {
		return 0, err
	}
	slices.SortStableFunc(lines, compareKeys)

	for _, witness := range found {
		text, err := json.Marshal(witness)
		if err != nil {
			return 0, err
		}
		candidate := line{witness, text}

		at, known := slices.BinarySearchFunc(lines, candidate, compareKeys)
		if !known {
			lines = slices.Insert(lines, at, candidate)
			kept++
		} else if candidate.Ratio().Cmp(lines[at].Ratio()) > 0 {
			lines[at] = candidate
			kept++
		}
	}
	return kept, results.WriteFile(path, func(w io.Writer) error { return write(w, lines) })
}

// compareKeys is 0 for two witnesses that compete for one place in a corpus.
func compareKeys(a, b line) int {
	return cmp.Or(
		cmp.Compare(a.Instance.Model.String(), b.Instance.Model.String()),
		cmp.Compare(a.Algorithm, b.Algorithm),
		cmp.Compare(a.Parameters, b.Parameters),
		a.Beta.Cmp(b.Beta),
		a.Epsilon.Cmp(b.Epsilon),
	)
}

// parse reads a corpus, and passes over blank lines. The name is for error messages.
func parse(name string, data []byte) ([]line, error) {
	// PowerShell saves the output of a command as UTF-16.
	data, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}

	var lines []line
	number := 0
	for text := range bytes.Lines(data) {
		number++
		text = bytes.TrimSpace(text)
		if len(text) == 0 {
			continue
		}

		var witness Witness
		if err := json.Unmarshal(text, &witness); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, number, err)
		}
		lines = append(lines, line{witness, text})
	}
	return lines, nil
}

func write(w io.Writer, lines []line) error {
	for _, l := range lines {
		if _, err := fmt.Fprintf(w, "%s\n", l.text); err != nil {
			return err
		}
	}
	return nil
}
