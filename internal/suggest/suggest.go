// Package suggest words the error for a name that is not known.
package suggest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Unknown returns an error that names the nearest known name, and lists them all.
func Unknown(kind, name string, known []string) error {
	if len(known) == 0 {
		return fmt.Errorf("unknown %s %.60q; there is none to choose from", kind, name)
	}
	return fmt.Errorf("unknown %s %.60q; did you mean %q? Known: %s", kind, name, Nearest(name, known), strings.Join(known, ", "))
}

// Nearest returns the known name that takes the fewest edits. There must be one.
func Nearest(name string, known []string) string {
	typed := strings.ToLower(fmt.Sprintf("%.60s", name))
	return slices.MinFunc(known, func(a, b string) int {
		return levenshtein.ComputeDistance(typed, a) - levenshtein.ComputeDistance(typed, b)
	})
}
