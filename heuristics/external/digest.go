package external

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/internal/glob"
	"github.com/ratiolab/ratiolab/internal/ledger"
)

var (
	// scriptName matches an argument that can only be meant as a script to run.
	scriptName = regexp.MustCompile(`^[^\s=-][^\s=]*\.(py|sh|js|mjs|rb|pl|jl|R|jar|lua)$`)
	// interpreterName matches programs that run the user's code but are not part of it.
	interpreterName = regexp.MustCompile(`(?i)^(py|pythonw?|pypy|uv|conda|node|deno|bun|rscript|r|julia|java|dotnet|mono|perl|ruby|lua|luajit|php|octave|matlab|(ba|da|z|k)?sh|pwsh|powershell|env)[\d.]*(\.exe)?$`)
)

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// ownFiles returns the user's files that make up the program. An interpreter is
// none of them: it differs between a cluster's nodes, and may not be readable.
func (p *Program) ownFiles() (paths []string, err error) {
	command, arguments := p.config.Command[0], p.config.Command[1:]
	interpreted := interpreterName.MatchString(filepath.Base(command))
	for i, argument := range arguments {
		switch isScript := scriptName.MatchString(argument); {
		case isFile(p.resolve(argument)):
			paths, interpreted = append(paths, p.resolve(argument)), interpreted || i == 0 && isScript && filepath.Base(command) == command
		case i == 0 && isScript:
			return nil, fmt.Errorf("cannot run %q: there is no such file in %s", argument, p.config.Dir)
		case i > 0 && arguments[i-1] == "-m":
			module := p.resolve(strings.ReplaceAll(argument, ".", "/"))
			paths = slices.Concat(paths, glob.Expand(module+".py"), glob.Expand(filepath.Join(module, "*.py")))
		}
	}
	if !interpreted {
		paths = append(paths, p.path)
	}
	for _, pattern := range p.config.Files {
		matches := slices.DeleteFunc(glob.Expand(p.resolve(pattern)), func(path string) bool { return !isFile(path) })
		if len(matches) == 0 {
			return nil, fmt.Errorf("no file matches %q", pattern)
		}
		paths = append(paths, matches...)
	}
	return paths, nil
}

// digest covers the command and the user's own files.
func (p *Program) digest() (string, error) {
	paths, err := p.ownFiles()
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	fmt.Fprintf(hash, "%q", p.config.Command)
	for _, path := range paths {
		content, err := ledger.Digest(path)
		if err != nil {
			return "", err
		}
		io.WriteString(hash, content)
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil)), nil
}
