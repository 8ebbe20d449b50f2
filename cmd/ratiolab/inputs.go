package main

import (
	"errors"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/experiments"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/instancefile"
)

// instanceFlags say how to read instance files. They are shared by solve and export.
type instanceFlags struct {
	options instancefile.Options
}

func (f *instanceFlags) define(command *cobra.Command) {
	options := &f.options
	options.Note = noter(command)

	optionalFractionFlag(command, &options.Period, "period", "T, in place of the file's")
	optionalFractionFlag(command, &options.Maintenance, "maintenance", "t, in place of the file's")
	optionalFractionFlag(command, &options.Beta, "beta", "set t = βT")
	modelFlags(command, &options.Model)

	flags := command.Flags()
	flags.StringVar((*string)(&options.Format), "input-format", "",
		"json, table, array, or a named layout: list, counted (n times), numbered, m-n, n-m,\n"+
			"bpp (n T times), period-last (n times T), csp, vbp, p-cmax or orlib (default detected)")
	flags.StringVar(&options.Layout, "layout", "",
		`the order of bare numbers, such as "m times", "n T times", "n (weight time)" or "id times"`)
	flags.StringSliceVar(&options.Ignore, "ignore", nil, "pass over the key, label, column or sheet of this `name`")
	flags.StringVar(&options.Encoding, "encoding", "", "such as windows-1252 or gb18030 (default detected)")
	flags.StringVar(&options.Decimal, "decimal", "", "the decimal mark: point or comma (default detected)")
	flags.StringVar(&options.Delimiter, "delimiter", "", "one character, or tab (default detected)")
	flags.StringVar(&options.Column, "column", "", "a table's column of times, by header or by number from 1")
	flags.StringVar(&options.Sheet, "sheet", "", "a workbook's sheet")
	defineFlag(command, &options.Round, "round", "digits", "",
		"round the file's times to so many decimals", parseDigits)
}

func parseDigits(text string) (*int, error) {
	digits, err := strconv.Atoi(text)
	if err != nil {
		return nil, errors.New("it must be a whole number")
	}
	return &digits, nil
}

// read returns at least one instance, or an error.
func (f *instanceFlags) read(command *cobra.Command, paths []string) ([]problem.Instance, error) {
	return interruptible(command.Context(), func() ([]problem.Instance, error) {
		return instancefile.Load(paths, command.InOrStdin(), f.options)
	})
}

// loadExperiment reads an experiment file. It adds the command's streams to the options.
func loadExperiment(
	command *cobra.Command, path string, options experiments.LoadOptions,
) (*experiments.Experiment, error) {
	options.Stdin = command.InOrStdin()
	options.Note = noter(command)
	return interruptible(command.Context(), func() (*experiments.Experiment, error) {
		return experiments.Load(path, options)
	})
}
