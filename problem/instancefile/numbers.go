package instancefile

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// parseNumbers reads the formats that have no header: a list, or a bin-packing file.
func (f *file) parseNumbers(text string) ([]draft, error) {
	tokens, err := f.tokenise(text)
	if err != nil || len(tokens) == 0 {
		return nil, err
	}
	if f.Format == ORLibrary || f.Format == "" && len(tokens) > 4 && isDigits(tokens[0].text) && !isNumber(tokens[1].text) &&
		tokens[0].line < tokens[1].line && tokens[2].line == tokens[3].line {
		return f.parseORLibrary(tokens)
	}
	if err := f.settleDecimal(slices.Values(tokens)); err != nil {
		return nil, err
	}
	format := f.Format
	if format == "" {
		if format, err = f.detect(tokens); err != nil {
			return nil, err
		}
	}
	d, err := f.arrange(format, tokens)
	return []draft{d}, err
}

// tokenise splits the text into words, passing over comments and a title.
func (f *file) tokenise(text string) ([]token, error) {
	commasSplit, err := f.commasSplit(text)
	if err != nil {
		return nil, err
	}
	f.semicolons = strings.Contains(text, ";")
	isGap := func(r rune) bool {
		return r == ' ' || r == '\t' || r == '\n' || r == ';' || r == '\u3000' || r == ',' && commasSplit ||
			f.Delimiter != "" && string(r) == f.Delimiter
	}
	var tokens []token
	var number int32
	for line := range strings.Lines(text) {
		number++
		line, _, _ = strings.Cut(line, "#")
		if len(tokens) == 0 && isTitle(line) {
			f.notef(number, "passed over the title %.60q", strings.TrimSpace(line))
			continue
		}
		for word := range strings.FieldsFuncSeq(line, isGap) {
			if word = strings.Trim(strings.TrimSpace(word), `"`); word != "" {
				tokens = append(tokens, token{word, number})
			}
			// Pairs of size and count take two words for a job.
			if len(tokens) > 2*MaxJobs+2 {
				return nil, f.countJobs(number, math.MaxInt64)
			}
		}
	}
	return tokens, nil
}

// isTitle is false for a mistyped number, which must not vanish as a title.
func isTitle(line string) bool {
	first := strings.IndexFunc(line, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
	return first >= 0 && !unicode.IsDigit([]rune(line[first:min(first+4, len(line))])[0]) && twoLetters.MatchString(line)
}

var twoLetters = regexp.MustCompile(`\pL\pL|^\W*\pL\W*$`)

// commasSplit decides whether commas stand between numbers or inside them.
func (f *file) commasSplit(text string) (bool, error) {
	if f.Delimiter != "" || f.Decimal == "comma" || !strings.Contains(text, ",") {
		return f.Delimiter == ",", nil
	}
	var doubtful token
	var number int32
	for line := range strings.Lines(text) {
		number++
		if line, _, _ = strings.Cut(line, "#"); isTitle(line) {
			continue
		}
		words := strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || r == ';' })
		for _, word := range words {
			switch commas := strings.Count(word, ","); {
			case commas == 0 || word[0] == '"' && word[len(word)-1] == '"' && strings.Count(word, `"`) == 2:
			case word[0] == ',' || word[len(word)-1] == ',' || !commaGroups.MatchString(word) && !pointGroups.MatchString(word) && (commas > 1 || strings.Contains(word, ".")):
				return true, nil
			case len(words) == 1 && !strings.Contains(line, ";"):
				doubtful = cmp.Or(doubtful, token{word, number})
			}
		}
	}
	if doubtful.text != "" && f.Decimal == "" && (f.Format == "" || f.Format == List || f.Format == CountedList) {
		return false, f.errorf(doubtful.line, "%.40q may be one number or several; settle it with --decimal comma (decimals), --decimal point (thousands) or --delimiter , (several)", doubtful.text)
	}
	return false, nil
}

// detect tells a list from the formats that start with a count. It never picks
// one where another fits too.
func (f *file) detect(tokens []token) (Format, error) {
	first, rest := tokens[0], int64(len(tokens)-1)
	declared, err := f.count(first, "")
	if rest < 2 || err != nil {
		return List, nil
	}
	headed := tokens[2].line > first.line
	format, items := BinPacking, rest-1
	if headed && inPairs(tokens[2:]) && (declared != items || tokens[1].line < tokens[2].line && declared == items/2) {
		format, items = CuttingStock, items/2
	}
	// A count that is slightly off is more likely a damaged file than a job.
	nearly := max(declared-items, items-declared) <= items/5+min(items/3, 2)
	switch {
	case f.Period == nil && (headed || declared == items):
		return format, nil
	case !headed:
	case nearly && f.isLargest(tokens[1], tokens[2:]):
		return "", f.errorf(first.line, "%s and %s may be a count and a capacity, or two jobs; settle it with --input-format %s or --input-format list", first.text, tokens[1].text, format)
	case declared == rest && tokens[1].line > first.line:
		return "", f.errorf(first.line, "%s may be the number of jobs or a job; settle it with --input-format counted or --input-format list", first.text)
	}
	if headed && inPairs(tokens) {
		return "", f.errorf(first.line, "every line has two numbers; name the column of times with --column 2, or take them all with --input-format list")
	}
	return List, nil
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

func (f *file) isLargest(candidate token, others []token) bool {
	limit, err := f.number(candidate, "")
	return err == nil && !slices.ContainsFunc(others, func(t token) bool {
		value, _ := f.number(t, "")
		return value.Cmp(limit) > 0
	})
}

// arrange gives each token its role in the format, and checks the declared count.
func (f *file) arrange(format Format, tokens []token) (draft, error) {
	d := draft{line: tokens[0].line, times: tokens}
	if format == List {
		return d, f.countJobs(0, int64(len(tokens)))
	}
	d.times = tokens[1:]
	if format != CountedList && len(d.times) > 0 {
		d.period, d.times = d.times[0], d.times[1:]
	}
	if format == CuttingStock {
		pairs := d.times
		if len(pairs)%2 == 1 {
			return d, f.errorf(pairs[len(pairs)-1].line, "the last size has no count")
		}
		d.times = nil
		for pair := range slices.Chunk(pairs, 2) {
			d.times, d.copies = append(d.times, pair[0]), append(d.copies, pair[1])
		}
	}
	declared, err := f.count(tokens[0], "the count")
	if err == nil && declared != int64(len(d.times)) {
		err = f.errorf(d.line, "read as %s, the file declares %d sizes but has %d; if all its numbers are jobs, use --input-format list with --period", format, declared, len(d.times))
	}
	return d, cmp.Or(err, f.countJobs(0, int64(len(d.times))))
}
