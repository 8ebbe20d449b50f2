package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/exact"
	"github.com/ratiolab/ratiolab/experiments"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results/figures"
)

type solveFlags struct {
	input      instanceFlags
	algorithms algorithmFlags
	names      []string // of the algorithms to run
	seed       uint64
	limits     exact.Options
	format     outputFormat
	timeline   bool
	gantt      pictureFlags
}

func solveCommand() *cobra.Command {
	f := &solveFlags{}
	command := &cobra.Command{
		Use:   "solve FILE...",
		Short: "Run algorithms and the exact solver on instances",
		Long: `Run algorithms and the exact solver on instances. A FILE may be a glob, a folder,
or - for standard input; its format is detected. If a limit ends the solver's
search, the optimum and the ratios are shown as ranges.`,
		Example: examples(
			`echo '{"period": 10, "maintenance": 5, "jobs": [6, 4, 5, 5]}' | ratiolab solve -`,
			"echo 7 6 5 4 4 3 | ratiolab solve - --period 10 --beta 0.5 --algorithms h,exact --timeline",
			"echo 6 4 5 5 7 | ratiolab solve - --period 10 --maintenance 3 --machines 3 --calendar fixed",
			"ratiolab gen triplets --n 60 | ratiolab solve - --format jsonl --gantt chart.pdf",
		),
		Args: operands(1, math.MaxInt),
		RunE: f.run,
	}

	f.input.define(command)
	f.algorithms.define(command, "external programs and ε")
	flags := command.Flags()
	flags.StringSliceVar(&f.names, "algorithms", nil,
		"from "+strings.Join(namesOf(builtinAlgorithms()), ", ")+",\n"+
			"exact, programs, and Python functions such as mine.py:greedy\n"+
			"(default the model's usual ones, programs, exact)")
	flags.Uint64Var(&f.seed, "seed", 1, "give functions and programs this seed, such as one from results.csv")
	workLimitFlag(command, &f.limits.WorkLimit, "solver steps for each instance")
	timeLimitFlag(command, &f.limits.TimeLimit, "10s", "solver time for each instance; 0 for no limit")
	workersFlag(command, &f.limits.Workers)
	formatFlag(command, &f.format, formatCSV, formatJSONL)
	flags.BoolVar(&f.timeline, "timeline", false, "give the start and end of each job and maintenance")
	f.gantt.define(command, "gantt", "draw the schedules above the optimum into this `file`: "+
		".png, .svg, .pdf, .eps or .tex; numbered for several instances")
	return command
}

// run checks all that it can before it solves anything: first the flags, and then the instances.
func (f *solveFlags) run(command *cobra.Command, paths []string) error {
	set, err := f.algorithms.load(command, f.seed, command.ErrOrStderr())
	if err != nil {
		return err
	}
	defer set.close()

	choice, err := newAlgorithmChoice(set, f.names)
	if err != nil {
		return err
	}
	if f.drawsCharts() {
		if err := f.gantt.check(); err != nil {
			return err
		}
	}

	instances, err := f.input.read(command, paths)
	if err != nil {
		return err
	}
	if err := choice.checkServes(instances); err != nil {
		return err
	}
	if f.drawsCharts() && len(instances) > 1 {
		if err := f.gantt.checkNumbered(1, len(instances)); err != nil {
			return err
		}
	}

	if set.experiment != nil {
		noteDepartures(command, set, choice, instances)
	}
	return f.solveAll(command, choice, instances)
}

func (f *solveFlags) drawsCharts() bool { return f.gantt.path != "" }

// An algorithmChoice says which algorithms solve runs. The exact solver counts as one of them.
type algorithmChoice struct {
	named    []heuristics.Algorithm // by --algorithms; without it, the choice depends on the model
	builtin  []heuristics.Algorithm // those that no program hides
	programs []heuristics.Algorithm
}

func newAlgorithmChoice(set *algorithmSet, names []string) (algorithmChoice, error) {
	var choice algorithmChoice
	for _, builtin := range heuristics.Builtin(set.epsilon) {
		if _, err := experiments.FindVariants(builtin.Name(), set.programs); err != nil {
			choice.builtin = append(choice.builtin, builtin)
		}
	}

	available := append(set.all(), exactSolver)
	var named []heuristics.Algorithm
	for _, name := range names {
		found, err := set.find(strings.TrimSpace(name), available)
		if err != nil {
			return algorithmChoice{}, err
		}
		named = append(named, found...)
	}

	var err error
	if len(named) > 0 {
		choice.named, err = set.configure(named)
	} else {
		choice.programs, err = set.configure(set.programs)
	}
	return choice, err
}

// on returns the algorithms to run on an instance of that model, in the order of the output.
func (c algorithmChoice) on(model *problem.Model) []heuristics.Algorithm {
	if len(c.named) > 0 {
		return c.named
	}
	return slices.Concat(experiments.Usual(model, c.builtin), c.programs, []heuristics.Algorithm{exactSolver})
}

// checkServes refuses an instance for whose model a chosen algorithm is not defined.
func (c algorithmChoice) checkServes(instances []problem.Instance) error {
	for _, in := range instances {
		for _, algorithm := range c.on(in.Model) {
			if err := heuristics.CheckServes(algorithm, in.Model); err != nil {
				return fmt.Errorf("%s: %w", in.Name, err)
			}
		}
	}
	return nil
}

// noteDepartures says where solve does not follow --experiment. It cannot take the model
// from there, since an instance that names none is of the paper's model.
func noteDepartures(command *cobra.Command, set *algorithmSet, choice algorithmChoice, instances []problem.Instance) {
	for _, algorithm := range choice.on(instances[0].Model) {
		if err := set.checkEpsilon(algorithm); err != nil {
			notef(command, "%v; using %v", err, set.epsilon)
		}
	}

	model, err := set.model(problem.ModelKeys{})
	if err != nil {
		return // the experiment has no single model to depart from
	}
	for _, in := range instances {
		if !in.Model.Equal(model) {
			notef(command,
				"%s is solved under %s, though %s has %s; solve takes the model from the instance and the flags",
				in.Name, in.Model.Title(), set.experimentPath, model.Title())
			return
		}
	}
}

// solveAll prints what it has even if it is interrupted or an algorithm fails.
func (f *solveFlags) solveAll(command *cobra.Command, choice algorithmChoice, instances []problem.Instance) error {
	hasModels := slices.ContainsFunc(instances, func(in problem.Instance) bool { return in.Model != nil })
	output := newAnswerWriter(command.OutOrStdout(), f.format, f.timeline, hasModels)

	var stopErr error // ends the work
	var failure error // of an algorithm, after which the work goes on
	for i, in := range instances {
		answers, someFailed := f.solve(command, in, choice.on(in.Model))
		if someFailed {
			failure = exitFailed
		}

		stopErr = output.add(in, answers)
		if stopErr == nil && f.drawsCharts() && command.Context().Err() == nil {
			stopErr = f.drawChart(command, in, answers, i+1, len(instances))
		}
		if stopErr == nil {
			stopErr = command.Context().Err()
		}
		if stopErr != nil {
			break
		}
	}

	outputErr := output.finish()
	return cmp.Or(outputErr, stopErr, failure)
}

// solve runs the algorithms on one instance, and notes their failures. An algorithm that
// is interrupted has not failed. Its answer is kept if it has a schedule, and otherwise dropped.
func (f *solveFlags) solve(
	command *cobra.Command, in problem.Instance, algorithms []heuristics.Algorithm,
) (answers []answer, someFailed bool) {
	ctx := command.Context()
	for _, algorithm := range algorithms {
		a := answerOf(ctx, algorithm, in, f.limits)
		interrupted := ctx.Err() != nil
		if a.err != nil && !interrupted {
			notef(command, "%s failed on %s: %s", a.algorithm, in.Name, external.Describe(a.err))
			someFailed = true
		}
		if a.hasSchedule() || !interrupted {
			answers = append(answers, a)
		}
	}

	if better := adoptBestSchedule(answers); better != "" {
		notef(command, "on %s, %s beat the solver's search, so exact has that schedule", in.Name, better)
	}
	return answers, someFailed
}

// drawChart draws the Gantt chart of the instance with that number, from 1, among count.
func (f *solveFlags) drawChart(command *cobra.Command, in problem.Instance, answers []answer, number, count int) error {
	// A chart always shows the optimum, even if the output leaves it out.
	if !slices.ContainsFunc(answers, answer.isSolvers) {
		answers = append(answers, answerOf(command.Context(), exactSolver, in, f.limits))
		adoptBestSchedule(answers)
	}

	var plans []figures.Plan
	for _, a := range answers {
		if a.hasSchedule() {
			unproved := a.isSolvers() && !a.isProvedOptimal()
			plans = append(plans, figures.Plan{Algorithm: a.algorithm, Schedule: a.schedule, Unproved: unproved})
		}
	}
	figure, err := figures.Gantt(in, plans)
	if err != nil {
		return err
	}

	if count == 1 {
		return f.gantt.write(figure)
	}
	return f.gantt.writeNumbered(figure, number)
}
