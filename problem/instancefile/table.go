package instancefile

import (
	"cmp"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// isList reports whether a cell holds all the times of an instance.
func isList(cell string) bool {
	if strings.HasPrefix(cell, "[") {
		return true
	}
	words := listWords(cell)
	return len(words) > 1 && isNumber(words[0]) && isNumber(words[1]) && !isNumber(cell)
}

// listWords splits at semicolons if there are any, which leaves decimal commas whole.
func listWords(cell string) []string {
	commas := !strings.Contains(cell, ";") && (strings.Contains(cell, ", ") || !strings.Contains(strings.Trim(cell, "[] "), " "))
	words := strings.FieldsFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("[];", r) })
	if commas && len(words) == 1 {
		return strings.Split(words[0], ",")
	}
	for i, word := range words {
		words[i] = strings.TrimSuffix(word, ",")
	}
	return slices.DeleteFunc(words, func(word string) bool { return word == "" })
}

var totalLabel = regexp.MustCompile(`^(?i:(grand |sub)?totals?|sum|summe|gesamt|合计|总计):?$`)

// parseTable reads the rows of data: an instance in each, or a job in each.
func (f *file) parseTable(rows iter.Seq[row], l layout) ([]draft, error) {
	if l.doubt != nil {
		return nil, l.doubt
	}
	if l.byOrder {
		f.notef(l.header.line, "the case of the headers T and t is unreliable; took the first for the period and the second for the maintenance time")
	}
	var drafts []draft
	instanceRows, decided := false, false
	for r := range rows {
		var err error
		times := r.cell(l.columns[timeRole])
		switch {
		case r.err != nil:
			return nil, r.err
		case r.line == l.header.line || slices.Equal(r.cells, l.header.cells):
			continue
		case r.line < l.first && slices.ContainsFunc(r.cells[:1], isNumber):
			return nil, f.errorf(r.line, "numbers stand above the header on line %d; remove them or the header", l.header.line)
		case r.line < l.first || strings.HasPrefix(r.cells[0], "#") && !isNumber(times.text) && !isList(times.text):
			f.notef(r.line, "passed over %.60q", strings.Join(r.cells, " "))
			continue
		case len(l.header.cells) > 0 && len(r.cells) > len(l.header.cells):
			return nil, f.errorf(r.line, "the row has %d cells but the header %d; put quotes round a cell that holds the delimiter", len(r.cells), len(l.header.cells))
		case times.text == "":
			return nil, f.errorf(r.line, "the row %.60q has no time in column %d", strings.Join(r.cells, " "), l.columns[timeRole]+1)
		case slices.ContainsFunc(r.cells, totalLabel.MatchString):
			return nil, f.errorf(r.line, "this row looks like a total, not a job; remove it or rename the job")
		}
		if !decided {
			instanceRows, decided = isList(times.text), true
		}
		if instanceRows {
			drafts, err = f.addInstance(drafts, r, l)
		} else {
			drafts, err = f.addJob(drafts, r, l)
		}
		if err != nil {
			return nil, err
		}
	}
	return drafts, nil
}

func (l layout) start(r row) draft {
	return draft{
		name: r.cell(l.columns[instanceRole]).text, line: r.line, period: r.cell(l.columns[periodRole]),
		maintenance: r.cell(l.columns[maintenanceRole]), beta: r.cell(l.columns[betaRole]),
	}
}

func (f *file) addInstance(drafts []draft, r row, l layout) ([]draft, error) {
	d, list := l.start(r), r.cell(l.columns[timeRole]).text
	if strings.HasPrefix(list, "[") != strings.HasSuffix(list, "]") {
		return nil, f.errorf(r.line, "the list of times %.30q is cut short", list)
	}
	d.name, d.declared = cmp.Or(d.name, r.cell(l.columns[jobNameRole]).text), r.cell(l.columns[declaredRole])
	for _, word := range listWords(list) {
		d.times = append(d.times, token{word, r.line})
	}
	return append(drafts, d), f.countJobs(r.line, int64(len(d.times)))
}

// addJob starts a new instance where the column "instance" changes.
func (f *file) addJob(drafts []draft, r row, l layout) ([]draft, error) {
	here := l.start(r)
	if len(drafts) == 0 || here.name != "" && here.name != drafts[len(drafts)-1].name {
		if slices.ContainsFunc(drafts, func(d draft) bool { return d.name == here.name }) {
			return nil, f.errorf(r.line, "the rows of instance %.40q are not together; sort the table by instance", here.name)
		}
		drafts = append(drafts, here)
	}
	d := &drafts[len(drafts)-1]
	for _, pair := range [][2]token{{d.period, here.period}, {d.maintenance, here.maintenance}, {d.beta, here.beta}} {
		if pair[1].text != "" && pair[1].text != pair[0].text {
			return nil, f.errorf(r.line, "%.40q differs from %.40q on line %d, but an instance has one period and one maintenance time", pair[1].text, pair[0].text, d.line)
		}
	}
	d.times = append(d.times, r.cell(l.columns[timeRole]))
	if l.columns[jobNameRole] >= 0 {
		d.jobNames = append(d.jobNames, r.cell(l.columns[jobNameRole]).text)
	}
	if l.columns[copiesRole] >= 0 {
		d.copies = append(d.copies, r.cell(l.columns[copiesRole]))
	}
	return drafts, f.countJobs(r.line, 1)
}
