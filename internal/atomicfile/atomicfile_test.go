package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"time"
)

func text(content string, fault error) func(io.Writer) error {
	return func(w io.Writer) error {
		io.WriteString(w, content)
		return fault
	}
}

// On Windows the rename fails until the reader lets go.
func TestWriteOutlastsABriefReader(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a")
	Write(path, text("old", nil))
	reader, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	closed := make(chan error)
	time.AfterFunc(100*time.Millisecond, func() { closed <- reader.Close() })
	err = Write(path, text("new", nil))
	<-closed
	if now, _ := os.ReadFile(path); err != nil || string(now) != "new" {
		t.Errorf("the file holds %q, error %v", now, err)
	}
}

func TestAFailureLeavesTheOldFileAndNoDraft(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a")
	Create(path, text("old", nil))
	failed, refused := Write(path, text("half", io.ErrShortWrite)), Create(path, text("second", nil))
	now, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(dir); failed == nil || !errors.Is(refused, fs.ErrExist) || string(now) != "old" || len(files) != 1 {
		t.Errorf("errors %v and %v, content %q, files %v", failed, refused, now, files)
	}
}
