// Package external runs another program as an algorithm.
//
// The program is started with an argument list and no shell, and stays alive.
// It reads one instance a line as JSON and answers with one schedule a line.
// docs/your-algorithm.md describes the protocol.
package external

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/ratiolab/ratiolab/problem"
)

// DefaultTimeout is how long a program may take over one instance.
const DefaultTimeout = 10 * time.Second

// A Config describes a program.
type Config struct {
	Name    string
	Command []string      // the program and its arguments
	Dir     string        // where it runs, and where relative paths start
	Timeout time.Duration // 0 means DefaultTimeout
	Files   []string      // globs of further files whose change makes it another algorithm
}

// A Program is a heuristics.Algorithm. It keeps one process for each caller
// that is active at once, until Close.
type Program struct {
	config  Config
	path    string
	watched []string
	version string

	mutex    sync.Mutex
	idle     []*process
	patience patience
}

// A Failure is a program's crash, hang, flood or wrong answer on one instance.
type Failure struct {
	Reason string
	Stderr string // the end of what the process wrote there
	// Untried says that the program was not asked, since it had only ever failed.
	Untried bool
}

func (f *Failure) Error() string { return f.Reason }

// New finds the program, without starting it.
func New(config Config) (*Program, error) {
	if len(config.Command) == 0 || config.Command[0] == "" {
		return nil, errors.New("the command is empty")
	}
	config.Timeout = cmp.Or(config.Timeout, DefaultTimeout)
	var err error
	if config.Dir, err = filepath.Abs(config.Dir); err != nil {
		return nil, err
	}
	p := &Program{config: config, path: config.Command[0]}
	if filepath.Base(p.path) != p.path {
		p.path = within(config.Dir, p.path)
	}
	if p.path, err = exec.LookPath(p.path); err != nil {
		return nil, fmt.Errorf("cannot run %q: %w", config.Command[0], errors.Unwrap(err))
	}
	if p.watched, err = p.findFiles(); err != nil {
		return nil, err
	}
	if p.version, err = p.digest(); err != nil {
		return nil, err
	}
	return p, nil
}

// Name returns the name from the Config.
func (p *Program) Name() string { return p.config.Name }

// Command returns the program and its arguments.
func (p *Program) Command() []string { return p.config.Command }

// Version returns a digest that changes when the program's files do.
func (p *Program) Version() string { return p.version }

// Schedule asks a process and verifies its answer. Any fault is a *Failure, and
// ends that process, so that the next instance gets a fresh one. A program that
// has failed a few times and never succeeded is asked ever more rarely.
func (p *Program) Schedule(ctx context.Context, in problem.Instance) (problem.Schedule, error) {
	schedule, _, err := p.ScheduleTimed(ctx, in)
	return schedule, err
}

// ScheduleTimed is Schedule with the time from when the program could read the instance
// to its answer. That is 0 for a process's first instance, except on Linux.
func (p *Program) ScheduleTimed(ctx context.Context, in problem.Instance) (problem.Schedule, time.Duration, error) {
	if err := cmp.Or(in.Validate(), p.patience.refusal()); err != nil {
		return nil, 0, err
	}
	schedule, took, err := p.ask(ctx, in)
	if ctx.Err() == nil {
		p.patience.record(err)
	}
	return schedule, took, err
}

func (p *Program) ask(ctx context.Context, in problem.Instance) (problem.Schedule, time.Duration, error) {
	running, err := p.acquire()
	if err != nil {
		return nil, 0, &Failure{Reason: "could not start: " + err.Error()}
	}
	var schedule problem.Schedule
	answer, err := running.ask(ctx, request(in), answerLimit(in), p.config.Timeout)
	if err == nil {
		schedule, err = parseAnswer(in, answer)
	}
	if err != nil {
		running.kill()
		return nil, 0, cmp.Or[error](ctx.Err(), &Failure{Reason: err.Error(), Stderr: running.stderr.String()})
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.idle = append(p.idle, running)
	return schedule, running.took, nil
}

func (p *Program) acquire() (*process, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if last := len(p.idle) - 1; last >= 0 {
		running := p.idle[last]
		p.idle = p.idle[:last]
		return running, nil
	}
	return start(p.path, p.config)
}

// Close ends all processes. No call of Schedule may be under way.
func (p *Program) Close() error {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	var group sync.WaitGroup
	for _, running := range p.idle {
		group.Go(running.finish)
	}
	group.Wait()
	p.idle = nil
	return nil
}

// Describe returns an algorithm's error in one line, with the last line of
// standard error if it is a Failure.
func Describe(err error) string {
	if failure, ok := errors.AsType[*Failure](err); ok && failure.Stderr != "" {
		return fmt.Sprintf("%v; its standard error ends with %.200q", err, failure.Stderr[strings.LastIndexByte(failure.Stderr, '\n')+1:])
	}
	return err.Error()
}
