package problem

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Keys returns the keys that differ from their defaults.
func (m *Model) Keys() (k ModelKeys) {
	if m.Machines() != Machines {
		k.Machines = new(m.machines)
	}
	if m.Calendar() != Flexible {
		k.Calendar = m.calendar
	}
	if m.Calendar() == Window {
		k.Earliest = new(m.earliest)
	}
	if m.Maintained() != m.Machines() {
		k.Maintained = new(m.maintained)
	}
	if m.Resumes() {
		k.Redo = new(m.redo)
	}
	if m.Objective() != Makespan {
		k.Objective = m.objective
	}
	k.Speeds = slices.Clone(m.orPapers().speeds)
	return k
}

// Text returns the value of a key of ModelKeyNames, as Set reads it.
func (m *Model) Text(key string) string {
	switch key {
	case "machines":
		return strconv.Itoa(m.Machines())
	case "calendar":
		return string(m.Calendar())
	case "earliest":
		return m.Earliest().String()
	case "maintained":
		return strconv.Itoa(m.Maintained())
	case "speeds":
		return m.speedsText()
	case "redo":
		return m.Redo().String()
	case "objective":
		return string(m.Objective())
	}
	return ""
}

func (m *Model) speedsText() string {
	if !m.HasSpeeds() {
		return "1"
	}
	var speeds []string
	for _, speed := range m.speeds {
		speeds = append(speeds, speed.String())
	}
	return strings.Join(speeds, ";")
}

// String lists the keys that differ from their defaults, as in "machines=3 calendar=fixed".
// It is empty for the paper's model.
func (m *Model) String() string {
	k := m.Keys()
	var words []string
	for i, set := range []bool{k.Machines != nil, k.Calendar != "", k.Earliest != nil, k.Maintained != nil, k.Speeds != nil, k.Redo != nil, k.Objective != ""} {
		if name := ModelKeyNames()[i]; set {
			words = append(words, name+"="+m.Text(name))
		}
	}
	return strings.Join(words, " ")
}

// Title is String for a reader, who may not know the default number of machines.
func (m *Model) Title() string {
	if m.Machines() == Machines && !m.Equal(nil) {
		return "machines=2 " + m.String()
	}
	return cmp.Or(m.String(), "the paper's model")
}

// MarshalJSON writes the keys, always with the number of machines.
func (m *Model) MarshalJSON() ([]byte, error) {
	k := m.Keys()
	k.Machines = new(m.Machines())
	return json.Marshal(k)
}

// UnmarshalJSON reads and validates the keys.
func (m *Model) UnmarshalJSON(text []byte) error {
	var k ModelKeys
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&k); err != nil {
		return fmt.Errorf("model: %w", err)
	}
	read, err := NewModel(k)
	*m = *read.orPapers()
	return err
}
