// Package summary gathers, in one pass over a run's samples, every statistic
// that tables, figures and the page show. Its memory does not grow with the
// number of rows.
//
// A Summary keeps statistics at a fine grain, and Ask adds them up by any factors.
// New makes one for the built-in report, and NewFor one for a user's Question.
//
// A job set at many β is one member of a sample, not many: its rows are far from
// independent, and would make confidence intervals too narrow.
package summary

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A Selection is a part of a run. An empty field takes everything.
type Selection struct {
	Algorithms, Families []string
	BetaFrom, BetaTo     *problem.Fraction
}

// A Summary holds the statistics of the samples added so far. Its methods take
// indexes into Design, which lists only what is selected. Reading a
// Distribution reorders memory, so a Summary is not safe for concurrent use.
type Summary struct {
	Design results.Design
	Labels map[string]string // as in results.Presentation

	// Each maps an index of the run to one of Design, or to -1.
	familyAt, algorithmAt, betaAt []int
	conditions                    []condition // on a sample's n, period or load

	cubes []*cube
	// Of the sample being added, by cell:
	stats  []Stats
	ratios []float64 // NaN where failed or absent
}

// A cell is an algorithm at a β, or at EveryBeta.
func (s *Summary) cell(algorithm, beta int) int { return (beta+1)*len(s.Design.Algorithms) + algorithm }

// LoadEdges are the lower ends, excluded, of the classes of P/T. They are close
// together where H changes its method and its number of batches.
var LoadEdges = [...]float64{0, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 12, 16, 32, 64}

// New returns an empty Summary of the selected part of a design.
func New(d results.Design, selection Selection) (*Summary, error) {
	return newSummary(d, selection, nil, byN, byLoad, withSketches|withDuels)
}

func newSummary(d results.Design, selection Selection, conditions []condition, grains ...grain) (*Summary, error) {
	var familyNames, algorithmNames []string
	for _, family := range d.Families {
		familyNames = append(familyNames, family.Name)
	}
	for _, algorithm := range d.Algorithms {
		algorithmNames = append(algorithmNames, algorithm.Name, algorithm.Base())
	}
	if err := cmp.Or(among("algorithm", selection.Algorithms, slices.Compact(algorithmNames)), among("family", selection.Families, familyNames)); err != nil {
		return nil, err
	}
	s, whole := &Summary{Design: d}, &Summary{Design: d}
	chosen := func(names []string, name string) bool { return len(names) == 0 || slices.Contains(names, name) }
	meets := func(of subject, at position) bool {
		return !slices.ContainsFunc(conditions, func(c condition) bool { return c.factor.of == of && !c.holds(whole, at) })
	}
	s.Design.Algorithms, s.algorithmAt = pick(d.Algorithms, func(a int) bool {
		return (chosen(selection.Algorithms, d.Algorithms[a].Name) || chosen(selection.Algorithms, d.Algorithms[a].Base())) && meets(ofAlgorithm, position{algorithm: a})
	})
	// A family on which none of the chosen algorithms runs has nothing to show.
	s.Design.Families, s.familyAt = pick(d.Families, func(f int) bool {
		return chosen(selection.Families, d.Families[f].Name) && meets(ofFamily, position{place: place{family: f}}) && slices.ContainsFunc(s.Design.AlgorithmNames(), d.Families[f].Runs)
	})
	s.Design.Betas, s.betaAt = pick(d.Betas, func(b int) bool {
		return (selection.BetaFrom == nil || d.Betas[b].Cmp(*selection.BetaFrom) >= 0) && (selection.BetaTo == nil || d.Betas[b].Cmp(*selection.BetaTo) <= 0) && meets(ofBeta, position{beta: b})
	})
	switch {
	case len(s.Design.Betas) == 0:
		return nil, fmt.Errorf("%w: no β of the run lies in the range; they run from %v to %v", ErrEmpty, d.Betas[0], d.Betas[len(d.Betas)-1])
	case len(s.Design.Families) == 0:
		return nil, fmt.Errorf("%w: no family of the run passes with one of the chosen algorithms", ErrEmpty)
	}
	s.conditions = slices.DeleteFunc(slices.Clone(conditions), func(c condition) bool { return c.factor.of != ofSample })
	for _, g := range grains {
		s.cubes = append(s.cubes, &cube{grain: g, index: map[place]*slab{}, byFamily: make([][]*slab, len(s.Design.Families))})
	}
	cells := s.cell(0, len(s.Design.Betas))
	s.stats, s.ratios = make([]Stats, cells), make([]float64, cells)
	return s, nil
}

// ErrEmpty reports a selection or a question that no row passes.
var ErrEmpty = errors.New("no row is left")

func pick[T any](all []T, wanted func(int) bool) (picked []T, indexes []int) {
	for i, item := range all {
		if indexes = append(indexes, -1); wanted(i) {
			indexes[i], picked = len(picked), append(picked, item)
		}
	}
	return picked, indexes
}

func among(kind string, wanted, names []string) error {
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			return fmt.Errorf("the run has no %s %q; it has %q", kind, name, names)
		}
	}
	return nil
}

// Add takes in a sample of the run.
func (s *Summary) Add(sample *results.Sample) {
	in := sample.Instance
	class, _ := slices.BinarySearch(LoadEdges[:], float64(in.TotalWork())/float64(in.Period))
	at := place{s.familyAt[sample.Family], len(in.Jobs), class - 1, in.InUnits(problem.Whole(in.Period))}
	if at.family < 0 || slices.ContainsFunc(s.conditions, func(c condition) bool { return !c.holds(s, position{place: at}) }) {
		return
	}
	clear(s.stats)
	for cell := range s.ratios {
		s.ratios[cell] = math.NaN()
	}
	for i, row := range sample.Rows {
		algorithm, beta := s.algorithmAt[row.Algorithm], s.betaAt[row.Beta]
		if algorithm < 0 || beta < 0 {
			continue
		}
		cell := s.cell(algorithm, beta)
		if s.stats[cell] = statsOf(row); len(sample.Times) > 0 {
			s.stats[cell].own, s.stats[cell].solver = timingOf(sample.Times[i].Seconds()), timingOf(sample.SolverTimes[row.Beta].Seconds())
		}
		if s.stats[algorithm].merge(&s.stats[cell]); !row.Failed() {
			s.ratios[cell] = row.Cost().Float() / row.Upper.Float()
		}
	}
	for algorithm := range s.Design.Algorithms {
		s.stats[algorithm] = s.stats[algorithm].asOneJobSet()
	}
	for _, c := range s.cubes {
		s.slab(c, at).add(s)
	}
}

// AddTiming takes in the solver's time on a job set, as results.Run.Timings gives it.
func (s *Summary) AddTiming(family, n int, seconds float64) {
	if f := s.familyAt[family]; f >= 0 {
		cells := s.slab(s.cubes[0], place{family: f, n: n}).cells
		for algorithm := range s.Design.Algorithms {
			cells[algorithm].solver.merge(timingOf(seconds / float64(len(s.betaAt))))
		}
	}
}
