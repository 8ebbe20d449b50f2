package subsets

import (
	"math/bits"
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/lower"
	"github.com/ratiolab/ratiolab/problem"
)

// alone tabulates one machine.
func (t *tables) alone(m int) *machine {
	rate, capacity := t.clock.Rate(m), t.clock.Capacity(m)
	switch {
	case capacity == problem.Unlimited:
		cost := slices.Clone(t.load)
		if t.total {
			copy(cost, t.spt)
		}
		for s := range cost {
			cost[s] *= rate
		}
		return &machine{cost, func(s set) []problem.Interval { return []problem.Interval{t.listed(s)} }}
	case t.in.Model.Resumes():
		return t.resuming(m)
	}
	// first chooses the interval that starts a set's schedule. It delays every later job by its span.
	first := func(s set, later []int64) (least int64, chosen set) {
		least = impossible
		jobs := int64(bits.OnesCount32(s))
		for own := s; own != 0; own = (own - 1) & s {
			load := t.load[own] * rate
			if load > capacity {
				continue
			}
			var cost int64
			switch {
			case t.total:
				cost = t.spt[own]*rate + (jobs-int64(bits.OnesCount32(own)))*t.clock.Span(load) + later[s^own]
			case own == s:
				cost = t.clock.Finish(m, problem.Tail{Load: load})
			default:
				cost = t.clock.Span(load) + later[s^own]
			}
			if cost < least {
				least, chosen = cost, own
			}
		}
		return least, chosen
	}
	cost := t.fill(first)
	return &machine{cost, func(s set) (intervals []problem.Interval) {
		for s != 0 {
			_, own := first(s, cost)
			intervals, s = append(intervals, t.listed(own)), s^own
		}
		return intervals
	}}
}

// A label is an order of some jobs that no other beats in both its end and its cost.
type label struct {
	tail   problem.Tail
	cost   int64
	before int32 // the label without the last job, among those of its set
	bit    int8
	opened bool
}

const (
	maxLabels   = 1 << 22 // for one machine: 128 MiB
	hastyLabels = 4       // for each set
)

// mergeFronts joins two lists that rise by their ends, keeping the labels that cost less than all before.
func mergeFronts(merged, a, b []label) []label {
	for len(a)+len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && b[0].tail.End() < a[0].tail.End() {
			a, b = b, a
		}
		switch last := len(merged) - 1; {
		case last >= 0 && merged[last].cost <= a[0].cost:
		case last >= 0 && merged[last].tail.End() == a[0].tail.End():
			merged[last] = a[0]
		default:
			merged = append(merged, a[0])
		}
		a = a[1:]
	}
	return merged
}

// soonestElsewhere returns when the machines other than m could first have done each set as a fluid.
func (t *tables) soonestElsewhere(m int) []int64 {
	others, soonest := lower.NewFleet(t.in), make([]int64, len(t.load))
	for k := range others.Kinds {
		others.Kinds[k].Machines = slices.DeleteFunc(others.Kinds[k].Machines, func(other int) bool { return other == m })
	}
	others.Kinds = slices.DeleteFunc(others.Kinds, func(k lower.Kind) bool { return len(k.Machines) == 0 })
	for s := 1; s < len(soonest) && t.total && t.meter.Spend(100*len(others.Kinds)); s++ {
		soonest[s] = others.Soonest(t.load[s], 0, t.upper)
	}
	return soonest
}

// restAtLeast bounds the sum of the other jobs' end times, if this machine is busy until
// then. The k-th of them to end does so after the k shortest are done.
func (t *tables) restAtLeast(rest set, until int64, elsewhere []int64) (sum int64) {
	for ; rest != 0 && t.total; rest ^= 1 << (bits.Len32(rest) - 1) {
		if t.in.Model.Machines() == 1 {
			sum += until + t.load[rest]*t.clock.Rate(0)
		} else {
			sum += min(until, elsewhere[rest])
		}
	}
	return sum
}

// resuming tabulates a machine that interrupts jobs. It never idles, so an order is a
// schedule, and of two orders of a set the one that ends sooner does so ever after.
func (t *tables) resuming(m int) *machine {
	labels, cost, kept := make([][]label, len(t.load)), make([]int64, len(t.load)), 0
	labels[0] = []label{{}}
	var front, longer, merged []label
	elsewhere := t.soonestElsewhere(m)
	for s := set(1); int(s) < len(labels) && t.meter.Spend(10+4*len(front)*len(t.jobs)); s++ {
		front = front[:0]
		for left := s; left != 0; left &= left - 1 {
			bit := bits.TrailingZeros32(left)
			duration := t.in.Jobs[t.jobs[bit]] * t.clock.Rate(m)
			if longer = longer[:0]; duration > t.clock.Capacity(m) {
				continue
			}
			for i, before := range labels[s^1<<bit] {
				next := label{before: int32(i), bit: int8(bit)}
				next.tail, next.opened = t.clock.Append(m, before.tail, duration)
				if next.cost = next.tail.End(); t.total {
					next.cost += before.cost
				}
				longer = append(longer, next)
			}
			front, merged = mergeFronts(merged[:0], front, longer), front
		}
		if t.hasty {
			front = front[:copy(front, front[max(len(front)-hastyLabels, 0):])]
		}
		labels[s] = slices.Clone(slices.DeleteFunc(front, func(l label) bool {
			return l.cost+t.restAtLeast(set(len(labels)-1)^s, l.tail.End(), elsewhere) > t.upper
		}))
		if cost[s], kept = impossible, kept+len(labels[s]); len(labels[s]) > 0 {
			cost[s] = labels[s][len(labels[s])-1].cost
		}
		if kept > maxLabels {
			t.meter.Narrow(0)
		}
	}
	return &machine{cost, func(s set) []problem.Interval {
		intervals := []problem.Interval{nil}
		for at := len(labels[s]) - 1; s != 0; {
			l := labels[s][at]
			if intervals[0] = slices.Insert(intervals[0], 0, t.jobs[l.bit]); l.opened {
				intervals = slices.Insert(intervals, 0, nil)
			}
			s, at = s^1<<l.bit, int(l.before)
		}
		return intervals
	}}
}
