package external

import (
	"bytes"
	"context"
	"encoding/json"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// This file has the requests that a proof makes. docs/proving-your-algorithm.md describes those of a command.
// A function gets many instances in one request, during which its adapter watches for randomness and state.

// Traces asks the program which comparisons it makes on valid instances that share a model. For each it
// returns a symbolic form that makes them again, and ends with the same schedule whatever the answers.
// So that form is the program only on the instances that answer as this one does.
// Those have the same β too, unless the traces are asked for any β.
//
// An error is about the first instance without a result. It is a heuristics.ErrNotProvable
// if the program does something that a proof cannot follow.
func (p *Program) Traces(
	ctx context.Context, instances []problem.Instance, anyBeta bool,
) ([]func(*symbolic.Instance) (problem.Schedule, error), error) {
	answers, err := p.askForProof(ctx, instances, runMode{onUnknowns: true, anyBeta: anyBeta})
	var traces []func(*symbolic.Instance) (problem.Schedule, error)
	for _, answer := range answers {
		traces = append(traces, answer.replay)
	}
	return traces, err
}

// Schedules is like Traces, but has the program run on the plain integers. The schedules are not verified.
func (p *Program) Schedules(ctx context.Context, instances []problem.Instance) ([]problem.Schedule, error) {
	answers, err := p.askForProof(ctx, instances, runMode{})
	var schedules []problem.Schedule
	for _, answer := range answers {
		schedules = append(schedules, answer.Machines)
	}
	return schedules, err
}

// A runMode says which times a program is to use. The zero value is for the plain integers.
type runMode struct {
	onUnknowns bool
	anyBeta    bool // t is no known multiple of T
}

// proofRequest asks for a run on an instance in that mode.
func (p *Program) proofRequest(in problem.Instance, mode runMode) request {
	r := p.request(in)
	r.Trace = mode.onUnknowns
	r.AnyBeta = mode.anyBeta
	return r
}

// traceLimit is in bytes. It is room for the most comparisons that a proof takes.
const traceLimit = 8 << 20

// askForProof returns the answers up to the first fault.
func (p *Program) askForProof(ctx context.Context, instances []problem.Instance, mode runMode) ([]proofAnswer, error) {
	if p.pool.isFunction() && len(instances) > 1 {
		line, err := p.sendBatch(ctx, instances, mode)
		if err == nil {
			return p.readBatch(line, len(instances))
		}
		// It has crashed or hung on some instance, or all together were too slow.
	}

	var answers []proofAnswer
	for _, in := range instances {
		answer, err := p.askOne(ctx, in, mode)
		if err != nil {
			return answers, err
		}
		answers = append(answers, answer)
	}
	return answers, nil
}

func (p *Program) askOne(ctx context.Context, in problem.Instance, mode runMode) (proofAnswer, error) {
	switch {
	case p.pool.isFunction():
		return p.askFunction(ctx, in, mode)
	case mode.onUnknowns:
		return p.askCommandToTrace(ctx, in, mode)
	default:
		outcome, err := p.ask(ctx, in)
		return proofAnswer{Machines: outcome.Schedule}, err
	}
}

func (p *Program) askFunction(ctx context.Context, in problem.Instance, mode runMode) (proofAnswer, error) {
	line, err := p.sendBatch(ctx, []problem.Instance{in}, mode)
	if err != nil {
		return proofAnswer{}, err
	}
	answers, err := p.readBatch(line, 1)
	if err != nil {
		return proofAnswer{}, err
	}
	return answers[0], nil
}

// batchedTimes are what the instances of a batch differ in.
type batchedTimes struct {
	Period      int64           `json:"period"`
	Maintenance json.RawMessage `json:"maintenance"`
	Jobs        []int64         `json:"jobs"`
}

// sendBatch returns the line with which a function's adapter answers.
func (p *Program) sendBatch(ctx context.Context, instances []problem.Instance, mode runMode) ([]byte, error) {
	r := p.proofRequest(instances[0], mode)
	for _, in := range instances {
		times := batchedTimes{Period: in.Period, Maintenance: exactNumber(in.Maintenance), Jobs: in.Jobs}
		r.Batch = append(r.Batch, times)
	}

	running, got, err := p.send(ctx, r, traceLimit)
	if err != nil {
		return nil, err
	}
	p.pool.release(running)
	return got.line, nil
}

// readBatch takes the adapter's answer for so many instances.
func (p *Program) readBatch(line []byte, instances int) ([]proofAnswer, error) {
	var batch struct {
		Questions [][]int64 `json:"questions"` // the comparisons of all runs, each once
		Runs      []struct {
			Machines problem.Schedule `json:"machines"`
			Asked    []int            `json:"asked"` // positions in Questions
		} `json:"runs"`
		adapterNotes
	}
	if err := json.Unmarshal(line, &batch); err != nil { // the adapter has checked all but the size of the numbers
		return nil, &Failure{Reason: "returned a job position, or compared a multiple of a time, that is too large"}
	}
	p.pool.noteImports(batch.Imported)

	answers := make([]proofAnswer, len(batch.Runs))
	for i, run := range batch.Runs {
		answers[i] = proofAnswer{Machines: run.Machines, Comparisons: make([][]int64, len(run.Asked))}
		for j, question := range run.Asked {
			answers[i].Comparisons[j] = batch.Questions[question]
		}
	}
	if batch.Error == "" {
		return answers, nil
	}

	// State that the function keeps is found only after the last instance.
	answers = answers[:min(len(answers), instances-1)]
	failure := batch.failure(p.pool.config.Dir)
	if batch.CannotFollow {
		return answers, notFollowed{failure.Reason}
	}
	return answers, failure
}

func (p *Program) askCommandToTrace(ctx context.Context, in problem.Instance, mode runMode) (proofAnswer, error) {
	running, got, err := p.send(ctx, p.proofRequest(in, mode), traceLimit)
	if err != nil {
		return proofAnswer{}, err
	}

	answer, err := parseTrace(bytes.TrimSpace(got.line), len(in.Jobs))
	if err != nil {
		running.kill()
		return proofAnswer{}, err
	}
	p.pool.release(running)
	return answer, nil
}

// OffersTraces reports whether the program is known to answer Traces. A function does. A command says
// so by "traces": true in its ordinary answers, so that no other gets a request that it does not know.
func (p *Program) OffersTraces() bool { return p.pool.isFunction() || p.pool.offersTraces.Load() }

// noteOffer takes a command's ordinary answer.
func (p *pool) noteOffer(line []byte) {
	if p.offersTraces.Load() || !bytes.Contains(line, []byte(`"traces"`)) {
		return
	}
	var answer struct{ Traces bool }
	if json.Unmarshal(line, &answer) == nil && answer.Traces {
		p.offersTraces.Store(true)
	}
}
