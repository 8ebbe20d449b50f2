package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/experiments"
	"github.com/ratiolab/ratiolab/experiments/cluster"
)

func submitCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "submit EXPERIMENT.toml --out DIR",
		Short: "Run a sweep on a Slurm cluster",
		Long: `Submit a Slurm job array over the shards of a sweep, then a job that merges them and
writes the report. DIR and the experiment must be on a file system that all nodes
see. Submitting again queues only the shards that lack rows. Flags override the
experiment's [slurm] table. Logs go to DIR/slurm.`,
		Example: `  ratiolab submit experiment.toml --out big --tasks 50 --cores 8 --time 2:00:00 --memory 2G --print`,
		Args:    operands(1, 1),
	}
	var given, forMerge experiments.Cluster
	var force bool
	f, flags := addRunFlags(command), command.Flags()
	countFlag(command, &given.Tasks, "tasks", "", math.MaxInt32, "shards, within the cluster's array limit (default 99)")
	flags.StringVar(&given.Account, "account", "", "Slurm account")
	resourceFlags(command, &given, "", "each job")
	resourceFlags(command, &forMerge, "merge-", "the merge alone")
	options := flags.StringArray("sbatch", nil, "pass an `option` to sbatch, as in --sbatch=--qos=high; may be repeated")
	mergeOptions := flags.StringArray("merge-sbatch", nil, "the same, for the merge alone")
	forceFlag(command, &force)
	wait := flags.Bool("wait", false, "wait for the merge, print its output and take its exit code")
	printOnly := flags.Bool("print", false, "print a script that would submit the jobs, and change nothing")
	command.MarkFlagsMutuallyExclusive("wait", "print")
	command.RunE = func(command *cobra.Command, arguments []string) error {
		e, err := f.load(command, arguments)
		if err != nil {
			return err
		}
		e.Cluster, e.MergeCluster = given.Or(e.Cluster), forMerge.Or(e.MergeCluster)
		e.SbatchOptions, e.MergeSbatchOptions = append(e.SbatchOptions, *options...), append(e.MergeSbatchOptions, *mergeOptions...)
		request := cluster.Request{Experiment: e, Dir: f.out, Retry: f.retry, Force: force, Note: noter(command)}
		plan, err := cluster.NewPlan(command.Context(), request)
		if err != nil {
			return err
		}
		if *printOnly {
			_, err := fmt.Fprint(command.OutOrStdout(), plan.Script())
			return err
		}
		submission, err := plan.Submit(command.Context(), *wait)
		if err != nil && command.Context().Err() != nil {
			request.Note("jobs that are already queued go on; scancel ends them")
		}
		if err != nil {
			return err
		}
		if !*wait {
			_, err := fmt.Fprintf(command.OutOrStdout(), "job %s will merge the shards; ratiolab status shows how far they are\n", submission.Merge)
			return err
		}
		fmt.Fprint(command.OutOrStdout(), submission.Output)
		return exitOfMerge(submission)
	}
	return command
}

func resourceFlags(command *cobra.Command, c *experiments.Cluster, prefix, whose string) {
	countFlag(command, &c.Cores, prefix+"cores", "", maxWorkers, "cores for "+whose)
	command.Flags().StringVar(&c.Partition, prefix+"partition", "", "Slurm partition for "+whose)
	command.Flags().StringVar(&c.Time, prefix+"time", "", "time for "+whose+", as sbatch takes it")
	command.Flags().StringVar(&c.Memory, prefix+"memory", "", "memory for "+whose+", such as 2G")
}

// exitOfMerge passes on ratiolab's own codes. sbatch gives 1 for a job that was
// killed too, which must not be taken for a violated bound.
func exitOfMerge(s cluster.Submission) error {
	switch code := exitCode(s.ExitCode); {
	case code == 0 && strings.Contains(s.Output, "verdict: "):
		return nil
	case code == exitFailed, code == exitUndecided, code == exitViolated && strings.Contains(s.Output, "verdict: "):
		return code
	}
	return fmt.Errorf("the merge, job %s, did not finish; submit again", s.Merge)
}
