package exact

import (
	"math/rand/v2"
	"testing"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

// On instances small enough for brute force, the first methods leave the later
// ones nothing to do. So here each works without the others' help.
func TestEachMethodAloneKeepsTheBoundsValid(t *testing.T) {
	all := methods
	defer func() { methods = all }()
	for name, chosen := range map[string][]method{
		"subset sums": {(*search).subsetSums}, "complete": {(*search).complete}, "split": {(*search).split},
		"cut": {(*search).cut}, "cut and dive": {(*search).cut, (*search).dive}, "cut and branch": {(*search).cut, (*search).branch},
	} {
		for i := range methods {
			methods[i] = chosen[i%len(chosen)]
		}
		random, raised := rand.New(rand.NewPCG(7, 7)), 0
		for range 150 {
			in := problemtest.Random(random, 14)
			solver := NewSolver(in)
			for range 3 {
				before, _ := Solve(t.Context(), in, Options{WorkLimit: 1})
				result, err := solver.Solve(t.Context(), in.Maintenance, Options{WorkLimit: 1_000_000})
				if want := problemtest.Optimum(in); err != nil || result.LowerBound.Cmp(want) > 0 {
					t.Fatalf("%s on %+v: %+v, error %v, optimum %v", name, in, result, err, want)
				}
				if result.LowerBound != before.LowerBound {
					raised++
				}
				in, _ = in.WithBeta(problem.NewFraction(1+random.Int64N(30), 20))
			}
		}
		if raised < 20 {
			t.Errorf("%s raised only %d bounds", name, raised)
		}
	}
}
