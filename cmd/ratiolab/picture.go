package main

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/internal/atomicfile"
	"github.com/ratiolab/ratiolab/internal/ledger"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/figures"
	"github.com/ratiolab/ratiolab/results/report"
)

// pictureFlags name a file to draw into.
type pictureFlags struct {
	path   string
	preset figures.Preset
	dpi    int
	force  bool

	note   func(string)
	writer *ledger.Writer
}

func (p *pictureFlags) define(command *cobra.Command, name, usage string) {
	p.note = noter(command)
	command.Flags().StringVar(&p.path, name, "", usage)
	sizeFlags(command, &p.preset, &p.dpi)
	forceFlag(command, &p.force)
}

func sizeFlags(command *cobra.Command, preset *figures.Preset, dpi *int) {
	choiceFlag(command, preset, "preset", "size of figures", figures.TwoColumns, figures.OneColumn, figures.Slides)
	countFlag(command, dpi, "dpi", "300", report.MaxDPI, "dots to an inch in PNG files")
}

func (p *pictureFlags) format() string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(p.path), "."))
}

func (p *pictureFlags) check() error {
	return cmp.Or(figures.Check(p.preset, p.format()), atomicfile.CheckTarget(p.path))
}

// numbered names one of several files, within their folder.
func (p *pictureFlags) numbered(number int) string {
	extension := filepath.Ext(p.path)
	return fmt.Sprintf("%s-%d%s", strings.TrimSuffix(filepath.Base(p.path), extension), number, extension)
}

// checkNumbered guards the files that the flag does not name outright.
func (p *pictureFlags) checkNumbered(first, last int) error {
	var names []string
	for number := first; number <= last && !p.force; number++ {
		names = append(names, p.numbered(number))
	}
	return ledger.Folder(filepath.Dir(p.path)).Check(names...)
}

// write draws into a numbered file, or for 0 into the named one.
func (p *pictureFlags) write(figure figures.Figure, number int) error {
	write := func(w io.Writer) error { return figure.AtResolution(p.dpi).Write(w, p.format(), p.preset) }
	path := p.path
	if number > 0 {
		path = filepath.Join(filepath.Dir(p.path), p.numbered(number))
	}
	if caution := figure.Caution(p.format()); caution != "" {
		p.note(path + " " + caution)
	}
	if number == 0 {
		return results.WriteFile(path, write)
	}
	if p.writer == nil {
		p.writer = ledger.Folder(filepath.Dir(path)).Writer()
	}
	return p.writer.Write(filepath.Base(path), ledger.Origin{}, write)
}
