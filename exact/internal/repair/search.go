// Package repair looks for packings by local search. It keeps the number of
// bins fixed, lets them overflow at a price, and re-splits two bins at a time.
package repair

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

const (
	// A move frees at most this many items and tries every split of them.
	usualFreed, mostFreed = 6, 9
	// overflowPrice exceeds the price of load on the wrong machine, which is 1,
	// so that overflowing a bin is no way to reach the window.
	overflowPrice = 2
	// While no bin overflows, every so many moves trade whole bins.
	tradeEvery = 4
)

// A Search holds memory that is reused from run to run.
type Search struct {
	items  *pack.Items
	random rand.PCG

	bins          [][]int32 // the kinds in each bin
	loads         []int64
	firstOfSecond int     // bins before this one are on machine 0
	firstLoad     int64   // of machine 0
	excess        int64   // over the capacity, in all bins
	overfull      []int32 // every overfull bin, and some that no longer are

	goal         pack.Window
	best         []pack.Place
	bestDistance int64
	unsaved      bool // the current packing is the best, and best is older

	target, order, missing []int32
	sums                   [1 << mostFreed]int64
}

// New returns a Search whose choices follow from the seed.
func New(items *pack.Items, seed uint64) *Search {
	return &Search{items: items, random: *rand.NewPCG(seed, 0)}
}

// Run moves from the start, which may be partial, towards the query's window
// until it is reached or the meter stops. It returns the packing that came
// closest, valid until the next Run, or nil if some bin always overflowed.
// The query must have a bin on each machine.
func (s *Search) Run(start []pack.Place, q pack.Query, meter *pack.Meter) (closest []pack.Place, reached bool) {
	s.load(start, q)
	s.goal, s.best, s.bestDistance, s.unsaved = q.Window, s.best[:0], math.MaxInt64, false
	meter.Spend(8 * s.items.Number)
	patience := 8 * len(s.bins) * min(len(s.bins), 64)
	for turn, stalled := 0, 0; ; turn, stalled = turn+1, stalled+1 {
		distance := s.goal.Distance(s.firstLoad)
		if s.excess == 0 && distance < s.bestDistance {
			s.bestDistance, s.unsaved = distance, true
		}
		if s.bestDistance == 0 || !meter.Running() {
			break
		}
		if s.excess == 0 && turn%tradeEvery == 0 {
			if s.trade(meter) {
				stalled = 0
			}
		} else if s.move(stalled > patience, meter) || stalled > patience {
			stalled = 0
		}
	}
	if s.save(meter); len(s.best) == 0 {
		return nil, false
	}
	return s.best, s.bestDistance == 0
}

// save copies the best packing, which is put off until a move would lose it.
func (s *Search) save(meter *pack.Meter) {
	if !s.unsaved {
		return
	}
	s.best, s.unsaved = s.best[:0], false
	for bin, kinds := range s.bins {
		number := 2 * bin
		if bin >= s.firstOfSecond {
			number = 2*(bin-s.firstOfSecond) + 1
		}
		for _, kind := range kinds {
			s.best = append(s.best, pack.Place{Kind: kind, Bin: int32(number)})
		}
	}
	meter.Spend(2 * len(s.best))
}

func (s *Search) below(n int) int {
	high, _ := bits.Mul64(s.random.Uint64(), uint64(n))
	return int(high)
}

// choose picks two bins, a < b, favouring those where a move can gain.
func (s *Search) choose() (a, b int) {
	a = s.below(len(s.bins))
	b = s.below(len(s.bins) - 1)
	switch {
	case s.excess > 0 && s.below(4) > 0:
		a = s.someOverfull()
	case s.excess == 0 && s.below(4) == 0:
		return s.below(s.firstOfSecond), s.firstOfSecond + s.below(len(s.bins)-s.firstOfSecond)
	}
	if b >= a {
		return a, b + 1
	}
	return b, a
}

func (s *Search) someOverfull() int {
	for {
		i, last := s.below(len(s.overfull)), len(s.overfull)-1
		if bin := s.overfull[i]; s.loads[bin] > s.items.Capacity {
			return int(bin)
		}
		s.overfull[i], s.overfull = s.overfull[last], s.overfull[:last]
	}
}
