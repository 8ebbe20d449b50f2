package external

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"github.com/ratiolab/ratiolab/internal/cputime"
)

// A reply is the line that a process wrote for a request.
type reply struct {
	line []byte
	took time.Duration // from when the process could read the request; 0 if that is not known
}

// exchange sends a line and returns the line that comes back, which may have at most limit
// bytes. After an error the process must be killed, which also ends the goroutines started here.
func (p *process) exchange(ctx context.Context, request []byte, limit int, timeout time.Duration) (reply, error) {
	type outcome struct {
		reply reply
		err   error
	}
	outcomes := make(chan outcome, 1)
	starts := make(chan time.Time, 1)
	var doneReading atomic.Bool

	// Writing and reading run at once. Otherwise a program that writes before it has read
	// the whole request could fill its pipe, and each side would wait for the other.
	go func() {
		starts <- p.send(request, &doneReading)
	}()
	go func() {
		line, err := p.readLine(limit)
		end := time.Now()
		doneReading.Store(true)
		if err != nil {
			outcomes <- outcome{err: err}
			return
		}
		outcomes <- outcome{reply: reply{line: line, took: elapsed(<-starts, end)}}
	}()

	steps, stepLength := divideTimeout(timeout)
	clock := time.NewTicker(stepLength)
	defer clock.Stop()
	for range steps {
		select {
		case got := <-outcomes:
			if errors.Is(got.err, io.EOF) {
				return reply{}, p.whyOutputEnded(ctx)
			}
			return got.reply, got.err
		case <-clock.C:
		case <-ctx.Done():
			return reply{}, ctx.Err()
		}
	}
	return reply{}, fmt.Errorf("gave no answer within %v; %s", timeout, p.timeoutAdvice)
}

// divideTimeout cuts a timeout into steps of a time.Ticker. Counting those, and not waiting for
// one deadline, keeps a suspension (Ctrl-Z, or a batch system's) from failing the program:
// a Ticker drops the steps that nobody receives, so a suspension of any length costs one step.
func divideTimeout(timeout time.Duration) (steps int64, stepLength time.Duration) {
	const (
		fewestSteps  = 20
		usualStep    = 50 * time.Millisecond
		shortestStep = time.Millisecond
	)
	steps = max(int64(timeout/usualStep), fewestSteps)
	stepLength = max(timeout/time.Duration(steps), shortestStep)
	return steps, stepLength
}

// elapsed returns 0 if the start is not known. A time that is known is never 0, even on a coarse clock.
func elapsed(start, end time.Time) time.Duration {
	if start.IsZero() {
		return 0
	}
	return max(end.Sub(start), time.Nanosecond)
}

// send writes the request. It returns when the program could first read it, or the zero Time if
// that is not known. A write that fails needs no report, since no answer will come either.
func (p *process) send(request []byte, doneReading *atomic.Bool) time.Time {
	if p.meter == nil {
		return p.sendFirst(request, doneReading)
	}
	start := time.Now()
	p.stdin.Write(request)
	return start
}

// sendFirst is send for a new process. The time that it takes to start, such as Python's imports,
// must not count as the first instance's. It is taken to have started when it first reads. To see
// that moment, sendFirst writes the head of the request and watches the pipe until some of it is gone.
func (p *process) sendFirst(request []byte, doneReading *atomic.Bool) time.Time {
	const (
		smallestPipe = 4096 // bytes, so that writing the head cannot block
		pollInterval = 100 * time.Microsecond
	)
	head := request[:min(len(request), smallestPipe)]
	p.meter = cputime.NewMeter(p.command.Process.Pid)
	start := time.Now()
	p.stdin.Write(head)

	waiting, known := unread(p.stdin)
	for known && waiting == len(head) && !doneReading.Load() {
		p.meter.Lap() // the processor time so far is not the instance's either
		start = time.Now()
		time.Sleep(pollInterval)
		waiting, known = unread(p.stdin)
	}

	p.stdin.Write(request[len(head):])
	if !known {
		return time.Time{}
	}
	return start
}

// readLine reads one line of at most limit bytes. It fails if more output has come with the
// line, since that would be taken for the answer to the next instance.
func (p *process) readLine(limit int) ([]byte, error) {
	var line []byte
	for {
		part, err := p.reader.ReadSlice('\n')
		line = append(line, part...)
		switch {
		case len(line) > limit:
			return nil, fmt.Errorf("flooded its output: more than %d bytes in one line", limit)
		case errors.Is(err, bufio.ErrBufferFull):
			continue
		case err == nil && p.reader.Buffered() > 0:
			return nil, fmt.Errorf("wrote more than one line for an instance, the first being %.80q; "+
				"send other output to standard error", line)
		}
		return line, err
	}
}

// whyOutputEnded returns the error for a process whose output has ended without an answer.
func (p *process) whyOutputEnded(ctx context.Context) error {
	// Cmd.Wait may itself take one grace period after the process has ended.
	select {
	case <-p.ended:
	case <-time.After(2 * gracePeriod):
		return errors.New("closed its output without an answer")
	}

	// A batch system sends SIGTERM to every process of a job, and ratiolab's own may come just
	// after the program's. The instance must then count as not done rather than as failed.
	if wasTerminated(p.command.ProcessState) {
		select {
		case <-ctx.Done():
		case <-time.After(gracePeriod):
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return fmt.Errorf("ended without an answer (%v)", p.command.ProcessState)
}
