package halves

import (
	"slices"
	"sort"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

// maxEntries caps a table at 48 MiB.
const maxEntries = 1 << 22

// A Table lists every subset of some neighbouring kinds, by rising load. It does not
// change once built, so workers can share it.
type Table struct {
	firstKind int
	loads     []int64
	codes     []uint32 // the count of each kind, in mixed radix, firstKind lowest
}

// Tables keeps the small tables of one set of items, and the last large one.
type Tables struct {
	small []*Table
	large *Table
}

const smallTable = 1 << 12

// For returns a table that suits the window and takes about that much work to
// build at most, or nil if the meter stops.
func (ts *Tables) For(items *pack.Items, window pack.Window, work int64, meter *pack.Meter) *Table {
	first, entries, spread := len(items.Sizes), int64(1), int64(0)
	for first > (len(items.Sizes)-1)/2 {
		more := entries * int64(items.Counts[first-1]+1)
		spread += items.Sizes[first-1] * int64(items.Counts[first-1])
		// With many entries in one window, searching prunes better than listing.
		if more > min(maxEntries, work/8) || more > 2*spread/(window.High-window.Low+1) {
			break
		}
		first, entries = first-1, more
	}
	suits := func(old *Table) bool { return old != nil && first-2 <= old.firstKind && old.firstKind <= first }
	if at := slices.IndexFunc(ts.small, suits); at >= 0 {
		return ts.small[at]
	}
	if suits(ts.large) {
		return ts.large
	}
	if entries > smallTable {
		ts.large = nil // so that two are never held at once
		ts.large = newTable(items, first, len(items.Sizes), entries, meter)
		return ts.large
	}
	t := newTable(items, first, len(items.Sizes), entries, meter)
	if t != nil {
		ts.small = append(ts.small, t)
	}
	return t
}

// newTable lists the subsets, so many entries, of the kinds from first to before end.
func newTable(items *pack.Items, first, end int, entries int64, meter *pack.Meter) *Table {
	t := &Table{firstKind: first, loads: make([]int64, 1, entries), codes: make([]uint32, 1, entries)}
	for kind := end - 1; kind >= first; kind-- {
		if !t.extend(items.Sizes[kind], uint32(items.Counts[kind]), meter) {
			return nil
		}
	}
	return t
}

// extend merges in a copy of the table for each count of a new kind. Merging
// from the back needs no second buffer, as no write passes an unread entry.
func (t *Table) extend(size int64, count uint32, meter *pack.Meter) bool {
	if count == 1 {
		return t.extendByOne(size, meter)
	}
	unread := make([]int, count+1)
	for taken := range unread {
		unread[taken] = len(t.loads)
	}
	entries := len(t.loads) * len(unread)
	t.loads, t.codes = t.loads[:entries], t.codes[:entries]
	for at := entries - 1; at >= 0; at-- {
		best, bestLoad := 0, int64(-1)
		for taken, left := range unread {
			if left > 0 {
				if load := t.loads[left-1] + int64(taken)*size; load > bestLoad {
					best, bestLoad = taken, load
				}
			}
		}
		unread[best]--
		t.loads[at], t.codes[at] = bestLoad, t.codes[unread[best]]*(count+1)+uint32(best)
		if at%64 == 0 && !meter.Spend(128*len(unread)) {
			return false
		}
	}
	return true
}

// extendByOne is extend for the usual case, in a merge that compiles without branches.
func (t *Table) extendByOne(size int64, meter *pack.Meter) bool {
	without, with := len(t.loads)-1, len(t.loads)-1
	t.loads, t.codes = t.loads[:2*len(t.loads)], t.codes[:2*len(t.codes)]
	for at := len(t.loads) - 1; with >= 0; at-- {
		taken := int(uint64(t.loads[without]-t.loads[with]-size) >> 63)
		from := without + taken*(with-without)
		t.loads[at], t.codes[at] = t.loads[from]+int64(taken)*size, 2*t.codes[from]+uint32(taken)
		without, with = without-1+taken, with-taken
		if at%64 == 0 && !meter.Spend(192) {
			return false
		}
	}
	// The entries that are lighter than the new item stay where they are.
	for ; without >= 0; without-- {
		t.codes[without] *= 2
	}
	return true
}

// firstFrom returns the index of the first entry with at least that load.
func (t *Table) firstFrom(load int64) int {
	return sort.Search(len(t.loads), func(i int) bool { return t.loads[i] >= load })
}
