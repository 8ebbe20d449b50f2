package cases_test

import (
	"math/rand/v2"
	"testing"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/internal/testsize"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

// instanceWithShapes is like smallInstance, under a model whose cases branch on shapes.
// Its jobs are mostly between a fifth and three fifths of the period, which are hard to pack.
func instanceWithShapes(t *testing.T, random *rand.Rand, jobs int) (problem.Instance, cases.Domain) {
	pick := func(keys ...string) string { return keys[random.IntN(len(keys))] + " " }
	model := problemtest.Model(t, pick("machines=1", "machines=2", "machines=2", "machines=3")+
		pick("calendar=flexible", "calendar=flexible", "calendar=fixed", "calendar=window earliest=3/4")+
		pick("objective=makespan", "objective=makespan", "objective=last-maintenance"))

	in := problem.Instance{Model: model, Period: 10 + random.Int64N(30)}
	for range jobs - random.IntN(5) {
		if random.IntN(6) == 0 {
			in.Jobs = append(in.Jobs, 1+random.Int64N(in.Period))
		} else {
			in.Jobs = append(in.Jobs, in.Period/5+random.Int64N(2*in.Period/5))
		}
	}
	in.Jobs, _ = heuristics.LongestFirst(in.Jobs)
	beta := problem.NewFraction(random.Int64N(7), 4)
	in, _ = in.WithBeta(beta)
	return in, cases.Domain{Model: model, Beta: beta, Jobs: len(in.Jobs)}
}

func TestTheShapesHoldExactlyTheTrueOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for i := range testsize.Of(100, 400) {
		in, d := instanceWithShapes(t, random, 8)
		wantExactlyTheOptimum(t, random, in, d, i%3 != 0)
	}
}
