package verify

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/publish"
	"github.com/ratiolab/ratiolab/internal/algebraic"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results/proved"
)

// A Curve is the supremum for every real β from that of its Claim to To, or from there on if it is Endless.
type Curve struct {
	To      problem.Fraction `json:"to,omitzero"`
	Endless bool             `json:"endless,omitempty"`
	Floor   *big.Rat         `json:"floor"` // no piece goes below it
	Pieces  []Piece          `json:"pieces"`
}

// A Piece is the supremum on an interval, such as [0,1/2). Each polynomial is a constant, and after a comma
// any multiple of β. A Denominator of 0 says that the ratio has no bound. A Numerator of 0 says that there is no
// instance: any would exceed it.
type Piece struct {
	On          string   `json:"on"`
	Numerator   string   `json:"numerator"`
	Denominator string   `json:"denominator"`
	Families    []Family `json:"families,omitempty"` // their intervals make up that of the piece
}

// A Family is like the Corner, the Nudge and the Schedule of a Claim, for
// each β of an interval. Each time is a constant and a multiple of β.
type Family struct {
	On       string           `json:"on"`
	Corner   [][2]int64       `json:"corner"`
	Nudge    [][2]int64       `json:"nudge"`
	Schedule problem.Schedule `json:"schedule"`
}

// betas returns nil for a claim about one β.
func (c Claim) betas() *cases.Range {
	if c.Curve == nil {
		return nil
	}
	return &cases.Range{From: c.Beta, To: c.Curve.To, Endless: c.Curve.Endless}
}

func (c Claim) checkFieldsOfCurve() error {
	isOfOneBeta := c.Supremum != nil || c.Corner != nil || c.Nudge != nil || c.Schedule != nil
	if isOfOneBeta || c.Curve.Endless && c.Curve.To.Sign() != 0 {
		return errors.New("a claim with a curve has no supremum, corner, nudge or schedule, and only one end")
	}
	if c.Curve.Floor == nil || c.betas().Interval().IsEmpty() || c.MaxJobs < 1 || c.MaxJobs > cases.MaxJobsOfRange {
		return errors.New("the claim lacks its floor, its range or its number of jobs")
	}
	return nil
}

// checkCurve is checkSupremum for a range.
func (c Claim) checkCurve(lines *lineReader, domains []cases.Domain) error {
	var curve algebraic.Piecewise
	var intervals []algebraic.Interval
	for i, claimed := range c.Curve.Pieces {
		piece, err := claimed.parse()
		if err == nil {
			err = claimed.check(piece, c.Curve.Floor, domains)
		}
		if err != nil {
			return fmt.Errorf("piece %d: %w", i+1, err)
		}
		curve = append(curve, piece)
		intervals = append(intervals, piece.Interval)
	}
	if err := checkMakeUp(intervals, c.betas().Interval()); err != nil {
		return fmt.Errorf("the pieces %w", err)
	}

	return checkNotExceeded(domains, func(d cases.Domain) cases.Refuter {
		return newRangeChecker(newChecker(lines, d, c.Curve.Floor), d, curve)
	})
}

func (p Piece) parse() (algebraic.Piece, error) {
	in, err := algebraic.ParseInterval(p.On)
	if err != nil {
		return algebraic.Piece{}, err
	}
	num, hasNum := algebraic.ParseCoefficients(p.Numerator)
	den, hasDen := algebraic.ParseCoefficients(p.Denominator)
	piece := algebraic.Piece{Interval: in, Function: algebraic.Function{Num: num, Den: den}}

	isUnbounded := piece.IsInfinite() && num.IsPositiveOn(in)
	if !hasNum || !hasDen || piece.Degree() > 1 || !isUnbounded && !den.IsPositiveOn(in) {
		return algebraic.Piece{}, errors.New("it is no quotient of linear terms with a denominator above 0")
	}
	return piece, nil
}

// Published returns the range and the formula of a piece of a verified claim.
func (p Piece) Published() proved.Piece {
	piece, _ := p.parse()
	return publish.Piece(piece)
}

// check checks that instances come as near to the piece as one likes, and that it is above the floor.
func (p Piece) check(piece algebraic.Piece, floor *big.Rat, domains []cases.Domain) error {
	if !piece.Excess(algebraic.Constant(algebraic.OfRat(floor))).IsNonNegativeOn(piece.Interval) {
		return errors.New("it goes below the floor")
	}
	if piece.Num.IsZero() && len(p.Families) == 0 {
		return nil
	}

	var intervals []algebraic.Interval
	for _, family := range p.Families {
		in, err := algebraic.ParseInterval(family.On)
		if err != nil {
			return err
		}
		intervals = append(intervals, in)
	}
	if err := checkMakeUp(intervals, piece.Interval); err != nil {
		return fmt.Errorf("its families %w", err)
	}

	for i, family := range p.Families {
		if err := family.check(algebraic.Piece{Interval: intervals[i], Function: piece.Function}, domains); err != nil {
			return fmt.Errorf("family %d: %w", i+1, err)
		}
	}
	return nil
}

// check passes if the family reaches a piece in one of the domains of its size.
func (f Family) check(piece algebraic.Piece, domains []cases.Domain) error {
	err := errors.New("no instance of the claim has its number of jobs")
	for _, d := range domains {
		if d.Jobs != len(f.Corner)-1 {
			continue
		}
		err = d.CheckReaches(cases.Family{Corner: f.Corner, Nudge: f.Nudge, Schedule: f.Schedule}, piece)
		if err == nil {
			break
		}
	}
	return err
}

// checkMakeUp checks that intervals, one after another, are just the whole.
func checkMakeUp(intervals []algebraic.Interval, whole algebraic.Interval) error {
	reached := whole.From
	for _, in := range intervals {
		if in.From.Cmp(reached) != 0 {
			return fmt.Errorf("have a gap or an overlap before %v", in)
		}
		reached = in.To
	}
	if reached.Cmp(whole.To) != 0 {
		return fmt.Errorf("do not end with the range %v", whole)
	}
	return nil
}
