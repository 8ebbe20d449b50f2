package render

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/results/internal/chart"
)

// wider allows for document fonts that need more room than the one measured here.
const wider = 1.2

// A pgfplotsWriter builds the source of one figure.
type pgfplotsWriter struct {
	grid
	source strings.Builder
}

// pgfplots returns source for \input that holds its own data and takes the document's fonts.
func pgfplots(f chart.Figure, page Page) string {
	w := &pgfplotsWriter{grid: page.arrange(f, wider)}
	w.printf(`%% Needs \usepackage{pgfplots} and \usepgfplotslibrary{groupplots}.`)
	w.printf(`\begin{minipage}{%.0fpt}\centering%s`, w.Width, texFont(w.FontSize))
	if w.title != "" {
		w.printf(`{%s}\par\smallskip`, texText(f.Title))
	}
	w.printf(`\pgfplotsset{compat=1.16}\begin{tikzpicture}`)

	w.beginGroup()
	for _, panel := range w.panels {
		w.writePanel(panel)
	}
	w.printf(`\end{groupplot}`)
	w.printf(`\end{tikzpicture}\par\smallskip`)

	for _, key := range f.Legend {
		for _, part := range w.wrapKey(key) {
			w.writeKey(part)
		}
	}
	w.printf(`\end{minipage}`)
	return w.source.String()
}

// printf adds a line to the source.
func (w *pgfplotsWriter) printf(format string, values ...any) {
	fmt.Fprintf(&w.source, format+"\n", values...)
}

// beginGroup opens the grid, with the options that all panels share.
func (w *pgfplotsWriter) beginGroup() {
	// TeX pads its texts, so the axes give up this much more.
	padding := 0.9 * w.FontSize
	columnGap := w.left + rightRoom*w.FontSize + padding/2
	rowGap := 0.0
	for row := 1; row < w.rows; row++ {
		rowGap = max(rowGap, w.below[row-1]+w.above[row]+padding)
	}

	w.printf(`\begin{groupplot}[group style={group size=%d by %d, horizontal sep=%.1fpt, vertical sep=%.1fpt},`,
		w.columns, w.rows, columnGap, rowGap)
	w.printf(`  scale only axis, width=%.1fpt, height=%.1fpt, axis lines*=left, clip=false, scaled ticks=false,`,
		w.axisWidth-padding, w.axisHeight-padding)
	w.printf(`  tick align=outside, major tick length=%.1fpt, minor tick length=0pt, grid style={%s},`,
		tickLength*w.scale(), w.texLineOptions(gridStyle))
	w.printf(`  tick label style={font=%s}, label style={inner sep=1pt, align=center},`, texFont(w.smallFont()))
	w.printf(`  title style={align=center, yshift=-6pt}]`)
}

func (w *pgfplotsWriter) writePanel(panel fittedPanel) {
	if panel.X.Knots != nil {
		w.printf("%% The x axis is not to scale. x counts these values from 0: %.9g", panel.X.Knots)
	}
	if panel.Y.Knots != nil {
		w.printf("%% The y axis is not to scale. y counts these values from 0: %.9g", panel.Y.Knots)
	}
	panel = withoutKnots(panel)

	w.printf(`\nextgroupplot[title={%s},`, texText(panel.Title))
	w.writeAxis("x", panel.X)
	if panel.tickAngle != 0 {
		w.printf("  xticklabel style={rotate=%.0f, anchor=east, inner sep=1pt, xshift=-2pt},", panel.tickAngle)
	}
	w.writeAxis("y", panel.Y)
	w.printf("  ymajorgrids=%t]", !panel.Y.NoGrid)

	// With no plot at all, pgfplots would ignore the limits.
	corners := []chart.Point{{X: panel.X.Min, Y: panel.Y.Min}, {X: panel.X.Max, Y: panel.Y.Max}}
	w.writePlot("corners", "draw=none", corners)

	for _, box := range panel.Boxes {
		w.writeBox(box)
	}
	for _, line := range panel.Lines {
		w.writePlot(line.Name, w.texLineOptions(line.Style), line.Points)
		if marked := line.Marked(panel.X); len(marked) > 0 {
			options := "only marks, " + w.texMarkOptions(line.Style, line.MarkerScale())
			w.writePlot("markers of "+line.Name, options, marked)
		}
	}
	for _, note := range panel.notes {
		w.writeNote(note)
	}
}

// withoutKnots returns the same picture on plain axes, since pgfplots knows no knots.
// Only lines are drawn in a panel that has any.
func withoutKnots(panel fittedPanel) fittedPanel {
	if panel.X.Knots == nil && panel.Y.Knots == nil {
		return panel
	}

	panel.Lines = slices.Clone(panel.Lines)
	for i, line := range panel.Lines {
		panel.Lines[i].Points = nil
		for _, point := range line.Points {
			moved := chart.Point{X: panel.X.Position(point.X), Y: panel.Y.Position(point.Y)}
			panel.Lines[i].Points = append(panel.Lines[i].Points, moved)
		}
	}
	panel.X = axisOfPositions(panel.X)
	panel.Y = axisOfPositions(panel.Y)
	return panel
}

func axisOfPositions(axis chart.Axis) chart.Axis {
	plain := axis
	plain.Knots = nil
	plain.Min = axis.Position(axis.Min)
	plain.Max = axis.Position(axis.Max)
	plain.Ticks = nil
	for _, tick := range axis.Ticks {
		plain.Ticks = append(plain.Ticks, chart.Tick{Value: axis.Position(tick.Value), Label: tick.Label})
	}
	return plain
}

// writeAxis adds the options of the axis "x" or "y".
func (w *pgfplotsWriter) writeAxis(name string, axis chart.Axis) {
	mode := "normal"
	if axis.Log {
		mode = "log"
	}

	var values, labels []string
	for _, tick := range axis.Ticks {
		values = append(values, fmt.Sprintf("%.10g", tick.Value))
		labels = append(labels, "{"+texText(tick.Label)+"}")
	}
	if len(values) == 0 {
		values = []string{`\empty`} // or pgfplots would choose ticks itself
	}

	options := []string{
		name + "mode=" + mode,
		name + fmt.Sprintf("min=%.10g", axis.Min),
		name + fmt.Sprintf("max=%.10g", axis.Max),
		name + "label={" + texText(axis.Label) + "}",
		name + "tick={" + strings.Join(values, ",") + "}",
		name + "ticklabels={" + strings.Join(labels, ",") + "}",
	}
	w.printf("  %s,", strings.Join(options, ", "))
}

// writePlot adds a table of points, under a comment with its name.
func (w *pgfplotsWriter) writePlot(name, options string, points []chart.Point) {
	w.printf("%% %s", texText(chart.Plain(name)))
	w.printf(`\addplot[%s] table {`, options)
	w.printf("x y")
	for _, p := range points {
		w.printf("%.9g %.9g", p.X, p.Y)
	}
	w.printf("};")
}

func texPoint(p chart.Point) string { return fmt.Sprintf("(axis cs:%.9g,%.9g)", p.X, p.Y) }

func (w *pgfplotsWriter) writeBox(box chart.Box) {
	options := w.texLineOptions(chart.Style{Color: axisColor, Width: box.Edge})
	if box.Fill.A > 0 {
		options += ", fill=" + texColor(box.Fill)
	}
	w.printf(`\draw[%s] %s rectangle %s;`, options, texPoint(box.From), texPoint(box.To))
}

func (w *pgfplotsWriter) writeNote(note fittedNote) {
	anchor := "center"
	if note.Left {
		anchor = "west"
	}
	rightwards := 0 - note.shift // this avoids −0
	w.printf(`\node[anchor=%s, xshift=%.1fpt, inner sep=0pt, text=%s, font=%s] at %s {%s};`,
		anchor, rightwards, texColor(note.Color), texFont(note.size), texPoint(note.At), texText(note.Text))
}

// writeKey adds a key to the legend, which is a paragraph that TeX breaks between keys.
func (w *pgfplotsWriter) writeKey(key chart.Key) {
	var swatch string
	switch {
	case key.Patch.A > 0:
		swatch = fmt.Sprintf(`\draw[line width=0.3pt, fill=%s] (0,-0.4em) rectangle (1.8em,0.4em);`,
			texColor(key.Patch))
	case key.Capped:
		swatch = fmt.Sprintf(`\path (-0.6em,0) -- (0.6em,0);\draw[%s, |-|] (0,-0.5em) -- (0,0.5em);`,
			w.texLineOptions(key.Style))
	default:
		swatch = fmt.Sprintf(`\draw[%s] (0,0) -- (2.6em,0);\path[%s] plot coordinates {(1.3em,0)};`,
			w.texLineOptions(key.Style), w.texMarkOptions(key.Style, 1))
	}
	w.printf(`\mbox{\tikz[baseline=-0.6ex]{%s}~%s}\hspace{0.8em}`, swatch, texText(key.Label))
}

// StrainsTeX reports whether pdflatex may fail on the figure's pgfplots source. Measured with
// TeX Live 2022: of its 5 million words of memory, 1.9 are gone once pgfplots is loaded.
// A mark holds about 110 until the page is shipped, and a point 100 until its panel is drawn.
// Separate lines, such as the bars of unproved optima, cost more time than memory: 6,700 took over 100 s.
func StrainsTeX(f chart.Figure) bool {
	const (
		wordsPerMark  = 110
		wordsPerPoint = 100
		spareWords    = 2_500_000 // leaves some for the user's document
		mostLines     = 3000
	)

	var marks, lines int
	var mostPoints int // in one panel
	for _, panel := range f.Panels {
		points := 0
		for _, line := range panel.Lines {
			points += len(line.Points)
			marks += len(line.Marked(panel.X))
		}
		marks += len(panel.Boxes)
		lines += len(panel.Lines) + len(panel.X.Ticks) // each tick is a path and a node too
		mostPoints = max(mostPoints, points)
	}

	words := wordsPerMark*marks + wordsPerPoint*mostPoints
	return words > spareWords || lines > mostLines
}
