package instancefile

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// draftsOf reads a table that has an instance in each row, or a job in each.
func (f *file) draftsOf(t table) (drafts []draft, err error) {
	if t.rows == 0 {
		return nil, nil
	}
	c, err := f.assign(t)
	if err != nil {
		return nil, err
	}
	times := c[timeRole]
	if row := slices.IndexFunc(times.cells, func(cell token) bool { return cell.text == "" }); row >= 0 {
		var cells []string
		for _, column := range t.columns {
			cells = append(cells, column.cells[row].text)
		}
		return nil, f.errorf(times.cells[row].line, "the row %.60q has no time in column %s", strings.TrimSpace(strings.Join(cells, " ")), times.label)
	}
	if isList(times.cells[0].text) {
		return f.instanceRows(t, c)
	}
	if err := cmp.Or(f.countJobs(0, int64(t.rows)), f.refuseOtherRows(t, c)); err != nil {
		return nil, err
	}
	return f.jobRows(t, c)
}

func (f *file) startDraft(c cast, row int) draft {
	d := draft{name: c[instanceRole].cell(row).text, line: c[timeRole].cell(row).line, timesIn: c[timeRole].heading}
	for r := periodRole; r < roles; r++ {
		if c[r] != nil {
			d.settings = append(d.settings, f.settingsOf(c[r].heading, c[r].cells[row])...)
		}
	}
	return d
}

func (f *file) instanceRows(t table, c cast) (drafts []draft, err error) {
	for row, list := range c[timeRole].cells {
		if strings.HasPrefix(list.text, "[") != strings.HasSuffix(list.text, "]") {
			return nil, f.errorf(list.line, "the list of times %.30q is cut short", list.text)
		}
		d := f.startDraft(c, row)
		d.name = cmp.Or(d.name, c[jobNameRole].cell(row).text)
		for _, word := range listWords(list.text) {
			d.times = append(d.times, token{word, list.line})
		}
		if copies := c[copiesRole].cell(row).text; isList(copies) {
			for _, word := range listWords(copies) {
				d.copies = append(d.copies, token{word, list.line})
			}
			if len(d.copies) != len(d.times) {
				return nil, f.errorf(list.line, "there are %d counts for %d times", len(d.copies), len(d.times))
			}
		} else if copies != "" {
			f.notef(t.line, "the numbers in column %s are not used", c[copiesRole].label)
		}
		if err := f.countJobs(list.line, int64(len(d.times))); err != nil {
			return nil, err
		}
		drafts = append(drafts, d)
	}
	return drafts, nil
}

// jobRows starts a new instance where the column "instance" changes.
func (f *file) jobRows(t table, c cast) (drafts []draft, err error) {
	seen := map[string]bool{}
	for start, end := 0, 0; start < t.rows; start = end {
		d := f.startDraft(c, start)
		if seen[d.name] {
			return nil, f.errorf(d.line, "the rows of instance %.40q are not together; sort the table by instance", d.name)
		}
		seen[d.name] = true
		for end = start; end < t.rows && cmp.Or(c[instanceRole].cell(end).text, d.name) == d.name; end++ {
			for r := periodRole; r < roles; r++ {
				if cell := c[r].cell(end); cell.text != "" && cell.text != d.value(r).text {
					return nil, f.errorf(cell.line, "%.40q differs from %.40q on line %d, but an instance has one value in column %s", cell.text, d.value(r).text, d.line, c[r].label)
				}
			}
		}
		if d.times = c[timeRole].cells[start:end]; c[copiesRole] != nil {
			d.copies = c[copiesRole].cells[start:end]
		}
		if c[jobNameRole] != nil {
			d.jobNames = make([]string, end-start)
			for j := range d.jobNames {
				d.jobNames[j] = c[jobNameRole].cells[start+j].text
			}
		}
		drafts = append(drafts, d)
	}
	return drafts, nil
}

var (
	totalLabel   = regexp.MustCompile(`^(?i:(grand |sub-? ?)?totals?( (time|work|hours|minutes|duration|load|processing time))?|sum|summe|gesamt|合计|总计|[Σ∑]):?$`)
	summaryLabel = regexp.MustCompile(`^(?i:(totals?|sum|overall|all)\b.*|average\b.*|avg\.?|mean|median|m(in|ax)(imum)?|std.*|count|makespan|c_?max|optimum|mittelwert|durchschnitt|平均值?):?$`)
)

// refuseOtherRows finds totals, averages and rows for T or t among the jobs.
func (f *file) refuseOtherRows(t table, c cast) error {
	times := c[timeRole].cells
	for _, column := range t.columns {
		if column.name == "jobnames" {
			continue // ratiolab writes these itself, for jobs of any name
		}
		// Among jobs named a to z, "t" is a job.
		lettered := column.mostly(func(name string) bool { return len(name) == 1 && !strings.Contains("TtnmNM", name) })
		for row, cell := range column.cells {
			if cell.text == "" || isDigits(cell.text[len(cell.text)-1:]) {
				continue
			}
			isLabel := column == c[jobNameRole] || column == t.columns[0] && column != c[timeRole] && column != c[instanceRole]
			if totalLabel.MatchString(cell.text) || isLabel && row == t.rows-1 && row > 0 && summaryLabel.MatchString(cell.text) {
				return f.errorf(cell.line, "the row %q looks like a total or an average, not a job; remove it or rename the job", cell.text)
			}
			// A job may well be called "maintenance", but such rows stand at either end.
			if isLabel && (row < 4 || row >= t.rows-4) && !(lettered && len(cell.text) == 1) && isSetting(headingOf(cell.text).role) {
				return f.errorf(cell.line, "the row %q looks like a setting, not a job; move it above the header, give it as a flag, or rename the job", cell.text)
			}
		}
	}
	last := times[t.rows-1]
	if t.lists || t.rows < 3 || !isSummary(times) {
		return nil
	}
	// A total often has no name, or none like the others'.
	for _, column := range t.columns {
		endsInDigit := func(name string) bool { return name != "" && isDigits(name[len(name)-1:]) }
		label, before := column.cells[t.rows-1].text, column.cells[t.rows-2].text
		if column != c[timeRole] && (column == c[jobNameRole] || column == t.columns[0]) && column.role <= jobNameRole && (label == "" && before != "" || endsInDigit(before) && !endsInDigit(label)) {
			return f.errorf(last.line, "the last row looks like a total or an average, not a job; remove it, or name it like the others")
		}
	}
	return nil
}

func isSetting(r role) bool { return r >= periodRole && r <= machinesRole }

// isSummary reports whether the last number is about the sum or the mean of the others.
func isSummary(times []token) bool {
	var sum, last float64
	for _, t := range times {
		sum += last
		if whole, err := strconv.Atoi(t.text); err == nil {
			last = float64(whole)
		} else {
			last, _ = strconv.ParseFloat(strings.Replace(t.text, ",", ".", 1), 64)
		}
	}
	return math.Abs(sum-last) <= 1e-9*sum || math.Abs(sum/float64(len(times)-1)-last) <= 1e-3*last
}
