package main

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// A progress is a bar on a terminal, and plain lines anywhere else.
type progress struct {
	out      io.Writer
	tell     func(string)
	terminal bool
	bar      *progressbar.ProgressBar

	start, lastLine time.Time
}

func newProgress(out io.Writer, tell func(string)) *progress {
	file, isFile := out.(*os.File)
	return &progress{out: out, tell: tell, terminal: isFile && term.IsTerminal(int(file.Fd())), start: time.Now(), lastLine: time.Now()}
}

func (p *progress) update(done, total int) {
	if p.terminal {
		if p.bar == nil {
			p.bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(p.out), progressbar.OptionSetDescription("instances"),
				progressbar.OptionShowCount(), progressbar.OptionSetPredictTime(true), progressbar.OptionSetWidth(24),
				progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
		}
		p.bar.Set(done)
		return
	}
	// Lines grow rarer, so that a night's log stays short.
	elapsed := time.Since(p.start)
	if done == total {
		p.tell(fmt.Sprintf("%d of %d instances in %s", done, total, roughly(elapsed)))
	} else if done > 0 && time.Since(p.lastLine) > max(2*time.Second, elapsed/10) {
		p.lastLine = time.Now()
		p.tell(fmt.Sprintf("%d of %d instances, about %s left", done, total, roughly(time.Duration(float64(elapsed)*float64(total-done)/float64(done)))))
	}
}

func (p *progress) clear() {
	if p.bar != nil {
		p.bar.Clear()
	}
}

func (p *progress) note(text string) {
	p.clear()
	p.tell(text)
}

// explainDelay says what the command is doing, unless done is called soon.
func explainDelay(command *cobra.Command, activity string) (done func() bool) {
	return time.AfterFunc(2*time.Second, func() { noter(command)(activity) }).Stop
}

// roughly gives a duration with no more digits than an estimate has.
func roughly(d time.Duration) string {
	switch {
	case d >= 100*time.Minute:
		return fmt.Sprintf("%.1f h", d.Hours())
	case d >= 100*time.Second:
		return fmt.Sprintf("%.0f min", d.Minutes())
	}
	return fmt.Sprintf("%.1f s", d.Seconds())
}
