// Package ledger remembers which files of a folder ratiolab wrote, so that no
// command replaces or removes one of the user's.
//
// A line is appended, with the digest of a file's content, before that file is
// put in place. No line is ever removed. So a kill at any moment, or a second
// process, cannot make one of ratiolab's files look foreign.
package ledger

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/cespare/xxhash/v2"
	"github.com/rogpeppe/go-internal/robustio"

	"github.com/ratiolab/ratiolab/internal/atomicfile"
)

const (
	ownFolder = ".ratiolab"
	listFile  = ownFolder + "/written.jsonl"
)

// An Entry is one content that a file has had.
type Entry struct {
	Name   string `json:"name"` // from the folder, with slashes
	Digest string `json:"xxh64"`
	Origin Origin `json:"origin,omitzero"`
}

// An Origin says what a file of a report shows. It is zero where that is not known.
type Origin struct {
	Run       string `json:"run"`     // the run folder, from this folder
	Results   string `json:"results"` // a digest of the run at that time
	Selection string `json:"selection,omitempty"`
	Preset    string `json:"preset,omitempty"`
	DPI       int    `json:"dpi,omitempty"`
}

// A Folder is a path, which need not exist.
type Folder string

func (f Folder) path(name string) string { return filepath.Join(string(f), filepath.FromSlash(name)) }

// Digest identifies a file's content.
func Digest(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := xxhash.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)), err
}

// entries returns the list, oldest first, and whether the folder has one.
func (f Folder) entries() (entries []Entry, listed bool, err error) {
	text, err := os.ReadFile(f.path(listFile))
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		entries, err = f.released()
		return entries, false, err
	}
	for line := range bytes.Lines(text) {
		// A line that a power cut has torn belongs to a file that never arrived.
		if e := (Entry{}); json.Unmarshal(line, &e) == nil && filepath.IsLocal(e.Name) {
			entries = append(entries, e)
		}
	}
	return entries, true, err
}

// A File is one that exists.
type File struct {
	Entry
	Known bool // ratiolab has written a file of this name
	Ours  bool // and this is one of the contents that it wrote
}

// Files examines those of the named files that exist.
func (f Folder) Files(names ...string) (files []File, err error) {
	for _, name := range names {
		if _, err := os.Lstat(f.path(name)); err == nil {
			// What cannot be read matches no entry.
			digest, _ := Digest(f.path(name))
			files = append(files, File{Entry: Entry{Name: name, Digest: digest}})
		}
	}
	// The list is read last, so that it has whatever another process wrote meanwhile.
	entries, _, err := f.entries()
	byName := map[string][]Entry{}
	for _, e := range entries {
		byName[e.Name] = append(byName[e.Name], e)
	}
	for i := range files {
		file := &files[i]
		for _, e := range byName[file.Name] {
			if file.Known = true; e.Digest == file.Digest {
				file.Origin, file.Ours = e.Origin, true
			} else if !file.Ours {
				file.Origin = e.Origin
			}
		}
	}
	return files, err
}

// Check refuses the named files unless each is absent, or as ratiolab wrote it.
func (f Folder) Check(names ...string) error {
	files, err := f.Files(names...)
	if files = slices.DeleteFunc(files, func(file File) bool { return file.Ours }); err != nil || len(files) == 0 {
		return err
	}
	cause := "was not written by ratiolab"
	if files[0].Known {
		cause = "was edited since ratiolab wrote it"
	}
	var others []string
	for _, file := range files[1:] {
		others = append(others, file.Name)
	}
	if len(others) > 0 {
		cause += fmt.Sprintf(" (also in the way: %s)", strings.Join(others, ", "))
	}
	return fmt.Errorf("%s %s; move it away, write elsewhere, or let --force replace it", f.path(files[0].Name), cause)
}

// Write replaces a file whole or not at all, and lists it. It does not Check.
func (f Folder) Write(name string, origin Origin, write func(io.Writer) error) error {
	return f.Writer().Write(name, origin, write)
}

// Remove deletes a file. It does not Check.
func (f Folder) Remove(name string) error { return robustio.RemoveAll(f.path(name)) }

// A Writer writes many files into a folder, and reads its list only once.
type Writer struct {
	folder Folder
	latest map[string]Entry // by name; nil until the list is read
}

// Writer returns a Writer, which is not safe for concurrent use.
func (f Folder) Writer() *Writer { return &Writer{folder: f} }

// Write is like Folder.Write.
func (w *Writer) Write(name string, origin Origin, write func(io.Writer) error) error {
	return atomicfile.Write(w.folder.path(name), func(file io.Writer) error {
		hash := xxhash.New()
		if err := write(io.MultiWriter(file, hash)); err != nil {
			return err
		}
		return w.record(Entry{name, hex.EncodeToString(hash.Sum(nil)), origin})
	})
}

func (w *Writer) record(e Entry) error {
	var added []Entry
	if w.latest == nil {
		entries, listed, err := w.folder.entries()
		if err == nil && !listed {
			added, err = entries, w.folder.keepCopies(entries)
		}
		if err != nil {
			return err
		}
		w.latest = map[string]Entry{}
		for _, old := range entries {
			w.latest[old.Name] = old
		}
	}
	if w.latest[e.Name] == e && added == nil {
		return nil
	}
	w.latest[e.Name] = e
	return w.folder.appendToList(append(added, e))
}

func (f Folder) appendToList(added []Entry) error {
	var text []byte
	for _, e := range added {
		line, _ := json.Marshal(e)
		text = append(append(text, '\n'), line...) // the break comes first, to end a torn line
	}
	if err := os.MkdirAll(f.path(ownFolder), 0o777); err != nil {
		return err
	}
	list, err := os.OpenFile(f.path(listFile), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return err
	}
	_, err = list.Write(text)
	return cmp.Or(err, list.Sync(), list.Close())
}
