package proved

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/results/internal/latex"
)

// This file sets a curve's texts as a paper would.

// A notation has the signs of plain text or of LaTeX.
type notation struct {
	names      *strings.Replacer
	squareRoot string // a template, as is fraction
	fraction   string // empty to keep the slash
	atMost     string
	atLeast    string
	times      string
}

var (
	plain = notation{
		names:      strings.NewReplacer("beta", "β", "delta", "δ", "*", "", "-", "−"),
		squareRoot: "√$1",
		atMost:     "≤",
		atLeast:    "≥",
		times:      "×",
	}
	inLaTeX = notation{
		names:      strings.NewReplacer("beta", `\beta`, "delta", `\delta`, "*", ""),
		squareRoot: `\sqrt{$1}`,
		fraction:   `\frac{$1$2}{$3$4}`,
		atMost:     `\le`,
		atLeast:    `\ge`,
		times:      `\times`,
	}
)

var (
	squareRoot = regexp.MustCompile(`sqrt\((\d+)\)`)
	// Each side of a fraction is a sum in brackets, or a product. A sum may stand before that product too.
	fraction   = regexp.MustCompile(`(?:\(([^()]+)\)|([^-+()/]+))/(?:\(([^()]+)\)|([^-+()/]+))`)
	binarySign = regexp.MustCompile(`([^({])([-+])`)
)

func (n notation) expression(text string) string {
	text = squareRoot.ReplaceAllString(text, n.squareRoot)
	if n.fraction != "" {
		text = fraction.ReplaceAllString(text, n.fraction)
	}
	return n.names.Replace(binarySign.ReplaceAllString(text, "$1 $2 "))
}

func (n notation) inequalities(r Range) string {
	beta := n.expression("beta")
	from := n.expression(r.From)
	switch {
	case r.From == r.To:
		return beta + " = " + from
	case r.To == "inf":
		return fmt.Sprint(beta, " ", signIf(r.FromIncluded, n.atLeast, ">"), " ", from)
	}
	lower := signIf(r.FromIncluded, n.atMost, "<")
	upper := signIf(r.ToIncluded, n.atMost, "<")
	return strings.Join([]string{from, lower, beta, upper, n.expression(r.To)}, " ")
}

func signIf(isIncluded bool, weak, strict string) string {
	if isIncluded {
		return weak
	}
	return strict
}

// jobs returns a text for each run of equal jobs. Their order stays, since an algorithm may depend on it.
func (n notation) jobs(f Family) []string {
	var texts []string
	for left := f.Jobs; len(left) > 0; {
		count := slices.IndexFunc(left, func(job string) bool { return job != left[0] })
		if count < 0 {
			count = len(left)
		}
		text := n.expression(left[0])
		if count > 1 && strings.ContainsAny(left[0], "+-") {
			text = "(" + text + ")"
		}
		if count > 1 {
			text = fmt.Sprint(count, " ", n.times, " ", text)
		}
		texts = append(texts, text)
		left = left[count:]
	}
	return texts
}

// String gives the range as inequalities, such as 0 ≤ β < 1/2.
func (r Range) String() string { return plain.inequalities(r) }

// Supremum gives the piece's formula for a reader, or says why it has none.
func (p Piece) Supremum() string {
	switch {
	case p.Unbounded:
		return "unbounded"
	case p.NoInstance:
		return "no instance"
	default:
		return plain.expression(p.Formula)
	}
}

// Times gives the family's instance for a reader, such as T = 1; jobs 1, 4 × 1/2.
func (f Family) Times() string {
	return fmt.Sprintf("T = %s; jobs %s", plain.expression(f.Period), strings.Join(plain.jobs(f), ", "))
}

// WriteLaTeX writes the curve as a formula with cases, and a list of its families. It needs the package amsmath.
func (c Curve) WriteLaTeX(w io.Writer) error {
	subject := fmt.Sprintf("%s on %s, for %s,", c.Name(), c.Model.Title(), c.Instances())
	lines := []string{
		`% Needs \usepackage{amsmath}.`,
		"The supremum of the ratio of " + latex.Text(subject) + " is",
		`\[`,
		`\begin{cases}`,
	}
	for _, piece := range c.Pieces {
		lines = append(lines, fmt.Sprintf(`\displaystyle %s & \text{if } %s \\[2ex]`,
			piece.inLaTeX(), inLaTeX.inequalities(piece.Range)))
	}
	lines = append(lines, `\end{cases}`, `\]`, `These instances approach it as $\delta \to 0$:`, `\begin{itemize}`)

	for _, piece := range c.Pieces {
		for _, f := range piece.Families {
			lines = append(lines, fmt.Sprintf(`\item for $%s$, $T = %s$ and the jobs $%s$`,
				inLaTeX.inequalities(f.Range), inLaTeX.expression(f.Period), strings.Join(inLaTeX.jobs(f), "$, $")))
		}
	}
	_, err := fmt.Fprintln(w, strings.Join(append(lines, `\end{itemize}`), "\n"))
	return err
}

func (p Piece) inLaTeX() string {
	switch {
	case p.Unbounded:
		return `\infty`
	case p.NoInstance:
		return `\text{no instance}`
	default:
		return inLaTeX.expression(p.Formula)
	}
}
