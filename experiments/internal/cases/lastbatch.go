package cases

import (
	"fmt"
	"math/big"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// This file has the cases of the last-batch lemma, the one step that docs/theory.md leaves to a certificate.
//
// Let jobs above T/6 have a schedule with two intervals on each of two machines. Let FFD open a fifth batch
// all the same, which gets three jobs, the shortest among them. With y for the load of that batch, the lemma
// bounds y/2 + t by LastBatchBound times that schedule's makespan, which takes the place of the optimum here.
//
// The tree branches on the other two jobs of the fifth batch, then on the jobs of FFD's
// first four batches, then on those of the four intervals, and last on their machines.

const (
	lemmaIntervals  = 4 // of the schedule, and as many batches come before the fifth
	lemmaPeriodPart = 6 // each job is above T divided by this

	// LastBatchFewestJobs and LastBatchMostJobs enclose the numbers of jobs that the lemma can have.
	LastBatchFewestJobs = 3
	LastBatchMostJobs   = lemmaIntervals * (lemmaPeriodPart - 1)
)

// LastBatchBound returns (3 + 8β)/(16 + 8β), which the witness with twelve jobs reaches.
func LastBatchBound(beta problem.Fraction) *big.Rat {
	eightBeta := new(big.Rat).Mul(big.NewRat(8, 1), beta.Rat())
	numerator := new(big.Rat).Add(big.NewRat(3, 1), eightBeta)
	denominator := new(big.Rat).Add(big.NewRat(16, 1), eightBeta)
	return numerator.Quo(numerator, denominator)
}

// LastBatch leads the refuter through the lemma's cases for the domain's β
// and number of jobs. It returns an error if one stays open.
func (d Domain) LastBatch(refuter Refuter) error {
	l := &lastBatch{Domain: d, refuter: refuter, in: d.instance(nil)}
	work := sum(l.in.Jobs)
	premises := []Inequality{
		l.atMostOptimum(share(work, 2).Plus(l.in.Maintenance)),
		l.less(l.in.Period, multiple(lemmaPeriodPart, l.shortest())),
		l.fitsInto(lemmaIntervals, work),
	}
	within(refuter, append(premises, l.longestFirst(l.in.Jobs)...), l.chooseFifthBatch)
	return l.failure
}

// A lastBatch is a walk through the lemma's cases. The jobs come longest first.
type lastBatch struct {
	Domain
	refuter Refuter
	in      *symbolic.Instance

	fifthBatch jobSet
	loads      [lemmaIntervals]symbolic.Time // of the schedule's intervals, which are filled from the last
	failure    error
}

func (l *lastBatch) shortest() symbolic.Time { return l.in.Jobs[l.Jobs-1] }

// loadWithout returns the load of the jobs that are not in a set.
func (l *lastBatch) loadWithout(set jobSet) symbolic.Time {
	var load symbolic.Time
	for job, time := range l.in.Jobs {
		if !set.has(job) {
			load = load.Plus(time)
		}
	}
	return load
}

// fitsInto says that a load is no more than so many batches or intervals hold.
func (l *lastBatch) fitsInto(count int, load symbolic.Time) Inequality {
	return l.atMost(load, multiple(count, l.in.Period))
}

// fitsNone follows if a job fits none of so many batches, which have that load together.
func (l *lastBatch) fitsNone(count int, load, job symbolic.Time) Inequality {
	return l.less(multiple(count, l.in.Period), load.Plus(multiple(count, job)))
}

func (l *lastBatch) chooseFifthBatch() {
	last := l.Jobs - 1
	work := sum(l.in.Jobs)
	for second := range last {
		for first := range second {
			l.fifthBatch = jobSet(0).with(first).with(second).with(last)
			y := l.in.Jobs[first].Plus(l.in.Jobs[second]).Plus(l.shortest())
			inequalities := []Inequality{
				l.Exceeding(share(y, 2).Plus(l.in.Maintenance)),
				l.fitsNone(lemmaIntervals, work.Minus(y), l.shortest()),
			}
			within(l.refuter, inequalities, func() { l.startBatch(lemmaIntervals, 0) })
		}
	}
}

// startBatch begins the next of FFD's batches, of which so many are left before the fifth.
func (l *lastBatch) startBatch(left int, batched jobSet) {
	if left == 0 {
		l.startInterval(lemmaIntervals, 0)
		return
	}
	l.extendBatch(left, batched, 0, symbolic.Time{})
}

// extendBatch branches on the next job of a batch, from that position on, or on there being none.
// FFD gives a batch, in their order, each job that is not in an earlier batch and still fits.
func (l *lastBatch) extendBatch(left int, batched jobSet, from int, load symbolic.Time) {
	// The jobs that are passed over do not fit. It is enough to say so of the latest, which is the shortest.
	var passedOver []Inequality
	for job := from; job < l.Jobs; job++ {
		if batched.has(job) {
			continue
		}
		if !l.fifthBatch.has(job) {
			longer := load.Plus(l.in.Jobs[job])
			within(l.refuter, append(passedOver, l.fitsInto(1, longer)), func() {
				l.extendBatch(left, batched.with(job), job+1, longer)
			})
		}
		passedOver = []Inequality{l.fitsNone(1, load, l.in.Jobs[job])}
	}

	// The batch is complete. The later ones hold the rest, and none has room for the shortest job.
	later := left - 1
	rest := l.loadWithout(batched | l.fifthBatch)
	inequalities := append(passedOver, l.fitsInto(later, rest))
	if later > 0 {
		inequalities = append(inequalities, l.fitsNone(later, rest, l.shortest()))
	}
	within(l.refuter, inequalities, func() { l.startBatch(later, batched) })
}

// startInterval begins the next of so many intervals of the schedule. Their
// order is chosen later, so it may as well be the one with the longest job that is left.
func (l *lastBatch) startInterval(left int, placed jobSet) {
	switch longest := placed.firstMissing(); {
	case longest == l.Jobs:
		clear(l.loads[:left])
		l.chooseMachines()
	case left == 0:
		l.failure = fmt.Errorf("with %d jobs, nothing refutes a schedule that leaves some of them over", l.Jobs)
	default:
		l.extendInterval(left, placed.with(longest), longest, l.in.Jobs[longest])
	}
}

// extendInterval enters the case in which an interval has got a job, and then has that load.
// Either the interval is complete, or it has a next job, which comes later in the order.
func (l *lastBatch) extendInterval(left int, placed jobSet, job int, load symbolic.Time) {
	within(l.refuter, []Inequality{l.fitsInto(1, load)}, func() {
		later := left - 1
		within(l.refuter, []Inequality{l.fitsInto(later, l.loadWithout(placed))}, func() {
			l.loads[later] = load
			l.startInterval(later, placed)
		})

		for next := job + 1; next < l.Jobs; next++ {
			if !placed.has(next) {
				l.extendInterval(left, placed.with(next), next, load.Plus(l.in.Jobs[next]))
			}
		}
	})
}

// chooseMachines branches on which interval shares a machine with the one that was filled first.
func (l *lastBatch) chooseMachines() {
	const first = lemmaIntervals - 1
	for _, partner := range l.loads[:first] {
		oneMachine := l.loads[first].Plus(partner)
		otherMachine := sum(l.in.Jobs).Minus(oneMachine)
		finishes := []symbolic.Time{oneMachine.Plus(l.in.Maintenance), otherMachine.Plus(l.in.Maintenance)}
		within(l.refuter, l.AtMostOptimum(finishes), func() {
			l.failure = fmt.Errorf("with %d jobs, nothing refutes a schedule when the fifth batch has the set %b",
				l.Jobs, l.fifthBatch)
		})
	}
}
