package instancefile

import (
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// headRows is how far down a header is looked for.
const headRows = 50

// A frame says where a table's header and data are.
type frame struct {
	merit  int   // 0 if this is no table, and 1 if no header says "time"
	header row   // no cells if there is none
	first  int32 // the line of the first row of data
}

// findFrame looks for a known header above data, and failing that for numbers beside text.
func (f *file) findFrame(rows iter.Seq[row], spaced bool) frame {
	var head []row
	for r := range rows {
		if head = append(head, r); len(head) == headRows || r.err != nil {
			break
		}
	}
	head = slices.DeleteFunc(head, isPandasFooter)
	var best frame
	for i, r := range head {
		if found := f.headedBy(r, head[i+1:], spaced); found.merit > best.merit {
			best = found
		}
		if slices.ContainsFunc(r.cells, isNumber) && best.merit > 0 {
			break
		}
	}
	if best.merit == 0 && len(head) > 0 {
		return f.unheaded(head, spaced)
	}
	return best
}

func isPandasFooter(r row) bool {
	return len(r.cells) > 0 && (strings.HasPrefix(r.cells[0], "dtype:") || strings.HasPrefix(r.cells[0], "Name:")) && strings.Contains(strings.Join(r.cells, " "), "dtype:")
}

// aligned makes a header as wide as the rows: numpy starts it with a #, and R and
// pandas print none above the row numbers.
func aligned(header row, below []row, spaced bool) row {
	switch {
	case len(below) == 0 || len(header.cells) == 0 || !spaced:
	case header.cells[0] == "#" && len(header.cells) == len(below[0].cells)+1:
		header.cells = header.cells[1:]
	case len(header.cells)+1 == len(below[0].cells) && runs(cellsAt(below, 0)) == 1 && (len(below) > 1 || len(header.cells) > 1) &&
		!slices.ContainsFunc(below, func(r row) bool { return len(r.cells) != len(below[0].cells) }):
		header.cells = append([]string{""}, header.cells...)
	}
	return header
}

// hasNumbers excuses the numbers that pandas gives to columns without names.
func hasNumbers(header row) bool {
	for i, cell := range header.cells {
		if isNumber(cell) && (header.cells[0] != "" || cell != strconv.Itoa(i-1)) {
			return true
		}
	}
	return false
}

func cellsAt(rows []row, column int) (cells []token) {
	for _, r := range rows {
		cells = append(cells, r.cell(column))
	}
	return cells
}

func (f *file) headedBy(header row, below []row, spaced bool) frame {
	if slices.ContainsFunc(header.cells, isNumber) {
		return frame{}
	}
	found, times := frame{header: aligned(header, below, spaced), first: header.line + 1}, -1
	var seen [roles]bool
	for i, cell := range found.header.cells {
		h := headingOf(cell)
		if f.Column == "" && h.role == timeRole && times < 0 || f.chooses(h, i) {
			times = i
		}
		if h.role != noRole && !seen[h.role] || times == i {
			seen[h.role], found.merit = true, found.merit+4
		}
	}
	if _, err := strconv.Atoi(f.Column); times < 0 || err == nil && seen == [roles]bool{noRole: true} {
		return frame{}
	}
	// Under "#,Time" as one header, the row "1,13" would pass for a decimal.
	if name, _, _ := strings.Cut(found.header.cells[times], "("); strings.ContainsAny(name, ",;|\t") {
		found.merit -= 4
	}
	switch {
	case len(below) == 0:
	case isNumber(below[0].cell(times).text) || f.cellFaults[below[0].cell(times).text] != nil:
		found.merit += 3
	case isList(below[0].cell(times).text):
		found.merit += 2
	case len(header.cells) == 1:
		return frame{} // a title such as "Jobs", above some other layout
	}
	return found
}

// chooses reports whether the option Column names this one.
func (f *file) chooses(h heading, position int) bool {
	if number, err := strconv.Atoi(f.Column); err == nil {
		return number == position+1
	}
	return f.Column != "" && (strings.EqualFold(h.text, f.Column) || h.name != "" && h.name == headingOf(f.Column).name)
}

// looksNumeric also takes in what was meant for a number, such as "13 min".
func (f *file) looksNumeric(cell string) bool {
	return cell != "" && (isDigits(cell[:1]) || isNumber(cell) || f.cellFaults[cell] != nil)
}

// unheaded takes the columns of the last row for those of the table.
func (f *file) unheaded(head []row, spaced bool) frame {
	last := head[len(head)-1]
	numeric := slices.IndexFunc(last.cells, func(cell string) bool { return isNumber(cell) || f.cellFaults[cell] != nil })
	start := slices.IndexFunc(head, func(r row) bool { return f.looksNumeric(r.cell(numeric).text) })
	if numeric < 0 {
		return frame{}
	}
	found, first := frame{merit: 1, first: head[start].line}, head[start]
	if start > 0 {
		if found.header = aligned(head[start-1], head[start:], spaced); len(found.header.cells) < len(last.cells) || hasNumbers(found.header) {
			found.header = row{} // a title, not a header
		}
	}
	names := slices.IndexFunc(last.cells, func(cell string) bool { return cell != "" && !isNumber(cell) })
	hasName := func(r row) bool {
		name := r.cell(names).text
		return name != "" && name[0] != '#' && !isNumber(name) && strings.ContainsFunc(name, unicode.IsLetter)
	}
	even := len(last.cells) > 1 && len(first.cells) == len(last.cells)
	switch number, err := strconv.Atoi(f.Column); {
	case hasName(first) && hasName(last), even && len(found.header.cells) == len(last.cells):
	case even && spaced && first.cells[0] == "0" && len(head) > start+1 && runs(cellsAt(head[start:], 0)) == 1: // an index, since no job takes no time
	case err == nil && isNumber(last.cell(number-1).text) && len(first.cells) >= number, err != nil && f.Column != "":
	default:
		return frame{}
	}
	return found
}
