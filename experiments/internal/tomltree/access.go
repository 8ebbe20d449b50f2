package tomltree

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/ratiolab/ratiolab/internal/suggest"
	"github.com/ratiolab/ratiolab/problem"
)

// Err returns the first error recorded anywhere in the document.
func (v *Value) Err() error { return v.doc.err }

// Check records an error at this value, unless it is nil. It reports whether the
// document is still free of errors.
func (v *Value) Check(err error) bool {
	if v == nil {
		return err == nil
	}
	if err != nil && v.doc.err == nil {
		if v.doc.err = fmt.Errorf("%s: %w", v.doc.name, err); v.line > 0 {
			v.doc.err = fmt.Errorf("%s:%d: %s: %w", v.doc.name, v.line, v.key, err)
		}
	}
	return v.doc.err == nil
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

// Fields returns a table's values.
func (v *Value) Fields() []*Value {
	if !v.is("a table", unstable.Table) {
		return nil
	}
	return v.items
}

// Only records an error if the table has any other key.
func (v *Value) Only(keys ...string) {
	for _, field := range v.Fields() {
		if !slices.Contains(keys, field.key) && v.doc.err == nil {
			v.doc.err = fmt.Errorf("%s:%d: %w", v.doc.name, field.line, suggest.Unknown("key", field.key, keys))
		}
	}
}

// Items returns a list's values. Any other value counts as a list of one.
func (v *Value) Items() []*Value {
	switch {
	case v == nil:
		return nil
	case v.kind == unstable.Array:
		return v.items
	}
	return []*Value{v}
}

// IsList reports whether the value was written in brackets.
func (v *Value) IsList() bool { return v != nil && v.kind == unstable.Array }

func (v *Value) is(wanted string, kinds ...unstable.Kind) bool {
	if v == nil {
		return false
	}
	if !slices.Contains(kinds, v.kind) {
		v.Check(fmt.Errorf("expected %s, found %s", wanted, cmp.Or(v.text, "a list or table")))
		return false
	}
	return true
}

// Text returns a string, or the digits of a number.
func (v *Value) Text() string {
	if !v.is("text or a number", unstable.String, unstable.Integer, unstable.Float) {
		return ""
	}
	if v.kind == unstable.String {
		return v.text
	}
	return strings.ReplaceAll(v.text, "_", "")
}

// Texts returns the Text of each of the Items.
func (v *Value) Texts() (texts []string) {
	for _, item := range v.Items() {
		texts = append(texts, item.Text())
	}
	return texts
}

// Bool returns true or false.
func (v *Value) Bool(fallback bool) bool {
	if !v.is("true or false", unstable.Bool) {
		return fallback
	}
	return v.text == "true"
}

// Fraction returns a number exactly. A string may hold a quotient.
func (v *Value) Fraction(fallback problem.Fraction) problem.Fraction {
	if v == nil {
		return fallback
	}
	text := v.Text()
	if whole, err := strconv.ParseInt(text, 0, 64); err == nil && v.kind == unstable.Integer {
		return problem.Whole(whole)
	}
	value, err := problem.ParseFraction(text)
	v.Check(err)
	return value
}

// Int returns a whole number from least to most.
func (v *Value) Int(fallback, least, most int64) int64 {
	value := v.Fraction(problem.Whole(fallback))
	if v != nil && (value.Den() != 1 || value.Num() < least || value.Num() > most) {
		v.Check(fmt.Errorf("%v must be a whole number from %d to %d", value, least, most))
		return fallback
	}
	return value.Num()
}

// Duration returns a time such as "10s", or 0.
func (v *Value) Duration() time.Duration {
	duration, err := time.ParseDuration(v.Text())
	if v != nil && (err != nil || duration <= 0) {
		v.Check(fmt.Errorf("%q is not a duration such as \"10s\"", v.text))
	}
	return duration
}
