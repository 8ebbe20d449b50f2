//go:build unix

package main

import (
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// survivor has 40 pieces, and a work limit that leaves some optima unproved:
// those rows are the ones that could depend on where a sweep was stopped.
const survivor = `
beta = "0:1:0.25"
work_limit = 30000
family = [{generator = "uniform", n = 20, instances = 2000}, {generator = "triplets", n = 100, instances = 400}]
`

func sweepInto(out string) []string {
	return []string{"sweep", "e.toml", "--out", out, "--figures", "gantt", "--formats", "svg"}
}

func withReference(t *testing.T) (dir string) {
	dir = t.TempDir()
	writeFile(t, dir, "e.toml", survivor)
	ratiolab(t, dir, 0, sweepInto("reference")...)
	if !strings.Contains(string(readFile(t, dir, "reference", "results.csv")), "unproved") {
		t.Fatal("every row is proved, which makes this test too easy")
	}
	return dir
}

func pieces(dir, run string) []string {
	paths, _ := filepath.Glob(filepath.Join(dir, run, "pieces", "*", "*.gz"))
	return paths
}

// stopAt signals a sweep a while after it has saved that many pieces, and returns its exit code.
func stopAt(t *testing.T, dir, run string, saved int, delay time.Duration, signal os.Signal) int {
	command := exec.Command("ratiolab", sweepInto(run)...)
	command.Dir = dir
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	for deadline := time.Now().Add(time.Minute); len(pieces(dir, run)) < saved && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
	time.Sleep(delay)
	command.Process.Signal(signal)
	return exitCodeOf(command.Wait())
}

func TestResumingAfterSIGKILL(t *testing.T) {
	dir, random, killed := withReference(t), rand.New(rand.NewPCG(1, 1)), 0
	total := len(pieces(dir, "reference"))
	for range 20 {
		// Past the last piece, the kill falls on the writing of the results.
		saved := min(random.IntN(total*5/4), total)
		if stopAt(t, dir, "run", saved, time.Duration(random.IntN(30_000))*time.Microsecond, syscall.SIGKILL) == -1 {
			killed++
		}
		if output := ratiolab(t, dir, 0, sweepInto("run")...); strings.Contains(output, "damaged") {
			t.Fatalf("a kill left half a piece:\n%s", output)
		}
		wantSameRows(t, dir, "run", "reference")
		os.RemoveAll(filepath.Join(dir, "run"))
	}
	if killed < 15 {
		t.Errorf("only %d sweeps were still running when killed", killed)
	}
}

func TestResumingAfterOtherAccidents(t *testing.T) {
	dir := withReference(t)
	for name, accident := range map[string]func(t *testing.T, run string){
		"SIGINT and SIGTERM": func(t *testing.T, run string) {
			for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
				if code := stopAt(t, dir, run, len(pieces(dir, run))+1, 0, signal); code != 130 {
					t.Errorf("%v gave exit code %d", signal, code)
				}
			}
		},
		"damaged pieces": func(t *testing.T, run string) {
			ratiolab(t, dir, 0, sweepInto(run)...)
			paths := pieces(dir, run)
			flipped := readFile(t, paths[1])
			flipped[len(flipped)/2] ^= 1
			os.Truncate(paths[0], 500)
			os.WriteFile(paths[1], flipped, 0o666)
			os.WriteFile(paths[2], nil, 0o666)
			os.WriteFile(paths[3], readFile(t, paths[4]), 0o666)
			os.Remove(filepath.Join(dir, run, "results.csv"))
			if status := ratiolab(t, dir, 0, "status", run); !strings.Contains(status, "4 of 40 pieces are damaged") {
				t.Error(status)
			}
		},
		"failed writes": func(t *testing.T, run string) {
			// The first limit on file size stops a piece, the second results.csv.
			for blocks, file := range map[string]string{"8": ".json.gz", "400": "results.csv"} {
				os.RemoveAll(filepath.Join(dir, run))
				output := shell(t, dir, "ulimit -f "+blocks+"; ratiolab "+strings.Join(sweepInto(run), " ")+" || echo code $?")
				if !strings.Contains(output, file+": file too large") || !strings.Contains(output, "code 2") {
					t.Error(output)
				}
			}
		},
		"two sweeps at once": func(t *testing.T, run string) {
			sweep := "ratiolab " + strings.Join(sweepInto(run), " ")
			shell(t, dir, sweep+" & "+sweep+"; wait $!")
			wantSameRows(t, dir, run, "reference")
		},
		"three shards": func(t *testing.T, run string) {
			for _, shard := range []string{"1", "2", "3"} {
				ratiolab(t, dir, 0, "sweep", "e.toml", "--out", run+shard, "--shard", shard+"/3")
			}
			ratiolab(t, dir, 0, "merge", run+"1", run+"2", run+"3", "--out", run, "--figures", "gantt")
			wantSameRows(t, dir, run, "reference")
		},
	} {
		t.Run(name, func(t *testing.T) {
			run := strings.ReplaceAll(name, " ", "-")
			accident(t, run)
			ratiolab(t, dir, 0, sweepInto(run)...)
			wantSameRows(t, dir, run, "reference")
		})
	}
}

func TestASuspensionIsNotATimeout(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "e.toml", `beta = 1
program = [{name = "slow", command = ["sh", "slow.sh"], timeout = "2s"}]
family = [{generator = "uniform", n = 2, instances = 1}]`)
	writeFile(t, dir, "slow.sh", `read -r line; touch asked; until [ -e go ]; do sleep 0.05; done; sleep 0.2; echo '[[[0]], [[1]]]'`)
	shell(t, dir, "ratiolab "+strings.Join(sweepInto("out"), " ")+` &
until [ -e asked ]; do sleep 0.05; done
kill -STOP $!; sleep 3; kill -CONT $!
touch go; wait $!`)
}
