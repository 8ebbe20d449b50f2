package problem

// A Span is the time that one job or one maintenance takes on a machine. Between
// spans, the machine is idle.
type Span struct {
	Machine    int      // from 0
	Interval   int      // from 0; for a maintenance, the interval that it follows
	Job        int      // position from 0, or -1 for a maintenance
	Start, End Fraction // in the user's units
}

// Interrupted reports whether a span of a Timeline is the first part of a job that
// has another after the maintenance.
func Interrupted(spans []Span, i int) bool {
	return i+2 < len(spans) && spans[i].Job >= 0 && spans[i].Job == spans[i+2].Job
}

// Timeline lays out a verified schedule, machine by machine in time order.
func Timeline(in Instance, s Schedule) (spans []Span) {
	clock := in.Clock()
	for m, intervals := range s {
		add := func(interval, job int, start, end int64) {
			spans = append(spans, Span{m, interval, job, in.InUnits(clock.Ticks(start)), in.InUnits(clock.Ticks(end))})
		}
		var tail Tail
		for i, interval := range intervals {
			before := tail
			if tail = clock.open(in, m, tail, i, interval); tail.Load < 0 {
				add(i-1, interval[0], before.End(), tail.Start-clock.Pause)
			}
			if i > 0 && m < in.Model.Maintained() {
				add(i-1, -1, tail.Start-clock.Pause, tail.Start)
			}
			for _, job := range interval {
				start := max(tail.End(), tail.Start)
				tail.Load += in.Jobs[job] * clock.Rate(m)
				add(i, job, start, tail.End())
			}
		}
		if in.Model.Objective() == LastMaintenance && m < in.Model.Maintained() && tail != (Tail{}) {
			add(len(intervals)-1, -1, clock.Finish(m, tail)-clock.Pause, clock.Finish(m, tail))
		}
	}
	return spans
}
