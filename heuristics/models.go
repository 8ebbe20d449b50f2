package heuristics

import "github.com/ratiolab/ratiolab/problem"

// These are the models that algorithms and their guarantees have in common.

func anyModel(*problem.Model) bool { return true }

func papers(m *problem.Model) bool { return m.Equal(nil) }

// identical machines all have maintenance, and never interrupt a job.
func identical(m *problem.Model) bool {
	return m.Maintained() == m.Machines() && !m.HasSpeeds() && !m.Resumes()
}

func fixedMakespan(m *problem.Model) bool {
	return m.Calendar() == problem.Fixed && m.Objective() == problem.Makespan && !m.Resumes()
}

func oneFixed(m *problem.Model) bool { return fixedMakespan(m) && m.Machines() == 1 && identical(m) }

// oneMaintained has at least one further machine, without maintenance.
func oneMaintained(m *problem.Model) bool {
	return fixedMakespan(m) && m.Maintained() == 1 && m.Machines() > 1
}

func oneOfTwoMaintained(m *problem.Model) bool {
	return oneMaintained(m) && m.Machines() == 2 && !m.HasSpeeds()
}

// withoutCalendar adds Graham's bound for the models in which maintenance costs nothing.
func withoutCalendar(formula, source string, guarantees ...Guarantee) []Guarantee {
	plain := func(m *problem.Model) bool { return m.Objective() == problem.Makespan && !m.HasSpeeds() }
	return append(guarantees,
		Guarantee{Formula: formula, Source: source, On: func(m *problem.Model) bool { return plain(m) && m.Maintained() == 0 }},
		// The paper's model has bounds for every β that agree with these at 0.
		Guarantee{Formula: formula, Source: source, AtZero: true, On: func(m *problem.Model) bool {
			return plain(m) && identical(m) && m.Earliest().Sign() == 0 && !papers(m)
		}})
}

// References returns the published bounds on a model of algorithms whose steps are
// not known here. They are curves to compare with, and bound none of this package's.
func References(model *problem.Model) []Guarantee {
	return GuaranteesOn(model, []Guarantee{
		{Formula: "(2*beta+2)/(beta+2)", Source: "Yu, Tan 2024", On: oneFixed},
		{Formula: "2", Source: "Chen 2008; Xu, Yin, Li 2009", On: func(m *problem.Model) bool {
			return m.Machines() == 1 && identical(m) && m.Calendar() == problem.Window && m.Objective() == problem.Makespan
		}},
		{Formula: "4/3", Source: "Li, Lu 2015", On: func(m *problem.Model) bool {
			return m.Machines() == 2 && m.Maintained() == 1 && !m.HasSpeeds() && m.Calendar() == problem.Fixed && m.Objective() == problem.Makespan && m.Redo().Den() == 1
		}},
		{Formula: "max(1.6+1.2*beta, 2)", Source: "Sun, Li 2010", On: func(m *problem.Model) bool { return fixedMakespan(m) && m.Machines() == 2 && identical(m) }},
	})
}
