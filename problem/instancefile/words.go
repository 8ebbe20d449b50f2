package instancefile

import (
	"cmp"
	"math"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// tokenise splits the text into numbers, passing over comments and titles. Any
// other line that starts with a word is one token, which may name a block.
func (f *file) tokenise(text string) (tokens []token, lastTitle token, err error) {
	commasSplit, err := f.commasSplit(text)
	if err != nil {
		return nil, lastTitle, err
	}
	f.semicolons = strings.Contains(text, ";")
	delimiter, _ := utf8.DecodeRuneInString(f.Delimiter + " ")
	isGap := func(r rune) bool {
		return r == ' ' || r == '\t' || r == '\n' || r == ';' || r == '\u3000' || r == ',' && commasSplit || r == delimiter
	}
	tokens = make([]token, 0, min(strings.Count(text, "\n")+strings.Count(text, " ")+1, len(text)/2+1, 2*MaxJobs))
	whole := func(line string) string {
		return strings.TrimFunc(line, func(r rune) bool { return isGap(r) || r == '"' || r == '\'' })
	}
	var number int32
	for line := range strings.Lines(text) {
		number++
		line, comment, commented := strings.Cut(line, "#")
		if commented {
			f.readComment(token{comment, number})
		}
		first := len(tokens)
		for word := range strings.FieldsFuncSeq(line, isGap) {
			if word = strings.Trim(strings.TrimSpace(word), `"`); word == "" {
				continue
			}
			if len(tokens) == first && isName(word) {
				tokens = append(tokens, token{whole(line), number})
				break
			}
			// Pairs of size and count take two words for a job.
			if tokens = append(tokens, token{word, number}); len(tokens) > 2*MaxJobs+3 {
				return nil, lastTitle, f.countJobs(number, math.MaxInt64)
			}
		}
		if first == 0 && len(tokens) > 0 && isName(tokens[0].text) && (isTitle(line) || !f.readStatement(token{text: line}).isProse) && !cmaxHeader.MatchString(line) {
			lastTitle, tokens = token{whole(line), number}, tokens[:0]
			if numbersInARow.MatchString(line) && f.readStatement(lastTitle).isProse && !strings.HasPrefix(line, "c ") && f.Format == "" {
				return nil, lastTitle, f.errorf(number, "%.40q has several numbers after a label; if they are jobs, remove the label or put them in a column under it, and if not, start the line with #", lastTitle.text)
			}
			f.passOver(lastTitle)
		}
	}
	return tokens, lastTitle, nil
}

func isName(word string) bool {
	return !isNumber(word) && strings.ContainsFunc(word, func(r rune) bool { return unicode.IsLetter(r) || r == '_' })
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
	if doubtful.text != "" && f.Decimal == "" && f.Format != BinPacking && f.Format != CuttingStock && f.Format != ORLibrary && f.Format != VectorPacking {
		return false, f.errorf(doubtful.line, "%.40q may be one number or several; settle it with --decimal comma (decimals), --decimal point (thousands) or --delimiter , (several)", doubtful.text)
	}
	return false, nil
}

var (
	numbersInARow = regexp.MustCompile(`(^|[\s:])\d[\d.]*[\s,;]+\d[\d.]*([\s,;]|$)`)
	// resultLine matches what benchmark files put below an instance, such as "OPT:26;".
	resultLine = regexp.MustCompile(
		`^\W*(?i:(opt(imum|imal)?|best|lb|ub|(lower|upper)[ _]?bound|c_?max|makespan|objective|solution|value)` +
			`[\pL _*]*[\s:=]+[\d.,]+|eof|end)\W*$`)
)
