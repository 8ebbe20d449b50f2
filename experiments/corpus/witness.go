// Package corpus keeps witnesses: the worst instance known for each model, algorithm, β and ε.
//
// A corpus is a JSON Lines file with a Witness on each line, and Add puts new finds into one. Two
// such files ship with ratiolab. Builtin and BuiltinFor return their witnesses, and Generator and
// ModelGenerator offer their job sets as families for a sweep.
package corpus

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"math/big"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
)

// A Witness is an instance with a proved optimum, and so a lower bound on an
// algorithm's worst case. Its JSON is the instance format with further keys.
type Witness struct {
	Instance  problem.Instance `json:"-"`
	Algorithm string           `json:"algorithm"`
	Beta      problem.Fraction `json:"beta"`
	Epsilon   problem.Fraction `json:"epsilon"`
	Makespan  problem.Fraction `json:"makespan"`           // of the algorithm's schedule
	Optimum   problem.Fraction `json:"optimum"`            // of the objective
	Value     problem.Fraction `json:"value,omitzero"`     // of the objective; 0 on the paper's model
	Examined  int64            `json:"examined,omitempty"` // instances tried in finding it

	// A program's result may rest on these too. Parameters has each as "name=value", with spaces between.
	Seed       *uint64 `json:"seed,omitempty"`
	Parameters string  `json:"parameters,omitempty"`
}

// Ratio returns C^A/C* exactly.
func (w Witness) Ratio() *big.Rat {
	value := cmp.Or(w.Value, w.Makespan)
	return new(big.Rat).Quo(value.Rat(), w.Optimum.Rat())
}

// witnessFields is a Witness without its methods, so that they can hand it to package json without
// calling themselves.
type witnessFields Witness

// MarshalJSON writes one object with the instance's keys, the witness's, and the ratio as a float.
func (w Witness) MarshalJSON() ([]byte, error) {
	instance, err := json.Marshal(w.Instance)
	if err != nil {
		return nil, err
	}

	type fieldsWithRatio struct {
		witnessFields
		Ratio float64 `json:"ratio"`
	}
	ratio, _ := w.Ratio().Float64()
	rest, err := json.Marshal(fieldsWithRatio{witnessFields(w), ratio})
	if err != nil {
		return nil, err
	}
	return joinObjects(instance, rest), nil
}

// joinObjects makes one JSON object of two, neither of which is empty.
func joinObjects(first, second []byte) []byte {
	first = bytes.TrimSuffix(first, []byte("}"))
	second = bytes.TrimPrefix(second, []byte("{"))
	return slices.Concat(first, []byte(","), second)
}

// UnmarshalJSON reads what MarshalJSON writes, and passes over any other key.
func (w *Witness) UnmarshalJSON(text []byte) error {
	if err := json.Unmarshal(text, (*witnessFields)(w)); err != nil {
		return err
	}
	if err := json.Unmarshal(text, &w.Instance); err != nil {
		return err
	}
	if w.Algorithm == "" || w.Makespan.Sign() <= 0 || w.Optimum.Sign() <= 0 {
		return errors.New("a witness needs the keys algorithm, makespan and optimum")
	}
	return nil
}
