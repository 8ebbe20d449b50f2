package instancefile

import (
	"regexp"
	"strings"
)

// passOver takes the settings from a line that is not data, and notes it if it says more.
func (f *file) passOver(line token) {
	if text, isComment := strings.CutPrefix(line.text, "#"); isComment {
		f.readComment(token{text, line.line})
		return
	}
	found := f.readStatement(line)
	f.state(found.settings)
	if found.isProse {
		f.notef(line.line, "passed over %.60q", line.text)
	}
}

var mentionsModel = regexp.MustCompile(`(?i)\b(machines?|calendar|speeds?|objective|resumable|preempt\w*)\b`)

// readComment takes the settings from a comment. It notes one that speaks of the model without setting anything.
func (f *file) readComment(comment token) {
	// Most comments beside the jobs are their names, and there may be millions.
	if !strings.ContainsAny(comment.text, ":=") && !mentionsModel.MatchString(comment.text) {
		return
	}
	settings := asRemarks(f.readStatement(comment).settings)
	f.state(settings)
	if len(settings) == 0 && mentionsModel.MatchString(comment.text) {
		f.noteOnce("comment", comment.line, "the comment %.60q sets nothing", strings.TrimSpace(comment.text))
	}
}
