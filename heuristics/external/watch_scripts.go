package external

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// This file reads shell scripts and Python for the further files that they use. It
// sees what is spelled out, not what a script computes.

// maxScript is how many bytes of a script are read.
const maxScript = 1 << 20

var (
	shellFirstLine  = regexp.MustCompile(`^#!.*\b(ba|da|z|k)?sh\b`)
	pythonFirstLine = regexp.MustCompile(`^#!.*\b(python|pypy)`)
)

// addUsedBy adds what a file names, if it is a script that runs in dir.
func (w *watchList) addUsedBy(dir, path string) {
	file, err := os.Open(path)
	if err != nil {
		return // the digest reports it
	}
	defer file.Close()
	text, _ := io.ReadAll(io.LimitReader(file, maxScript))
	dirs := []string{filepath.Dir(path), dir}
	switch extension := filepath.Ext(path); {
	case extension == ".py" || pythonFirstLine.Match(text):
		w.addImports(dirs, string(text))
	case extension == ".sh" || extension == ".bash" || shellFirstLine.Match(text):
		// The other files that a long script names are as likely written as read.
		w.addShellWords(dirs, shellComment.ReplaceAllString(string(text), ""), isCode)
	}
}

var (
	shellComment = regexp.MustCompile(`(?m)(^|\s)#.*$`)
	// shellOutput matches a file that is written.
	shellOutput = regexp.MustCompile(`(>+|\b(tee|touch)( +-a)? ) *("[^"]*"|'[^']*'|[^\s;&|()]+)`)
	// shellFolder matches a computed folder at the start of a path, mostly the script's own.
	shellFolder = regexp.MustCompile(`(\$\(.*?\)|\$\{.*?\}|\$\w+)"?/`)
	shellWord   = regexp.MustCompile(`(?:\\ |[^\s;&|()<>="'` + "`" + `])+`)
	shellQuote  = regexp.MustCompile(`"[^"\n]*"|'[^'\n]*'`)
)

// addShellWords adds the files, modules and commands that a script names from any of the folders.
func (w *watchList) addShellWords(dirs []string, script string, wanted func(path string) bool) {
	script = shellOutput.ReplaceAllString(script, " ")
	script = shellFolder.ReplaceAllString(script, "")
	// A quotation may be one path with spaces, or more of the script, so it is read both ways.
	words := append(shellWord.FindAllString(script, -1), shellQuote.FindAllString(script, -1)...)
	previous := ""
	for _, word := range words {
		word = strings.ReplaceAll(strings.Trim(word, `"'`), `\ `, " ")
		for _, dir := range dirs {
			switch path := within(dir, word); {
			case word == "" || isSystemFile(path) || interpreterName.MatchString(filepath.Base(word)) && !isOwnNamesake(word):
			case previous == "cd" && isFolder(path):
				dirs = append(slices.Clip(dirs), path)
			case isCodeFolder(previous, path):
				w.addFolder(path)
			case wanted(path):
				w.add(path)
			}
		}
		w.addModule(dirs, moduleOf(previous, word))
		w.addCommand(word)
		previous = word
	}
	w.addImports(dirs, script)
}

// isOwnNamesake reports whether a path with an interpreter's name is outside any folder of installed programs.
func isOwnNamesake(word string) bool {
	folder := filepath.Base(filepath.Dir(word))
	return filepath.Base(word) != word && folder != "bin" && folder != "Scripts"
}

func isSystemFile(path string) bool {
	folders := []string{"/bin/", "/sbin/", "/usr/bin/", "/usr/sbin/", "/etc/", "/dev/", "/proc/", "/sys/"}
	return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(path, folder) })
}

// addCommand adds the program of that name on the PATH, if it seems to be the user's.
func (w *watchList) addCommand(name string) {
	if filepath.Base(name) != name || interpreterName.MatchString(name) {
		return
	}
	if path, err := exec.LookPath(name); err == nil && !isSystemFile(path) {
		w.add(path)
	}
}

// moduleOf returns the module that a word names as the argument of Python's -m, or "".
func moduleOf(previous, word string) string {
	if match := moduleOption.FindStringSubmatch(previous); match != nil && match[1] == "" {
		return word
	}
	if match := moduleOption.FindStringSubmatch(word); match != nil {
		return match[1]
	}
	return ""
}

// addModule adds a Python module from any of the folders. One of a package brings the whole package.
func (w *watchList) addModule(dirs []string, module string) {
	top, _, _ := strings.Cut(module, ".")
	if top == "" {
		return
	}
	for _, dir := range slices.Concat(dirs, w.roots) {
		path := filepath.Join(dir, top)
		isPackage := isFolder(path) && !isForeignFolder(path)
		if isPackage {
			w.addFolder(path)
		}
		if isFile(path + ".py") {
			w.add(path + ".py")
		}
		// The package's files import from here, not from their own folders.
		if isPackage && !slices.Contains(w.roots, dir) {
			w.roots = append(w.roots, dir)
		}
	}
}

// pythonImport matches "from a import" and "import a, b as c", also within one line of several statements.
var pythonImport = regexp.MustCompile(`(?m)(?:^|[;:"'])[ \t]*(?:from[ \t]+([\pL\w.]+)[ \t]+import\b|import[ \t]+([\pL\w., \t]+))`)

// addImports adds the modules in any of the folders that Python source imports. A
// relative import is within a package, which is watched whole.
func (w *watchList) addImports(dirs []string, source string) {
	for _, match := range pythonImport.FindAllStringSubmatch(source, -1) {
		for clause := range strings.SplitSeq(match[1]+match[2], ",") {
			module, _, _ := strings.Cut(strings.TrimSpace(clause), " ")
			w.addModule(dirs, module)
		}
	}
}
