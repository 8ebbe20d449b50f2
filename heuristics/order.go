package heuristics

import (
	"cmp"
	"math/bits"
	"slices"
)

// A piece is a job or a whole batch, with its position before any sorting.
type piece struct {
	size     int64
	position int
}

func inputOrder(sizes []int64) []piece {
	pieces := make([]piece, len(sizes))
	for position, size := range sizes {
		pieces[position] = piece{size, position}
	}
	return pieces
}

// longestFirst sorts by falling size; equal sizes keep their input order.
func longestFirst(sizes []int64) []piece {
	pieces := inputOrder(sizes)
	positionBits := bits.Len(uint(len(sizes)))
	largest := slices.Max(sizes)
	if bits.Len64(uint64(largest))+positionBits > 64 {
		slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Compare(b.size, a.size) })
		return pieces
	}
	// Plain integers sort several times faster than pairs behind a comparison function.
	keys := make([]uint64, len(sizes))
	for position, size := range sizes {
		keys[position] = uint64(largest-size)<<positionBits | uint64(position)
	}
	slices.Sort(keys)
	for i, key := range keys {
		pieces[i] = piece{largest - int64(key>>positionBits), int(key & (1<<positionBits - 1))}
	}
	return pieces
}
