package instancefile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/problem"
)

// ownKeys are those that ratiolab itself writes beside an instance.
var ownKeys = []string{"family", "instance", "algorithm", "epsilon", "makespan", "value", "optimum", "examined", "ratio", "supremum"}

// parseJSON reads a run of values: instances, jobs, arrays of either, or arrays of times.
func (f *file) parseJSON(text string) (drafts []draft, err error) {
	values, err := f.readNodes(text)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(values, func(n node) bool { return !isJob(n) }) {
		values = []node{{token: values[0].token, opener: '[', nodes: values}} // a job on each line
	}
	for _, n := range values {
		objects := []node{n}
		_, isList := n.asList()
		switch {
		case n.opener == 0:
			return nil, f.errorf(n.line, "expected an instance in braces, found %.40q", n.text)
		case isList || len(n.nodes) > 0 && n.opener == '[' && isJob(n.nodes[0]):
			n.key = "jobs"
			objects = []node{{token: n.token, opener: '{', nodes: []node{n}}}
		case n.opener == '[' && (len(n.scalars) > 0 || slices.ContainsFunc(n.nodes, func(n node) bool { return n.opener == '[' })):
			return nil, f.errorf(n.line, `the array holds further arrays, or mixes times and instances; write each instance as {"jobs": [13, 8, 21]}`)
		case n.opener == '[':
			objects = n.nodes
		}
		for _, object := range objects {
			more, err := f.jsonInstance(object)
			if drafts = append(drafts, more...); err != nil {
				return nil, err
			}
		}
	}
	return drafts, nil
}

// isJob reports whether an object is a row of a table, with one time.
func isJob(n node) bool {
	return n.opener == '{' && !slices.ContainsFunc(n.nodes, func(field node) bool { return field.opener != 0 }) &&
		slices.ContainsFunc(n.nodes, func(field node) bool { h := headingOf(field.key); return h.role == timeRole && h.name != "jobs" })
}

// jsonInstance makes a table of an object's lists, and takes its single values as settings.
func (f *file) jsonInstance(object node) ([]draft, error) {
	t := table{line: object.line, lists: true}
	var settings draft
	for i, field := range object.nodes {
		h := f.heading(field.key)
		if h.role != noRole && slices.ContainsFunc(object.nodes[:i], func(other node) bool {
			return other.key == field.key || h.name != "t" && strings.EqualFold(other.key, field.key)
		}) {
			return nil, f.errorf(field.line, "the key %q is given twice", field.key)
		}
		cells, isList := field.asList()
		// R writes a single value as a list of one.
		if isList && len(cells) == 1 && (h.role >= instanceRole || h.name == "name") {
			field.token, field.opener = cells[0], 0
		}
		var err error
		switch {
		case h.name == "model" && field.opener == '{':
			err = f.jsonModel(&settings, field)
		case h.role == speedsRole && isList:
			err = f.jsonSetting(&settings, h, joined(cells, field.line))
		case field.opener == 0:
			err = f.jsonSetting(&settings, h, field.token)
		case isList && (len(cells) > 0 || h.role == timeRole):
			t.columns = append(t.columns, &tableColumn{heading: h, cells: cells})
		case field.opener == '[' && h.role == timeRole || fold(field.key) == "items" || fold(field.key) == "tasks":
			t.lists = false
			err = f.addRecords(&t, field)
		default:
			err = f.passOverNested(field)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := f.evenOut(&t); err != nil {
		return nil, err
	}
	drafts, err := f.draftsOf(t)
	for i := range drafts {
		drafts[i].name, drafts[i].line = cmp.Or(drafts[i].name, settings.name), object.line
		drafts[i].settings = append(drafts[i].settings, settings.settings...)
	}
	return drafts, err
}

func (f *file) jsonSetting(settings *draft, h heading, t token) error {
	if h.name == "jobs" {
		h.role = declaredRole
	}
	switch {
	case t.text == "":
	case h.name == "name" || h.role == instanceRole && settings.name == "" && !isNumber(t.text):
		settings.name = t.text
	case h.role >= periodRole:
		settings.settings = append(settings.settings, f.settingsOf(h, t)...)
		if h.role <= machinesRole {
			return f.refuseCommas(t)
		}
	case !isNumber(t.text) || slices.Contains(ownKeys, h.name):
	case resembledKey(h.name) == machinesRole:
		return f.errorf(t.line, `the key %q is not used, but may be the number of machines; if so rename it to "machines", and otherwise remove it`, h.text)
	default:
		f.notef(t.line, "the number under the key %q is not used", h.text)
	}
	return nil
}

func (f *file) refuseCommas(tokens ...token) error {
	for _, t := range tokens {
		if strings.Contains(t.text, ",") {
			return f.errorf(t.line, "%.40q is not a JSON number; write it with a decimal point and no commas", t.text)
		}
	}
	return nil
}

// passOverNested notes the numbers in a part that is not used, unless they may matter.
func (f *file) passOverNested(n node) error {
	var walk func(node) error
	walk = func(inner node) error {
		if inner.opener == 0 && isNumber(inner.text) && headingOf(inner.key).role == machinesRole {
			return f.errorf(inner.line, "%q stands inside %q, where it is not used; move it beside the jobs", inner.key, n.key)
		}
		if isNumber(inner.text) || len(inner.scalars) > 0 && isNumber(inner.scalars[0].text) {
			f.notef(n.line, "the numbers under the key %q are not used", n.key)
		}
		for _, deeper := range inner.nodes {
			if err := walk(deeper); err != nil {
				return err
			}
		}
		return nil
	}
	if headingOf(n.key).role == machinesRole && len(n.nodes) > 0 && n.nodes[0].opener != '[' {
		return f.errorf(n.line, "%q must be the number of machines", n.key)
	}
	return walk(n)
}

// addRecords adds a column for each key of a list of jobs.
func (f *file) addRecords(t *table, list node) error {
	if len(list.scalars) > 0 || slices.ContainsFunc(list.nodes, func(n node) bool { return n.opener != '{' }) {
		return f.errorf(list.line, `%q must be a flat list of times, or of jobs such as {"name": "saw", "time": 6}`, list.key)
	}
	byKey := map[string]*tableColumn{}
	for row, job := range list.nodes {
		for _, field := range job.nodes {
			if byKey[field.key] == nil {
				if (len(t.columns)+1)*len(list.nodes) > maxCells {
					return f.errorf(field.line, "the jobs have more than the limit of %d values", maxCells)
				}
				byKey[field.key] = &tableColumn{heading: headingOf(field.key), cells: make([]token, len(list.nodes))}
				for row, job := range list.nodes {
					byKey[field.key].cells[row].line = job.line
				}
				t.columns = append(t.columns, byKey[field.key])
			}
			if cell := &byKey[field.key].cells[row]; cell.text != "" {
				return f.errorf(field.line, "the key %q is given twice", field.key)
			} else if *cell = field.token; field.opener != 0 {
				if err := f.passOverNested(field); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// evenOut keeps the lists that are as long as the times.
func (f *file) evenOut(t *table) error {
	at := slices.IndexFunc(t.columns, func(c *tableColumn) bool { return f.Column == "" && c.role == timeRole || f.chooses(c.heading, -2) })
	if at < 0 && t.lists && len(t.columns) != 1 || len(t.columns) == 0 || len(t.columns[max(at, 0)].cells) == 0 {
		return f.errorf(t.line, `there are no jobs: the key "jobs" needs a list of times`)
	}
	times := t.columns[max(at, 0)]
	t.rows = len(times.cells)
	var kept []*tableColumn
	for _, c := range t.columns {
		if empty := slices.IndexFunc(c.cells, func(cell token) bool { return cell.text == "" }); c == times && empty >= 0 {
			return f.errorf(c.cells[empty].line, "a job's time is null or missing")
		}
		if c.role != noRole && c.role != jobNameRole && c.role != instanceRole || at < 0 && c.mostly(isNumber) {
			if err := f.refuseCommas(c.cells...); err != nil {
				return err
			}
		}
		switch {
		case len(c.cells) == t.rows:
			kept = append(kept, c)
		case c.role != noRole || resembledKey(c.name) == machinesRole:
			return f.errorf(t.line, "%q has %d values, but %q has %d", c.text, len(c.cells), times.text, t.rows)
		case c.mostly(isNumber):
			f.notef(t.line, "the numbers under the key %q are not used", c.text)
		}
	}
	t.columns = kept
	return nil
}

func joined(list []token, line int32) token {
	var texts []string
	for _, t := range list {
		texts = append(texts, t.text)
	}
	return token{"[" + strings.Join(texts, ";") + "]", line}
}

func (f *file) jsonModel(settings *draft, model node) error {
	for _, field := range model.nodes {
		h := headingOf(field.key)
		if f.heading(field.key).ignored {
			continue
		}
		if h.role < machinesRole {
			return f.errorf(field.line, "%w", new(problem.ModelKeys).Set(field.key, ""))
		}
		if list, _ := field.asList(); field.opener != 0 && (h.role == speedsRole || len(list) != 1) {
			field.token = joined(list, field.line)
		} else if field.opener != 0 {
			field.token = list[0]
		}
		if err := f.jsonSetting(settings, h, field.token); err != nil {
			return err
		}
	}
	return nil
}
