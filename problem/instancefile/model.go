package instancefile

import (
	"strings"

	"github.com/ratiolab/ratiolab/problem"
)

// model joins the keys that the file states with those of the options.
func (f *file) model(d draft) (*problem.Model, error) {
	var keys problem.ModelKeys
	for i, name := range problem.ModelKeyNames() {
		r := machinesRole + role(i)
		v := d.value(r)
		if v.text == "" {
			continue
		}
		text, stated := strings.ToLower(v.text), keys
		if isNumber(text) {
			text, _ = f.withPoint(text)
		}
		// Outside a model, a word such as "objective" may mean something else.
		err := stated.Set(name, text)
		if r != machinesRole && !v.inModel && (err != nil || r == earliestRole && keys.Calendar != problem.Window) {
			f.notef(v.line, "%q is not used, as it is no part of a model here", v.under.text)
		} else if keys = stated; err != nil {
			return nil, f.errorf(v.line, "%w", err)
		}
	}
	if keys.Machines != nil && f.Model.Machines != nil && *keys.Machines != *f.Model.Machines {
		f.noteOnce("machines", d.value(machinesRole).line, "the file is for %d machines, but %d were asked for", *keys.Machines, *f.Model.Machines)
	}
	model, err := problem.NewModel(f.Model.Over(keys))
	if err != nil {
		return nil, f.errorf(d.line, "%w", err)
	}
	return model, nil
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
		settings.value(h.role).inModel = true
	}
	return nil
}
