package cone

import "github.com/ratiolab/ratiolab/internal/integer"

// This file has the rules that choose a pivot. Each returns -1 if it has nothing to choose from.

// oldestViolated looks at the constraints from some number on.
func (v *vertex) oldestViolated(constraints []constraint, from int) int {
	for i := from; i < len(constraints); i++ {
		if v.slack(&constraints[i]).Sign() < 0 {
			return i
		}
	}
	return -1
}

// mostViolated is like oldestViolated. The vertex must be small enough to evaluate every constraint in int64.
func (v *vertex) mostViolated(constraints []constraint, from int) int {
	point := v.narrowVector(v.point())
	det, _ := v.det.Small()

	chosen := -1
	var lowest int64
	for i := from; i < len(constraints); i++ {
		slack := dot(constraints[i].terms, point) - constraints[i].least*det
		if slack < lowest {
			chosen = i
			lowest = slack
		}
	}
	return chosen
}

// oldestRisingEdge takes, of the edges with a positive slope, the one whose constraint has the lowest number.
func (v *vertex) oldestRisingEdge(row tableauRow) int {
	chosen := -1
	for edge, slope := range row.slopes() {
		if slope.Sign() > 0 && (chosen < 0 || v.basis[edge] < v.basis[chosen]) {
			chosen = edge
		}
	}
	return chosen
}

// steepestRisingEdge takes the largest slope for the edge's length. The vertex and the row must be in int64.
// Any rising edge is right, so floats may choose.
func (v *vertex) steepestRisingEdge(row tableauRow) int {
	chosen := -1
	var steepest float64
	for edge, entry := range row.slopes() {
		slope, _ := entry.Small()
		if slope <= 0 {
			continue
		}
		var length float64
		for _, number := range v.narrowVector(edge) {
			length += float64(abs(number))
		}
		if steepness := float64(slope) / length; steepness > steepest {
			chosen = edge
			steepest = steepness
		}
	}
	return chosen
}

// fastestRisingEdge takes the largest slope, which is Dantzig's rule.
func fastestRisingEdge(row tableauRow) int {
	chosen := -1
	var largest integer.Int
	for edge, slope := range row.slopes() {
		if slope.Cmp(largest) > 0 {
			chosen = edge
			largest = slope
		}
	}
	return chosen
}

// firstToTighten is the ratio test. It takes the constraint that
// becomes tight first along an edge, and the oldest on a tie.
func (v *vertex) firstToTighten(constraints []constraint, edge int) int {
	first := -1
	var firstSlack, firstFall integer.Int
	for i := range constraints {
		fall := v.slope(&constraints[i], edge).Neg()
		if fall.Sign() <= 0 {
			continue
		}
		slack := v.slack(&constraints[i])
		if slack.Sign() == 0 {
			return i
		}
		// The constraint is tight after the distance slack/fall.
		if first < 0 || slack.Mul(firstFall).Cmp(firstSlack.Mul(fall)) < 0 {
			first = i
			firstSlack = slack
			firstFall = fall
		}
	}
	return first
}
