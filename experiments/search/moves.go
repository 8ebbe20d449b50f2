package search

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
)

// A mutator makes candidates. They may be invalid; the judge drops those.
//
// Worst cases sit on thresholds, and several jobs must cross them together. So
// most moves act on all jobs of one size, and many act on several sizes at once.
type mutator struct {
	*rand.Rand
	maxJobs   int
	maxPeriod int64
}

// magnitude returns a number from 1 to most, small ones as likely as large ones.
func (m mutator) magnitude(most int64) int64 {
	return min(1+m.Int64N(1<<m.IntN(bits.Len64(uint64(max(most, 1))))), max(most, 1))
}

func (m mutator) step(period int64) int64 { return m.magnitude(period/8) * (2*m.Int64N(2) - 1) }

// threshold returns a simple fraction of the period, give or take a tick or two.
func (m mutator) threshold(period int64) int64 {
	parts := 2 + m.Int64N(7)
	return period*(1+m.Int64N(parts/2+1))/parts + m.Int64N(4) - 1
}

// fresh builds an instance from nothing: a few groups of equal jobs, or a
// planted packing in which some intervals repeat.
func (m mutator) fresh() problem.Instance {
	if m.IntN(4) == 0 {
		return m.planted()
	}
	in := problem.Instance{Period: min(4+m.Int64N(120), m.maxPeriod)}
	if m.IntN(4) == 0 {
		in.Period = 1 + m.Int64N(m.maxPeriod)
	}
	if m.IntN(2) == 0 {
		for range 1 + m.IntN(4) {
			size := 1 + m.Int64N(in.Period)>>m.IntN(2)
			if m.IntN(2) == 0 {
				size = m.threshold(in.Period)
			}
			in.Jobs = append(in.Jobs, slices.Repeat([]int64{size}, int(m.magnitude(int64(m.maxJobs))))...)
		}
	} else {
		full := in.Period - m.Int64N(in.Period/3+1)*m.Int64N(2)
		intervals, parts := 2+m.IntN(max(m.maxJobs/3, 1)), 4
		// A strong algorithm is fooled only by a split that is hard to find: many jobs in few intervals.
		hidden := m.IntN(5) == 0
		if hidden {
			in.Period, intervals = 1+m.Int64N(m.maxPeriod), 2*(1+m.IntN(2))
			full, parts = in.Period, max(m.maxJobs/intervals, 1)
		}
		var interval []int64
		for range intervals {
			if interval == nil || hidden || m.IntN(2) == 0 {
				interval = m.cut(full, parts)
			}
			in.Jobs = append(in.Jobs, interval...)
		}
	}
	if m.IntN(2) == 0 {
		m.Shuffle(len(in.Jobs), func(i, j int) { in.Jobs[i], in.Jobs[j] = in.Jobs[j], in.Jobs[i] })
	}
	return in
}

// cut splits a load into at most so many jobs, often with equal ones among them.
func (m mutator) cut(load int64, most int) (jobs []int64) {
	for parts := int64(1 + m.IntN(most)); parts > 1 && load > 1; parts-- {
		size := 1 + m.Int64N(max(2*load/parts-1, 1))
		if len(jobs) > 0 && jobs[len(jobs)-1] < load && m.IntN(2) == 0 {
			size = jobs[len(jobs)-1]
		}
		jobs, load = append(jobs, size), load-size
	}
	return append(jobs, load)
}

// mutate returns a neighbour, leaving the original as it is.
func (m mutator) mutate(original *find) problem.Instance {
	if m.IntN(3) == 0 {
		return m.replant(original)
	}
	in := problem.Instance{Period: original.Period, Jobs: append(make([]int64, 0, len(original.Jobs)+4), original.Jobs...)}
	a, b := m.IntN(len(in.Jobs)), m.IntN(len(in.Jobs))
	switch kind := m.IntN(100); {
	case kind < 30:
		m.shiftGroups(&in, m.magnitude(in.Period/16))
	case kind < 42:
		resize(in.Jobs, in.Jobs[a], in.Jobs[a]+m.step(in.Period))
	case kind < 48:
		resize(in.Jobs, in.Jobs[a], m.threshold(in.Period))
	case kind < 53:
		resize(in.Jobs, in.Jobs[a], in.Jobs[b]+m.Int64N(3)-1)
	case kind < 56: // just fits, or just does not, beside another
		resize(in.Jobs, in.Jobs[a], in.Period-in.Jobs[b]*(1+m.Int64N(2))+m.Int64N(2))
	case kind < 62:
		in.Jobs[a] += m.step(in.Period)
	case kind < 68:
		moved := m.step(in.Period)
		in.Jobs[a], in.Jobs[b] = in.Jobs[a]+moved, in.Jobs[b]-moved
	case kind < 72:
		in.Period += m.step(in.Period)
	case kind < 84:
		m.refine(&in)
	default:
		m.restructure(&in, a, b)
	}
	return in
}

func resize(jobs []int64, from, to int64) {
	for j, size := range jobs {
		if size == from {
			jobs[j] = to
		}
	}
}

// shiftGroups moves each size by its own small multiple of the unit.
func (m mutator) shiftGroups(in *problem.Instance, unit int64) {
	before := slices.Clone(in.Jobs)
	shifts := [...]int64{0, 0, 0, 1, -1, 1, -1, 2, -2, 3, -3}
	for j, size := range before {
		if first := slices.Index(before, size); first < j {
			in.Jobs[j] = in.Jobs[first]
		} else {
			in.Jobs[j] += unit * shifts[m.IntN(len(shifts))]
		}
	}
	if m.IntN(2) == 0 {
		in.Period += unit * shifts[m.IntN(len(shifts))]
	}
}

// refine multiplies all times. A period just short of the next multiple keeps
// what fits and what does not, and brings every threshold closer.
func (m mutator) refine(in *problem.Instance) {
	factor := min(2+m.Int64N(3), max(m.maxPeriod/in.Period, 1))
	for j := range in.Jobs {
		in.Jobs[j] *= factor
	}
	if in.Period *= factor; m.IntN(2) == 0 {
		in.Period += factor - 1
	} else {
		m.shiftGroups(in, 1)
	}
}

// restructure changes the number of jobs, or their order.
func (m mutator) restructure(in *problem.Instance, a, b int) {
	size := in.Jobs[a]
	switch m.IntN(7) {
	case 0:
		in.Jobs = slices.Delete(in.Jobs, a, a+1)
	case 1:
		in.Jobs = slices.Insert(in.Jobs, b, slices.Repeat([]int64{size}, 1+m.IntN(2))...)
	case 2:
		in.Jobs = slices.Insert(in.Jobs, b, m.cut(in.Period, 4)...)
	case 3:
		part := 1 + m.Int64N(size)
		in.Jobs[a] -= part
		in.Jobs = slices.Insert(in.Jobs, b, part)
	case 4:
		in.Jobs[b] += size
		in.Jobs = slices.Delete(in.Jobs, a, a+1)
	case 5:
		in.Jobs[a], in.Jobs[b] = in.Jobs[b], size
	default:
		in.Jobs = slices.Insert(slices.Delete(in.Jobs, a, a+1), b, size)
	}
}
