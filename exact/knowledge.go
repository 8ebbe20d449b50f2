package exact

import (
	"cmp"
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/lower"
	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

const (
	// The packings kept hold at most this many places (32 MiB), beyond the two newest.
	maxKeptPlaces = 1 << 22
	maxPackings   = 64
	maxCuts       = 1024
)

// knowledge is what has been shown about a set of items. None of it depends on
// the maintenance time.
type knowledge struct {
	items    *pack.Items
	packings []*pack.Packing

	fewestBins int
	mostBins   int // first fit needs no more on a machine, whatever its items
	crowding   lower.Crowding
	sums       lower.Sums // nil until it is worth its cost
	cuts       []*lower.Cut
	refuted    []pack.Query
}

func newKnowledge(items *pack.Items, first *pack.Packing) *knowledge {
	k := &knowledge{items: items, packings: []*pack.Packing{first}, crowding: lower.NewCrowding(items)}
	k.fewestBins = max(lower.Bins(items, first.Bins[0]+first.Bins[1]), k.crowding.Bins())
	k.mostBins = int(min(int64(items.Number), 2*items.Total/items.Capacity+1))
	return k
}

// keep adds a packing. When there are too many, it drops the oldest except for
// spare and one with the fewest bins, which are hard to find again.
func (k *knowledge) keep(p, spare *pack.Packing) {
	k.packings = append(k.packings, p)
	if len(k.packings) <= min(maxPackings, max(maxKeptPlaces/k.items.Number, 3)) {
		return
	}
	tightest := k.tightest()
	oldest := slices.IndexFunc(k.packings, func(old *pack.Packing) bool { return old != spare && old != tightest })
	k.packings = slices.Delete(k.packings, oldest, oldest+1)
}

func (k *knowledge) tightest() *pack.Packing {
	return slices.MinFunc(k.packings, func(a, b *pack.Packing) int { return binsOf(a) - binsOf(b) })
}

func binsOf(p *pack.Packing) int { return p.Bins[0] + p.Bins[1] }

// refute records that the query has no answer.
func (k *knowledge) refute(q pack.Query) {
	if q.Low <= k.items.Total-k.items.Room(q.Bins[1]) && q.High >= k.items.Room(q.Bins[0]) {
		// No load is left for this share of the bins, so none is for any other.
		k.fewestBins = max(k.fewestBins, q.Bins[0]+q.Bins[1]+1)
	}
	k.refuted = append(k.refuted, q, pack.Query{Bins: [2]int{q.Bins[1], q.Bins[0]}, Window: q.Mirror(k.items.Total)})
}

// addCut keeps a cut, or failing room for it the query that it refutes.
func (k *knowledge) addCut(cut *lower.Cut, q pack.Query) {
	if len(k.cuts) < maxCuts {
		k.cuts = append(k.cuts, cut)
	} else {
		k.refute(q)
	}
}

// possibleLoads returns the loads of machine 0 that the bounds allow with those bins.
func (k *knowledge) possibleLoads(bins [2]int) pack.Window {
	total := k.items.Total
	leftOver := func(machine int) int64 {
		return max(total-k.items.Room(bins[machine]), k.crowding.LeftOver(bins[machine]))
	}
	q := pack.Query{Bins: bins, Window: pack.Window{Low: leftOver(1), High: total - leftOver(0)}}
	for _, cut := range k.cuts {
		q.Window = cut.Narrow(q, cut.Weight, total)
	}
	return q.Window
}

// openAtMost returns the largest load up to the given one that is a subset sum
// and not refuted for those bins. It stops at the first load below floor ≥ 0.
func (k *knowledge) openAtMost(bins [2]int, load, floor int64) int64 {
	for moved := true; moved && load >= floor; {
		if moved = false; k.sums != nil {
			load = k.sums.AtMost(load)
		}
		for i := len(k.refuted) - 1; i >= 0; i-- {
			if q := &k.refuted[i]; q.Holds(load) && bins[0] <= q.Bins[0] && bins[1] <= q.Bins[1] {
				load, moved = q.Low-1, true
			}
		}
	}
	return load
}

// openAtLeast is openAtMost upwards, which is downwards for the other machine.
func (k *knowledge) openAtLeast(bins [2]int, load, ceiling int64) int64 {
	total := k.items.Total
	return total - k.openAtMost([2]int{bins[1], bins[0]}, total-load, total-ceiling)
}

// widen opens the query's window on a side where no packing is known to lie.
// One-sided questions allow stronger dominance, and their refutations serve
// every maintenance time. With no packing at all, it asks for plain bin packing.
func (k *knowledge) widen(q pack.Query) pack.Query {
	var enoughBins, below, above bool
	for _, p := range k.packings {
		enoughBins = enoughBins || binsOf(p) <= q.Bins[0]+q.Bins[1]
		if p.Bins[0] <= q.Bins[0] && p.Bins[1] <= q.Bins[1] {
			below, above = below || p.Load < q.Low, above || p.Load > q.High
		}
	}
	switch {
	case !enoughBins:
		return pack.Query{Bins: [2]int{q.Bins[0] + q.Bins[1], 0}, Window: pack.Window{High: k.items.Total}}
	case q.Bins[0] == q.Bins[1]: // each packing has its mirror image on the other side
	case !below:
		q.Low = 0
	case !above:
		q.High = k.items.Total
	}
	return q
}

// nearest returns the packing from which local search best starts on the query.
func (k *knowledge) nearest(q pack.Query) *pack.Packing {
	return slices.MinFunc(k.packings, func(a, b *pack.Packing) int {
		surplus := func(p *pack.Packing) int { return max(binsOf(p)-q.Bins[0]-q.Bins[1], 0) }
		misplaced := func(p *pack.Packing) int { return max(p.Bins[0]-q.Bins[0], p.Bins[1]-q.Bins[1], 0) }
		return cmp.Or(surplus(a)-surplus(b), misplaced(a)-misplaced(b), cmp.Compare(q.Distance(a.Load), q.Distance(b.Load)))
	})
}
