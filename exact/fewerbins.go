package exact

import "github.com/ratiolab/ratiolab/exact/internal/pack"

// tooFewBins reports whether no packing is known with as few bins as the case has.
func (s *search) tooFewBins(r rival) bool { return binsOf(s.known.tightest()) > r.bins[0]+r.bins[1] }

// fewerBins works on plain bin packing. It first aims one bin below the best packing, and so keeps what it gains.
func (s *search) fewerBins(r rival, _ int) bool {
	if !s.tooFewBins(r) || s.tariff.perPause == 0 {
		return false
	}
	bins, work, capacity := r.bins[0]+r.bins[1], s.allowance()/fitShares, s.known.items.Capacity
	// With few bins, the other methods are as good at this.
	work = work / fitShares * int64(min(bins, fitShares))
	// Cases with as many bins in all pose the same question.
	if s.crew.packedWith[bins] >= work {
		return false
	}
	if s.crew.packedWith == nil {
		s.crew.packedWith = map[int]int64{}
	}
	s.crew.packedWith[bins] = work
	for gained := true; gained && s.meter.Running(); {
		start := s.known.tightest()
		fewer := binsOf(start) - 1 - (binsOf(start)-bins)/8
		gained = fewer > bins && s.together(anyRefutes, s.offer, func(w *worker, _ pack.Part, meter *pack.Meter) finding {
			return w.repair(start.Places, nil, pack.Plain(fewer, capacity), 2*work, meter)
		}).status == pack.Found
	}
	s.balanceTightest(work / 2)
	start := s.known.tightest().Places
	if s.together(anyRefutes, s.offer, func(w *worker, _ pack.Part, meter *pack.Meter) finding {
		return w.fit(pack.Plain(bins, capacity), start, work, meter)
	}).status == pack.Refuted {
		s.known.fewestBins = max(s.known.fewestBins, bins+1)
	} else if !s.tooFewBins(r) {
		s.balanceTightest(2 * work)
	}
	return false
}

// balanceTightest shares out the load of the packing with the fewest bins.
func (s *search) balanceTightest(work int64) {
	if own := s.known.tightest().Bins; own[1] > 0 && s.bound(own, s.makespan) < s.makespan {
		outer := s.meter.Narrow(work)
		s.repair(rival{own, s.bound(own, s.makespan)}, 0)
		s.meter.Limit = outer
	}
}
