package report

import (
	"fmt"
	"math"
	"strconv"

	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results/internal/chart"
)

// The page's chart has the same axis of β as the figures. Its script gets each place as a share of that axis.

// A betaAxis is a chart.Axis as the script draws it.
type betaAxis struct {
	Label string     `json:"label"`
	Ticks []betaTick `json:"ticks"`
}

type betaTick struct {
	Share float64 `json:"share"`
	Label string  `json:"label"`
}

// axisOf puts each class at its highest β.
func axisOf(betas classes) chart.Axis {
	var measured []chart.Tick
	for _, members := range betas.members {
		measured = append(measured, chart.Tick{Value: members[len(members)-1].Float()})
	}
	return chart.NewMeasuredAxis("β = t/T", measured, chart.LogFromForBeta)
}

func betaAxisOf(axis chart.Axis) betaAxis {
	a := betaAxis{Label: string(axis.Label)}
	for _, tick := range axis.Ticks {
		a.Ticks = append(a.Ticks, betaTick{Share: axis.Share(tick.Value), Label: fmt.Sprintf("%.4g", tick.Value)})
	}
	return a
}

// A betaClass is a place on the chart's x axis, at the highest β of the class.
type betaClass struct {
	Label string  `json:"label"`
	Value float64 `json:"value"`
	Share float64 `json:"share"`
	Bound float64 `json:"f"`
	// Curve has points [β, f(β), share] since the class before, as a chord would pass above f.
	Curve [][3]float64 `json:"curve,omitempty"`
}

func betaClasses(betas classes, axis chart.Axis, epsilon problem.Fraction) []betaClass {
	const pointsOfF = 200 // about so many in all
	steps := pointsOfF / len(betas.classOf)

	var all []betaClass
	for i, members := range betas.members {
		highest := members[len(members)-1]
		class := betaClass{
			Label: betas.label(i),
			Value: highest.Float(),
			Share: axis.Share(highest.Float()),
			Bound: boundOfH(highest, epsilon),
		}
		if i > 0 {
			class.Curve = curveOfF(axis, all[i-1].Share, class.Share, steps, epsilon)
		}
		all = append(all, class)
	}
	return all
}

// boundOfH returns f(β) to six decimals.
func boundOfH(beta, epsilon problem.Fraction) float64 {
	bound, _ := bounds.F(beta, epsilon).Float64()
	return math.Round(bound*1e6) / 1e6
}

// curveOfF returns the points that cut f between two shares of the axis into so many steps.
func curveOfF(axis chart.Axis, from, to float64, steps int, epsilon problem.Fraction) [][3]float64 {
	var points [][3]float64
	for step := 1; step < steps; step++ {
		share := from + (to-from)*float64(step)/float64(steps)
		if beta, err := problem.ParseFraction(strconv.FormatFloat(axis.At(share), 'g', 6, 64)); err == nil {
			points = append(points, [3]float64{beta.Float(), boundOfH(beta, epsilon), share})
		}
	}
	return points
}
