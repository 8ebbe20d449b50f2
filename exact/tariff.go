package exact

import "github.com/ratiolab/ratiolab/exact/internal/pack"

// A tariff turns loads and bins into makespans. It is the only place where the
// maintenance time enters. Makespans are in units of 1/Maintenance.Den ticks.
type tariff struct {
	total    int64 // load of all items
	perLoad  int64
	perPause int64
}

// binsOnly charges 1 for each bin and nothing for load, which makes the search
// plain bin packing.
func binsOnly(total int64) tariff { return tariff{total: total, perPause: 1} }

func (t tariff) pauses(bins int) int64 { return int64(max(bins-1, 0)) * t.perPause }

// makespan is for the given load on machine 0 and the rest on machine 1.
func (t tariff) makespan(bins [2]int, load int64) int64 {
	if t.perLoad == 0 {
		return int64(bins[0] + bins[1])
	}
	return max(load*t.perLoad+t.pauses(bins[0]), (t.total-load)*t.perLoad+t.pauses(bins[1]))
}

// within returns the loads of machine 0 that give at most that makespan.
func (t tariff) within(bins [2]int, makespan int64) pack.Window {
	if t.perLoad == 0 {
		if t.makespan(bins, 0) > makespan {
			return pack.Window{Low: 1}
		}
		return pack.Window{High: t.total}
	}
	most := func(machine int) int64 {
		if time := makespan - t.pauses(bins[machine]); time >= 0 {
			return min(time/t.perLoad, t.total)
		}
		return -1
	}
	return pack.Window{Low: t.total - most(1), High: most(0)}
}

// balance returns the largest load at which machine 0, with at least as many
// bins as machine 1, ends no later; or 0 if there is none.
func (t tariff) balance(bins [2]int) int64 {
	return max(t.total*t.perLoad-t.pauses(bins[0])+t.pauses(bins[1]), 0) / max(2*t.perLoad, 1)
}
