package instancefile

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A table is columns of the same length, from a text, a workbook or JSON.
type table struct {
	line    int32 // of the header
	columns []*tableColumn
	rows    int
	lists   bool // the columns are lists of their own, in which 1, 2, 3 are no row numbers
}

type tableColumn struct {
	heading
	cells []token
	label string // for messages
}

func (c *tableColumn) add(cell token) {
	if len(c.cells) == cap(c.cells) {
		c.cells = slices.Grow(c.cells, len(c.cells)+16) // append would copy a long column far more often
	}
	c.cells = append(c.cells, cell)
}

// cell is empty if there is no such column.
func (c *tableColumn) cell(row int) token {
	if c == nil {
		return token{}
	}
	return c.cells[row]
}

// mostly reports whether at least half of the filled cells at the top pass the test.
func (c *tableColumn) mostly(test func(string) bool) bool {
	filled, passed := 0, 0
	for _, cell := range c.cells[:min(len(c.cells), 1000)] {
		if cell.text != "" {
			if filled++; test(cell.text) {
				passed++
			}
		}
	}
	return passed > 0 && 2*passed >= filled
}

func (c *tableColumn) constant() bool {
	return !slices.ContainsFunc(c.cells, func(cell token) bool { return cell.text != "" && cell.text != c.cells[0].text })
}

// counts reports whether the column numbers the rows, perhaps anew for each instance.
func (c *tableColumn) counts() bool {
	cells := c.cells
	// A last row without a number may be a total.
	if last := len(cells) - 1; last > 2 && !isNumber(cells[last].text) {
		cells = cells[:last]
	}
	count := runs(cells)
	return count == 1 && len(cells) > 1 || count > 1 && 5*count <= 2*len(cells)
}

// A cast is the column that plays each role, or nil.
type cast [roles]*tableColumn

// assign gives each column of numbers a role, a note or a refusal.
func (f *file) assign(t table) (c cast, err error) {
	for i, column := range t.columns {
		if column.label = strconv.Quote(column.text); column.name == "" {
			column.label = strconv.Itoa(i + 1)
		}
	}
	f.tellTFromT(t)
	if c[timeRole], err = f.chooseTimes(t); err != nil {
		return c, err
	}
	for _, column := range t.columns {
		r := column.role
		if (r == declaredRole || r > machinesRole) && !isList(c[timeRole].cells[0].text) && !column.constant() {
			continue // n may number the jobs or count their copies, and earliest be their start
		}
		if r > timeRole && column != c[timeRole] && (c[r] == nil || column.rank < c[r].rank) {
			c[r] = column
		}
	}
	if len(t.columns[0].text) == 0 && t.line == 0 || c[jobNameRole] == nil && c[timeRole].role != timeRole && f.Column == "" {
		if at := slices.IndexFunc(t.columns, func(column *tableColumn) bool {
			return !slices.Contains(c[:], column) && !column.mostly(f.looksNumeric) && column.mostly(isName)
		}); at >= 0 {
			c[jobNameRole] = t.columns[at]
		}
	}
	for _, column := range t.columns {
		if err := f.accountFor(column, c, t); err != nil {
			return c, err
		}
	}
	return c, nil
}

// tellTFromT goes by the usual order where the case of T and t is lost or flipped.
func (f *file) tellTFromT(t table) {
	var both []*tableColumn
	lowerCase := ""
	for _, column := range t.columns {
		if column.name == "t" {
			both = append(both, column)
		}
		lowerCase += strings.Map(func(r rune) rune {
			if unicode.IsLower(r) {
				return r
			}
			return -1
		}, column.text)
	}
	// In N,t,T,P_J every case is flipped, which makes the last T as doubtful as in N,T,T,P_J.
	if len(both) == 2 && (both[0].role == both[1].role || lowerCase == "t" && both[1].role == periodRole) {
		both[0].role, both[1].role = periodRole, maintenanceRole
		f.notef(t.line, "the case of the headers T and t is unreliable; took the first for the period and the second for the maintenance time")
	}
}

// chooseTimes returns the one column that can be the times.
func (f *file) chooseTimes(t table) (*tableColumn, error) {
	var named, unnamed, unreadable, counting []*tableColumn
	for i, c := range t.columns {
		numeric := c.mostly(func(cell string) bool { return isNumber(cell) || isList(cell) || f.cellFaults[cell] != nil })
		switch {
		case f.Column != "":
			if f.chooses(c.heading, i) {
				named = append(named, c)
			}
		case c.role > jobNameRole:
		case numeric && c.counts() && (t.rows > 2 || c.role != noRole || c.name == ""):
			counting = append(counting, c)
		case numeric && c.role == timeRole:
			named = append(named, c)
		case numeric && (c.role == noRole || len(t.columns) == 1):
			unnamed = append(unnamed, c)
		case c.role == timeRole && (c.name != "jobs" || len(t.columns) == 1) || c.role == noRole && c.mostly(f.looksNumeric):
			unreadable = append(unreadable, c)
		}
	}
	if exact := slices.IndexFunc(named, func(c *tableColumn) bool { return c.text == f.Column }); exact >= 0 && f.Column != "" {
		return named[exact], nil
	}
	// "Jobs" may be their numbers, so it settles nothing against another column.
	if weak := len(named) == 1 && named[0].name == "jobs" && !t.lists && !isList(named[0].cells[0].text); len(named) == 0 || weak {
		named = append(named, unnamed...)
		if len(named) == 1 && len(counting) > 0 && likeCopies.MatchString(named[0].name) {
			named = append(named, counting[0]) // sizes that happen to count up, and their copies
		}
		// Nor does a column without a known name, beside one that says "time" but counts.
		if at := slices.IndexFunc(slices.Concat(counting, unreadable), func(c *tableColumn) bool { return c.role == timeRole && c.name != "jobs" }); at >= 0 && len(named) > 0 {
			named = append(named, slices.Concat(counting, unreadable)[at])
		}
	}
	switch {
	case len(named) == 1:
		return named[0], nil
	case len(named) > 1:
		return nil, f.errorf(t.line, "the times may be in column %s or %s; choose with --column", named[0].label, named[1].label)
	case f.Column != "":
		return nil, f.errorf(t.line, "there is no column %q with times", f.Column)
	case len(unreadable) > 0:
		return unreadable[0], nil // whose first bad cell says what is wrong
	}
	if at := slices.IndexFunc(counting, func(c *tableColumn) bool { return c.role == timeRole }); at >= 0 && (t.lists || t.rows < 3) {
		return counting[at], nil
	} else if at >= 0 {
		return nil, f.errorf(t.line, "column %s counts 1, 2, 3 as row numbers do; only if these are the times, say so with --column", counting[at].label)
	}
	return nil, f.errorf(t.line, `found no column of times; head it "time"`)
}

// accountFor refuses a column that may change the instance, and notes any other unused one.
func (f *file) accountFor(column *tableColumn, c cast, t table) error {
	counts := column != c[timeRole] && column.counts()
	if counts && c[instanceRole] == nil && column.role <= jobNameRole && runs(column.cells) > 1 {
		return f.errorf(t.line, `column %s starts counting anew, so the table seems to hold several instances; name them in a column "instance"`, column.label)
	}
	if slices.Contains(c[:], column) {
		return nil
	}
	numeric, ones := column.mostly(isNumber), column.constant() && column.cells[0].text == "1"
	perInstance := isList(c[timeRole].cells[0].text)
	for _, doubt := range []struct {
		role    role
		applies bool
		meaning string
	}{
		{machinesRole, numeric && c[machinesRole] == nil && column.resembles == machinesRole, "the number of machines"},
		{copiesRole, numeric && !counts && !ones && !perInstance && c[copiesRole] == nil && likeCopies.MatchString(column.name), "the copies of each job"},
		{instanceRole, !column.constant() && !counts && !perInstance && c[instanceRole] == nil && likeInstance.MatchString(column.name), "the instance that a job belongs to"},
	} {
		if doubt.applies {
			name := map[role]string{machinesRole: "machines", copiesRole: "copies", instanceRole: "instance"}[doubt.role]
			return f.errorf(t.line, "column %s is not used, but may be %s; if so rename it to %q, and otherwise remove it", column.label, doubt.meaning, name)
		}
	}
	if counts {
		f.notef(t.line, "took column %s for row numbers", column.label)
	} else if numeric || column.mostly(isList) {
		f.notef(t.line, "the numbers in column %s are not used", column.label)
	}
	return nil
}
