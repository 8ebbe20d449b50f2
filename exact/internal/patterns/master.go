// Package patterns works with the pattern LP of Gilmore and Gomory, extended
// by a limit on each machine's bins and load. It derives cuts, dives for
// packings, and branches on how many large items each machine gets.
//
// The LP minimises the work left uncovered, in floats. It refutes nothing by
// itself: its duals are rounded to integers and rechecked by an exact knapsack.
package patterns

import (
	"math/rand/v2"
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/complete"
	"github.com/ratiolab/ratiolab/exact/internal/knapsack"
	"github.com/ratiolab/ratiolab/exact/internal/lower"
	"github.com/ratiolab/ratiolab/exact/internal/pack"
	"github.com/ratiolab/ratiolab/exact/internal/simplex"
)

// MaxKinds keeps the dense inverse under 20 MiB.
const MaxKinds = 1200

// A limit lets a machine have at most so many items of the kinds up to last.
type limit struct {
	machine int
	last    int32
	most    int
}

// A Master is the LP with the patterns found so far. Its rows are: one for each
// kind, the two machines' bins, their loads, and then the limits.
type Master struct {
	items  *pack.Items
	packer *complete.Search
	random *rand.Rand
	meter  *pack.Meter

	// What is left to pack.
	demand []int32
	bins   [2]int
	caps   [2]int64
	limits []limit

	lp       simplex.LP
	units    []*simplex.Column // a unit column for each row
	surplus  []*simplex.Column
	pool     []*simplex.Column // patterns, tagged with their machine
	pooled   map[uint64]bool
	knapsack knapsack.Solver
	cut      lower.Cut // from the last pricing; a true Cut only at the root

	fixed, deepest []pack.Place
	fixedBins      int32
}

// New returns a Master whose first patterns are the bins of a packing.
func New(items *pack.Items, start *pack.Packing, packer *complete.Search, seed uint64) *Master {
	m := &Master{items: items, packer: packer, random: rand.New(rand.NewPCG(seed, 1)), pooled: map[uint64]bool{}}
	for kind, size := range items.Sizes {
		m.units = append(m.units, unit(kind, 1, max(float64(size)/float64(items.Capacity), 1e-3)))
		m.surplus = append(m.surplus, unit(kind, -1, 0))
	}
	for range 4 {
		m.units = append(m.units, unit(len(m.units), 1, 0))
	}
	m.lp.Reset(m.units)
	bins := make([][]int32, 2*start.Bins[0])
	for _, place := range start.Places {
		bins[place.Bin] = append(bins[place.Bin], place.Kind)
	}
	for _, kinds := range bins {
		if len(kinds) > 0 && len(m.pool) < m.poolLimit() {
			slices.Sort(kinds)
			m.addPattern(kinds, 0)
			m.addPattern(kinds, 1)
		}
	}
	return m
}

// notPattern tags the columns that are not patterns.
const notPattern = -1

func unit(row int, value, cost float64) *simplex.Column {
	return &simplex.Column{Entries: []simplex.Entry{{Row: int32(row), Value: value}}, Cost: cost, Tag: notPattern}
}

func (m *Master) binsRow(machine int) int { return len(m.items.Sizes) + machine }
func (m *Master) loadRow(machine int) int { return len(m.items.Sizes) + 2 + machine }
func (m *Master) limitRow(index int) int  { return len(m.items.Sizes) + 4 + index }

// pose makes the query, for all items, the problem to solve.
func (m *Master) pose(q pack.Query, meter *pack.Meter) {
	m.meter, m.bins, m.caps = meter, q.Bins, [2]int64{q.High, m.items.Total - q.Low}
	m.demand = append(m.demand[:0], m.items.Counts...)
	m.fixed, m.deepest, m.fixedBins = m.fixed[:0], m.deepest[:0], 0
}

// Cut solves the LP of the query. Found means that it has a fractional packing.
// Refuted comes with a cut that leaves none of the window.
func (m *Master) Cut(q pack.Query, meter *pack.Meter) (*lower.Cut, pack.Status) {
	m.pose(q, meter)
	status := m.solve(strongestCut)
	if status != pack.Refuted {
		return nil, status
	}
	cut := m.cut
	cut.Weights = slices.Clone(cut.Weights)
	return &cut, status
}

type thoroughness bool

const (
	firstCut     thoroughness = false
	strongestCut thoroughness = true
)

// solve generates columns until the demand is covered or provably cannot be.
func (m *Master) solve(want thoroughness) pack.Status {
	m.barExcessive()
	if rhs := m.rightHandSide(); !m.lp.Start(rhs) {
		m.lp.Reset(m.units)
		m.lp.Start(rhs)
	}
	m.meter.Spend(len(m.units)*len(m.units) + 5*len(m.pool))
	for m.meter.Running() {
		if m.lp.Cost() < simplex.Tolerance {
			return pack.Found
		}
		if column := m.cheapest(); column != nil {
			work := m.lp.Enter(column)
			if m.meter.Spend(work); work == 0 {
				m.lp.Reset(m.units)
				return pack.Unknown
			}
			continue
		}
		m.trimPool()
		before := len(m.pool)
		refuted := m.price()
		if converged := len(m.pool) == before; refuted && (converged || want == firstCut) {
			return pack.Refuted
		} else if converged {
			break
		}
	}
	return pack.Unknown
}

// rightHandSide is loosened by a different hair in each row, against cycling.
func (m *Master) rightHandSide() []float64 {
	rhs := make([]float64, 0, len(m.units))
	for _, count := range m.demand {
		rhs = append(rhs, float64(count))
	}
	capacity := float64(m.items.Capacity)
	rhs = append(rhs, float64(m.bins[0]), float64(m.bins[1]), float64(m.caps[0])/capacity, float64(m.caps[1])/capacity)
	for _, l := range m.limits {
		rhs = append(rhs, float64(l.most))
	}
	for row := range rhs {
		hair := float64(1024+pack.Mix(0, uint64(row))%1024) / (1 << 34)
		if row < len(m.demand) {
			hair = -hair
		}
		rhs[row] += hair
	}
	return rhs
}
