package store

// Best returns the value of the best schedule known at a β, and who made it: the
// Solver, or else the first algorithm that has that value.
//
// It is derived each time and never stored. Otherwise the schedule of an algorithm
// that has since been edited would live on, and results would depend on the order of work.
func (e *Entry) Best(beta int) (value Time, maker int) {
	value, maker = e.Upper[beta], Solver
	if value == e.Lower[beta] {
		return value, maker
	}
	for a, values := range e.Makespans {
		if 0 < values[beta] && values[beta] < value {
			value, maker = values[beta], a
		}
	}
	return value, maker
}

// Proved reports whether some schedule meets the solver's bound at a β.
func (e *Entry) Proved(beta int) bool {
	best, _ := e.Best(beta)
	return best == e.Lower[beta]
}

// Ratio returns an algorithm's value over the best known, or 0 if either is missing.
func (e *Entry) Ratio(algorithm, beta int) float64 {
	value := e.Makespans[algorithm][beta]
	best, _ := e.Best(beta)
	if value <= 0 || best == Missing {
		return 0
	}
	return float64(value) / float64(best)
}
