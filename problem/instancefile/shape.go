package instancefile

import (
	"fmt"
	"slices"
	"sort"
	"strconv"
)

// A shape is how a file's numbers lie on its lines.
type shape int

const (
	flowing   shape = iota // one line, or full lines and a shorter last one
	column                 // one to a line
	rectangle              // several lines with the same number of several
	irregular
)

func sharesLine(tokens []token) bool {
	for i := 1; i < len(tokens); i++ {
		if tokens[i].line == tokens[i-1].line {
			return true
		}
	}
	return false
}

func shapeOf(tokens []token) shape {
	if !sharesLine(tokens) && len(tokens) > 1 {
		return column
	}
	var counts, widths []int
	for i, t := range tokens {
		if i == 0 || t.line > tokens[i-1].line {
			counts, widths = append(counts, 0), append(widths, 0)
		}
		counts[len(counts)-1]++
		widths[len(widths)-1] += len(t.text) + 1
	}
	last := len(counts) - 1
	if last == 0 {
		return flowing
	}
	switch even := slices.Min(counts[:last]) == slices.Max(counts[:last]); {
	case even && counts[last] == counts[0]:
		return rectangle
	case even && counts[last] < counts[0]:
		return flowing
	}
	// A list that is wrapped at a margin has long lines, of which none has room for more.
	const shortestMargin = 40
	margin, at := slices.Max(widths), 0
	for line, count := range counts[:last] {
		if at += count; margin < shortestMargin || widths[line]+len(tokens[at].text)+3 <= margin || line == last-1 && counts[last] >= count {
			return irregular
		}
	}
	return flowing
}

// refuseUnknownStructure keeps a file that fits no layout from passing as a list,
// if it shows signs of one that is damaged or not known.
func (f *file) refuseUnknownStructure(tokens []token, shape shape, lacksPeriod bool) error {
	if at := slices.IndexFunc(tokens, func(t token) bool { return !isNumber(t.text) }); at >= 0 {
		_, err := f.number(tokens[at], "the numbers fit no layout with names between blocks, and as a job's time")
		return err
	}
	first, firstLine := tokens[0], sort.Search(len(tokens), func(i int) bool { return tokens[i].line > tokens[0].line })
	if firstLine == len(tokens) {
		return nil
	}
	if l, found := f.nearMiss(tokens); found {
		_, err := f.cut(l, tokens)
		if err != nil {
			return fmt.Errorf("%w; mend the count, or if there is none, put a line \"time\" above the jobs", err)
		}
	}
	// Without a period it can only be meant as a layout that has one.
	if lacksPeriod && len(tokens) > 2 && isDigits(first.text) && firstLine <= 2 && shape != rectangle {
		l := layouts[0]
		if _, err := f.cut(l, tokens); err == nil {
			f.fits = []Format{l.format} // so a job is longer than the period, as the error will say
			return nil
		} else if f.isLargest(tokens[1], tokens[2:]) {
			return err
		}
	}
	const known = "keep only the times, or write one of the layouts that solve --help lists"
	switch {
	case shape == rectangle && countsDown(tokens, firstLine):
		return f.errorf(first.line, "the lines are numbered rows of a table without a header; name the column of times, as in --column 2")
	case shape == rectangle:
		return f.errorf(first.line, "every line has %d numbers, which may be columns or all jobs; add a header such as \"time copies\", name the column of times with --column, "+
			"or, only if all are jobs, use --input-format list", firstLine)
	case shape == irregular:
		return f.errorf(first.line, "the lines have different numbers of values, as with a header or several instances, but fit no layout; %s", known)
	case f.hasLongHeader(tokens, firstLine):
		return f.errorf(first.line, "the first numbers look like a header with a count, but fit no layout; %s, or put a line \"time\" above if all are jobs", known)
	}
	return nil
}

func countsDown(tokens []token, columns int) bool {
	var firsts []token
	for row := range slices.Chunk(tokens, columns) {
		firsts = append(firsts, row[0])
	}
	return runs(firsts) == 1
}

// nearMiss finds a layout whose count is slightly off, which is more likely a
// damaged file than a job. To tell it from chance, its header must stand out.
func (f *file) nearMiss(tokens []token) (layout, bool) {
	for _, l := range layouts {
		first, last := len(l.header), len(tokens)-len(l.trailer)
		if last <= first || tokens[first].line == tokens[first-1].line {
			continue
		}
		around, jobs := slices.Concat(tokens[:first], tokens[last:]), tokens[first:last]
		stated, items := around[slices.Index(l.header, declaredRole)], int64(len(jobs)/len(l.job))
		declared, err := f.count(stated, "")
		if err != nil || max(declared-items, items-declared) > items/5+min(items/3, 2) || (len(l.job) > 1) != inPairs(jobs) && len(jobs) > 2 || l.header[0] == noRole && tokens[0].text != "1" {
			continue
		}
		if at := slices.Index(slices.Concat(l.header, l.trailer), periodRole); at >= 0 && f.isLargest(around[at], jobs) && (at < first || items >= 8 && !f.isLargest(jobs[len(jobs)-1], jobs[:len(jobs)-1])) ||
			at < 0 && items >= 8 && f.isLargest(stated, jobs) && !slices.ContainsFunc(jobs, func(t token) bool { return t.text == stated.text }) {
			return l, true
		}
	}
	return layout{}, false
}

// inPairs reports whether every line has exactly two tokens.
func inPairs(tokens []token) bool {
	for i := 1; i < len(tokens); i++ {
		if (tokens[i].line == tokens[i-1].line) != (i%2 == 1) {
			return false
		}
	}
	return len(tokens)%2 == 0
}

// hasLongHeader looks for three or four numbers, such as n, T and t, of which one
// counts the rest, and which have a line to themselves or hold the largest of all.
func (f *file) hasLongHeader(tokens []token, firstLine int) bool {
	for length := 3; length <= 4 && length+2 < len(tokens); length++ {
		header, jobs := tokens[:length], tokens[length:]
		if slices.ContainsFunc(header, func(t token) bool { return t.text == strconv.Itoa(len(jobs)) }) &&
			(firstLine == length || firstLine == 1 && slices.ContainsFunc(header, func(t token) bool { return f.isLargest(t, jobs) })) {
			return true
		}
	}
	return false
}
