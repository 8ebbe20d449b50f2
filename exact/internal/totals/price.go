package totals

import (
	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

const (
	maxCells = 1 << 22 // for all kinds of machine: 32 MiB
	maxWidth = 1024
	none     = pack.Huge
)

// A table prices the intervals of one kind of machine. Costs are times the scale, less the jobs' prizes.
// Sizes are rounded down to a grid where they are large, so that every entry is a lower bound.
type table struct {
	*Solver
	kind        int
	most, width int
	afters      int // the numbers of later jobs that some arc has
	grid        int64
	cells       []int64   // [kinds of job used][count][load]: the least cost with no job after it
	arcs        [][]int64 // [after][count]: the least cost of an interval
}

func (s *Solver) newTable(kind int) *table {
	t, k, items := &table{Solver: s, kind: kind, most: 1, width: 1, grid: none}, &s.Kinds[kind], s.Items
	if k.Unstopped {
		// Each job counts as an interval.
		t.grid = items.Sizes[0] + 1
	} else {
		t.most = 0
		for kind, room := len(items.Sizes)-1, k.Capacity; kind >= 0; kind-- {
			held := min(int64(items.Counts[kind]), room/items.Sizes[kind])
			t.most, room = t.most+int(held), room-held*items.Sizes[kind]
		}
		t.grid = k.Capacity/int64(max(min(maxWidth, maxCells/len(s.Kinds)/(len(items.Sizes)+1)/(t.most+1)), 1)) + 1
		t.width = int(k.Capacity/t.grid) + 1
	}
	t.cells = make([]int64, (len(items.Sizes)+1)*(t.most+1)*t.width)
	for range items.Number {
		t.arcs = append(t.arcs, make([]int64, t.most+1))
	}
	return t
}

func (t *table) row(kinds, count int) []int64 {
	return t.cells[(kinds*(t.most+1)+count)*t.width:][:t.width]
}

// lot returns the cost of some jobs of a kind that run just before so many longer ones.
func (t *table) lot(kind, copies, longer int) int64 {
	return int64(copies*(2*longer+copies+1)/2)*t.Items.Sizes[kind]*t.Kinds[t.kind].Rate*t.scale - int64(copies)*t.prizes[kind]
}

// delay returns what an interval costs the jobs after it, or none if that alone is too much.
func (t *table) delay(after int, load int64) int64 {
	if delay := pack.Times(int64(after), t.Kinds[t.kind].span(load)); delay <= t.ceiling {
		return delay * t.scale
	}
	return none
}

func (t *table) fill() {
	k, items, layer := &t.Kinds[t.kind], t.Items, (t.most+1)*t.width
	for i := range layer {
		t.cells[i] = none
	}
	t.cells[0] = 0
	for kind, size := range items.Sizes {
		copy(t.cells[(kind+1)*layer:][:layer], t.cells[kind*layer:])
		for copies := 1; copies <= min(int(items.Counts[kind]), t.most) && int64(copies)*size <= k.Capacity; copies++ {
			for longer := 0; longer+copies <= t.most; longer++ {
				to, cost := t.row(kind+1, longer+copies)[int64(copies)*(size/t.grid):], t.lot(kind, copies, longer)
				for load, old := range t.row(kind, longer)[:len(to)] {
					if old != none {
						to[load] = min(to[load], old+cost)
					}
				}
			}
			t.meter.Spend(layer / 2)
		}
	}
	for after, arcs := range t.arcs[:t.afters] {
		for count := range arcs {
			arcs[count] = none
		}
		t.eachEnding(after, func(count, _ int, cost int64) { arcs[count] = min(arcs[count], cost) })
	}
}

// eachEnding visits the least cost of each number of jobs and load on the grid. Where each job is an interval, the load stands for its kind.
func (t *table) eachEnding(after int, visit func(count, load int, cost int64)) {
	if t.Kinds[t.kind].Unstopped {
		for kind, size := range t.Items.Sizes {
			if delay := t.delay(after, size); delay != none {
				visit(1, kind, t.lot(kind, 1, 0)+delay)
			}
		}
		t.meter.Spend(3 * len(t.prizes))
		return
	}
	most := min(t.most, t.Items.Number-after)
	for load := range t.width {
		delay := t.delay(after, int64(load)*t.grid)
		for count := 1; count <= most && delay != none; count++ {
			if cost := t.row(len(t.prizes), count)[load]; cost != none {
				visit(count, load, cost+delay)
			}
		}
	}
	t.meter.Spend(t.width * (most + 2))
}

// use adds the jobs of the interval that the table deems cheapest, which on a coarse grid may overflow.
func (t *table) use(after, count int, used []float64) {
	load := -1
	t.eachEnding(after, func(jobs, at int, cost int64) {
		if jobs == count && cost == t.arcs[after][count] {
			load = at
		}
	})
	if t.Kinds[t.kind].Unstopped {
		used[load]++
		return
	}
	for kind := len(used) - 1; count > 0; kind-- {
		copies, step := 0, int(t.Items.Sizes[kind]/t.grid)
		for cost := t.row(kind+1, count)[load]; t.row(kind, count-copies)[load-copies*step]+t.lot(kind, copies, count-copies) != cost; {
			copies++
		}
		used[kind], count, load = used[kind]+float64(copies), count-copies, load-copies*step
	}
}
