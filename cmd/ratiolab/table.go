package main

import (
	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/experiments"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/report"
	"github.com/ratiolab/ratiolab/results/tables"
)

// factorHelp, whereFlag and poolFlag serve both table and plot.
const factorHelp = `Factors: family, kind, model, n, period, beta, maintenance, algorithm, epsilon,
load-class, a model's keys, and the parameters of a generator or a program.
Values: count, job-sets, proved, failed, optima, mean, margin, deviation, min, max,
p95, seconds, cpu-seconds, solver-seconds, and in percent optimal, mean-error,
error-margin, error-deviation, max-error, best-error, mean-gap, gap-margin,
gap-deviation and max-gap.`

func poolFlag(command *cobra.Command, target *[]string) {
	command.Flags().StringSliceVar(target, "pool", nil,
		"average over this `factor` too, such as machines, though it makes rows unlike")
}

func whereFlag(command *cobra.Command, target *[]string) {
	command.Flags().StringArrayVar(target, "where", nil,
		"keep the rows that meet a `condition`, such as beta=1, n>=20 or algorithm=h,lpt; may be repeated")
}

type tableFlags struct {
	request results.TableRequest
	format  outputFormat
	workers int
}

func tableCommand() *cobra.Command {
	f := &tableFlags{}
	command := &cobra.Command{
		Use:   "table DIR",
		Short: "Tabulate a run by any factors",
		Long:  "Print a line for each combination of some factors, with values for each algorithm.\n" + factorHelp,
		Example: examples(
			"ratiolab table out --rows family,n --where beta=1 --values count,mean,max,seconds --format csv",
			"ratiolab table out --rows beta --where kind=typical,beta=0,1 --compare",
			"ratiolab table out --rows n --where kind=typical --values mean-gap,optima --total",
			"ratiolab table out --where kind=typical --compare --test wilcoxon --against h",
		),
		Args: operands(1, 1),
		RunE: interruptibleRun(f.run),
	}

	flags := command.Flags()
	flags.StringSliceVar(&f.request.Rows, "rows", nil, "factors to tabulate by")
	flags.StringSliceVar(&f.request.Values, "values", nil, "values to show (default count,mean,max,optimal)")
	flags.BoolVar(&f.request.Compare, "compare", false,
		"test each pair of algorithms on the same job sets, in place of the values")
	flags.StringVar(&f.request.Test, "test", "",
		"compare by this `test`: t (default) or wilcoxon for pairs, or friedman for mean ranks")
	flags.StringVar(&f.request.Against, "against", "", "compare only this `algorithm` with each other")
	for _, comparing := range []string{"compare", "test", "against"} {
		command.MarkFlagsMutuallyExclusive("values", comparing)
	}
	flags.BoolVar(&f.request.Total, "total", false, "end in a line for all rows")
	poolFlag(command, &f.request.Pool)
	whereFlag(command, &f.request.Where)
	formatFlag(command, &f.format, formatCSV, formatMarkdown, formatMD, formatLaTeX, formatTeX)
	workersFlag(command, &f.workers)
	return command
}

func (f *tableFlags) run(command *cobra.Command, arguments []string) error {
	run, err := results.Open(arguments[0])
	if err != nil {
		return err
	}
	f.request.Against = experiments.NameOf(f.request.Against)
	statistics, err := report.Summarise(command.Context(), run, tables.QuestionFor(f.request), f.workers)
	if err != nil {
		return err
	}
	answer, err := tables.Ask(statistics, f.request)
	if err != nil {
		return err
	}

	for _, text := range answer.Notes {
		note(command, text)
	}

	out := command.OutOrStdout()
	switch f.format {
	case formatCSV:
		return answer.ForPrograms.WriteCSV(out)
	case formatMarkdown, formatMD:
		return answer.ForPeople.WriteMarkdown(out)
	case formatLaTeX, formatTeX:
		return answer.ForPeople.WriteLaTeX(out)
	default:
		return writeExplained(out, answer.ForPeople, answer.Legend)
	}
}
