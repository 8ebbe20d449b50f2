package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/experiments"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/report"
	"github.com/ratiolab/ratiolab/results/tables"
)

func mergeCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "merge DIR... --out DIR",
		Short: "Combine the shards of a sweep and write its results",
		Long: `Combine the shards of a sweep, then end as a sweep does. The shards may share one
folder, which may also be the --out. Nothing changes if a shard is foreign, in
conflict or missing.`,
		Example: `  ratiolab sweep experiment.toml --out part1 --shard 1/2
  ratiolab sweep experiment.toml --out part2 --shard 2/2
  ratiolab merge part1 part2 --out whole`,
		Args: operands(1, math.MaxInt),
	}
	var presentation report.Options
	out := command.Flags().String("out", "", "the run `folder` to write")
	figureFlags(command, &presentation)
	command.RunE = func(command *cobra.Command, dirs []string) error {
		if *out == "" {
			return errors.New("merge needs --out, the run folder to write")
		}
		first, err := results.ReadManifest(dirs[0])
		presentation = presentation.For(first.Presentation)
		if err := cmp.Or(err, presentation.Check(), presentation.CheckFolder(*out)); err != nil {
			return err
		}
		run, err := experiments.MergeWith(command.Context(), dirs, *out, experiments.MergeOptions{Workers: presentation.Workers, Force: presentation.Force})
		if err != nil {
			return err
		}
		return conclude(command, run, presentation)
	}
	return command
}

func statusCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "status DIR",
		Short:   "Show which rows of a run are done, missing, failed and unproved",
		Example: "  ratiolab status out",
		Args:    operands(1, 1),
	}
	var format string
	choiceFlag(command, &format, "format", "output", "table", "json")
	command.RunE = func(command *cobra.Command, arguments []string) error {
		defer explainDelay(command, "reading the saved work")()
		status, err := experiments.ReadStatus(command.Context(), arguments[0])
		if err != nil {
			return err
		}
		out := command.OutOrStdout()
		if format == "json" {
			return json.NewEncoder(out).Encode(status)
		}
		table := tables.Table{Columns: slices.Concat(tables.Texts("family"), tables.Numbers("done", "missing", "failed", "unproved"))}
		status.Total.Name = "total"
		for _, f := range append(status.Families, status.Total) {
			table.Add(f.Name, strconv.Itoa(f.Done), strconv.Itoa(f.Missing), strconv.Itoa(f.Failed), strconv.Itoa(f.Unproved))
		}
		if err := table.WriteText(out); err != nil {
			return err
		}
		_, err = fmt.Fprint(out, statusLines(status))
		return err
	}
	return command
}

func statusLines(status experiments.Status) (text string) {
	switch {
	case status.Total.Missing > 0 && status.Finished:
		text = "finished, but some saved work is gone; a sweep here would redo it\n"
	case status.Total.Missing > 0:
		text = "unfinished: " + status.Advice() + "\n"
	case !status.Finished:
		text = "all rows are done; merge, or the sweep again, writes the results\n"
	default:
		text = "finished\n"
	}
	if status.DamagedPieces > 0 {
		text += fmt.Sprintf("%d of %d pieces are damaged, and count as missing\n", status.DamagedPieces, status.Pieces)
	}
	if status.FirstFailure != "" {
		text += "first failure: " + tables.Printable(status.FirstFailure) + "\n"
	}
	if status.Total.Failed+status.Total.Unproved > 0 {
		text += "sweep --retry redoes failed and unproved rows; add a higher --work-limit for the latter\n"
	}
	return text
}
