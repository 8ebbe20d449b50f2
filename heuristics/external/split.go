package external

import (
	"runtime"
	"strings"

	"github.com/kballard/go-shellquote"
)

// SplitCommand cuts a command line into words, with a POSIX shell's quotes. A
// backslash stays as it is, as Windows paths need, unless it escapes a space, a
// quote or another of the shell's marks on a system other than Windows.
func SplitCommand(line string) ([]string, error) { return split(line, runtime.GOOS == "windows") }

func split(line string, windows bool) ([]string, error) {
	var escaped strings.Builder
	var quote byte
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case c == '\\' && quote != '\'':
			if escaped.WriteByte(c); !windows && i+1 < len(line) && strings.IndexByte(" \t\n'\"\\$`&;|<>()[]{}*?!#~", line[i+1]) >= 0 {
				i++
			}
		case c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		}
		escaped.WriteByte(line[i])
	}
	return shellquote.Split(escaped.String())
}
