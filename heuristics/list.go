package heuristics

import (
	"context"

	"github.com/ratiolab/ratiolab/heuristics/internal/shop"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

const provedHere = "proved in ratiolab's docs/theory.md"

// LS is Greedy on the jobs in input order. It takes O(n log n).
func LS() Algorithm {
	return listScheduling("ls", inputOrder, asGiven, anyInterval, Info{Label: "LS", Usual: anyModel, Guarantees: withoutCalendar("2-1/m", "Graham 1966",
		Guarantee{Formula: "3*(1+beta)/2", Source: provedHere, On: papers},
		Guarantee{Formula: "2", Source: "Yu, Zhang, Steiner 2014", On: oneFixed},
		Guarantee{Formula: "2", Source: "Xu, Cheng, Yin, Li 2009", On: oneOfTwoMaintained},
		Guarantee{Formula: "2", Source: "Liu, Zheng, Chu, Xu 2011", On: func(m *problem.Model) bool { return oneMaintained(m) && m.Machines() > 2 && !m.HasSpeeds() }},
		Guarantee{Formula: "1+1/s", Source: "Liu, Zheng, Chu, Xu 2011", On: func(m *problem.Model) bool {
			return oneMaintained(m) && m.Machines() == 2 && m.Speed(0) == problem.Whole(1) && m.Speed(1).Cmp(problem.Whole(1)) > 0
		}})})
}

// LPT is Greedy on the jobs longest first. It takes O(n log n).
func LPT() Algorithm {
	return sorting(listScheduling("lpt", longestFirst, falling, anyInterval, Info{Label: "LPT", Usual: anyModel, Guarantees: withoutCalendar("4/3-1/(3*m)", "Graham 1969",
		Guarantee{Formula: "7*(1+beta)/6", Source: provedHere, On: papers},
		Guarantee{Formula: "2", Source: "Ji, He, Cheng 2007", On: oneFixed},
		Guarantee{Formula: "3/2", Source: "Xu, Cheng, Yin, Li 2009", On: oneOfTwoMaintained})}))
}

// LSAppend is LS for a shop that can add only to each machine's last interval.
func LSAppend() Algorithm {
	return listScheduling("ls-append", inputOrder, asGiven, lastInterval, Info{Label: "LS-append"})
}

// LPTAppend is LPT for a shop that can add only to each machine's last interval.
func LPTAppend() Algorithm {
	return sorting(listScheduling("lpt-append", longestFirst, falling, lastInterval, Info{Label: "LPT-append"}))
}

// SPT takes the jobs shortest first, each to some machine's last interval or a new one.
func SPT() Algorithm {
	total := func(m *problem.Model) bool { return m.Objective() == problem.TotalCompletion }
	return sorting(listScheduling("spt", shortestFirst, rising, lastInterval, Info{Label: "SPT", Usual: total, Guarantees: []Guarantee{
		{Formula: "1+2*beta", Source: "Sun, Li 2010", On: func(m *problem.Model) bool {
			return total(m) && m.Machines() == 2 && identical(m) && m.Calendar() == problem.Flexible
		}}}}))
}

// reach says which of a machine's intervals can still take a piece.
type reach bool

const (
	anyInterval  reach = true
	lastInterval reach = false
)

func listScheduling(name string, order func([]int64) queue, pieces func(*symbolic.Instance) []piece, open reach, info Info) *function {
	trace := func(in *symbolic.Instance) (problem.Schedule, error) { return traceGreedy(in, pieces(in), open), nil }
	return &function{name: name, info: info, trace: trace, schedule: func(_ context.Context, in problem.Instance) (problem.Schedule, error) {
		jobs := order(in.Jobs)
		// Assemble forgets the order within an interval, which this model ignores.
		if in.Model == nil {
			return problem.Assemble(greedy(in, jobs, open)), nil
		}
		s := shop.New(in, bool(open))
		for turn, size := range jobs.sizes {
			s.Put(s.Soonest(size), size, jobs.position(turn))
		}
		return s.Schedule(), nil
	}}
}

// sorting marks an algorithm that starts by sorting the jobs.
func sorting(f *function) Algorithm {
	f.ignoresOrder = func(problem.Instance) bool { return true }
	return f
}
