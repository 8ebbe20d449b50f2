package instancefile

import (
	"regexp"
	"strings"
)

var cmaxHeader = regexp.MustCompile(`(?m)^\s*p\s+p_cmax\s+(\S+)\s+(\S+)\s*$`)

// parseCMax reads blocks of a line "p p_cmax n m" and the times, which may end with a 0.
func (f *file) parseCMax(tokens []token) (drafts []draft, err error) {
	for i, t := range tokens {
		var match []string
		if t.text[0] == 'p' {
			match = cmaxHeader.FindStringSubmatch(t.text)
		}
		switch {
		case match != nil:
			d := draft{line: t.line}
			d.set(declaredRole, token{match[1], t.line})
			d.set(machinesRole, token{match[2], t.line})
			drafts = append(drafts, d)
		case strings.HasPrefix(t.text, "c "), t.text == "0" && (i+1 == len(tokens) || isName(tokens[i+1].text)):
		case len(drafts) == 0:
			return nil, f.errorf(t.line, `expected a line "p p_cmax n m"`)
		default:
			drafts[len(drafts)-1].times = append(drafts[len(drafts)-1].times, t)
			if err := f.countJobs(t.line, 1); err != nil {
				return nil, err
			}
		}
	}
	return drafts, nil
}
