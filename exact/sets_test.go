package exact_test

import (
	"encoding/csv"
	"os"
	"slices"
	"testing"

	"github.com/ratiolab/ratiolab/exact"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/instancefile"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

// publicSet reads instances; an empty beta keeps their own maintenance times.
func publicSet(t testing.TB, pattern, beta string) []problem.Instance {
	var options instancefile.Options
	if beta != "" {
		options.Beta = new(number(t, beta))
	}
	instances, err := instancefile.Load(problemtest.Data(t, pattern), nil, options)
	if err != nil {
		t.Fatal(err)
	}
	return instances
}

func number(t testing.TB, text string) problem.Fraction {
	value, err := problem.ParseFraction(text)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func published(t testing.TB, name string) [][]string {
	file, err := os.Open(problemtest.Data(t, name)[0])
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatal(name, err)
	}
	return rows[1:]
}

const lowMod = "perez/*_instances.csv"

// ample is far more than these sets need, and still ends a test that would hang.
var ample = exact.Options{WorkLimit: 20e9}

func TestLowModOptima(t *testing.T) {
	instances, optima := publicSet(t, lowMod, ""), published(t, "perez/optima.csv")
	for i, in := range instances {
		if got := prove(t, in, ample).Makespan; got != number(t, optima[i][2]) {
			t.Errorf("%s: %v, want %v", in.Name, got, optima[i])
		}
	}
	for _, in := range slices.Concat(publicSet(t, lowMod, "0.5"), publicSet(t, lowMod, "2")) {
		prove(t, in, ample)
	}
}

func TestHPlusOnLowMod(t *testing.T) {
	instances, optima := publicSet(t, lowMod, ""), published(t, "perez/optima.csv")
	optimal, excess := map[string]float64{}, map[string]float64{}
	for _, algorithm := range heuristics.Builtin(heuristics.DefaultEpsilon())[:4] {
		name := algorithm.Name()
		for i, in := range instances {
			_, makespan, err := heuristics.Run(t.Context(), algorithm, in)
			if err != nil {
				t.Fatal(err)
			}
			if excess[name] += (makespan.Float()/number(t, optima[i][2]).Float() - 1) / float64(len(instances)); makespan == number(t, optima[i][2]) {
				optimal[name] += 1 / float64(len(instances))
			}
		}
		t.Logf("%s: optimal on %.1f%%, mean ratio %.5f", name, 100*optimal[name], 1+excess[name])
	}
	if optimal["h-plus"] < 0.9 || excess["h-plus"] > excess["lpt"]/2 {
		t.Error("h-plus is not as good as promised")
	}
}

func TestFalkenauerOptimaAndBins(t *testing.T) {
	byName := map[string]problem.Instance{}
	for _, in := range publicSet(t, "bpplib/falkenauer/*", "0") {
		byName[in.Name] = in
	}
	for _, row := range published(t, "bpplib/optima.csv") {
		in := byName[row[0]]
		in.Maintenance = number(t, row[1])
		if got := prove(t, in, ample).Makespan; got != number(t, row[2]) {
			t.Errorf("%v: got %v", row, got)
		}
	}
	// With t > P, no amount of work outweighs one more interval.
	for _, row := range published(t, "bpplib/fewest-bins.csv") {
		in, listed := byName[row[0]]
		if !listed {
			continue
		}
		delete(byName, row[0])
		in.Maintenance = problem.Whole(in.TotalWork() + 1)
		schedule, bins := prove(t, in, ample).Schedule, int(number(t, row[1]).Num())
		fewest, _, _ := exact.NewSolver(in).FewestIntervals(t.Context(), ample)
		if busier := max(len(schedule[0]), len(schedule[1])); busier != (bins+1)/2 || fewest != bins {
			t.Errorf("%v: the busier machine has %d intervals, and k = %d", row, busier, fewest)
		}
	}
	if len(byName) > 0 {
		t.Errorf("%d instances have no published number of bins", len(byName))
	}
}

// A window that opens at 0 is the paper's model, but takes the way of all other models through the solver.
func TestLowModOptimaAsAWindow(t *testing.T) {
	optima := published(t, "perez/optima.csv")
	for i, in := range under(t, "calendar=window earliest=0", publicSet(t, lowMod, "")) {
		if got := prove(t, in, ample).Makespan; got != number(t, optima[i][2]) || in.Model.Equal(nil) {
			t.Errorf("%s: %v, want %v", in.Name, got, optima[i])
		}
	}
}

func TestOptimaWithoutMaintenance(t *testing.T) {
	instances, optima := vectors(t, problemtest.Data(t, "pcmax/sample.jsonl")[0])
	for i := 0; i < len(instances); i += 3 {
		if got := prove(t, instances[i], ample).Makespan; got != optima[i] {
			t.Errorf("%s: %v, want %v", instances[i].Name, got, optima[i])
		}
	}
}
