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
	tightFirst
	deadEnds
	twoMachines // a layout that is a query is searched as one
	allRules    = 1<<iota - 1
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

	passedOver bool // banned by fillMachine at this node
}

// A node is a subproblem, and the bin that is being filled in it.
type node struct {
	lots        []lot
	query       pack.Query
	reach       pack.Window // the loads that the bins alone allow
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
	tight      int // the machine to fill first, or -1
	// leans[m] counts the prunings that relied on the window's limit to machine m's
	// load. A subtree without any is refuted for every load beyond that limit too.
	leans  [2]int
	stack  []lot
	nodes  []node
	places []pack.Place
}

// New returns a Search for subsets of the items.
func New(items *pack.Items) *Search {
	return &Search{items: items, rules: allRules, dead: newDeadEndTable(items)}
}

// Run decides the query for counts[kind] items of each kind. With a Part,
// Refuted speaks for that part alone. The places are valid until the next Run.
func (s *Search) Run(counts []int32, q pack.Query, cuts []*lower.Cut, part pack.Part, meter *pack.Meter) ([]pack.Place, pack.Status) {
	if !s.start(counts, q, cuts, part, meter) {
		return nil, pack.Unknown
	}
	status := s.solve(0)
	return s.places, status
}

// start sets up the root, and reports false if the stack could grow too large.
func (s *Search) start(counts []int32, q pack.Query, cuts []*lower.Cut, part pack.Part, meter *pack.Meter) bool {
	bins := q.Bins[0] + q.Bins[1]
	depths := min(bins, s.items.Number) + 1
	if depths*len(counts) > maxStack {
		return false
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
	s.nodes[0], s.tight = root, s.tightMachine(&root)
	return true
}

func (s *Search) solve(depth int) pack.Status {
	n := &s.nodes[depth]
	if !s.narrow(n) {
		return pack.Refuted
	}
	if len(n.lots) == 0 {
		return pack.Found
	}
	remember := s.rules&deadEnds != 0 && n.query.Bins[0]+n.query.Bins[1] > 2
	if remember {
		if refuted, found := s.dead.covering(n); found {
			s.leanIf(0, refuted.High < n.reach.High)
			s.leanIf(1, refuted.Low > n.reach.Low)
			return pack.Refuted
		}
	}
	before := s.leans
	var status pack.Status
	if s.tight < 0 || n.query.Bins[0] == 0 || n.query.Bins[1] == 0 {
		status = s.placeLargest(depth)
	} else {
		status = s.fillMachine(depth, s.tight)
	}
	if remember && status == pack.Refuted && depth >= s.splitDepth {
		refuted := n.query.Window
		if s.leans[0] == before[0] {
			refuted.High = n.reach.High
		}
		if s.leans[1] == before[1] {
			refuted.Low = n.reach.Low
		}
		s.dead.add(n, refuted)
	}
	return status
}

func (s *Search) leanIf(machine int, relied bool) {
	if relied {
		s.leans[machine]++
	}
}
