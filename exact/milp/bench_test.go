package milp_test

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/ratiolab/ratiolab/exact/milp"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/instancefile"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

const peerLimit = 5 * time.Second

// cpSat builds its own model, so it takes the instance in place of a file.
func cpSat(b *testing.B, in problem.Instance) peer {
	_, upper, _ := heuristics.Run(b.Context(), heuristics.LPT(), in)
	request, _ := json.Marshal(struct {
		Jobs       []int64 `json:"jobs"`
		Period     int64   `json:"period"`
		Pause      float64 `json:"pause"`
		Earliest   float64 `json:"earliest"`
		Machines   int     `json:"machines"`
		Maintained int     `json:"maintained"`
		Upper      float64 `json:"upper"`
	}{in.Jobs, in.Period, in.Maintenance.Float(), in.Model.Earliest().Float() * float64(in.Period), in.Model.Machines(), in.Model.Maintained(), upper.Float()})
	return peer{"CP-SAT", milp.Assignment, func(ctx context.Context, t testing.TB, _, limit string) outcome {
		return node(ctx, t, "testdata/cpsat.mjs", string(request), limit)
	}}
}

// BenchmarkPeers times the solver and the peers on every 141st LOW/MOD instance, under four models.
func BenchmarkPeers(b *testing.B) {
	all := peers(b)
	instances, err := instancefile.Load(problemtest.Data(b, "perez/*_instances.csv"), nil, instancefile.Options{})
	if err != nil {
		b.Fatal(err)
	}
	for _, model := range []string{"", "machines=1 calendar=fixed", "machines=5", "maintained=1 calendar=fixed"} {
		b.Run(cmp.Or(model, "paper"), func(b *testing.B) {
			for b.Loop() {
				var own, best []float64
				var rivals []peer
				var seconds [3][]float64
				var proved [3]int
				for i := 70; i < len(instances); i += 141 {
					in := instances[i]
					in.Model = problemtest.Model(b, model)
					start := time.Now()
					optimum := prove(b, in)
					own, best, rivals = append(own, time.Since(start).Seconds()), append(best, math.Inf(1)), []peer{all[0], all[3], cpSat(b, in)}
					for k, p := range rivals {
						o := p.against(b, in, optimum, peerLimit)
						if seconds[k], best[len(best)-1] = append(seconds[k], o.seconds), min(best[len(best)-1], o.seconds); o.proved {
							proved[k]++
						}
					}
				}
				line := fmt.Sprintf("proved and geometric mean: ratiolab %d, %.2g s", len(own), stat.GeometricMean(own, nil))
				for k, p := range rivals {
					line += fmt.Sprintf("; %s %d, %.2g s", p.name, proved[k], stat.GeometricMean(seconds[k], nil))
				}
				b.Log(line)
				b.ReportMetric(stat.GeometricMean(best, nil)/stat.GeometricMean(own, nil), "times-faster")
			}
		})
	}
}
