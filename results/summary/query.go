package summary

import (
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

// All returns the scope of every family, in the experiment's order.
func (s *Summary) All() Scope {
	all := Scope{Name: "all"}
	for f := range s.Design.Families {
		all.Families = append(all.Families, f)
	}
	slices.SortStableFunc(all.Families, func(a, b int) int { return s.Design.Families[a].Order - s.Design.Families[b].Order })
	return all
}

// Models returns a scope for each model. Rows of different models are not comparable.
func (s *Summary) Models() (scopes []Scope) {
	index := map[string]int{}
	for _, f := range s.All().Families {
		title := s.Design.Families[f].Model.Title()
		at, known := index[title]
		if !known {
			at = len(scopes)
			index[title] = at
			scopes = append(scopes, Scope{Name: title})
		}
		scopes[at].Families = append(scopes[at].Families, f)
	}
	if len(scopes) == 1 {
		scopes[0].Name = "all"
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
	for _, l := range s.slabs(byN, scope.Families) {
		sizes = append(sizes, l.n)
	}
	slices.Sort(sizes)
	return slices.Compact(sizes)
}

// Stats describes an algorithm's rows at one β or at EveryBeta, for the given
// numbers of jobs or, if none is given, for all.
func (s *Summary) Stats(scope Scope, algorithm, beta int, sizes ...int) (total Stats) {
	for _, l := range s.slabs(0, scope.Families) {
		if len(sizes) == 0 || slices.Contains(sizes, l.n) {
			total.merge(&l.cells[s.cell(algorithm, beta)])
		}
	}
	return total
}

// Distribution returns an algorithm's ratios at one β or at EveryBeta.
func (s *Summary) Distribution(scope Scope, algorithm, beta int) (total Distribution) {
	for _, l := range s.slabs(withSketches, scope.Families) {
		s.distribution(&total, l, algorithm, beta)
	}
	return total
}

// AtLoad describes the rows whose P/T is in a class of LoadEdges.
func (s *Summary) AtLoad(class, algorithm, beta int) Stats {
	return s.AtLoadIn(s.All(), class, algorithm, beta)
}

// AtLoadIn is AtLoad for some families.
func (s *Summary) AtLoadIn(scope Scope, class, algorithm, beta int) (total Stats) {
	for _, l := range s.slabs(byLoad, scope.Families) {
		if l.load == class {
			total.merge(&l.cells[s.cell(algorithm, beta)])
		}
	}
	return total
}

// Timing returns the solver's times on the scope's job sets of n jobs, each averaged over its β.
func (s *Summary) Timing(scope Scope, n int) Timing { return s.Stats(scope, 0, EveryBeta, n).solver }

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
