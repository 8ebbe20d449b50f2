package search

import (
	"slices"

	"github.com/ratiolab/ratiolab/problem"
)

// Corners have times that are simple fractions of the period, and the cells around one differ by a
// few ticks. These moves keep a planted packing's loads, and so its optimum, while they cross those cells.

const maxDenominator, maxOffset = 12, 3

// A packing has the times of each interval.
type packing struct {
	period    int64
	intervals [][]int64
}

func packingOf(f *find) packing {
	p := packing{period: f.Period}
	for _, interval := range slices.Concat(f.schedule...) {
		var times []int64
		for _, job := range interval {
			times = append(times, f.Jobs[job])
		}
		if slices.Sort(times); len(times) > 0 {
			p.intervals = append(p.intervals, times)
		}
	}
	return p
}

func (p packing) instance() problem.Instance {
	return problem.Instance{Period: p.period, Jobs: slices.Concat(p.intervals...)}
}

// grain returns the ticks in one part of a period with that denominator.
func (m mutator) grain(denominator int64) int64 {
	most := max(m.maxPeriod/denominator, 1)
	return most - most%min(most, 12)
}

// shake moves ticks among an interval's jobs.
func (m mutator) shake(times []int64) {
	for range len(times) {
		moved := m.Int64N(maxOffset)
		times[m.IntN(len(times))] += moved
		times[m.IntN(len(times))] -= moved
	}
}

// planted fills some intervals, mostly with whole parts of the period that are then shaken. Many are alike.
func (m mutator) planted() problem.Instance {
	denominator := 2 + min(m.Int64N(maxDenominator-1), m.Int64N(maxDenominator-1))
	in := problem.Instance{Period: denominator * m.grain(denominator), Jobs: make([]int64, 0, m.maxJobs+4)}
	var times []int64
	for range 2 + m.IntN(max(m.maxJobs/4, 1)) {
		switch draw := m.IntN(6); {
		case times != nil && draw < 3:
		case draw == 3:
			times = m.cut(in.Period, 4)
		default:
			times = m.cut(denominator, 4)
			for i := range times {
				times[i] *= in.Period / denominator
			}
			m.shake(times)
		}
		in.Jobs = append(in.Jobs, times...)
	}
	return in
}

// replant changes one interval of a find's optimum, and as a rule those like it too.
func (m mutator) replant(f *find) problem.Instance {
	p := packingOf(f)
	if m.IntN(4) == 0 {
		m.snap(&p)
	}
	for again := true; again; again = m.IntN(3) == 0 {
		old := p.intervals[m.IntN(len(p.intervals))]
		times := slices.Clone(old)
		switch part := p.period / (2 + m.Int64N(2*maxDenominator)); m.IntN(6) {
		case 0:
			times = p.intervals[m.IntN(len(p.intervals))]
		case 1, 2:
			times[m.IntN(len(times))] += part
			times[m.IntN(len(times))] -= part
		case 3:
			// One job takes the size of any other, give or take a tick, and a neighbour makes up for it.
			at := m.IntN(len(times))
			change := f.Jobs[m.IntN(len(f.Jobs))] + m.Int64N(3) - 1 - times[at]
			times[at] += change
			times[(at+1)%len(times)] -= change
		default:
			m.shake(times)
		}
		all := m.IntN(3) > 0
		for i, other := range p.intervals {
			if slices.Equal(other, old) {
				if p.intervals[i] = times; !all {
					break
				}
			}
		}
	}
	return p.instance()
}

// snap rounds a packing to the smallest denominator that is near enough, and shakes it anew.
func (m mutator) snap(p *packing) {
	jobs, tolerance := p.instance().Jobs, p.period/(20+m.Int64N(100))
	parts := func(time, denominator int64) int64 { return (2*time*denominator + p.period) / (2 * p.period) }
	denominator := int64(2)
	for ; denominator < 4*maxDenominator && slices.ContainsFunc(jobs, func(time int64) bool {
		miss := time - parts(time, denominator)*p.period/denominator
		return max(miss, -miss) > tolerance
	}); denominator++ {
	}
	var rounded [][]int64
	for i, times := range p.intervals {
		for j, time := range times {
			times[j] = parts(time, denominator) * m.grain(denominator)
		}
		if twin := slices.IndexFunc(rounded, func(other []int64) bool { return slices.Equal(other, times) }); twin >= 0 {
			p.intervals[i] = p.intervals[twin]
		}
		rounded = append(rounded, slices.Clone(times))
		m.shake(times)
	}
	p.period = denominator * m.grain(denominator)
}
