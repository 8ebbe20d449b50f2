package main

import (
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/exact/milp"
)

func exportCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "export FILE",
		Short:   "Write an instance as a MILP in the LP format",
		Long:    "Write an instance as a mixed-integer program in the LP format, whose optimal value is C*.\nFILE is read as by solve.",
		Example: "  ratiolab gen uniform --n 12 --period 100 | ratiolab export - --model arcflow > model.lp",
		Args:    operands(1, 1),
	}
	var model milp.Model
	var number int
	read := instanceFlags(command)
	choiceFlag(command, &model, "model", "formulation", milp.ArcFlow, milp.Assignment)
	countFlag(command, &number, "instance", "", math.MaxInt32, "which of several instances, from 1")
	command.RunE = func(command *cobra.Command, paths []string) error {
		instances, err := read(paths)
		if err != nil {
			return err
		}
		if number > len(instances) || number == 0 && len(instances) > 1 {
			return fmt.Errorf("%s holds %d instances; choose one from 1 to %[2]d with --instance", paths[0], len(instances))
		}
		in := instances[max(number, 1)-1]
		if err := milp.Write(command.OutOrStdout(), in, model); err != nil {
			return err
		}
		if caveat, _ := milp.Caveat(in); caveat != "" {
			noter(command)("warning: " + caveat)
		}
		return nil
	}
	return command
}
