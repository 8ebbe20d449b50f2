package exact

import (
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

// maxRivals is how many cases, those with the lowest bounds, share the effort.
const maxRivals = 4

// A search closes the gap for one maintenance time. It branches on the number
// of bins on each machine, and works on the cases that could beat the best packing.
type search struct {
	shift
	known  *knowledge
	tariff tariff

	best     *pack.Packing
	makespan int64
	efforts  []effort
}

// A rival is a case that may still hold a better packing.
type rival struct {
	bins  [2]int
	bound int64
}

// An effort counts the methods tried on a case.
type effort struct {
	bins  [2]int
	steps int
}

// optimise returns the best packing and a lower bound on the makespan.
func (s *search) optimise() (*pack.Packing, int64) {
	s.consider(s.known.packings...)
	var storage [maxRivals + 1]rival
	for {
		rivals, bound := s.rivals(storage[:0])
		if bound == s.makespan {
			return s.best, bound
		}
		if s.meter.Poll(); !s.meter.Running() {
			return s.best, bound
		}
		// Each place in the ranking costs a round of methods. So a case that cannot
		// be decided gets most of the work, yet the others still improve the packing.
		next, lowest := 0, s.effortOn(rivals[0].bins).steps
		for rank, r := range rivals {
			if steps := s.effortOn(r.bins).steps + rank*len(methods); steps < lowest {
				next, lowest = rank, steps
			}
		}
		s.step(rivals[next], s.effortOn(rivals[next].bins))
	}
}

// fewestBins returns bounds on the bins that hold all items, for the tariff binsOnly.
func (s *search) fewestBins() (low, high int) {
	s.consider(s.known.packings...)
	for int(s.makespan) > s.known.fewestBins {
		fewer := int(s.makespan) - 1
		r := rival{bins: [2]int{fewer - fewer/2, fewer / 2}}
		if r.bound = s.bound(r.bins, s.makespan); r.bound == s.makespan {
			s.known.fewestBins = fewer + 1
		} else if s.meter.Poll(); s.meter.Running() {
			s.step(r, s.effortOn(r.bins))
		} else {
			break
		}
	}
	return s.known.fewestBins, int(s.makespan)
}

// consider makes the first of the cheapest packings the best, if it beats that.
func (s *search) consider(packings ...*pack.Packing) {
	for _, p := range packings {
		if makespan := s.tariff.makespan(p.Bins, p.Load); s.best == nil || makespan < s.makespan {
			s.best, s.makespan = p, makespan
		}
	}
}

func (s *search) effortOn(bins [2]int) *effort {
	at := slices.IndexFunc(s.efforts, func(e effort) bool { return e.bins == bins })
	if at < 0 {
		at, s.efforts = len(s.efforts), append(s.efforts, effort{bins: bins})
	}
	return &s.efforts[at]
}

// rivals appends the open cases with the lowest bounds, lowest first. A case
// allows at most its bins and pays for all of them; machine 0 has no fewer.
// It also returns a bound on all cases, which holds even if the meter cut the walk short.
func (s *search) rivals(rivals []rival) (_ []rival, bound int64) {
	k, t := s.known, s.tariff
	toBeat := s.makespan
	add := func(bins [2]int) {
		s.meter.Spend(20 + 10*len(k.cuts) + len(k.refuted))
		if bound := s.bound(bins, toBeat); bound < toBeat {
			at := len(rivals)
			for at > 0 && rivals[at-1].bound > bound {
				at--
			}
			if rivals = slices.Insert(rivals, at, rival{bins, bound}); len(rivals) >= maxRivals {
				rivals, toBeat = rivals[:maxRivals], rivals[maxRivals-1].bound
			}
		}
	}
	lowest := func() int64 {
		if len(rivals) == 0 {
			return s.makespan
		}
		return rivals[0].bound
	}
	if t.perPause == 0 {
		add([2]int{k.mostBins, k.mostBins})
		return rivals, lowest()
	}
	// A few cases are walked in any event, so that a small limit still gives a good bound.
	grace := 200
	for bins := max(k.fewestBins, 2); bins <= 2*k.mostBins; bins++ {
		// Together the machines do all the work and all but two bins' pauses.
		shared := (t.total*t.perLoad + t.pauses(bins-1) + 1) / 2
		if shared >= toBeat {
			break
		}
		for second := bins / 2; second >= 1 && bins-second <= k.mostBins; second-- {
			// With a still more lopsided share, machine 0 only ends later.
			leftOver := max(t.total-k.items.Room(second), k.crowding.LeftOver(second))
			if leftOver*t.perLoad+t.pauses(bins-second) >= toBeat {
				break
			}
			if grace--; grace < 0 && !s.meter.Running() {
				return rivals, min(lowest(), shared)
			}
			add([2]int{bins - second, second})
		}
	}
	return rivals, lowest()
}

// bound returns the lowest makespan not yet refuted in a case, or toBeat if that is lower.
func (s *search) bound(bins [2]int, toBeat int64) int64 {
	window := s.known.possibleLoads(bins).Meet(s.tariff.within(bins, toBeat-1))
	if window.Empty() || bins[0]+bins[1] < s.known.fewestBins {
		return toBeat
	}
	balance := s.tariff.balance(bins)
	if below := s.known.openAtMost(bins, min(balance, window.High), window.Low); below >= window.Low {
		toBeat = s.tariff.makespan(bins, below)
	}
	if above := s.known.openAtLeast(bins, max(balance+1, window.Low), window.High); above <= window.High {
		toBeat = min(toBeat, s.tariff.makespan(bins, above))
	}
	return toBeat
}

// query asks for a packing of the case with at most that makespan.
func (s *search) query(bins [2]int, makespan int64) pack.Query {
	return pack.Query{Bins: bins, Window: s.tariff.within(bins, makespan)}
}

// improvement asks for a packing of the case that beats the best.
func (s *search) improvement(bins [2]int) pack.Query { return s.query(bins, s.makespan-1) }

// offer keeps the packing that a method found.
func (s *search) offer(places []pack.Place) {
	p := pack.NewPacking(s.known.items, slices.Clone(places))
	s.meter.Spend(100 + 5*len(places))
	s.consider(p)
	if !slices.ContainsFunc(s.known.packings, func(old *pack.Packing) bool { return old.Bins == p.Bins && old.Load == p.Load }) {
		s.known.keep(p, s.best)
	}
}
