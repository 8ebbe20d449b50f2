package results

import (
	"math/big"
	"slices"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results/internal/builtin"
)

// An Algorithm is one that a run measures. Its name is unique in the design.
type Algorithm struct {
	Name      string            `json:"name"`
	Build     string            `json:"build"`                // a digest of its code
	Command   []string          `json:"command,omitempty"`    // if it is an external program
	Bound     string            `json:"bound,omitempty"`      // the user's formula
	Epsilon   *problem.Fraction `json:"epsilon,omitempty"`    // if it is not the design's
	Label     string            `json:"label,omitempty"`      // as papers write it; see Described
	VariantOf string            `json:"variant_of,omitempty"` // the name that all its variants share, if it is one
	// Guarantees has its proved bounds on each model of the run, by the model's String.
	Guarantees map[string][]heuristics.Guarantee `json:"guarantees,omitempty"`

	Function   string               `json:"function,omitempty"`   // if it is a Python function, such as mine.py:greedy
	Standalone bool                 `json:"standalone,omitempty"` // a flag named the function, and not the experiment
	Parameters []external.Parameter `json:"parameters,omitempty"`
	// Runs is how often it runs on each instance, each time with another seed. It is 0 if the
	// algorithm gets no seed, and so runs once.
	Runs int `json:"runs,omitempty"`
}

// IsProgram reports whether the algorithm runs in a process of its own.
func (a Algorithm) IsProgram() bool { return a.Command != nil || a.Function != "" }

// Parameter returns one of the algorithm's, and whether it has one of that name.
func (a Algorithm) Parameter(name string) (external.Parameter, bool) {
	for _, parameter := range a.Parameters {
		if parameter.Name == name {
			return parameter, true
		}
	}
	return external.Parameter{}, false
}

func (a Algorithm) hasVariedParameter() bool {
	return slices.ContainsFunc(a.Parameters, func(p external.Parameter) bool { return p.Varied })
}

// papersModel is the key of the paper's model in Algorithm.Guarantees.
const papersModel = ""

// firstReleaseAlgorithms were built into the first release, whose manifests have neither
// labels nor guarantees. The list must never grow: in such a manifest, any other name,
// even one that is built in by now, stands for a program of the user's.
var firstReleaseAlgorithms = []string{"h", "ls", "lpt", "h-plus", "ls-append", "lpt-append"}

// Described returns the algorithm with a label. If it was stored without one, it gets
// the label and the guarantees of the first release's built-in algorithm of that name.
// Failing that, its name is its label.
func (a Algorithm) Described() Algorithm {
	if a.Label != "" {
		return a
	}
	if !slices.Contains(firstReleaseAlgorithms, a.Name) {
		a.Label = a.Name
		return a
	}

	info, _ := builtin.Describe(a.Name) // a released algorithm is never removed
	a.Label = info.Label
	a.Guarantees = map[string][]heuristics.Guarantee{papersModel: heuristics.GuaranteesOn(nil, info.Guarantees)}
	return a
}

// Base returns the algorithm's name, or for a variant the name that stands for all its variants.
func (a Algorithm) Base() string {
	if a.VariantOf != "" {
		return a.VariantOf
	}
	return a.Name
}

// BoundsOn returns what an algorithm is held to on a model: the experiment's formula,
// which has no source, or else its guarantees.
func (a Algorithm) BoundsOn(model *problem.Model) []heuristics.Guarantee {
	if a.Bound != "" {
		return []heuristics.Guarantee{{Formula: a.Bound}}
	}
	return a.Described().Guarantees[model.String()]
}

// HasGuarantee reports whether that formula is proved of the algorithm on the paper's model.
func (a Algorithm) HasGuarantee(formula string) bool {
	for _, guarantee := range a.Described().Guarantees[papersModel] {
		if guarantee.Formula == formula {
			return true
		}
	}
	return false
}

// EpsilonOfF returns the ε at which the paper's bound f is drawn: the largest among the
// algorithms that f bounds, or the design's if it bounds none.
func (d Design) EpsilonOfF() problem.Fraction {
	var epsilons []problem.Fraction
	for _, a := range d.Algorithms {
		if a.HasGuarantee("f") {
			epsilons = append(epsilons, d.EpsilonOf(a.Name))
		}
	}
	if len(epsilons) == 0 {
		return d.Epsilon
	}
	return slices.MaxFunc(epsilons, problem.Fraction.Cmp)
}

// Limits evaluates a bound of an algorithm at each β. A limit is nil where the bound does not apply.
func (d Design) Limits(bound heuristics.Guarantee, algorithm string, model *problem.Model) ([]*big.Rat, error) {
	limits, err := bounds.OnModel(bound.Formula, d.Betas, d.EpsilonOf(algorithm), model)
	for b := range limits {
		if bound.AtZero && d.Betas[b].Sign() > 0 {
			limits[b] = nil
		}
	}
	return limits, err
}
