package totals

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

type interval struct {
	kinds      []int32 // longest first
	load, ends int64
}

type machine struct {
	*Kind
	intervals []interval // some empty, which cost nothing
	cost      int64
}

func (m *machine) total() (cost int64) {
	var start int64
	for i := range m.intervals {
		if v := &m.intervals[i]; v.load > 0 {
			cost, start = cost+int64(len(v.kinds))*start+v.ends*m.Rate, start+m.span(v.load)
		}
	}
	return cost
}

// tidy orders the intervals by Smith's rule, which is best, and leaves one empty.
func (m *machine) tidy() {
	m.intervals = slices.DeleteFunc(m.intervals, func(v interval) bool { return v.load == 0 })
	slices.SortStableFunc(m.intervals, func(a, b interval) int {
		return cmp.Compare(m.span(a.load)*int64(len(b.kinds)), m.span(b.load)*int64(len(a.kinds)))
	})
	if !m.Unstopped || len(m.intervals) == 0 {
		m.intervals = append(m.intervals, interval{})
	}
	m.cost = m.total()
}

// Improve returns a plan that costs no more, by threshold accepting until the meter stops.
// A move passes a job to another interval, or swaps one for up to two.
func (s *Shop) Improve(start Plan, seed uint64, meter *pack.Meter) (best Plan) {
	var machines []machine
	var cost int64
	for k := range s.Kinds {
		for range s.Kinds[k].Machines {
			m := machine{Kind: &s.Kinds[k]}
			for _, kinds := range start[len(machines)] {
				if m.Unstopped && len(m.intervals) > 0 {
					kinds, m.intervals = append(m.intervals[0].kinds, kinds...), nil
				}
				m.intervals = append(m.intervals, s.changed(nil, slices.Sorted(slices.Values(kinds)), nil, nil))
			}
			m.tidy()
			machines, cost = append(machines, m), cost+m.cost
		}
	}
	random, n := rand.New(rand.NewPCG(seed, 2)), s.Items.Number
	// The threshold falls to 0 with the work left. With little work for each job, it starts low.
	work := float64(meter.Limit - meter.Used)
	heat := float64(cost) / float64(n) * min(work/float64(n*n*n), 2)
	lowest, unsaved := cost, true
	save := func() {
		if unsaved {
			best, unsaved = planOf(machines), false
			meter.Spend(20 * n)
		}
	}
	var spare [2][]int32
	for turn := 0; meter.Spend(40); turn++ {
		ma, mb := &machines[random.IntN(len(machines))], &machines[random.IntN(len(machines))]
		if turn%(4*n) == 0 {
			cost -= ma.cost
			ma.tidy()
			cost += ma.cost
		}
		i, j := random.IntN(len(ma.intervals)), random.IntN(len(mb.intervals))
		if turn%2 == 0 {
			j = min(max(i*len(mb.intervals)/len(ma.intervals)+random.IntN(7)-3, 0), len(mb.intervals)-1)
		}
		a, b := &ma.intervals[i], &mb.intervals[j]
		if a == b || a.load == 0 {
			continue
		}
		given, taken := some(a.kinds, 1, random), some(b.kinds, random.IntN(3), random)
		newA, newB := s.changed(spare[0], a.kinds, given, taken), s.changed(spare[1], b.kinds, taken, given)
		if spare = [2][]int32{newA.kinds, newB.kinds}; newA.load > ma.Capacity || newB.load > mb.Capacity {
			continue
		}
		exchange := func() { *a, newA, *b, newB = newA, *a, newB, *b }
		exchange()
		costA, costB := ma.total(), mb.total()
		next := cost + costA - ma.cost
		if ma != mb {
			next += costB - mb.cost
		}
		meter.Spend(len(ma.intervals) + len(mb.intervals) + len(a.kinds) + len(b.kinds))
		left := float64(meter.Limit-meter.Used) / work
		if exchange(); float64(next-cost) <= heat*left*left*left*random.Float64()*random.Float64() {
			if next > cost {
				save()
			}
			exchange()
			cost, ma.cost, mb.cost, spare = next, costA, costB, [2][]int32{newA.kinds, newB.kinds}
		}
		if cost < lowest {
			lowest, unsaved = cost, true
		}
	}
	save()
	return best
}

// some returns up to that many neighbours among the kinds.
func some(kinds []int32, count int, random *rand.Rand) []int32 {
	count = min(count, len(kinds))
	return kinds[random.IntN(len(kinds)-count+1):][:count]
}

// changed returns an interval with some kinds less and some more, in the given storage. All lists are sorted.
func (s *Shop) changed(storage, kinds, less, more []int32) (v interval) {
	v.kinds = storage[:0]
	for _, kind := range kinds {
		for ; len(more) > 0 && more[0] < kind; more = more[1:] {
			v.kinds = append(v.kinds, more[0])
		}
		if len(less) > 0 && less[0] == kind {
			less = less[1:]
		} else {
			v.kinds = append(v.kinds, kind)
		}
	}
	v.kinds = append(v.kinds, more...)
	v.load, v.ends = s.own(v.kinds)
	return v
}

func planOf(machines []machine) Plan {
	plan := make(Plan, len(machines))
	for i, m := range machines {
		for _, v := range m.intervals {
			if v.load > 0 {
				plan[i] = append(plan[i], slices.Clone(v.kinds))
			}
		}
	}
	return plan
}
