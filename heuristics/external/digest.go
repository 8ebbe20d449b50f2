package external

import (
	"crypto/sha256"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/ratiolab/ratiolab/internal/ledger"
)

// digest covers the command and the watched files.
func (p *Program) digest() (string, error) {
	hash := sha256.New()
	fmt.Fprintf(hash, "%q", p.config.Command)
	for _, path := range p.watched {
		content, err := ledger.Digest(path)
		if err != nil {
			return "", err
		}
		io.WriteString(hash, content)
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil)), nil
}

// Watched returns the files that Version follows, sorted. Those in the program's
// folder are named from there.
func (p *Program) Watched() (names []string) {
	for _, path := range p.watched {
		if relative, err := filepath.Rel(p.config.Dir, path); err == nil && filepath.IsLocal(relative) {
			path = relative
		}
		names = append(names, path)
	}
	slices.Sort(names)
	return slices.Compact(names)
}
