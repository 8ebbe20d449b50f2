package complete

import "github.com/ratiolab/ratiolab/exact/internal/pack"

// narrow trims the node's window to the loads that bins can hold, and reports
// false if a bound leaves none. Other bounds only refuse, and never trim: a
// window that reaches as far as the bins do is what allows freeGain.
func (s *Search) narrow(n *node) bool {
	s.meter.Spend(30 + (4+len(s.cuts))*len(n.lots))
	n.reach = pack.Window{Low: n.total - s.items.Room(n.query.Bins[1]), High: s.items.Room(n.query.Bins[0])}.Meet(pack.Window{High: n.total})
	n.query.Window = n.query.Meet(n.reach)
	var bannedLoad [3]int64
	for i := range n.lots {
		bannedLoad[n.lots[i].banned] += n.lots[i].size * int64(n.lots[i].count)
	}
	possible := pack.Query{Bins: n.query.Bins, Window: n.reach.Meet(pack.Window{Low: bannedLoad[2], High: n.total - bannedLoad[1]})}
	if s.rules&largeItems != 0 {
		possible.Window = possible.Meet(s.largeLoads(n, bannedLoad))
	}
	for _, cut := range s.cuts {
		var weight int64
		for i := range n.lots {
			weight += cut.Weights[n.lots[i].kind] * int64(n.lots[i].count)
		}
		possible.Window = cut.Narrow(possible, weight, n.total)
	}
	switch {
	case possible.Empty() || s.rules&wastedSpace != 0 && !s.fluidFits(n):
	case possible.Low > n.query.High:
		s.leans[0]++
	case possible.High < n.query.Low:
		s.leans[1]++
	default:
		return !n.query.Empty()
	}
	return false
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

// largeLoads bounds the loads by the items above half a bin, of which a machine
// takes one for each bin at most. It returns the window that they leave.
func (s *Search) largeLoads(n *node, bannedLoad [3]int64) pack.Window {
	large, free := 0, n.query.Bins
	for ; large < len(n.lots) && 2*n.lots[large].size > s.items.Capacity; large++ {
		if l := &n.lots[large]; l.banned != 0 {
			free[l.banned&1] -= int(l.count)
		}
	}
	if free[0] < 0 || free[1] < 0 {
		return pack.Window{Low: 1}
	}
	leftOver := [2]int64{bannedLoad[1], bannedLoad[2]}
	for i := range n.lots[:large] {
		if l := &n.lots[i]; l.banned == 0 {
			for machine := range free {
				held := min(free[machine], int(l.count))
				free[machine] -= held
				leftOver[machine] += l.size * int64(int(l.count)-held)
			}
		}
	}
	return pack.Window{Low: leftOver[1], High: n.total - leftOver[0]}
}
