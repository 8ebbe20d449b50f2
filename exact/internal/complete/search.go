// Package complete decides queries by bin completion (Korf, 2002), extended to
// two machines: take the largest item left, and try every way to finish its bin
// on either machine.
//
// Ordinary dominance would move items between the machines and so change their
// loads. Here a bin that an item could improve bans that item from the rest of
// its machine instead. docs/solver.md has the argument.
package complete

import (
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/lower"
	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

// A rule is a way to prune. Each is valid alone and with any of the others.
type rule uint

const (
	banFitting rule = 1 << iota
	banSwapping
	freeGain
	wastedSpace
	largeItems
	symmetry
	deadEnds
	allRules = 1<<iota - 1
)

// maxStack caps the lots held for all depths together, at 32 MiB.
const maxStack = 1 << 20

// A lot is the remaining items of one kind at one node.
type lot struct {
	size   int64
	behind int64 // load of the later lots that may join the bin being filled
	kind   int32
	count  int32
	taken  int32 // into the bin being filled
	banned uint8 // bit m: not on machine m
}

// A node is a subproblem, and the bin that is being filled in it.
type node struct {
	lots        []lot
	query       pack.Query
	total       int64
	machine     int
	least, most int64 // load of the bin
	firstPlace  int
	path        uint64
}

// A Search remembers dead ends from one query to the next.
type Search struct {
	items *pack.Items
	rules rule
	dead  deadEndTable

	cuts       []*lower.Cut
	meter      *pack.Meter
	part       pack.Part
	splitDepth int
	stack      []lot
	nodes      []node
	places     []pack.Place
}

// New returns a Search for subsets of the items.
func New(items *pack.Items) *Search {
	return &Search{items: items, rules: allRules, dead: newDeadEndTable(items)}
}

// Run decides the query for counts[kind] items of each kind. With a Part,
// Refuted speaks for that part alone. The places are valid until the next Run.
func (s *Search) Run(counts []int32, q pack.Query, cuts []*lower.Cut, part pack.Part, meter *pack.Meter) ([]pack.Place, pack.Status) {
	bins := q.Bins[0] + q.Bins[1]
	depths := min(bins, s.items.Number) + 1
	if depths*len(counts) > maxStack {
		return nil, pack.Unknown
	}
	s.cuts, s.meter, s.part, s.splitDepth = cuts, meter, part, 0
	if part.Of > 1 {
		s.splitDepth = max(min(bins/2, 3), 1)
	}
	s.stack = slices.Grow(s.stack[:0], depths*len(counts))
	s.nodes = slices.Grow(s.nodes[:0], depths)[:depths]
	s.places = slices.Grow(s.places[:0], s.items.Number)
	root := node{lots: s.stack, query: q}
	for kind, count := range counts {
		if size := s.items.Sizes[kind]; count > 0 {
			root.lots = append(root.lots, lot{size: size, kind: int32(kind), count: count})
			root.total += size * int64(count)
		}
	}
	s.nodes[0] = root
	status := s.solve(0)
	return s.places, status
}

func (s *Search) solve(depth int) pack.Status {
	n := &s.nodes[depth]
	if !s.meter.Spend(30 + (4+len(s.cuts))*len(n.lots)) {
		return pack.Unknown
	}
	if !s.narrow(n) {
		return pack.Refuted
	}
	if len(n.lots) == 0 {
		return pack.Found
	}
	remember := s.rules&deadEnds != 0 && n.query.Bins[0]+n.query.Bins[1] > 2
	if remember && s.dead.covers(n) {
		return pack.Refuted
	}
	windows := [2]pack.Window{n.query.Window, n.query.Mirror(n.total)}
	bins := n.query.Bins
	// Full bins are tried first, so start on the machine that needs them more.
	first := 0
	if bins[0] > 0 && bins[1] > 0 && windows[1].Low/int64(bins[1]) > windows[0].Low/int64(bins[0]) {
		first = 1
	}
	for _, machine := range [2]int{first, 1 - first} {
		if bins[machine] == 0 || n.lots[0].banned>>machine&1 == 1 {
			continue
		}
		if status := s.openBin(depth, machine, windows[machine]); status != pack.Refuted {
			return status
		}
		if s.rules&symmetry != 0 && bins[0] == bins[1] && windows[0] == windows[1] && !anyBanned(n.lots) {
			break
		}
	}
	if remember && depth >= s.splitDepth {
		s.dead.add(n)
	}
	return pack.Refuted
}

func anyBanned(lots []lot) bool {
	return slices.ContainsFunc(lots, func(l lot) bool { return l.banned != 0 })
}

// openBin starts a bin with the largest item and tries its completions.
func (s *Search) openBin(depth, machine int, window pack.Window) pack.Status {
	n := &s.nodes[depth]
	n.machine, n.firstPlace = machine, len(s.places)
	n.least = window.Low - s.items.Room(n.query.Bins[machine]-1)
	n.most = min(window.High, s.items.Capacity)
	if n.lots[0].size > n.most {
		return pack.Refuted
	}
	var behind int64
	for i := len(n.lots) - 1; i >= 0; i-- {
		l := &n.lots[i]
		if l.behind = behind; l.banned>>machine&1 == 0 {
			behind += l.size * int64(l.count)
		}
	}
	return s.take(depth, 0, 0)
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
		if l.size > n.most-load || l.taken == l.count || l.banned>>n.machine&1 == 1 {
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
