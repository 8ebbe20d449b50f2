// Package summary computes every statistic that a run's tables, figures and page show.
//
// A Summary is filled in one pass, in memory that does not grow with the number of rows, unless
// a question needs each job set apart (members.go):
//
//  1. New makes one that serves the whole built-in report, and NewFor one that keeps
//     only what a Question needs.
//  2. Add takes in each sample of the run.
//  3. Ask groups the rows by algorithm and by any factors, such as family, n or beta.
//     Group.Split parts a group further.
//  4. A Value, which FindValues looks up by name, computes one statistic of a Group.
//
// The built-in tables and figures go this way too, so they cannot disagree with a user's own.
// factor.go lists the factors, and value.go the values.
//
// A job set at many β and in many runs is one member of a statistical sample, not many: its rows
// are far from independent, and would make confidence intervals too narrow.
package summary

import (
	"slices"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/proved"
)

// A Summary holds the statistics of the samples added so far. Its methods take
// indexes into Design, which lists only what is selected. Reading a
// Distribution reorders memory, so a Summary is not safe for concurrent use.
type Summary struct {
	Design results.Design
	Labels map[string]string // as in results.Presentation
	Proved []proved.Curve    // for figures to draw beside the maxima

	// Each maps an index into the run's design to one into Design, or to notSelected.
	familyAt, algorithmAt, betaAt []int
	// betasInRun has, for each family of the run, at how many β a job set was measured.
	betasInRun []int
	// sampleConditions are those that the design cannot decide: on n, the period or the load.
	sampleConditions []condition
	// instanceConditions need both a job set and a β: they are those on the maintenance time.
	instanceConditions []condition
	// pooled names the factors that a group may mix, though they make rows unlike.
	pooled []string

	// Every cube has all the selected rows, each at its own grain.
	cubes []*cube
	// current is the job set that Add is working on. It is kept only to reuse its memory.
	current jobSet
}

// LoadEdges are the lower ends, excluded, of the classes of P/T. They are close
// together where H changes its method and its number of batches.
var LoadEdges = [...]float64{0, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 12, 16, 32, 64}

// New returns an empty Summary of the selected part of a design, for the built-in report.
func New(d results.Design, selection Selection) (*Summary, error) {
	// No built-in table or figure combines these, and one cube with them all would be far larger.
	grains := []grain{byN, byLoad, withDistributions | withDuels}
	if slices.ContainsFunc(d.Families, results.Family.GivesMaintenance) {
		grains = append(grains, byPeriod)
	}
	return newSummary(d, selection, nil, grains...)
}

// A Question says what will be asked of a Summary, so that it keeps what is needed.
type Question struct {
	By, Where, Values []string
	Compare           bool
	Test              Test     // of the comparison
	Pool              []string // as for Summary.Pooling
	Total             bool     // the factors of By may be pooled too
}

// NewFor returns an empty Summary that can answer a question, and whether its samples must be timed.
func NewFor(d results.Design, selection Selection, q Question) (s *Summary, timed bool, err error) {
	conditions, err := parseConditions(&d, q.Where)
	if err != nil {
		return nil, false, err
	}
	wanted, err := FindValues(q.Values...)
	if err != nil {
		return nil, false, err
	}
	by, err := findFactors(&d, q.By)
	if err != nil {
		return nil, false, err
	}

	if q.Compare {
		need, err := q.Test.needs()
		if err != nil {
			return nil, false, err
		}
		wanted = append(wanted, Value{grain: need})
	}
	if err := checkPool(q.Pool); err != nil {
		return nil, false, err
	}
	if (len(q.Pool) > 0 || q.Total) && len(d.Models()) > 1 {
		wanted = append(wanted, Value{grain: withMembers})
	}
	timed = slices.ContainsFunc(wanted, func(value Value) bool { return value.Timed })

	// Sizes are always kept apart, so that Unlike can tell which of them a group pools.
	s, err = newSummary(d, selection, conditions, byN|grainFor(by, wanted))
	if err != nil {
		return nil, false, err
	}
	return s.Pooling(q.Pool...), timed, nil
}

// newSummary returns a Summary with a cube at each grain.
func newSummary(d results.Design, selection Selection, conditions []condition, grains ...grain) (*Summary, error) {
	s := &Summary{Design: d}
	if err := s.narrow(selection, conditions); err != nil {
		return nil, err
	}

	for _, g := range grains {
		s.cubes = append(s.cubes, newCube(g, len(s.Design.Families)))
	}
	algorithms := len(s.Design.Algorithms)
	s.current = jobSet{algorithms: algorithms, overall: make([]Stats, algorithms)}
	return s, nil
}

// Add takes in a sample of the run.
func (s *Summary) Add(sample *results.Sample) {
	in := sample.Instance
	at := place{
		family:    s.familyAt[sample.Family],
		n:         len(in.Jobs),
		loadClass: loadClassOf(in),
		period:    in.InUnits(problem.Whole(in.Period)),
	}
	if at.family == notSelected || !allHold(s.sampleConditions, &s.Design, position{place: at}) {
		return
	}

	s.readJobSet(sample, at)
	if len(s.current.betas) == 0 {
		return
	}
	for _, c := range s.cubes {
		s.addJobSet(c, s.blockAt(c, at))
	}
}

// loadClassOf returns the index of the last of the LoadEdges that is below P/T.
func loadClassOf(in problem.Instance) int {
	load := float64(in.TotalWork()) / float64(in.Period)
	edgesBelow, _ := slices.BinarySearch(LoadEdges[:], load)
	return edgesBelow - 1
}

// AddTiming takes in the solver's time on a job set, as results.Run.Timings gives it.
// That time is for all β together, so it reaches only groups that are not split by β.
func (s *Summary) AddTiming(family, n int, seconds float64) {
	selected := s.familyAt[family]
	if selected == notSelected {
		return
	}

	perOptimum := timingOf(seconds / float64(s.betasInRun[family]))
	b := s.blockAt(s.cubeWith(byN), place{family: selected, n: n})
	for algorithm := range s.Design.Algorithms {
		b.section(everyBeta).stats[algorithm].solverTime.merge(perOptimum)
	}
}
