package symbolic

import (
	"errors"

	"github.com/ratiolab/ratiolab/problem"
)

// An Oracle stands for the values of the times.
type Oracle interface {
	NonNegative(Time) bool
	// Sorted is told that the jobs may be taken to come longest first.
	Sorted()
}

// An Instance has unknown times, all above 0.
type Instance struct {
	Jobs                []Time
	Period, Maintenance Time
	Model               *problem.Model

	earliest Time
	oracle   Oracle
}

// New returns an instance with up to MaxJobs jobs. The period is so many units that t and γT are whole numbers of them.
func New(model *problem.Model, beta problem.Fraction, jobs int, oracle Oracle) *Instance {
	in := &Instance{Jobs: make([]Time, jobs), Model: model, oracle: oracle}
	for j := range in.Jobs {
		in.Jobs[j].terms[j+1] = 1
	}
	in.Period.terms[0] = 1
	in.Period = in.Period.Times(problem.Whole(beta.Den()))
	in.Period = in.Period.Times(problem.Whole(int64(in.Period.Times(model.Earliest()).overMore) + 1))
	in.Maintenance, in.earliest = in.Period.Times(beta), in.Period.Times(model.Earliest())
	return in
}

// AtMost reports whether a ≤ b.
func (in *Instance) AtMost(a, b Time) bool { return in.oracle.NonNegative(b.Minus(a)) }

// Less reports whether a < b.
func (in *Instance) Less(a, b Time) bool { return !in.AtMost(b, a) }

// LongestFirst makes Jobs fall, which spares a proof all their orders. Only an algorithm whose
// cost does not depend on the order of its input may call it, before any comparison.
func (in *Instance) LongestFirst() { in.oracle.Sorted() }

// Duration returns how long a machine takes for some work.
func (in *Instance) Duration(machine int, work Time) Time {
	if !in.Model.HasSpeeds() {
		return work
	}
	speed := in.Model.Speed(machine)
	return work.Times(problem.NewFraction(speed.Den(), speed.Num()))
}

// Fits reports whether a machine can work that long in one interval.
func (in *Instance) Fits(machine int, load Time) bool {
	return machine >= in.Model.Maintained() || in.AtMost(load, in.Period)
}

// Span returns how long an interval takes whose load fits, with the maintenance after it.
func (in *Instance) Span(load Time) Time {
	if in.earliest == in.Period || in.earliest != (Time{}) && in.AtMost(load, in.earliest) {
		load = in.earliest
	}
	return load.Plus(in.Maintenance)
}

// A Tail is a machine's last interval so far. The zero Tail is an unused machine.
type Tail struct{ Start, Load Time }

// End returns when the last job ends.
func (t Tail) End() Time { return t.Start.Plus(t.Load) }

// Next returns the interval after a maintenance, with a first job of that duration.
func (in *Instance) Next(t Tail, duration Time) Tail {
	if rest := in.Period.Minus(t.Load); in.Model.Resumes() && in.Less(rest, duration) {
		duration = duration.Minus(rest).Plus(rest.Times(in.Model.Redo()))
	}
	return Tail{t.Start.Plus(in.Span(t.Load)), duration}
}

// Append adds a job after a machine's last, and reports whether that took a new interval.
func (in *Instance) Append(machine int, t Tail, duration Time) (_ Tail, opened bool) {
	if longer := t.Load.Plus(duration); in.Fits(machine, longer) {
		return Tail{t.Start, longer}, false
	}
	return in.Next(t, duration), true
}

// ErrInfeasible is for a schedule in which an interval is too long.
var ErrInfeasible = errors.New("an interval exceeds the period")

// Costs returns times of which the largest is the objective's value, as problem.Verify has it. The schedule must have each job once.
func (in *Instance) Costs(s problem.Schedule) (costs []Time, err error) {
	var total Time
	for machine, intervals := range s {
		var tail Tail
		for i, interval := range intervals {
			opens := i > 0 && machine < in.Model.Maintained()
			if opens && len(interval) == 0 {
				tail = in.Next(tail, Time{})
			}
			for place, job := range interval {
				if duration := in.Duration(machine, in.Jobs[job]); place > 0 || !opens {
					tail.Load = tail.Load.Plus(duration)
				} else if tail = in.Next(tail, duration); !in.Fits(machine, duration) {
					return nil, ErrInfeasible
				}
				total = total.Plus(tail.End())
			}
			if !in.Fits(machine, tail.Load) {
				return nil, ErrInfeasible
			}
		}
		switch {
		case tail == Tail{}:
		case in.Model.Objective() == problem.LastMaintenance && machine < in.Model.Maintained():
			costs = append(costs, tail.Start.Plus(in.Span(tail.Load)))
		default:
			costs = append(costs, tail.End())
		}
	}
	if in.Model.Objective() == problem.TotalCompletion {
		return []Time{total}, nil
	}
	return costs, nil
}
