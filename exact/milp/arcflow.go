package milp

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
	"github.com/ratiolab/ratiolab/problem"
)

// An arc adds one job of a kind to an interval with some load.
type arc struct {
	from int64
	kind int
}

// graph keeps only the arcs of paths that take jobs longest first.
func graph(items *pack.Items) (arcs []arc, nodes []int64, err error) {
	reached := map[int64]bool{0: true}
	for kind, size := range items.Sizes {
		tails := map[int64]bool{}
		for _, start := range slices.Sorted(maps.Keys(reached)) {
			for from, copies := start, int32(0); copies < items.Counts[kind] && from+size <= items.Capacity; from, copies = from+size, copies+1 {
				if !tails[from] {
					tails[from], reached[from+size] = true, true
					arcs = append(arcs, arc{from, kind})
				}
			}
		}
		if len(arcs)*problem.Machines > maxVariables {
			return nil, nil, fmt.Errorf("the arcflow model would have more than %d variables; try the assignment model", maxVariables)
		}
	}
	return arcs, slices.Sorted(maps.Keys(reached)), nil
}

func arcFlow(_, in problem.Instance) (func(*program), error) {
	items := pack.Group(in.Jobs, in.Period)
	arcs, nodes, err := graph(items)
	return func(p *program) {
		demand := make([][]term, len(items.Sizes))
		for m := range problem.Machines {
			inflow := map[int64][]term{0: {{1, intervals(m)}}}
			work := []term{{-1, load(m)}}
			for _, a := range arcs {
				size := items.Sizes[a.kind]
				flow := fmt.Sprintf("x%d_%d_%d", m+1, a.from, a.from+size)
				p.integers = append(p.integers, flow)
				inflow[a.from] = append(inflow[a.from], term{-1, flow})
				inflow[a.from+size] = append(inflow[a.from+size], term{1, flow})
				demand[a.kind] = append(demand[a.kind], term{1, flow})
				work = append(work, term{size, flow})
			}
			// A path may end at any load, so no more leaves a node than enters it.
			for _, node := range nodes {
				p.row(inflow[node], ">=", 0)
			}
			p.row(work, "=", 0)
		}
		for kind, terms := range demand {
			p.row(terms, "=", int64(items.Counts[kind]))
		}
	}, err
}
