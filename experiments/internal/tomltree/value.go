// Package tomltree reads TOML into values that know their line and keep their digits. Decoding
// into structs would lose both: errors could not name the place, and 0.1 would become a float.
//
// Parse returns the top-level table. A reader walks it with Get, Fields and Items, and converts
// the leaves with Text, Int and the like. None of these returns an error. Instead the document
// records the first fault with its line, and the reader asks Err once at the end:
//
//	root.Only("seed", "name")
//	seed := root.Get("seed").Int(1, 0, 99)
//	name := root.Get("name").Text()
//	if err := root.Err(); err != nil { ... }
//
// So the order of the calls decides which of several faults the user is told.
package tomltree

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/ratiolab/ratiolab/internal/suggest"
	"github.com/ratiolab/ratiolab/problem"
)

// A Value is a table, a list or a scalar. The nil Value stands for a key that is missing. Every
// method but Err and Key accepts it, and then returns its fallback or a zero value.
type Value struct {
	doc      *document
	key      string // an item of a list has the list's key
	line     int    // of its key; 0 for the top-level table
	kind     unstable.Kind
	text     string   // of a scalar: a string's content, or any other as it was written
	children []*Value // of a list or a table, in the order written
}

// Err returns the first error recorded anywhere in the document.
func (v *Value) Err() error { return v.doc.err }

// Check records an error, unless it is nil, with this value's line and key. It reports whether the
// document is still free of errors. A missing value belongs to no document, so it records nothing
// and reports only whether err is nil.
func (v *Value) Check(err error) bool {
	if v == nil {
		return err == nil
	}
	if err != nil {
		v.doc.record(fmt.Errorf("%s: %w", v.place(), err))
	}
	return v.doc.err == nil
}

// place is how an error message names the value.
func (v *Value) place() string {
	if v.line == 0 {
		return v.doc.name
	}
	return fmt.Sprintf("%s:%d: %s", v.doc.name, v.line, v.key)
}

// Key returns the key under which the value stands.
func (v *Value) Key() string { return v.key }

// Get returns a table's value for a key, or nil.
func (v *Value) Get(key string) *Value {
	for _, field := range v.Fields() {
		if field.key == key {
			return field
		}
	}
	return nil
}

// Fields returns a table's values, in the order written.
func (v *Value) Fields() []*Value {
	if !v.expect("a table", unstable.Table) {
		return nil
	}
	return v.children
}

// Only records an error if the table has any other key.
func (v *Value) Only(keys ...string) {
	for _, field := range v.Fields() {
		if !slices.Contains(keys, field.key) {
			unknown := suggest.Unknown("key", field.key, keys)
			v.doc.record(fmt.Errorf("%s:%d: %w", v.doc.name, field.line, unknown))
			return
		}
	}
}

// Items returns a list's values. Any other value counts as a list of one.
func (v *Value) Items() []*Value {
	switch {
	case v == nil:
		return nil
	case v.IsList():
		return v.children
	}
	return []*Value{v}
}

// IsList reports whether the value was written in brackets.
func (v *Value) IsList() bool { return v != nil && v.kind == unstable.Array }

// expect reports whether the value is present and has one of the kinds. If it has another, expect
// records an error, in which wanted describes those kinds.
func (v *Value) expect(wanted string, kinds ...unstable.Kind) bool {
	if v == nil {
		return false
	}
	if !slices.Contains(kinds, v.kind) {
		found := cmp.Or(v.text, "a list or table")
		v.Check(fmt.Errorf("expected %s, found %s", wanted, found))
		return false
	}
	return true
}

// Text returns a string, or a number as it was written but without underscores.
func (v *Value) Text() string {
	if !v.expect("text or a number", unstable.String, unstable.Integer, unstable.Float) {
		return ""
	}
	if v.kind == unstable.String {
		return v.text
	}
	return strings.ReplaceAll(v.text, "_", "")
}

// Texts returns the Text of each of the Items.
func (v *Value) Texts() []string {
	var texts []string
	for _, item := range v.Items() {
		texts = append(texts, item.Text())
	}
	return texts
}

// Bool returns true or false.
func (v *Value) Bool(fallback bool) bool {
	if !v.expect("true or false", unstable.Bool) {
		return fallback
	}
	return v.text == "true"
}

// JSON returns a number, a string, true or false with its type. A float stays one, even if it is whole.
func (v *Value) JSON() json.RawMessage {
	const wanted = "a number, text, true or false"
	if !v.expect(wanted, unstable.String, unstable.Integer, unstable.Float, unstable.Bool) {
		return nil
	}

	switch v.kind {
	case unstable.String:
		quoted, _ := json.Marshal(v.text) // every string has a JSON form
		return quoted
	case unstable.Integer:
		return json.RawMessage(v.Fraction(problem.Fraction{}).String())
	}
	text := strings.TrimPrefix(strings.ReplaceAll(v.text, "_", ""), "+")
	if !json.Valid([]byte(text)) {
		v.Check(fmt.Errorf("%s is not a finite number", v.text))
		return nil
	}
	return json.RawMessage(text)
}

// Fraction returns a number exactly. A string may hold a quotient, such as "1/3".
func (v *Value) Fraction(fallback problem.Fraction) problem.Fraction {
	if v == nil {
		return fallback
	}
	text := v.Text()

	// TOML's integers may be hexadecimal, octal or binary, which ParseFraction does not read.
	if v.kind == unstable.Integer {
		const baseFromPrefix = 0
		if whole, err := strconv.ParseInt(text, baseFromPrefix, 64); err == nil {
			return problem.Whole(whole)
		}
	}

	number, err := problem.ParseFraction(text)
	v.Check(err)
	return number
}

// Int returns a whole number from least to most, which may be written as 2e9. The fallback need
// not lie in that range.
func (v *Value) Int(fallback, least, most int64) int64 {
	if v == nil {
		return fallback
	}
	number := v.Fraction(problem.Fraction{})
	if number.Den() != 1 || number.Num() < least || number.Num() > most {
		v.Check(fmt.Errorf("%v must be a whole number from %d to %d", number, least, most))
		return fallback
	}
	return number.Num()
}

// Duration returns a positive time such as "10s", or 0 for a missing value.
func (v *Value) Duration() time.Duration {
	if v == nil {
		return 0
	}
	duration, err := time.ParseDuration(v.Text())
	if err != nil || duration <= 0 {
		v.Check(fmt.Errorf(`%q is not a duration such as "10s"`, v.text))
		return 0
	}
	return duration
}
