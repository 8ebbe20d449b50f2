package instancefile

import (
	"regexp"
	"strings"
)

// languages are tried in order on the start of a file.
var languages = []struct {
	name string
	mark *regexp.Regexp
}{
	{"AMPL or GMPL data", regexp.MustCompile(`(?m)^\s*(param|set)\b[^\n]*:=`)},
	{"R code", regexp.MustCompile(`(?m)^\s*[\w.]+\s*<-`)},
	{
		"a file of assignments, as in MiniZinc, OPL, MATLAB or Python",
		regexp.MustCompile(`(?m)^(\s*\w+\s*=[^;\n]*;)*\s*[A-Za-z_][\w.]*\s*=\s*([\[({]|#\[|[\w.]+\()`),
	},
}

// refuseLanguage says how to convert the data file of a modelling language.
func (f *file) refuseLanguage(text string) error {
	start := text[:min(len(text), 1<<14)]
	for _, language := range languages {
		if at := language.mark.FindStringIndex(start); at != nil {
			return f.errorf(int32(1+strings.Count(start[:at[1]], "\n")),
				`this seems to be %s, whose syntax ratiolab does not read; `+
					`copy the values into JSON such as {"period": 60, "maintenance": 4, "jobs": [13, 8, 21]}`,
				language.name)
		}
	}
	return nil
}
