package instancefile

import (
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// A role is what a column holds.
type role int

const (
	timeRole role = iota
	jobNameRole
	instanceRole
	periodRole
	maintenanceRole
	betaRole
	declaredRole
	copiesRole
	roles
)

// headings lists each role's headers in their folded form, the most telling first.
var headings = [roles][]string{
	timeRole:        {"pj", "p", "processingtime", "processingtimes", "time", "times", "duration", "durations", "size", "sizes", "length", "加工时间", "时间", "jobs"},
	jobNameRole:     {"name", "jobname", "job", "task", "label", "jobid", "id", "名称", "工件"},
	instanceRole:    {"instance", "instancename"},
	periodRole:      {"period", "capacity"},
	maintenanceRole: {"maintenance", "maintenancetime"},
	betaRole:        {"beta", "β"},
	declaredRole:    {"n"},
	copiesRole:      {"count", "copies", "quantity", "qty", "demand"},
}

// headRows is how far down a header is looked for.
const headRows = 50

// A layout says where a table's data is.
type layout struct {
	merit   int        // 0 if this is no table
	columns [roles]int // -1 for none
	header  row        // no cells if there is none
	first   int32      // the line of the first row of data
	doubt   error      // why the layout cannot be used as it is
	byOrder bool       // T and t were told apart by their order
}

var unitSuffix = regexp.MustCompile(`[(\[].*`)

// fold drops case, punctuation and a unit in brackets from a header.
func fold(header string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, unitSuffix.ReplaceAllString(width.Fold.String(header), ""))
}

// findLayout looks for a known header above data, and failing that for a lone
// column of numbers beside text.
func (f *file) findLayout(rows iter.Seq[row]) layout {
	var head []row
	for r := range rows {
		if head = append(head, r); len(head) == headRows || r.err != nil {
			break
		}
	}
	var best layout
	for i, r := range head {
		if found := f.headedBy(r, head[i+1:]); found.merit > best.merit {
			best = found
		}
		if slices.ContainsFunc(r.cells, isNumber) && best.merit > 0 {
			break
		}
	}
	if best.merit == 0 && len(head) > 0 {
		return f.unheaded(head)
	}
	return best
}

func noColumns() (columns [roles]int) {
	for i := range columns {
		columns[i] = -1
	}
	return columns
}

func (f *file) headedBy(header row, below []row) layout {
	l := layout{columns: noColumns(), header: header, first: header.line + 1}
	folded := make([]string, len(header.cells))
	for i, cell := range header.cells {
		folded[i] = fold(cell)
	}
	for r, names := range headings {
		if role(r) == timeRole && f.Column != "" {
			names = []string{fold(f.Column)}
		}
		for _, name := range slices.Backward(names) {
			if at := slices.Index(folded, name); at >= 0 {
				l.columns[r] = at
			}
		}
	}
	if number, err := strconv.Atoi(f.Column); err == nil && l.columns != noColumns() {
		l.columns[timeRole] = number - 1
	}
	times := l.columns[timeRole]
	if times < 0 || times >= len(folded) || slices.ContainsFunc(header.cells, isNumber) {
		return layout{}
	}
	for i, name := range folded {
		rival := name == folded[times] || slices.Contains(headings[timeRole], name) && len(below) > 0 && isNumber(below[0].cell(i).text)
		if i != times && rival && f.Column == "" {
			l.doubt = f.errorf(header.line, "the times may be in column %q or %q; choose with --column", header.cells[times], header.cells[i])
		}
	}
	l.findTAndT(folded)
	for r, column := range l.columns {
		if role(r) != timeRole && column == times {
			l.columns[r] = -1
		} else if column >= 0 {
			l.merit += 4
		}
	}
	if len(below) > 0 && (isNumber(below[0].cell(times).text) || isList(below[0].cell(times).text)) {
		l.merit += 2
	} else if len(header.cells) == 1 && len(below) > 0 {
		return layout{} // a title such as "Jobs", above some other layout
	}
	return l
}

// findTAndT tells the period T from the maintenance t by case. Where the case
// is lost, the usual order decides.
func (l *layout) findTAndT(folded []string) {
	var found []int
	for i, name := range folded {
		if name == "t" {
			found = append(found, i)
		}
	}
	isUpper := func(column int) bool { return strings.HasPrefix(l.header.cells[column], "T") }
	// In N,t,T,P_J every case is flipped, which makes the last T as doubtful as in N,T,T,P_J.
	flipped := strings.Map(func(r rune) rune {
		if unicode.IsLower(r) {
			return r
		}
		return -1
	}, strings.Join(l.header.cells, "")) == "t"
	l.byOrder = len(found) == 2 && (isUpper(found[0]) == isUpper(found[1]) || flipped && isUpper(found[1]))
	for i, column := range found {
		r := maintenanceRole
		if l.byOrder && i == 0 || !l.byOrder && isUpper(column) {
			r = periodRole
		}
		if l.columns[r] < 0 {
			l.columns[r] = column
		}
	}
}

// unheaded takes the columns of the last row for those of the table.
func (f *file) unheaded(head []row) layout {
	l := layout{columns: noColumns(), merit: 1}
	last := head[len(head)-1]
	var numeric []int
	for i, cell := range last.cells {
		if isNumber(cell) {
			numeric = append(numeric, i)
		} else if cell != "" && l.columns[jobNameRole] < 0 {
			l.columns[jobNameRole] = i
		}
	}
	number, err := strconv.Atoi(f.Column)
	switch {
	case err == nil && number >= 1 && number <= len(last.cells) && isNumber(last.cells[number-1]):
		l.columns[timeRole] = number - 1
	case len(numeric) == 0:
		return layout{}
	default:
		l.columns[timeRole] = numeric[0]
	}
	var first row
	for _, r := range head {
		if cell := r.cell(l.columns[timeRole]).text; isNumber(cell) || cell != "" && unicode.IsDigit(rune(cell[0])) {
			first, l.first = r, r.line
			break
		}
		l.header = r
	}
	hasName := func(r row) bool {
		name := r.cell(l.columns[jobNameRole]).text
		return name != "" && name[0] != '#' && !isNumber(name) && strings.ContainsFunc(name, unicode.IsLetter)
	}
	named := hasName(first) && hasName(last)
	headed := len(last.cells) > 1 && len(l.header.cells) == len(last.cells) && len(first.cells) == len(last.cells)
	if len(l.header.cells) < len(last.cells) {
		l.header = row{} // a title, not a header
	}
	switch {
	case err == nil && l.columns[timeRole] == number-1:
	case f.Column != "":
		l.doubt = f.errorf(0, "there is no column %q with times", f.Column)
	case !named && !headed:
		return layout{}
	case len(numeric) > 1:
		l.doubt = f.errorf(l.first, "several columns hold numbers and no header says \"time\"; choose with --column")
	}
	return l
}
