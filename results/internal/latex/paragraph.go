package latex

import (
	"strings"
	"unicode"
)

// Paragraph is Text for a column of so many ems, which breaks a word that is too wide for
// it. It also returns the number of lines, which errs on the high side in usual fonts.
func Paragraph(text string, width float64) (source string, lines int) {
	const space = 0.34
	var out strings.Builder
	lines = 1
	filled := 0.0
	for w, word := range strings.Split(text, " ") {
		gap := 0.0
		if w > 0 {
			out.WriteByte(' ')
			gap = space
		}
		for f, fragment := range fragments(word, width) {
			if f > 0 {
				out.WriteString(`\allowbreak{}`)
				gap = 0
			}
			out.WriteString(Text(fragment))
			if filled > 0 && filled+gap+ems(fragment) > width {
				lines++
				filled, gap = 0, 0
			}
			filled += gap + ems(fragment)
		}
	}
	return out.String(), lines
}

// fragments cuts a word into pieces that fit the width, after punctuation where it has any.
func fragments(word string, width float64) (pieces []string) {
	start, afterPunctuation := 0, 0
	for at, r := range word {
		end := at + len(string(r))
		for at > start && ems(word[start:end]) > width {
			cut := at
			if afterPunctuation > start {
				cut = afterPunctuation
			}
			pieces = append(pieces, word[start:cut])
			start = cut
		}
		if strings.ContainsRune("-_=/;,", r) {
			afterPunctuation = end
		}
	}
	return append(pieces, word[start:])
}

// ems rounds up the widths of Computer Modern, which is wider than most fonts for papers.
func ems(text string) (width float64) {
	for _, r := range text {
		_, spelled := spellings[r]
		switch {
		case strings.ContainsRune("fijlrst.,:;!'()[]-|", r):
			width += 0.4
		case strings.ContainsRune("mw%", r):
			width += 0.85
		case strings.ContainsRune("MWÆŒæœ—…→∞", r):
			width += 1.1
		case r > unicode.MaxASCII && !spelled && !strings.ContainsRune(accented, r):
			width += 5.5 // its code point
		case unicode.IsDigit(r) || strings.ContainsRune("aceoz", r):
			width += 0.5
		case unicode.IsLower(r):
			width += 0.6
		default:
			width += 0.8
		}
	}
	return width
}
