package results

import (
	"bytes"

	"github.com/ratiolab/ratiolab/problem"
)

var (
	emptyField = newField("")

	// These are the values of the column status.
	provedField   = newField("proved")
	unprovedField = newField("unproved")
	failedField   = newField("failed")
)

// A rowEncoder writes lines of results.csv. It keeps the cells of the last row, and for the
// next one spells only those that change: most belong to the job set, or to its optimum at one β.
type rowEncoder struct {
	*encoder
	// cells is the current row. A cell's bytes never change, so that columns can share them.
	cells [commonColumnCount]field
	// spelled holds the numbers of the current sample, to which the cells point.
	spelled []byte
	// seeds has those of the current sample's runs so far, from the first.
	seeds []field
}

// appendRows appends a sample's lines.
func (r *rowEncoder) appendRows(text []byte, sample *Sample) []byte {
	r.spelled = r.spelled[:0]
	r.seeds = r.seeds[:0]
	r.setJobSet(sample)
	for i := range sample.Rows {
		row := &sample.Rows[i]
		if i == 0 || !haveSameOptimum(row, &sample.Rows[i-1]) {
			r.setOptimum(row)
		}
		r.setOutcome(row)

		text = appendFields(text, r.cells[:commonColumnCount])
		text = append(text, r.factors[sample.Family][row.Algorithm]...)
		for _, c := range r.optional {
			text = append(text, r.optionalCell(c, sample, row)...)
		}
		text = endLine(text)
	}
	return text
}

func haveSameOptimum(a, b *Row) bool {
	return a.Beta == b.Beta && a.Lower == b.Lower && a.Upper == b.Upper
}

// setJobSet sets the cells that all rows of a sample share.
func (r *rowEncoder) setJobSet(sample *Sample) {
	in := sample.Instance
	cells := &r.cells
	cells[familyColumn] = r.families[sample.Family]
	cells[nColumn] = intField(len(in.Jobs))
	cells[instanceColumn] = intField(sample.Index)
	cells[modelColumn] = r.models[sample.Family]
	cells[periodColumn], cells[periodFloatColumn] = r.spellNumber(in.InUnits(problem.Whole(in.Period)))
	cells[totalWorkColumn], cells[totalWorkFloatColumn] = r.spellNumber(in.InUnits(problem.Whole(in.TotalWork())))
}

// setOptimum sets the cells of β and of the optimum there.
func (r *rowEncoder) setOptimum(row *Row) {
	cells := &r.cells
	cells[betaColumn] = r.betas[row.Beta]
	cells[betaFloatColumn] = r.floatBetas[row.Beta]
	cells[optimumLowerColumn], cells[optimumLowerFloatColumn] = r.spellNumber(row.Lower)
	if row.Proved() {
		cells[optimumUpperColumn] = cells[optimumLowerColumn]
		cells[optimumUpperFloatColumn] = cells[optimumLowerFloatColumn]
	} else {
		cells[optimumUpperColumn], cells[optimumUpperFloatColumn] = r.spellNumber(row.Upper)
	}
}

// outcomeColumns are empty in the row of an algorithm that failed.
var outcomeColumns = []column{
	makespanColumn, makespanFloatColumn, valueColumn, valueFloatColumn, ratioLowerColumn, ratioUpperColumn,
}

// setOutcome sets the cells that say how the row's algorithm did.
func (r *rowEncoder) setOutcome(row *Row) {
	cells := &r.cells
	cells[algorithmColumn] = r.algorithms[row.Algorithm]
	if row.Failed() {
		for _, c := range outcomeColumns {
			cells[c] = emptyField
		}
		cells[statusColumn] = failedField
		return
	}

	cells[makespanColumn], cells[makespanFloatColumn] = r.spellNumber(row.Makespan)
	if cost := row.Cost(); cost == row.Makespan {
		cells[valueColumn] = cells[makespanColumn]
		cells[valueFloatColumn] = cells[makespanFloatColumn]
	} else {
		cells[valueColumn], cells[valueFloatColumn] = r.spellNumber(cost)
	}

	lower, upper := row.Ratios()
	cells[ratioLowerColumn] = r.spellFloat(lower)
	if row.Proved() {
		cells[ratioUpperColumn] = cells[ratioLowerColumn]
		cells[statusColumn] = provedField
	} else {
		cells[ratioUpperColumn] = r.spellFloat(upper)
		cells[statusColumn] = unprovedField
	}
}

func (r *rowEncoder) optionalCell(c column, sample *Sample, row *Row) field {
	switch c {
	case maintenanceColumn:
		period := sample.Instance.InUnits(problem.Whole(sample.Instance.Period))
		time, _ := r.design.Betas[row.Beta].Mul(period) // it fits, since the row was measured
		return newField(FloatText(time))
	case runColumn:
		return intField(max(row.Run, 1))
	default:
		return r.seedCell(sample, row.Run)
	}
}

// seedCell derives each seed of a sample once, since that reads all its jobs.
func (r *rowEncoder) seedCell(sample *Sample, run int) field {
	if run == 0 {
		return emptyField
	}
	for len(r.seeds) < run {
		seed := r.design.SeedOf(sample.Instance, len(r.seeds)+1)
		r.seeds = append(r.seeds, intField(int(seed)))
	}
	return r.seeds[run-1]
}

// spellNumber returns a number's exact text, and its FloatText.
func (r *rowEncoder) spellNumber(value problem.Fraction) (exact, float field) {
	start := len(r.spelled)
	r.spelled, _ = value.AppendText(r.spelled)
	exact = r.endField(start)

	hasDecimalForm := value.Den() == 1 || bytes.IndexByte(exact, '/') < 0
	if hasDecimalForm {
		return exact, exact
	}
	return exact, r.spellFloat(value.Float())
}

func (r *rowEncoder) spellFloat(value float64) field {
	start := len(r.spelled)
	r.spelled = appendFloat(r.spelled, value)
	return r.endField(start)
}

// endField makes a field of what has been spelled from start on.
func (r *rowEncoder) endField(start int) field {
	r.spelled = append(r.spelled, ',')
	return r.spelled[start:]
}
