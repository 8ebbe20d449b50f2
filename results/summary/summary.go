// Package summary gathers, in one pass over a run's samples, every statistic
// that tables, figures and the page show. Its memory does not grow with the
// number of rows.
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

	// Each maps an index of the run to one of Design, or to -1.
	familyAt, algorithmAt, betaAt []int

	families []family
	ratios   []float64 // of the sample being added, by cell; NaN where failed or absent
}

// A cell is a β and an algorithm.
func (s *Summary) cell(algorithm, beta int) int { return beta*len(s.Design.Algorithms) + algorithm }

type family struct {
	sizes         map[int]*size
	distributions []Distribution          // by cell
	duels         []Duel                  // by pair of algorithms
	byLoad        [len(LoadEdges)][]Stats // by cell; nil for an empty class
	toBest        []Distribution          // by algorithm
}

// A size holds a family's job sets with one number of jobs.
type size struct {
	cells   []Stats
	jobSets []Stats // by algorithm
	timing  Timing
}

// LoadEdges are the lower ends, excluded, of the classes of P/T. They are close
// together where H changes its method and its number of batches.
var LoadEdges = [...]float64{0, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 12, 16, 32, 64}

// New returns an empty Summary of the selected part of a design.
func New(d results.Design, selection Selection) (*Summary, error) {
	s := &Summary{Design: d}
	var algorithmErr, familyErr error
	s.Design.Algorithms, s.algorithmAt, algorithmErr = byName("algorithm", d.Algorithms, selection.Algorithms, func(a results.Algorithm) string { return a.Name })
	s.Design.Families, s.familyAt, familyErr = byName("family", d.Families, selection.Families, func(f results.Family) string { return f.Name })
	s.Design.Betas, s.betaAt = pick(d.Betas, func(beta problem.Fraction) bool {
		return (selection.BetaFrom == nil || beta.Cmp(*selection.BetaFrom) >= 0) && (selection.BetaTo == nil || beta.Cmp(*selection.BetaTo) <= 0)
	})
	if err := cmp.Or(algorithmErr, familyErr); err != nil {
		return nil, err
	}
	// A family on which none of the chosen algorithms runs has nothing to show.
	chosen := s.Design
	s.Design.Families, s.familyAt = pick(d.Families, func(f results.Family) bool {
		return slices.ContainsFunc(chosen.Families, func(other results.Family) bool { return other.Name == f.Name }) && slices.ContainsFunc(chosen.AlgorithmNames(), f.Runs)
	})
	if len(s.Design.Families) == 0 {
		return nil, errors.New("none of the chosen algorithms runs on the chosen families")
	}
	if len(s.Design.Betas) == 0 {
		return nil, fmt.Errorf("no β of the run lies in the range; they run from %v to %v", d.Betas[0], d.Betas[len(d.Betas)-1])
	}
	cells, algorithms := s.Design.RowsPerInstance(), len(s.Design.Algorithms)
	for range s.Design.Families {
		s.families = append(s.families, family{sizes: map[int]*size{}, distributions: make([]Distribution, cells), duels: make([]Duel, algorithms*algorithms), toBest: make([]Distribution, algorithms)})
	}
	s.ratios = make([]float64, cells)
	return s, nil
}

func pick[T any](all []T, wanted func(T) bool) (picked []T, indexes []int) {
	for _, item := range all {
		if indexes = append(indexes, -1); wanted(item) {
			indexes[len(indexes)-1], picked = len(picked), append(picked, item)
		}
	}
	return picked, indexes
}

func byName[T any](kind string, all []T, wanted []string, nameOf func(T) string) ([]T, []int, error) {
	var names []string
	picked, indexes := pick(all, func(item T) bool {
		names = append(names, nameOf(item))
		return len(wanted) == 0 || slices.Contains(wanted, nameOf(item))
	})
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			return nil, nil, fmt.Errorf("the run has no %s %q; it has %q", kind, name, names)
		}
	}
	return picked, indexes, nil
}

func (s *Summary) size(family, n int) *size {
	sizes := s.families[family].sizes
	if sizes[n] == nil {
		sizes[n] = &size{cells: make([]Stats, s.Design.RowsPerInstance()), jobSets: make([]Stats, len(s.Design.Algorithms))}
	}
	return sizes[n]
}

// Add takes in a sample of the run.
func (s *Summary) Add(sample *results.Sample) {
	f := s.familyAt[sample.Family]
	if f < 0 {
		return
	}
	sized := s.size(f, len(sample.Instance.Jobs))
	class, _ := slices.BinarySearch(LoadEdges[:], float64(sample.Instance.TotalWork())/float64(sample.Instance.Period))
	whole, byLoad := make([]Stats, len(s.Design.Algorithms)), &s.families[f].byLoad[class-1]
	if *byLoad == nil {
		*byLoad = make([]Stats, len(s.ratios))
	}
	for cell := range s.ratios {
		s.ratios[cell] = math.NaN()
	}
	for _, row := range sample.Rows {
		algorithm, beta := s.algorithmAt[row.Algorithm], s.betaAt[row.Beta]
		if algorithm < 0 || beta < 0 {
			continue
		}
		cell, stats := s.cell(algorithm, beta), statsOf(row)
		sized.cells[cell].Merge(stats)
		(*byLoad)[cell].Merge(stats)
		whole[algorithm].Merge(stats)
		if !row.Failed() {
			s.families[f].distributions[cell].add(stats.Max)
			s.ratios[cell] = row.Cost().Float() / row.Upper.Float()
		}
	}
	for algorithm, stats := range whole {
		sized.jobSets[algorithm].Merge(stats.asOneJobSet())
	}
	s.compare(&s.families[f])
}

// AddTiming takes in the solver's time on a job set, as results.Run.Timings gives it.
func (s *Summary) AddTiming(family, n int, seconds float64) {
	if f := s.familyAt[family]; f >= 0 {
		each := seconds / float64(len(s.betaAt))
		s.size(f, n).timing.merge(Timing{1, each, each})
	}
}
