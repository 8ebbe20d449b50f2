package experiments

// An exhibit is an algorithm's worst row in a piece, with its schedule and the best one known, for
// the report to draw. A piece stores no other schedules, only their values.
//
// In a fresh sweep every schedule is at hand when its row is measured, and keepWorst makes the
// exhibits. Where rows are reused that is not enough. Adding or editing one algorithm can change the
// best value known, and with it every other algorithm's ratios and worst row. So once a piece is
// complete, settleExhibits compares the exhibits with the rows, and has schedules made again where
// they disagree.

import (
	"context"
	"slices"

	"github.com/ratiolab/ratiolab/exact"
	"github.com/ratiolab/ratiolab/experiments/internal/store"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// maxExhibitJobs keeps schedules too large to look at out of the run folder.
const maxExhibitJobs = 2000

// A valuedSchedule is a schedule with its value of the objective.
type valuedSchedule struct {
	schedule problem.Schedule
	value    store.Time
}

// valued recomputes the value of a schedule that has been verified before.
func (at *jobSetAt) valued(schedule problem.Schedule) valuedSchedule {
	value, _ := problem.Verify(at.in, schedule)
	return valuedSchedule{schedule, store.TimeOf(at.in, value)}
}

// exhibit sets a trial's own schedule beside the best one at hand.
func (s *sweep) exhibit(t int, at *jobSetAt, own problem.Schedule, best valuedSchedule) results.Exhibit {
	return results.Exhibit{
		Label:     at.label,
		Algorithm: s.algorithms[s.trials[t].Algorithm].Name(),
		Run:       s.trials[t].Run,
		Beta:      s.betaOf(at),
		Ratio:     at.Ratio(t, at.beta),
		Proved:    best.value == at.Lower[at.beta],
		Problem:   at.in,
		Schedule:  own,
		Optimal:   best.schedule,
	}
}

// keepWorst makes an exhibit of each new row at one β that is its trial's worst so far.
func (s *sweep) keepWorst(m *measurement, at *jobSetAt, solved exact.Result) {
	var best valuedSchedule // has no schedule if the best row or optimum was reused
	value, maker := m.Best(at.beta)
	if maker != store.Solver {
		best = valuedSchedule{m.schedules[maker], value}
	} else if solved.Schedule != nil {
		// In a retry, this schedule may be worse than the one whose value is stored.
		best = valuedSchedule{solved.Schedule, store.TimeOf(at.in, solved.Value)}
	}

	for t, own := range m.schedules {
		if own == nil || m.Ratio(t, at.beta) <= m.exhibits[t].Ratio {
			continue
		}
		shown := best
		if best.schedule == nil {
			shown = valuedSchedule{own, m.Values[t][at.beta]} // until settleExhibits finds a better one
		}
		m.exhibits[t] = s.exhibit(t, at, own, shown)
	}
}

// A solvePolicy says when settling may run the solver, which can take seconds for each exhibit.
type solvePolicy int

const (
	// solveIfUseful also runs it to improve the best schedule of an exhibit that is otherwise right.
	solveIfUseful solvePolicy = iota
	// solveIfWrong does not. It is for pieces without new rows: a search that missed the stored
	// value before would miss it again, each time that the sweep is resumed.
	solveIfWrong
)

// mendExhibits settles and saves the exhibits of a piece that needs no other work. An interrupted
// sweep or an older release may have left them out of step with the rows.
func (s *sweep) mendExhibits(ctx context.Context, p *store.Piece) error {
	changed := s.settleExhibits(ctx, p, solveIfWrong)
	if !changed {
		return nil
	}
	return s.pieces.Save(p)
}

// settleExhibits makes the exhibits of a complete piece agree with its rows, and
// reports whether it changed any.
func (s *sweep) settleExhibits(ctx context.Context, p *store.Piece, policy solvePolicy) bool {
	changed := false
	for a, algorithm := range s.algorithms {
		worst, t := s.worstRow(p, a)
		if worst == nil {
			continue
		}

		isOwn := func(e results.Exhibit) bool { return e.Algorithm == algorithm.Name() }
		var old results.Exhibit
		if i := slices.IndexFunc(p.Exhibits, isOwn); i >= 0 {
			old = p.Exhibits[i]
		}
		if settled, differs := s.settle(ctx, t, worst, old, policy); differs {
			p.Exhibits = append(slices.DeleteFunc(p.Exhibits, isOwn), settled)
			changed = true
		}
	}
	return changed
}

// worstRow returns where an algorithm has its highest ratio in a complete piece, and in which trial.
// It returns nil if the algorithm has no row that can be exhibited. Ties go to the first row.
func (s *sweep) worstRow(p *store.Piece, a int) (*jobSetAt, int) {
	var worst jobSetAt
	worstTrial := 0
	highest := 0.0
	for offset, entry := range p.Entries {
		if len(entry.Instance.Jobs) > maxExhibitJobs {
			continue
		}
		for b := range entry.Lower {
			for t, trial := range s.trials {
				if trial.Algorithm != a || entry.Ratio(t, b) <= highest {
					continue
				}
				highest = entry.Ratio(t, b)
				worstTrial = t
				worst.Entry = entry
				worst.beta = b
				worst.label.Instance = p.First + offset
			}
		}
	}
	if worst.Entry == nil {
		return nil, 0
	}

	in, err := worst.Instance.WithBeta(s.betaOf(&worst))
	if err != nil {
		return nil, 0 // writing the results meets the same fault, and reports it
	}
	worst.in = in
	worst.label.Family = s.design.Families[p.Family].Name
	worst.label.N = len(in.Jobs)
	return &worst, worstTrial
}

// settle returns the exhibit of an algorithm's worst row, and whether it differs from the old one,
// which is the zero Exhibit if there was none.
func (s *sweep) settle(
	ctx context.Context, t int, at *jobSetAt, old results.Exhibit, policy solvePolicy,
) (settled results.Exhibit, differs bool) {
	value := at.Values[t][at.beta]
	isOfRow := old.Instance == at.label.Instance && old.Beta == s.betaOf(at) && old.Run == s.trials[t].Run
	if isOfRow && at.valued(old.Schedule).value == value {
		best, isNew := s.bestToShow(ctx, at, at.valued(old.Optimal), policy)
		settled = s.exhibit(t, at, old.Schedule, best)
		return settled, isNew || settled.Ratio != old.Ratio || settled.Proved != old.Proved
	}

	own, ok := s.scheduleAgain(ctx, t, at)
	if !ok || own.value != value {
		return old, false // the algorithm does not repeat itself, so this row cannot be shown
	}
	best, _ := s.bestToShow(ctx, at, own, solveIfUseful)
	return s.exhibit(t, at, own.schedule, best), true
}

// bestToShow returns a schedule of the best value known, or as near to it as can be had, and whether
// that is another than the one shown so far.
func (s *sweep) bestToShow(
	ctx context.Context, at *jobSetAt, shown valuedSchedule, policy solvePolicy,
) (best valuedSchedule, isNew bool) {
	wanted, maker := at.Best(at.beta)
	if shown.value == wanted {
		return shown, false
	}

	// A schedule can beat the best value known if its algorithm has been edited since. It must go.
	isWrong := shown.value < wanted
	if maker == store.Solver && policy == solveIfWrong && !isWrong {
		return shown, false
	}

	found, ok := s.scheduleAgain(ctx, maker, at)
	if ok && (found.value == wanted || found.value < shown.value) {
		return found, true
	}
	return shown, false
}

// scheduleAgain asks a trial or store.Solver, and reports whether that gave a schedule.
func (s *sweep) scheduleAgain(ctx context.Context, maker int, at *jobSetAt) (valuedSchedule, bool) {
	var schedule problem.Schedule
	if maker == store.Solver {
		solved, _ := exact.Solve(ctx, at.in, s.limits)
		schedule = solved.Schedule
	} else {
		schedule, _, _ = heuristics.Run(ctx, s.algorithmOf(s.trials[maker], at.in), at.in)
	}

	if schedule == nil {
		return valuedSchedule{}, false
	}
	return at.valued(schedule), true
}
