package chart

import (
	"strings"
	"unicode"
)

// A Text is a label. Between dollar signs stands mathematics, with ^{…} and
// _{…} as in TeX but symbols in Unicode. A user's words enter through Plain.
type Text string

// plainDollar is a dollar sign that is not markup.
const plainDollar = '\x01'

// Plain makes a Text that shows a user's words as they are.
func Plain(words string) Text {
	return Text(strings.Map(func(r rune) rune {
		switch {
		case r == '$':
			return plainDollar
		case unicode.IsControl(r):
			return ' '
		}
		return r
	}, words))
}

// A Span is a stretch of a Text in one style.
type Span struct {
	Words string
	Math  bool
	Level int // 1 in a superscript, -1 in a subscript
}

// Spans parses the markup.
func (t Text) Spans() (spans []Span) {
	for i, part := range strings.Split(string(t), "$") {
		if i%2 == 0 {
			spans = append(spans, Span{Words: strings.ReplaceAll(part, string(plainDollar), "$")})
			continue
		}
		for part != "" {
			span := Span{Math: true}
			if at := strings.IndexAny(part, "^_"); at < 0 {
				span.Words, part = part, ""
			} else if at > 0 {
				span.Words, part = part[:at], part[at:]
			} else {
				if span.Level = 1; part[0] == '_' {
					span.Level = -1
				}
				span.Words, part, _ = strings.Cut(strings.TrimPrefix(part[1:], "{"), "}")
			}
			spans = append(spans, span)
		}
	}
	return spans
}

// Pieces splits a Text where a line may break or be cut: between the characters
// of its words, never inside mathematics.
func (t Text) Pieces() (pieces []Text) {
	for i, part := range strings.Split(string(t), "$") {
		if i%2 == 1 {
			pieces = append(pieces, Text("$"+part+"$"))
			continue
		}
		for _, r := range part {
			pieces = append(pieces, Text(r))
		}
	}
	return pieces
}
