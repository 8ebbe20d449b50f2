package complete

import (
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

// tightMachine returns the machine that may waste far less than the other, or -1.
func (s *Search) tightMachine(root *node) int {
	waste := func(machine int) int64 { return s.items.Room(root.query.Bins[machine]) - root.window(machine).Low }
	for machine := range 2 {
		if s.rules&tightFirst != 0 && 2*waste(machine) < waste(1-machine) {
			return machine
		}
	}
	return -1
}

func (n *node) window(machine int) pack.Window {
	if machine == 0 {
		return n.query.Window
	}
	return n.query.Mirror(n.total)
}

// unlimited reports whether the window lets a machine take all that its bins hold.
func (s *Search) unlimited(n *node, machine int) bool {
	return n.window(machine).High >= s.items.Room(n.query.Bins[machine]) || n.window(machine).High >= n.total
}

// placeLargest branches on the machine and the bin of the largest item.
func (s *Search) placeLargest(depth int) pack.Status {
	n := &s.nodes[depth]
	bins := n.query.Bins
	// Full bins are tried first, so start on the machine that needs them more.
	first := 0
	if bins[0] > 0 && bins[1] > 0 && n.window(1).Low/int64(bins[1]) > n.window(0).Low/int64(bins[0]) {
		first = 1
	}
	for _, machine := range [2]int{first, 1 - first} {
		if bins[machine] == 0 || n.lots[0].banned>>machine&1 == 1 {
			continue
		}
		if status := s.openBin(depth, machine, 0); status != pack.Refuted {
			return status
		}
		if s.rules&symmetry != 0 && bins[0] == bins[1] && n.window(0) == n.window(1) && !anyBanned(n.lots) {
			s.leanIf(0, !s.unlimited(n, 0))
			s.leanIf(1, !s.unlimited(n, 1))
			break
		}
	}
	return pack.Refuted
}

// fillMachine branches on the largest item that a machine gets, and leaves the
// other machine's bins for later. It suits a machine that needs much load: its
// bins must be full, so there are few ways to fill them.
func (s *Search) fillMachine(depth, machine int) pack.Status {
	n, ban := &s.nodes[depth], uint8(1)<<machine
	defer func() {
		for i := range n.lots {
			if l := &n.lots[i]; l.passedOver {
				l.banned, l.passedOver = 0, false
			}
		}
	}()
	for i := range n.lots {
		l := &n.lots[i]
		if l.banned == ban {
			continue
		}
		if status := s.openBin(depth, machine, i); status != pack.Refuted || l.banned != 0 {
			return status
		}
		l.banned, l.passedOver = ban, true
		if !s.narrow(n) {
			return pack.Refuted
		}
	}
	return s.placeLargest(depth)
}

func anyBanned(lots []lot) bool {
	return slices.ContainsFunc(lots, func(l lot) bool { return l.banned != 0 })
}
