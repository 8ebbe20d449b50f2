package pack

// A Place puts one item of a kind into a bin. Even bins are on machine 0 and
// odd bins on machine 1.
type Place struct{ Kind, Bin int32 }

// A Packing places every item, with no bin overfull. It leaves no gap in a
// machine's bin numbers, and machine 0 has at least as many bins as machine 1.
type Packing struct {
	Places []Place
	Bins   [2]int
	Load   int64 // of machine 0
}

// NewPacking takes over the places, and renumbers their bins.
func NewPacking(items *Items, places []Place) *Packing {
	var last int32
	for _, place := range places {
		last = max(last, place.Bin)
	}
	p := &Packing{Places: places}
	numberPlusOne := make([]int32, last+1)
	for i, place := range places {
		machine := place.Bin & 1
		if numberPlusOne[place.Bin] == 0 {
			numberPlusOne[place.Bin] = 2*int32(p.Bins[machine]) + machine + 1
			p.Bins[machine]++
		}
		p.Places[i] = Place{place.Kind, numberPlusOne[place.Bin] - 1}
		p.Load += items.Sizes[place.Kind] * int64(1-machine)
	}
	if p.Bins[0] < p.Bins[1] {
		p.Bins, p.Load = [2]int{p.Bins[1], p.Bins[0]}, items.Total-p.Load
		for i := range p.Places {
			p.Places[i].Bin ^= 1
		}
	}
	return p
}
