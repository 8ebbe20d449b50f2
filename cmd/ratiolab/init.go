package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/experiments"
)

func initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init [NAME]",
		Short: "Print a commented experiment file to start from",
		Long:  "Print a commented experiment file to start from. NAME is one of: " + strings.Join(experiments.BuiltinNames(), ", ") + ".\nThe default is starter.",
		Example: `  ratiolab init > first.toml
  ratiolab sweep first.toml --out first`,
		Args: operands(0, 1),
		RunE: func(command *cobra.Command, arguments []string) error {
			text, err := experiments.BuiltinText(append(arguments, "starter")[0])
			if err == nil {
				_, err = command.OutOrStdout().Write(text)
			}
			return err
		},
	}
}
