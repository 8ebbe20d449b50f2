package problem

// A Span is the time that one job or one maintenance takes on a machine.
type Span struct {
	Machine    int      // from 0
	Interval   int      // from 0; for a maintenance, the interval that it follows
	Job        int      // position from 0, or -1 for a maintenance
	Start, End Fraction // in the user's units
}

// Timeline lays out a verified schedule, machine by machine in time order.
func Timeline(in Instance, s Schedule) []Span {
	var spans []Span
	for m, intervals := range s {
		var work int64
		at := func(interval int) Fraction { return in.InUnits(in.Finish(work, interval+1)) }
		for i, interval := range intervals {
			if i > 0 {
				spans = append(spans, Span{m, i - 1, -1, at(i - 1), at(i)})
			}
			for _, job := range interval {
				start := at(i)
				work += in.Jobs[job]
				spans = append(spans, Span{m, i, job, start, at(i)})
			}
		}
	}
	return spans
}
