package store

import (
	"fmt"

	"github.com/ratiolab/ratiolab/results"
)

// Absorb adds what another piece of the same block and design knows. It may take over the other's
// entries without copying them. It fails, perhaps half done, where the two contradict each other.
func (p *Piece) Absorb(other *Piece, d results.Design) error {
	for i, entry := range other.Entries {
		if entry == nil {
			continue
		}
		if p.Entries[i] == nil {
			p.Entries[i] = entry
		} else if err := p.Entries[i].Absorb(entry, d); err != nil {
			return err
		}
	}

	for _, exhibit := range other.Exhibits {
		p.Offer(exhibit)
	}
	p.AddImports(other.Imports)
	return nil
}

// Absorb adds what another entry of the same design knows, and leaves that one unchanged. It fails,
// perhaps half done, where the two contradict each other.
func (e *Entry) Absorb(other *Entry, d results.Design) error {
	if !e.Instance.SameJobSet(other.Instance) {
		return fmt.Errorf("the jobs of %q differ", e.Instance.Name)
	}

	for b, beta := range e.Betas(d.Betas) {
		if !e.Tighten(b, other.Lower[b], other.Upper[b]) {
			return fmt.Errorf("the optima of %q at β = %v differ", e.Instance.Name, beta)
		}
		for t := range e.Values {
			if !e.absorbRow(other, t, b) {
				algorithm := d.Algorithms[d.Trials()[t].Algorithm].Name
				return fmt.Errorf("the makespans of %s on %q at β = %v differ", algorithm, e.Instance.Name, beta)
			}
		}
	}

	e.Durations.fillIn(other.Durations)
	e.CPU.fillIn(other.CPU)
	e.Seconds = max(e.Seconds, other.Seconds)
	e.Failures = append(e.Failures, other.Failures...)
	e.TidyFailures(d)
	return nil
}

// absorbRow keeps the row that says more: a measurement says more than a failure, and a failure
// more than a missing row. It reports whether the two agree, as all but two different measurements do.
func (e *Entry) absorbRow(other *Entry, trial, beta int) bool {
	mine := e.Values[trial][beta]
	theirs := other.Values[trial][beta]
	if mine.isMeasured() && theirs.isMeasured() && mine != theirs {
		return false
	}

	if mine == Missing || theirs.isMeasured() {
		e.Values[trial][beta] = theirs
		if e.Ends != nil {
			e.Ends[trial][beta] = other.Ends[trial][beta]
		}
	}
	return true
}
