// Command notices prints the licences and notices of everything that a package
// links in, for its release archives: go run ./internal/notices ./cmd/ratiolab
//
// Modules keep such texts under any name and in any folder, so it lets a licence
// scanner read every file that is not code.
package main

import (
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/google/licensecheck"
)

// maxSize is in bytes; larger files are fonts or data.
const maxSize = 100_000

var (
	noticeName = regexp.MustCompile(`(?i)^(.*[-_.])?(licen[cs]es?|copying|notices?|patents)([-_.].*)?$`)
	proseName  = regexp.MustCompile(`(?i)^[^.]+(\.(txt|md|rst))?$`)
)

func main() {
	if err := collect(os.Stdout, os.Args[1:]...); err != nil {
		log.Fatal(err)
	}
}

func collect(w io.Writer, packages ...string) error {
	list := exec.Command("go", "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{else}}Go {{.Root}}{{end}}")
	list.Args = append(list.Args, packages...)
	list.Stderr = os.Stderr
	output, err := list.Output()
	if err != nil {
		return err
	}
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(string(output)))) {
		if module, dir, _ := strings.Cut(strings.TrimSpace(line), " "); dir != "" {
			if err := collectModule(w, module, os.DirFS(dir)); err != nil {
				return err
			}
		}
	}
	return nil
}

func collectModule(w io.Writer, module string, files fs.FS) error {
	found := 0
	err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (module == "Go" || entry.Name() == "testdata" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case entry.IsDir() || !proseName.MatchString(entry.Name()):
			return nil
		}
		text, err := fs.ReadFile(files, name)
		named := noticeName.MatchString(entry.Name()) || noticeName.MatchString(path.Base(path.Dir(name)))
		if err != nil || len(text) > maxSize || !named && licensecheck.Scan(text).Percent < 20 {
			return err
		}
		found++
		_, err = fmt.Fprintf(w, "\n===== %s: %s\n\n%s", module, name, text)
		return err
	})
	if err == nil && found == 0 {
		return fmt.Errorf("%s has no licence", module)
	}
	return err
}
