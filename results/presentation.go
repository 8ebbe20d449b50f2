package results

// A Presentation is what an experiment asks of its report. It has no part in the results.
type Presentation struct {
	Tables  []TableRequest  `json:"tables,omitempty"`
	Figures []FigureRequest `json:"figures,omitempty"`
	// Labels replace the names of algorithms, families, factors and values.
	Labels map[string]string `json:"labels,omitempty"`
}

// A TableRequest has a line for each combination of the factors in Rows. docs/questions.md
// lists the factors and values, and the form of the conditions in Where.
type TableRequest struct {
	Name    string   `json:"name"`
	Title   string   `json:"title,omitempty"`
	Rows    []string `json:"rows,omitempty"`
	Where   []string `json:"where,omitempty"`
	Values  []string `json:"values,omitempty"`
	Compare bool     `json:"compare,omitempty"` // test each pair of algorithms, in place of Values

	Test    string   `json:"test,omitempty"`    // of a comparison: "t" if empty, "wilcoxon" or "friedman"
	Against string   `json:"against,omitempty"` // compare only this algorithm with each other
	Pool    []string `json:"pool,omitempty"`    // factors to average over, though they make rows unlike
	Total   bool     `json:"total,omitempty"`   // end in a line for all rows
}

// A FigureRequest plots the value Y against the factor X, with a curve for each level of
// the factor Series, and a panel for each combination of the factors in Panels.
type FigureRequest struct {
	Name   string   `json:"name"`
	Title  string   `json:"title,omitempty"`
	X      string   `json:"x,omitempty"`      // "beta" if empty
	Y      string   `json:"y,omitempty"`      // "mean" if empty
	Series string   `json:"series,omitempty"` // "algorithm" if empty
	Panels []string `json:"panels,omitempty"`
	Where  []string `json:"where,omitempty"`

	Pool      []string `json:"pool,omitempty"`      // as in a TableRequest
	Intervals bool     `json:"intervals,omitempty"` // draw the 95% confidence interval of each mean
}

// Format is Design.Format for the requests. A reader of an older format would pass over the keys
// that it does not know, and so answer another question under the same name.
func (p Presentation) Format() int {
	for _, r := range p.Tables {
		if r.Test != "" || r.Against != "" || len(r.Pool) > 0 || r.Total {
			return 3
		}
	}
	for _, r := range p.Figures {
		if len(r.Pool) > 0 || r.Intervals {
			return 3
		}
	}
	return 1
}
