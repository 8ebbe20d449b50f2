package milp

import (
	"context"
	"fmt"
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/internal/integer"
	"github.com/ratiolab/ratiolab/problem"
)

// A scale is an instance's Clock for loads of reduced jobs, in the least whole numbers.
type scale struct {
	clock           problem.Clock
	common, perUnit int64
	rates           []int64 // for each machine
}

func newScale(in problem.Instance, unit int64) scale {
	s := scale{clock: in.Clock()}
	s.perUnit = s.clock.Unit * max(in.Scale, 1)
	s.common = integer.GCD(s.perUnit, integer.GCD(s.clock.Span(0), s.clock.Pause))
	for m := range in.Model.Machines() {
		s.common = integer.GCD(s.common, s.clock.Rate(m)*unit)
	}
	for m := range in.Model.Machines() {
		s.rates = append(s.rates, s.clock.Rate(m)*unit/s.common)
	}
	s.perUnit /= s.common
	return s
}

func (s scale) span(duration int64) int64 { return s.clock.Span(duration*s.common) / s.common }

// A plant writes each machine's part of a model, which ends in a bound on the makespan.
type plant struct {
	scale
	items *pack.Items
	// closesLast says that a maintenance follows the last interval too.
	closesLast bool
	demand     [][]term // for each kind of job
}

// anyCalendar formulates a model other than the paper's.
func anyCalendar(in, small problem.Instance, model Model) (func(*program), error) {
	p := &plant{scale: newScale(in, in.Jobs[0]/small.Jobs[0]), items: pack.Group(small.Jobs, small.Period), closesLast: in.Model.Objective() == problem.LastMaintenance}
	p.demand = make([][]term, len(p.items.Sizes))
	_, latest, err := heuristics.Run(context.Background(), heuristics.LPT(), in)
	// Two intervals in a row that would fit into one can be joined, and no machine ends later than under LPT.
	intervals := int(min(int64(len(in.Jobs)), 2*p.clock.Time(latest)/p.clock.Period+1))
	var parts []func(*program)
	for m, variables := 0, 0; m < in.Model.Machines() && err == nil; m++ {
		fitting := *p.items
		fitting.Capacity = min(p.clock.Capacity(m)/(p.rates[m]*p.common), p.items.Total)
		switch {
		case m >= in.Model.Maintained():
			parts = append(parts, func(out *program) { p.endBy(out, p.take(out, fmt.Sprintf("x%d", m+1), &fitting, p.rates[m])) })
		case model == Assignment:
			parts, variables = append(parts, func(out *program) { p.assign(out, m, &fitting, intervals) }), variables+intervals*len(fitting.Sizes)
		default:
			arcs, nodes, graphErr := graph(&fitting)
			parts, variables, err = append(parts, func(out *program) { p.flow(out, m, arcs, nodes) }), variables+len(arcs), graphErr
		}
		if variables += len(fitting.Sizes); variables > maxVariables {
			err = fmt.Errorf("the %s model would have more than %d variables", model, maxVariables)
		}
	}
	return func(out *program) {
		for _, part := range parts {
			part(out)
		}
		for kind, terms := range p.demand {
			out.row(terms, "=", int64(p.items.Counts[kind]))
		}
	}, err
}

func (p *plant) endBy(out *program, time []term) {
	out.row(append(time, term{-p.perUnit, "makespan"}), "<=", 0)
}

// take adds a count of each kind of job that fits, and returns their sizes times a factor.
func (p *plant) take(out *program, name string, fitting *pack.Items, factor int64) (terms []term) {
	for kind, size := range fitting.Sizes {
		if count := fmt.Sprintf("%s_%d", name, kind); size <= fitting.Capacity {
			out.integers, p.demand[kind], terms = append(out.integers, count), append(p.demand[kind], term{1, count}), append(terms, term{size * factor, count})
		}
	}
	return terms
}

// assign gives a machine numbered intervals. One that is used and closed costs its span.
func (p *plant) assign(out *program, m int, fitting *pack.Items, intervals int) {
	used := func(i int) string { return fmt.Sprintf("y%d_%d", m+1, i+1) }
	var time []term
	for i := range intervals {
		load, busy := p.take(out, fmt.Sprintf("x%d_%d", m+1, i+1), fitting, 1), fmt.Sprintf("busy%d_%d", m+1, i+1)
		out.binaries = append(out.binaries, used(i))
		out.atMostZero(append(slices.Clone(load), term{-fitting.Capacity, used(i)}), fmt.Sprintf("carry%d_%d", m+1, i+1))
		for j := range load {
			load[j].factor *= p.rates[m]
		}
		out.row(append(load, term{-1, busy}), "<=", 0)
		time = append(time, term{1, busy})
		closed := used(i)
		if i+1 < intervals {
			out.row([]term{{1, used(i)}, {-1, used(i + 1)}}, ">=", 0)
		}
		if !p.closesLast {
			closed = used(i + 1)
		}
		if pause := p.clock.Pause / p.common; p.closesLast || i+1 < intervals {
			out.row([]term{{p.span(0) - pause, closed}, {-1, busy}}, "<=", 0)
			time = append(time, term{pause, closed})
		}
	}
	p.endBy(out, time)
}

// flow ends each path at its load, where it costs its span. The machine's last may cost just its load.
func (p *plant) flow(out *program, m int, arcs []arc, nodes []int64) {
	balance := map[int64][]term{}
	for _, a := range arcs {
		to := a.from + p.items.Sizes[a.kind]
		name := fmt.Sprintf("x%d_%d_%d", m+1, a.from, to)
		out.integers, p.demand[a.kind] = append(out.integers, name), append(p.demand[a.kind], term{1, name})
		balance[a.from], balance[to] = append(balance[a.from], term{-1, name}), append(balance[to], term{1, name})
	}
	var time, lasts []term
	for _, node := range nodes[1:] {
		closed, last := fmt.Sprintf("closed%d_%d", m+1, node), fmt.Sprintf("last%d_%d", m+1, node)
		out.integers, time = append(out.integers, closed), append(time, term{p.span(node * p.rates[m]), closed})
		if balance[node] = append(balance[node], term{-1, closed}); !p.closesLast {
			out.binaries, time = append(out.binaries, last), append(time, term{node * p.rates[m], last})
			balance[node], lasts = append(balance[node], term{-1, last}), append(lasts, term{1, last})
		}
		out.row(balance[node], "=", 0)
	}
	if len(lasts) > 0 {
		out.row(lasts, "<=", 1)
	}
	p.endBy(out, time)
}
