package lower

import (
	"math/bits"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
)

// maxSumWords caps the bit set at 16 MiB.
const maxSumWords = 1 << 21

// Sums is the set of subset sums of the items: the loads that a machine can have.
type Sums []uint64

// SumsCost returns the work that NewSums takes, and whether its memory is allowed.
func SumsCost(items *pack.Items) (work int64, allowed bool) {
	words := items.Total/64 + 1
	if words > maxSumWords {
		return 0, false
	}
	for _, count := range items.Counts {
		work += words * int64(bits.Len32(uint32(count)))
	}
	return work / 2, true
}

// NewSums computes the set, or returns nil if the meter stops it.
func NewSums(items *pack.Items, meter *pack.Meter) Sums {
	sums := make(Sums, items.Total/64+2)
	sums[0] = 1
	var reach int64
	for kind := len(items.Sizes) - 1; kind >= 0; kind-- {
		for left, step := items.Counts[kind], int32(1); left > 0; left, step = left-step, 2*step {
			size := items.Sizes[kind] * int64(min(step, left))
			words, shift := int(size/64), uint(size%64)
			for i := int(reach / 64); i >= 0; i-- {
				word := sums[i]
				sums[i+words+1] |= word >> 1 >> (63 - shift)
				sums[i+words] |= word << shift
			}
			if reach += size; !meter.Spend(int(reach / 64)) {
				return nil
			}
		}
	}
	return sums
}

// AtMost returns the largest subset sum up to load ≥ 0.
func (s Sums) AtMost(load int64) int64 {
	i := load / 64
	word := s[i] & (2<<(load%64) - 1)
	for word == 0 {
		i--
		word = s[i]
	}
	return 64*i + int64(bits.Len64(word)) - 1
}
