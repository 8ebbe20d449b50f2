package split

import (
	"context"
	"fmt"
)

// maxSteps caps a table's memory at a few hundred megabytes.
const maxSteps = 1 << 23

var errTooFine = fmt.Errorf("splitting these jobs needs more than %d subset sums; use a larger ε", maxSteps)

// A table holds reachable subset sums in rising order, and how each was reached.
type table struct {
	sums  []sum
	steps []step // steps[0] stands for the empty subset
}

type sum struct {
	value int64
	last  int32 // index into steps
	fresh bool  // made with the current item, whose step is not recorded yet
}

type step struct{ item, previous int32 }

// build tabulates the subset sums up to limit. Of any three within the
// tolerance of each other, it drops the middle one.
func build(ctx context.Context, items []int64, limit, tolerance int64) (*table, error) {
	t := &table{sums: make([]sum, 1, 64), steps: make([]step, 1, 64)}
	spare := make([]sum, 0, 64)
	for item, size := range items {
		if t.sums[len(t.sums)-1].value == limit {
			break
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		t.sums, spare = extend(spare[:0], t.sums, size, limit, tolerance), t.sums
		for i, s := range t.sums {
			if s.fresh {
				t.sums[i] = sum{value: s.value, last: int32(len(t.steps))}
				t.steps = append(t.steps, step{int32(item), s.last})
			}
		}
		if len(t.steps) > maxSteps {
			return nil, errTooFine
		}
	}
	return t, nil
}

// extend merges the sums with the same sums plus size, thinning as it goes.
func extend(merged, sums []sum, size, limit, tolerance int64) []sum {
	for without, with := 0, 0; ; {
		next := sum{value: limit + 1}
		if with < len(sums) {
			next = sum{sums[with].value + size, sums[with].last, true}
		}
		if without < len(sums) && sums[without].value <= next.value {
			next = sums[without]
			without++
		} else {
			with++
		}
		switch n := len(merged); {
		case next.value > limit:
			return merged
		case n >= 1 && merged[n-1].value == next.value:
		case n >= 2 && next.value-merged[n-2].value <= tolerance:
			merged[n-1] = next
		default:
			merged = append(merged, next)
		}
	}
}

// mark sets chosen for each item that s is made of.
func (t *table) mark(s sum, chosen []bool) {
	for at := s.last; at != 0; at = t.steps[at].previous {
		chosen[t.steps[at].item] = true
	}
}
