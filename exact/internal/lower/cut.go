package lower

import (
	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

// A Cut gives each item a weight and says that machine m carries a weight of at
// most PerBin[m]·bins + PerLoad[m]·load. It holds for every subset of the
// items, and with the machines swapped.
//
// The total weight and PerLoad times the total load are under 2^59.
type Cut struct {
	Weights []int64 // for each kind
	Weight  int64   // of all items
	PerBin  [2]int64
	PerLoad [2]int64
}

// Narrow drops from the query's window the loads at which the machines cannot
// carry items of the given total weight and total load.
func (c *Cut) Narrow(q pack.Query, weight, total int64) pack.Window {
	window := q.Meet(c.allowed(q.Bins[0], q.Bins[1], weight, total))
	return window.Meet(c.allowed(q.Bins[1], q.Bins[0], weight, total).Mirror(total))
}

func (c *Cut) allowed(first, second int, weight, total int64) pack.Window {
	// The cut asks for slope·load ≥ need.
	slope := c.PerLoad[0] - c.PerLoad[1]
	need := weight - pack.Times(c.PerBin[0], int64(first)) - pack.Times(c.PerBin[1], int64(second)) - c.PerLoad[1]*total
	switch {
	case slope > 0 && need > 0:
		return pack.Window{Low: (need + slope - 1) / slope, High: total}
	case need > 0:
		return pack.Window{Low: total + 1, High: -1}
	case slope < 0:
		return pack.Window{High: min(need/slope, total)}
	}
	return pack.Window{High: total}
}
