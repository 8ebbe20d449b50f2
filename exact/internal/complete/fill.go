package complete

import "github.com/ratiolab/ratiolab/exact/internal/pack"

// openBin starts a bin with an item of lot first and tries its completions.
func (s *Search) openBin(depth, machine, first int) pack.Status {
	n := &s.nodes[depth]
	window := n.window(machine)
	n.machine, n.firstPlace = machine, len(s.places)
	n.least = window.Low - s.items.Room(n.query.Bins[machine]-1)
	n.most = min(window.High, s.items.Capacity)
	if n.query.Bins[machine] == 0 {
		return pack.Refuted
	}
	if n.lots[first].size > n.most {
		s.leanIf(machine, !s.unlimited(n, machine))
		return pack.Refuted
	}
	// What this machine must take is what the other may not.
	s.leanIf(1-machine, n.least > n.lots[first].size && !s.unlimited(n, 1-machine))
	var behind int64
	for i := len(n.lots) - 1; i >= first; i-- {
		l := &n.lots[i]
		if l.behind = behind; l.banned>>machine&1 == 0 {
			behind += l.size * int64(l.count)
		}
	}
	return s.take(depth, first, 0)
}

// take adds one item of lot i to the bin, then every choice of further items
// that are no larger.
func (s *Search) take(depth, i int, load int64) pack.Status {
	n := &s.nodes[depth]
	n.lots[i].taken++
	load += n.lots[i].size
	s.places = append(s.places, pack.Place{Kind: n.lots[i].kind, Bin: int32(2*depth + n.machine)})
	if !s.meter.Spend(8 + len(n.lots) - i) {
		return pack.Unknown
	}
	for next := i; next < len(n.lots); next++ {
		l := &n.lots[next]
		if l.size > s.items.Capacity-load || l.taken == l.count || l.banned>>n.machine&1 == 1 {
			continue
		}
		if l.size > n.most-load {
			s.leanIf(n.machine, !s.unlimited(n, n.machine))
			continue
		}
		if load+l.size*int64(l.count-l.taken)+l.behind < n.least {
			break
		}
		if status := s.take(depth, next, load); status != pack.Refuted {
			return status
		}
	}
	if load >= n.least {
		if status := s.closeBin(depth, load); status != pack.Refuted {
			return status
		}
	}
	n.lots[i].taken--
	s.places = s.places[:len(s.places)-1]
	return pack.Refuted
}

// closeBin goes on to the subproblem that the filled bin leaves.
func (s *Search) closeBin(depth int, load int64) pack.Status {
	n, child := &s.nodes[depth], &s.nodes[depth+1]
	if depth < s.splitDepth {
		child.path = n.path
		for _, place := range s.places[n.firstPlace:] {
			child.path = pack.Mix(child.path, uint64(place.Kind)<<32|uint64(place.Bin))
		}
		if depth+1 == s.splitDepth && !s.part.Owns(child.path) {
			return pack.Refuted
		}
	}
	child.query, child.total = n.query, n.total-load
	child.query.Bins[n.machine]--
	if n.machine == 0 {
		child.query.Low -= load
		child.query.High -= load
	}
	s.meter.Spend(10 + 3*len(n.lots))
	if !s.passOn(n, child, s.items.Capacity-load) {
		return pack.Refuted
	}
	return s.solve(depth + 1)
}
