package results

import (
	"slices"
	"strings"
)

// A column is one of results.csv that is no factor of the design. Every run has the common
// columns. The factors follow these, and then the optional columns that the run needs.
//
// This list alone fixes their order: the header and the rows are both written from
// arrays that it indexes, and a reader finds each column by its name. Users' scripts
// may count on the order, so a new column goes at the end.
type column int

const (
	familyColumn column = iota
	nColumn
	instanceColumn
	betaColumn
	algorithmColumn
	makespanColumn
	optimumLowerColumn
	optimumUpperColumn
	ratioLowerColumn
	ratioUpperColumn
	statusColumn
	periodColumn
	totalWorkColumn
	betaFloatColumn
	makespanFloatColumn
	optimumLowerFloatColumn
	optimumUpperFloatColumn
	periodFloatColumn
	totalWorkFloatColumn
	valueColumn
	valueFloatColumn
	modelColumn

	maintenanceColumn
	runColumn
	seedColumn

	columnCount
	commonColumnCount = maintenanceColumn
)

var columnNames = [columnCount]string{
	familyColumn:            "family",
	nColumn:                 "n",
	instanceColumn:          "instance",
	betaColumn:              "beta",
	algorithmColumn:         "algorithm",
	makespanColumn:          "makespan",
	optimumLowerColumn:      "optimum_lower",
	optimumUpperColumn:      "optimum_upper",
	ratioLowerColumn:        "ratio_lower",
	ratioUpperColumn:        "ratio_upper",
	statusColumn:            "status",
	periodColumn:            "period",
	totalWorkColumn:         "total_work",
	betaFloatColumn:         "beta_float",
	makespanFloatColumn:     "makespan_float",
	optimumLowerFloatColumn: "optimum_lower_float",
	optimumUpperFloatColumn: "optimum_upper_float",
	periodFloatColumn:       "period_float",
	totalWorkFloatColumn:    "total_work_float",
	valueColumn:             "value",
	valueFloatColumn:        "value_float",
	modelColumn:             "model",
	maintenanceColumn:       "maintenance",
	runColumn:               "run",
	seedColumn:              "seed",
}

func (c column) String() string { return columnNames[c] }

func optionalColumns(d Design) (columns []column) {
	if slices.ContainsFunc(d.Families, Family.GivesMaintenance) {
		columns = append(columns, maintenanceColumn)
	}
	if d.hasSeeds() {
		columns = append(columns, runColumn, seedColumn)
	}
	return columns
}

// rowsHeader returns the first line of results.csv. A factor that is named like
// another column gets a suffix.
func rowsHeader(d Design) string {
	var optional []string
	for _, c := range optionalColumns(d) {
		optional = append(optional, c.String())
	}

	names := slices.Clone(columnNames[:commonColumnCount])
	for _, factor := range d.Factors {
		if slices.Contains(names, factor) || slices.Contains(optional, factor) {
			factor += "_factor"
		}
		names = append(names, quotedName(factor))
	}
	return strings.Join(append(names, optional...), ",") + "\n"
}
