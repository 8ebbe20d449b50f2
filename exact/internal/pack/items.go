// Package pack has the vocabulary that the solver's methods share.
//
// They all answer one question, in which the maintenance time plays no part:
// do the jobs fit into so many bins (intervals) on each machine, with the first
// machine's load inside a given window?
package pack

import (
	"cmp"
	"math/bits"
	"slices"
)

// Items are jobs grouped into kinds of equal size. Sizes fall strictly, and
// each is from 1 to Capacity.
type Items struct {
	Sizes    []int64
	Counts   []int32
	Capacity int64
	Total    int64 // of all sizes
	Number   int   // of items
}

// Group makes Items of sizes in any order.
func Group(sizes []int64, capacity int64) *Items {
	falling := func(a, b int64) int { return cmp.Compare(b, a) }
	if !slices.IsSortedFunc(sizes, falling) {
		sizes = slices.SortedFunc(slices.Values(sizes), falling)
	}
	kinds := min(int64(len(sizes)), capacity)
	items := &Items{Sizes: make([]int64, 0, kinds), Counts: make([]int32, 0, kinds), Capacity: capacity, Number: len(sizes)}
	for _, size := range sizes {
		if last := len(items.Sizes) - 1; last < 0 || items.Sizes[last] != size {
			items.Sizes = append(items.Sizes, size)
			items.Counts = append(items.Counts, 0)
		}
		items.Counts[len(items.Counts)-1]++
		items.Total += size
	}
	return items
}

// Room returns the capacity of that many bins, or Total if that is less, so
// that it cannot overflow.
func (it *Items) Room(bins int) int64 {
	if high, low := bits.Mul64(uint64(bins), uint64(it.Capacity)); high == 0 && low < uint64(it.Total) {
		return int64(low)
	}
	return it.Total
}

// A Window is the loads from Low to High, both included.
type Window struct{ Low, High int64 }

// Empty reports whether the window holds no load.
func (w Window) Empty() bool { return w.Low > w.High }

// Holds reports whether the load lies in the window.
func (w Window) Holds(load int64) bool { return w.Low <= load && load <= w.High }

// Meet returns the loads that lie in both windows.
func (w Window) Meet(other Window) Window {
	return Window{max(w.Low, other.Low), min(w.High, other.High)}
}

// Mirror returns the other machine's window.
func (w Window) Mirror(total int64) Window { return Window{total - w.High, total - w.Low} }

// Distance returns how far the load lies outside the window.
func (w Window) Distance(load int64) int64 { return max(w.Low-load, load-w.High, 0) }

// A Query asks for a packing with at most Bins[m] bins on machine m and with
// the load of machine 0 in the window.
type Query struct {
	Bins [2]int
	Window
}

// Status is what a method found out about a Query.
type Status int

const (
	Unknown Status = iota // the method gave up
	Found
	Refuted
)

// A Part is one of several shares of a search tree. The zero value is all of it.
type Part struct{ Index, Of int }

// Owns reports whether the subtree with that hash belongs to the part.
func (p Part) Owns(hash uint64) bool { return p.Of <= 1 || int(hash>>33)%p.Of == p.Index }

// Mix folds a value into a hash.
func Mix(hash, value uint64) uint64 {
	high, low := bits.Mul64(hash^value^0x2545f4914f6cdd1d, 0x9e3779b97f4a7c15)
	return high ^ low
}
