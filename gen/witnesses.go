package gen

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
)

// witnesses lists the known worst cases of docs/theory.md, with δ one tick.
// New ones go last, since stored runs know them by number.
type witnesses struct{}

// The period is rounded down to a multiple of this, so that halves, thirds and sevenths are whole.
const witnessUnit = 42

func (witnesses) Info() Info {
	return Info{Name: "witnesses", Summary: "the known worst cases of H, LS and LPT", WorstCase: true, Period: 420_000, Listed: len(witnessesFor(0))}
}

func (witnesses) Generate(_ *rand.Rand, spec Spec) (problem.Instance, error) {
	if spec.Period < 2*witnessUnit {
		return problem.Instance{}, fmt.Errorf("period = %d must be at least %d", spec.Period, 2*witnessUnit)
	}
	return witnessesFor(spec.Period / witnessUnit * witnessUnit)[spec.Index-1], nil
}

func witnessesFor(period int64) []problem.Instance {
	copies := func(count int, time int64) []int64 { return slices.Repeat([]int64{time}, count) }
	witness := func(name string, groups ...[]int64) problem.Instance {
		return problem.Instance{Name: name, Period: period, Jobs: slices.Concat(groups...)}
	}
	half, third, seventh, eighth := period/2, period/3, period/7, period/8
	return []problem.Instance{
		witness("h-three-batches", copies(1, period), copies(4, half)),
		witness("h-five-batches", copies(4, third+2), copies(8, third-1)),
		// Each half of the even split needs the middle of three close sums, which the FPTAS drops.
		witness("h-missed-split", []int64{2*seventh - 1, 2 * seventh, 2*seventh + 1, 5 * seventh, 3 * seventh}),
		witness("ls-late-long-job", copies(2, third), copies(1, 2*third+1)),
		witness("lpt-five-jobs", copies(2, 3*seventh+1), copies(3, 2*seventh+1)),
		{Name: "h-above-g", Period: 8 * eighth, Jobs: slices.Concat(
			copies(3, 4*eighth+1), copies(2, 3*eighth-1), copies(1, 2*eighth+2), copies(3, 2*eighth+1), copies(3, 2*eighth-2))},
	}
}
