package exact

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/ratiolab/ratiolab/exact/internal/halves"
	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

// A turn with less work than this is not worth starting goroutines for.
const leastSharedWork = 1_000_000

// A crew holds the memory of the methods from turn to turn.
type crew struct {
	items       *pack.Items
	workers     []*worker
	sums        *halves.Sums
	tables      halves.Tables
	lastClosing effort        // the case closed last, and the step that did it
	packedWith  map[int]int64 // the most work that plain bin packing has had, by bins
	lpSolved    bool          // the last turn of the method cut ended with a fractional packing
}

func (c *crew) worker(index int) *worker {
	for len(c.workers) <= index {
		c.workers = append(c.workers, &worker{items: c.items, seed: uint64(len(c.workers))})
	}
	return c.workers[index]
}

// A finding is one worker's answer to a query.
type finding struct {
	status     pack.Status
	places     []pack.Place // a whole packing, even if it is over a budget, or nil
	noSuchLoad bool
}

func findingOf(places []pack.Place, status pack.Status) finding {
	if status != pack.Found {
		places = nil
	}
	return finding{status: status, places: places}
}

func reaching(places []pack.Place, reached bool) finding {
	if reached {
		return finding{status: pack.Found, places: places}
	}
	return finding{places: places}
}

// A shift is a crew at work on one search.
type shift struct {
	crew    *crew
	meter   *pack.Meter
	workers int
}

func (s *shift) allowance() int64 { return s.meter.Limit - s.meter.Used }

// A quorum says how many workers it takes to refute a query.
type quorum bool

const (
	anyRefutes quorum = false // each searches everything, in its own way
	allRefute  quorum = true  // each searches its own part
)

// together runs a task on all workers, offers the packings that they find, and
// returns their joint verdict.
func (s *shift) together(needed quorum, offer func([]pack.Place), task func(*worker, pack.Part, *pack.Meter) finding) finding {
	if s.workers == 1 || s.allowance() < leastSharedWork {
		f := task(s.crew.worker(0), pack.Part{}, s.meter)
		if f.places != nil {
			offer(f.places)
		}
		return f
	}
	var group sync.WaitGroup
	var halt atomic.Bool
	findings, used := make([]finding, s.workers), make([]int64, s.workers)
	for i := range findings {
		w := s.crew.worker(i)
		group.Go(func() {
			meter := &pack.Meter{Limit: s.allowance(), Context: s.meter.Context, Deadline: s.meter.Deadline, Halt: &halt}
			findings[i] = task(w, pack.Part{Index: i, Of: s.workers}, meter)
			if status := findings[i].status; status == pack.Found || status == pack.Refuted && needed == anyRefutes {
				halt.Store(true)
			}
			used[i] = meter.Used
		})
	}
	group.Wait()
	s.meter.Spend(int(slices.Max(used)))
	s.meter.Poll()
	joint, refutations := finding{noSuchLoad: true}, 0
	for _, f := range findings {
		if f.places != nil {
			offer(f.places)
		}
		if f.status == pack.Found {
			joint.status = pack.Found
		}
		if f.status == pack.Refuted {
			refutations++
		}
		joint.noSuchLoad = joint.noSuchLoad && f.noSuchLoad
	}
	if refutations == s.workers || refutations > 0 && needed == anyRefutes {
		joint.status = pack.Refuted
	}
	return joint
}
