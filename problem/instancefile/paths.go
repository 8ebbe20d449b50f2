package instancefile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/internal/glob"
	"github.com/ratiolab/ratiolab/problem"
)

// Load reads the instances of files, globs and folders, in the order given and
// then by name. The path "-" stands for stdin. The files of a folder or a glob
// can settle each other's layout, and an empty one among them is passed over.
// Instances of different files get different names.
func Load(paths []string, stdin io.Reader, options Options) ([]problem.Instance, error) {
	options, err := options.checked()
	if err != nil {
		return nil, err
	}
	var all []*reading
	var groups []string
	peers := map[string][]*reading{}
	for _, path := range paths {
		readings, err := readAll(path, stdin, options)
		if err != nil {
			return nil, err
		}
		all = append(all, readings...)

		// A shell has expanded a glob into single files.
		group := filepath.Clean(path)
		if readings[0].name == path {
			group = filepath.Dir(path)
		}
		for _, r := range readings {
			if len(r.fits) == 0 {
				continue
			}
			if peers[group] == nil {
				groups = append(groups, group)
			}
			peers[group] = append(peers[group], r)
		}
	}

	for _, group := range groups {
		if err := settleLayouts(peers[group], options); err != nil {
			return nil, err
		}
	}
	tellApart(all)
	return finish(all, options)
}

// readAll reads the files of one path. It leaves an error in a reading only if its peers may settle that.
func readAll(path string, stdin io.Reader, options Options) (readings []*reading, err error) {
	names, err := expand(path, options.Note)
	if err != nil {
		return nil, err
	}
	empty := 0
	for _, name := range names {
		r := readPath(name, stdin, options)
		if errors.Is(r.err, errEmpty) && empty < len(names)-1 {
			empty++
			r.err = nil
			r.noteOnce(name, 0, "passed over, as it is empty")
		}
		if r.err != nil && r.data == nil {
			return nil, r.err
		}
		readings = append(readings, r)
	}
	return readings, nil
}

func readPath(name string, stdin io.Reader, options Options) *reading {
	if name == "-" {
		if stdin == nil {
			return &reading{err: errors.New("there is no standard input to read instances from")}
		}
		return newFile("stdin", options).read(stdin)
	}
	input, err := os.Open(name)
	if err != nil {
		return &reading{err: err}
	}
	defer input.Close()
	if info, err := input.Stat(); err == nil && info.Size() > MaxFileSize {
		return &reading{err: (&file{name: name}).tooLarge()}
	}
	return newFile(name, options).read(input)
}

// expand takes a path that exists as it stands, and any other as a glob.
func expand(path string, note func(string)) ([]string, error) {
	if path == "-" {
		return []string{path}, nil
	}
	matches := []string{path}
	if _, err := os.Stat(path); err != nil {
		if matches = glob.Expand(path); len(matches) == 0 {
			return nil, fmt.Errorf("%s: %w", path, errors.Unwrap(err))
		}
	}
	var names []string
	for _, match := range matches {
		if info, err := os.Stat(match); err != nil || !info.IsDir() {
			names = append(names, match)
			continue
		}
		err := fs.WalkDir(os.DirFS(match), ".", func(inner string, entry fs.DirEntry, err error) error {
			name := filepath.Join(match, inner)
			switch {
			case err != nil || inner == ".":
				return err
			case isAside(entry.Name()):
				if note != nil {
					note(name + ": passed over, as it is hidden or documentation")
				}
				if entry.IsDir() {
					return fs.SkipDir
				}
			case !entry.IsDir():
				names = append(names, name)
			}
			return nil
		})
		if err != nil {
			return nil, fmt.Errorf("%s: %w", match, err)
		}
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("%s: the folder holds no files", path)
	}
	return names, nil
}

func isAside(name string) bool {
	name = strings.ToLower(name)
	return strings.HasSuffix(name, ".md") || slices.ContainsFunc([]string{".", "~$", "readme", "licen"}, func(prefix string) bool {
		return strings.HasPrefix(name, prefix)
	})
}
