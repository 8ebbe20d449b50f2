// Package latex escapes text for pdfLaTeX, LuaLaTeX and XeLaTeX alike.
//
// Every name or label of a user's must pass through Text, or through Paragraph
// in a narrow column, before it enters a table or a figure.
package latex

import (
	"fmt"
	"strings"
	"unicode"
)

// spellings has the characters that cannot stand in LaTeX source as they are.
// Brackets and the star get braces since they could be read as an argument of
// the \\ before them; the hyphen, so that two make no dash.
var spellings = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'[': `{[}`, ']': `{]}`, '*': `{*}`, '-': `{-}`, '"': `\texttt{"}`, '`': `\textasciigrave{}`,
	'–': `--`, '—': `---`, '…': `\ldots{}`, '‘': "`", '’': `'`, '“': "``", '”': `''`,
	'α': `$\alpha$`, 'β': `$\beta$`, 'γ': `$\gamma$`, 'δ': `$\delta$`, 'ε': `$\varepsilon$`, 'λ': `$\lambda$`,
	'μ': `$\mu$`, 'σ': `$\sigma$`, 'τ': `$\tau$`, '±': `$\pm$`, '≤': `$\le$`, '≥': `$\ge$`, '≈': `$\approx$`,
	'−': `$-$`, '×': `$\times$`, '·': `$\cdot$`, '→': `$\to$`, '∞': `$\infty$`, '†': `$\dagger$`,
	'χ': `$\chi$`, '²': `\textsuperscript{2}`,
}

// accented lists the letters that pdfLaTeX sets with its default fonts, and a few signs.
const accented = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ" +
	"ĆćČčĚěĞğŁłŃńŇňŐőŒœŘřŚśŞşŠšŮůŰűŹźŻżŽž€°§"

// Text returns LaTeX that prints the text as it is. Where pdfLaTeX has no glyph
// it prints the code point instead of failing.
func Text(text string) string {
	var out strings.Builder
	for _, r := range text {
		spelling, special := spellings[r]
		switch {
		case special:
			out.WriteString(spelling)
		case unicode.IsControl(r) || unicode.IsSpace(r):
			out.WriteByte(' ')
		case r < unicode.MaxASCII || strings.ContainsRune(accented, r):
			out.WriteRune(r)
		default:
			// Only LuaLaTeX and XeLaTeX define \Umathcode, and they can set any character.
			fmt.Fprintf(&out, `{\ifdefined\Umathcode\symbol{%d}\else[%U]\fi}`, r, r)
		}
	}
	return out.String()
}
