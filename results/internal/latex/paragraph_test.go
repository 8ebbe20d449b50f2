package latex

import (
	"strings"
	"testing"
)

func TestAParagraphBreaksOnlyWordsThatAreTooWide(t *testing.T) {
	for _, c := range []struct {
		text, source string
		lines        int
	}{
		{"", "", 1},
		{"a_b 50%", `a\_b 50\%`, 1},
		{"typical, machines=2 calendar=window", "typical, machines=2 calendar=window", 2},
		{"objective=total-completion", `objective=total{-}\allowbreak{}completion`, 2},
		{strings.Repeat("0", 50), strings.Repeat(strings.Repeat("0", 22)+`\allowbreak{}`, 2) + "000000", 3},
	} {
		if source, lines := Paragraph(c.text, 11); source != c.source || lines != c.lines {
			t.Errorf("%q gives %s in %d lines", c.text, source, lines)
		}
	}
}
