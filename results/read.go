package results

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"slices"

	"github.com/ratiolab/ratiolab/results/internal/ordered"
)

// A run is read in two stages. One goroutine cuts its files into chunks, each with the
// lines of the same samples from every file. It need not parse them for that: the design
// says how many lines each sample has, and no cell holds a line break. Then the workers
// decode the chunks, and their samples are yielded in order.

// Samples yields every sample in order, parsing on that many workers. It ends with an
// error if results.csv or instances.jsonl lacks a line, or has one too many.
func (r *Run) Samples(ctx context.Context, workers int) iter.Seq2[*Sample, error] {
	return r.samples(ctx, workers, false)
}

// TimedSamples is Samples with their times.
func (r *Run) TimedSamples(ctx context.Context, workers int) iter.Seq2[*Sample, error] {
	if _, err := os.Stat(r.path(secondsFile)); errors.Is(err, fs.ErrNotExist) {
		err := fmt.Errorf("%s has no %s, as it is from an older release or a trimmed copy; run its sweep again",
			r.Dir, secondsFile)
		return func(yield func(*Sample, error) bool) { yield(nil, err) }
	}
	return r.samples(ctx, workers, true)
}

func (r *Run) samples(ctx context.Context, workers int, timed bool) iter.Seq2[*Sample, error] {
	return func(yield func(*Sample, error) bool) {
		for samples, err := range ordered.Results(ctx, workers, r.decodingTasks(timed)) {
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

// A decodingTask returns the samples of one chunk.
type decodingTask = func() ([]Sample, error)

// decodingTasks yields a task for each chunk. A fault in cutting the files becomes a
// last task that fails, so that it is reported only if no earlier line has a fault.
func (r *Run) decodingTasks(timed bool) iter.Seq[decodingTask] {
	return func(yield func(decodingTask) bool) {
		if err := r.yieldDecodingTasks(timed, yield); err != nil {
			yield(func() ([]Sample, error) { return nil, err })
		}
	}
}

// yieldDecodingTasks returns nil as soon as yield wants no more.
func (r *Run) yieldDecodingTasks(timed bool, yield func(decodingTask) bool) error {
	c := &chunker{design: r.Experiment}
	defer c.close()
	if err := c.open(r, timed); err != nil {
		return err
	}
	header, err := c.takeHeaders()
	if err != nil {
		return err
	}
	decoder, err := newDecoder(r.Experiment, header)
	if err != nil {
		return err
	}

	yieldChunk := func() bool {
		full := c.finishChunk()
		return yield(func() ([]Sample, error) { return decoder.decode(full) })
	}
	c.startChunk()
	for id := range r.Experiment.sampleIDs() {
		if err := c.takeSample(id); err != nil {
			// If a line is missing from the middle, decoding tells where, which the file's early end does not.
			if !yieldChunk() {
				return nil
			}
			return err
		}
		if c.current.isFull() && !yieldChunk() {
			return nil
		}
	}
	if !yieldChunk() {
		return nil
	}
	return c.expectEnd()
}

// A chunk, the unit of parallel parsing, is the lines of consecutive samples.
type chunk struct {
	ids             []sampleID
	rows, instances excerpt
	seconds, cpu    excerpt // empty unless the times are wanted, and the run has them
}

// chunkSize is the number of bytes after which a chunk takes no further sample.
const chunkSize = 256 << 10

func (c *chunk) isFull() bool { return len(c.rows.text)+len(c.instances.text) >= chunkSize }

// A chunker cuts a run's files into chunks.
type chunker struct {
	design          Design
	rows, instances *lineReader
	seconds, cpu    *lineReader // nil unless the times are wanted, and the run has them
	current         chunk
}

// open opens the files. Even if it fails, the chunker must be closed.
func (c *chunker) open(r *Run, timed bool) error {
	var err error
	if c.rows, err = openLines(r.path(rowsFile)); err != nil {
		return err
	}
	if c.instances, err = openLines(r.path(instancesFile)); err != nil {
		return err
	}
	if !timed {
		return nil
	}
	if c.seconds, err = openLines(r.path(secondsFile)); err != nil || !c.design.HasPrograms() {
		return err
	}

	c.cpu, err = openLines(r.path(cpuFile))
	if errors.Is(err, fs.ErrNotExist) {
		return nil // the run is from an older release
	}
	return err
}

// readers returns those that are open.
func (c *chunker) readers() []*lineReader {
	all := []*lineReader{c.rows, c.instances, c.seconds, c.cpu}
	return slices.DeleteFunc(all, func(reader *lineReader) bool { return reader == nil })
}

func (c *chunker) close() {
	for _, reader := range c.readers() {
		reader.close()
	}
}

// takeHeaders returns the header of results.csv, and checks those of the times.
func (c *chunker) takeHeaders() (excerpt, error) {
	header, err := c.rows.takeHeader()
	if err != nil {
		return header, err
	}
	return header, cmp.Or(c.takeTimesHeader(c.seconds, clockTimes), c.takeTimesHeader(c.cpu, cpuTimes))
}

func (c *chunker) takeTimesHeader(reader *lineReader, table timeTable) error {
	if reader == nil {
		return nil
	}
	header, err := reader.takeHeader()
	if err != nil {
		return err
	}
	return checkTimesHeader(c.design, table, header)
}

func (c *chunker) startChunk() {
	c.current = chunk{rows: c.rows.startExcerpt(), instances: c.instances.startExcerpt()}
	if c.seconds != nil {
		c.current.seconds = c.seconds.startExcerpt()
	}
	if c.cpu != nil {
		c.current.cpu = c.cpu.startExcerpt()
	}
}

// finishChunk returns the current chunk and starts the next, with room for slightly more rows.
func (c *chunker) finishChunk() chunk {
	full := c.current
	c.startChunk()
	c.current.rows.text = make([]byte, 0, len(full.rows.text)*9/8)
	return full
}

// takeSample adds the next sample to the current chunk, if every file has its lines.
func (c *chunker) takeSample(id sampleID) error {
	if err := c.rows.take(&c.current.rows, c.design.RowsOf(id.family)); err != nil {
		return err
	}
	if err := c.instances.take(&c.current.instances, 1); err != nil {
		return err
	}
	if c.seconds != nil {
		if err := c.seconds.take(&c.current.seconds, c.design.BetaCount(id.family)); err != nil {
			return err
		}
	}
	if c.cpu != nil {
		if err := c.cpu.take(&c.current.cpu, c.design.BetaCount(id.family)); err != nil {
			return err
		}
	}
	c.current.ids = append(c.current.ids, id)
	return nil
}

func (c *chunker) expectEnd() error {
	for _, reader := range c.readers() {
		if err := reader.expectEnd(); err != nil {
			return err
		}
	}
	return nil
}
