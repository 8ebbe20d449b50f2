package summary

import (
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
)

// This file keeps the released way to read a Summary, by lists of families.
// Each statistic in it is that of a Group, made for those families.

// EveryBeta stands for all values of β together.
//
// Deprecated: A Group covers all β unless it was made by the factor "beta".
const EveryBeta = everyBeta

// A Scope is some of the families.
//
// Deprecated: Use Ask with the factors "model", "kind" or "family".
type Scope struct {
	Name     string
	Families []int
}

// rowsOf returns a scope's rows at one β or at EveryBeta, from a cube that keeps what is needed.
func (s *Summary) rowsOf(scope Scope, beta int, need grain) rowSet {
	c := s.cubeWith(need)
	if c == nil {
		return rowSet{}
	}
	return rowSet{grain: c.grain, strata: strataOf(c.blocksOf(scope.Families), beta)}
}

// groupOf returns an algorithm's rows in a scope.
func (s *Summary) groupOf(scope Scope, algorithm, beta int) Group {
	return s.newGroup(algorithm, s.rowsOf(scope, beta, byN))
}

// All returns the scope of every family, in the experiment's order.
//
// Deprecated: Use Ask without factors.
func (s *Summary) All() Scope {
	return Scope{Name: "all", Families: s.familiesAsListed()}
}

// Models returns a scope for each model. Rows of different models are not comparable.
//
// Deprecated: Use Ask with the factor "model", or Design.Models.
func (s *Summary) Models() (scopes []Scope) {
	scopeOf := map[string]int{}
	for _, f := range s.familiesAsListed() {
		title := s.Design.Families[f].Model.Title()
		if _, known := scopeOf[title]; !known {
			scopeOf[title] = len(scopes)
			scopes = append(scopes, Scope{Name: title})
		}
		scope := &scopes[scopeOf[title]]
		scope.Families = append(scope.Families, f)
	}
	if len(scopes) == 1 {
		scopes[0].Name = "all"
	}
	return scopes
}

// Kinds returns each model's typical families and its worst-case ones, where there are any.
//
// Deprecated: Use Ask with the factors "model" and "kind".
func (s *Summary) Kinds() (kinds []Scope) {
	models := s.Models()
	for _, model := range models {
		for _, kind := range []string{typical, worstCase} {
			scope := Scope{Name: kind}
			if len(models) > 1 {
				scope.Name += ", " + model.Name
			}
			for _, f := range model.Families {
				if kindLevel(&s.Design, ofFamily.position(f)).Text == kind {
					scope.Families = append(scope.Families, f)
				}
			}
			if len(scope.Families) > 0 {
				kinds = append(kinds, scope)
			}
		}
	}
	return kinds
}

// EachFamily returns a scope for each family, the typical ones first.
//
// Deprecated: Use Ask with the factor "family".
func (s *Summary) EachFamily() (scopes []Scope) {
	for _, kind := range s.Kinds() {
		for _, f := range kind.Families {
			scopes = append(scopes, Scope{Name: s.Design.Families[f].Name, Families: []int{f}})
		}
	}
	return scopes
}

// Model returns the model of a scope within one of Models.
//
// Deprecated: Use Group.Model.
func (s *Summary) Model(scope Scope) *problem.Model {
	return s.Design.Families[scope.Families[0]].Model
}

// Algorithms returns those that run on some family of the scope.
//
// Deprecated: Ask returns a Group for each of them.
func (s *Summary) Algorithms(scope Scope) (indexes []int) {
	for _, f := range scope.Families {
		indexes = append(indexes, s.Design.AlgorithmsOf(f)...)
	}
	slices.Sort(indexes)
	return slices.Compact(indexes)
}

// Sizes returns the numbers of jobs that occur in the scope, rising.
//
// Deprecated: Use Ask with the factor "n".
func (s *Summary) Sizes(scope Scope) (sizes []int) {
	for _, b := range s.rowsOf(scope, EveryBeta, byN).strata {
		sizes = append(sizes, b.n)
	}
	slices.Sort(sizes)
	return slices.Compact(sizes)
}

// Stats describes an algorithm's rows at one β or at EveryBeta, for the given
// numbers of jobs or, if none is given, for all.
//
// Deprecated: Use Ask. Each Group has its Stats.
func (s *Summary) Stats(scope Scope, algorithm, beta int, sizes ...int) (total Stats) {
	rows := s.rowsOf(scope, beta, byN)
	if len(sizes) > 0 {
		rows.strata = slices.DeleteFunc(rows.strata, func(b stratum) bool { return !slices.Contains(sizes, b.n) })
	}
	return s.newGroup(algorithm, rows).Stats
}

// AtLoad describes the rows whose P/T is in a class of LoadEdges.
//
// Deprecated: Use Ask with the factor "load-class".
func (s *Summary) AtLoad(class, algorithm, beta int) Stats {
	return s.AtLoadIn(s.All(), class, algorithm, beta)
}

// AtLoadIn is AtLoad for some families.
//
// Deprecated: Use Ask with the factor "load-class".
func (s *Summary) AtLoadIn(scope Scope, class, algorithm, beta int) (total Stats) {
	rows := s.rowsOf(scope, beta, byLoad)
	rows.strata = slices.DeleteFunc(rows.strata, func(b stratum) bool { return b.loadClass != class })
	return s.newGroup(algorithm, rows).Stats
}

// Distribution returns an algorithm's ratios at one β or at EveryBeta.
//
// Deprecated: Use Group.Distribution.
func (s *Summary) Distribution(scope Scope, algorithm, beta int) (total Distribution) {
	return s.groupOf(scope, algorithm, beta).Distribution()
}

// Duel compares the algorithms first < second over some families.
//
// Deprecated: Use Group.Duel.
func (s *Summary) Duel(scope Scope, first, second int) (total Duel) {
	return s.groupOf(scope, first, EveryBeta).Duel(second)
}

// ToBest returns the ratios of an algorithm's makespan to the best algorithm's in the same row.
//
// Deprecated: Use Group.ToBest.
func (s *Summary) ToBest(algorithm int) Distribution { return s.ToBestIn(s.All(), algorithm) }

// ToBestIn is ToBest for some families.
//
// Deprecated: Use Group.ToBest.
func (s *Summary) ToBestIn(scope Scope, algorithm int) (total Distribution) {
	return s.groupOf(scope, algorithm, EveryBeta).ToBest()
}

// Timing returns the solver's times on the scope's job sets of n jobs, each averaged over its β.
//
// Deprecated: Use the value "solver-seconds".
func (s *Summary) Timing(scope Scope, n int) Timing {
	const anyAlgorithm = 0 // all have the same solver times
	return s.Stats(scope, anyAlgorithm, EveryBeta, n).solverTime
}

// Bounds is BoundsOn for the first model.
//
// Deprecated: Use BoundsOn.
func (s *Summary) Bounds(algorithm int) []float64 {
	return s.BoundsOn(s.Design.Families[0].Model, algorithm)
}

// Tightest returns the β at which an algorithm's maximum comes closest to its
// bounds, or -1 if it has no bound or no ratio.
//
// Deprecated: Split a Group by "beta", and compare each Max with BoundsOn.
func (s *Summary) Tightest(scope Scope, algorithm int, bounds []float64) (beta int, slack float64) {
	beta = -1
	for b, bound := range bounds {
		stats := s.Stats(scope, algorithm, b)
		if stats.Empty() || math.IsNaN(bound) {
			continue
		}
		if gap := bound - stats.Max.High; beta < 0 || gap < slack {
			beta = b
			slack = gap
		}
	}
	return beta, slack
}
