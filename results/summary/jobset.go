package summary

import "github.com/ratiolab/ratiolab/results"

// A jobSet is what one sample adds to a cube.
type jobSet struct {
	id         jobSetID // only if a cube is withMembers
	algorithms int
	betas      []int // its selected ones, as indexes into the design

	// These have an entry for each algorithm at each of its betas in turn, with all runs together.
	stats []Stats
	// ratios are the runs' means, to the best schedule known. They are NaN where the algorithm
	// always failed or does not run.
	ratios []float64

	overall []Stats    // by algorithm, over all its betas
	rows    []rowRatio // those that did not fail
}

type rowRatio struct {
	beta, algorithm int
	ratio           Range
}

func (j *jobSet) statsAt(i int) []Stats { return j.stats[i*j.algorithms : (i+1)*j.algorithms] }

func (j *jobSet) ratiosAt(i int) []float64 { return j.ratios[i*j.algorithms : (i+1)*j.algorithms] }

// reset empties the job set, and keeps its memory.
func (j *jobSet) reset() {
	j.betas = j.betas[:0]
	j.stats = j.stats[:0]
	j.ratios = j.ratios[:0]
	j.rows = j.rows[:0]
	clear(j.overall)
}

// readJobSet fills s.current from the selected rows of a sample, which belongs at that place.
func (s *Summary) readJobSet(sample *results.Sample, at place) {
	s.current.reset()
	if s.cubeWith(withMembers) != nil {
		s.current.id = idOf(sample)
	}

	for first, rows := range sample.ByBeta() {
		beta := s.betaAt[rows[0].Beta]
		if beta != notSelected && allHold(s.instanceConditions, &s.Design, position{place: at, beta: beta}) {
			s.readInstance(sample, beta, first, len(rows))
		}
	}
	for algorithm := range s.current.overall {
		s.current.overall[algorithm].countAsOneJobSet()
	}
}

// readInstance adds the sample's rows at one β, of which there are so many from the first on.
func (s *Summary) readInstance(sample *results.Sample, beta, first, count int) {
	current := &s.current
	current.betas = append(current.betas, beta)
	current.stats = append(current.stats, make([]Stats, current.algorithms)...)
	stats := current.statsAt(len(current.betas) - 1)

	for i := first; i < first+count; i++ {
		row := &sample.Rows[i]
		algorithm := s.algorithmAt[row.Algorithm]
		if algorithm == notSelected {
			continue
		}

		ofRow := statsOf(row)
		if len(sample.Times) > 0 {
			ofRow.algorithmTime = timingOf(sample.Times[i].Seconds())
			ofRow.solverTime = timingOf(sample.SolverTimes[first/count].Seconds())
		}
		if len(sample.CPUTimes) > 0 {
			ofRow.cpuTime = timingOf(sample.CPUTimes[i].Seconds())
		}
		stats[algorithm].merge(&ofRow)
		if !ofRow.Empty() {
			current.rows = append(current.rows, rowRatio{beta: beta, algorithm: algorithm, ratio: ofRow.Max})
		}
	}

	for algorithm := range stats {
		stats[algorithm].averageRuns()
		current.overall[algorithm].merge(&stats[algorithm])
		current.ratios = append(current.ratios, stats[algorithm].Mean().Low)
	}
}
