package main

import (
	"fmt"
	"io"

	"github.com/mitchellh/go-wordwrap"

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
