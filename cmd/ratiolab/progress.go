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
	// The pace counts from the first update, since preparing and starting programs do not recur.
	first       time.Time
	doneAtFirst int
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
	p.logLine(done, total, time.Now())
}

// fewestForPace is how many instances it takes to guess the time left.
const fewestForPace = 10

func (p *progress) logLine(done, total int, now time.Time) {
	if p.first.IsZero() && done > 0 {
		p.first, p.doneAtFirst = now, done
	}
	count := fmt.Sprintf("%d of %d instances", done, total)
	elapsed := now.Sub(p.start)
	if done == total {
		p.tell(count + " in " + roughly(elapsed))
		return
	}
	// Lines grow rarer, so that a night's log stays short.
	if done == 0 || now.Sub(p.lastLine) <= max(2*time.Second, elapsed/10) {
		return
	}
	p.lastLine = now
	if paced := done - p.doneAtFirst; paced >= fewestForPace {
		left := float64(now.Sub(p.first)) * float64(total-done) / float64(paced)
		count += ", about " + roughly(time.Duration(min(left, 1<<62))) + " left"
	}
	p.tell(count)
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
