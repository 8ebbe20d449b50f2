package results

import (
	"context"
	"io"
	"iter"

	"github.com/ratiolab/ratiolab/internal/ledger"
	"github.com/ratiolab/ratiolab/results/internal/ordered"
)

// A Record is a Sample with the facts that are stored apart from its rows.
type Record struct {
	Sample
	SolverSeconds float64 // for all β together
	Failures      []Failure
}

// A Batch is consecutive records, and candidates for the run's exhibits.
type Batch struct {
	Records  []Record
	Exhibits []Exhibit
}

// A stream is a file that grows with a run. It has its lines in the order of the samples.
type stream int

const (
	rowsStream stream = iota
	instancesStream
	timingsStream
	failuresStream
	secondsStream
	cpuStream // only a run with programs has it, so it is the last

	streamCount
)

var streamFiles = [streamCount]string{
	rowsStream:      rowsFile,
	instancesStream: instancesFile,
	timingsStream:   timingsFile,
	failuresStream:  failuresFile,
	secondsStream:   secondsFile,
	cpuStream:       cpuFile,
}

// streamsOf returns how many of the streams a run has.
func streamsOf(d Design) stream {
	if d.HasPrograms() {
		return streamCount
	}
	return cpuStream
}

// streamTexts has some whole lines, or none, for each stream.
type streamTexts [streamCount][]byte

// drafts has an open file for each stream of a run.
type drafts []io.Writer

func (files drafts) write(texts streamTexts) error {
	for s, file := range files {
		if _, err := file.Write(texts[s]); err != nil {
			return err
		}
	}
	return nil
}

// Write stores all records of a design, which the tasks must yield in order. It
// runs the tasks on that many workers. No file is replaced unless all tasks
// succeed and then proceed, which is asked at the last moment, returns nil.
func Write(
	ctx context.Context, dir string, d Design, workers int, tasks iter.Seq[func() (Batch, error)], proceed func() error,
) error {
	folder := ledger.Folder(dir)
	encoder := newEncoder(d)
	worst := worstExhibits{}

	err := writeStreams(folder, streamsOf(d), func(files drafts) error {
		if err := files.write(encoder.headers()); err != nil {
			return err
		}
		for batch, err := range ordered.Results(ctx, workers, thenEncode(tasks, encoder)) {
			if err != nil {
				return err
			}
			if err := files.write(batch.lines); err != nil {
				return err
			}
			worst.add(batch.exhibits)
		}
		return proceed()
	})
	if err != nil {
		return err
	}
	return folder.Write(exhibitsFile, ledger.Origin{}, worst.encode)
}

type encodedBatch struct {
	lines    streamTexts
	exhibits []Exhibit
}

// thenEncode extends each task by the encoding of its batch, so that the workers do that too.
func thenEncode(tasks iter.Seq[func() (Batch, error)], e *encoder) iter.Seq[func() (encodedBatch, error)] {
	return func(yield func(func() (encodedBatch, error)) bool) {
		for task := range tasks {
			extended := func() (encodedBatch, error) {
				batch, err := task()
				if err != nil {
					return encodedBatch{}, err
				}
				return encodedBatch{lines: e.lines(batch.Records), exhibits: batch.Exhibits}, nil
			}
			if !yield(extended) {
				return
			}
		}
	}
}

// writeStreams has the drafts of all streams open while fill runs, and puts them in
// place if it succeeds. A draft is open only within its call of Folder.Write, so
// those calls are nested, with fill innermost.
func writeStreams(folder ledger.Folder, count stream, fill func(drafts) error) error {
	files := make(drafts, count)
	var openFrom func(stream) error
	openFrom = func(s stream) error {
		if s == count {
			return fill(files)
		}
		return folder.Write(streamFiles[s], ledger.Origin{}, func(draft io.Writer) error {
			files[s] = draft
			return openFrom(s + 1)
		})
	}
	return openFrom(0)
}

// CheckFolder refuses a folder in which Write would replace a file that is the
// user's: one that Write did not make, or that was edited since.
func CheckFolder(dir string) error {
	return ledger.Folder(dir).Check(append(streamFiles[:], exhibitsFile)...)
}

// Size returns the bytes that the records add to a run's files.
func Size(d Design, records []Record) (bytes int) {
	for _, lines := range newEncoder(d).lines(records) {
		bytes += len(lines)
	}
	return bytes
}
