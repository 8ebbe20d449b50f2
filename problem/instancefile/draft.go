package instancefile

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
)

// A draft is an instance as a parser found it, before its numbers are read.
type draft struct {
	name                      string
	line                      int32
	period, maintenance, beta token
	declared                  token // the number of jobs, if the file states it
	times                     []token
	copies                    []token  // empty, or one for each time
	jobNames                  []string // empty, or one for each time
}

func tokensOf(drafts []draft) iter.Seq[token] {
	return func(yield func(token) bool) {
		for _, d := range drafts {
			for _, tokens := range [][]token{{d.period, d.maintenance, d.beta}, d.times} {
				for _, t := range tokens {
					if !yield(t) {
						return
					}
				}
			}
		}
	}
}

func (f *file) build(drafts []draft) ([]problem.Instance, error) {
	if err := f.settleDecimal(tokensOf(drafts)); err != nil {
		return nil, err
	}
	instances := make([]problem.Instance, len(drafts))
	for i, d := range drafts {
		if d.name == "" {
			if d.name = f.stem(); len(drafts) > 1 {
				d.name = fmt.Sprintf("%s#%d", d.name, i+1)
			}
		}
		var err error
		if instances[i], err = f.instance(d); err != nil {
			return nil, err
		}
	}
	return instances, nil
}

func (f *file) instance(d draft) (problem.Instance, error) {
	if len(d.copies) > 0 {
		if err := f.repeat(&d); err != nil {
			return problem.Instance{}, err
		}
	}
	if d.declared.text != "" {
		if declared, err := f.count(d.declared, "n"); err != nil || declared != int64(len(d.times)) {
			return problem.Instance{}, cmp.Or(err, f.errorf(d.declared.line, "n is %d, but there are %d jobs", declared, len(d.times)))
		}
	}
	jobs := make([]problem.Fraction, len(d.times))
	for j, t := range d.times {
		var err error
		if jobs[j], err = f.number(t, "a job's time"); err != nil {
			return problem.Instance{}, err
		}
	}
	period, maintenance, err := f.calendar(d)
	if err != nil {
		return problem.Instance{}, err
	}
	in, err := problem.NewInstance(d.name, period, maintenance, jobs)
	if in.JobNames = d.jobNames; err == nil {
		err = in.Validate()
	}
	if fault, ok := errors.AsType[*problem.JobError](err); ok {
		d.line = d.times[fault.Job].line
	}
	if err != nil {
		return problem.Instance{}, f.errorf(d.line, "%w", err)
	}
	return in, nil
}

// calendar returns T and t, from the options first and from the file second.
func (f *file) calendar(d draft) (period, maintenance problem.Fraction, err error) {
	switch {
	case f.Period != nil:
		period = *f.Period
	case d.period.text == "":
		err = f.errorf(d.line, "no period is given; supply it with --period")
	default:
		period, err = f.number(d.period, "the period")
	}
	var beta problem.Fraction
	switch {
	case err != nil:
	case f.Maintenance != nil:
		return period, *f.Maintenance, nil
	case f.Beta != nil:
		beta = *f.Beta
	case d.maintenance.text != "":
		maintenance, err = f.number(d.maintenance, "the maintenance time")
		return period, maintenance, err
	case d.beta.text != "":
		beta, err = f.number(d.beta, "beta")
	default:
		err = f.errorf(d.line, "no maintenance time is given; supply it with --maintenance or --beta")
	}
	if err == nil {
		if maintenance, err = beta.Mul(period); err != nil {
			err = f.errorf(d.line, "β = %v times the period %v is %w", beta, period, err)
		}
	}
	return period, maintenance, err
}

// repeat writes out the copies, once it knows that their sum is within the limit.
func (f *file) repeat(d *draft) error {
	counts := make([]int, len(d.copies))
	for i, t := range d.copies {
		count, err := f.count(t, "the number of copies")
		if err = cmp.Or(err, f.countJobs(t.line, count-1)); err != nil {
			return err
		}
		counts[i] = int(count)
	}
	times, names := d.times, d.jobNames
	d.times, d.jobNames = nil, nil
	for i, count := range counts {
		d.times = append(d.times, slices.Repeat(times[i:i+1], count)...)
		if len(names) > 0 {
			d.jobNames = append(d.jobNames, slices.Repeat(names[i:i+1], count)...)
		}
	}
	return nil
}
