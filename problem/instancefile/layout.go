package instancefile

import (
	"slices"
	"strconv"
)

// A layout is an order of bare numbers: a header, the jobs, and perhaps a trailer.
// A file may hold several such blocks, each after a line with its name or not.
type layout struct {
	format          Format
	order           string // for messages
	header, trailer []role // with noRole for a 1, the dimensions of a .vbp file
	job             []role // with jobNameRole for the job's number
}

var (
	single    = []role{timeRole}
	withCount = []role{timeRole, copiesRole}

	layouts = []layout{
		{BinPacking, "n, T, times", []role{declaredRole, periodRole}, nil, single},
		{CuttingStock, "the number of sizes, T, sizes with counts", []role{declaredRole, periodRole}, nil, withCount},
		{VectorPacking, "1, T, the number of sizes, sizes with counts", []role{noRole, periodRole, declaredRole}, nil, withCount},
		{PeriodLast, "n, times, T", []role{declaredRole}, []role{periodRole}, single},
		{CountedList, "n, times", []role{declaredRole}, nil, single},
		{NumberedList, "n, numbered times", []role{declaredRole}, nil, []role{jobNameRole, timeRole}},
		{MachinesFirst, "m, n, times", []role{machinesRole, declaredRole}, nil, single},
		{MachinesSecond, "n, m, times", []role{declaredRole, machinesRole}, nil, single},
	}
)

func (l layout) has(r role) bool {
	return slices.Contains(l.header, r) || slices.Contains(l.trailer, r)
}

// A block is the tokens of one instance: tokens[start:end], with the jobs in tokens[first:last].
type block struct {
	name                    string
	start, first, last, end int
}

// cut divides the tokens into blocks, and fails unless that uses every one.
func (f *file) cut(l layout, tokens []token) (blocks []block, err error) {
	for at := 0; at < len(tokens); {
		var b block
		if isName(tokens[at].text) {
			b.name, at = tokens[at].text, at+1
		}
		b.start, b.first = at, at+len(l.header)
		if b.first > len(tokens) {
			return nil, f.misfit(l, tokens, blocks)
		}
		count, err := f.count(tokens[at+slices.Index(l.header, declaredRole)], "the count")
		if err != nil && len(blocks) == 0 {
			return nil, err
		}
		b.last = b.first + int(min(count, int64(len(tokens))))*len(l.job)
		if b.end = b.last + len(l.trailer); err != nil || count == 0 || b.end > len(tokens) {
			return nil, f.misfit(l, tokens, blocks)
		}
		// Only a line break can part two blocks, or a surplus job would start one.
		if blocks, at = append(blocks, b), b.end; at < len(tokens) && tokens[at].line == tokens[at-1].line {
			return nil, f.misfit(l, tokens, blocks)
		}
	}
	return blocks, nil
}

// misfit says why the count is wrong, as if the file had one block unless a name shows more.
func (f *file) misfit(l layout, tokens []token, blocks []block) error {
	if len(blocks) > 0 && (blocks[len(blocks)-1].name != "" || len(blocks) > 2) {
		last := blocks[len(blocks)-1]
		return f.errorf(tokens[last.end-1].line, "read as %s (%s), the counts do not fit the numbers in or after block %d", l.format, l.order, len(blocks))
	}
	at := slices.Index(l.header, declaredRole)
	if len(tokens) <= len(l.header) {
		return f.errorf(tokens[0].line, "read as %s (%s), the file ends before its first job", l.format, l.order)
	}
	return f.errorf(tokens[at].line, "read as %s (%s), the file declares %s sizes but has %g", l.format, l.order,
		tokens[at].text, float64(len(tokens)-len(l.header)-len(l.trailer))/float64(len(l.job)))
}

// arrange gives each token of the blocks its role.
func (f *file) arrange(l layout, tokens []token, blocks []block) (drafts []draft, err error) {
	for _, b := range blocks {
		d := draft{name: b.name, line: tokens[b.start].line, times: tokens[b.first:b.last]}
		around := slices.Concat(tokens[b.start:b.first], tokens[b.last:b.end])
		for i, r := range slices.Concat(l.header, l.trailer) {
			if r != noRole {
				d.set(r, around[i])
			} else if around[i].text != "1" {
				return nil, f.errorf(d.line, "the file has %s dimensions, but jobs have one", around[i].text)
			}
		}
		if len(l.job) > 1 {
			var others []token
			d.times = nil
			for pair := range slices.Chunk(tokens[b.first:b.last], 2) {
				at := slices.Index(l.job, timeRole)
				d.times, others = append(d.times, pair[at]), append(others, pair[1-at])
			}
			if l.job[1] == copiesRole {
				d.copies = others
			} else if runs(others) != 1 {
				return nil, f.errorf(others[0].line, "read as %s (%s), the jobs are not numbered in order", l.format, l.order)
			}
		}
		drafts = append(drafts, d)
	}
	return drafts, nil
}

// runs returns how often the tokens count up from 0 or 1, or 0 if they do anything else.
func runs(tokens []token) (count int) {
	previous := -2
	for _, t := range tokens {
		number, err := strconv.Atoi(plain(t.text))
		switch {
		case err != nil:
			return 0
		case count > 0 && number == previous+1:
		case (number == 0 || number == 1) && (count == 0 || t.text == tokens[0].text):
			count++
		default:
			return 0
		}
		previous = number
	}
	return count
}
