package main

import (
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/tables"
)

func boundCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "bound",
		Short: "Print H's re-derived guarantee f(β), its limit f0 and the hardness bound",
		Long: `Print the bounds on H's ratio to the optimum. f is re-derived, and may differ from the printed one.

  f         max{(8 + 9β)/(6 + 6β), 1 + ε + β/(1 − ε)}
  f0        its limit as ε → 0
  hardness  1 + β, which no polynomial algorithm beats unless P = NP`,
		Example: `  ratiolab bound --beta 0:2:0.25 --format csv
  ratiolab bound --beta 0.2,1/3 --exact`,
		Args: operands(0, 0),
	}
	var betas []problem.Fraction
	var epsilon problem.Fraction
	var format string
	gridFlag(command, &betas)
	epsilonFlag(command, &epsilon)
	choiceFlag(command, &format, "format", "output", "table", "csv")
	asFractions := command.Flags().Bool("exact", false, "print fractions")
	command.RunE = func(command *cobra.Command, _ []string) error {
		spell := func(value *big.Rat) string {
			switch rough, _ := value.Float64(); {
			case *asFractions:
				return value.RatString()
			case format == "csv":
				return fmt.Sprint(rough)
			}
			return value.FloatString(6)
		}
		table := tables.Table{Columns: tables.Numbers("beta", "f", "f0", "hardness")}
		for _, beta := range betas {
			table.Add(beta.String(), spell(bounds.F(beta, epsilon)), spell(bounds.F0(beta)), spell(bounds.Hardness(beta)))
		}
		if format == "csv" {
			table.Columns = append(table.Columns, tables.Numbers("beta_float")...)
			for i, beta := range betas {
				table.Rows[i] = append(table.Rows[i], tables.Cell{Text: results.FloatText(beta)})
			}
			return table.WriteCSV(command.OutOrStdout())
		}
		table.Columns[1].Title = "f (re-derived)"
		return table.WriteText(command.OutOrStdout())
	}
	return command
}
