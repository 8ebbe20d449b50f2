package instancefile

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

var (
	// printedStart does not match a JSON array, in which a comma follows the first number.
	printedStart = regexp.MustCompile(`^((c|(np\.|numpy\.)?array|tensor)\(|\(\s*\d|\{\s*\d|\[\s*(np\.\w+\(|[\d.e+-]+\s+[\d.])|\[1\]\s+\d)`)
	printedArray = regexp.MustCompile(`^(?:c\(([^()]*)\)|[\w.]+\(\[([^\[\]]*)\][^()]*\)|\[([^\[\]]*)\]|\(([^()]*)\)|\{([^{}]*)\})\s*`)
	// Python wraps numpy's numbers, and R marks whole ones.
	decoration = regexp.MustCompile(`^np\.\w+\((.*)\)$|^(\d+)L$`)
)

// parseArrays reads arrays as numpy, Python and R print them, each as an instance.
func (f *file) parseArrays(text string) (drafts []draft, err error) {
	rest := strings.TrimLeftFunc(text, unicode.IsSpace)
	line := int32(1 + strings.Count(text[:len(text)-len(rest)], "\n"))
	if strings.HasPrefix(rest, "[1] ") {
		return f.parseRVector(rest, line)
	}
	for rest != "" {
		match := printedArray.FindStringSubmatch(rest)
		if match == nil {
			return nil, f.errorf(line, "%.30q is not a flat array of times in brackets", rest)
		}
		d := draft{line: line}
		for word := range strings.FieldsFuncSeq(strings.Join(match[1:], ""), func(r rune) bool { return r == ',' || unicode.IsSpace(r) }) {
			if word == "..." {
				return nil, f.errorf(line, `the array was printed with "..." for most of its times; save it with numpy.savetxt instead`)
			}
			d.times = append(d.times, token{decoration.ReplaceAllString(word, "$1$2"), line})
		}
		if err := f.countJobs(line, int64(len(d.times))); err != nil {
			return nil, err
		}
		drafts, rest, line = append(drafts, d), rest[len(match[0]):], line+int32(strings.Count(match[0], "\n"))
	}
	return drafts, nil
}

// parseRVector reads lines that each start with the position of their first time.
func (f *file) parseRVector(text string, line int32) (drafts []draft, err error) {
	for row := range strings.Lines(text) {
		if words := strings.Fields(row); len(words) > 0 {
			if words[0] == "[1]" {
				drafts = append(drafts, draft{line: line})
			}
			d := &drafts[len(drafts)-1]
			if position := fmt.Sprintf("[%d]", len(d.times)+1); words[0] != position {
				return nil, f.errorf(line, "as R prints a vector, this line would start with %s; is a part missing?", position)
			}
			for _, word := range words[1:] {
				d.times = append(d.times, token{word, line})
			}
			if err := f.countJobs(line, int64(len(words)-1)); err != nil {
				return nil, err
			}
		}
		line++
	}
	return drafts, nil
}
