package summary

import "slices"

// A unit is how a statistic of the ratios is expressed. Other values have none.
type unit struct {
	prefix    string // of the names of its spreads
	scale     float64
	format    string
	meanName  string
	meanTitle string
	title     string
	noun      string // for an axis
	// ofBestKnown says that it goes by the best value known, and not by the optimum's lower bound.
	ofBestKnown bool
}

var (
	asRatio = &unit{
		scale:     1,
		format:    "%.4f",
		meanName:  "mean",
		meanTitle: "mean",
		title:     "ratio",
		noun:      ratioSymbol,
	}
	// asError is in percent above the optimum.
	asError = &unit{
		prefix:    "error-",
		scale:     100,
		format:    "%.2f",
		meanName:  "mean-error",
		meanTitle: "mean %",
		title:     "error %",
		noun:      "error (%)",
	}
	// asGap is in percent above the best value known.
	asGap = &unit{
		prefix:      "gap-",
		scale:       100,
		format:      "%.2f",
		meanName:    "mean-gap",
		meanTitle:   "mean gap %",
		title:       "gap %",
		noun:        "gap to the best known (%)",
		ofBestKnown: true,
	}
)

// A spread says how far the job sets' means scatter. It can be expressed in any unit.
type spread struct {
	name, title, axis string
	of                func(moments) Range
}

var (
	marginSpread    = &spread{name: "margin", title: "±", axis: "95% margin of the mean ", of: moments.margin}
	deviationSpread = &spread{name: "deviation", title: "s.d.", axis: "standard deviation of ", of: moments.deviation}
)

// in returns the spread as a value. Where ratios are ranges, it is that of their upper ends.
func (s *spread) in(u *unit) Value {
	of := func(g Group) Range {
		excess := g.excess
		if u.ofBestKnown {
			excess = excess.lowerEnds()
		}
		return exactly(u.scale * s.of(excess).High)
	}
	return Value{
		Name:   u.prefix + s.name,
		Title:  s.title,
		Format: u.format,
		Axis:   s.axis + u.noun,
		Of:     of,
		unit:   u,
		spread: s,
	}
}

// subjectIn names what the spread is of.
func (s *spread) subjectIn(u *unit) string {
	if s == marginSpread {
		return u.meanTitle
	}
	return u.title
}

// SideBySide returns the values as a person should see them in one line. A reader
// adds a margin or a deviation to the value beside it, so it takes that value's unit.
// Unless that value is the mean, the title says what it is of.
func SideBySide(values []Value) []Value {
	shown := slices.Clone(values)
	for i, value := range values {
		if value.spread == nil {
			continue
		}

		u := unitBeside(values, i)
		shown[i] = value.spread.in(u)
		shown[i].Name = value.Name // for the user's label
		if i == 0 || values[i-1].Name != u.meanName {
			shown[i].Title += " of " + value.spread.subjectIn(u)
		}
	}
	return shown
}

// unitBeside returns the unit of the nearest value that has one, to the left if there is any.
// A margin beside another margin keeps its own, and so does a deviation beside another.
func unitBeside(values []Value, at int) *unit {
	leftwards := slices.Clone(values[:at])
	slices.Reverse(leftwards)
	for _, neighbour := range slices.Concat(leftwards, values[at+1:]) {
		if neighbour.spread == values[at].spread {
			break
		}
		if neighbour.unit != nil && neighbour.spread == nil {
			return neighbour.unit
		}
	}
	return values[at].unit
}
