package instancefile_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/instancefile"
)

type files map[string]string

func TestFolders(t *testing.T) {
	startWithThree := files{"a": "3\n13\n8\n21\n5", "b": "3\n17\n10\n22\n9", "c": "3\n15\n11\n19\n7"}
	for _, c := range []struct {
		files files
		trial
	}{
		// The number of machines.
		{startWithThree, trial{flags: "--machines 3", note: `read as "m times"`,
			want: "a: 13 8 21 5 machines=3 | b: 17 10 22 9 machines=3 | c: 15 11 19 7 machines=3"}},
		{startWithThree, trial{want: "refused: all 3 files here start with 3"}},
		{startWithThree,
			trial{flags: "--input-format list", want: "a: 3 13 8 21 5 | b: 3 17 10 22 9 | c: 3 15 11 19 7"}},
		{files{"a": "3 13 8", "b": "3 5 17"},
			trial{flags: "--machines 3", want: "a: 13 8 machines=3 | b: 5 17 machines=3"}},
		{files{"a": "3\n13\n8", "b": "7\n5\n17"},
			trial{flags: "--machines 3", want: "a: 3 13 8 machines=3 | b: 7 5 17 machines=3"}},
		{files{"m3": "3\n13\n8", "m4": "4\n5\n17"}, trial{want: "m3: 13 8 machines=3 | m4: 5 17 machines=4"}},
		{files{"a": "3\n2\n13\n8", "b": "3\n3\n5\n17\n9"},
			trial{flags: "--machines 3", want: "a: 13 8 machines=3 | b: 5 17 9 machines=3", note: "read as m-n"}},
		{files{"a": "9 8 7", "b": "9 6 5", "c": "9 4 3"},
			trial{want: "a: 9 8 7 | b: 9 6 5 | c: 9 4 3", note: "start with 9"}},
		{files{"a": "3\n2\n13\n8", "b": "3\n3\n5\n17\n9", "damaged": "3\n4\n5\n17\n9"},
			trial{flags: "--machines 3", want: "refused: fit several layouts"}},
		{files{"a": "3\n13\n8", "b": "3\n17\n10", "c": "3\n15\n11", "d": "3\n50\n3\n13\n8\n21"},
			trial{flags: "--machines 3",
				want: "a: 13 8 machines=3 | b: 17 10 machines=3 | c: 15 11 machines=3 | d: 50 3 13 8 21 machines=3"}},
		{files{"a": "3\n50\n3\n13\n8\n21", "b": "3\n50\n3\n5\n17\n9"},
			trial{flags: "--machines 3", want: `refused: --layout "m _ n times"`}},
		{files{"a": "machines\n4\n2\n13\n8", "b": "machines\n4\n3\n5\n17\n9"},
			trial{want: "a: 13 8 machines=4 | b: 5 17 9 machines=4", note: "read as counted"}},

		// Names.
		{files{"x/long/i": "13", "x/short/i": "8", "x/j": "5"}, trial{want: "j: 5 | long/i: 13 | short/i: 8"}},
		{files{"x/d/i": "13", "y/d/i": "8"}, trial{want: "x/d/i: 13 | y/d/i: 8"}},
		{files{"i.dat": "13", "i.txt": "8"}, trial{want: "i.dat: 13 | i.txt: 8"}},
		{files{"x/i": "[13] [5]", "y/i": "[8] [7]"}, trial{want: "x/i#1: 13 | x/i#2: 5 | y/i#1: 8 | y/i#2: 7"}},
		{files{"i": `{"name":"a","jobs":[13]}`, "j": `{"name":"a","jobs":[8]}`}, trial{want: "i:a: 13 | j:a: 8"}},
		{files{"x/i": "13", "y/i": "8", "z": `{"name":"x/i","jobs":[5]}`},
			trial{want: "set/x/i: 13 | y/i: 8 | z:x/i: 5"}},

		// Empty files.
		{files{"a": "", "b": "13", "c": "\ufeff \n"}, trial{want: "b: 13", note: "c: passed over, as it is empty"}},
		{files{"a": "", "b": "\n"}, trial{want: "refused: the file is empty"}},
	} {
		folder := filepath.Join(t.TempDir(), "set")
		for name, text := range c.files {
			path := filepath.Join(folder, name)
			os.MkdirAll(filepath.Dir(path), 0o777)
			os.WriteFile(path, []byte(text), 0o666)
		}
		c.text = fmt.Sprint(c.files)
		c.check(t, func(o options) ([]problem.Instance, error) {
			return instancefile.Load([]string{folder}, nil, o)
		})
	}
}
