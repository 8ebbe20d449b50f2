package results

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"

	"github.com/ratiolab/ratiolab/results/internal/ordered"
)

// A chunk, the unit of parallel parsing, ends after about this many bytes.
const chunkSize = 1 << 18

// Samples yields every sample in order, parsing on that many workers. A file
// that lacks a row, or has one too many, ends it with an error.
func (r *Run) Samples(ctx context.Context, workers int) iter.Seq2[*Sample, error] {
	return r.samples(ctx, workers, rowsFile, instancesFile)
}

// TimedSamples is Samples with their times.
func (r *Run) TimedSamples(ctx context.Context, workers int) iter.Seq2[*Sample, error] {
	if _, err := os.Stat(filepath.Join(r.Dir, secondsFile)); errors.Is(err, fs.ErrNotExist) {
		return func(yield func(*Sample, error) bool) {
			yield(nil, fmt.Errorf("%s has no %s, as it is from an older release or a trimmed copy; run its sweep again", r.Dir, secondsFile))
		}
	}
	return r.samples(ctx, workers, rowsFile, instancesFile, secondsFile)
}

func (r *Run) samples(ctx context.Context, workers int, names ...string) iter.Seq2[*Sample, error] {
	return func(yield func(*Sample, error) bool) {
		var files [3]*lines
		for i, name := range names {
			file, err := os.Open(filepath.Join(r.Dir, name))
			if err != nil {
				yield(nil, err)
				return
			}
			defer file.Close()
			files[i] = &lines{file: file, reader: bufio.NewReaderSize(file, 1<<16)}
		}
		for samples, err := range ordered.Results(ctx, workers, r.chunks(files[0], files[1], files[2])) {
			if err != nil {
				yield(nil, err)
				return
			}
			for i := range samples {
				if !yield(&samples[i], nil) {
					return
				}
			}
		}
	}
}

// chunks cuts the files, of which seconds may be nil, at the same samples. Names hold no line breaks, so
// counting lines is enough.
func (r *Run) chunks(rows, instances, seconds *lines) iter.Seq[func() ([]Sample, error)] {
	return func(yield func(func() ([]Sample, error)) bool) {
		fail := func(err error) { yield(func() ([]Sample, error) { return nil, err }) }
		header := rows.excerpt()
		if err := cmp.Or(rows.take(&header, 1), seconds.take(&excerpt{}, 1)); err != nil {
			fail(err)
			return
		}
		decoder, err := newDecoder(r.Experiment, header)
		if err != nil {
			fail(err)
			return
		}
		c := chunk{rows: rows.excerpt(), instances: instances.excerpt(), seconds: seconds.excerpt()}
		flush := func() bool {
			full := c
			c = chunk{rows: rows.excerpt(), instances: instances.excerpt(), seconds: seconds.excerpt()}
			c.rows.text = make([]byte, 0, len(full.rows.text)*9/8)
			return yield(func() ([]Sample, error) { return decoder.samples(full) })
		}
		for sample, n := range r.Experiment.expectedSamples() {
			if err := cmp.Or(rows.take(&c.rows, r.Experiment.RowsOf(sample.Family)), instances.take(&c.instances, 1), seconds.take(&c.seconds, len(r.Experiment.Betas))); err != nil {
				// A fault in the lines so far tells more than the file's early end.
				if flush() {
					fail(err)
				}
				return
			}
			c.samples, c.sizes = append(c.samples, sample), append(c.sizes, n)
			if len(c.rows.text)+len(c.instances.text) >= chunkSize && !flush() {
				return
			}
		}
		if !flush() {
			return
		}
		if err := cmp.Or(rows.expectEnd(), instances.expectEnd()); err != nil {
			fail(err)
		}
	}
}

// expectedSamples yields each sample, still empty, with its group's N.
func (d Design) expectedSamples() iter.Seq2[Sample, int] {
	return func(yield func(Sample, int) bool) {
		for f, family := range d.Families {
			for _, group := range family.Groups {
				for index := 1; index <= group.Instances; index++ {
					if !yield(Sample{Family: f, Index: index}, group.N) {
						return
					}
				}
			}
		}
	}
}

type chunk struct {
	rows, instances, seconds excerpt
	samples                  []Sample
	sizes                    []int
}

// An excerpt is consecutive lines of a file.
type excerpt struct {
	path      string
	firstLine int
	text      []byte
}

func (e excerpt) faultAt(offset int, err error) error {
	return fmt.Errorf("%s:%d: %w", e.path, e.firstLine+offset, err)
}

type lines struct {
	file   *os.File
	reader *bufio.Reader
	read   int
}

func (l *lines) excerpt() excerpt {
	if l == nil {
		return excerpt{}
	}
	return excerpt{path: l.file.Name(), firstLine: l.read + 1}
}

func (l *lines) take(into *excerpt, count int) error {
	for count > 0 && l != nil {
		part, err := l.reader.ReadSlice('\n')
		into.text = append(into.text, part...)
		switch {
		case errors.Is(err, bufio.ErrBufferFull):
			continue
		case errors.Is(err, io.EOF) && len(part) == 0:
			return fmt.Errorf("%s ends after line %d, before all that %s lists; sweep --force restores it", l.file.Name(), l.read, manifestFile)
		case err != nil && !errors.Is(err, io.EOF):
			return err
		}
		l.read, count = l.read+1, count-1
	}
	return nil
}

func (l *lines) expectEnd() error {
	rest, err := io.ReadAll(io.LimitReader(l.reader, 1<<10))
	if len(bytes.TrimSpace(rest)) > 0 {
		return fmt.Errorf("%s:%d: more lines than %s lists", l.file.Name(), l.read+1, manifestFile)
	}
	return err
}
