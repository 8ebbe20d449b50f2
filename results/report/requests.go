package report

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"reflect"
	"regexp"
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
		return fmt.Errorf("the name %q is too long for a file: it takes %d bytes in UTF-8, and may take %d",
			name, len(name), maxNameBytes)
	}

	// Some file systems ignore case.
	taken := slices.Concat(tables.Names(), figures.Names(), []string{NoFigures})
	if slices.Contains(taken, withoutPartNumber(strings.ToLower(name))) {
		return fmt.Errorf("the name %q is taken by a built-in table or figure", name)
	}
	return nil
}

// CheckRequests refuses a request that a run of the design could not answer.
func CheckRequests(d results.Design, p results.Presentation) error {
	a, err := newAgenda(d, summary.Selection{}, p)
	if err != nil {
		return err
	}
	for _, table := range a.tables {
		if err := tables.CheckRequest(table.summary, table.TableRequest); err != nil {
			return fmt.Errorf("table %s: %w", table.Name, err)
		}
	}
	for _, figure := range a.figures {
		if err := figures.CheckRequest(figure.summary, figure.FigureRequest); err != nil {
			return fmt.Errorf("figure %s: %w", figure.Name, err)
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
	s.Labels, _ = summary.DistinctLabels(run.Experiment, run.Presentation.Labels) // the sweep gave the warnings
	return s, fill(samplesOf(ctx, run, Options{Workers: workers}.workerCount(), timed), s)
}

func samplesOf(ctx context.Context, run *results.Run, workers int, timed bool) iter.Seq2[*results.Sample, error] {
	if timed {
		return run.TimedSamples(ctx, workers)
	}
	return run.Samples(ctx, workers)
}

// fill adds every sample to each of the summaries.
func fill(samples iter.Seq2[*results.Sample, error], summaries ...*summary.Summary) error {
	for sample, err := range samples {
		if err != nil {
			return err
		}
		for _, s := range summaries {
			s.Add(sample)
		}
	}
	return nil
}

// An agenda is the tables and figures that an experiment requests, each with a Summary of its own.
type agenda struct {
	design    results.Design
	selection summary.Selection

	tables    []requestedTable
	figures   []requestedFigure
	summaries []*summary.Summary // of them all
	timed     bool               // some Summary needs timed samples
}

type requestedTable struct {
	results.TableRequest
	summary *summary.Summary
}

type requestedFigure struct {
	results.FigureRequest
	summary *summary.Summary
}

// newAgenda leaves out a request of which the selection leaves nothing. Its summaries are still empty.
func newAgenda(d results.Design, selection summary.Selection, p results.Presentation) (*agenda, error) {
	a := &agenda{design: d, selection: selection}
	for _, r := range p.Tables {
		s, err := a.prepare(r.Name, tables.QuestionFor(r))
		if err != nil {
			return nil, fmt.Errorf("table %s: %w", r.Name, err)
		}
		lacksRival := s != nil && r.Against != "" && !slices.Contains(s.Design.AlgorithmNames(), r.Against)
		if s != nil && (a.selectsAll() || !lacksRival) {
			a.tables = append(a.tables, requestedTable{r, s})
		}
	}
	for _, r := range p.Figures {
		s, err := a.prepare(r.Name, figures.QuestionFor(r))
		if err != nil {
			return nil, fmt.Errorf("figure %s: %w", r.Name, err)
		}
		if s != nil {
			a.figures = append(a.figures, requestedFigure{r, s})
		}
	}
	return a, nil
}

func (a *agenda) selectsAll() bool { return reflect.DeepEqual(a.selection, summary.Selection{}) }

// prepare adds a Summary for one request. It returns nil, and no error, if the selection leaves nothing of it.
func (a *agenda) prepare(name string, q summary.Question) (*summary.Summary, error) {
	if err := CheckName(name); err != nil {
		return nil, err
	}

	s, timed, err := summary.NewFor(a.design, a.selection, q)
	if errors.Is(err, summary.ErrEmpty) && !a.selectsAll() {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}

	a.summaries = append(a.summaries, s)
	a.timed = a.timed || timed
	return s, nil
}

// addRequests answers those of the experiment, all in one more pass over the run.
func (o *output) addRequests(ctx context.Context, run *results.Run, labels map[string]string) error {
	a, err := newAgenda(run.Experiment, o.Selection, run.Presentation)
	if err != nil || len(a.summaries) == 0 {
		return err
	}
	for _, s := range a.summaries {
		s.Labels = labels
	}
	if err := fill(samplesOf(ctx, run, o.workerCount(), a.timed), a.summaries...); err != nil {
		return err
	}

	for _, table := range a.tables {
		answer, err := tables.Ask(table.summary, table.TableRequest)
		if err != nil {
			return fmt.Errorf("table %s: %w", table.Name, err)
		}
		o.addTable(answer.ForPeople, answer.ForPrograms)
		o.noteAll("table "+table.Name, answer.Notes)
	}
	for _, figure := range a.figures {
		parts, notes, err := figures.Plot(run, figure.summary, figure.FigureRequest)
		if err != nil {
			return fmt.Errorf("figure %s: %w", figure.Name, err)
		}
		o.addFigures(parts)
		o.noteAll("figure "+figure.Name, notes)
	}
	return nil
}

func (o *output) noteAll(about string, notes []string) {
	for _, note := range notes {
		o.Note(about + ": " + note)
	}
}
