package prove

import (
	"fmt"
	"slices"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/cone"
	"github.com/ratiolab/ratiolab/internal/algebraic"
	"github.com/ratiolab/ratiolab/internal/integer"
	"github.com/ratiolab/ratiolab/problem"
)

// This file turns an open case into a family of instances.
//
// At one β the worst ratio is at a corner of the case's closure. As β moves, that corner slides along an edge of the
// polyhedron in which t is free, so its jobs are linear in β. The nudge must loosen the strict inequalities
// that are tight there. It is only a proposal: cases.Domain.Extent works out where a family is right.

// A wholeCase is one with a whole schedule, for a domain with a range.
type wholeCase struct {
	cases.Domain
	inequalities []cases.Inequality // from cases.AllPositive on, without the one that denies the claim
	exceeding    cases.Inequality
	schedule     problem.Schedule
}

// worstSegments returns the ratios of the case's worst families around a β at which it has a solution.
func (c wholeCase) worstSegments(beta algebraic.Number) ([]segment, error) {
	var segments []segment
	for _, f := range c.worstFamilies(beta) {
		reached, err := c.Extent(f, beta)
		if err != nil {
			return nil, fmt.Errorf("with %d jobs at β = %v, a worst case has no family: %w", c.Jobs, beta, err)
		}
		segments = append(segments, segment{Piece: reached, family: &family{Family: f, domain: c.Domain}})
	}
	return segments, nil
}

// worstFamilies returns some, of which at least one has the case's worst ratio at a β where it has a solution.
func (c wholeCase) worstFamilies(beta algebraic.Number) []cases.Family {
	atLeast, atMost := c.AtBeta(beta)
	atBeta := slices.Concat(c.inequalities, []cases.Inequality{atLeast, atMost})

	// The cost over cost plus optimum rises with the ratio, and has a maximum even if the ratio has no bound.
	costAndOptimum := slices.Clone(c.exceeding.Terms)
	costAndOptimum[c.Unknowns()-1] = c.exceeding.RatioFactor
	corner := cone.Maximum(atBeta, c.exceeding.Terms, costAndOptimum)

	nudge := c.smallNudge(corner, atLeast, atMost)
	if corner[0].Sign() > 0 {
		return []cases.Family{{Corner: c.edgeThrough(corner), Nudge: nudge, Schedule: c.schedule}}
	}

	// The period is as nothing beside the jobs, so the corner is the same at each β. But the nudge may have to move
	// with β. A solution of the case is a nudge too, and stays one on its way to either end of the case's range.
	families := []cases.Family{{Corner: c.constant(corner), Nudge: nudge, Schedule: c.schedule}}
	system := cone.New(c.Unknowns(), nil)
	system.Enter(atBeta[c.Unknowns():])
	inside := system.Solution()
	for _, end := range c.extremesOfBeta(c.inequalities) {
		moving := c.lineThrough(inside, end)
		families = append(families, cases.Family{Corner: c.constant(corner), Nudge: moving, Schedule: c.schedule})
	}
	return families
}

// tightAt returns the inequalities that a point meets with equality.
func (c wholeCase) tightAt(point cone.Values) []cases.Inequality {
	isLoose := func(inequality cases.Inequality) bool { return point.Dot(inequality.Terms).Sign() != 0 }
	return slices.DeleteFunc(slices.Clone(c.inequalities), isLoose)
}

// edgeThrough returns the line on which the same inequalities are tight as at a corner.
func (c wholeCase) edgeThrough(corner cone.Values) [][2]int64 {
	edge := slices.Clone(c.inequalities)
	for _, inequality := range c.tightAt(corner) {
		edge = append(edge, inequality.Opposite())
	}
	for _, end := range c.extremesOfBeta(edge) {
		if c.determinant(corner, end).Sign() != 0 {
			return c.lineThrough(corner, end)
		}
	}
	return c.constant(corner)
}

// extremesOfBeta returns solutions of the closure with the highest and the lowest t over T + t.
func (c wholeCase) extremesOfBeta(inequalities []cases.Inequality) []cone.Values {
	cycle := make([]int64, c.Unknowns())
	cycle[c.Cycle()] = 1
	unit := make([]int64, c.Unknowns())
	unit[0] = 1
	maintenance := slices.Clone(cycle)
	maintenance[0] = -c.UnitsInPeriod()
	return []cone.Values{cone.Maximum(inequalities, maintenance, cycle), cone.Maximum(inequalities, unit, cycle)}
}

// times returns T and t at a point.
func (c wholeCase) times(point cone.Values) (period, maintenance integer.Int) {
	period = point[0].Mul(integer.Of(c.UnitsInPeriod()))
	return period, point[c.Cycle()].Sub(period)
}

// determinant is 0 if two points have the same β.
func (c wholeCase) determinant(p, q cone.Values) integer.Int {
	periodOfP, maintenanceOfP := c.times(p)
	periodOfQ, maintenanceOfQ := c.times(q)
	return periodOfP.Mul(maintenanceOfQ).Sub(maintenanceOfP.Mul(periodOfQ))
}

// lineThrough returns the combination of two points that has t = βT, with one T for all β.
// If they have the same β, it returns the first as a constant.
func (c wholeCase) lineThrough(p, q cone.Values) [][2]int64 {
	sign := integer.Of(int64(c.determinant(p, q).Sign()))
	if sign.Sign() == 0 {
		return c.constant(p)
	}
	periodOfP, maintenanceOfP := c.times(p)
	periodOfQ, maintenanceOfQ := c.times(q)

	// The constants combine the points so that t is 0, and the slopes so that T is.
	var numbers []integer.Int
	for i := range 1 + c.Jobs {
		constant := maintenanceOfQ.Mul(p[i]).Sub(maintenanceOfP.Mul(q[i]))
		slope := periodOfP.Mul(q[i]).Sub(periodOfQ.Mul(p[i]))
		numbers = append(numbers, sign.Mul(constant), sign.Mul(slope))
	}
	return pairs(numbers)
}

// constant returns the line that has the unit and the jobs of a point at every β.
func (c wholeCase) constant(point cone.Values) [][2]int64 {
	var numbers []integer.Int
	for _, value := range point[:1+c.Jobs] {
		numbers = append(numbers, value, integer.Int{})
	}
	return pairs(numbers)
}

// pairs takes constants and slopes in turn, and puts them in lowest terms.
func pairs(numbers []integer.Int) [][2]int64 {
	var line [][2]int64
	for pair := range slices.Chunk(cases.Small(integer.Reduce(numbers)), 2) {
		line = append(line, [2]int64(pair))
	}
	return line
}

// smallNudge returns a direction into the case with small numbers. It leaves T and t as they are, unless they are
// 0 at the corner. One exists: the way from the corner to any solution of the case that has the same T and t, or β.
//
// A job's change may be negative, and every unknown of a system is above 0. So each job's
// unknown is its change plus an offset. That takes the place of the optimum, which follows the jobs.
func (c wholeCase) smallNudge(corner cone.Values, ofBeta ...cases.Inequality) [][2]int64 {
	keepsPeriod := corner[0].Sign() > 0
	offset := c.Unknowns() - 1

	system := cone.New(c.Unknowns(), nil)
	for _, inequality := range append(c.tightAt(corner), ofBeta...) {
		if inequality.Terms[offset] != 0 {
			continue
		}
		terms := slices.Clone(inequality.Terms)
		if keepsPeriod {
			terms[0] = 0
			terms[c.Cycle()] = 0
		}
		for _, term := range terms[1:c.Cycle()] {
			terms[offset] -= term
		}
		system.Enter([]cases.Inequality{{Terms: terms, Strict: inequality.Strict}})
	}

	changes := system.Solution()
	for job := 1; job <= c.Jobs; job++ {
		changes[job] = changes[job].Sub(changes[offset])
	}
	if keepsPeriod {
		changes[0] = integer.Int{}
	}
	return c.constant(changes)
}
