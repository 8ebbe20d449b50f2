package external

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/internal/glob"
)

// This file finds the user's files that make up a program, without running it. A file
// too many costs a rerun, and one too few leaves stale rows, so in doubt a file is
// watched. But two kinds must stay out, or no row could be reused and no shards merged:
// interpreters, which differ between a cluster's nodes, and what the program writes.

var (
	// scriptName matches an argument that can only be meant as a script to run.
	scriptName = regexp.MustCompile(`^[^\s=-][^\s=]*\.(py|sh|js|mjs|rb|pl|jl|R|jar|lua)$`)
	codeName   = regexp.MustCompile(`(?i)\.(pyx?|sh|bash|[mc]?js|ts|rb|p[lm]|jl|r|jar|class|java|lua|php|m|` +
		`go|rs|cc?|[ch]pp|h|cs|dll|so|dylib|exe|ps1)$`)
	// interpreterName matches programs that run the user's code but are not part of it.
	interpreterName = regexp.MustCompile(`^(R|(?i:(pythonw?|pypy|node|julia|perl|ruby|lua|luajit|php|octave)[\d.]*|` +
		`py|uv|conda|deno|bun|rscript|java|dotnet|mono|matlab|(ba|da|z|k)?sh|pwsh|powershell|env))(?i:\.exe)?$`)
	// moduleOption matches Python's -m, after other short options and perhaps joined to its module.
	moduleOption = regexp.MustCompile(`^-[bBdEiIOPqsSuvx]*m([\w.]*)$`)
	// codeOption matches -c and its kin, whose argument is a script itself.
	codeOption = regexp.MustCompile(`^-[a-zA-Z]*[ce]$`)
	// searchPath matches an option or variable that says where code is found.
	searchPath = regexp.MustCompile(`^(-cp|-classpath|--class-path|--project|-I|[A-Z_]+PATH)$`)
	// outputName matches a log, or an option with a word for something written: --log-file, but not --layout.
	outputName = regexp.MustCompile(`(?i)\.log$|` +
		`^-(.*[-_])?(log|out|output|trace|stats|dump|save|cache|te?mp)(file|dir|path)?([-_].*)?$`)
)

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func isCode(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && (codeName.MatchString(path) || info.Mode()&0o111 != 0)
}

func within(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(dir, path)
}

// A watchList gathers files in a fixed order, on which a program's version depends.
type watchList struct {
	paths  []string
	listed map[string]bool // files and folders
	roots  []string        // the folders in which Python packages were found
}

func (w *watchList) add(path string) {
	if !w.listed[path] {
		w.listed[path] = true
		w.paths = append(w.paths, path)
	}
}

// findFiles returns the files to watch.
func (p *Program) findFiles() ([]string, error) {
	w := &watchList{listed: map[string]bool{}}
	dir, arguments := p.config.Dir, p.config.Command[1:]
	if len(arguments) > 0 && scriptName.MatchString(arguments[0]) && !isFile(within(dir, arguments[0])) {
		return nil, fmt.Errorf("cannot run %q: there is no such file in %s", arguments[0], dir)
	}
	w.addArguments(dir, p.config.Command)
	if !p.isInterpreter(w.paths) {
		w.add(p.path)
	}
	for _, pattern := range p.config.Files {
		if err := w.addMatches(dir, pattern); err != nil {
			return nil, err
		}
	}
	// The list grows as it is read.
	for i := 0; i < len(w.paths); i++ {
		w.addUsedBy(dir, w.paths[i])
	}
	return w.paths, nil
}

// isInterpreter reports whether the command only runs the files that its arguments name.
func (p *Program) isInterpreter(named []string) bool {
	command, arguments := p.config.Command[0], p.config.Command[1:]
	if len(arguments) == 0 {
		return false
	}
	hasItsName := interpreterName.MatchString(filepath.Base(command))
	isOnThePath := filepath.Base(command) == command
	if isOnThePath {
		return hasItsName || scriptName.MatchString(arguments[0])
	}
	// .venv/bin/python is one, but a user's own ./R or bin/node runs no script.
	return hasItsName && slices.ContainsFunc(named, codeName.MatchString)
}

func (w *watchList) addArguments(dir string, command []string) {
	for i := 1; i < len(command); i++ {
		argument, previous := command[i], command[i-1]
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
			if interpreterName.MatchString(filepath.Base(command[0])) {
				w.addCommand(argument) // as in "env mine"
			}
		}
	}
}

// addPaths adds the files and folders in an option's value, which may be a list as Java's class path is.
func (w *watchList) addPaths(dir, option, value string) {
	for _, name := range filepath.SplitList(value) {
		path := within(dir, name)
		switch {
		case name == "" || outputName.MatchString(option) || outputName.MatchString(name):
		case isFile(path):
			w.add(path)
		case isCodeFolder(option, path) || isFolder(path) && !filepath.IsAbs(name):
			w.addFolder(path)
		}
	}
}

// isCodeFolder reports whether the word before a folder, or its content, shows that it is run.
func isCodeFolder(previous, path string) bool {
	isRun := searchPath.MatchString(previous) || interpreterName.MatchString(filepath.Base(previous))
	return isRun && isFolder(path) || isFile(filepath.Join(path, "__main__.py"))
}

// addFolder adds the code in a folder, at any depth, but not its installed packages or caches.
func (w *watchList) addFolder(folder string) {
	if w.listed[folder] {
		return
	}
	w.listed[folder] = true
	fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		path := filepath.Join(folder, name)
		switch {
		case err != nil || name == ".":
		case entry.IsDir() && isForeignFolder(path):
			return fs.SkipDir
		case codeName.MatchString(name) && isFile(path):
			w.add(path)
		}
		return nil
	})
}

func isForeignFolder(path string) bool {
	name := filepath.Base(path)
	isEnvironment := isFile(filepath.Join(path, "pyvenv.cfg"))
	return isEnvironment || strings.HasPrefix(name, ".") || name == "node_modules" || name == "__pycache__"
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
