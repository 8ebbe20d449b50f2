package cases

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// A Cell is the instances on which the algorithm's comparisons all have the same answers.
type Cell struct {
	Questions []symbolic.Time // each was asked whether it is at least 0
	Answers   []bool
	// Inequalities has those of the domain, and then one for each answer. Those of the batch lemma stand among them.
	Inequalities []Inequality
	Sorted       bool // the jobs come longest first, by the domain or at the algorithm's wish
	Schedule     problem.Schedule
	Costs        []symbolic.Time // the largest is the schedule's value
	Err          error           // if the algorithm fails there

	mostIntervals int // of the optimum, by the batch lemma; 0 for no limit, since a limit of 0 closes the cell
}

// Clone returns a cell that stays as it is after its visit.
func (c Cell) Clone() Cell {
	c.Questions = slices.Clone(c.Questions)
	c.Answers = slices.Clone(c.Answers)
	c.Inequalities = slices.Clone(c.Inequalities)
	return c
}

// Cell returns one that Cells has visited.
func (d Domain) Cell(answers []bool) Cell {
	r := d.newRecorder(d.Validity(), func(number int, _ Inequality) bool { return answers[number] })
	return r.record(d.trace(r))
}

// checkedCosts is for a schedule that comes from an algorithm or a certificate, and so may be malformed.
func (d Domain) checkedCosts(in *symbolic.Instance, schedule problem.Schedule) ([]symbolic.Time, error) {
	if len(schedule) != d.Model.Machines() || !hasEachJobOnce(schedule, d.Jobs) {
		return nil, fmt.Errorf("the schedule %v does not have each machine and each job once", schedule)
	}
	return in.Costs(schedule)
}

func hasEachJobOnce(schedule problem.Schedule, jobs int) bool {
	placed := make([]bool, jobs)
	for _, intervals := range schedule {
		for _, interval := range intervals {
			for _, job := range interval {
				if job < 0 || job >= jobs || placed[job] {
					return false
				}
				placed[job] = true
			}
		}
	}
	return !slices.Contains(placed, false)
}

// A recorder is an oracle that builds the cell of a run of an algorithm.
type recorder struct {
	domain Domain
	cell   Cell
	answer answerer
}

// An answerer says whether an inequality holds, which is the question of that number, from 0.
type answerer func(number int, question Inequality) bool

// usualQuestions is room for most runs, which spares growing a slice of large elements.
const usualQuestions = 32

func (d Domain) newRecorder(given []Inequality, answer answerer) *recorder {
	return &recorder{
		domain: d,
		cell: Cell{
			Questions:    make([]symbolic.Time, 0, usualQuestions),
			Answers:      make([]bool, 0, usualQuestions),
			Inequalities: slices.Grow(slices.Clip(given), d.Jobs+usualQuestions),
			Sorted:       d.LongestFirst,
		},
		answer: answer,
	}
}

// record runs an algorithm once.
func (r *recorder) record(run Trace) Cell { return r.recordOn(r.domain.instance(r), run) }

// recordOn takes an instance whose oracle passes its questions on to the recorder.
func (r *recorder) recordOn(unknowns *symbolic.Instance, run Trace) Cell {
	in := *unknowns
	in.Jobs = slices.Clone(in.Jobs) // the algorithm may change them
	var costs []symbolic.Time
	schedule, err := run(&in)
	if err == nil {
		costs, err = r.domain.checkedCosts(&in, schedule)
	}

	cell := r.cell
	cell.Schedule = schedule
	cell.Costs = costs
	cell.Err = errors.Join(cell.Err, err)
	return cell
}

// NonNegative splits the cell only by a question that is new, and whose answer the signs of the terms do not give.
func (r *recorder) NonNegative(t symbolic.Time) bool {
	if earlier := slices.Index(r.cell.Questions, t); earlier >= 0 {
		return r.cell.Answers[earlier]
	}
	question := r.domain.nonNegative(t)
	if slices.Min(question.Terms) >= 0 {
		return true
	}
	if slices.Max(question.Terms) <= 0 { // and some term is below 0, and every unknown above
		return false
	}

	holds := r.answer(len(r.cell.Questions), question)
	r.cell.Questions = append(r.cell.Questions, t)
	r.learn(question, holds)
	return holds
}

// learn adds the answer to the last question.
func (r *recorder) learn(question Inequality, holds bool) {
	r.cell.Answers = append(r.cell.Answers, holds)
	r.cell.Inequalities = append(r.cell.Inequalities, question.answered(holds))
}

// Sorted takes the algorithm's word that it may as well be given its jobs longest first.
func (r *recorder) Sorted() {
	if len(r.cell.Questions) > 0 {
		r.cell.Err = errors.New("LongestFirst must come before any comparison")
	}
	if !r.cell.Sorted {
		r.cell.Sorted = true
		r.cell.Inequalities = append(r.cell.Inequalities, r.domain.longestFirst(r.domain.instance(nil).Jobs)...)
	}
}
