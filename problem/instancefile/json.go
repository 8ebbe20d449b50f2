package instancefile

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"regexp"
	"strings"
	"unicode"
)

// jsonStart does not match a title in brackets.
var jsonStart = regexp.MustCompile(`^(\{|\[\s*[\]{"\d\[-])`)

// A jsonReader walks the tokens itself, to know each number's line and to
// notice a key that is given twice.
type jsonReader struct {
	*file
	decoder *json.Decoder
	text    string
	offset  int
	line    int32
}

// parseJSON reads a run of values: instances, arrays of them, or arrays of times.
func (f *file) parseJSON(text string) ([]draft, error) {
	r := &jsonReader{file: f, decoder: json.NewDecoder(strings.NewReader(text)), text: text, line: 1}
	r.decoder.UseNumber()
	var drafts []draft
	for end := int64(len(strings.TrimRightFunc(text, unicode.IsSpace))); r.decoder.InputOffset() < end; {
		first, err := r.next()
		if err != nil {
			return nil, err
		}
		switch first {
		case json.Delim('{'):
			err = r.instance(&drafts)
		case json.Delim('['):
			err = r.array(&drafts)
		default:
			err = r.errorf(r.line, "expected an instance in braces, found %.40v", first)
		}
		if err != nil {
			return nil, err
		}
	}
	return drafts, nil
}

func (r *jsonReader) next() (json.Token, error) {
	next, err := r.decoder.Token()
	return next, r.located(err)
}

// located brings the line up to date, and puts it on an error of the decoder.
func (r *jsonReader) located(err error) error {
	offset := int(r.decoder.InputOffset())
	r.line += int32(strings.Count(r.text[r.offset:offset], "\n"))
	r.offset = offset
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return r.errorf(r.line, "the JSON ends in the middle of a value")
	}
	if err != nil {
		return r.errorf(r.line, "bad JSON: %w", err)
	}
	return nil
}

// each calls visit with the first token of each element, up to the closing delimiter.
func (r *jsonReader) each(visit func(json.Token) error) error {
	for {
		first, err := r.next()
		if err != nil || first == json.Delim(']') || first == json.Delim('}') {
			return err
		}
		if err := visit(first); err != nil {
			return err
		}
	}
}

func (r *jsonReader) array(drafts *[]draft) error {
	list, before := draft{line: r.line}, len(*drafts)
	err := r.each(func(first json.Token) error {
		if first == json.Delim('{') {
			return r.instance(drafts)
		}
		return r.job(&list, first)
	})
	if err == nil && len(list.times) > 0 {
		if *drafts = append(*drafts, list); len(*drafts) > before+1 {
			return r.errorf(list.line, "the array mixes times and instances")
		}
	}
	return err
}

func (r *jsonReader) instance(drafts *[]draft) error {
	d := draft{line: r.line}
	err := r.object(map[string]func(json.Token) error{
		"name":        r.scalarInto("name", func(t token) { d.name = t.text }),
		"period":      r.scalarInto("period", func(t token) { d.period = t }),
		"maintenance": r.scalarInto("maintenance", func(t token) { d.maintenance = t }),
		"beta":        r.scalarInto("beta", func(t token) { d.beta = t }),
		"jobs":        r.arrayOf("jobs", func(first json.Token) error { return r.job(&d, first) }),
		"job_names":   r.arrayOf("job_names", r.scalarInto("a job's name", func(t token) { d.jobNames = append(d.jobNames, t.text) })),
	})
	if err == nil && len(d.times) == 0 {
		return r.errorf(d.line, `there are no jobs: the key "jobs" needs a list of times`)
	}
	*drafts = append(*drafts, d)
	return err
}

// object hands the value of each known key to its reader, and skips the others.
func (r *jsonReader) object(readers map[string]func(json.Token) error) error {
	return r.each(func(first json.Token) error {
		key, _ := first.(string)
		key = strings.ToLower(strings.TrimSpace(key))
		read, known := readers[key]
		if !known {
			return r.located(r.decoder.Decode(new(json.RawMessage)))
		}
		if read == nil {
			return r.errorf(r.line, "the key %q is given twice", key)
		}
		readers[key] = nil
		value, err := r.next()
		if err != nil || value == nil {
			return err
		}
		return read(value)
	})
}

// job reads a time, or an object with a name and a time.
func (r *jsonReader) job(d *draft, first json.Token) error {
	time := token{line: r.line}
	read := r.scalarInto("a job's time", func(t token) { time = t })
	var err error
	if first == json.Delim('{') {
		d.jobNames = append(d.jobNames, "")
		err = r.object(map[string]func(json.Token) error{
			"time": read,
			"name": r.scalarInto("a job's name", func(t token) { d.jobNames[len(d.jobNames)-1] = t.text }),
		})
	} else {
		err = read(first)
	}
	d.times = append(d.times, time)
	return cmp.Or(err, r.countJobs(r.line, 1))
}

func (r *jsonReader) arrayOf(what string, element func(json.Token) error) func(json.Token) error {
	return func(first json.Token) error {
		if first != json.Delim('[') {
			return r.errorf(r.line, "%s must be a list in brackets, not %.40v", what, first)
		}
		return r.each(element)
	}
}

func (r *jsonReader) scalarInto(what string, store func(token)) func(json.Token) error {
	return func(value json.Token) error {
		switch text := value.(type) {
		case json.Number:
			store(token{string(text), r.line})
		case string:
			if what != "name" && what != "a job's name" && strings.Contains(text, ",") {
				return r.errorf(r.line, "%s: %.40q is not a JSON number; write it with a decimal point and no commas", what, text)
			}
			store(token{text, r.line})
		case nil:
			return r.errorf(r.line, "%s is null", what)
		default:
			return r.errorf(r.line, "%s must be a number or text, not %v", what, value)
		}
		return nil
	}
}
