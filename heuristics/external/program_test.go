//go:build unix

package external_test

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

// The script misbehaves as an instance's name says. It notes its own process and
// a child's, so that the tests can look for leftovers.
const script = `sleep 300 >/dev/null 2>&1 &
echo $$ $! >> pids
while read -r line; do
  echo "$line" > request
  case $line in
  *crash*) echo 'out of cheese' >&2; exit 3 ;;
  *hang*) sleep 300 ;;
  *mute*) exec >&-; sleep 300 ;;
  *flood*) yes | tr -d '\n' ;;
  *chatter*) yes '[[[0]],[[1]]]' ;;
  *shout*) yes 'on and on' >&2 ;;
  *prose*) echo 'hello' ;;
  *null*) echo '[[[null]],[[1]]]' ;;
  *overfull*) echo '{"machines": [[[0, 1]], []]}' ;;
  *) echo '{"machines": [[[0]], [[1]]], "more": 1}' ;;
  esac
done
sleep 300
`

func start(t *testing.T, timeout time.Duration) (p *external.Program, dir string) {
	dir = t.TempDir()
	os.WriteFile(filepath.Join(dir, "it.sh"), []byte(script), 0o666)
	p, err := external.New(external.Config{Name: "it", Command: []string{"sh", "it.sh"}, Dir: dir, Timeout: timeout})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		p.Close()
		for _, pid := range pids(dir) {
			// A killed child that nobody has reaped yet is a zombie.
			for deadline := time.Now().Add(5 * time.Second); ; time.Sleep(10 * time.Millisecond) {
				state, _ := exec.Command("ps", "-o", "stat=", "-p", pid).Output()
				if text := strings.TrimSpace(string(state)); text == "" || text[0] == 'Z' {
					break
				} else if time.Now().After(deadline) {
					t.Fatalf("process %s is left behind", pid)
				}
			}
		}
	})
	return p, dir
}

func pids(dir string) []string {
	text, _ := os.ReadFile(filepath.Join(dir, "pids"))
	return strings.Fields(string(text))
}

func named(name string) problem.Instance {
	return problem.Instance{Name: name, Period: 10, Maintenance: problem.NewFraction(10, 3), Jobs: []int64{6, 5}}
}

func TestEachFailureIsReportedAndTheProgramRestarted(t *testing.T) {
	problemtest.Programs(t, "ps")
	for name, want := range map[string][2]string{
		"crash": {"exit status 3", "out of cheese"}, "hang": {"no answer within"}, "mute": {"closed its output"},
		"flood": {"flooded"}, "chatter": {"more than one line"}, "shout": {"no answer within", "on and on"},
		"prose": {`"hello", which is not a schedule`}, "null": {"not a schedule"}, "overfull": {"the load 11 exceeds the period 10"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			timeout := time.Minute
			if want[0] == "no answer within" {
				timeout = 2 * time.Second
			}
			p, dir := start(t, timeout)
			for _, instance := range []string{"good", "good", name, "good"} {
				_, err := p.Schedule(t.Context(), named(instance))
				failure, failed := errors.AsType[*external.Failure](err)
				if instance != name && err != nil || instance == name && !(failed && strings.Contains(failure.Reason, want[0]) && strings.Contains(failure.Stderr, want[1])) {
					t.Errorf("%s: error %#v", instance, err)
				}
			}
			if started := len(pids(dir)) / 2; started != 2 {
				t.Errorf("%d processes were started", started)
			}
		})
	}
}

func TestTheRequestAndCancellation(t *testing.T) {
	p, dir := start(t, time.Minute)
	p.Schedule(t.Context(), named("a"))
	const want = `{"name":"a","period":10,"maintenance":3.3333333333333335,"maintenance_fraction":[10,3],"jobs":[6,5]}` + "\n"
	if request, _ := os.ReadFile(filepath.Join(dir, "request")); string(request) != want {
		t.Errorf("the request was %s", request)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := p.Schedule(ctx, named("hang")); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("error %v", err)
	}
}

func TestTheVersionFollowsTheFiles(t *testing.T) {
	dir := t.TempDir()
	config := external.Config{Command: []string{"sh", "it.sh"}, Dir: dir, Files: []string{"*.lib"}}
	var versions []string
	for _, edit := range [][2]string{{"a.lib", "1"}, {"it.sh", "1"}, {"other", "1"}, {"it.sh", "2"}, {"a.lib", "2"}} {
		os.WriteFile(filepath.Join(dir, edit[0]), []byte(edit[1]), 0o666)
		if p, err := external.New(config); err == nil {
			versions = append(versions, p.Version())
		}
	}
	if len(versions) != 4 || versions[0] != versions[1] || len(slices.Compact(versions)) != 3 {
		t.Errorf("versions %q: want none without the script, and a new one for each edit that matters", versions)
	}
}

func TestTheVersionIgnoresAnInterpreterButNotAnOwnProgram(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "a [1]")
	os.MkdirAll(dir, 0o777)
	t.Setenv("PATH", dir)
	for _, c := range []struct {
		command, edited string
		changes         bool
	}{
		{"python3 a.py", "python3", false}, {"./python3 -u a.py", "python3", false}, {"exotic a.py", "exotic", false},
		{"python3 -m a", "a.py", true}, {"mine a.cfg", "mine", true}, {"./mine a.py", "mine", true}, {"mine", "a.lib", true},
	} {
		for _, name := range []string{"python3", "exotic", "mine", "a.py", "a.cfg", "a.lib"} {
			os.WriteFile(filepath.Join(dir, name), []byte("before"), 0o777)
		}
		version := func() string {
			p, err := external.New(external.Config{Command: strings.Fields(c.command), Dir: dir, Files: []string{"*.lib"}})
			if err != nil {
				t.Fatal(err)
			}
			return p.Version()
		}
		before := version()
		if os.WriteFile(filepath.Join(dir, c.edited), []byte("after"), 0o777); (version() != before) != c.changes {
			t.Errorf("%+v does not hold", c)
		}
	}
}

func TestTheTimeLeavesOutTheStart(t *testing.T) {
	p, _ := external.New(external.Config{Command: []string{"sh", "-c", "sleep 1; while read -r line; do sleep 0.05; echo '[[[0]],[[1]]]'; done"}})
	defer p.Close()
	for i := range 2 {
		start := time.Now()
		_, took, err := p.ScheduleTimed(t.Context(), named("a"))
		if startUp := time.Since(start) - took; err != nil || (i > 0 || runtime.GOOS == "linux") && took < 40*time.Millisecond || i == 0 && startUp < 500*time.Millisecond {
			t.Errorf("instance %d took %v beside %v, error %v", i+1, took, startUp, err)
		}
	}
}
