// Package tomltree reads TOML into values that know their line and keep their
// digits. Decoding into structs would lose both: errors could not name the
// place, and 0.1 would become a float.
package tomltree

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxNesting is far beyond any experiment, and far within the stack.
const maxNesting = 100

// A Value is a table, a list or a scalar. Its methods accept nil, the value of
// a missing key, and record their first error in the document.
type Value struct {
	doc   *document
	key   string
	line  int
	kind  unstable.Kind
	text  string
	items []*Value // of a list, or of a table in the order written
}

type document struct {
	name       string
	err        error
	lineStarts []int // offsets, rising
}

func newDocument(name string, data []byte) *document {
	doc := &document{name: name}
	offset := 0
	for line := range bytes.Lines(data) {
		doc.lineStarts = append(doc.lineStarts, offset)
		offset += len(line)
	}
	return doc
}

// lineOf counts from 1. The parser's own way reads the file from its start each time.
func (d *document) lineOf(node *unstable.Node) int {
	linesBegun, _ := slices.BinarySearch(d.lineStarts, int(node.Raw.Offset)+1)
	return linesBegun
}

// Parse returns the top-level table.
func Parse(name string, data []byte) (*Value, error) {
	data, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if strings.Contains(string(data), strings.Repeat("[", maxNesting)) {
		return nil, fmt.Errorf("%s: lists are nested more than %d deep", name, maxNesting)
	}
	// The decoder checks what the parser leaves open, such as a key given twice.
	if err := toml.Unmarshal(data, new(map[string]any)); err != nil {
		if fault, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ := fault.Position()
			name = fmt.Sprintf("%s:%d", name, line)
		}
		return nil, fmt.Errorf("%s: bad TOML: %s", name, strings.TrimPrefix(err.Error(), "toml: "))
	}
	var parser unstable.Parser
	parser.Reset(data)
	root := &Value{doc: newDocument(name, data), kind: unstable.Table}
	for table := root; parser.NextExpression(); {
		switch node := parser.Expression(); node.Kind {
		case unstable.KeyValue:
			table.reach(node).fill(node.Value())
		case unstable.Table:
			table = root.reach(node)
		case unstable.ArrayTable:
			list := root.reach(node)
			keys := node.Key()
			keys.Next()
			list.kind = unstable.Array
			table = list.add(list.key, root.doc.lineOf(keys.Node()))
		}
	}
	return root, parser.Error()
}

func (v *Value) add(key string, line int) *Value {
	item := &Value{doc: v.doc, key: key, line: line, kind: unstable.Table}
	v.items = append(v.items, item)
	return item
}

// reach follows a node's dotted key, making tables on the way.
func (v *Value) reach(node *unstable.Node) *Value {
	for keys := node.Key(); keys.Next(); {
		if v.kind == unstable.Array {
			v = v.items[len(v.items)-1]
		}
		key := string(keys.Node().Data)
		if next := v.Get(key); next != nil {
			v = next
		} else {
			v = v.add(key, v.doc.lineOf(keys.Node()))
		}
	}
	return v
}

func (v *Value) fill(node *unstable.Node) {
	if node.Kind != unstable.InlineTable {
		v.kind, v.text = node.Kind, string(node.Data)
	}
	for children := node.Children(); children.Next(); {
		if child := children.Node(); child.Kind == unstable.KeyValue {
			v.reach(child).fill(child.Value())
		} else {
			v.add(v.key, v.line).fill(child)
		}
	}
}
