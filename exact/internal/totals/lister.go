package totals

import "slices"

// A lister finds the intervals of one arc.
type lister struct {
	*table
	after     int
	limit     int64   // on the cost
	least     int64   // load
	available []int32 // by kind
	visit     func(kinds []int32, load, cost int64) bool
	kinds     []int32
	gridDelay int64
	stopped   bool
}

// list visits every interval of so many jobs within the limits. It reports false if the meter or the visit stopped it.
func (l *lister) list(count int) (whole bool) {
	k := &l.Kinds[l.kind]
	l.kinds, l.stopped = slices.Grow(l.kinds[:0], count)[:count], false
	for kind := 0; k.Unstopped && kind < len(l.prizes) && !l.stopped; kind++ {
		if size := l.Items.Sizes[kind]; l.available[kind] > 0 {
			l.kinds[0] = int32(kind)
			l.offer(size, l.lot(kind, 1, 0))
		}
	}
	for load, cost := range l.row(len(l.prizes), count) {
		if cost <= l.limit && !k.Unstopped && (l.grid > 1 || int64(load) >= l.least) {
			l.gridDelay = l.delay(l.after, int64(load)*l.grid)
			l.trace(len(l.prizes), count, load, 0, 0)
		}
	}
	return l.meter.Spend(l.width/2) && !l.stopped
}

func (l *lister) offer(load, cost int64) {
	if delay := l.delay(l.after, load); delay != none && cost+delay <= l.limit && load >= l.least {
		l.stopped = !l.visit(l.kinds, load, cost+delay)
	}
}

// trace chooses so many more jobs among the first kinds, with that load on the grid.
func (l *lister) trace(used, count, load int, size, cost int64) {
	if l.stopped = l.stopped || !l.meter.Spend(6); count == 0 && !l.stopped {
		l.offer(size, cost)
	}
	limit := l.limit - l.gridDelay
	for kind := used - 1; kind >= 0 && count > 0 && !l.stopped && l.row(kind+1, count)[load]+cost <= limit; kind-- {
		each := l.Items.Sizes[kind]
		for copies := 1; copies <= min(count, int(l.available[kind])) && size+int64(copies)*each <= l.Kinds[l.kind].Capacity; copies++ {
			rest, with := load-copies*int(each/l.grid), cost+l.lot(kind, copies, count-copies)
			if l.kinds[count-copies] = int32(kind); rest >= 0 && l.row(kind, count-copies)[rest]+with <= limit {
				l.trace(kind, count-copies, rest, size+int64(copies)*each, with)
			}
		}
		l.meter.Used += 2
	}
}
