package patterns

import (
	"cmp"
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
	"github.com/ratiolab/ratiolab/exact/internal/simplex"
)

const (
	// integrality is how far from a whole number an LP value counts as whole.
	integrality = 1e-4
	// With so few bins left, bin completion is tried before another LP.
	fewBins = 8
)

// Dive looks for a packing by fixing patterns that the LP uses, with a few
// second choices. Unless it has Found one, it returns the largest part of one.
// The places are valid until the Master's next use.
func (m *Master) Dive(q pack.Query, discrepancies int, meter *pack.Meter) ([]pack.Place, pack.Status) {
	m.pose(q, meter)
	if m.dive(discrepancies) {
		return m.deepest, pack.Found
	}
	return m.deepest, pack.Unknown
}

// dive leaves the problem as it found it, and its best attempt in m.deepest.
func (m *Master) dive(discrepancies int) bool {
	if m.bins[0]+m.bins[1] <= fewBins || len(m.fixed) == m.items.Number {
		if status := m.finishBySearch(); status != pack.Unknown {
			return status == pack.Found
		}
	}
	if m.solve(firstCut) != pack.Found {
		return false
	}
	if len(m.fixed) > len(m.deepest) {
		m.deepest = append(m.deepest[:0], m.fixed...)
	}
	used := m.usedPatterns()
	for choice := 0; choice <= discrepancies && choice < len(used) && m.meter.Running(); choice++ {
		before := m.snapshot()
		if choice == 0 {
			m.fixWhole(used)
		}
		if m.fixedBins == before.fixedBins {
			m.fix(used[choice].Column)
		}
		found := m.fixedBins > before.fixedBins && m.dive(discrepancies-choice)
		if m.restore(before); found {
			return true
		}
	}
	return false
}

// usedPatterns lists the LP's patterns, the most used first, with some noise so
// that dives differ.
func (m *Master) usedPatterns() []simplex.Basic {
	var used []simplex.Basic
	for _, basic := range m.lp.Basis {
		if basic.Column.Tag != notPattern && basic.Value > integrality {
			if basic.Value < 1-integrality {
				basic.Value *= 1 - float64(m.random.Float64()/4)
			}
			used = append(used, basic)
		}
	}
	slices.SortStableFunc(used, func(a, b simplex.Basic) int { return cmp.Compare(b.Value, a.Value) })
	return used
}

// fixWhole fixes the whole part of the LP's solution, but at most half of the
// bins, so that a second choice further down still has room to act.
func (m *Master) fixWhole(used []simplex.Basic) {
	left := (m.bins[0] + m.bins[1] + 1) / 2
	for _, basic := range used {
		for copies := int(basic.Value + integrality); copies > 0 && left > 0 && m.fix(basic.Column); copies-- {
			left--
		}
	}
}

// fix packs one bin with the pattern, if what is left allows it.
func (m *Master) fix(pattern *simplex.Column) bool {
	machine, load := pattern.Tag, int64(0)
	for _, entry := range m.contents(pattern) {
		if int32(entry.Value) > m.demand[entry.Row] {
			return false
		}
		load += int64(entry.Value) * m.items.Sizes[entry.Row]
	}
	exceeds := func(l limit) bool { return m.counted(pattern, l) > l.most }
	if m.bins[machine] == 0 || load > m.caps[machine] || slices.ContainsFunc(m.limits, exceeds) {
		return false
	}
	m.bins[machine]--
	m.caps[machine] -= load
	for i, l := range m.limits {
		m.limits[i].most -= m.counted(pattern, l)
	}
	for _, entry := range m.contents(pattern) {
		m.demand[entry.Row] -= int32(entry.Value)
		for range int(entry.Value) {
			m.fixed = append(m.fixed, pack.Place{Kind: entry.Row, Bin: 2*m.fixedBins + int32(machine)})
		}
	}
	m.fixedBins++
	return true
}

type snapshot struct {
	bins      [2]int
	caps      [2]int64
	limits    []limit
	places    int
	fixedBins int32
}

func (m *Master) snapshot() snapshot {
	return snapshot{m.bins, m.caps, slices.Clone(m.limits), len(m.fixed), m.fixedBins}
}

func (m *Master) restore(s snapshot) {
	for _, place := range m.fixed[s.places:] {
		m.demand[place.Kind]++
	}
	m.bins, m.caps, m.limits, m.fixed, m.fixedBins = s.bins, s.caps, s.limits, m.fixed[:s.places], s.fixedBins
}

// finishBySearch packs what is left by bin completion, for about the work of one LP.
func (m *Master) finishBySearch() pack.Status {
	var total int64
	for kind, count := range m.demand {
		total += m.items.Sizes[kind] * int64(count)
	}
	rest := pack.Query{Bins: m.bins, Window: pack.Window{Low: total - m.caps[1], High: m.caps[0]}}
	outer := m.meter.Narrow(50_000 + 20*int64(len(m.units)*len(m.units)))
	places, status := m.packer.Run(m.demand, rest, nil, pack.Part{}, m.meter)
	if m.meter.Limit = outer; status == pack.Found {
		m.deepest = append(m.deepest[:0], m.fixed...)
		for _, place := range places {
			m.deepest = append(m.deepest, pack.Place{Kind: place.Kind, Bin: place.Bin + 2*m.fixedBins})
		}
	}
	return status
}
