package instancefile

import (
	"slices"
	"strings"
)

// parseORLibrary reads a count of problems, then for each a name, a line of
// capacity, n and the best known number of bins, and the sizes.
func (f *file) parseORLibrary(tokens []token) ([]draft, error) {
	stated, rest := tokens[0], tokens[1:]
	takeLine := func() []token {
		end := 0
		for end < len(rest) && rest[end].line == rest[0].line {
			end++
		}
		line := rest[:end]
		rest = rest[end:]
		return line
	}
	var drafts []draft
	for len(rest) > 0 {
		d := draft{line: rest[0].line}
		var words []string
		for _, word := range takeLine() {
			words = append(words, word.text)
		}
		d.name = strings.Join(words, " ")
		header := takeLine()
		if len(header) < 2 || len(header) > 3 {
			return nil, f.errorf(d.line, "after the name %.40q comes no line of capacity, n and best known", d.name)
		}
		end := slices.IndexFunc(rest, func(t token) bool { return !isNumber(t.text) })
		if end < 0 {
			end = len(rest)
		}
		d.set(periodRole, header[0])
		d.set(declaredRole, header[1])
		d.times, rest = rest[:end], rest[end:]
		if err := f.countJobs(d.line, int64(end)); err != nil {
			return nil, err
		}
		drafts = append(drafts, d)
	}
	problems, err := f.count(stated, "the number of problems")
	if err == nil && problems != int64(len(drafts)) {
		err = f.errorf(stated.line, "the file declares %d problems but has %d", problems, len(drafts))
	}
	return drafts, err
}
