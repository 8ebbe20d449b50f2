// Package halves decides queries by splitting the items between the machines
// first and packing each side after. It meets in the middle: a search over the
// large items looks up in a sorted table the small ones that reach the window.
// This suits large capacities and narrow windows, where bin completion is lost.
package halves

import (
	"math/bits"

	"github.com/ratiolab/ratiolab/exact/internal/complete"
	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

// maxKinds bounds the depth of the recursion.
const maxKinds = 1 << 14

// splitKinds is the depth at which the tree is shared between parts.
const splitKinds = 8

// An Answer is the outcome of Run.
type Answer struct {
	Status pack.Status
	Places []pack.Place
	// NoSuchLoad strengthens Refuted: no subset at all has a load in the window.
	NoSuchLoad bool
}

type search struct {
	items  *pack.Items
	table  *Table
	window pack.Window
	part   pack.Part
	meter  *pack.Meter
	sides  [2]side
	behind []int64 // load of each kind and all later ones

	symmetric   bool
	usedPacking bool // a split was refused because it does not fit the bins
	undecided   bool // a split was passed over without proof
	places      []pack.Place
}

// Run decides the query, using packer for a side that first fit cannot pack.
// With a Part, Refuted speaks for that part alone.
func Run(items *pack.Items, table *Table, packer *complete.Search, q pack.Query, part pack.Part, meter *pack.Meter) Answer {
	if len(items.Sizes) > maxKinds {
		return Answer{}
	}
	s := &search{items: items, table: table, window: q.Window, part: part, meter: meter}
	s.symmetric = q.Bins[0] == q.Bins[1] && q.Window == q.Mirror(items.Total)
	s.behind = make([]int64, len(items.Sizes)+1)
	for kind := len(items.Sizes) - 1; kind >= 0; kind-- {
		s.behind[kind] = s.behind[kind+1] + items.Sizes[kind]*int64(items.Counts[kind])
	}
	for m := range s.sides {
		s.sides[m] = newSide(items, q.Bins[m], packer, meter)
	}
	status := s.branch(0, 0, 0)
	if status == pack.Refuted && s.undecided {
		status = pack.Unknown
	}
	return Answer{status, s.places, !s.usedPacking}
}

// branch tries each count of a kind on machine 0, nearest first to the count
// that leaves the smaller kinds an even share.
func (s *search) branch(kind int, load int64, path uint64) pack.Status {
	if kind == min(splitKinds, s.table.firstKind) && !s.part.Owns(path) {
		return pack.Refuted
	}
	if kind == s.table.firstKind {
		return s.lookUp(load)
	}
	size, rest := s.items.Sizes[kind], s.behind[kind+1]
	most := min(int64(s.items.Counts[kind]), (s.window.High-load)/size)
	least := (max(s.window.Low-load-rest, 0) + size - 1) / size
	if kind == 0 && s.symmetric {
		least = max(least, int64(s.items.Counts[0]+1)/2)
	}
	ideal := min(max(((s.window.Low+s.window.High)/2-load-rest/2+size/2)/size, least), most)
	// Many equal items would all go to one machine that way, and then rarely fit.
	if share := (s.window.High - load) / (s.behind[kind]/int64(s.items.Counts[kind]) + 1); s.items.Counts[kind] > 1 {
		ideal = min(max(share, least), most)
	}
	for step := int64(0); least <= most && step <= 2*(most-least); step++ {
		count := ideal + (step+1)/2*(2*(step&1)-1)
		if count < least || count > most {
			continue
		}
		if !s.meter.Spend(25) {
			return pack.Unknown
		}
		status := pack.Refuted
		if s.assign(kind, int32(count)) {
			status = s.branch(kind+1, load+count*size, pack.Mix(path, uint64(count)))
		}
		if s.retract(kind); status != pack.Refuted {
			return status
		}
	}
	return pack.Refuted
}

// lookUp tries each subset of the table's kinds that brings the load into the window.
func (s *search) lookUp(load int64) pack.Status {
	t := s.table
	depth := bits.Len(uint(len(t.loads)))
	s.meter.Spend(depth * depth / 3)
	for i := t.firstFrom(s.window.Low - load); i < len(t.loads) && load+t.loads[i] <= s.window.High; i++ {
		if status := s.follow(t.firstKind, t.codes[i]); status != pack.Refuted {
			return status
		}
	}
	return pack.Refuted
}

// follow assigns the remaining kinds as a table entry says.
func (s *search) follow(kind int, code uint32) pack.Status {
	if !s.meter.Spend(25) {
		return pack.Unknown
	}
	if kind == len(s.items.Sizes) {
		return s.finish()
	}
	radix := uint32(s.items.Counts[kind]) + 1
	status := pack.Refuted
	if s.assign(kind, int32(code%radix)) {
		status = s.follow(kind+1, code/radix)
	}
	s.retract(kind)
	return status
}

// assign shares out a kind, and reports false if a side then cannot be packed.
func (s *search) assign(kind int, first int32) bool {
	fits := s.sides[0].add(kind, first) && s.sides[1].add(kind, s.items.Counts[kind]-first)
	s.usedPacking = s.usedPacking || !fits
	return fits
}

func (s *search) retract(kind int) {
	s.sides[0].remove(kind)
	s.sides[1].remove(kind)
}

func (s *search) finish() pack.Status {
	s.places = s.places[:0]
	for m := range s.sides {
		places, status := s.sides[m].packing()
		if status != pack.Found {
			s.usedPacking = true
			s.undecided = s.undecided || status == pack.Unknown
			return pack.Refuted
		}
		for _, place := range places {
			s.places = append(s.places, pack.Place{Kind: place.Kind, Bin: place.Bin + int32(m)})
		}
	}
	return pack.Found
}
