package repair

import (
	"math/bits"
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

// mostTraded is how many bins of each machine a trade looks at.
const mostTraded = 6

// masksByCount lists the subsets of mostTraded bins by their size, each list rising.
var masksByCount = func() (masks [mostTraded + 1][]uint8) {
	for mask := range uint8(1 << mostTraded) {
		masks[bits.OnesCount8(mask)] = append(masks[bits.OnesCount8(mask)], mask)
	}
	return masks
}()

// trade swaps whole bins between the machines, as many each way, if that comes
// no further from the window. No bin may be overfull. It reports a gain.
func (s *Search) trade(meter *pack.Meter) (gained bool) {
	var sums [2][1 << mostTraded]int64
	starts := [2]int{0, s.firstOfSecond}
	counts := [2]int{s.drawBins(0, s.firstOfSecond), s.drawBins(s.firstOfSecond, len(s.bins))}
	// Once the machine with too much load has the lightest bins, no trade can help.
	giving, taking := s.loads[:counts[0]], s.loads[s.firstOfSecond:][:counts[1]]
	if s.firstLoad < s.goal.Low {
		giving, taking = taking, giving
	}
	if meter.Spend(20); slices.Max(giving) <= slices.Min(taking) {
		return false
	}
	for machine := range sums {
		for i, load := range s.loads[starts[machine]:][:counts[machine]] {
			for mask := range 1 << i {
				sums[machine][1<<i+mask] = sums[machine][mask] + load
			}
		}
	}
	present := s.goal.Distance(s.firstLoad)
	closest, chosen, work := present+1, [2]uint8{}, 100
	for count := 1; count <= min(counts[0], counts[1]) && closest > 0; count++ {
		var storage [20]int64 // the most subsets of one size
		taken := storage[:0]
		for _, mask := range masksByCount[count] {
			if mask>>counts[1] == 0 {
				taken = append(taken, sums[1][mask])
			}
		}
		for _, given := range masksByCount[count] {
			if given>>counts[0] != 0 {
				break
			}
			kept := s.firstLoad - sums[0][given]
			for i, load := range taken {
				if distance := s.goal.Distance(kept + load); distance < closest {
					closest, chosen = distance, [2]uint8{given, masksByCount[count][i]}
				}
			}
			work += len(taken) / 2
		}
	}
	meter.Spend(work)
	s.firstLoad += sums[1][chosen[1]] - sums[0][chosen[0]]
	for given, taken := chosen[0], chosen[1]; given != 0; given, taken = given&(given-1), taken&(taken-1) {
		s.swapBins(bits.TrailingZeros8(given), s.firstOfSecond+bits.TrailingZeros8(taken))
	}
	return closest < present
}

// drawBins shuffles up to mostTraded of the bins from start to end to the
// front of that range, and returns how many.
func (s *Search) drawBins(start, end int) int {
	if end-start <= mostTraded {
		return end - start
	}
	for bin := start; bin < start+mostTraded; bin++ {
		s.swapBins(bin, bin+s.below(end-bin))
	}
	return mostTraded
}

func (s *Search) swapBins(a, b int) {
	s.bins[a], s.bins[b] = s.bins[b], s.bins[a]
	s.loads[a], s.loads[b] = s.loads[b], s.loads[a]
}
