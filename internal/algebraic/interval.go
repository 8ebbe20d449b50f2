package algebraic

import "slices"

// A Cut parts the numbers just before one of them, or just after it.
type Cut struct {
	At    Number
	After bool
}

// Cmp returns −1 if the cut comes before the other, 1 if it comes after, and otherwise 0.
func (c Cut) Cmp(other Cut) int {
	order := c.At.Cmp(other.At)
	switch {
	case order != 0 || c.After == other.After:
		return order
	case c.After:
		return 1
	default:
		return -1
	}
}

// An Interval is the numbers between two cuts. So each end may belong to it or not. Infinity never does.
type Interval struct{ From, To Cut }

// Closed returns the interval with both its ends, as far as they are finite.
func Closed(from, to Number) Interval {
	return Interval{From: Cut{At: from}, To: Cut{At: to, After: !to.IsInfinite()}}
}

// IsEmpty reports whether the interval has no number.
func (in Interval) IsEmpty() bool { return in.From.Cmp(in.To) >= 0 }

// IsPoint reports whether an interval that is not empty has just one number.
func (in Interval) IsPoint() bool { return in.From.At.Cmp(in.To.At) == 0 }

// Contains reports whether a number is in the interval.
func (in Interval) Contains(x Number) bool {
	return in.Covers(Interval{From: Cut{At: x}, To: Cut{At: x, After: true}})
}

// Covers reports whether all of another interval is in this one.
func (in Interval) Covers(other Interval) bool {
	return in.From.Cmp(other.From) <= 0 && other.To.Cmp(in.To) <= 0
}

// Intersect returns what two intervals have in common, which may be empty.
func (in Interval) Intersect(other Interval) Interval {
	if other.From.Cmp(in.From) > 0 {
		in.From = other.From
	}
	if other.To.Cmp(in.To) < 0 {
		in.To = other.To
	}
	return in
}

// Sample returns the simplest fraction inside an interval that is not empty, or else its one number.
func (in Interval) Sample() Number {
	if in.IsPoint() {
		return in.From.At
	}
	return between(in.From.At, in.To.At)
}

// A Set is intervals that are not empty and do not overlap, in rising order.
type Set []Interval

// Without returns the set less an interval.
func (s Set) Without(removed Interval) Set {
	if removed.IsEmpty() {
		return s
	}
	var rest Set
	for _, in := range s {
		before := in.Intersect(Interval{From: in.From, To: removed.From})
		after := in.Intersect(Interval{From: removed.To, To: in.To})
		rest = append(rest, before, after)
	}
	return slices.DeleteFunc(rest, Interval.IsEmpty)
}

// extended adds an interval that comes after all others, and may change the set in place.
func (s Set) extended(in Interval) Set {
	last := len(s) - 1
	if last < 0 || s[last].To.Cmp(in.From) != 0 {
		return append(s, in)
	}
	s[last].To = in.To
	return s
}

// Contains reports whether a number is in the set.
func (s Set) Contains(x Number) bool {
	return slices.ContainsFunc(s, func(in Interval) bool { return in.Contains(x) })
}

// Exhaust calls a step with a sample of what is left of the interval, and takes away the interval
// that it returns, which must have the sample. It goes on until nothing is left, or a step fails.
func (in Interval) Exhaust(step func(sample Number) (Interval, error)) error {
	for left := (Set{in}); len(left) > 0; {
		done, err := step(left[0].Sample())
		if err != nil {
			return err
		}
		left = left.Without(done)
	}
	return nil
}

// A Stretch is an interval on which something has one sign.
type Stretch struct {
	Interval
	Sign int
}

// IsNonNegative is a test for Around, and so is IsPositive.
func (s Stretch) IsNonNegative() bool { return s.Sign >= 0 }

func (s Stretch) IsPositive() bool { return s.Sign > 0 }

// Signs splits an interval at the polynomial's roots.
func (p Polynomial) Signs(in Interval) []Stretch {
	var stretches []Stretch
	add := func(part Interval) {
		if !part.IsEmpty() {
			stretches = append(stretches, Stretch{Interval: part, Sign: p.SignAt(part.Sample())})
		}
	}
	for _, x := range p.Roots() {
		if in.Contains(x) {
			point := Closed(x, x)
			add(Interval{From: in.From, To: point.From})
			stretches = append(stretches, Stretch{Interval: point})
			in.From = point.To
		}
	}
	add(in)
	return stretches
}

// Around returns the largest part of an interval that has the number x, and in which a test holds for each stretch
// of the polynomial. The test must hold for the stretch of x.
func (p Polynomial) Around(x Number, in Interval, holds func(Stretch) bool) Interval {
	for _, stretch := range p.Signs(in) {
		switch {
		case holds(stretch):
		case stretch.To.Cmp(Cut{At: x}) <= 0:
			in.From = stretch.To
		default:
			in.To = stretch.From
			return in
		}
	}
	return in
}

// WithSignOf is Around for the numbers at which the polynomial has the same sign as at x.
func (p Polynomial) WithSignOf(x Number, in Interval) Interval {
	sign := p.SignAt(x)
	return p.Around(x, in, func(s Stretch) bool { return s.Sign == sign })
}
