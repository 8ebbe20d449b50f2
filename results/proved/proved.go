// Package proved holds a proved curve: the supremum of an algorithm's ratio as an exact function of β, over
// the instances of at most so many jobs. Package prove derives one. Checks and figures read it from its file.
//
// Numbers and formulas are texts in ASCII, such as (-3+sqrt(17))/4 and (4+2*beta)/(3+2*beta).
package proved

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/ratiolab/ratiolab/internal/algebraic"
	"github.com/ratiolab/ratiolab/internal/formula"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/builtin"
)

// A Curve has its pieces in rising order. Each starts where the one before it ends.
type Curve struct {
	Subject
	Pieces []Piece
}

// A Subject is the algorithm and the instances that a curve is about.
type Subject struct {
	Algorithm  string           `json:"algorithm"`
	Epsilon    problem.Fraction `json:"epsilon,omitzero"`
	Parameters string           `json:"parameters,omitempty"` // as in a witness
	Model      *problem.Model   `json:"model,omitempty"`
	Regime     string           `json:"regime"`
	MaxJobs    int              `json:"max_jobs"`

	LongestFirst bool   `json:"longest_first,omitempty"`
	Given        string `json:"given,omitempty"` // conditions, joined by "and"
}

// A Range is an interval of β. To is "inf" if it has no end.
type Range struct {
	From         string `json:"from"`
	To           string `json:"to"`
	FromIncluded bool   `json:"from_included"`
	ToIncluded   bool   `json:"to_included"`
}

// A Piece is the supremum on a range. It has no Formula if that is unbounded, or if the range has no instance.
type Piece struct {
	Range
	Formula    string `json:"formula,omitempty"` // as package bounds reads it
	Unbounded  bool   `json:"unbounded,omitempty"`
	NoInstance bool   `json:"no_instance,omitempty"`
	// Families reach the supremum, each on a part of the range. Mostly there is just one.
	Families []Family `json:"families,omitempty"`
}

// A Family has times in beta and delta. For each β of its range and every δ > 0 that is small
// enough, they are an instance. As δ tends to 0, the ratio tends to the supremum.
type Family struct {
	Range
	Period string   `json:"period"`
	Jobs   []string `json:"jobs"`
	// Schedule is one whose value tends to the optimum.
	Schedule problem.Schedule `json:"schedule"`
}

func (r Range) interval() (algebraic.Interval, error) {
	return algebraic.NewInterval(r.From, r.FromIncluded, r.To, r.ToIncluded)
}

// Floats returns the ends, rounded. One that is malformed gives NaN.
func (r Range) Floats() (from, to float64) { return floatOf(r.From), floatOf(r.To) }

func floatOf(text string) float64 {
	if exact, err := algebraic.ParseNumber(text); err == nil {
		return exact.Float()
	}
	// A bound can cross a curve at a root of a higher degree, whose text is only rounded.
	if rounded, err := strconv.ParseFloat(strings.TrimPrefix(text, "~"), 64); err == nil {
		return rounded
	}
	return math.NaN()
}

// At returns the supremum at some β. It is nil outside the curve's range, and in a piece without a Formula.
func (c Curve) At(beta problem.Fraction) (*big.Rat, error) {
	for _, piece := range c.Pieces {
		in, err := piece.interval()
		if err != nil {
			return nil, err
		}
		if piece.Formula == "" || !in.Contains(algebraic.OfFraction(beta)) {
			continue
		}
		parsed, err := formula.Parse(piece.Formula)
		if err != nil {
			return nil, err
		}
		return parsed.At(c.Model, beta, c.Epsilon)
	}
	return nil, nil
}

// Range returns that of all pieces together. There must be one.
func (c Curve) Range() Range {
	whole := c.Pieces[0].Range
	last := c.Pieces[len(c.Pieces)-1]
	whole.To = last.To
	whole.ToIncluded = last.ToIncluded
	return whole
}

// IsAbout reports whether the curve is that of one of a run's algorithms, on a model.
func (s Subject) IsAbout(design results.Design, algorithm int, model *problem.Model) bool {
	a := design.Algorithms[algorithm]
	var parameters []string
	for _, parameter := range a.Parameters {
		parameters = append(parameters, parameter.String())
	}

	hasSameEpsilon := !s.hasEpsilon() || s.Epsilon == design.EpsilonOf(a.Name)
	hasSameParameters := s.Parameters == strings.Join(parameters, " ")
	return s.base() == a.Base() && hasSameEpsilon && hasSameParameters && s.Model.Equal(model)
}

// base returns the name that all variants of the algorithm share.
func (s Subject) base() string {
	base, _, _ := strings.Cut(s.Algorithm, "@")
	return base
}

func (s Subject) hasEpsilon() bool {
	info, isBuiltin := builtin.Describe(s.base())
	return isBuiltin && info.Epsilon != nil
}

// Name gives the algorithm with its ε or its parameters.
func (s Subject) Name() string {
	switch {
	case s.hasEpsilon():
		return s.base() + " with ε = " + s.Epsilon.String()
	case s.Parameters != "":
		return s.base() + " with " + s.Parameters
	default:
		return s.base()
	}
}

// Instances says in words which instances of its model the curve is about.
func (s Subject) Instances() string {
	limits := []string{fmt.Sprintf("at most %d jobs", s.MaxJobs)}
	if s.MaxJobs == 1 {
		limits = []string{"one job"}
	}
	if s.Regime != "any" {
		limits = append(limits, "regime "+s.Regime)
	}
	if s.LongestFirst {
		limits = append(limits, "given longest first")
	}
	if s.Given != "" {
		limits = append(limits, "if "+s.Given)
	}
	return strings.Join(limits, ", ")
}
