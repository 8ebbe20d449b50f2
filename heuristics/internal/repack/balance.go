package repack

import (
	"cmp"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
)

const (
	maxExchanges = 64 // in one balancing
	maxBatches   = 12 // of each machine that one exchange looks at
	maxJobs      = 6  // of each batch that one exchange looks at
)

type batch struct {
	jobs []int
	load int64
}

type balancer struct {
	in       problem.Instance
	machines [problem.Machines][]*batch
	lead     int64 // how much later machine 0 ends, in units of 1/Maintenance.Den
}

// Balanced shares the batches between the machines and evens out their finish
// times. An odd number of batches is tried with an empty one added too.
func Balanced(in problem.Instance, batchOf []int32, batches int) []problem.Schedule {
	schedules := []problem.Schedule{balance(in, batchOf, batches+batches%2)}
	if batches%2 == 1 && batches > 1 {
		schedules = append(schedules, balance(in, batchOf, batches))
	}
	return schedules
}

func balance(in problem.Instance, batchOf []int32, count int) problem.Schedule {
	batches := make([]*batch, count)
	for i := range batches {
		batches[i] = new(batch)
	}
	for job, i := range batchOf {
		batches[i].jobs = append(batches[i].jobs, job)
		batches[i].load += in.Jobs[job]
	}
	b := &balancer{in: in}
	b.deal(batches)
	for exchanges := 0; exchanges < maxExchanges && b.exchange(); exchanges++ {
	}
	schedule := make(problem.Schedule, problem.Machines)
	for m, own := range b.machines {
		schedule[m] = []problem.Interval{}
		for _, batch := range own {
			if len(batch.jobs) > 0 {
				schedule[m] = append(schedule[m], batch.jobs)
			}
		}
	}
	return schedule
}

// deal gives machine 0 the larger half of the number of batches. Each batch,
// heaviest first, goes to the machine that needs more for each batch it has left.
func (b *balancer) deal(batches []*batch) {
	slices.SortStableFunc(batches, func(x, y *batch) int { return cmp.Compare(y.load, x.load) })
	t := b.in.Maintenance
	left := [2]int{(len(batches) + 1) / 2, len(batches) / 2}
	b.lead = int64(left[0]-left[1]) * t.Num()
	work := b.in.TotalWork() * t.Den()
	need := [2]int64{(work - b.lead) / 2, (work + b.lead) / 2}
	for _, batch := range batches {
		m := 0
		if left[0] == 0 || left[1] > 0 && need[1]/int64(left[1]) > need[0]/int64(left[0]) {
			m = 1
		}
		b.machines[m] = append(b.machines[m], batch)
		left[m]--
		need[m] -= batch.load * t.Den()
		b.lead += int64(1-2*m) * batch.load * t.Den()
	}
}

// An offer is some jobs of a batch: those whose bits are set, or all of them.
type offer struct {
	batch *batch
	jobs  uint
	load  int64
}

const wholeBatch = ^uint(0)

// exchange makes the swap of up to two jobs or a whole batch each way that best
// evens the machines, and reports whether there was one.
func (b *balancer) exchange() bool {
	den := b.in.Maintenance.Den()
	gap := max(b.lead, -b.lead)
	if gap <= den {
		return false
	}
	late := 0
	if b.lead < 0 {
		late = 1
	}
	var bestGiven, bestTaken offer
	closest, offered := gap, b.offers(late)
	for _, taken := range b.offers(1 - late) {
		room := b.in.Period - taken.batch.load
		if room == 0 {
			continue
		}
		for _, given := range offered {
			moved := given.load - taken.load
			if left := max(gap-2*moved*den, 2*moved*den-gap); moved > 0 && moved <= room && left < closest {
				closest, bestGiven, bestTaken = left, given, taken
			}
		}
	}
	if closest == gap {
		return false
	}
	given, taken := bestGiven.remove(), bestTaken.remove()
	bestGiven.batch.add(taken, bestTaken.load)
	bestTaken.batch.add(given, bestGiven.load)
	b.lead -= int64(1-2*late) * 2 * (bestGiven.load - bestTaken.load) * den
	return true
}

// offers lists what a machine could give, from its lightest batches and a
// spread of the others.
func (b *balancer) offers(machine int) []offer {
	batches := b.machines[machine]
	slices.SortStableFunc(batches, func(x, y *batch) int { return cmp.Compare(x.load, y.load) })
	var offers []offer
	for i := 0; i < len(batches); i++ {
		batch := batches[i]
		offers = append(offers, offer{batch, 0, 0}, offer{batch, wholeBatch, batch.load})
		jobs := batch.jobs[:min(len(batch.jobs), maxJobs)]
		for j, first := range jobs {
			offers = append(offers, offer{batch, 1 << j, b.in.Jobs[first]})
			for k, second := range jobs[:j] {
				offers = append(offers, offer{batch, 1<<j | 1<<k, b.in.Jobs[first] + b.in.Jobs[second]})
			}
		}
		if i >= maxBatches/2 {
			i += len(batches) / maxBatches * 2
		}
	}
	return offers
}

func (o offer) remove() (removed []int) {
	kept := o.batch.jobs[:0]
	for j, job := range o.batch.jobs {
		if o.jobs == wholeBatch || o.jobs>>j&1 == 1 {
			removed = append(removed, job)
		} else {
			kept = append(kept, job)
		}
	}
	o.batch.jobs, o.batch.load = kept, o.batch.load-o.load
	return removed
}

func (b *batch) add(jobs []int, load int64) {
	b.jobs, b.load = append(b.jobs, jobs...), b.load+load
}
