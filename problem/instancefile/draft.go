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
	name     string
	line     int32
	values   [roles - periodRole]value
	timesIn  heading // for its unit
	times    []token
	copies   []token  // empty, or one for each time
	jobNames []string // empty, or one for each time
}

// A value holds for a whole instance.
type value struct {
	token
	under   heading
	inModel bool // it stands in a JSON model, where it can mean nothing else
}

func (d *draft) value(r role) *value { return &d.values[r-periodRole] }

func tokensOf(drafts []draft) iter.Seq[token] {
	return func(yield func(token) bool) {
		for _, d := range drafts {
			for _, tokens := range [][]token{{d.value(periodRole).token, d.value(maintenanceRole).token, d.value(betaRole).token, d.value(earliestRole).token, d.value(redoRole).token}, d.times} {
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
	for i := range drafts {
		for r := periodRole; r < roles; r++ {
			if own := drafts[i].value(r); own.text == "" {
				*own = f.stated[r]
			}
		}
	}
	if err := f.settleDecimal(tokensOf(drafts)); err != nil {
		return nil, err
	}
	f.settleFloats(tokensOf(drafts))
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
	kinds := int64(len(d.times))
	if len(d.copies) > 0 {
		if err := f.repeat(&d); err != nil {
			return problem.Instance{}, err
		}
	}
	if stated := d.value(declaredRole); stated.text != "" {
		if declared, err := f.count(stated.token, "n"); err != nil || declared != int64(len(d.times)) && declared != kinds {
			return problem.Instance{}, cmp.Or(err, f.errorf(stated.line, "n is %d, but there are %d jobs", declared, len(d.times)))
		}
	}
	model, err := f.model(d)
	if err != nil {
		return problem.Instance{}, err
	}
	jobs := make([]problem.Fraction, len(d.times))
	for j, t := range d.times {
		var err error
		if jobs[j], err = f.time(t, "a job's time"); err != nil {
			return problem.Instance{}, err
		}
	}
	period, maintenance, err := f.calendar(d)
	if err != nil {
		return problem.Instance{}, err
	}
	in, err := model.NewInstance(d.name, period, maintenance, jobs)
	if in.JobNames = d.jobNames; err == nil {
		err = in.Validate()
	}
	if fault, ok := errors.AsType[*problem.JobError](err); ok {
		d.line = d.times[fault.Job].line
	}
	if err != nil {
		return problem.Instance{}, f.errorf(d.line, "%w", offerRounding(err, slices.ContainsFunc(jobs, func(job problem.Fraction) bool { return job.Den() > 1 })))
	}
	return in, nil
}

// calendar returns T and t, from the options first and from the file second.
func (f *file) calendar(d draft) (period, maintenance problem.Fraction, err error) {
	switch {
	case f.Period != nil:
		period = *f.Period
	case d.value(periodRole).text == "":
		err = f.errorf(d.line, "no period is given; supply it with --period")
	default:
		period, err = f.inUnitOfTimes(d, periodRole, "the period")
	}
	var beta problem.Fraction
	switch {
	case err != nil:
	case f.Maintenance != nil:
		return period, *f.Maintenance, nil
	case f.Beta != nil:
		beta = *f.Beta
	case d.value(maintenanceRole).text != "":
		maintenance, err = f.inUnitOfTimes(d, maintenanceRole, "the maintenance time")
		return period, maintenance, err
	case d.value(betaRole).text != "":
		beta, err = f.number(d.value(betaRole).token, "beta")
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

func (f *file) inUnitOfTimes(d draft, r role, what string) (problem.Fraction, error) {
	v := d.value(r)
	time, err := f.time(v.token, what)
	if err != nil {
		return time, err
	}
	factor, err := v.under.inUnitOf(d.timesIn)
	if err == nil && factor != problem.Whole(1) {
		f.notef(v.line, "converted %q to the unit of %q", v.under.text, d.timesIn.text)
		time, err = time.Mul(factor)
	}
	if err != nil {
		return time, f.errorf(v.line, "%w", err)
	}
	return time, nil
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
