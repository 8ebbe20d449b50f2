// Package render writes a chart.Figure as a picture, or as pgfplots source.
//
// Call Write with the Page that the figure has and a format. The same figure always
// gives the same bytes.
//
// Every format starts from one grid of panels (layout.go), which measures every text, and wraps,
// turns or thins it until it has room (fit.go, ticks.go). pgfplots source is written straight from
// that. The other formats are drawn on a canvas of gonum/plot: the axes (drawing.go), the panels'
// contents (contents.go) and the legend. This package sets all text (lettering.go). PNG and
// EPS get the text as filled outlines. PDF and SVG keep it as text, with the letters
// of the font that it needs.
//
// Lengths are in points. One in ems is a multiple of the font size.
package render
