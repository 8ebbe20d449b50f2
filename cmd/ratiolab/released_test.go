package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

var recorded = flag.String("record", "", "write the outputs of -released into this `archive`, in testdata/released")
var releasedBinary = flag.String("released", "", "the `folder` of a release's ratiolab")

// A section of an archive is named "KIND COMMAND" and holds what a release printed.
// Each kind reduces an output to the facts that a program may rely on.
var factsOf = map[string]func(output string) []string{
	"lines":  numberedLines,
	"values": func(output string) []string { return jsonFacts(output, true) },
	"keys":   func(output string) []string { return jsonFacts(output, false) },
	"header": func(output string) []string { return csvFacts(output, 1) },
	"cells":  func(output string) []string { return csvFacts(output, -1) },
	"words":  func(output string) []string { return regexp.MustCompile(`[\w-]+`).FindAllString(output, -1) },
}

func numberedLines(output string) (facts []string) {
	for line := range strings.Lines(output) {
		facts = append(facts, fmt.Sprintf("line %d is %s", len(facts)+1, line))
	}
	return facts
}

func jsonFacts(output string, withValues bool) (facts []string) {
	var walk func(path string, value any)
	walk = func(path string, value any) {
		switch value := value.(type) {
		case map[string]any:
			for key, inner := range value {
				walk(path+"."+key, inner)
			}
		case []any:
			for i, inner := range value {
				if !withValues {
					i = 0
				}
				walk(fmt.Sprintf("%s[%d]", path, i), inner)
			}
		default:
			if facts = append(facts, fmt.Sprintf("%s is a %T", path, value)); withValues && !strings.HasSuffix(path, "seconds") {
				facts = append(facts, fmt.Sprintf("%s is %v", path, value))
			}
		}
	}
	var values []any
	for decoder := json.NewDecoder(strings.NewReader(output)); ; {
		var value any
		if decoder.Decode(&value) != nil {
			walk("", values)
			return facts
		}
		values = append(values, value)
	}
}

// csvFacts are the bytes between the commas of the first so many lines, or of all for -1.
// A CSV parser would hide a new mark, quote or line end that another parser trips over.
func csvFacts(output string, rows int) (facts []string) {
	row := 0
	for line := range strings.Lines(output) {
		if row == rows {
			break
		}
		row++
		for c, cell := range strings.Split(strings.TrimSuffix(line, "\n"), ",") {
			facts = append(facts, fmt.Sprintf("row %d, column %d is %q", row, c+1, cell))
		}
	}
	return facts
}

func lost(released, now []string) []string {
	return slices.DeleteFunc(slices.Clone(released), func(fact string) bool { return slices.Contains(now, fact) })
}

// A later ratiolab may add fields, columns, flags and instances, but only beside the released ones.
func TestReleasedOutputsAreKept(t *testing.T) {
	archives, _ := filepath.Glob("testdata/released/outputs-*.txtar")
	if len(archives) == 0 {
		t.Fatal("there is no archive")
	}
	if *recorded != "" {
		archives = []string{filepath.Join("testdata/released", *recorded)}
		t.Setenv("PATH", *releasedBinary+string(os.PathListSeparator)+os.Getenv("PATH"))
	}
	for _, path := range archives {
		archive, dir := txtar.Parse(readFile(t, path)), t.TempDir()
		shell(t, dir, string(archive.Comment))
		for i, section := range archive.Files {
			kind, command, _ := strings.Cut(section.Name, " ")
			output := shell(t, dir, "exec 2> /dev/null; "+command)
			if *recorded != "" {
				archive.Files[i].Data = []byte(output)
			}
			released, now := factsOf[kind](string(archive.Files[i].Data)), factsOf[kind](output)
			if lost := lost(released, now); len(released) == 0 || len(lost) > 0 {
				t.Errorf("%s: %s\nloses %d of %d facts: %.500s", path, command, len(lost), len(released), strings.Join(lost, "; "))
			}
		}
		if *recorded != "" {
			writeFile(t, ".", path, string(txtar.Format(archive)))
		}
	}
}
