// Package glob expands patterns below folders whose own names look like patterns.
package glob

import (
	"io/fs"
	"os"
	"path/filepath"
)

// Expand returns the existing paths that match, by name. A part of the pattern
// that exists as it stands, such as the folder "a [1]", means only itself.
func Expand(pattern string) []string {
	if _, err := os.Stat(pattern); err == nil {
		return []string{pattern}
	}
	parent, name := filepath.Dir(filepath.Clean(pattern)), filepath.Base(pattern)
	if parent == pattern {
		return nil
	}
	var matches []string
	for _, dir := range Expand(parent) {
		names := []string{name}
		if _, err := os.Stat(filepath.Join(dir, name)); err != nil {
			names, _ = fs.Glob(os.DirFS(dir), name)
		}
		for _, name := range names {
			matches = append(matches, filepath.Join(dir, name))
		}
	}
	return matches
}
