// Package atomicfile writes files whole or not at all.
package atomicfile

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/rogpeppe/go-internal/robustio"
)

const (
	draftSuffix = ".ratiolab-draft"
	// A draft that nobody has written to for this long has lost its process.
	abandonedAfter = time.Hour
)

// Write replaces a file, and makes its folder. It writes a draft under a name of
// its own, syncs it and renames it, which needs no lock and works on shared file
// systems. On Windows, where an open target blocks the rename, it retries briefly.
func Write(path string, write func(io.Writer) error) error {
	return writeFile(path, write, robustio.Rename)
}

// Create is Write for a file that must not exist yet. Its error is fs.ErrExist if one does.
func Create(path string, write func(io.Writer) error) error {
	return writeFile(path, write, linkInPlace)
}

// CheckTarget refuses a path that a file cannot take, such as a folder's or one too
// long. Otherwise that would show only when the finished draft is renamed.
func CheckTarget(path string) error {
	info, err := os.Lstat(path)
	if err == nil && info.IsDir() {
		return fmt.Errorf("cannot write %s: it is a folder", path)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return cannotWrite(path, err)
	}
	return nil
}

func writeFile(path string, write func(io.Writer) error, publish func(draft, path string) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return cannotWrite(path, err)
	}
	if err := CheckTarget(path); err != nil {
		return err
	}
	draft := filepath.Join(filepath.Dir(path), "."+rand.Text()+draftSuffix)
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer os.Remove(draft)
	eager := &eagerFile{file: file}
	buffer := bufio.NewWriterSize(eager, 1<<16)
	if err := write(buffer); err != nil {
		file.Close()
		if fault, ok := errors.AsType[*fs.PathError](err); ok && fault.Path == draft {
			return cannotWrite(path, err)
		}
		return err
	}
	if err = cmp.Or(buffer.Flush(), eager.wait(), file.Sync(), file.Close()); err == nil {
		err = publish(draft, path)
	}
	if err != nil {
		return cannotWrite(path, err)
	}
	return nil
}

// An eagerFile starts to sync a long file while it is written, which leaves little to wait for at the end.
type eagerFile struct {
	file     *os.File
	unsynced int
	fault    chan error // of the sync under way
}

func (f *eagerFile) Write(data []byte) (int, error) {
	if f.unsynced += len(data); f.unsynced > 32<<20 {
		if err := f.wait(); err != nil {
			return 0, err
		}
		fault := make(chan error, 1)
		f.unsynced, f.fault = 0, fault
		go func() { fault <- f.file.Sync() }()
	}
	return f.file.Write(data)
}

func (f *eagerFile) wait() (err error) {
	if f.fault != nil {
		err, f.fault = <-f.fault, nil
	}
	return err
}

// cannotWrite names the file that the user knows, not its draft.
func cannotWrite(path string, err error) error {
	return fmt.Errorf("cannot write %s: %w", path, cmp.Or(errors.Unwrap(err), err))
}

// linkInPlace publishes a draft only if nothing is there yet.
func linkInPlace(draft, path string) error {
	err := os.Link(draft, path)
	if err == nil || errors.Is(err, fs.ErrExist) {
		return err
	}
	// Some file systems have no hard links.
	if _, err := os.Stat(path); err == nil {
		return fs.ErrExist
	}
	return robustio.Rename(draft, path)
}

// RemoveAbandonedDrafts deletes what killed processes have left under dir.
func RemoveAbandonedDrafts(dir string) {
	filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && strings.HasSuffix(path, draftSuffix) {
			if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > abandonedAfter {
				os.Remove(path)
			}
		}
		return nil
	})
}
