package instancefile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// parseNumbers reads the files that are bare numbers in some layout.
func (f *file) parseNumbers(text string) ([]draft, error) {
	tokens, title, err := f.tokenise(text)
	if err != nil || len(tokens) == 0 {
		return nil, err
	}
	if f.Format == CMax || f.Format == "" && cmaxHeader.MatchString(tokens[0].text) {
		f.found = CMax
		return f.parseCMax(tokens)
	}
	if f.Format == ORLibrary || f.Format == "" && len(tokens) > 4 && isDigits(tokens[0].text) && !isNumber(tokens[1].text) &&
		tokens[0].line < tokens[1].line && tokens[2].line == tokens[3].line {
		f.found = ORLibrary
		return f.parseORLibrary(tokens)
	}
	if err := f.settleDecimal(slices.Values(tokens)); err != nil {
		return nil, err
	}
	if len(tokens) > 1 && tokens[0].text == "0" && tokens[1].line > tokens[0].line && f.Format == "" && !sharesLine(tokens) && !strings.Contains(text, ",") {
		f.notef(tokens[0].line, `passed over "0", the header that pandas gives a column without a name`)
		tokens, f.Format = tokens[1:], List
	}
	if f.Format == "" && f.isSaidToBeList(tokens) {
		f.Format = List
	}
	if f.found = f.Format; f.Format == "" {
		if f.found, err = f.detect(tokens); err != nil {
			return nil, err
		}
	}
	drafts := []draft{{line: tokens[0].line, times: tokens}}
	if at := slices.IndexFunc(layouts, func(l layout) bool { return l.format == f.found }); at >= 0 {
		blocks, err := f.cut(layouts[at], tokens)
		if err != nil {
			return nil, err
		}
		if len(blocks) > 1 && blocks[1].name != "" {
			blocks[0].name = cmp.Or(blocks[0].name, title.text)
		}
		if drafts, err = f.arrange(layouts[at], tokens, blocks); err != nil {
			return nil, err
		}
	}
	for _, d := range drafts {
		if err := f.countJobs(d.line, int64(len(d.times))); err != nil {
			return nil, err
		}
	}
	return drafts, nil
}

// isSaidToBeList reports whether the lines above the numbers say that all are times.
func (f *file) isSaidToBeList(tokens []token) bool {
	shape := shapeOf(tokens)
	isLabelled := f.timesLabel.role == timeRole && (shape == column || shape == flowing)
	return isLabelled || f.statedValue(declaredRole) == fmt.Sprint(len(tokens))
}

// detect returns the one format that accounts for all tokens, and leaves all that do in f.fits.
func (f *file) detect(tokens []token) (Format, error) {
	shape := shapeOf(tokens)
	var choices []string
	var withPeriod []Format
	for _, l := range layouts {
		// With as many machines as jobs, their order makes no difference.
		if !f.plausible(l, tokens, shape) || l.format == MachinesSecond && slices.Contains(f.fits, MachinesFirst) {
			continue
		}
		f.fits, choices = append(f.fits, l.format), append(choices, fmt.Sprintf("--input-format %s (%s)", l.format, l.order))
		if l.has(periodRole) {
			withPeriod = append(withPeriod, l.format)
		}
	}
	// Without a period from elsewhere, only a layout that has one gives an instance.
	lacksPeriod := f.Period == nil && f.statedValue(periodRole) == ""
	if lacksPeriod && len(withPeriod) == 1 {
		f.fits = withPeriod
		return withPeriod[0], nil
	}
	if len(f.fits) == 0 || lacksPeriod && len(withPeriod) == 0 && f.fits[0] == CountedList && shape == column {
		if err := f.refuseUnknownStructure(tokens, shape, lacksPeriod); err != nil {
			return "", err
		} else if slices.Equal(f.fits, []Format{BinPacking}) {
			return f.fits[0], nil
		}
	}
	if shape != irregular && !slices.ContainsFunc(tokens, func(t token) bool { return isName(t.text) }) || len(f.fits) == 0 {
		f.fits, choices = append(f.fits, List), append(choices, "--input-format list (all are jobs)")
	}
	if len(f.fits) > 1 {
		return "", f.errorf(tokens[0].line, "the numbers %w, so some may be a count, a period or a number of machines; choose %s", errAmbiguous, strings.Join(choices, " or "))
	}
	return f.fits[0], nil
}

var errAmbiguous = errors.New("fit several layouts")

// fewMachines are believed even where there are fewer jobs.
const fewMachines = 10

// plausible reports whether a layout fits the counts, the lines and the values.
func (f *file) plausible(l layout, tokens []token, shape shape) bool {
	blocks, err := f.cut(l, tokens)
	if err != nil || len(tokens) < 3 || len(blocks) == 1 && blocks[0].name != "" {
		return false
	}
	startsLine := func(at int) bool { return at == len(tokens) || tokens[at].line > tokens[at-1].line }
	for i, b := range blocks {
		ownLine := tokens[b.start].line == tokens[b.end-1].line && b.last-b.first > 2
		aligned := startsLine(b.first) && startsLine(b.last)
		if !aligned && !ownLine && (shape == irregular || len(blocks) > 1) {
			return false
		}
		for at := b.first; len(l.job) > 1 && at < b.last; at++ {
			if startsLine(at) != ((at-b.first)%2 == 0) {
				return false
			}
		}
		// In a plain column, counts often lead from one to the next by chance.
		apart := i == 0 || b.name != "" || shape != column || tokens[b.start].line-tokens[b.start-1].line > tokens[b.start+1].line-tokens[b.start].line
		repeats := b.last-b.first > 1 && slices.EqualFunc(tokens[b.start:b.first], tokens[blocks[0].start:blocks[0].first], func(a, b token) bool { return a.text == b.text })
		if !apart && !repeats && !(l.has(periodRole) && b.last-b.first > 2 && blocks[i-1].last-blocks[i-1].first > 2) {
			return false
		}
	}
	drafts, err := f.arrange(l, tokens, blocks)
	return err == nil && !slices.ContainsFunc(drafts, func(d draft) bool {
		machines, err := f.count(d.value(machinesRole), "")
		return l.has(machinesRole) && (err != nil || machines < 1 || machines > max(int64(len(d.times)), fewMachines)) ||
			l.has(periodRole) && !f.isLargest(d.value(periodRole), d.times)
	})
}

func (f *file) isLargest(candidate token, others []token) bool {
	limit, err := f.number(candidate, "")
	return err == nil && !slices.ContainsFunc(others, func(t token) bool {
		value, _ := f.number(t, "")
		return value.Cmp(limit) > 0
	})
}
