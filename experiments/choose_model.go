package experiments

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/problem"
)

// ChooseModel returns the one model of a loaded experiment that a command without
// families should use. The keys select among the file's models. If no model has
// those keys, they replace the file's, as they do in a sweep.
func (e *Experiment) ChooseModel(keys problem.ModelKeys) (*problem.Model, error) {
	var selected, changed []*problem.Model
	var firstErr error
	for _, stated := range e.statedModels {
		model, err := problem.NewModel(keys.Over(stated))
		if err != nil {
			firstErr = cmp.Or(firstErr, err)
			continue
		}
		if own, err := problem.NewModel(stated); err == nil && own.Equal(model) {
			selected = append(selected, model)
		} else {
			changed = append(changed, model)
		}
	}
	candidates := selected
	if len(candidates) == 0 {
		candidates = changed
	}
	if len(candidates) == 0 && firstErr != nil {
		return nil, firstErr
	}
	if len(candidates) == 0 {
		return problem.NewModel(keys)
	}
	if flags := flagsThatDiffer(candidates); flags != nil {
		return nil, fmt.Errorf("%s has several models; choose one with %s", e.source, strings.Join(flags, " and "))
	}
	return candidates[0], nil
}

// flagsThatDiffer lists each key in which the models differ, as a flag with its values.
// It leaves out a key that follows from the earlier ones, as maintained mostly does from machines.
func flagsThatDiffer(models []*problem.Model) (flags []string) {
	const mostValues = 10
	earlierKeys := make([]string, len(models))
	groups := 1
	for _, name := range problem.ModelKeyNames() {
		var values []string
		distinct := map[string]bool{}
		for i, model := range models {
			value := strings.ReplaceAll(model.Text(name), ";", ",")
			earlierKeys[i] += value + " "
			distinct[earlierKeys[i]] = true
			if len(values) < mostValues && !slices.Contains(values, value) {
				values = append(values, value)
			}
		}
		if len(distinct) > groups {
			groups = len(distinct)
			flags = append(flags, fmt.Sprintf("--%s (%s)", name, strings.Join(values, " or ")))
		}
	}
	return flags
}
