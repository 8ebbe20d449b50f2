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
// can settle each other's layout.
func Load(paths []string, stdin io.Reader, options Options) ([]problem.Instance, error) {
	options, err := options.checked()
	if err != nil {
		return nil, err
	}
	var all []*reading
	peers := map[string][]*reading{}
	for _, path := range paths {
		names, err := expand(path, options.Note)
		if err != nil {
			return nil, err
		}
		// A shell has expanded a glob into single files.
		if names[0] == path && path != "-" {
			path = filepath.Dir(path)
		}
		for _, name := range names {
			r := readPath(name, stdin, options)
			if r.err != nil && r.data == nil {
				return nil, r.err
			}
			if all = append(all, r); len(r.fits) > 0 {
				peers[filepath.Clean(path)] = append(peers[filepath.Clean(path)], r)
			}
		}
	}
	for _, group := range peers {
		options := options
		options.Format = commonFormat(group)
		for _, r := range group {
			if r.data != nil && options.Format != "" {
				*r = *newFile(r.name, options).readData(r.data)
				r.notef(0, "read as %s, the layout that fits all %d files here", options.Format, len(group))
			}
		}
	}
	return finish(all, options)
}

// commonFormat returns the one layout that fits every file. A list always does, so
// it counts only if so few fit anything else that chance explains them.
func commonFormat(group []*reading) Format {
	common, structured := slices.Clone(group[0].fits), 0
	for _, r := range group {
		common = slices.DeleteFunc(common, func(format Format) bool { return !slices.Contains(r.fits, format) })
		if r.fits[0] != List {
			structured++
		}
	}
	if 4*structured > len(group) {
		common = slices.DeleteFunc(common, func(format Format) bool { return format == List })
	}
	if len(common) != 1 || len(group) < 2 {
		return ""
	}
	return common[0]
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
