package problemtest

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Unavailable skips a test that needs something this machine lacks. Where
// RATIOLAB_NO_SKIP is set, as in CI, it fails the test instead.
func Unavailable(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("RATIOLAB_NO_SKIP") != "" {
		t.Fatalf("needs %s", what)
	}
	t.Skipf("needs %s", what)
}

// Programs ends the test through Unavailable unless all programs are installed.
func Programs(t testing.TB, names ...string) {
	t.Helper()
	for _, name := range names {
		if _, err := exec.LookPath(name); err != nil {
			Unavailable(t, "the program "+name)
		}
	}
}

// Data returns the files that match a pattern under the folder of public
// benchmark sets, which RATIOLAB_DATA names.
func Data(t testing.TB, pattern string) []string {
	t.Helper()
	folder := os.Getenv("RATIOLAB_DATA")
	if folder == "" {
		Unavailable(t, "RATIOLAB_DATA, the folder of public benchmark sets (see docs/benchmarks.md)")
	}
	paths, err := filepath.Glob(filepath.Join(folder, pattern))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no file matches %s in %s", pattern, folder)
	}
	return paths
}
