package main

import (
	"io"
	"strings"
	"testing"
	"testing/fstest"
)

func TestNoticesBeyondTheTopFolderAreCollected(t *testing.T) {
	var text strings.Builder
	if err := collect(&text, "../../cmd/ratiolab"); err != nil {
		t.Fatal(err)
	}
	for _, words := range []string{"The FreeType Project LICENSE", "Cephes", "Bigelow & Holmes", "SIL OPEN FONT LICENSE", "===== Go: LICENSE"} {
		if !strings.Contains(text.String(), words) {
			t.Errorf("%q is missing", words)
		}
	}
	if err := collectModule(io.Discard, "bare", fstest.MapFS{"README": {Data: []byte("hello")}}); err == nil {
		t.Error("a module without a licence passed")
	}
}
