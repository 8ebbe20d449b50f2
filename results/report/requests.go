package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/figures"
	"github.com/ratiolab/ratiolab/results/summary"
	"github.com/ratiolab/ratiolab/results/tables"
)

var fileName = regexp.MustCompile(`^[\pL\d][\pL\d_-]{0,99}$`)

// File systems allow 255 bytes, and a name gets an extension and perhaps a part's number.
const maxNameBytes = 245

// CheckName refuses a name that a requested table or figure cannot have as a file.
func CheckName(name string) error {
	if !fileName.MatchString(name) {
		return fmt.Errorf("the name %q must be 1 to 100 letters, digits, - or _", name)
	}
	if len(name) > maxNameBytes {
		return fmt.Errorf("the name %q is too long for a file: it takes %d bytes in UTF-8, and may take %d", name, len(name), maxNameBytes)
	}
	if slices.Contains(append(append(tables.Names(), figures.Names()...), NoFigures), partNumber.ReplaceAllString(strings.ToLower(name), "")) {
		return fmt.Errorf("the name %q is taken by a built-in table or figure", name)
	}
	return nil
}

// CheckRequests refuses a request that a run of the design could not answer.
func CheckRequests(d results.Design, p results.Presentation) error {
	summaries, _, err := summariesFor(d, summary.Selection{}, p)
	if err != nil {
		return err
	}
	for i, r := range p.Figures {
		if err := figures.CheckRequest(summaries[len(p.Tables)+i], r); err != nil {
			return fmt.Errorf("figure %s: %w", r.Name, err)
		}
	}
	return nil
}

// summariesFor returns one for each table and then each figure. It is nil where a selection leaves nothing of one.
func summariesFor(d results.Design, selection summary.Selection, p results.Presentation) (all []*summary.Summary, timed bool, err error) {
	add := func(kind, name string, q summary.Question) {
		s, needsTimes, failure := summary.NewFor(d, selection, q)
		all = append(all, s)
		timed = timed || needsTimes
		if errors.Is(failure, summary.ErrEmpty) && !reflect.DeepEqual(selection, summary.Selection{}) {
			failure = nil
		}
		if failure = cmp.Or(CheckName(name), failure); failure != nil && err == nil {
			err = fmt.Errorf("%s %s: %w", kind, name, failure)
		}
	}
	for _, r := range p.Tables {
		add("table", r.Name, tables.QuestionFor(r))
	}
	for _, r := range p.Figures {
		add("figure", r.Name, figures.QuestionFor(r))
	}
	return all, timed, err
}

// fill adds all of a run's samples to the summaries.
func fill(ctx context.Context, run *results.Run, workers int, timed bool, summaries ...*summary.Summary) error {
	samples := run.Samples
	if timed {
		samples = run.TimedSamples
	}
	if summaries = slices.DeleteFunc(slices.Clone(summaries), func(s *summary.Summary) bool { return s == nil }); len(summaries) == 0 {
		return nil
	}
	for sample, err := range samples(ctx, cmp.Or(workers, runtime.GOMAXPROCS(0))) {
		if err != nil {
			return err
		}
		for _, s := range summaries {
			s.Add(sample)
		}
	}
	return nil
}

// Summarise reads a run for one question, which tables.Ask or figures.Plot can then answer.
func Summarise(ctx context.Context, run *results.Run, q summary.Question, workers int) (*summary.Summary, error) {
	s, timed, err := summary.NewFor(run.Experiment, summary.Selection{}, q)
	if err != nil {
		return nil, err
	}
	s.Labels, _ = summary.DistinctLabels(run.Experiment, run.Presentation.Labels)
	return s, fill(ctx, run, workers, timed, s)
}

// addRequests answers those of the experiment, in one more pass.
func (o *output) addRequests(ctx context.Context, run *results.Run, labels map[string]string) error {
	p := run.Presentation
	summaries, timed, err := summariesFor(run.Experiment, o.Selection, p)
	if err == nil {
		err = fill(ctx, run, o.workers, timed, summaries...)
	}
	for i := 0; err == nil && i < len(summaries); i++ {
		var name string
		var notes []string
		s := summaries[i]
		if s == nil {
			continue
		}
		s.Labels = labels
		if i < len(p.Tables) {
			var answer tables.Answer
			if answer, err = tables.Ask(s, p.Tables[i]); err == nil {
				o.addTable(answer.ForPeople, answer.ForPrograms)
			}
			name, notes = "table "+p.Tables[i].Name, answer.Notes
		} else {
			var parts []figures.Figure
			parts, notes, err = figures.Plot(run, s, p.Figures[i-len(p.Tables)])
			o.addFigures(parts)
			name = "figure " + p.Figures[i-len(p.Tables)].Name
		}
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		for _, note := range notes {
			o.Note(name + ": " + note)
		}
	}
	return err
}
