package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts the real binary on the PATH. Started as "one-machine", this
// test binary is an external algorithm instead.
func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == "one-machine" {
		oneMachine(len(os.Args) > 2)
		return
	}
	bin, err := os.MkdirTemp("", "ratiolab-bin")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(bin)
	if output, err := exec.Command("go", "build", "-o", bin, ".").CombinedOutput(); err != nil {
		panic(string(output))
	}
	os.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	m.Run()
}

// oneMachine is a deliberately bad algorithm. A fragile one crashes on any instance of 5 jobs.
func oneMachine(fragile bool) {
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		var in struct{ Jobs []int64 }
		if json.Unmarshal(lines.Bytes(), &in); fragile && len(in.Jobs) == 5 {
			fmt.Fprintln(os.Stderr, "cannot count to five")
			os.Exit(7)
		}
		var intervals [][]int
		for job := range in.Jobs {
			intervals = append(intervals, []int{job})
		}
		json.NewEncoder(os.Stdout).Encode([][][]int{intervals, {}})
	}
}

func exitCodeOf(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	}
	if err != nil {
		return -1
	}
	return 0
}

func TestScripts(t *testing.T) {
	self, _ := os.Executable()
	testscript.Run(t, testscript.Params{
		Dir: "testdata/scripts",
		Setup: func(env *testscript.Env) error {
			env.Setenv("FAKE", filepath.ToSlash(self))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// exits CODE ARGUMENTS... runs ratiolab.
			"exits": func(ts *testscript.TestScript, _ bool, words []string) {
				if code := exitCodeOf(ts.Exec("ratiolab", words[1:]...)); strconv.Itoa(code) != words[0] {
					ts.Fatalf("exit code %d", code)
				}
			},
			// refuses TEXT ARGUMENTS... wants exit code 2 and one line that holds the text.
			"refuses": func(ts *testscript.TestScript, _ bool, words []string) {
				code, message := exitCodeOf(ts.Exec("ratiolab", words[1:]...)), ts.ReadFile("stderr")
				if code != 2 || strings.Count(message, "\n") != 1 || !strings.Contains(message, words[0]) || ts.ReadFile("stdout") != "" {
					ts.Fatalf("exit code %d", code)
				}
			},
			// expand FILE fills in environment variables.
			"expand": func(ts *testscript.TestScript, _ bool, words []string) {
				ts.Check(os.WriteFile(ts.MkAbs(words[0]), []byte(os.Expand(ts.ReadFile(words[0]), ts.Getenv)), 0o666))
			},
		},
	})
}

// ratiolab runs the binary in a folder, and returns all that it prints.
func ratiolab(t testing.TB, dir string, wantCode int, arguments ...string) string {
	t.Helper()
	command := exec.Command("ratiolab", arguments...)
	command.Dir = dir
	output, err := command.CombinedOutput()
	if exitCodeOf(err) != wantCode {
		t.Fatalf("ratiolab %q: %v, want exit code %d\n%s", arguments, err, wantCode, output)
	}
	return string(output)
}

// shell runs a script that must succeed, and returns all that it prints.
func shell(t testing.TB, dir, script string) string {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("needs a POSIX shell")
	}
	command := exec.Command("sh", "-ec", script)
	command.Dir = dir
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s\n%v\n%s", script, err, output)
	}
	return string(output)
}

func readFile(t testing.TB, path ...string) []byte {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func writeFile(t testing.TB, dir, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func wantSameRows(t testing.TB, dir, run, reference string) {
	t.Helper()
	if !bytes.Equal(readFile(t, dir, run, "results.csv"), readFile(t, dir, reference, "results.csv")) {
		t.Fatalf("results.csv of %s differs from that of %s", run, reference)
	}
}

// A fullDisk takes nothing.
type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestNoCommandSucceedsWithoutItsOutput(t *testing.T) {
	for _, line := range []string{
		"prove --verify testdata/released/certificate-1/h.proof",
		"prove --algorithm lpt --beta 1 --max-jobs 2",
		"bound --machines 1 --calendar fixed",
		"init",
		"--help",
	} {
		var stderr strings.Builder
		code := run(t.Context(), strings.Fields(line), nil, fullDisk{}, &stderr)
		if code != exitFailed || !strings.Contains(stderr.String(), "no space left") {
			t.Errorf("%s: exit code %d, %s", line, code, &stderr)
		}
	}
}
