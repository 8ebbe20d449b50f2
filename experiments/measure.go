package experiments

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/ratiolab/ratiolab/exact"
	"github.com/ratiolab/ratiolab/experiments/internal/store"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/internal/cputime"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A measurement is one worker's work on one job set.
type measurement struct {
	*store.Entry
	label  results.Label
	solver *exact.Solver // one for all values of β, so that each solve can use the earlier ones

	// exhibits has, for each trial, the worst of its new rows, or the zero Exhibit.
	exhibits []results.Exhibit
	// schedules has each trial's at the β being measured, or nil if its row is reused or failed.
	schedules []problem.Schedule
}

// A jobSetAt is a job set at one β, where it has an optimum and a row for each trial.
type jobSetAt struct {
	*store.Entry
	label results.Label
	beta  int              // an index into the entry's values of β
	in    problem.Instance // with the maintenance time of that β
}

func (s *sweep) betaOf(at *jobSetAt) problem.Fraction { return at.Betas(s.design.Betas)[at.beta] }

// measure returns all rows of an instance. It reuses those of old, which may be nil and is left
// unchanged. If it fails at some β, as it does when ctx ends, it returns the rows so far too.
func (s *sweep) measure(ctx context.Context, block store.Block, offset int, old *store.Entry) (*measurement, error) {
	m, err := s.newMeasurement(block, offset)
	if err != nil {
		return nil, err
	}
	if old != nil {
		if err := m.Absorb(old, s.design); err != nil {
			return nil, err
		}
		m.ForgetUntried(s.design)
	}

	defer m.TidyFailures(s.design)
	for b, beta := range m.Betas(s.design.Betas) {
		if err := s.measureAt(ctx, m, b); err != nil {
			return m, fmt.Errorf("%v, β = %v: %w", m.label, beta, err)
		}
	}
	return m, nil
}

func (s *sweep) newMeasurement(block store.Block, offset int) (*measurement, error) {
	label := results.Label{
		Family:   s.design.Families[block.Family].Name,
		N:        block.N,
		Instance: block.First + offset,
	}
	in, err := s.generate(block, label.Instance)
	if err != nil {
		return nil, fmt.Errorf("%v: %w", label, err)
	}
	label.N = len(in.Jobs) // a block of listed instances has no size
	entry, err := store.NewEntry(in, s.design, block.Family)
	if err != nil {
		return nil, fmt.Errorf("%v: %w", label, err)
	}

	return &measurement{
		Entry:     entry,
		label:     label,
		solver:    exact.NewSolver(in),
		exhibits:  make([]results.Exhibit, len(s.trials)),
		schedules: make([]problem.Schedule, len(s.trials)),
	}, nil
}

// generate returns a job set of the block. A generator may be a user's, so it checks that the job
// set has the size and the model under which its rows will be reported.
func (p *plan) generate(block store.Block, number int) (problem.Instance, error) {
	in, err := p.families[block.Family].Instance(p.design.Seed, block.N, number)
	if err != nil {
		return problem.Instance{}, err
	}
	if block.N != 0 && len(in.Jobs) != block.N {
		return problem.Instance{}, fmt.Errorf("the generator made %d jobs", len(in.Jobs))
	}
	model := p.design.Families[block.Family].Model
	if !in.Model.Equal(model) {
		err := fmt.Errorf("the generator made an instance of %s in a family of %s", in.Model.Title(), model.Title())
		return problem.Instance{}, err
	}

	if !p.design.Families[block.Family].KeepsMaintenance {
		in.Maintenance = problem.Fraction{}
	}
	return in, nil
}

// measureAt does what is due at one β: first the solver, and then each trial.
func (s *sweep) measureAt(ctx context.Context, m *measurement, b int) error {
	in, err := m.Instance.WithBeta(m.Betas(s.design.Betas)[b])
	if err != nil {
		return err
	}
	at := &jobSetAt{Entry: m.Entry, label: m.label, beta: b, in: in}

	var solved exact.Result // has no schedule if the stored bounds are reused
	if m.Upper[b] == store.Missing || (s.options.Retry && !m.Proved(b)) {
		solved, err = s.solve(ctx, m.solver, at)
		if err != nil {
			return err
		}
	}

	clear(m.schedules)
	for t, trial := range s.trials {
		if !m.Runs(t) {
			continue
		}
		// A new optimum changes the ratios, and an exhibit of the worst needs its schedule again.
		if solved.Schedule == nil && s.isReusable(m.Values[t][b]) {
			s.histories[trial.Algorithm].reusedRows.Add(1)
			continue
		}
		m.schedules[t], err = s.runTrial(ctx, t, at)
		if err != nil {
			return err
		}
	}

	if len(in.Jobs) <= maxExhibitJobs {
		s.keepWorst(m, at, solved)
	}
	return nil
}

// isReusable reports whether the stored value of a row spares running its algorithm.
func (s *sweep) isReusable(value store.Time) bool {
	if value == store.Failed {
		return !s.options.Retry
	}
	return value != store.Missing
}

// solve runs the solver, and records its bounds and its time.
func (s *sweep) solve(ctx context.Context, solver *exact.Solver, at *jobSetAt) (exact.Result, error) {
	start := time.Now()
	solved, err := solver.Solve(ctx, at.in.Maintenance, s.limits)
	if err != nil {
		return exact.Result{}, err
	}
	took := max(time.Since(start), time.Nanosecond) // 0 would mean that the time is unknown
	at.Seconds += took.Seconds()
	at.SolverTook()[at.beta] += took

	lower := store.TimeOf(at.in, solved.LowerBound)
	upper := store.TimeOf(at.in, solved.Value)
	if !at.Tighten(at.beta, lower, upper) {
		return exact.Result{}, errors.New("internal error: the solver contradicts its stored bounds")
	}
	return solved, nil
}

// runTrial records one row, and returns its verified schedule. If the algorithm fails, that is
// recorded too and the schedule is nil. An error is something that must end the sweep.
func (s *sweep) runTrial(ctx context.Context, t int, at *jobSetAt) (problem.Schedule, error) {
	trial := s.trials[t]
	algorithm := s.algorithmOf(trial, at.in)

	var outcome heuristics.Outcome
	var err error
	if at.CPU == nil {
		outcome, err = heuristics.Measure(ctx, algorithm, at.in)
	} else {
		outcome, err = measureWithCPU(ctx, algorithm, at.in)
		at.CPUTook(t)[at.beta] = outcome.CPU
	}
	at.Took(t)[at.beta] = outcome.Took

	if ctx.Err() != nil {
		return nil, ctx.Err() // a failure now would not be the algorithm's fault
	}
	if err != nil {
		at.Values[t][at.beta] = store.Failed
		at.Failures = append(at.Failures, s.reportFailure(trial, at, err))
		return nil, nil
	}
	s.histories[trial.Algorithm].recordSuccess()

	value := store.TimeOf(at.in, outcome.Value)
	if value < at.Lower[at.beta] {
		return nil, fmt.Errorf("internal error: %s beats the solver's lower bound with the value %v",
			algorithm.Name(), outcome.Value)
	}
	at.Values[t][at.beta] = value
	if at.Ends != nil {
		at.Ends[t][at.beta] = store.TimeOf(at.in, outcome.Makespan)
	}
	return outcome.Schedule, nil
}

// algorithmOf returns a trial's algorithm, with the seed that the trial has on a job set.
func (p *plan) algorithmOf(trial results.Trial, jobSet problem.Instance) heuristics.Algorithm {
	algorithm := p.algorithms[trial.Algorithm]
	if program, isProgram := algorithm.(*external.Program); isProgram && trial.Run > 0 {
		return program.WithSeed(p.design.SeedOf(jobSet, trial.Run))
	}
	return algorithm
}

// measureWithCPU gives any algorithm a processor time, as a program gives itself. Reading that clock
// takes about as long as a small LPT, so only a sweep that has programs to compare with does it.
func measureWithCPU(
	ctx context.Context, algorithm heuristics.Algorithm, in problem.Instance,
) (outcome heuristics.Outcome, err error) {
	if _, isProgram := algorithm.(*external.Program); isProgram {
		return heuristics.Measure(ctx, algorithm, in)
	}
	withVerification := cputime.OfCall(func() { outcome, err = heuristics.Measure(ctx, algorithm, in) })
	outcome.CPU = min(withVerification, outcome.Took)
	return outcome, err
}
