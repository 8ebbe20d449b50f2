// Package instancefile reads instances from files as people save them.
//
// A reading must account for everything in a file. The bytes are decoded, a parser
// makes drafts of instances, and only then are the drafts' numbers read. CSV,
// workbooks and JSON all become a table, whose columns get their roles in one place.
// Bare numbers are tried against each layout. Where a file can be read in two ways,
// the error names the place and the flag of the ratiolab command that settles it;
// each flag is a field of Options. docs/instances.md describes the formats.
package instancefile

import (
	"bytes"
	"cmp"
	"errors"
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
	JSON           Format = "json" // also JSON Lines
	BinPacking     Format = "bpp"
	CuttingStock   Format = "csp"
	ORLibrary      Format = "orlib"
	Table          Format = "table" // CSV, TSV or xlsx, with an instance or a job in each row
	List           Format = "list"
	CountedList    Format = "counted"     // n, times
	NumberedList   Format = "numbered"    // n, then each job's number and time
	MachinesFirst  Format = "m-n"         // m, n, times
	MachinesSecond Format = "n-m"         // n, m, times
	PeriodLast     Format = "period-last" // n, times, T
	VectorPacking  Format = "vbp"         // VPSolver's, in one dimension
	CMax           Format = "p-cmax"      // "p p_cmax n m", times
	Array          Format = "array"       // as numpy, Python or R print one
)

var (
	formats = []Format{JSON, BinPacking, CuttingStock, ORLibrary, Table, List, CountedList, NumberedList, MachinesFirst, MachinesSecond, PeriodLast, VectorPacking, CMax, Array}
	aliases = map[Format]Format{"jsonl": JSON, "p_cmax": CMax, "csv": Table, "tsv": Table, "xlsx": Table}
)

// Options supply what a file lacks, override what it says, and settle ambiguities.
type Options struct {
	Period, Maintenance, Beta *problem.Fraction
	Model                     problem.ModelKeys

	Format    Format
	Encoding  string // a name such as "windows-1252" or "gb18030"
	Decimal   string // "point" or "comma"
	Delimiter string // one character, or "tab"
	Column    string // the column of times, by header or by number from 1
	Sheet     string
	Round     *int // the decimals to keep of each time

	// Note, if not nil, is told of each guess made and each line passed over.
	Note func(string)
	// Found, if not nil, is told the format in which each file was read.
	Found func(Format)
}

func (o Options) validate() error {
	switch {
	case o.Format != "" && !slices.Contains(formats, o.Format):
		return fmt.Errorf("unknown input format %q; use one of %v", o.Format, formats)
	case o.Decimal != "" && o.Decimal != "point" && o.Decimal != "comma":
		return fmt.Errorf("unknown decimal mark %q; use point or comma", o.Decimal)
	case len([]rune(o.Delimiter)) > 1 || strings.ContainsAny(o.Delimiter, "\"\r\n"):
		return fmt.Errorf("the delimiter %q must be one character, or tab", o.Delimiter)
	case o.Round != nil && (*o.Round < 0 || *o.Round > floatDigits):
		return fmt.Errorf("cannot round to %d decimals; use 0 to %d", *o.Round, floatDigits)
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
	simplify   bool             // long decimals stand for simple numbers
	stated     [roles]value     // in lines above the data
	cellFaults map[string]error // for a workbook, why a cell of that text is no time
	found      Format
	fits       []Format // for bare numbers, every format that accounts for them
	notes      []note
}

// Read returns the valid instances in r. The name is for messages, and for
// instances that have none.
func Read(name string, r io.Reader, options Options) ([]problem.Instance, error) {
	return finish([]*reading{read(name, r, options)}, options)
}

// A reading is what came of one file.
type reading struct {
	*file
	data      []byte // kept only if it is ambiguous
	instances []problem.Instance
	err       error
}

func read(name string, r io.Reader, options Options) *reading {
	options.Format = cmp.Or(aliases[options.Format], options.Format)
	if options.Delimiter == "tab" || options.Delimiter == `\t` {
		options.Delimiter = "\t"
	}
	f := &file{Options: options, name: name}
	if err := options.validate(); err != nil {
		return &reading{file: f, err: err}
	}
	data, err := io.ReadAll(io.LimitReader(r, MaxFileSize+1))
	if err != nil {
		return &reading{file: f, err: f.errorf(0, "%w", err)}
	}
	if len(data) > MaxFileSize {
		return &reading{file: f, err: f.tooLarge()}
	}
	drafts, err := f.parse(data)
	if errors.Is(err, errAmbiguous) {
		return &reading{file: f, data: data, err: err}
	}
	if err != nil || len(drafts) == 0 {
		return &reading{file: f, err: cmp.Or(err, f.errorf(0, "there are no jobs"))}
	}
	instances, err := f.build(drafts)
	return &reading{file: f, instances: instances, err: err}
}

// finish joins the files' instances, and gives each kind of note once.
func finish(readings []*reading, options Options) (all []problem.Instance, err error) {
	var notes []note
	files := map[string]int{}
	for _, r := range readings {
		if r.err != nil {
			return nil, r.err
		}
		for _, n := range r.notes {
			if files[n.kind]++; files[n.kind] == 1 {
				notes = append(notes, n)
			}
		}
		if all = append(all, r.instances...); options.Found != nil {
			options.Found(r.found)
		}
	}
	for _, n := range notes {
		if more := files[n.kind] - 1; more > 0 {
			n.text += fmt.Sprintf(" (likewise in %d more files)", more)
		}
		if options.Note != nil {
			options.Note(n.text)
		}
	}
	return all, nil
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
	case f.Format == Array || f.Format == "" && printedStart.MatchString(start):
		f.Decimal, f.found = "point", Array
		return f.parseArrays(text)
	case f.Format == JSON || f.Format == "" && (jsonStart.MatchString(start) || strings.Contains(text, `"jobs":`)):
		f.Decimal, f.found = "point", JSON
		return f.parseJSON(text)
	case f.Format == Table || f.Format == "" && !cmaxHeader.MatchString(start[:min(len(start), 1<<12)]):
		if err := f.refuseLanguage(text); err != nil {
			return nil, err
		}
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

// A note is for the user, if the file can be read.
type note struct{ kind, text string }

// maxNotes is for one file.
const maxNotes = 50

func (f *file) noteOnce(kind string, line int32, format string, arguments ...any) {
	if len(f.notes) < maxNotes && !slices.ContainsFunc(f.notes, func(n note) bool { return n.kind == kind }) {
		f.notes = append(f.notes, note{kind, f.errorf(line, format, arguments...).Error()})
	}
}

func (f *file) notef(line int32, format string, arguments ...any) {
	f.noteOnce(fmt.Sprintf(format, arguments...), line, format, arguments...)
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
