package instancefile

import (
	"regexp"
	"strings"
)

var (
	labelledNumber = regexp.MustCompile(`^(\pL[^\d:=,;\t]*?)[\s:=,;]+(\d[\d.,]*)[\s,;]*$`)
	machinesInText = regexp.MustCompile(`(?i)(?:\bmachines\s*[:=]?|\bm\s*[:=])\s*(\d+)\b|\b(\d+)\s+(?:(?:identical|parallel)\s+)*machines\b`)
	numbersInARow  = regexp.MustCompile(`(^|[\s:])\d[\d.]*[\s,;]+\d[\d.]*([\s,;]|$)`)
)

// passOver takes from a line above the data what it states, such as "T = 60".
func (f *file) passOver(title token) error {
	if match := labelledNumber.FindStringSubmatch(title.text); match != nil {
		if h := headingOf(match[1]); h.role >= periodRole {
			if old := f.stated[h.role]; old.text != "" && old.text != match[2] {
				return f.errorf(title.line, "%q is stated on line %d too, as %s", match[1], old.line, old.text)
			}
			f.stated[h.role] = value{token: token{match[2], title.line}, under: h}
			return nil
		}
	}
	f.notef(title.line, "passed over %.60q", title.text)
	f.noticeMachines(title)
	return nil
}

// noticeMachines honours a number of machines in a title or a comment.
func (f *file) noticeMachines(remark token) {
	if match := machinesInText.FindStringSubmatch(remark.text); match != nil && f.stated[machinesRole].text == "" {
		f.stated[machinesRole].token = token{match[1] + match[2], remark.line}
		f.notef(remark.line, "took %q for the number of machines", match[0])
	}
}

// languages are tried in order on the start of a file.
var languages = []struct {
	name string
	mark *regexp.Regexp
}{
	{"AMPL or GMPL data", regexp.MustCompile(`(?m)^\s*(param|set)\b[^\n]*:=`)},
	{"R code", regexp.MustCompile(`(?m)^\s*[\w.]+\s*<-`)},
	{"a file of assignments, as in MiniZinc, OPL, MATLAB or Python", regexp.MustCompile(`(?m)^(\s*\w+\s*=[^;\n]*;)*\s*[A-Za-z_][\w.]*\s*=\s*([\[({]|#\[|[\w.]+\()`)},
}

// refuseLanguage says how to convert the data file of a modelling language.
func (f *file) refuseLanguage(text string) error {
	start := text[:min(len(text), 1<<14)]
	for _, language := range languages {
		if at := language.mark.FindStringIndex(start); at != nil {
			return f.errorf(int32(1+strings.Count(start[:at[1]], "\n")),
				`this seems to be %s, whose syntax ratiolab does not read; copy the values into JSON such as {"period": 60, "maintenance": 4, "jobs": [13, 8, 21]}`, language.name)
		}
	}
	return nil
}
