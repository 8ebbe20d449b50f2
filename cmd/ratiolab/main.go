// Command ratiolab measures scheduling algorithms for machines with
// periodic maintenance against the proved optimum. Run "ratiolab help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/experiments"
	"github.com/ratiolab/ratiolab/results/tables"
)

// An exitCode is an error whose cause has been reported already.
type exitCode int

const (
	exitViolated    exitCode = 1
	exitFailed      exitCode = 2
	exitUndecided   exitCode = 3
	exitInterrupted exitCode = 130
)

func (c exitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

// A sweep's live heap is a few megabytes, so the collector would run hundreds of
// times a second and hold up the workers. This untouched block spaces it out.
const ballastSize = 32 << 20

func main() {
	ballast := make([]byte, ballastSize)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the program at once
	code := run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	runtime.KeepAlive(ballast)
	os.Exit(int(code))
}

func run(ctx context.Context, arguments []string, stdin io.Reader, stdout, stderr io.Writer) exitCode {
	root := &cobra.Command{
		Use:   "ratiolab",
		Short: "Measure scheduling algorithms against the proved optimum",
		Long: `ratiolab measures scheduling algorithms against the proved optimum, on
machines that need a maintenance of length t after at most T of work.

Exit codes: 0 fine; 1 a bound is violated or a ratio regressed; 2 bad usage, bad
input or a failure to run; 3 a check could not decide; 130 interrupted.`,
		Example: `  ratiolab sweep
  ratiolab gen uniform --n 12 | ratiolab solve -`,
		Version: experiments.Version(), SilenceErrors: true, SilenceUsage: true,
	}
	root.AddCommand(sweepCommand(), solveCommand(), genCommand(), boundCommand(), checkCommand(), searchCommand(), proveCommand(),
		reportCommand(), exportCommand(), statusCommand(), mergeCommand(), submitCommand(), initCommand(),
		runInterruptibly(tableCommand()), runInterruptibly(plotCommand()))
	root.SetFlagErrorFunc(func(command *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, command.CommandPath())
	})
	root.SetArgs(arguments)
	root.SetIn(stdin)
	output := &watchedWriter{Writer: stdout}
	root.SetOut(output)
	root.SetErr(stderr)

	err := root.ExecuteContext(ctx)
	if err == nil {
		err = output.err
	}
	if code, reported := errors.AsType[exitCode](err); reported || err == nil {
		return code
	}
	if ctx.Err() != nil {
		fmt.Fprintln(stderr, "ratiolab: interrupted")
		return exitInterrupted
	}
	fmt.Fprintln(stderr, "ratiolab:", tables.Printable(strings.NewReplacer("\n\n", "; ", "\n\t", " ").Replace(strings.TrimSpace(err.Error()))))
	return exitFailed
}

// noter returns a function that tells the user something on standard error.
func noter(command *cobra.Command) func(string) {
	return func(text string) { fmt.Fprintln(command.ErrOrStderr(), "ratiolab:", tables.Printable(text)) }
}

// runInterruptibly makes a command interruptible as a whole. It is for those that have no work to save.
func runInterruptibly(command *cobra.Command) *cobra.Command {
	run := command.RunE
	command.RunE = func(command *cobra.Command, arguments []string) error {
		_, err := interruptible(command.Context(), func() (struct{}, error) { return struct{}{}, run(command, arguments) })
		return err
	}
	return command
}

// tidyingTime is how long interrupted work gets to remove its drafts.
const tidyingTime = 500 * time.Millisecond

// interruptible returns soon after ctx ends, even if the work is stuck reading a
// terminal or a pipe, or is in a long computation.
func interruptible[T any](ctx context.Context, work func() (T, error)) (none T, err error) {
	var result T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
	}
	select {
	case <-done:
	case <-time.After(tidyingTime):
	}
	return none, ctx.Err()
}
