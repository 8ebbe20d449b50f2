package heuristics

import (
	"context"

	"github.com/ratiolab/ratiolab/heuristics/internal/shop"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/internal/hint"
	"github.com/ratiolab/ratiolab/problem"
)

// LS is Greedy on the jobs in input order. It takes O(n log n).
func LS() Algorithm {
	info := Info{Label: "LS", Usual: anyModel, Guarantees: guaranteesOfLS()}
	return listScheduling("ls", info, inInputOrder, anyInterval)
}

// LPT is Greedy on the jobs longest first. It takes O(n log n).
func LPT() Algorithm {
	info := Info{Label: "LPT", Usual: anyModel, Guarantees: guaranteesOfLPT()}
	return listScheduling("lpt", info, byFallingTime, anyInterval)
}

// LSAppend is LS for a shop that can add only to each machine's last interval.
func LSAppend() Algorithm {
	return listScheduling("ls-append", Info{Label: "LS-append"}, inInputOrder, lastInterval)
}

// LPTAppend is LPT for a shop that can add only to each machine's last interval.
func LPTAppend() Algorithm {
	return listScheduling("lpt-append", Info{Label: "LPT-append"}, byFallingTime, lastInterval)
}

// SPT takes the jobs shortest first, each to some machine's last interval or a new one.
func SPT() Algorithm {
	info := Info{Label: "SPT", Usual: sumsEnds, Guarantees: guaranteesOfSPT()}
	return listScheduling("spt", info, byRisingTime, lastInterval)
}

// A priorityRule is the order in which list scheduling takes the jobs, for known and for unknown times.
type priorityRule struct {
	known   func(times []int64) queue
	unknown func(*symbolic.Instance) []item
	sorts   bool
}

var (
	inInputOrder  = priorityRule{known: inputOrder, unknown: traceInputOrder}
	byFallingTime = priorityRule{known: longestFirst, unknown: traceLongestFirst, sorts: true}
	byRisingTime  = priorityRule{known: shortestFirst, unknown: traceShortestFirst, sorts: true}
)

func listScheduling(name string, info Info, rule priorityRule, open reach) Algorithm {
	f := &function{
		name: name,
		info: info,
		schedule: func(_ context.Context, in problem.Instance) (problem.Schedule, error) {
			return greedy(in, rule.known(in.Jobs), open), nil
		},
		ignoresOrder: func(problem.Instance) bool { return rule.sorts },
	}
	trace := func(in *symbolic.Instance, hints hint.Listener) (problem.Schedule, error) {
		return traceGreedy(in, rule.unknown(in), open, hints), nil
	}
	return f.withHints(hint.Form{Trace: trace})
}

// greedy is Greedy on single jobs, under any model.
func greedy(in problem.Instance, jobs queue, open reach) problem.Schedule {
	if in.Model == nil {
		// Assemble forgets the order within an interval, which this model ignores.
		return problem.Assemble(papersGreedy(in, jobs, open))
	}
	s := shop.New(in, open == anyInterval)
	for turn, size := range jobs.sizes {
		s.Put(s.Soonest(size), size, jobs.position(turn))
	}
	return s.Schedule()
}
