package repair

import (
	"cmp"
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

const (
	balanceEvery = 4096
	maxPairs     = 200
	maxSplits    = 6       // of one pair, with the present one
	maxCombined  = 1 << 15 // in each half
)

// A split gives the first of two bins the items in a mask.
type split struct {
	mask int
	gain int64
}

// A pairing is two bins on different machines, and ways to split their last items.
type pairing struct {
	a, b, fromA, fromB int
	freed              []int32
	splits             []split
}

// A combination is one split of each pairing of a half, in mixed radix.
type combination struct {
	gain int64
	code int
}

// balance re-splits many pairs of bins at once, to hit a narrow range of loads that single
// moves miss when times are large. It meets in the middle. No bin may be overfull.
func (s *Search) balance(meter *pack.Meter) {
	debtor := s.someDebtor()
	ma, mb := &s.machines[debtor], &s.machines[s.belowBut(len(s.machines), debtor)]
	if ma.spare >= 0 || s.bins[ma.start].free > 0 || s.bins[mb.start].free > 0 {
		return
	}
	goal := pack.Window{Low: -s.items.Total, High: -((ma.rate - 1 - ma.spare) / ma.rate)}
	if mb.rate > 0 {
		if goal.Low = -(mb.spare / mb.rate); goal.Empty() {
			return
		}
	}
	var halves [2][]pairing
	lists := [2][]combination{{{}}, {{}}}
	for _, p := range s.pairings(ma, mb, meter) {
		half := min(max(len(lists[0])-len(lists[1]), 0), 1)
		if len(lists[half])*len(p.splits) > maxCombined {
			break
		}
		halves[half], lists[half] = append(halves[half], p), combine(lists[half], p.splits)
	}
	meter.Spend(8 * (len(lists[0]) + len(lists[1])))
	closest, codes := goal.Distance(0), [2]int{}
	for i, j := 0, len(lists[1])-1; i < len(lists[0]) && j >= 0 && closest > 0; {
		gain := lists[0][i].gain + lists[1][j].gain
		if goal.Distance(gain) < closest {
			closest, codes = goal.Distance(gain), [2]int{lists[0][i].code, lists[1][j].code}
		}
		if gain < goal.Low {
			i++
		} else {
			j--
		}
	}
	for half, code := range codes {
		for _, p := range halves[half] {
			chosen := p.splits[code%len(p.splits)]
			s.refill(p.a, p.fromA, p.freed, chosen.mask, chosen.gain)
			s.refill(p.b, p.fromB, p.freed, ^chosen.mask, -chosen.gain)
			code /= len(p.splits)
		}
	}
}

// pairings returns disjoint pairs, those that allow the finest changes first.
func (s *Search) pairings(ma, mb *machine, meter *pack.Meter) (all []pairing) {
	offset, paired := s.below(ma.end-ma.start), map[int]bool{}
	for i := range min(ma.end-ma.start, maxPairs) {
		p := pairing{a: ma.start + (i+offset)%(ma.end-ma.start), b: -1}
		for tries := 0; tries < 8 && (p.b < mb.start || p.b >= mb.end || paired[p.b]); tries++ {
			if p.b = s.nearBin(p.a); tries >= 4*(offset%2) {
				p.b = mb.start + s.below(mb.end-mb.start)
			}
		}
		if paired[p.b] {
			continue
		}
		paired[p.b] = true
		a, b := &s.bins[p.a], &s.bins[p.b]
		p.fromA, p.fromB = min(len(a.kinds), 4), min(len(b.kinds), 4)
		p.freed = slices.Concat(s.lastAtRandom(a, p.fromA), s.lastAtRandom(b, p.fromB))
		sums, present := s.subsetSums(p.freed), 1<<p.fromA-1
		for mask, sum := range sums {
			if gain := sum - sums[present]; gain != 0 && a.load+gain <= a.capacity && b.load-gain <= b.capacity {
				p.splits = append(p.splits, split{mask, gain})
			}
		}
		slices.SortFunc(p.splits, func(x, y split) int {
			return cmp.Or(cmp.Compare(max(x.gain, -x.gain), max(y.gain, -y.gain)), x.mask-y.mask)
		})
		if meter.Spend(100 + 2*len(sums) + 20*len(p.splits)); len(p.splits) > 0 {
			p.splits = slices.Insert(p.splits[:min(len(p.splits), maxSplits-1)], 0, split{mask: present})
			all = append(all, p)
		}
	}
	coarseness := func(p pairing) int64 { return max(p.splits[1].gain, -p.splits[1].gain) }
	slices.SortStableFunc(all, func(x, y pairing) int { return cmp.Compare(coarseness(x), coarseness(y)) })
	return all
}

// combine extends a list that rises by gain with each of some splits.
func combine(list []combination, splits []split) (all []combination) {
	for digit, with := range splits {
		merged := make([]combination, 0, len(all)+len(list))
		for _, c := range list {
			c = combination{c.gain + with.gain, c.code + digit*len(list)}
			for ; len(all) > 0 && all[0].gain <= c.gain; all = all[1:] {
				merged = append(merged, all[0])
			}
			merged = append(merged, c)
		}
		all = append(merged, all...)
	}
	return all
}
