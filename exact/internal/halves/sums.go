package halves

import "github.com/ratiolab/ratiolab/exact/internal/pack"

// Sums knows every subset sum of few items with large sizes, as two tables of
// half the kinds each (Horowitz and Sahni, 1974). Together they take at most 48 MiB.
type Sums struct {
	items        *pack.Items
	large, small *Table
}

// halve returns the kind at which both tables are about equally long, and their lengths.
func halve(items *pack.Items) (middle int, large, small int64) {
	large, small = 1, 1
	for end := len(items.Counts); middle < end && max(large, small) <= maxEntries; {
		if large <= small {
			large, middle = large*int64(items.Counts[middle]+1), middle+1
		} else {
			small, end = small*int64(items.Counts[end-1]+1), end-1
		}
	}
	return middle, large, small
}

// SumsCost returns the work that NewSums takes, and whether its memory is allowed.
func SumsCost(items *pack.Items) (work int64, allowed bool) {
	_, large, small := halve(items)
	return 8 * (large + small), large+small <= maxEntries
}

// NewSums builds the tables, which SumsCost must allow. It returns nil if the meter stops it.
func NewSums(items *pack.Items, meter *pack.Meter) *Sums {
	middle, large, small := halve(items)
	s := &Sums{items, newTable(items, 0, middle, large, meter), newTable(items, middle, len(items.Sizes), small, meter)}
	if s.large == nil || s.small == nil {
		return nil
	}
	return s
}

// AtMost returns the largest subset sum up to load ≥ 0, and that subset's count of each kind.
func (s *Sums) AtMost(load int64, meter *pack.Meter) (best int64, counts []int32) {
	var bestLarge, bestSmall int
	j := len(s.small.loads) - 1
	for i, large := range s.large.loads {
		if large > load {
			break
		}
		for large+s.small.loads[j] > load {
			j--
		}
		if sum := large + s.small.loads[j]; sum > best {
			best, bestLarge, bestSmall = sum, i, j
		}
	}
	meter.Spend(len(s.large.loads) + len(s.small.loads))
	code := s.large.codes[bestLarge]
	for kind, count := range s.items.Counts {
		if kind == s.small.firstKind {
			code = s.small.codes[bestSmall]
		}
		counts, code = append(counts, int32(code%uint32(count+1))), code/uint32(count+1)
	}
	return best, counts
}

// FirstFit gives machine 0 those counts and machine 1 the rest, and packs each by FFD.
func FirstFit(items *pack.Items, first []int32, meter *pack.Meter) (places []pack.Place) {
	for machine := range int32(2) {
		s := newSide(items, items.Number, nil, meter)
		for kind, count := range first {
			if machine == 1 {
				count = items.Counts[kind] - count
			}
			s.add(kind, count)
		}
		for _, place := range s.places {
			places = append(places, pack.Place{Kind: place.Kind, Bin: place.Bin + machine})
		}
	}
	return places
}
