package instancefile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/problem"
)

// A new key of the model fails here until the reader knows it.
func TestEveryKeyCountsInEveryPlace(t *testing.T) {
	examples := map[string]struct{ value, flags, model string }{
		"machines":   {"3", "", "machines=3"},
		"calendar":   {"fixed", "", "calendar=fixed"},
		"earliest":   {"0.5", "--calendar window", "calendar=window earliest=0.5"},
		"maintained": {"1", "", "maintained=1"},
		"speeds":     {"1 2", "", "speeds=1;2"},
		"redo":       {"0.5", "--calendar fixed", "calendar=fixed redo=0.5"},
		"objective":  {"total-completion", "", "objective=total-completion"},
	}
	places := []string{
		`{"jobs":[13,8],"%s":"%s"}`,
		`{"jobs":[13,8],"model":{"%s":"%s"}}`,
		"time,%s\n13,%s\n8,%[2]s",
		"p_j;%s\n13 8;%s",
		"%s: %s\n13\n8",
		"%s,%s\ntime\n13\n8",
		"# %s = %s\n13 8",
	}
	var trials []trial
	for _, key := range problem.ModelKeyNames() {
		e := examples[key]
		for _, place := range places {
			for _, spell := range []func(string) string{strings.ToLower, strings.ToUpper} {
				text := fmt.Sprintf(place, spell(key), spell(e.value))
				trials = append(trials, trial{text, e.flags, "13 8 " + e.model, ""})
			}
			wrong := fmt.Sprintf(place, key, "x9")
			trials = append(trials, trial{wrong, e.flags, "refused: --ignore " + key, ""})
			if key != "earliest" {
				want := strings.TrimSpace("13 8 " + strings.Replace(e.flags, "--calendar ", "calendar=", 1))
				trials = append(trials, trial{wrong, e.flags + " --ignore " + key, want, ""})
			}
		}
	}
	checkAll(t, trials)
}
