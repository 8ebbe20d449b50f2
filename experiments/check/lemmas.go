package check

import (
	"cmp"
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

// A claim is a fact of docs/theory.md, or a case of the proof of f.
type claim int

const (
	sameOptimum claim = iota
	hardness
	ffdCount
	ffdLateItems
	ffdPairs
	ffdLoad
	ffdSurplusLoad
	intervalBound
	longBound
	lastBatch
	greedyBound
	shortCase
	threeBatches
	fourBatches
	secondLightest
	noSurplus
	fiveForFour
	manyBatches
	claims
)

var claimNames = [claims]string{
	sameOptimum:    "solving again gives the stored optimum",
	hardness:       "hardness: P = 2T gives C* = T or C* > T + t",
	ffdCount:       "FFD count: b ≤ (11k + 6)/9",
	ffdLateItems:   "FFD late items: at most T/3 after batch k",
	ffdPairs:       "FFD load: any two batches exceed T",
	ffdLoad:        "FFD load: P > bT/2",
	ffdSurplusLoad: "FFD load: b > k gives P > (2b − 1)T/3",
	intervalBound:  "lower bound: C* ≥ (P + (b* − 2)t)/2",
	longBound:      "lower bound: P > 2T gives C* ≥ P/2 + t",
	lastBatch:      "last batch: one of the two lightest ends H",
	greedyBound:    "Greedy: 2·C^H ≤ P + P(B_j) + (b − 1)t",
	shortCase:      "case P ≤ 2T",
	threeBatches:   "case b = 3",
	fourBatches:    "case b = 4",
	secondLightest: "case b ≥ 5, j = b − 1",
	noSurplus:      "case b ≥ 5, j = b, k = b",
	fiveForFour:    "case b = 5, j = b, k = 4",
	manyBatches:    "case b ≥ 6, j = b, k < b",
}

// evidence is what one job set shows about each claim. Slack is in periods for
// a claim about times, in batches for the FFD count, and in ratio for a case.
type evidence struct {
	design  results.Design
	sample  *results.Sample
	h       int
	tallies [claims]tally

	row   results.Row // being examined
	loads []int64     // of FFD's batches, lightest first
	k     int         // 0 if it could not be proved
}

type strictness bool

const (
	orEqual  strictness = false
	strictly strictness = true
)

// assert records whether value < limit, or value ≤ limit.
func (e *evidence) assert(c claim, value, limit *big.Rat, strict strictness) {
	slack := new(big.Rat).Sub(limit, value)
	rough, _ := slack.Float64()
	e.tallies[c].noteSlack(rough)
	e.record(c, slack.Sign() > 0 || slack.Sign() == 0 && strict == orEqual)
}

func (e *evidence) record(c claim, holds bool) {
	t := &e.tallies[c]
	if t.Examined++; !holds {
		if t.Violated++; t.Violated == 1 {
			t.breach = at(e.sample, e.row)
		}
	}
}

func (e *evidence) cannotDecide(c claim) {
	e.tallies[c].Examined++
	e.tallies[c].Undecided++
}

// periods returns the sum of some times over a divisor, in periods.
func (e *evidence) periods(divisor int64, ticks ...problem.Fraction) *big.Rat {
	sum := new(big.Rat)
	for _, time := range ticks {
		sum.Add(sum, time.Rat())
	}
	return sum.Quo(sum, new(big.Rat).Mul(big.NewRat(divisor, 1), big.NewRat(e.sample.Instance.Period, 1)))
}

func (e *evidence) gather(ctx context.Context) error {
	limits := exact.Options{WorkLimit: e.design.WorkLimit}
	limits.TimeLimit, _ = time.ParseDuration(e.design.TimeLimit)
	solver := exact.NewSolver(e.sample.Instance)
	low, high, err := solver.FewestIntervals(ctx, limits)
	if err != nil {
		return err
	}
	if low == high {
		e.k = low
	}
	e.row, _ = e.sample.Row(0, e.h)
	e.auditFFD()
	for b := range e.design.Betas {
		e.row, _ = e.sample.Row(b, e.h)
		in, err := e.sample.Instance.WithBeta(e.design.Betas[e.row.Beta])
		if err != nil {
			return err
		}
		optimum, err := solver.Solve(ctx, in.Maintenance, limits)
		if err != nil {
			return err
		}
		if !optimum.Optimal() || e.row.Failed() {
			e.cannotDecide(sameOptimum)
			continue
		}
		again := in.InUnits(optimum.Makespan)
		e.record(sameOptimum, e.row.Lower.Cmp(again) <= 0 && again.Cmp(e.row.Upper) <= 0)
		e.auditOptimum(in, optimum)
		if err := e.auditH(ctx, in, again); err != nil {
			return err
		}
	}
	return nil
}

func (e *evidence) auditFFD() {
	in := e.sample.Instance
	batchOf, loads := heuristics.FFD(in)
	slices.Sort(loads)
	e.loads = loads
	b, work := int64(len(loads)), e.periods(1, problem.Whole(in.TotalWork()))
	if b >= 2 {
		e.assert(ffdPairs, big.NewRat(1, 1), e.periods(1, problem.Whole(loads[0]+loads[1])), strictly)
		e.assert(ffdLoad, big.NewRat(b, 2), work, strictly)
	}
	if e.k == 0 {
		e.cannotDecide(ffdCount)
		return
	}
	e.assert(ffdCount, big.NewRat(b, 1), big.NewRat(11*int64(e.k)+6, 9), orEqual)
	if len(loads) > e.k {
		var longest int64
		for job, batch := range batchOf {
			if int(batch) >= e.k {
				longest = max(longest, in.Jobs[job])
			}
		}
		e.assert(ffdLateItems, e.periods(1, problem.Whole(longest)), big.NewRat(1, 3), orEqual)
		e.assert(ffdSurplusLoad, big.NewRat(2*b-1, 3), work, strictly)
	}
}

func (e *evidence) auditOptimum(in problem.Instance, optimum exact.Result) {
	work, best := in.TotalWork(), e.periods(1, optimum.Makespan)
	if work == 2*in.Period && optimum.Makespan != problem.Whole(in.Period) {
		e.assert(hardness, e.periods(1, in.Finish(in.Period, 2)), best, strictly)
	} else if work == 2*in.Period {
		e.record(hardness, true)
	}
	used := len(optimum.Schedule[0]) + len(optimum.Schedule[1])
	e.assert(intervalBound, e.periods(2, in.Finish(work, used-1)), best, orEqual)
	if work > 2*in.Period {
		e.assert(longBound, e.periods(2, in.Finish(work, 3)), best, orEqual)
	}
}

// auditH takes the case from H as defined, and the makespan from the run, so
// that an implementation which strays from the definition shows.
func (e *evidence) auditH(ctx context.Context, in problem.Instance, optimum problem.Fraction) error {
	beta, b := e.design.Betas[e.row.Beta], len(e.loads)
	ratio := new(big.Rat).Quo(e.row.Makespan.Rat(), optimum.Rat())
	if in.TotalWork() <= 2*in.Period {
		e.assert(shortCase, ratio, bounds.ShortCase(beta, e.design.EpsilonOf(e.design.Algorithms[e.h].Name)), orEqual)
		return nil
	}
	schedule, makespan, err := heuristics.Run(ctx, heuristics.H(e.design.EpsilonOf(e.design.Algorithms[e.h].Name)), in)
	if err != nil {
		return err
	}
	last := endingLoad(in, schedule, makespan)
	e.record(lastBatch, last <= e.loads[1])
	stored := new(big.Rat).Quo(e.row.Makespan.Rat(), in.InUnits(problem.Whole(in.Period)).Rat())
	e.assert(greedyBound, stored, e.periods(2, in.Finish(in.TotalWork(), b), problem.Whole(last)), orEqual)
	switch {
	case b == 3:
		e.assert(threeBatches, ratio, big.NewRat(4, 3), orEqual)
	case b == 4:
		e.assert(fourBatches, ratio, bounds.LongCase(beta), orEqual)
	case last > e.loads[0]:
		e.assert(secondLightest, ratio, bounds.F0(beta), orEqual)
	case e.k == b:
		e.assert(noSurplus, ratio, big.NewRat(4, 3), orEqual)
	case e.k != 0 && b == 5:
		e.assert(fiveForFour, ratio, bounds.Quotient(18, 20, 15, 10, beta), orEqual)
	case e.k != 0:
		e.assert(manyBatches, ratio, bounds.Quotient(28, 63, 24, 36, beta), orEqual)
	}
	return nil
}

// endingLoad returns the load of the batch that ends the schedule, the lighter of two.
func endingLoad(in problem.Instance, schedule problem.Schedule, makespan problem.Fraction) (lightest int64) {
	for _, intervals := range schedule {
		var work, last int64
		for _, interval := range intervals {
			last = 0
			for _, job := range interval {
				last += in.Jobs[job]
			}
			work += last
		}
		if in.Finish(work, len(intervals)) == makespan {
			lightest = min(cmp.Or(lightest, last), last)
		}
	}
	return lightest
}
