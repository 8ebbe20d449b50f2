package instancefile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// errorf puts the file's name first, and the line unless it is 0.
func (f *file) errorf(line int32, format string, arguments ...any) error {
	place := f.name
	if line > 0 {
		place = fmt.Sprintf("%s:%d", f.name, line)
	}
	return fmt.Errorf("%s: %w", place, fmt.Errorf(format, arguments...))
}

// A note is for the user, if the file can be read. Of each kind, only the first is given.
type note struct{ kind, text string }

// maxNotes is for one file.
const maxNotes = 50

func (f *file) noteOnce(kind string, line int32, format string, arguments ...any) {
	switch {
	case len(f.notes) > maxNotes:
	case slices.ContainsFunc(f.notes, func(n note) bool { return n.kind == kind }):
	case len(f.notes) == maxNotes:
		const more = "there are more notes than these %d"
		f.notes = append(f.notes, note{more, f.errorf(line, more, maxNotes).Error()})
	default:
		f.notes = append(f.notes, note{kind, f.errorf(line, format, arguments...).Error()})
	}
}

// notef gives a note whose kind is its text.
func (f *file) notef(line int32, format string, arguments ...any) {
	f.noteOnce(fmt.Sprintf(format, arguments...), line, format, arguments...)
}

var safeInShell = regexp.MustCompile(`^[\pL\d_][\pL\d_.-]*$`)

// ignoreFlag spells the flag that passes over a name, so that it can be pasted into a shell.
func ignoreFlag(name string) string {
	if !safeInShell.MatchString(name) {
		name = "'" + strings.ReplaceAll(name, "'", `'\''`) + "'"
	}
	return "--ignore " + name
}
