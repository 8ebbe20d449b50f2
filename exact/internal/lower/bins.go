// Package lower proves, in integers, that packings cannot exist: bounds on
// the number of bins and on a machine's load. docs/solver.md says why each holds.
package lower

import (
	"math/bits"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

// Bins returns a lower bound on the bins that hold all items. It stops
// improving once the bound reaches known, the size of some packing.
func Bins(items *pack.Items, known int) int {
	bound := martelloToth(items)
	for k := uint64(1); k <= 10 && bound < known; k++ {
		bound = max(bound, feketeSchepers(items, k))
	}
	return bound
}

// martelloToth is the bound L2: items above half a bin need a bin each, and the
// others, treated as a fluid, can use only the gaps that they fit into.
func martelloToth(items *pack.Items) int {
	var bins int
	var fluid int64
	small := len(items.Sizes) - 1
	for kind, size := range items.Sizes {
		if 2*size <= items.Capacity {
			break
		}
		gap, count := items.Capacity-size, int64(items.Counts[kind])
		for ; items.Sizes[small] <= gap; small-- {
			fluid += items.Sizes[small] * int64(items.Counts[small])
		}
		bins += int(count)
		fluid = max(fluid-gap*count, 0)
	}
	for ; small >= 0 && 2*items.Sizes[small] <= items.Capacity; small-- {
		fluid += items.Sizes[small] * int64(items.Counts[small])
	}
	return bins + int((fluid+items.Capacity-1)/items.Capacity)
}

// feketeSchepers sums their dual feasible function u^(k), scaled by k(k+1).
func feketeSchepers(items *pack.Items, k uint64) int {
	var total uint64
	for kind, size := range items.Sizes {
		high, low := bits.Mul64(uint64(size), k+1)
		steps, rest := bits.Div64(high, low, uint64(items.Capacity))
		total += steps * (k + min(rest, 1)) * uint64(items.Counts[kind])
	}
	return int((total + k*(k+1) - 1) / (k * (k + 1)))
}
