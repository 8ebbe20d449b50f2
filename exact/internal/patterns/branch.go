package patterns

import (
	"math"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

// maxLimits bounds the depth of the tree, and so the rows of the LP.
const maxLimits = 200

// Branch decides the query by branch and price on the number of large items
// that each machine gets. Once those numbers are whole, two separate bin
// packings remain, whose LPs nearly always tell the truth; where a dive finds
// that one does not, the answer is Unknown. The places are valid until the
// Master's next use.
func (m *Master) Branch(q pack.Query, meter *pack.Meter) ([]pack.Place, pack.Status) {
	m.pose(q, meter)
	status := m.branch()
	return m.deepest, status
}

func (m *Master) branch() pack.Status {
	if status := m.solve(firstCut); status != pack.Found {
		return status
	}
	children, fractional := m.chooseSplit()
	if !fractional || len(m.limits) == maxLimits {
		if m.dive(1) {
			return pack.Found
		}
		return pack.Unknown
	}
	status := pack.Refuted
	for _, child := range children {
		m.pushLimit(child)
		result := m.branch()
		m.popLimit()
		if result == pack.Found || !m.meter.Running() && result != pack.Refuted {
			return result
		}
		if result == pack.Unknown {
			status = pack.Unknown
		}
	}
	return status
}

// chooseSplit finds a kind such that the LP gives machine 0 a fractional number
// of items of that size or more. One of the two limits holds in any packing.
func (m *Master) chooseSplit() (children [2]limit, fractional bool) {
	onFirst := make([]float64, len(m.demand))
	for _, basic := range m.lp.Basis {
		if basic.Column.Tag == 0 {
			for _, entry := range m.contents(basic.Column) {
				onFirst[entry.Row] += float64(basic.Value * entry.Value)
			}
		}
	}
	var sum, bestScore float64
	items := 0
	for kind, share := range onFirst {
		sum, items = sum+share, items+int(m.demand[kind])
		whole := math.Floor(sum)
		doubt := min(sum-whole, whole+1-sum)
		if doubt < integrality || int(whole) >= items {
			continue
		}
		size := float64(m.items.Sizes[kind])
		if score := doubt * size * size * (1 + float64(m.random.Float64()/4)); score > bestScore {
			bestScore = score
			children = [2]limit{{0, int32(kind), int(whole)}, {1, int32(kind), items - int(whole) - 1}}
			if sum-whole > 0.5 {
				children[0], children[1] = children[1], children[0]
			}
		}
	}
	return children, bestScore > 0
}

func (m *Master) pushLimit(l limit) {
	m.limits = append(m.limits, l)
	for _, pattern := range m.pool {
		m.enterLimit(pattern, len(m.limits)-1)
	}
	m.units = append(m.units, unit(len(m.units), 1, 0))
	m.lp.AddRow(m.units[len(m.units)-1])
}

func (m *Master) popLimit() {
	row := len(m.units) - 1
	m.lp.DropRow(m.units[row])
	m.units, m.limits = m.units[:row], m.limits[:len(m.limits)-1]
	for _, pattern := range m.pool {
		if last := len(pattern.Entries) - 1; int(pattern.Entries[last].Row) == row {
			pattern.Entries = pattern.Entries[:last]
		}
	}
	m.meter.Spend(row*row + 10*len(m.pool))
}
