package store

import (
	"errors"
	"time"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// ErrIncomplete reports a piece that lacks some rows.
var ErrIncomplete = errors.New("some rows are missing")

// Batch converts the piece for results.Write, or returns ErrIncomplete.
func (p *Piece) Batch(d results.Design) (results.Batch, error) {
	if p.Tally(d).Missing > 0 {
		return results.Batch{}, ErrIncomplete
	}

	batch := results.Batch{Exhibits: p.Exhibits}
	for offset, entry := range p.Entries {
		record, err := entry.record(d, p.Family, p.First+offset)
		if err != nil {
			return results.Batch{}, err
		}
		batch.Records = append(batch.Records, record)
	}
	return batch, nil
}

// record converts an entry in which nothing is missing. Its times become fractions in the user's units.
func (e *Entry) record(d results.Design, family, index int) (results.Record, error) {
	sample := results.Sample{
		Family:      family,
		Index:       index,
		Instance:    e.Instance,
		Rows:        make([]results.Row, 0, d.RowsOf(family)),
		Times:       make([]time.Duration, 0, d.RowsOf(family)),
		SolverTimes: e.SolverTook(),
	}
	trials := d.Trials()

	for b, beta := range e.Betas(d.Betas) {
		in, err := e.Instance.WithBeta(beta)
		if err != nil {
			return results.Record{}, err
		}
		clock := in.Clock()
		inUnits := func(t Time) problem.Fraction { return in.InUnits(clock.Ticks(int64(t))) }

		inDesign := b
		if e.OwnBetas != nil {
			inDesign = d.BetaIndex(beta)
		}
		best, _ := e.Best(b)
		lower := inUnits(e.Lower[b])
		upper := inUnits(best)
		for t, values := range e.Values {
			if values[b] == Absent {
				continue
			}
			trial := trials[t]
			row := results.Row{Beta: inDesign, Algorithm: trial.Algorithm, Run: trial.Run, Lower: lower, Upper: upper}
			switch {
			case !values[b].isMeasured():
				// A row without a makespan is one that failed.
			case e.Ends == nil:
				row.Makespan = inUnits(values[b])
			default:
				row.Value = inUnits(values[b])
				row.Makespan = inUnits(e.Ends[t][b])
			}

			sample.Rows = append(sample.Rows, row)
			sample.Times = append(sample.Times, e.Took(t)[b])
			if e.CPU != nil {
				sample.CPUTimes = append(sample.CPUTimes, e.CPUTook(t)[b])
			}
		}
	}
	return results.Record{Sample: sample, SolverSeconds: e.Seconds, Failures: e.Failures}, nil
}
