package cases

import (
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// This file has what the pigeonhole principle says of jobs that come longest first, before any of them is placed.

// crowdedMachines returns what follows for the optimum, since the jobs must share the machines.
func (p *partial) crowdedMachines() []Inequality {
	if p.FirstFormat {
		return nil
	}
	var bounds []symbolic.Time
	switch p.Model.Criterion() {
	case problem.LatestFinish:
		bounds = crowdedLoads(p.Model.Machines(), p.in.Jobs)
	case problem.SumOfEnds:
		bounds = append(bounds, p.crowdedEnds(p.in.Jobs))
	}
	for i, work := range bounds {
		bounds[i] = p.in.Duration(fastest(p.Model), work)
	}
	return p.AtMostOptimum(bounds)
}

// crowdedEnds returns the least sum of ends of some jobs that come longest first, at speed 1 and without maintenance.
// A job's time counts for itself and for each later job of its machine. So at
// best the m longest count once, the next m twice, and so on (Conway, Maxwell and Miller 1967).
func (p *partial) crowdedEnds(jobs []symbolic.Time) symbolic.Time {
	var ends symbolic.Time
	for rank, time := range jobs {
		ends = ends.Plus(multiple(1+rank/p.Model.Machines(), time))
	}
	return ends
}

// crowdedLoads returns loads of which one of so many places has at least each, if jobs that come longest first
// are shared among them. Of the longest q·places + r jobs, for 0 < r < places, the r places with
// the most of them hold at least r(q + 1). Those are no less than the r(q + 1) shortest of these jobs.
func crowdedLoads(places int, jobs []symbolic.Time) []symbolic.Time {
	var loads []symbolic.Time
	for longest := places + 1; longest <= len(jobs) && places > 1; longest++ {
		q := longest / places
		r := longest % places
		if r > 0 {
			loads = append(loads, share(sum(jobs[longest-r*(q+1):longest]), r))
		}
	}
	return loads
}
