package main

import (
	"cmp"
	"fmt"
	"io"
	"math/big"

	"github.com/mitchellh/go-wordwrap"

	"github.com/ratiolab/ratiolab/experiments/search"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/internal/digits"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results/tables"
)

const terminalWidth = 80

// writeExplained writes a table for a terminal, and below it the paragraphs that are not empty.
func writeExplained(out io.Writer, table tables.Table, paragraphs ...string) error {
	err := table.WriteText(out)
	for _, paragraph := range paragraphs {
		if err == nil && paragraph != "" {
			_, err = fmt.Fprintln(out, wordwrap.WrapString(tables.Printable(paragraph), terminalWidth))
		}
	}
	return err
}

// subject says what a worst case is of.
func subject(algorithm heuristics.Algorithm, model *problem.Model, regime search.Regime) string {
	return fmt.Sprintf("%s on %s, regime %s", nameWithEpsilon(algorithm), model.Title(), regime)
}

func nameWithEpsilon(algorithm heuristics.Algorithm) string {
	if epsilon := heuristics.Describe(algorithm).Epsilon; epsilon != nil {
		return fmt.Sprintf("%s with ε = %v", algorithm.Name(), *epsilon)
	}
	return algorithm.Name()
}

// violation introduces the command that reproduces a counterexample.
func violation(ratio, bound *big.Rat) string {
	ratioText, boundText := digits.Apart(ratio, bound)
	return fmt.Sprintf("the ratio %s exceeds the bound %s. To reproduce it:", ratioText, boundText)
}

// A watchedWriter keeps its first error, so that no command can lose its output and still succeed.
type watchedWriter struct {
	io.Writer
	err error
}

func (w *watchedWriter) Write(data []byte) (int, error) {
	written, err := w.Writer.Write(data)
	w.err = cmp.Or(w.err, err)
	return written, err
}
