package pack

import (
	"math/bits"
	"slices"
)

// Coarse returns the items in at most so many kinds, each with the least size among those
// that it stands for. What holds the items holds these too.
func (it *Items) Coarse(kinds int) *Items {
	coarse := &Items{Capacity: it.Capacity, Number: it.Number}
	for start, step := 0, (len(it.Sizes)+kinds-1)/kinds; start < len(it.Sizes); start += step {
		end, count := min(start+step, len(it.Sizes)), int32(0)
		for _, c := range it.Counts[start:end] {
			count += c
		}
		coarse.Sizes, coarse.Counts = append(coarse.Sizes, it.Sizes[end-1]), append(coarse.Counts, count)
		coarse.Total += it.Sizes[end-1] * int64(count)
	}
	return coarse
}

// Refine turns places of the Coarse items into places of these.
func (it *Items) Refine(coarse *Items, places []Place) []Place {
	next, left := make([]int32, len(coarse.Sizes)), slices.Clone(it.Counts)
	for kind, at := 1, int32(0); kind < len(next); kind++ {
		for it.Sizes[at] >= coarse.Sizes[kind-1] {
			at++
		}
		next[kind] = at
	}
	refined := make([]Place, len(places))
	for i, place := range places {
		kind := next[place.Kind]
		if left[kind]--; left[kind] == 0 {
			next[place.Kind]++
		}
		refined[i] = Place{kind, place.Bin}
	}
	return refined
}

// Spread shares so many copies of each item between the two nearest sizes on a grid of the capacity, keeping
// their total. If the items fit k bins, these have a fractional packing in copies·k bins of the grid's size:
// the items of a bin can be rounded at random, with the right odds, so that their sum is at most rounded up.
func (it *Items) Spread(capacity, grid int64, copies int32) *Items {
	counts, touching := make([]int64, grid+2), make([]int64, grid+2)
	for kind, size := range it.Sizes {
		high, low := bits.Mul64(uint64(size), uint64(grid)*uint64(copies))
		scaled, _ := bits.Div64(high, low, uint64(capacity))
		below, above, count := scaled/uint64(copies), int64(scaled%uint64(copies)), int64(it.Counts[kind])
		counts[below], counts[below+1] = counts[below]+count*(int64(copies)-above), counts[below+1]+count*above
		touching[below], touching[below+1] = touching[below]+count, touching[below+1]+count
	}
	spread := &Items{Capacity: grid}
	for size := grid; size > 0; size-- {
		// A pattern may not have more of a size than there are, so a size with too few is left out.
		if count := counts[size]; count > 0 && count >= min(touching[size], grid/size) {
			spread.Sizes, spread.Counts = append(spread.Sizes, size), append(spread.Counts, int32(count))
			spread.Total, spread.Number = spread.Total+size*count, spread.Number+int(count)
		}
	}
	return spread
}
