package ledger

import (
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
)

func put(t *testing.T, f Folder, name, content string) {
	t.Helper()
	if err := f.Write(name, Origin{}, func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}); err != nil {
		t.Fatal(err)
	}
}

func TestOnlyWhatWasWrittenMayBeReplaced(t *testing.T) {
	f := Folder(t.TempDir())
	put(t, f, "in/ours", "first")
	put(t, f, "in/edited", "first")
	os.WriteFile(f.path("in/edited"), []byte("First"), 0o666)
	os.WriteFile(f.path("theirs"), []byte("first"), 0o666)
	for name, want := range map[string]string{"absent": "<nil>", "in/ours": "<nil>", "in/edited": "was edited", "theirs": "not written by", "in": "not written by"} {
		if err := f.Check(name); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAKillCannotDisownAFile(t *testing.T) {
	f := Folder(t.TempDir())
	put(t, f, "a", "old")
	// The kill came after the next content was listed, and tore a further line.
	f.Writer().record(Entry{Name: "a", Digest: "next"})
	list, _ := os.ReadFile(f.path(listFile))
	os.WriteFile(f.path(listFile), append(list, "\n{\"name\":\"a"...), 0o666)
	put(t, f, "b", "later")
	if err := f.Check("a", "b"); err != nil {
		t.Error(err)
	}
}

func TestRewritingTheSameContentAddsNoLine(t *testing.T) {
	f := Folder(t.TempDir())
	for _, content := range []string{"1", "1", "2", "2"} {
		put(t, f, "a", content)
	}
	if entries, _, _ := f.entries(); len(entries) != 2 {
		t.Error(entries)
	}
}
