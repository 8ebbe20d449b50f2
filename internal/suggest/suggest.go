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
	typed := strings.ToLower(fmt.Sprintf("%.60s", name))
	nearest := slices.MinFunc(known, func(a, b string) int {
		return levenshtein.ComputeDistance(typed, a) - levenshtein.ComputeDistance(typed, b)
	})
	return fmt.Errorf("unknown %s %.60q; did you mean %q? Known: %s", kind, name, nearest, strings.Join(known, ", "))
}
