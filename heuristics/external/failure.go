package external

import (
	"errors"
	"fmt"
	"strings"
)

// A Failure is a program's crash, hang, flood or wrong answer on one instance.
type Failure struct {
	Reason string
	Stderr string // the end of what the process wrote there
	// Untried says that the program was not asked, since it had only ever failed.
	Untried bool
}

func (f *Failure) Error() string { return f.Reason }

// Describe returns an algorithm's error in one line, with the last line of
// standard error if it is a Failure and that says more.
func Describe(err error) string {
	failure, isFailure := errors.AsType[*Failure](err)
	if !isFailure || failure.Stderr == "" {
		return err.Error()
	}
	lastLine := failure.Stderr[strings.LastIndexByte(failure.Stderr, '\n')+1:]
	if strings.HasSuffix(failure.Reason, lastLine) {
		return err.Error()
	}
	return fmt.Sprintf("%v; its standard error ends with %.200q", err, lastLine)
}
