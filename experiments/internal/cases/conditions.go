package cases

import (
	"math/big"
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// A Condition says that a sum of multiples of T, t, P, the longest job and the shortest is at least 0.
type Condition struct {
	Period, Maintenance, Total, Longest, Shortest problem.Fraction

	Strict bool // the sum is above 0
}

// HoldsFor reports whether a job set meets the condition at some β.
func (c Condition) HoldsFor(in problem.Instance, beta problem.Fraction) bool {
	ofPeriod := new(big.Rat).Mul(c.Maintenance.Rat(), beta.Rat())
	ofPeriod.Add(ofPeriod, c.Period.Rat())

	total := new(big.Rat)
	add := func(factor *big.Rat, time int64) { total.Add(total, new(big.Rat).Mul(factor, big.NewRat(time, 1))) }
	add(ofPeriod, in.Period)
	add(c.Total.Rat(), in.TotalWork())
	add(c.Longest.Rat(), slices.Max(in.Jobs))
	add(c.Shortest.Rat(), slices.Min(in.Jobs))
	return total.Sign() > 0 || total.Sign() == 0 && !c.Strict
}

// extremes are the positions of the first longest job and of the last shortest.
// Each is counted from its own end, so that the zero value is that of jobs that come longest first.
type extremes struct{ longestFromStart, shortestFromEnd int }

// Parts splits a domain by where its longest and shortest jobs stand, as far as a condition names them.
// In each part the conditions are linear. Every instance of the domain is in exactly one part.
func (d Domain) Parts() []Domain {
	if d.LongestFirst {
		return []Domain{d}
	}
	longestPositions := 1
	if d.namesLongest() {
		longestPositions = d.Jobs
	}
	shortestPositions := 1
	if d.namesShortest() {
		shortestPositions = d.Jobs
	}

	var parts []Domain
	for longest := range longestPositions {
		for shortest := range shortestPositions {
			d.extremes = extremes{longestFromStart: longest, shortestFromEnd: shortest}
			parts = append(parts, d)
		}
	}
	return parts
}

func (d Domain) namesLongest() bool {
	return slices.ContainsFunc(d.Conditions, func(c Condition) bool { return c.Longest.Sign() != 0 })
}

func (d Domain) namesShortest() bool {
	return slices.ContainsFunc(d.Conditions, func(c Condition) bool { return c.Shortest.Sign() != 0 })
}

// conditions returns the inequalities that place a part's extremes, and then one for each condition.
func (d Domain) conditions(in *symbolic.Instance) []Inequality {
	longest := d.extremes.longestFromStart
	shortest := d.Jobs - 1 - d.extremes.shortestFromEnd

	var inequalities []Inequality
	for job, time := range in.Jobs {
		if d.namesLongest() && job != longest {
			inequality := d.atMost(time, in.Jobs[longest])
			inequality.Strict = job < longest
			inequalities = append(inequalities, inequality)
		}
		if d.namesShortest() && job != shortest {
			inequality := d.atMost(in.Jobs[shortest], time)
			inequality.Strict = job > shortest
			inequalities = append(inequalities, inequality)
		}
	}

	for _, c := range d.Conditions {
		inequality := d.nonNegative(sum([]symbolic.Time{
			in.Period.Times(c.Period),
			in.Maintenance.Times(c.Maintenance),
			sum(in.Jobs).Times(c.Total),
			in.Jobs[longest].Times(c.Longest),
			in.Jobs[shortest].Times(c.Shortest),
		}))
		inequality.Strict = c.Strict
		inequalities = append(inequalities, inequality)
	}
	return inequalities
}
