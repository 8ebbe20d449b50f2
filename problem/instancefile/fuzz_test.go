package instancefile_test

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/problem/instancefile"
)

// Whatever is accepted must be valid, and must survive being written and read again.
// The third input is an input format, or else a layout; the fourth is a column.
func FuzzRead(f *testing.F) {
	for _, e := range append(readable, refused...) {
		f.Add([]byte(e.text), e.options.Period != nil, string(e.options.Format), e.options.Column)
	}
	for _, c := range slices.Concat(tableTrials, jsonTrials, typedTrials, layoutTrials) {
		_, layout, _ := strings.Cut(c.flags, "--layout ")
		_, column, _ := strings.Cut(c.flags, "--column ")
		f.Add([]byte(c.text), !strings.HasPrefix(c.flags, "only"), strings.Trim(layout, `"`), column)
	}

	f.Fuzz(func(t *testing.T, data []byte, withPeriod bool, format, column string) {
		o := options{Beta: half, Format: instancefile.Format(format), Column: column}
		if strings.Contains(format, "time") {
			o.Format = ""
			o.Layout = format
		}
		if withPeriod {
			o.Period = largeT.Period
		}
		instances, _ := instancefile.Read("f", bytes.NewReader(data), o)
		for _, in := range instances {
			if len(in.Jobs) > 1000 {
				continue
			}
			text, _ := json.Marshal(in)
			back, err := instancefile.Read("f", bytes.NewReader(text), options{})
			isSame := err == nil && slices.Equal(back[0].Jobs, in.Jobs) && back[0].Model.Equal(in.Model)
			if in.Validate() != nil || !isSame {
				t.Fatalf("%s came back as %+v, error %v", text, back, err)
			}
		}
	})
}
