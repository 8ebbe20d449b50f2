package main

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/figures"
	"github.com/ratiolab/ratiolab/results/report"
	"github.com/ratiolab/ratiolab/results/summary"
	"github.com/ratiolab/ratiolab/results/tables"
)

const factorHelp = `Factors: family, kind, model, n, period, beta, algorithm, epsilon, load-class, a
model's keys and a generator's parameters. Values: count, job-sets, proved, failed,
mean, margin, max, p95, seconds, solver-seconds, and in percent mean-error,
error-margin, max-error and optimal.`

func whereFlag(command *cobra.Command, target *[]string) {
	command.Flags().StringArrayVar(target, "where", nil, "keep the rows that meet a `condition`, such as beta=1, n>=20 or algorithm=h,lpt; may be repeated")
}

func summarise(command *cobra.Command, dir string, q summary.Question, workers int) (*results.Run, *summary.Summary, error) {
	run, err := results.Open(dir)
	if err != nil {
		return nil, nil, err
	}
	s, err := report.Summarise(command.Context(), run, q, workers)
	return run, s, err
}

func tableCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "table DIR",
		Short: "Tabulate a run by any factors",
		Long:  "Print a line for each combination of some factors, with values for each algorithm.\n" + factorHelp,
		Example: `  ratiolab table out --rows family,n --where beta=1 --values count,mean,max,seconds --format csv
  ratiolab table out --rows beta --where kind=typical,beta=0,1 --compare`,
		Args: operands(1, 1),
	}
	var request results.TableRequest
	var format string
	var workers int
	command.Flags().StringSliceVar(&request.Rows, "rows", nil, "factors to tabulate by")
	command.Flags().StringSliceVar(&request.Values, "values", nil, "values to show (default count,mean,max,optimal)")
	command.Flags().BoolVar(&request.Compare, "compare", false, "test each pair of algorithms on the same job sets, in place of the values")
	command.MarkFlagsMutuallyExclusive("values", "compare")
	whereFlag(command, &request.Where)
	choiceFlag(command, &format, "format", "output", "table", "csv", "markdown", "md", "latex", "tex")
	workersFlag(command, &workers)
	command.RunE = func(command *cobra.Command, arguments []string) error {
		_, s, err := summarise(command, arguments[0], tables.QuestionFor(request), workers)
		if err != nil {
			return err
		}
		answer, err := tables.Ask(s, request)
		if err != nil {
			return err
		}
		for _, note := range answer.Notes {
			noter(command)(note)
		}
		switch out := command.OutOrStdout(); format {
		case "csv":
			return answer.ForPrograms.WriteCSV(out)
		case "markdown", "md":
			return answer.ForPeople.WriteMarkdown(out)
		case "latex", "tex":
			return answer.ForPeople.WriteLaTeX(out)
		default:
			return writeExplained(out, answer.ForPeople, answer.Legend)
		}
	}
	return command
}

func plotCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "plot DIR --out FILE",
		Short:   "Plot a value of a run against any factor",
		Long:    "Plot a value against a factor. Panels are added where a line would pool unlike rows.\n" + factorHelp,
		Example: "  ratiolab plot out --x n --y mean --series algorithm --panels family --where beta=1,kind=typical --out n.pdf",
		Args:    operands(1, 1),
	}
	var request results.FigureRequest
	var picture pictureFlags
	var workers int
	flags := command.Flags()
	flags.StringVar(&request.X, "x", "beta", "the factor along the x axis")
	flags.StringVar(&request.Y, "y", "mean", "the value")
	flags.StringVar(&request.Series, "series", "algorithm", "the factor with a line for each level")
	flags.StringSliceVar(&request.Panels, "panels", nil, "factors with a panel for each combination")
	flags.StringVar(&request.Title, "title", "", "text above each panel")
	picture.define(command, "out", "the `file` to draw into: .png, .svg, .pdf, .eps or .tex; past 12 panels, numbered ones follow it")
	whereFlag(command, &request.Where)
	workersFlag(command, &workers)
	command.RunE = func(command *cobra.Command, arguments []string) error {
		if picture.path == "" {
			return errors.New("plot needs --out, the file to draw into")
		}
		if err := picture.check(); err != nil {
			return err
		}
		run, s, err := summarise(command, arguments[0], figures.QuestionFor(request), workers)
		if err != nil {
			return err
		}
		parts, notes, err := figures.Plot(run, s, request)
		if err = cmp.Or(err, picture.checkNumbered(2, len(parts))); err != nil {
			return err
		}
		for i := 1; i < len(parts) && err == nil; i++ {
			err = cmp.Or(picture.write(parts[i], i+1), command.Context().Err())
			notes = append(notes, "more panels are in "+picture.numbered(i+1))
		}
		for _, note := range notes {
			noter(command)(note)
		}
		return cmp.Or(err, picture.write(parts[0], 0))
	}
	return command
}
