package summary

import (
	"fmt"
	"strings"
	"testing"
)

func TestAMarginTakesTheUnitBesideIt(t *testing.T) {
	var g Group
	g.excess.add(exactly(0.05))
	g.excess.add(exactly(0.07))
	// Student's quantile for one degree of freedom is 12.706, and the standard error 0.01.
	for names, want := range map[string]string{
		"mean margin":                   "±: 0.1271",
		"mean-error margin":             "±: 12.71",
		"mean error-margin":             "±: 0.1271",
		"mean margin mean-error margin": "±: 0.1271, ±: 12.71",
		"mean margin error-margin":      "±: 0.1271, ± of mean %: 12.71",
		"max-error margin":              "± of mean %: 12.71",
		"mean-error optimal margin":     "± of mean %: 12.71",
		"margin mean-error":             "± of mean %: 12.71",
		"mean-gap margin deviation":     "±: 12.71, s.d. of gap %: 1.41",
		"count margin":                  "± of mean: 0.1271",
		"error-margin":                  "± of mean %: 12.71",
	} {
		values, _ := FindValues(strings.Fields(names)...)
		var margins []string
		for _, value := range SideBySide(values) {
			if value.spread != nil {
				margins = append(margins, value.Title+": "+fmt.Sprintf(value.Format, value.Of(g).Low))
			}
		}
		if got := strings.Join(margins, ", "); got != want {
			t.Errorf("%s: got %q, want %q", names, got, want)
		}
	}
}
