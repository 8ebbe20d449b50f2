package external

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// This file tells the kinds of files apart, by their names and modes.

var (
	// codeName matches the name of a source file, or of what is compiled from one.
	codeName = regexp.MustCompile(`(?i)\.(pyx?|sh|bash|[mc]?js|ts|rb|p[lm]|jl|r|jar|class|java|lua|php|m|` +
		`go|rs|cc?|[ch]pp|h|cs|dll|so|dylib|exe|ps1)$`)

	// interpreterName matches programs that run the user's code but are not part of it.
	interpreterName = regexp.MustCompile(`^(R|(?i:(pythonw?|pypy|node|julia|perl|ruby|lua|luajit|php|octave)[\d.]*|` +
		`py|uv|conda|deno|bun|rscript|java|dotnet|mono|matlab|(ba|da|z|k)?sh|pwsh|powershell|env))(?i:\.exe)?$`)
)

// within returns what a path means to a program that runs in dir.
func within(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(dir, path)
}

// nameFrom is the inverse of within for a path in dir, and leaves any other as it is.
func nameFrom(dir, path string) string {
	if relative, err := filepath.Rel(dir, path); err == nil && filepath.IsLocal(relative) {
		return relative
	}
	return path
}

// isBareName reports whether a command has no folder, so that it is looked for on the PATH.
func isBareName(command string) bool {
	return filepath.Base(command) == command
}

func hasInterpreterName(path string) bool {
	return interpreterName.MatchString(filepath.Base(path))
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// isCode reports whether a file is named like code, or is executable.
func isCode(path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return false
	}
	const executableBits = 0o111
	return codeName.MatchString(path) || info.Mode()&executableBits != 0
}

// isForeignFolder reports whether a folder holds what the user did not write:
// a virtual environment, installed packages, a cache, or anything hidden.
func isForeignFolder(path string) bool {
	name := filepath.Base(path)
	isEnvironment := isFile(filepath.Join(path, "pyvenv.cfg"))
	return isEnvironment || strings.HasPrefix(name, ".") || name == "node_modules" || name == "__pycache__"
}

var systemFolders = []string{"/bin/", "/sbin/", "/usr/bin/", "/usr/sbin/", "/etc/", "/dev/", "/proc/", "/sys/"}

func isSystemFile(path string) bool {
	return slices.ContainsFunc(systemFolders, func(folder string) bool { return strings.HasPrefix(path, folder) })
}
