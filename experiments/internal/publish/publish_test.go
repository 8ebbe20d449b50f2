package publish_test

import (
	"slices"
	"testing"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/publish"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

func TestTheTimesOfAFamily(t *testing.T) {
	betas := &cases.Range{Endless: true}
	inTwoUnits := cases.Domain{Model: problemtest.Model(t, "calendar=window earliest=1/2"), Betas: betas}
	for _, c := range []struct {
		cases.Family
		want []string
	}{
		{
			cases.Family{
				Corner: [][2]int64{{3, 0}, {6, 0}, {2, -2}, {0, 0}, {0, 3}},
				Nudge:  [][2]int64{{0, 0}, {0, 0}, {-1, 0}, {2, 0}, {-3, 0}},
			},
			[]string{"1", "1", "(1-beta)/3-delta", "2*delta", "beta/2-3*delta"},
		},
		{
			cases.Family{
				Corner: [][2]int64{{0, 0}, {2, 0}, {1, 0}, {0, 0}, {1, 0}},
				Nudge:  [][2]int64{{1, 0}, {-1, 1}, {-2, 2}, {1, 0}, {0, -4}},
			},
			[]string{"delta", "2+(-1+beta)*delta/2", "1+(-1+beta)*delta", "delta/2", "1-2*beta*delta"},
		},
	} {
		family := publish.Family(inTwoUnits, c.Family, betas.Interval())
		if got := append([]string{family.Period}, family.Jobs...); !slices.Equal(got, c.want) {
			t.Errorf("%q, want %q", got, c.want)
		}
	}
}
