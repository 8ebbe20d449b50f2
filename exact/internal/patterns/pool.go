package patterns

import (
	"cmp"
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
	"github.com/ratiolab/ratiolab/exact/internal/simplex"
)

// addPattern pools the bin with those sorted kinds, unless it is there already.
func (m *Master) addPattern(kinds []int32, machine int) {
	column := &simplex.Column{Tag: machine, Entries: make([]simplex.Entry, 0, min(len(kinds), len(m.items.Sizes))+2)}
	var load int64
	for i, kind := range kinds {
		if i == 0 || kind != kinds[i-1] {
			column.Entries = append(column.Entries, simplex.Entry{Row: kind})
		}
		column.Entries[len(column.Entries)-1].Value++
		load += m.items.Sizes[kind]
	}
	column.Entries = append(column.Entries,
		simplex.Entry{Row: int32(m.binsRow(machine)), Value: 1},
		simplex.Entry{Row: int32(m.loadRow(machine)), Value: float64(load) / float64(m.items.Capacity)})
	key := m.keyOf(column)
	if m.pooled[key] {
		return
	}
	for index := range m.limits {
		m.enterLimit(column, index)
	}
	m.pool, m.pooled[key] = append(m.pool, column), true
}

// contents returns a pattern's entries in the rows of the kinds.
func (m *Master) contents(pattern *simplex.Column) []simplex.Entry {
	end := 0
	for int(pattern.Entries[end].Row) < len(m.items.Sizes) {
		end++
	}
	return pattern.Entries[:end]
}

// keyOf hashes a pattern. A clash only keeps a column out, which is never unsound.
func (m *Master) keyOf(pattern *simplex.Column) uint64 {
	key := uint64(pattern.Tag)
	for _, entry := range m.contents(pattern) {
		key = pack.Mix(key, uint64(entry.Row)<<32|uint64(entry.Value)<<1)
	}
	return key
}

// counted returns how many items of the pattern count towards the limit.
func (m *Master) counted(pattern *simplex.Column, l limit) (count int) {
	for _, entry := range pattern.Entries {
		if pattern.Tag != l.machine || entry.Row > l.last {
			break
		}
		count += int(entry.Value)
	}
	return count
}

func (m *Master) enterLimit(pattern *simplex.Column, index int) {
	if count := m.counted(pattern, m.limits[index]); count > 0 {
		pattern.Entries = append(pattern.Entries, simplex.Entry{Row: int32(m.limitRow(index)), Value: float64(count)})
	}
}

// barExcessive bars the patterns that hold more of a kind than is left.
func (m *Master) barExcessive() {
	for _, pattern := range m.pool {
		pattern.Barred = slices.ContainsFunc(m.contents(pattern), func(entry simplex.Entry) bool {
			return entry.Value > float64(m.demand[entry.Row])
		})
	}
}

// cheapest returns a known column that lowers the cost, or nil.
func (m *Master) cheapest() *simplex.Column {
	var best *simplex.Column
	lowest, work := -simplex.Tolerance, 0
	for _, columns := range [][]*simplex.Column{m.units, m.surplus, m.pool} {
		for _, column := range columns {
			if column.Barred {
				continue
			}
			if reduced := column.Cost - column.Dot(m.lp.Duals); reduced < lowest {
				best, lowest = column, reduced
			}
			work += 1 + len(column.Entries)/2
		}
	}
	m.meter.Spend(work)
	return best
}

func (m *Master) poolLimit() int { return 8*len(m.items.Sizes) + 200 }

// trimPool drops the less promising half of a pool that has grown too large.
func (m *Master) trimPool() {
	if len(m.pool) <= m.poolLimit() {
		return
	}
	merit := make(map[*simplex.Column]float64, len(m.pool))
	for _, pattern := range m.pool {
		if merit[pattern] = pattern.Dot(m.lp.Duals); pattern.Barred {
			merit[pattern] = math.Inf(-1)
		}
	}
	for _, basic := range m.lp.Basis {
		merit[basic.Column] = math.Inf(1)
	}
	slices.SortStableFunc(m.pool, func(a, b *simplex.Column) int { return cmp.Compare(merit[b], merit[a]) })
	m.meter.Spend(300 * len(m.pool))
	keep := max(m.poolLimit()/2, len(m.lp.Basis))
	for _, pattern := range m.pool[keep:] {
		delete(m.pooled, m.keyOf(pattern))
	}
	m.pool = slices.Delete(m.pool, keep, len(m.pool))
}
