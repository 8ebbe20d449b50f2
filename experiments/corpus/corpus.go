// Package corpus keeps witnesses: the worst instance known for each algorithm and β.
package corpus

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/big"
	"os"
	"slices"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A Witness is an instance with a proved optimum, and so a lower bound on an
// algorithm's worst case. Its JSON is the instance format with further keys.
type Witness struct {
	Instance  problem.Instance `json:"-"`
	Algorithm string           `json:"algorithm"`
	Beta      problem.Fraction `json:"beta"`
	Epsilon   problem.Fraction `json:"epsilon"`
	Makespan  problem.Fraction `json:"makespan"`
	Optimum   problem.Fraction `json:"optimum"`
	Value     problem.Fraction `json:"value,omitzero"`     // of the objective; 0 on the paper's model
	Examined  int64            `json:"examined,omitempty"` // instances tried in finding it
}

// Ratio returns C^A/C* exactly.
func (w Witness) Ratio() *big.Rat {
	return new(big.Rat).Quo(cmp.Or(w.Value, w.Makespan).Rat(), w.Optimum.Rat())
}

// facts is a Witness without its methods.
type facts Witness

// MarshalJSON implements json.Marshaler.
func (w Witness) MarshalJSON() ([]byte, error) {
	ratio, _ := w.Ratio().Float64()
	instance, instanceErr := json.Marshal(w.Instance)
	rest, restErr := json.Marshal(struct {
		facts
		Ratio float64 `json:"ratio"`
	}{facts(w), ratio})
	if err := cmp.Or(instanceErr, restErr); err != nil {
		return nil, err
	}
	return slices.Concat(instance[:len(instance)-1], []byte(","), rest[1:]), nil
}

// UnmarshalJSON implements json.Unmarshaler.
func (w *Witness) UnmarshalJSON(text []byte) error {
	err := cmp.Or(json.Unmarshal(text, (*facts)(w)), json.Unmarshal(text, &w.Instance))
	if err == nil && (w.Algorithm == "" || w.Makespan.Sign() <= 0 || w.Optimum.Sign() <= 0) {
		return errors.New("a witness needs the keys algorithm, makespan and optimum")
	}
	return err
}

// A line keeps its text, so that rewriting a file loses no key that a user added.
type line struct {
	Witness
	text []byte
}

func parse(name string, data []byte) (lines []line, err error) {
	// PowerShell saves the output of a command as UTF-16.
	if data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	number := 0
	for text := range bytes.Lines(data) {
		l := line{text: bytes.TrimSpace(text)}
		if number++; len(l.text) == 0 {
			continue
		}
		if err := json.Unmarshal(l.text, &l.Witness); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, number, err)
		}
		lines = append(lines, l)
	}
	return lines, nil
}

// Add puts witnesses into a JSON Lines file, which need not exist, keeping the
// best for each model, algorithm, β and ε. It returns how many were new or better.
func Add(path string, found ...Witness) (kept int, err error) {
	data, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return 0, err
	}
	lines, err := parse(path, data)
	if err != nil {
		return 0, err
	}
	order := func(a, b line) int {
		return cmp.Or(cmp.Compare(a.Instance.Model.String(), b.Instance.Model.String()), cmp.Compare(a.Algorithm, b.Algorithm), a.Beta.Cmp(b.Beta), a.Epsilon.Cmp(b.Epsilon))
	}
	slices.SortStableFunc(lines, order)
	for _, w := range found {
		l := line{Witness: w}
		if l.text, err = json.Marshal(w); err != nil {
			return 0, err
		}
		if at, known := slices.BinarySearchFunc(lines, l, order); !known {
			lines, kept = slices.Insert(lines, at, l), kept+1
		} else if w.Ratio().Cmp(lines[at].Ratio()) > 0 {
			lines[at], kept = l, kept+1
		}
	}
	return kept, results.WriteFile(path, func(w io.Writer) (err error) {
		for _, l := range lines {
			_, err = fmt.Fprintf(w, "%s\n", l.text)
		}
		return err
	})
}
