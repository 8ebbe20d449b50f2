package external

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/internal/glob"
)

// This file finds the user's files that make up a program, without running it. It starts from
// the command's words and Config.Files, and follows what shell scripts (watch_shell.go) and Python
// files (watch_python.go) name. It sees what they spell out, not what they compute.
//
// A file too many costs a rerun, and one too few leaves stale rows, so in doubt a file is
// watched. But two kinds must stay out. Interpreters differ between a cluster's nodes, so
// shards could not be merged. What the program writes changes in every run, so no row could be reused.

var (
	// scriptName matches an argument that can only be meant as a script to run.
	scriptName = regexp.MustCompile(`^[^\s=-][^\s=]*\.(py|sh|js|mjs|rb|pl|jl|R|jar|lua)$`)

	// codeOption matches an option such as -c or -e, whose argument is a script itself.
	codeOption = regexp.MustCompile(`^-[a-zA-Z]*[ce]$`)

	// searchPath matches an option or variable that says where code is found.
	searchPath = regexp.MustCompile(`^(-cp|-classpath|--class-path|--project|-I|[A-Z_]+PATH)$`)

	// outputName matches a log, or an option with a word for something written: --log-file, but not --layout.
	outputName = regexp.MustCompile(`(?i)\.log$|` +
		`^-(.*[-_])?(log|out|output|trace|stats|dump|save|cache|te?mp)(file|dir|path)?([-_].*)?$`)
)

// findWatched returns the paths of a program's files. Their order enters its version.
func findWatched(config Config, executable string) ([]string, error) {
	dir := config.Dir
	arguments := config.Command[1:]
	if len(arguments) > 0 && scriptName.MatchString(arguments[0]) && !isFile(within(dir, arguments[0])) {
		return nil, fmt.Errorf("cannot run %q: there is no such file in %s", arguments[0], dir)
	}

	w := &watchList{listed: map[string]bool{}}
	w.addArguments(dir, config.Command)
	if !startsInterpreter(config.Command, w.paths) {
		w.add(executable)
	}
	return w.complete(config)
}

// findWatchedOfFunction starts from the files that importing a function has loaded. Their text
// tells of the imports that run only when the function is called.
func findWatchedOfFunction(config Config, imported []string) ([]string, error) {
	w := &watchList{listed: map[string]bool{}}
	for _, path := range imported {
		w.add(path)
	}
	return w.complete(config)
}

// complete adds Config.Files and all that the listed files use, and returns the paths.
func (w *watchList) complete(config Config) ([]string, error) {
	for _, pattern := range config.Files {
		if err := w.addMatches(config.Dir, pattern); err != nil {
			return nil, err
		}
	}

	// This is a breadth-first search: the list grows as it is read.
	for i := 0; i < len(w.paths); i++ {
		w.addUsedBy(config.Dir, w.paths[i])
	}
	return w.paths, nil
}

// startsInterpreter reports whether a command's first word only runs the code that its
// arguments name. named has the files that were found among those.
func startsInterpreter(command, named []string) bool {
	executable := command[0]
	arguments := command[1:]
	if len(arguments) == 0 {
		return false
	}
	if isBareName(executable) {
		return hasInterpreterName(executable) || scriptName.MatchString(arguments[0])
	}
	// ".venv/bin/python a.py" is one, but a user's own "./R" or "bin/node a.cfg" runs no script.
	return hasInterpreterName(executable) && slices.ContainsFunc(named, codeName.MatchString)
}

// A watchList gathers files in the order in which they are found.
type watchList struct {
	paths  []string
	listed map[string]bool // the paths, and the folders whose code is among them

	packageRoots []string // the folders in which Python packages were found
}

func (w *watchList) add(path string) {
	if !w.listed[path] {
		w.listed[path] = true
		w.paths = append(w.paths, path)
	}
}

// addArguments adds what the arguments of a command name, if it runs in dir.
func (w *watchList) addArguments(dir string, command []string) {
	for i := 1; i < len(command); i++ {
		previous := command[i-1]
		argument := command[i]
		option, value, hasValue := strings.Cut(argument, "=")
		switch {
		case isFile(within(dir, argument)):
			w.add(within(dir, argument))
		case codeOption.MatchString(previous):
			w.addShellWords([]string{dir}, argument, isFile)
		case hasValue:
			w.addPaths(dir, option, value)
		default:
			w.addPaths(dir, previous, argument)
			w.addModule([]string{dir}, moduleOf(previous, argument))
			if hasInterpreterName(command[0]) {
				w.addCommand(argument) // as in "env mine"
			}
		}
	}
}

// addPaths adds the files and folders in an option's value, which may be a list as Java's class path is.
func (w *watchList) addPaths(dir, option, value string) {
	if outputName.MatchString(option) {
		return
	}
	for _, name := range filepath.SplitList(value) {
		if name == "" || outputName.MatchString(name) {
			continue
		}
		path := within(dir, name)
		switch {
		case isFile(path):
			w.add(path)
		case isCodeFolder(option, path):
			w.addFolder(path)
		case isFolder(path) && !filepath.IsAbs(name): // one such as /tmp is no part of the project
			w.addFolder(path)
		}
	}
}

// isCodeFolder reports whether the word before a folder, or its content, shows that it is run.
func isCodeFolder(previous, path string) bool {
	if isFile(filepath.Join(path, "__main__.py")) {
		return true
	}
	return isFolder(path) && (searchPath.MatchString(previous) || hasInterpreterName(previous))
}

// addFolder adds the code in a folder, at any depth, but not its installed packages or caches.
func (w *watchList) addFolder(folder string) {
	if w.listed[folder] {
		return
	}
	w.listed[folder] = true

	fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return nil
		}
		path := filepath.Join(folder, name)
		if entry.IsDir() && isForeignFolder(path) {
			return fs.SkipDir
		}
		if codeName.MatchString(name) && isFile(path) {
			w.add(path)
		}
		return nil
	})
}

// addCommand adds the program of that name on the PATH, if it seems to be the user's.
func (w *watchList) addCommand(name string) {
	if !isBareName(name) || hasInterpreterName(name) {
		return
	}
	if path, err := exec.LookPath(name); err == nil && !isSystemFile(path) {
		w.add(path)
	}
}

// addMatches adds what a pattern of Config.Files matches. A file counts again even
// if it is listed, so that a program keeps the version that it had in older releases.
func (w *watchList) addMatches(dir, pattern string) error {
	found := false
	for _, path := range glob.Expand(within(dir, pattern)) {
		if isFile(path) {
			w.listed[path] = true
			w.paths = append(w.paths, path)
			found = true
		}
	}
	if !found {
		return fmt.Errorf("no file matches %q", pattern)
	}
	return nil
}

// maxScript is how many bytes of a script are read.
const maxScript = 1 << 20

// addUsedBy adds what a file names, if it is a script that runs in dir.
func (w *watchList) addUsedBy(dir, path string) {
	file, err := os.Open(path)
	if err != nil {
		return // versionOf reports it
	}
	defer file.Close()
	text, _ := io.ReadAll(io.LimitReader(file, maxScript))

	// A script may name files from its own folder, or from the one in which it runs.
	dirs := []string{filepath.Dir(path), dir}
	switch {
	case isPython(path, text):
		w.addImports(dirs, string(text))
	case isShellScript(path, text):
		w.addShellScript(dirs, string(text))
	}
}
