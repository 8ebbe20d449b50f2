package check

import (
	"context"
	"math/big"
	"slices"
	"time"

	"github.com/ratiolab/ratiolab/exact"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A jobSetAudit examines each claim that applies to one job set. The facts about FFD do
// not depend on β and are examined once, and the others at each β. See [claim] for the notation.
//
// Slack is in periods for a claim about times, in batches for the FFD count, and in
// ratio for a case of the proof.
type jobSetAudit struct {
	design results.Design
	sample *results.Sample
	h      int // the index of H in the design

	k     int         // 0 if the solver could not prove it
	loads []int64     // of FFD's batches, lightest first: loads[0] is that of B_b
	row   results.Row // of H at the β being examined; a violation quotes it

	tallies [claimCount]tally
}

func (a *jobSetAudit) run(ctx context.Context) error {
	// The solver gets the limits of the sweep. Without a time limit the text is empty, which gives 0.
	timeLimit, _ := time.ParseDuration(a.design.TimeLimit)
	limits := exact.Options{WorkLimit: a.design.WorkLimit, TimeLimit: timeLimit}
	solver := exact.NewSolver(a.sample.Instance)

	atLeast, atMost, err := solver.FewestIntervals(ctx, limits)
	if err != nil {
		return err
	}
	if atLeast == atMost {
		a.k = atLeast
	}

	a.row, _ = a.sample.Row(a.sample.Rows[0].Beta, a.h)
	a.auditFFD()

	for _, rows := range a.sample.ByBeta() {
		a.row, _ = a.sample.Row(rows[0].Beta, a.h)
		in, err := a.sample.Instance.WithBeta(a.design.Betas[a.row.Beta])
		if err != nil {
			return err
		}
		optimum, err := solver.Solve(ctx, in.Maintenance, limits)
		if err != nil {
			return err
		}
		if err := a.auditRow(ctx, in, optimum); err != nil {
			return err
		}
	}
	return nil
}

// auditFFD finds the loads of FFD's batches, and examines the facts about them.
func (a *jobSetAudit) auditFFD() {
	in := a.sample.Instance
	batchOf, loads := heuristics.FFD(in)
	slices.Sort(loads)
	a.loads = loads

	b := int64(len(loads))
	k := int64(a.k)
	work := a.inPeriods(problem.Whole(in.TotalWork()))

	if b >= 2 {
		twoLightest := a.inPeriods(problem.Whole(loads[0] + loads[1]))
		a.assertBelow(ffdPairs, big.NewRat(1, 1), twoLightest)
		a.assertBelow(ffdLoad, big.NewRat(b, 2), work)
	}

	if k == 0 {
		a.cannotDecide(ffdCount)
		return
	}
	a.assertAtMost(ffdCount, big.NewRat(b, 1), big.NewRat(11*k+6, 9))

	if b > k {
		// Batches are numbered from 0 as they are opened, so those after the k-th have numbers from k.
		var longestLate int64
		for job, batch := range batchOf {
			if int64(batch) >= k {
				longestLate = max(longestLate, in.Jobs[job])
			}
		}
		a.assertAtMost(ffdLateItems, a.inPeriods(problem.Whole(longestLate)), big.NewRat(1, 3))
		a.assertBelow(ffdSurplusLoad, big.NewRat(2*b-1, 3), work)
	}
}

// auditRow examines the claims that depend on β. They need a proved optimum and a schedule of H.
func (a *jobSetAudit) auditRow(ctx context.Context, in problem.Instance, optimum exact.Result) error {
	if !optimum.Optimal() || a.row.Failed() {
		a.cannotDecide(sameOptimum)
		return nil
	}

	// The solver answers in ticks, and a row is in the user's units.
	optimumInUnits := in.InUnits(optimum.Makespan)
	a.record(sameOptimum, a.row.Lower.Cmp(optimumInUnits) <= 0 && optimumInUnits.Cmp(a.row.Upper) <= 0)

	a.auditOptimum(in, optimum)

	ratio := new(big.Rat).Quo(a.row.Makespan.Rat(), optimumInUnits.Rat())
	return a.auditH(ctx, in, ratio)
}

// auditOptimum examines the facts about C*. in.Finish(W, c) is W + (c − 1)t.
func (a *jobSetAudit) auditOptimum(in problem.Instance, optimum exact.Result) {
	work := in.TotalWork()
	makespan := a.inPeriods(optimum.Makespan)

	if work == 2*in.Period {
		if optimum.Makespan == problem.Whole(in.Period) {
			a.record(hardness, true)
		} else {
			a.assertBelow(hardness, a.inPeriods(in.Finish(in.Period, 2)), makespan) // T + t < C*
		}
	}

	intervals := len(optimum.Schedule[0]) + len(optimum.Schedule[1])
	sumOfEnds := a.inPeriods(in.Finish(work, intervals-1)) // P + (b* − 2)t
	a.assertAtMost(intervalBound, half(sumOfEnds), makespan)

	if work > 2*in.Period {
		a.assertAtMost(longBound, half(a.inPeriods(in.Finish(work, 3))), makespan) // (P + 2t)/2 ≤ C*
	}
}

// auditH examines the claims about H's schedule. It takes the case from H as defined, and the
// makespan and the ratio from the run, so that an implementation which strays from the definition shows.
func (a *jobSetAudit) auditH(ctx context.Context, in problem.Instance, ratio *big.Rat) error {
	beta := a.design.Betas[a.row.Beta]
	epsilon := a.design.EpsilonOf(a.design.Algorithms[a.h].Name)
	if in.TotalWork() <= 2*in.Period {
		a.assertAtMost(shortCase, ratio, bounds.ShortCase(beta, epsilon))
		return nil
	}

	schedule, makespan, err := heuristics.Run(ctx, heuristics.H(epsilon), in)
	if err != nil {
		return err
	}
	lastLoad := endingLoad(in, schedule, makespan) // P(B_j)
	a.record(lastBatch, lastLoad <= a.loads[1])

	// C^H ≤ (P + (b − 1)t + P(B_j))/2
	b := len(a.loads)
	periodInUnits := in.InUnits(problem.Whole(in.Period))
	storedMakespan := new(big.Rat).Quo(a.row.Makespan.Rat(), periodInUnits.Rat())
	twiceTheLimit := a.inPeriods(in.Finish(in.TotalWork(), b))
	twiceTheLimit.Add(twiceTheLimit, a.inPeriods(problem.Whole(lastLoad)))
	a.assertAtMost(greedyBound, storedMakespan, half(twiceTheLimit))

	a.auditLongCase(ratio, beta, lastLoad)
	return nil
}

// auditLongCase holds the ratio to the bound of the one case with P > 2T that the row falls under.
func (a *jobSetAudit) auditLongCase(ratio *big.Rat, beta problem.Fraction, lastLoad int64) {
	b := len(a.loads)
	switch {
	case b == 3:
		a.assertAtMost(threeBatches, ratio, big.NewRat(4, 3))
	case b == 4:
		a.assertAtMost(fourBatches, ratio, bounds.LongCase(beta))
	case lastLoad > a.loads[0]: // j = b − 1
		a.assertAtMost(secondLightest, ratio, bounds.F0(beta))
	case a.k == 0:
		// The cases that are left depend on k. The FFD count is already undecided for this job set.
	case a.k == b:
		a.assertAtMost(noSurplus, ratio, big.NewRat(4, 3))
	case b == 5:
		a.assertAtMost(fiveForFour, ratio, bounds.Quotient(18, 20, 15, 10, beta)) // (18 + 20β)/(15 + 10β)
	default:
		a.assertAtMost(manyBatches, ratio, bounds.Quotient(28, 63, 24, 36, beta)) // (28 + 63β)/(24 + 36β)
	}
}

// endingLoad returns the load of the batch that ends the schedule. If both machines end
// together, it is the lighter of their last batches.
func endingLoad(in problem.Instance, schedule problem.Schedule, makespan problem.Fraction) int64 {
	var lightest int64 // 0 until a machine is found
	for _, intervals := range schedule {
		var work, lastLoad int64
		for _, interval := range intervals {
			lastLoad = 0
			for _, job := range interval {
				lastLoad += in.Jobs[job]
			}
			work += lastLoad
		}

		endsLast := in.Finish(work, len(intervals)) == makespan
		if endsLast && (lightest == 0 || lastLoad < lightest) {
			lightest = lastLoad
		}
	}
	return lightest
}

// assertAtMost records whether value ≤ limit.
func (a *jobSetAudit) assertAtMost(c claim, value, limit *big.Rat) {
	a.noteSlack(c, value, limit)
	a.record(c, value.Cmp(limit) <= 0)
}

// assertBelow records whether value < limit.
func (a *jobSetAudit) assertBelow(c claim, value, limit *big.Rat) {
	a.noteSlack(c, value, limit)
	a.record(c, value.Cmp(limit) < 0)
}

func (a *jobSetAudit) noteSlack(c claim, value, limit *big.Rat) {
	slack, _ := new(big.Rat).Sub(limit, value).Float64()
	a.tallies[c].noteSlack(slack)
}

func (a *jobSetAudit) record(c claim, holds bool) {
	t := &a.tallies[c]
	t.Examined++
	if holds {
		return
	}

	t.Violated++
	if t.Violated == 1 {
		t.firstViolation = keepRow(a.sample, a.row)
	}
}

func (a *jobSetAudit) cannotDecide(c claim) {
	a.tallies[c].Examined++
	a.tallies[c].Undecided++
}

// inPeriods divides a time in ticks by T.
func (a *jobSetAudit) inPeriods(ticks problem.Fraction) *big.Rat {
	return new(big.Rat).Quo(ticks.Rat(), big.NewRat(a.sample.Instance.Period, 1))
}

func half(value *big.Rat) *big.Rat {
	return new(big.Rat).Quo(value, big.NewRat(2, 1))
}
