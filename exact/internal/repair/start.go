package repair

import (
	"cmp"
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

// load fills the query's bins from a start that may have too many bins, too
// few, or lack some items.
func (s *Search) load(start []pack.Place, q pack.Query) {
	var used [2]int
	for _, place := range start {
		used[place.Bin&1] = max(used[place.Bin&1], int(place.Bin/2)+1)
	}
	s.target = slices.Grow(s.target[:0], 2*max(used[0], used[1]))[:2*max(used[0], used[1])]
	if used[0] <= q.Bins[0] && used[1] <= q.Bins[1] {
		for bin := range s.target {
			s.target[bin] = int32(bin/2 + bin%2*q.Bins[0])
		}
	} else {
		s.deal(start, q)
	}
	s.clearBins(q.Bins[0] + q.Bins[1])
	s.missing = append(s.missing[:0], s.items.Counts...)
	for _, place := range start {
		if bin := s.target[place.Bin]; bin >= 0 {
			s.put(place.Kind, int(bin))
			s.missing[place.Kind]--
		}
	}
	s.placeMissing()
	s.firstOfSecond, s.firstLoad, s.excess, s.overfull = q.Bins[0], 0, 0, s.overfull[:0]
	for bin, load := range s.loads {
		if bin < s.firstOfSecond {
			s.firstLoad += load
		}
		if load > s.items.Capacity {
			s.excess += load - s.items.Capacity
			s.overfull = append(s.overfull, int32(bin))
		}
	}
}

// deal gives the heaviest bins of the start to the machines, each to the one
// that needs more load for each bin it has left. It drops the rest.
func (s *Search) deal(start []pack.Place, q pack.Query) {
	loads := make([]int64, len(s.target))
	for _, place := range start {
		loads[place.Bin] += s.items.Sizes[place.Kind]
	}
	need := [2]int64{(q.Low + q.High) / 2, s.items.Total - (q.Low+q.High)/2}
	left := q.Bins
	for _, bin := range slices.Backward(s.lightestFirst(loads)) {
		machine := 0
		if left[0] == 0 || left[1] > 0 && need[1]/int64(left[1]) > need[0]/int64(left[0]) {
			machine = 1
		}
		if s.target[bin] = -1; left[machine] > 0 {
			left[machine]--
			need[machine] -= loads[bin]
			s.target[bin] = int32(left[machine] + machine*q.Bins[0])
		}
	}
}

// placeMissing deals the unplaced items, largest first, round the bins from the lightest.
func (s *Search) placeMissing() {
	var order []int32
	next := 0
	for kind, count := range s.missing {
		for range count {
			if order == nil {
				order = s.lightestFirst(s.loads)
			}
			if next == len(order) || s.loads[order[0]] < s.loads[order[next]] {
				next = 0
			}
			s.put(int32(kind), int(order[next]))
			next++
		}
	}
}

func (s *Search) lightestFirst(loads []int64) []int32 {
	s.order = s.order[:0]
	for bin := range loads {
		s.order = append(s.order, int32(bin))
	}
	slices.SortFunc(s.order, func(a, b int32) int { return cmp.Or(cmp.Compare(loads[a], loads[b]), cmp.Compare(a, b)) })
	return s.order
}

func (s *Search) clearBins(count int) {
	if count > cap(s.bins) {
		room := 2*s.items.Number/count + 4
		storage := make([]int32, (count+2)*room)
		s.bins, s.loads = make([][]int32, count+2), make([]int64, count+2)
		for bin := range s.bins {
			s.bins[bin] = storage[bin*room : bin*room : (bin+1)*room]
		}
	}
	s.bins, s.loads = s.bins[:count], s.loads[:count]
	for bin := range s.bins {
		s.bins[bin], s.loads[bin] = s.bins[bin][:0], 0
	}
}

func (s *Search) put(kind int32, bin int) {
	s.bins[bin] = append(s.bins[bin], kind)
	s.loads[bin] += s.items.Sizes[kind]
}
