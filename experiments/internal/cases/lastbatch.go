package cases

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// LastBatchJobs is the most jobs in a case of LastBatch: each is above T/6, so an interval has at most five.
const LastBatchJobs = 20

// LastBatchBound is what the witness with twelve jobs reaches.
func LastBatchBound(beta problem.Fraction) *big.Rat {
	eight := new(big.Rat).Mul(big.NewRat(8, 1), beta.Rat())
	return new(big.Rat).Quo(new(big.Rat).Add(big.NewRat(3, 1), eight), new(big.Rat).Add(big.NewRat(16, 1), eight))
}

// LastBatch walks the one case that docs/theory.md leaves to a certificate. So many jobs, all above T/6, have
// a schedule with two intervals on each machine. Yet FFD opens a fifth batch, which gets three of them with the
// shortest. With y for its load, the claim bounds y/2 + t over that schedule's makespan.
func LastBatch(judge Judge, beta problem.Fraction, jobs int) error {
	l := &lastBatch{Domain: Domain{Beta: beta, Jobs: jobs}, judge: judge, in: symbolic.New(nil, beta, jobs, nil)}
	times, period, pause, half := l.in.Jobs, l.in.Period, l.in.Maintenance, problem.NewFraction(1, 2)
	work, shortest := sum(times), times[jobs-1]
	rows := []Row{l.atMostOptimum(work.Times(half).Plus(pause)), l.above(shortest.Times(problem.Whole(6)).Minus(period)), l.atLeast(period.Times(problem.Whole(4)).Minus(work))}
	for j := 1; j < jobs; j++ {
		rows = append(rows, l.atLeast(times[j-1].Minus(times[j])))
	}
	within(judge, rows, func() {
		for second := range jobs - 1 {
			for first := range second {
				l.late = 1<<first | 1<<second | 1<<(jobs-1)
				y := times[first].Plus(times[second]).Plus(shortest)
				within(judge, []Row{l.Exceeding(y.Times(half).Plus(pause)), l.unfit(4, work.Minus(y), shortest)}, func() { l.batch(0, 0) })
			}
		}
	})
	return l.err
}

type lastBatch struct {
	Domain
	judge Judge
	in    *symbolic.Instance
	late  int              // the set of jobs in the fifth batch
	loads [4]symbolic.Time // of the intervals
	err   error
}

// unfit returns the row that says that a job fits none of so many batches, which have that load together.
func (l *lastBatch) unfit(batches int, load, job symbolic.Time) Row {
	return l.above(load.Plus(job.Minus(l.in.Period).Times(problem.Whole(int64(batches)))))
}

// rest returns the load of the jobs that are not in a set.
func (l *lastBatch) rest(set int) (load symbolic.Time) {
	for job, time := range l.in.Jobs {
		if set>>job&1 == 0 {
			load = load.Plus(time)
		}
	}
	return load
}

// batch makes FFD's next batch. That takes, in their order, each job that is left and fits.
func (l *lastBatch) batch(done, used int) {
	if done == 4 {
		l.interval(4, 0)
		return
	}
	var scan func(from, used int, load symbolic.Time)
	scan = func(from, used int, load symbolic.Time) {
		// The jobs that are passed over do not fit, nor then do longer ones.
		var passed []Row
		for job := from; job < l.Jobs; job++ {
			if used>>job&1 == 1 {
				continue
			}
			longer := load.Plus(l.in.Jobs[job])
			if l.late>>job&1 == 0 {
				within(l.judge, append(passed, l.atLeast(l.in.Period.Minus(longer))), func() { scan(job+1, used|1<<job, longer) })
			}
			passed = []Row{l.unfit(1, load, l.in.Jobs[job])}
		}
		left, rows := l.rest(used|l.late), slices.Clip(passed)
		if rows = append(rows, l.atLeast(l.in.Period.Times(problem.Whole(int64(3-done))).Minus(left))); done < 3 {
			rows = append(rows, l.unfit(3-done, left, l.in.Jobs[l.Jobs-1]))
		}
		within(l.judge, rows, func() { l.batch(done+1, used) })
	}
	scan(0, used, symbolic.Time{})
}

// interval fills the next of so many intervals, with the longest job that is left and each choice of others.
func (l *lastBatch) interval(left, used int) {
	if used == 1<<l.Jobs-1 {
		clear(l.loads[:left])
		for _, partner := range l.loads[:3] {
			own := partner.Plus(l.loads[3])
			within(l.judge, []Row{l.atMostOptimum(own.Plus(l.in.Maintenance)), l.atMostOptimum(l.rest(0).Minus(own).Plus(l.in.Maintenance))}, func() {
				l.err = fmt.Errorf("with %d jobs, nothing refutes a schedule when the fifth batch has the set %b", l.Jobs, l.late)
			})
		}
		return
	}
	var take func(job, used int, load symbolic.Time)
	take = func(job, used int, load symbolic.Time) {
		used, load = used|1<<job, load.Plus(l.in.Jobs[job])
		within(l.judge, []Row{l.atLeast(l.in.Period.Minus(load))}, func() {
			within(l.judge, []Row{l.atLeast(l.in.Period.Times(problem.Whole(int64(left - 1))).Minus(l.rest(used)))}, func() {
				l.loads[left-1] = load
				l.interval(left-1, used)
			})
			for next := job + 1; next < l.Jobs; next++ {
				if used>>next&1 == 0 {
					take(next, used, load)
				}
			}
		})
	}
	take(bits.TrailingZeros(uint(^used)), used, symbolic.Time{})
}
