//go:build unix

package external_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/heuristics/external"
)

// project has a file of each kind. Those marked with a star are executable.
var project = map[string]string{
	"*path/python3": "", "*path/sh": "", "*path/env": "", "*path/java": "", "*path/R": "", "*path/r2": "", "*path/mine": "",
	"*r2": "", "*R": "", "*bin/R1": "", "*bin/node": "", "*.venv/bin/python": "",
	"q.py": "", "q.R": "", "my q.py": "", "unrelated.py": "", "a.cfg": "", "calls.txt": "", "run.log": "",
	"main.py":           "import json, q as quick\ndef f():\n    from lib.deep import g\n",
	"lib/deep.py":       "",
	"pkg/__main__.py":   "from . import part",
	"pkg/sub/part.py":   "",
	"pkg/notes.txt":     "",
	"pkg/.cache/old.py": "",
	"sub/inner.py":      "import beside",
	"sub/beside.py":     "",
	"*sub/run.sh":       "#!/bin/sh\n# not unrelated.py\ncat a.cfg >> calls.txt\nexec python3 \"$(dirname \"$0\")/inner.py\"\n",
	"src/top.py":        "import tools.a", "src/tools/a.py": "import util", "src/util.py": "",
	"classes/a/B.class": "",
}

func TestWhichFilesAreWatched(t *testing.T) {
	dir := t.TempDir()
	for name, text := range project {
		name, executable := strings.CutPrefix(name, "*")
		path := filepath.Join(dir, name)
		os.MkdirAll(filepath.Dir(path), 0o777)
		os.WriteFile(path, []byte(text), 0o666)
		if executable {
			os.Chmod(path, 0o777)
		}
	}
	t.Setenv("PATH", filepath.Join(dir, "path"))
	const pkg = "pkg/__main__.py,pkg/sub/part.py"
	for command, want := range map[string]string{
		"./r2":                         "r2",
		"r2 a.cfg":                     "a.cfg,path/r2",
		"bin/R1 q.R":                   "bin/R1,q.R",
		"./R":                          "R",
		"bin/node a.cfg":               "a.cfg,bin/node",
		"R -f q.R":                     "q.R",
		".venv/bin/python q.py":        "q.py",
		"python3 -mq":                  "q.py",
		"python3 -um q":                "q.py",
		"python3 -m pkg":               pkg,
		"python3 -m pkg.sub.part":      pkg,
		"python3 pkg":                  pkg,
		"python3 main.py":              "lib/deep.py,main.py,q.py",
		"python3 -c 'import q; q.f()'": "q.py",
		"python3 q.py --with=a.cfg --log=run.log":            "a.cfg,q.py",
		"env PYTHONPATH=lib mine":                            "lib/deep.py,path/mine",
		"java -cp classes:lib a.B":                           "classes/a/B.class,lib/deep.py",
		"sh -c 'python3 q.py'":                               "q.py",
		`sh -ec 'exec .venv/bin/python "my q.py" a.cfg'`:     "a.cfg,my q.py,q.py",
		"sh -c 'echo >> calls.txt; ./R 2>run.log'":           "R",
		"sh -c 'cd sub && python3 -m inner | tee calls.txt'": "sub/beside.py,sub/inner.py",
		"sh -c 'mine | python3 -u pkg'":                      "path/mine," + pkg,
		"python3 src/top.py":                                 "src/tools/a.py,src/top.py,src/util.py",
		"sh -c 'PYTHONPATH=lib python3 -m deep'":             "lib/deep.py",
		"python3 q.py --out=calls.txt --temp . " + dir:       "q.py",
		"python3 q.py --layout=a.cfg --log-file=calls.txt":   "a.cfg,q.py",
		"python3 q.py --topology=a.cfg --outfile=calls.txt":  "a.cfg,q.py",
		"sub/run.sh": "sub/beside.py,sub/inner.py,sub/run.sh",
	} {
		words, _ := external.SplitCommand(command)
		version := func() (string, []string) {
			p, err := external.New(external.Config{Command: words, Dir: dir})
			if err != nil {
				t.Fatalf("%s: %v", command, err)
			}
			return p.Version(), p.Watched()
		}
		before, watched := version()
		if !slices.Equal(watched, strings.Split(want, ",")) {
			t.Errorf("%s watches %q, want %s", command, watched, want)
		}
		for _, name := range watched {
			file, _ := os.OpenFile(filepath.Join(dir, name), os.O_APPEND|os.O_WRONLY, 0)
			file.WriteString("\n")
			file.Close()
			after, _ := version()
			if after == before {
				t.Errorf("%s keeps its version after an edit of %s", command, name)
			}
			before = after
		}
	}
}
