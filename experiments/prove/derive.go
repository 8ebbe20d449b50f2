package prove

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/cone"
	"github.com/ratiolab/ratiolab/experiments/internal/parallel"
	"github.com/ratiolab/ratiolab/experiments/internal/publish"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/internal/algebraic"
	"github.com/ratiolab/ratiolab/internal/formula"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results/proved"
)

// This file is cover.go for a range of β. The incumbent is a curve, and each open case raises it by a family.

// A Range is every real β from From to To, or from From on if it is Endless.
type Range struct {
	From, To problem.Fraction
	Endless  bool
}

// A Formula is a bound as package bounds reads it, with the value of its eps. The zero value stands for none.
type Formula struct {
	Text    string
	Epsilon problem.Fraction
}

// A Derivation is the supremum as a function of β.
type Derivation struct {
	// The curve is for fewer jobs than were asked for if the proof has stopped, or has refuted the bound.
	// It has no piece if no instance has so few.
	proved.Curve
	Refutation *Refutation // nil unless the curve exceeds the bound

	options Options
	betas   Range
	pieces  []piece
	parts   []*part
	sources []external.Source
}

// Derive is Supremum for every real β of a range. The range and the formula take the
// place of the options' Beta and Bound. A ratio that can be as high as one likes is no error here.
func Derive(ctx context.Context, options Options, betas Range, bound Formula) (Derivation, error) {
	shared, cancel, err := newProver(ctx, options)
	if err != nil {
		return Derivation{}, err
	}
	defer cancel()
	p, err := newCurveProver(shared, betas, bound)
	if err != nil {
		return Derivation{}, err
	}

	d, stop := p.coverAll()
	keepsResult := errors.Is(stop, symbolic.ErrOverflow) || errors.Is(stop, p.ctx.Err())
	if stop != nil && !keepsResult {
		return Derivation{}, asFailedError(stop)
	}
	if errors.Is(stop, p.ctx.Err()) {
		stop = ctx.Err() // a time limit is no error
	}
	if d.MaxJobs == p.MaxJobs && d.pieces == nil {
		return Derivation{}, p.noInstance("for " + publish.Range(p.betas.Interval()).String())
	}

	if d.sources, err = p.sources(); err != nil {
		return Derivation{}, err
	}
	err = cases.Guard(func() (err error) {
		for i := range d.pieces {
			d.pieces[i] = d.pieces[i].withFewFamilies()
			d.Pieces = append(d.Pieces, d.pieces[i].published())
		}
		d.Refutation, err = p.refutation(d.pieces)
		return err
	})
	return d, cmp.Or(stop, err)
}

// A curveProver finds the supremum on a range.
type curveProver struct {
	*prover
	incumbent envelope
	bound     algebraic.Piecewise // nil for none
}

func newCurveProver(shared *prover, betas Range, bound Formula) (*curveProver, error) {
	switch {
	case shared.Beta.Sign() != 0 || shared.Bound != nil:
		return nil, errors.New("for a range of β, the options must have no Beta and no Bound")
	case betas.From.Sign() < 0 || !betas.Endless && betas.To.Cmp(betas.From) < 0:
		return nil, errors.New("a range of β must not be negative, or run backwards")
	case shared.MaxJobs > cases.MaxJobsOfRange:
		return nil, fmt.Errorf("a proof for a range of β takes at most %d jobs", cases.MaxJobsOfRange)
	}
	shared.betas = new(cases.Range(betas))
	p := &curveProver{prover: shared, incumbent: emptyEnvelope(shared.betas.Interval())}
	if bound.Text == "" {
		return p, nil
	}

	parsed, err := formula.Parse(bound.Text)
	if err != nil {
		return nil, err
	}
	p.bound, err = parsed.On(p.Model, p.betas.Interval(), bound.Epsilon)
	return p, err
}

// coverAll returns a Derivation that has only what needs no further work, also with an error.
func (p *curveProver) coverAll() (Derivation, error) {
	d := Derivation{options: p.Options, betas: Range(*p.betas)}
	d.Subject = p.subjectOfCurve()
	for jobs := 1; jobs <= p.MaxJobs && len(p.aboveBound(d.pieces)) == 0; jobs++ {
		if err := p.cover(jobs); err != nil {
			return d, withJobs(jobs, err)
		}

		d.MaxJobs = jobs
		d.parts = p.parts
		if pieces := p.incumbent.pieces(); slices.ContainsFunc(pieces, piece.hasInstance) {
			d.pieces = pieces
		}
	}
	return d, nil
}

// cover raises the incumbent to the supremum for exactly so many jobs, wherever that is higher.
func (p *curveProver) cover(jobs int) error {
	curve := p.incumbent.curve()
	tasks, err := p.listTasks(jobs, func(d cases.Domain) system { return cone.NewRanged(p.ctx, d, curve) })
	if err != nil {
		return err
	}

	for done, round := range rounds(tasks) {
		p.Progress(jobs, done, len(tasks))
		if err := p.runRound(round); err != nil {
			return err
		}
		if p.ctx.Err() != nil {
			break
		}
	}
	return p.ctx.Err()
}

func (p *curveProver) runRound(round []task) error {
	curve := p.incumbent.curve()
	found := make([][]segment, len(round))
	err := parallel.Each(p.ctx, p.Workers, len(round), func(i int) (err error) {
		found[i], err = p.maximise(round[i], curve)
		return err
	})
	p.incumbent = p.incumbent.raisedByAll(slices.Concat(found...))
	return err
}

// maximise returns segments that raise the incumbent, which has that curve, until the task cannot exceed it.
// A higher curve opens no case that was closed, so the walk goes on from where it is.
func (p *curveProver) maximise(t task, curve algebraic.Piecewise) (found []segment, err error) {
	cell := t.Cell(t.answers)
	cost := cell.Costs[t.cost]
	system := cone.NewRanged(p.ctx, t.Domain, curve)
	raised := p.incumbent

	system.Enter(cell.Inequalities)
	t.optimum.Schedules(system, cell, cost, func(schedule problem.Schedule) {
		c := wholeCase{
			Domain:       t.Domain,
			inequalities: system.Inequalities(),
			exceeding:    t.Exceeding(cost),
			schedule:     schedule,
		}
		for isOpen := true; isOpen; {
			var higher []segment
			higher, err = c.worstSegments(system.OpenAt())
			if err != nil {
				system.Stop()
				return
			}
			found = append(found, higher...)
			raised = raised.raisedByAll(higher)
			isOpen = system.Raise(raised.curve())
		}
	})
	return found, err
}

// subjectOfCurve has no MaxJobs yet.
func (o *Options) subjectOfCurve() proved.Subject {
	return proved.Subject{
		Algorithm:    o.Algorithm.Name(),
		Epsilon:      o.epsilon(),
		Parameters:   strings.Join(o.subject().Parameters(), " "),
		Model:        o.Model,
		Regime:       string(o.Regime),
		LongestFirst: o.LongestFirst,
		Given:        strings.Join(o.Given, " and "),
	}
}
