package external_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

// trivial is both a function and, if it is run, a program that speaks the protocol.
const trivial = `import json, sys

def apart(jobs):
    return [[[job] for job in range(len(jobs))], []]

if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps({"machines": apart(json.loads(line)["jobs"])}), flush=True)
`

// BenchmarkFunction asks the function and the program in turn, so that both meet the same machine.
func BenchmarkFunction(b *testing.B) {
	problemtest.Programs(b, "python3")
	dir := b.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "trivial.py"), []byte(trivial), 0o666); err != nil {
		b.Fatal(err)
	}
	in := problem.Instance{Period: 10, Maintenance: problem.NewFraction(5, 2), Jobs: slices.Repeat([]int64{6}, 20)}

	timer := func(config external.Config) func() time.Duration {
		p, err := external.New(config)
		if err != nil {
			b.Fatal(err)
		}
		b.Cleanup(func() { p.Close() })
		return func() time.Duration {
			start := time.Now()
			if _, err := p.Schedule(b.Context(), in); err != nil {
				b.Fatal(err)
			}
			return time.Since(start)
		}
	}
	askFunction := timer(external.Config{Function: "trivial.py:apart", Dir: dir})
	askCommand := timer(external.Config{Command: []string{"python3", "trivial.py"}, Dir: dir})
	askFunction() // the first row starts the process
	askCommand()

	var function, command time.Duration
	for b.Loop() {
		function += askFunction()
		command += askCommand()
	}
	perRow := func(total time.Duration) float64 { return 1000 * total.Seconds() / float64(b.N) }
	b.ReportMetric(perRow(function), "function-ms/row")
	b.ReportMetric(perRow(command), "protocol-ms/row")
	b.ReportMetric(perRow(function-command), "extra-ms/row")
}
