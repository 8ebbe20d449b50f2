package patterns

import (
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/lower"
	"github.com/ratiolab/ratiolab/exact/internal/simplex"
)

// price rounds the duals to integers, finds the best patterns for them and
// pools those that lower the cost. It reports whether the integers prove that
// the demand cannot be packed. That proof holds for any numbers ≥ 0, so it does
// not depend on the duals being right.
func (m *Master) price() (refuted bool) {
	scale := m.dualScale()
	if scale == 0 {
		return false
	}
	rounded := func(dual float64) int64 { return int64(max(dual, 0) * scale) }
	cut := &m.cut
	cut.Weights, cut.Weight = cut.Weights[:0], 0
	for kind, count := range m.demand {
		cut.Weights = append(cut.Weights, rounded(m.lp.Duals[kind]))
		cut.Weight += cut.Weights[kind] * int64(count)
	}
	// While only the number of bins binds, both machines pose the same knapsack.
	twins := len(m.limits) == 0 && rounded(-m.lp.Duals[m.loadRow(0)]) == 0 && rounded(-m.lp.Duals[m.loadRow(1)]) == 0 &&
		math.Abs(m.lp.Duals[m.binsRow(0)]-m.lp.Duals[m.binsRow(1)]) < simplex.Tolerance
	var carried int64
	values := make([]int64, len(m.demand))
	for machine := range 2 {
		cut.PerLoad[machine] = rounded(-m.lp.Duals[m.loadRow(machine)] / float64(m.items.Capacity))
		carried += cut.PerLoad[machine] * m.caps[machine]
		for kind, size := range m.items.Sizes {
			values[kind] = cut.Weights[kind] - cut.PerLoad[machine]*size
		}
		for index, l := range m.limits {
			if l.machine == machine {
				toll := rounded(-m.lp.Duals[m.limitRow(index)])
				carried += toll * int64(l.most)
				for kind := range values[:l.last+1] {
					values[kind] -= toll
				}
			}
		}
		floor := rounded(10*simplex.Tolerance - m.lp.Duals[m.binsRow(machine)])
		offer := func(kinds []int32) {
			if m.addPattern(kinds, machine); twins {
				m.addPattern(kinds, 1)
			}
		}
		finished := true
		if machine == 1 && twins {
			cut.PerBin[1] = cut.PerBin[0]
		} else if cut.PerBin[machine], finished = m.knapsack.Solve(m.items, m.demand, values, floor, offer, m.meter); !finished {
			return false
		}
		carried += lower.Carried(cut.PerBin[machine], m.bins[machine])
	}
	return cut.Weight > carried
}

// dualScale returns a factor that keeps every sum in price under 2^59, or 0 if
// the duals are not finite. No row's activity exceeds the number of items.
func (m *Master) dualScale() float64 {
	largest := max(slices.Max(m.lp.Duals), -slices.Min(m.lp.Duals), 1)
	if math.IsNaN(largest) {
		return 0
	}
	return (1 << 58) / (largest * float64(m.items.Number) * float64(len(m.limits)+1))
}
