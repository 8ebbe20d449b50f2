package exact

import (
	"slices"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/internal/integer"
	"github.com/ratiolab/ratiolab/problem"
)

// A jobSet translates between jobs and the items that the methods pack: equal
// jobs become one kind, and times are divided by their greatest common divisor.
type jobSet struct {
	items   *pack.Items
	divisor int64
	sorted  []int64 // the times, longest first
	byKind  []int32 // the jobs, grouped by kind
	starts  []int32 // of each kind in byKind

	kindOf []int32 // by job, once placesOf needs it

	lastPacking  *pack.Packing
	lastSchedule problem.Schedule
}

func newJobSet(in problem.Instance) *jobSet {
	s := &jobSet{}
	s.sorted, s.byKind = heuristics.LongestFirst(in.Jobs)
	s.items = pack.Group(s.sorted, in.Period)
	items := s.items
	s.starts = make([]int32, len(items.Sizes))
	for kind := 1; kind < len(s.starts); kind++ {
		s.starts[kind] = s.starts[kind-1] + items.Counts[kind-1]
	}
	for _, size := range items.Sizes {
		if s.divisor = integer.GCD(s.divisor, size); s.divisor == 1 {
			break
		}
	}
	if s.divisor > 1 {
		for kind := range items.Sizes {
			items.Sizes[kind] /= s.divisor
		}
		items.Capacity, items.Total = items.Capacity/s.divisor, items.Total/s.divisor
	}
	return s
}

// firstPacking gives each batch of FFD to the machine with less load.
func (s *jobSet) firstPacking(in problem.Instance) *pack.Packing {
	batchOf, loads := heuristics.FFD(problem.Instance{Period: in.Period, Jobs: s.sorted})
	binOf := make([]int32, len(loads))
	var lead int64
	for batch, load := range loads {
		// Batches go out in pairs, which keeps the numbers of bins even too.
		machine := 0
		if batch%2 == 1 {
			machine = 1 - int(binOf[batch-1]&1)
		} else if batch+1 < len(loads) && (lead > 0) == (load > loads[batch+1]) || batch+1 == len(loads) && lead > 0 {
			machine = 1
		}
		binOf[batch] = int32(batch/2*2 + machine)
		lead += load * int64(1-2*machine)
	}
	places := make([]pack.Place, 0, len(batchOf))
	for kind, start := range s.starts {
		for _, batch := range batchOf[start:][:s.items.Counts[kind]] {
			places = append(places, pack.Place{Kind: int32(kind), Bin: binOf[batch]})
		}
	}
	return pack.NewPacking(s.items, places)
}

// schedule translates a packing. The last one is kept, since it is often the
// best for the next maintenance time too.
func (s *jobSet) schedule(p *pack.Packing) problem.Schedule {
	if p == s.lastPacking {
		return s.lastSchedule
	}
	intervalOf, machineOf, next := make([]int32, len(s.byKind)), make([]uint8, 2*p.Bins[0]), slices.Clone(s.starts)
	for _, place := range p.Places {
		intervalOf[s.byKind[next[place.Kind]]] = place.Bin
		next[place.Kind]++
	}
	for bin := range machineOf {
		machineOf[bin] = uint8(bin % 2)
	}
	s.lastPacking, s.lastSchedule = p, problem.Assemble(intervalOf, machineOf)
	return s.lastSchedule
}

// placesOf gives each interval of a schedule a bin, or else each machine.
func (s *jobSet) placesOf(schedule problem.Schedule, byMachine bool) (places []pack.Place, bins int) {
	if s.kindOf == nil {
		s.kindOf = make([]int32, len(s.byKind))
		for kind, start := range s.starts {
			for _, job := range s.byKind[start:][:s.items.Counts[kind]] {
				s.kindOf[job] = int32(kind)
			}
		}
	}
	places = make([]pack.Place, 0, len(s.kindOf))
	for _, machine := range schedule {
		for i, interval := range machine {
			if i == 0 || !byMachine {
				bins++
			}
			for _, job := range interval {
				places = append(places, pack.Place{Kind: s.kindOf[job], Bin: int32(bins - 1)})
			}
		}
	}
	return places, bins
}
