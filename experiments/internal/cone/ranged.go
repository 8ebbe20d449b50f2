package cone

import (
	"context"
	"math/big"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/internal/algebraic"
)

// This file closes cases for a whole range of β, where the claimed ratio is a curve.
//
// Only the inequality that denies the claim is then not linear. First the curve's floor stands in for it, which
// closes many cases for every β at once. Otherwise the case is solved at one β. If it has no solution there, the
// refutation holds on an interval around that β (parametric.go), and the next β is taken from what is left.
// That ends, since each basis serves once and the bases are finite. The children of a case get what is left.

// A Ranged is a cases.Refuter for a domain with a range of β. It can be stopped as a Stoppable can.
type Ranged struct {
	*Stoppable
	domain cases.Domain
	curve  algebraic.Piecewise
	floor  *big.Rat
	levels []rangedLevel // one for the start, and one for each Enter

	isClosedByFloor bool
	refutations     []IntervalRefutation // of the last Enter
}

type rangedLevel struct {
	exceeding *cases.Inequality // nil while the case does not deny the claim
	open      algebraic.Set     // where it is not yet refuted
	openAt    *algebraic.Number // where it, or else its parent, was found to have a solution
}

// nextBeta prefers the β at which the parent is open, since that is the likeliest to show a child open too.
func (l *rangedLevel) nextBeta() algebraic.Number {
	if l.openAt != nil && l.open.Contains(*l.openAt) {
		return *l.openAt
	}
	return l.open[0].Sample()
}

// NewRanged takes a curve for the domain's whole range.
func NewRanged(ctx context.Context, d cases.Domain, curve algebraic.Piecewise) *Ranged {
	floor := curve.Floor()
	return &Ranged{
		Stoppable: NewStoppable(ctx, d.Unknowns(), floor),
		domain:    d,
		curve:     curve,
		floor:     floor,
		levels:    []rangedLevel{{}},
	}
}

func (r *Ranged) level() *rangedLevel { return &r.levels[len(r.levels)-1] }

// Enter reports whether the case has a solution at some β.
func (r *Ranged) Enter(inequalities []cases.Inequality) (open bool) {
	r.levels = append(r.levels, *r.level())
	for _, inequality := range inequalities {
		if inequality.DeniesClaim() {
			r.level().exceeding = new(inequality)
			r.level().open = r.curve.Finite()
		}
	}

	r.refutations = nil
	r.isClosedByFloor = !r.Stoppable.Enter(inequalities)
	if r.isClosedByFloor {
		return false
	}
	return r.level().exceeding == nil || r.staysOpen()
}

// Leave drops the inequalities of the last Enter.
func (r *Ranged) Leave() {
	r.levels = r.levels[:len(r.levels)-1]
	r.Stoppable.Leave()
}

// staysOpen refutes the case at one β after another, until it meets one at which it cannot.
func (r *Ranged) staysOpen() bool {
	level := r.level()
	for len(level.open) > 0 && !r.Stopped() {
		beta := level.nextBeta()
		refuted, isOpen := r.refuteAround(beta, *level.exceeding)
		if isOpen {
			level.openAt = &beta
			return true
		}
		level.open = level.open.Without(refuted)
	}
	return false
}

// refuteAround takes a fraction. No irrational β is ever left alone: the multiplier of the
// curve has no such root, so an interval that ends at one includes it.
func (r *Ranged) refuteAround(beta algebraic.Number, exceeding cases.Inequality) (_ algebraic.Interval, isOpen bool) {
	piece := r.curve.At(beta)
	if piece.IsInfinite() { // it has been raised since the case was entered
		return piece.Interval, false
	}

	atLeast, atMost := r.domain.AtBeta(beta)
	r.ratio = piece.At(beta).Rat()
	isOpen = r.System.Enter([]cases.Inequality{atLeast, atMost, exceeding})
	r.ratio = r.floor
	defer r.System.Leave()
	if isOpen {
		return algebraic.Interval{}, true
	}

	refutation := r.parametricRefutation(beta, piece)
	r.refutations = append(r.refutations, refutation)
	return refutation.On, false
}

// Refutations returns those that the last Enter has found. If byFloor, it has instead the Refutation of the System.
func (r *Ranged) Refutations() (_ []IntervalRefutation, byFloor bool) {
	return r.refutations, r.isClosedByFloor
}

// OpenAt returns a β at which the current case has a solution. The case must be open, and deny the claim.
func (r *Ranged) OpenAt() algebraic.Number { return *r.level().openAt }

// Raise replaces the curve by one that is nowhere lower. It reports whether the current case is still open.
func (r *Ranged) Raise(curve algebraic.Piecewise) (open bool) {
	r.curve = curve
	return r.staysOpen()
}

// Bound knows none, since one number says little about a curve.
func (r *Ranged) Bound(cases.Inequality) *big.Rat { return nil }
