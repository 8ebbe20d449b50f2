// Package instancefile reads instances from files as people save them.
//
// It detects the encoding, the layout and the decimal mark. Where a file can be
// read in two ways, the error names the place and the flag of the ratiolab
// command that settles it; each flag is a field of Options. docs/instances.md
// describes the formats.
package instancefile

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/problem"
)

const (
	// MaxFileSize is in bytes, and also limits a workbook once unpacked.
	MaxFileSize = 1 << 30
	// MaxJobs is the most jobs in one file.
	MaxJobs = 20_000_000
)

// A Format is a layout of instances in a file.
type Format string

// The empty Format asks for detection.
const (
	JSON         Format = "json" // also JSON Lines
	BinPacking   Format = "bpp"
	CuttingStock Format = "csp"
	ORLibrary    Format = "orlib"
	Table        Format = "table" // CSV, TSV or xlsx, with an instance or a job in each row
	List         Format = "list"
	CountedList  Format = "counted"
)

var (
	formats = []Format{JSON, BinPacking, CuttingStock, ORLibrary, Table, List, CountedList}
	aliases = map[Format]Format{"jsonl": JSON, "csv": Table, "tsv": Table, "xlsx": Table}
)

// Options supply what a file lacks, override what it says, and settle ambiguities.
type Options struct {
	Period, Maintenance, Beta *problem.Fraction

	Format    Format
	Encoding  string // a name such as "windows-1252" or "gb18030"
	Decimal   string // "point" or "comma"
	Delimiter string // one character, or "tab"
	Column    string // the column of times, by header or by number from 1
	Sheet     string

	// Note, if not nil, is told of each guess made and each line passed over.
	Note func(string)
}

func (o Options) validate() error {
	switch {
	case o.Format != "" && !slices.Contains(formats, o.Format):
		return fmt.Errorf("unknown input format %q; use one of %v", o.Format, formats)
	case o.Decimal != "" && o.Decimal != "point" && o.Decimal != "comma":
		return fmt.Errorf("unknown decimal mark %q; use point or comma", o.Decimal)
	case len([]rune(o.Delimiter)) > 1 || strings.ContainsAny(o.Delimiter, "\"\r\n"):
		return fmt.Errorf("the delimiter %q must be one character, or tab", o.Delimiter)
	case o.Maintenance != nil && o.Beta != nil:
		return fmt.Errorf("give the maintenance time or β, not both")
	case o.Beta != nil && o.Beta.Sign() < 0:
		return fmt.Errorf("β = %v is negative", *o.Beta)
	}
	return nil
}

// A file is one input being read.
type file struct {
	Options
	name string
	jobs int // so far, against MaxJobs

	// semicolons says that the file comes from where 1.250 may mean 1250.
	semicolons bool
}

// Read returns the valid instances in r. The name is for messages, and for
// instances that have none.
func Read(name string, r io.Reader, options Options) ([]problem.Instance, error) {
	options.Format = cmp.Or(aliases[options.Format], options.Format)
	if options.Delimiter == "tab" || options.Delimiter == `\t` {
		options.Delimiter = "\t"
	}
	if err := options.validate(); err != nil {
		return nil, err
	}
	f := &file{Options: options, name: name}
	data, err := io.ReadAll(io.LimitReader(r, MaxFileSize+1))
	if err != nil {
		return nil, f.errorf(0, "%w", err)
	}
	if len(data) > MaxFileSize {
		return nil, f.tooLarge()
	}
	drafts, err := f.parse(data)
	if err != nil {
		return nil, err
	}
	if len(drafts) == 0 {
		return nil, f.errorf(0, "there are no jobs")
	}
	return f.build(drafts)
}

func (f *file) parse(data []byte) ([]draft, error) {
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return f.parseWorkbook(data)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, f.errorf(0, "this is an old or encrypted workbook; save it as plain xlsx or CSV")
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return nil, f.errorf(0, "this file is compressed with gzip; unpack it first")
	}
	text, err := f.decode(data)
	if err != nil {
		return nil, err
	}
	start := strings.TrimSpace(text)
	switch {
	case start == "":
		return nil, f.errorf(0, "the file is empty, so there are no jobs")
	case f.Format == JSON || f.Format == "" && (jsonStart.MatchString(start) || strings.Contains(text, `"jobs":`)):
		f.Decimal = "point"
		return f.parseJSON(text)
	case f.Format == Table || f.Format == "":
		if drafts, isTable, err := f.parseDelimited(text); isTable || err != nil {
			return drafts, err
		}
		if f.Format == Table {
			return nil, f.errorf(0, "found no column of times; name it with --column")
		}
	}
	return f.parseNumbers(text)
}

// stem is the file's name without folder and extension.
func (f *file) stem() string {
	return strings.TrimSuffix(filepath.Base(f.name), filepath.Ext(f.name))
}

// errorf puts the file's name first, and the line unless it is 0.
func (f *file) errorf(line int32, format string, arguments ...any) error {
	place := f.name
	if line > 0 {
		place = fmt.Sprintf("%s:%d", f.name, line)
	}
	return fmt.Errorf("%s: %w", place, fmt.Errorf(format, arguments...))
}

func (f *file) notef(line int32, format string, arguments ...any) {
	if f.Note != nil {
		f.Note(f.errorf(line, format, arguments...).Error())
	}
}

func (f *file) tooLarge() error {
	return f.errorf(0, "the file is larger than the limit of %d MiB", MaxFileSize>>20)
}

// countJobs refuses a file as soon as it has too many.
func (f *file) countJobs(line int32, more int64) error {
	if more > int64(MaxJobs-f.jobs) {
		return f.errorf(line, "the file has more than the limit of %d jobs", MaxJobs)
	}
	f.jobs += int(more)
	return nil
}
