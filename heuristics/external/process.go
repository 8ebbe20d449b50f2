package external

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// grace is how long a process gets to end by itself.
	grace = time.Second
	// stderrKept is in bytes, from the end, where a crash explains itself.
	stderrKept  = 2048
	longestBeat = 50 * time.Millisecond
)

type process struct {
	command *exec.Cmd
	stdin   *os.File
	stdout  *os.File
	reader  *bufio.Reader
	stderr  tail
	ended   chan struct{}

	warm bool          // it has read before
	took time.Duration // over the last answer
}

func start(path string, config Config) (*process, error) {
	p := &process{command: exec.Command(path, config.Command[1:]...), ended: make(chan struct{})}
	// Python holds back output to a pipe, which would look like a hang.
	p.command.Env = append(os.Environ(), "PYTHONUNBUFFERED=1")
	p.command.Dir, p.command.Stderr, p.command.WaitDelay = config.Dir, &p.stderr, grace
	isolate(p.command)
	// With StdoutPipe, Wait could close the pipe before a last answer is read.
	stdout, childsEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childsEnd.Close()
	p.stdout, p.reader, p.command.Stdout = stdout, bufio.NewReader(stdout), childsEnd
	var childsInput *os.File
	if childsInput, p.stdin, err = os.Pipe(); err == nil {
		defer childsInput.Close()
		p.command.Stdin = childsInput
		err = p.command.Start()
	}
	if err != nil {
		stdout.Close()
		p.stdin.Close()
		return nil, err
	}
	go func() {
		p.command.Wait()
		close(p.ended)
	}()
	return p, nil
}

// ask sends a line and returns the line that comes back. After an error the
// process must be killed.
func (p *process) ask(ctx context.Context, request []byte, limit int, timeout time.Duration) ([]byte, error) {
	type reply struct {
		line []byte
		err  error
	}
	replies, sent := make(chan reply, 1), make(chan time.Time, 1)
	var answered atomic.Bool
	// Both directions run at once, or a program that talks before it has read all would block both.
	go func() {
		sent <- p.send(request, &answered)
	}()
	go func() {
		line, err := p.readLine(limit)
		end := time.Now()
		if answered.Store(true); err == nil {
			if start := <-sent; start.IsZero() {
				p.took = 0
			} else {
				p.took = max(end.Sub(start), 1)
			}
		}
		replies <- reply{line, err}
	}()
	// The time is counted in beats, of which a suspension loses all but one.
	beats := max(timeout/longestBeat, 20)
	clock := time.NewTicker(max(timeout/beats, time.Millisecond))
	defer clock.Stop()
	for range beats {
		select {
		case r := <-replies:
			if errors.Is(r.err, io.EOF) {
				return nil, p.whyEnded(ctx)
			}
			return r.line, r.err
		case <-clock.C:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	return nil, fmt.Errorf("gave no answer within %v; does it end each answer with a newline and flush?", timeout)
}

// send returns when the program could first read the request, or zero if that is not known.
func (p *process) send(request []byte, answered *atomic.Bool) (start time.Time) {
	if p.warm {
		start = time.Now()
		p.stdin.Write(request)
		return start
	}
	// A new process is done starting once it reads. A pipe holds at least this much.
	head := request[:min(len(request), 4096)]
	p.warm, start = true, time.Now()
	p.stdin.Write(head)
	waiting, known := unread(p.stdin)
	for ; known && waiting == len(head) && !answered.Load(); waiting, known = unread(p.stdin) {
		start = time.Now()
		time.Sleep(100 * time.Microsecond)
	}
	if p.stdin.Write(request[len(head):]); !known {
		return time.Time{}
	}
	return start
}

func (p *process) readLine(limit int) ([]byte, error) {
	var line []byte
	for {
		part, err := p.reader.ReadSlice('\n')
		switch line = append(line, part...); {
		case len(line) > limit:
			return nil, fmt.Errorf("flooded its output: more than %d bytes in one line", limit)
		case errors.Is(err, bufio.ErrBufferFull):
		case err == nil && p.reader.Buffered() > 0:
			return nil, fmt.Errorf("wrote more than one line for an instance, the first being %.80q; send other output to standard error", line)
		default:
			return line, err
		}
	}
}

func (p *process) whyEnded(ctx context.Context) error {
	select {
	case <-p.ended:
	case <-time.After(2 * grace):
		return errors.New("closed its output without an answer")
	}
	// A batch system signals every process of a job. Ours may be just behind,
	// and the instance must then count as not done rather than as failed.
	if terminated(p.command.ProcessState) {
		select {
		case <-ctx.Done():
		case <-time.After(grace):
		}
	}
	return cmp.Or(ctx.Err(), fmt.Errorf("ended without an answer (%v)", p.command.ProcessState))
}

// finish lets the process end on the end of its input, if it will.
func (p *process) finish() {
	p.stdin.Close()
	select {
	case <-p.ended:
	case <-time.After(grace):
	}
	p.kill()
}

// kill ends the process and those that it started.
func (p *process) kill() {
	killAll(p.command.Process)
	<-p.ended
	p.stdout.Close()
	p.stdin.Close()
}

// A tail keeps the last bytes written to it.
type tail struct {
	mutex sync.Mutex
	text  []byte
}

func (t *tail) Write(more []byte) (int, error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.text = append(t.text, more...)
	t.text = append(t.text[:0], t.text[max(len(t.text)-stderrKept, 0):]...)
	return len(more), nil
}

func (t *tail) String() string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return strings.ToValidUTF8(strings.TrimSpace(string(t.text)), "\ufffd")
}
