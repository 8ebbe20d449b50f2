package store

// Solver stands for the solver where a trial's index is expected.
const Solver = -1

// Best returns the value of the best schedule known at a β, and who made it: the Solver, or else
// the first trial that has that value. It is Missing until the solver has run.
//
// It is derived each time and never stored. Otherwise the schedule of an algorithm that has since
// been edited would live on, and results would depend on the order of work.
func (e *Entry) Best(beta int) (value Time, maker int) {
	if e.Upper[beta] == e.Lower[beta] {
		return e.Upper[beta], Solver // no algorithm can beat an optimum
	}

	value = e.Upper[beta]
	maker = Solver
	for trial, values := range e.Values {
		if values[beta].isMeasured() && values[beta] < value {
			value = values[beta]
			maker = trial
		}
	}
	return value, maker
}

// Proved reports whether some schedule meets the solver's lower bound at a β. The solver must have run.
func (e *Entry) Proved(beta int) bool {
	best, _ := e.Best(beta)
	return best == e.Lower[beta]
}

// Ratio returns a trial's value over the best known, or 0 if either has not been measured.
func (e *Entry) Ratio(trial, beta int) float64 {
	value := e.Values[trial][beta]
	best, _ := e.Best(beta)
	if !value.isMeasured() || best == Missing {
		return 0
	}
	return float64(value) / float64(best)
}
