package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/figures"
	"github.com/ratiolab/ratiolab/results/report"
)

type plotFlags struct {
	request results.FigureRequest
	picture pictureFlags
	workers int
}

func plotCommand() *cobra.Command {
	f := &plotFlags{}
	command := &cobra.Command{
		Use:   "plot DIR --out FILE",
		Short: "Plot a value of a run against any factor",
		Long:  "Plot a value against a factor. Panels are added where a line would pool unlike rows.\n" + factorHelp,
		Example: examples(
			"ratiolab plot out --x n --y mean --series algorithm --panels family "+
				"--where beta=1,kind=typical --out n.pdf",
			"ratiolab plot out --x algorithm --y mean-gap --intervals --where kind=typical --out means.pdf",
		),
		Args: operands(1, 1),
		RunE: interruptibleRun(f.run),
	}

	flags := command.Flags()
	flags.StringVar(&f.request.X, "x", "beta", "the factor along the x axis")
	flags.StringVar(&f.request.Y, "y", "mean", "the value")
	flags.StringVar(&f.request.Series, "series", "algorithm", "the factor with a line for each level")
	flags.StringSliceVar(&f.request.Panels, "panels", nil, "factors with a panel for each combination")
	flags.StringVar(&f.request.Title, "title", "", "text above the panels")
	flags.BoolVar(&f.request.Intervals, "intervals", false, "draw the 95% confidence interval of each mean")
	poolFlag(command, &f.request.Pool)
	f.picture.define(command, "out",
		"the `file` to draw into: .png, .svg, .pdf, .eps or .tex; past 12 panels, numbered ones follow it")
	whereFlag(command, &f.request.Where)
	workersFlag(command, &f.workers)
	return command
}

func (f *plotFlags) run(command *cobra.Command, arguments []string) error {
	if f.picture.path == "" {
		return errors.New("plot needs --out, the file to draw into")
	}
	if err := f.picture.check(); err != nil {
		return err
	}

	run, err := results.Open(arguments[0])
	if err != nil {
		return err
	}
	statistics, err := report.Summarise(command.Context(), run, figures.QuestionFor(f.request), f.workers)
	if err != nil {
		return err
	}
	parts, notes, err := figures.Plot(run, statistics, f.request)
	if err != nil {
		return err
	}
	return f.write(command, parts, notes)
}

// write puts the first part of a plot into the named file, and the others into files numbered from 2.
func (f *plotFlags) write(command *cobra.Command, parts []figures.Figure, notes []string) error {
	if err := f.picture.checkNumbered(2, len(parts)); err != nil {
		return err
	}

	var numberedErr error
	for number := 2; number <= len(parts) && numberedErr == nil; number++ {
		numberedErr = f.picture.writeNumbered(parts[number-1], number)
		if numberedErr == nil {
			numberedErr = command.Context().Err()
		}
		notes = append(notes, "more panels are in "+f.picture.numberedName(number))
	}
	for _, text := range notes {
		note(command, text)
	}

	// The named file is written even if a numbered one was not.
	namedErr := f.picture.write(parts[0])
	if numberedErr != nil {
		return numberedErr
	}
	return namedErr
}
