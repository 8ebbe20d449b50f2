package external

import (
	"cmp"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ratiolab/ratiolab/problem"
)

// A Parameter is a setting that a program gets with each request.
type Parameter struct {
	Name  string          `json:"name"`
	Value json.RawMessage `json:"value"` // a number, a string, true or false
	// Varied says that it has other values too, so that this one is part of the program's name.
	Varied bool `json:"varied,omitempty"`
}

// ParseParameter reads "name=value". A value that is no number, true, false or JSON string is text.
func ParseParameter(text string) (Parameter, error) {
	name, value, found := strings.Cut(text, "=")
	if !found {
		return Parameter{}, fmt.Errorf("%q is not of the form name=value", text)
	}
	return Parameter{Name: strings.TrimSpace(name), Value: jsonScalar(strings.TrimSpace(value))}, nil
}

// looseDecimal matches the numbers that people write but JSON does not allow, such as .5, 2. and +3.
var looseDecimal = regexp.MustCompile(`^\+?(-?)0*(\d*)(\.\d*)?$`)

func jsonScalar(text string) json.RawMessage {
	if parts := looseDecimal.FindStringSubmatch(text); parts != nil && strings.ContainsAny(text, "0123456789") {
		text = parts[1] + cmp.Or(parts[2], "0") + parts[3]
		if strings.HasSuffix(text, ".") {
			text += "0"
		}
	}
	switch text {
	case "True", "False": // as Python spells them
		text = strings.ToLower(text)
	}

	isScalar := json.Valid([]byte(text)) && text != "null" && text[0] != '[' && text[0] != '{'
	if isScalar {
		return json.RawMessage(text)
	}
	quoted, _ := json.Marshal(text) // every string has a JSON form
	return quoted
}

// String returns the form that ParseParameter reads back.
func (p Parameter) String() string { return p.Name + "=" + string(p.Value) }

// Number returns the value, if it is a number that a Fraction can hold.
func (p Parameter) Number() (problem.Fraction, bool) {
	number, err := problem.ParseFraction(string(p.Value))
	return number, err == nil
}

// Text returns the value as names and tables show it.
func (p Parameter) Text() string {
	if number, ok := p.Number(); ok {
		return number.String()
	}
	var text string
	if json.Unmarshal(p.Value, &text) == nil {
		return text
	}
	return string(p.Value)
}

// Compare orders two values of a parameter: numbers by size, and after them the others by their text.
func (p Parameter) Compare(other Parameter) int {
	own, ownErr := strconv.ParseFloat(string(p.Value), 64)
	others, othersErr := strconv.ParseFloat(string(other.Value), 64)
	switch {
	case ownErr == nil && othersErr != nil:
		return -1
	case ownErr != nil && othersErr == nil:
		return 1
	}
	return cmp.Or(cmp.Compare(own, others), cmp.Compare(p.Text(), other.Text()))
}

// parameterName matches what can be an argument in Python, and a factor in a condition.
var parameterName = regexp.MustCompile(`^[\pL_][\pL\d_]{0,59}$`)

func (p Parameter) check() error {
	switch {
	case !parameterName.MatchString(p.Name):
		return fmt.Errorf("%.80q cannot name a parameter; use up to 60 letters, digits and _", p.Name)
	case slices.Contains(standardArguments, p.Name):
		return fmt.Errorf("%q cannot name a parameter, since every request has that already", p.Name)
	case !json.Valid(p.Value):
		return fmt.Errorf("the value of %s is not JSON", p.Name)
	}

	// Flags list algorithms with commas between them.
	isUnfit := func(r rune) bool { return r == ',' || r == '@' || unicode.IsControl(r) }
	if p.Varied && (p.Text() == "" || strings.ContainsFunc(p.Text(), isUnfit)) {
		return fmt.Errorf("the value %.80s of %s becomes part of a name, so it must be one line without , or @",
			p.Value, p.Name)
	}
	return nil
}

// Parameters returns the program's, sorted by name.
func (p *Program) Parameters() []Parameter { return p.parameters }

// Accepts reports whether the program can be given a parameter of that name. A command can be given any.
func (p *Program) Accepts(parameter string) bool {
	signature := p.pool.signature
	return signature == nil || signature.TakesAny || slices.Contains(signature.Declared, parameter)
}

// With returns the program with further parameters, or with other values for those that it has.
// Its requests carry a seed. The two programs share their processes.
func (p *Program) With(parameters ...Parameter) (*Program, error) {
	derived := p.WithSeed(p.seed)
	derived.breaker = &circuitBreaker{} // one value may fail where another works
	derived.parameters = slices.Clone(p.parameters)

	for _, parameter := range parameters {
		at, known := slices.BinarySearchFunc(derived.parameters, parameter, byName)
		if known {
			parameter.Varied = parameter.Varied || derived.parameters[at].Varied
			derived.parameters[at] = parameter
		} else {
			derived.parameters = slices.Insert(derived.parameters, at, parameter)
		}

		if err := parameter.check(); err != nil {
			return nil, err
		}
		if !p.Accepts(parameter.Name) {
			return nil, fmt.Errorf("%s has no argument %q; it has %s",
				p.Function(), parameter.Name, strings.Join(p.pool.signature.Declared, ", "))
		}
	}
	return derived, nil
}

func byName(a, b Parameter) int { return cmp.Compare(a.Name, b.Name) }

// CheckArguments refuses a function that needs an argument which it would not get.
func (p *Program) CheckArguments() error {
	if p.pool.signature == nil {
		return nil
	}
	for _, name := range p.pool.signature.Required {
		_, isParameter := slices.BinarySearchFunc(p.parameters, Parameter{Name: name}, byName)
		if !isParameter && !slices.Contains(standardArguments, name) {
			return fmt.Errorf("%s needs the argument %q, which is none of %s; "+
				"give it a default, or set it as a parameter",
				p.Function(), name, strings.Join(standardArguments, ", "))
		}
	}
	return nil
}

// defaultSeed is what a function gets unless WithSeed gives it another.
const defaultSeed = 1

// WithSeed returns the program with a seed in its requests. The two share their processes.
func (p *Program) WithSeed(seed uint64) *Program {
	seeded := *p
	seeded.seed = seed
	seeded.isSeeded = true
	return &seeded
}

// Seed returns the seed in the program's requests, and whether they have one. A function's always do.
func (p *Program) Seed() (seed uint64, isSeeded bool) { return p.seed, p.isSeeded }
