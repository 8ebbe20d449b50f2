package builtin

import "testing"

func TestOnlyABuiltinNameHasAnotherLabel(t *testing.T) {
	for name, want := range map[string]string{"lpt": "LPT", "mine": "mine"} {
		if got := Label(name); got != want {
			t.Errorf("%s has the label %s", name, got)
		}
	}
}
