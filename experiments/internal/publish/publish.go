// Package publish puts the pieces of a curve into the texts of package proved.
package publish

import (
	"strings"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/internal/algebraic"
	"github.com/ratiolab/ratiolab/results/proved"
)

// Range returns an interval's text.
func Range(in algebraic.Interval) proved.Range {
	return proved.Range{
		From:         in.From.At.String(),
		To:           in.To.At.String(),
		FromIncluded: !in.From.After,
		ToIncluded:   in.To.After,
	}
}

// Piece returns one without its families. The ratio 0 stands for no instance.
func Piece(p algebraic.Piece) proved.Piece {
	published := proved.Piece{Range: Range(p.Interval), Unbounded: p.IsInfinite(), NoInstance: p.Num.IsZero()}
	if !published.Unbounded && !published.NoInstance {
		published.Formula = p.Function.String()
	}
	return published
}

// Family scales the corner so that T is 1, and needs the nudge to leave T as it is.
// But if T is 0 at the corner, it scales the nudge so that T is δ.
func Family(d cases.Domain, f cases.Family, in algebraic.Interval) proved.Family {
	cornerScale := max(d.UnitsInPeriod()*f.Corner[0][0], 1)
	nudgeScale := max(d.UnitsInPeriod()*f.Nudge[0][0], 1)

	published := proved.Family{Range: Range(in), Period: "1", Schedule: f.Schedule}
	if f.Corner[0][0] == 0 {
		published.Period = "delta"
	}
	for job := 1; job < len(f.Corner); job++ {
		corner := over(f.Corner[job], cornerScale)
		nudge := over(f.Nudge[job], nudgeScale)
		published.Jobs = append(published.Jobs, timeText(corner, nudge))
	}
	return published
}

func over(time [2]int64, scale int64) algebraic.Function {
	return algebraic.Quotient(algebraic.Linear(time[0], time[1]), algebraic.Linear(scale, 0))
}

// timeText gives corner + nudge·δ.
func timeText(corner, nudge algebraic.Function) string {
	if nudge.Num.IsZero() {
		return corner.String()
	}

	factor, divisor, _ := strings.Cut(nudge.String(), "/")
	change := factor + "*delta"
	switch {
	case factor == "1" || factor == "-1":
		change = strings.TrimSuffix(factor, "1") + "delta"
	case divisor == "" && strings.ContainsAny(factor[1:], "+-"):
		change = "(" + factor + ")*delta"
	}
	if divisor != "" {
		change += "/" + divisor
	}

	switch {
	case corner.Num.IsZero():
		return change
	case strings.HasPrefix(change, "-"):
		return corner.String() + change
	default:
		return corner.String() + "+" + change
	}
}
