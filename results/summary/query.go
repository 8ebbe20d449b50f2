package summary

import (
	"maps"
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
)

// EveryBeta stands for all values of β together.
const EveryBeta = -1

// A Scope is some of the families.
type Scope struct {
	Name     string
	Families []int
}

// All returns the scope of every family.
func (s *Summary) All() Scope {
	all := Scope{Name: "all"}
	for f := range s.families {
		all.Families = append(all.Families, f)
	}
	return all
}

// Models returns a scope for each model. Rows of different models are not comparable.
func (s *Summary) Models() (scopes []Scope) {
	models := s.Design.Models()
	for _, model := range models {
		scope := Scope{Name: "all"}
		if len(models) > 1 {
			scope.Name = model.Title()
		}
		for f, family := range s.Design.Families {
			if family.Model.Equal(model) {
				scope.Families = append(scope.Families, f)
			}
		}
		scopes = append(scopes, scope)
	}
	return scopes
}

// Model returns the model of a scope within one of Models.
func (s *Summary) Model(scope Scope) *problem.Model {
	return s.Design.Families[scope.Families[0]].Model
}

// Algorithms returns those that run on some family of the scope.
func (s *Summary) Algorithms(scope Scope) (indexes []int) {
	for _, f := range scope.Families {
		indexes = append(indexes, s.Design.AlgorithmsOf(f)...)
	}
	slices.Sort(indexes)
	return slices.Compact(indexes)
}

// Kinds returns each model's typical families and its worst-case ones, where there are any.
func (s *Summary) Kinds() (kinds []Scope) {
	models := s.Models()
	for _, model := range models {
		for i, name := range []string{"typical", "worst-case"} {
			if len(models) > 1 {
				name += ", " + model.Name
			}
			kind := Scope{name, slices.DeleteFunc(slices.Clone(model.Families), func(f int) bool { return s.Design.Families[f].WorstCase != (i == 1) })}
			if len(kind.Families) > 0 {
				kinds = append(kinds, kind)
			}
		}
	}
	return kinds
}

// EachFamily returns a scope for each family, the typical ones first.
func (s *Summary) EachFamily() (scopes []Scope) {
	for _, kind := range s.Kinds() {
		for _, f := range kind.Families {
			scopes = append(scopes, Scope{s.Design.Families[f].Name, []int{f}})
		}
	}
	return scopes
}

// Sizes returns the numbers of jobs that occur in the scope, rising.
func (s *Summary) Sizes(scope Scope) (sizes []int) {
	for _, f := range scope.Families {
		sizes = slices.AppendSeq(sizes, maps.Keys(s.families[f].sizes))
	}
	slices.Sort(sizes)
	return slices.Compact(sizes)
}

// Stats describes an algorithm's rows at one β or at EveryBeta, for the given
// numbers of jobs or, if none is given, for all.
func (s *Summary) Stats(scope Scope, algorithm, beta int, sizes ...int) (total Stats) {
	if len(sizes) == 0 {
		sizes = s.Sizes(scope)
	}
	for _, f := range scope.Families {
		for _, n := range sizes {
			if sized := s.families[f].sizes[n]; sized != nil && beta == EveryBeta {
				total.Merge(sized.jobSets[algorithm])
			} else if sized != nil {
				total.Merge(sized.cells[s.cell(algorithm, beta)])
			}
		}
	}
	return total
}

// Distribution returns an algorithm's ratios at one β or at EveryBeta.
func (s *Summary) Distribution(scope Scope, algorithm, beta int) (total Distribution) {
	from, to := beta, beta
	if beta == EveryBeta {
		from, to = 0, len(s.Design.Betas)-1
	}
	for _, f := range scope.Families {
		for b := from; b <= to; b++ {
			total.merge(s.families[f].distributions[s.cell(algorithm, b)])
		}
	}
	return total
}

// AtLoad describes the rows whose P/T is in a class of LoadEdges.
func (s *Summary) AtLoad(class, algorithm, beta int) Stats {
	return s.AtLoadIn(s.All(), class, algorithm, beta)
}

// AtLoadIn is AtLoad for some families.
func (s *Summary) AtLoadIn(scope Scope, class, algorithm, beta int) (total Stats) {
	for _, f := range scope.Families {
		if cells := s.families[f].byLoad[class]; cells != nil {
			total.Merge(cells[s.cell(algorithm, beta)])
		}
	}
	return total
}

// A Timing is the solver's seconds for one optimum, averaged over a job set's β.
type Timing struct {
	JobSets  int
	Sum, Max float64
}

func (t *Timing) merge(other Timing) {
	*t = Timing{t.JobSets + other.JobSets, t.Sum + other.Sum, max(t.Max, other.Max)}
}

// Timing returns the solver's times on the scope's job sets of n jobs.
func (s *Summary) Timing(scope Scope, n int) (total Timing) {
	for _, f := range scope.Families {
		if sized := s.families[f].sizes[n]; sized != nil {
			total.merge(sized.timing)
		}
	}
	return total
}

// Bounds is BoundsOn for the first model.
func (s *Summary) Bounds(algorithm int) []float64 {
	return s.BoundsOn(s.Design.Families[0].Model, algorithm)
}

// BoundsOn returns an algorithm's bound at each β: the experiment's formula, else its
// least guarantee, else nil. It is NaN where no bound applies.
func (s *Summary) BoundsOn(model *problem.Model, algorithm int) (values []float64) {
	a := s.Design.Algorithms[algorithm]
	for _, bound := range a.BoundsOn(model) {
		limits, _ := s.Design.Limits(bound, a.Name, model)
		for b, limit := range limits {
			if len(values) == b {
				values = append(values, math.NaN())
			}
			if limit != nil {
				if value, _ := limit.Float64(); !(values[b] < value) {
					values[b] = min(max(value, -math.MaxFloat64), math.MaxFloat64)
				}
			}
		}
	}
	return values
}

// Tightest returns the β at which an algorithm's maximum comes closest to its
// bounds, or -1 if it has no bound or no ratio.
func (s *Summary) Tightest(scope Scope, algorithm int, bounds []float64) (beta int, slack float64) {
	beta = -1
	for b, bound := range bounds {
		if stats := s.Stats(scope, algorithm, b); !stats.Empty() && !math.IsNaN(bound) && (beta < 0 || bound-stats.Max.High < slack) {
			beta, slack = b, bound-stats.Max.High
		}
	}
	return beta, slack
}
