package complete

import "github.com/ratiolab/ratiolab/exact/internal/pack"

// narrow trims the node's window to the loads that bins can hold, and reports
// false if a bound leaves none. Other bounds only refuse, and never trim: a
// window that reaches as far as the bins do is what allows freeGain.
func (s *Search) narrow(n *node) bool {
	q := &n.query
	q.Window = q.Meet(pack.Window{Low: max(n.total-s.items.Room(q.Bins[1]), 0), High: min(s.items.Room(q.Bins[0]), n.total)})
	var bannedLoad [3]int64
	for i := range n.lots {
		bannedLoad[n.lots[i].banned] += n.lots[i].size * int64(n.lots[i].count)
	}
	left := *q
	left.Window = left.Meet(pack.Window{Low: bannedLoad[2], High: n.total - bannedLoad[1]})
	if left.Empty() || s.rules&wastedSpace != 0 && !s.fluidFits(n) {
		return false
	}
	if s.rules&largeItems != 0 {
		left.Window = left.Meet(pack.Window{Low: s.leftOver(n, q.Bins[1]), High: n.total - s.leftOver(n, q.Bins[0])})
	}
	for _, cut := range s.cuts {
		var weight int64
		for i := range n.lots {
			weight += cut.Weights[n.lots[i].kind] * int64(n.lots[i].count)
		}
		left.Window = cut.Narrow(left, weight, n.total)
	}
	return !left.Empty()
}

// fluidFits is the bound L2 of Martello and Toth on the node's items.
func (s *Search) fluidFits(n *node) bool {
	bins, rest := n.query.Bins[0]+n.query.Bins[1], n.total
	var fluid int64
	small := len(n.lots) - 1
	for i := 0; i < len(n.lots) && 2*n.lots[i].size > s.items.Capacity; i++ {
		gap, count := s.items.Capacity-n.lots[i].size, int64(n.lots[i].count)
		for ; n.lots[small].size <= gap; small-- {
			fluid += n.lots[small].size * int64(n.lots[small].count)
		}
		absorbed := min(fluid, gap*count)
		fluid -= absorbed
		rest -= absorbed + n.lots[i].size*count
		bins -= int(count)
	}
	return bins >= 0 && rest <= s.items.Room(bins)
}

// leftOver returns the least load of items above half a bin that a machine with
// that many bins must leave to the other.
func (s *Search) leftOver(n *node, bins int) int64 {
	var load int64
	for i := 0; i < len(n.lots) && 2*n.lots[i].size > s.items.Capacity; i++ {
		held := min(bins, int(n.lots[i].count))
		bins -= held
		load += n.lots[i].size * int64(int(n.lots[i].count)-held)
	}
	return load
}
