package heuristics

import (
	"github.com/ratiolab/ratiolab/heuristics/internal/firstfit"
	"github.com/ratiolab/ratiolab/problem"
)

// greedy is Greedy for the paper's model, where it is several times faster than on a
// shop. It gives each piece to the machine that would finish sooner with it, the
// first on a tie. It returns each piece's interval and each interval's machine.
func greedy(in problem.Instance, pieces queue, open reach) (intervalOf []int32, machineOf []uint8) {
	var machines [problem.Machines]machine
	for m := range machines {
		machines[m].reach = open
		machines[m].open(in.Period)
	}
	intervalOf = make([]int32, len(pieces.sizes))
	for turn, size := range pieces.sizes {
		chosen, interval, soonest := 0, 0, int64(0)
		for m := range machines {
			fit := machines[m].firstWithRoom(size)
			finish := machines[m].finish + size*in.Maintenance.Den()
			if fit < 0 {
				finish += in.Maintenance.Num()
			}
			if m == 0 || finish < soonest {
				chosen, interval, soonest = m, fit, finish
			}
		}
		if interval < 0 {
			interval = machines[chosen].open(in.Period)
		}
		machines[chosen].fill(interval, size)
		machines[chosen].finish = soonest
		intervalOf[pieces.position(turn)] = int32(interval*problem.Machines + chosen)
	}
	machineOf = make([]uint8, problem.Machines*max(machines[0].intervals, machines[1].intervals))
	for interval := range machineOf {
		machineOf[interval] = uint8(interval % problem.Machines)
	}
	return intervalOf, machineOf
}

type machine struct {
	reach     reach
	rooms     firstfit.Tree // for anyInterval
	lastRoom  int64         // for lastInterval
	intervals int
	finish    int64 // in units of 1/Maintenance.Den, to stay whole
}

func (m *machine) firstWithRoom(size int64) int {
	switch {
	case m.reach == anyInterval:
		return m.rooms.First(size)
	case m.lastRoom >= size:
		return m.intervals - 1
	}
	return -1
}

func (m *machine) open(period int64) (interval int) {
	m.lastRoom = 0
	m.fill(m.intervals, -period)
	m.intervals++
	return m.intervals - 1
}

func (m *machine) fill(interval int, size int64) {
	if m.reach == anyInterval {
		m.rooms.Add(interval, -size)
	} else {
		m.lastRoom -= size
	}
}
