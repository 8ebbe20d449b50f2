package shop

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

func TestTheTreeChoosesAsAScanWould(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		in := problemtest.RandomModel(random, 30)
		s := New(in, random.IntN(3) > 0)
		for job, size := range in.Jobs {
			soonest, least, first, deadline := -1, int64(math.MaxInt64), -1, s.Finish()
			for m := range s.machines {
				trial, fits := s.try(m, size)
				if in.Model.Calendar() != problem.Fixed {
					trial.pieceEnd = trial.tail.End()
				}
				if fits && trial.pieceEnd < least {
					soonest, least = m, trial.pieceEnd
				}
				if fits && first < 0 && s.clock.Finish(m, trial.tail) <= deadline {
					first = m
				}
			}
			if s.Soonest(size) != soonest || s.FirstInTime(size, deadline) != first {
				t.Fatalf("%+v, job %d: a scan gives %d and %d", in, job, soonest, first)
			}
			s.Put(soonest, size, job)
		}
		if value, err := problem.Verify(in, s.Schedule()); err != nil || in.Model.Objective() != problem.TotalCompletion && value != s.clock.Ticks(s.Finish()) {
			t.Fatalf("%+v: the verifier gives %v, error %v", in, value, err)
		}
	}
}
