package halves

import (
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

// TableFor returns a table that suits the window and takes about that much work
// to build at most: old if it will do, nil if the meter stops.
func TableFor(items *pack.Items, window pack.Window, work int64, old *Table, meter *pack.Meter) *Table {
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
	if old != nil && first-2 <= old.firstKind && old.firstKind <= first {
		return old
	}
	return newTable(items, first, len(items.Sizes), entries, meter)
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

// firstFrom returns the index of the first entry with at least that load.
func (t *Table) firstFrom(load int64) int {
	return sort.Search(len(t.loads), func(i int) bool { return t.loads[i] >= load })
}
