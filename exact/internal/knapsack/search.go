package knapsack

import "slices"

const (
	// A good serves so many fillings of one search, so that they differ and the LP can use them together.
	maxUses = 3
	// A search that has found nothing stops after so many steps.
	maxSteps = 1 << 20
)

type tree struct {
	best         int64
	path, chosen []Lot
	steps, limit int
	blocked      []int32 // by kind: its conflicts in the path
	uses         []int32 // by kind
}

// Search offers fillings of at most that load and worth more than floor ≥ 0, which are valid
// during the call. It returns a value that no filling without conflicts exceeds.
func (s *Solver) Search(load, floor int64, offer func([]Lot)) (bound int64) {
	if bound = s.AtMost(load); bound <= floor {
		return bound
	}
	kinds := len(s.Conflicts)
	for _, g := range s.goods {
		kinds = max(kinds, int(g.Kind)+1)
	}
	s.blocked, s.uses = append(s.blocked[:0], make([]int32, kinds)...), append(s.uses[:0], make([]int32, kinds)...)
	// A finer table costs less than a search that it would have cut short.
	refinable := s.shift > 0 && 2*s.cells <= maxCells && 2*s.width <= maxWidth
	found, left := false, maxSteps
	if refinable {
		left = s.cells + 1000
	}
	for first := s.firstWithin(0, load); first < len(s.goods) && (found || left > 0) && s.meter.Running(); first++ {
		if s.best, s.steps, s.limit = floor, 0, left; found {
			s.limit = 50 + 2*len(s.goods)
		}
		s.take(first, load, 0)
		left -= s.steps
		if s.meter.Spend(2 * s.steps); s.best > floor {
			for _, lot := range s.chosen {
				s.uses[lot.Kind]++
			}
			offer(s.chosen)
			found = true
		}
	}
	switch {
	case found || !s.meter.Running():
	case left > 0:
		return floor
	case refinable:
		if s.refined += 2; s.Stock(s.goods, s.capacity, s.meter) {
			return s.Search(load, floor, offer)
		}
	}
	return bound
}

// take tries each number of one good, and then the smaller ones.
func (s *Solver) take(i int, room, value int64) {
	g, most := &s.goods[i], int64(1)
	var conflicts []int32
	if s.Conflicts != nil {
		conflicts = s.Conflicts[g.Kind]
	}
	if g.Count > 1 && !slices.Contains(conflicts, g.Kind) {
		most = min(int64(g.Count), room/g.Size)
	}
	for count := most; count > 0 && s.steps < s.limit; count-- {
		s.steps++
		rest, worth := room-count*g.Size, value+count*g.Value
		if worth+s.rest(i+1, rest) <= s.best {
			continue
		}
		if s.path = append(s.path, Lot{g.Kind, int32(count)}); worth > s.best {
			s.best, s.chosen = worth, append(s.chosen[:0], s.path...)
		}
		for _, kind := range conflicts {
			s.blocked[kind]++
		}
		s.steps += 4
		for next := s.firstWithin(i+1, rest); next < len(s.goods) && s.steps < s.limit && worth+s.rest(next, rest) > s.best; next++ {
			if kind := s.goods[next].Kind; s.blocked[kind] == 0 && s.uses[kind] < maxUses {
				s.take(next, rest, worth)
			} else {
				s.steps++
			}
		}
		for _, kind := range conflicts {
			s.blocked[kind]--
		}
		s.path = s.path[:len(s.path)-1]
	}
}
