package halves

import (
	"github.com/ratiolab/ratiolab/exact/internal/complete"
	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

// A side is the items given to one machine so far. They arrive largest first,
// so keeping them in first fit is FFD; only where that fails is a search needed.
type side struct {
	items  *pack.Items
	packer *complete.Search
	meter  *pack.Meter

	counts   []int32
	gaps     []int64
	places   []pack.Place // Bin is twice the index into gaps, or homeless
	homeless int
}

const homeless = -1

func newSide(items *pack.Items, bins int, packer *complete.Search, meter *pack.Meter) side {
	s := side{items: items, packer: packer, meter: meter, counts: make([]int32, len(items.Sizes)), gaps: make([]int64, bins)}
	s.places = make([]pack.Place, 0, items.Number)
	for bin := range s.gaps {
		s.gaps[bin] = items.Capacity
	}
	return s
}

// add takes items of a kind, and reports false if the side provably no longer fits.
func (s *side) add(kind int, count int32) bool {
	size, bin := s.items.Sizes[kind], 0
	s.counts[kind] = count
	for range count {
		for bin < len(s.gaps) && s.gaps[bin] < size {
			bin++
		}
		place := pack.Place{Kind: int32(kind), Bin: homeless}
		if bin < len(s.gaps) {
			s.gaps[bin] -= size
			place.Bin = int32(2 * bin)
		} else {
			s.homeless++
		}
		s.places = append(s.places, place)
	}
	s.meter.Spend(bin + 2*int(count))
	if count == 0 || s.homeless == 0 {
		return true
	}
	// FFD is optimal as long as no bin can hold three items.
	if 3*size > s.items.Capacity {
		return false
	}
	_, status := s.packing()
	return status != pack.Refuted
}

func (s *side) remove(kind int) {
	keep := len(s.places) - int(s.counts[kind])
	for _, place := range s.places[keep:] {
		if place.Bin == homeless {
			s.homeless--
		} else {
			s.gaps[place.Bin/2] += s.items.Sizes[kind]
		}
	}
	s.places, s.counts[kind] = s.places[:keep], 0
}

// packing returns the side's items in even-numbered bins.
func (s *side) packing() ([]pack.Place, pack.Status) {
	if s.homeless == 0 {
		return s.places, pack.Found
	}
	// One stubborn side must not take all the work from the other splits.
	outer := s.meter.Narrow((s.meter.Limit - s.meter.Used) / 8)
	defer func() { s.meter.Limit = outer }()
	alone := pack.Query{Bins: [2]int{len(s.gaps), 0}, Window: pack.Window{High: s.items.Total}}
	return s.packer.Run(s.counts, alone, nil, pack.Part{}, s.meter)
}
