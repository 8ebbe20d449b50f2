package summary

import "slices"

// A unit is how a statistic of the ratios is expressed. Other values have none.
type unit int

const (
	noUnit unit = iota
	asRatio
	asError // in percent above the optimum
)

// The margins are the half-width of the mean's confidence interval, in each unit.
var (
	ratioMargin = Value{
		Name: "margin", Title: "±", Format: "%.4f", unit: asRatio, isMargin: true,
		Of: func(g Group) Range { return exactly(g.Margin()) },
	}
	errorMargin = Value{
		Name: "error-margin", Title: "±", Format: "%.2f", unit: asError, isMargin: true,
		Of: func(g Group) Range { return exactly(100 * g.Margin()) },
	}
)

// SideBySide returns the values as a person should see them in one line. A reader
// adds a margin to the value beside it, so it takes that value's unit. Unless that
// value is the mean, the title says what the margin is of.
func SideBySide(values []Value) []Value {
	shown := slices.Clone(values)
	for i, value := range values {
		if !value.isMargin {
			continue
		}
		margin, mean := ratioMargin, "mean"
		if unitBeside(values, i) == asError {
			margin, mean = errorMargin, "mean-error"
		}
		if i == 0 || values[i-1].Name != mean {
			found, _ := FindValues(mean)
			margin.Title += " of " + found[0].Title
		}
		margin.Name = value.Name // for the user's label
		shown[i] = margin
	}
	return shown
}

// unitBeside returns the unit of the nearest value that has one, to the left if
// there is any. A margin beside another margin keeps its own.
func unitBeside(values []Value, margin int) unit {
	left := slices.Clone(values[:margin])
	slices.Reverse(left)
	for _, neighbour := range slices.Concat(left, values[margin+1:]) {
		if neighbour.isMargin {
			break
		}
		if neighbour.unit != noUnit {
			return neighbour.unit
		}
	}
	return values[margin].unit
}
