package repair

import (
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

// move frees a few items of two bins and puts them back in the cheapest other
// way, unless that costs more than the present one and is not forced. It
// reports whether the cost fell.
func (s *Search) move(forced bool, meter *pack.Meter) (gained bool) {
	a, b := s.choose()
	most := usualFreed
	if s.below(8) == 0 {
		most = mostFreed
	}
	fromA := min(len(s.bins[a]), max(most/2, most-len(s.bins[b])))
	fromB := min(len(s.bins[b]), most-fromA)
	var storage [mostFreed]int32
	freed := append(append(storage[:0], s.lastAtRandom(a, fromA)...), s.lastAtRandom(b, fromB)...)

	sums := s.sums[:1<<len(freed)]
	for i, kind := range freed {
		size, with := s.items.Sizes[kind], sums[1<<i:2<<i]
		for mask := range with {
			with[mask] = sums[mask] + size
		}
	}
	meter.Spend(50 + 2*len(sums))

	// Everything is measured by the freed load that goes to bin a.
	present := 1<<fromA - 1
	now := sums[present]
	roomA, needA := s.items.Capacity-s.loads[a]+now, s.loads[b]-s.items.Capacity+now
	goal := pack.Window{Low: 0, High: sums[len(sums)-1]}
	across := a < s.firstOfSecond && b >= s.firstOfSecond
	if across {
		goal = pack.Window{Low: s.goal.Low - s.firstLoad + now, High: s.goal.High - s.firstLoad + now}
	}
	overflow := func(load int64) int64 { return max(load-roomA, 0) + max(needA-load, 0) }

	// The scan starts anywhere, so that ties fall at random.
	chosen, cheapest, offset := present, int64(math.MaxInt64), s.below(len(sums))
	for i := range sums {
		load := sums[i^offset]
		if cost := overflowPrice*overflow(load) + goal.Distance(load); cost < cheapest && i^offset != present {
			chosen, cheapest = i^offset, cost
		}
	}
	cost := overflowPrice*overflow(now) + goal.Distance(now)
	if cheapest > cost && !forced {
		return false
	}
	change := sums[chosen] - now
	if overflow(sums[chosen]) > 0 || cheapest > cost {
		s.save(meter)
	}
	s.excess += overflow(sums[chosen]) - overflow(now)
	if across {
		s.firstLoad += change
	}
	s.refill(a, fromA, freed, chosen, change)
	s.refill(b, fromB, freed, ^chosen, -change)
	return cheapest < cost
}

// lastAtRandom shuffles that many items to the end of a bin and returns them.
func (s *Search) lastAtRandom(bin, count int) []int32 {
	kinds := s.bins[bin]
	keep := len(kinds) - count
	for last := len(kinds) - 1; last >= keep && keep > 0; last-- {
		other := s.below(last + 1)
		kinds[last], kinds[other] = kinds[other], kinds[last]
	}
	return kinds[keep:]
}

// refill replaces the last items of a bin with the freed items in the mask.
func (s *Search) refill(bin, last int, freed []int32, mask int, change int64) {
	kinds := s.bins[bin][:len(s.bins[bin])-last]
	for i, kind := range freed {
		if mask>>i&1 == 1 {
			kinds = append(kinds, kind)
		}
	}
	s.bins[bin] = kinds
	if s.loads[bin] <= s.items.Capacity && s.loads[bin]+change > s.items.Capacity {
		if len(s.overfull) > 2*len(s.bins) {
			slices.Sort(s.overfull)
			s.overfull = slices.Compact(s.overfull)
		}
		s.overfull = append(s.overfull, int32(bin))
	}
	s.loads[bin] += change
}
