package experiments

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/experiments/internal/tomltree"
	"github.com/ratiolab/ratiolab/gen"
	"github.com/ratiolab/ratiolab/problem"
)

// ownMaintenance, as the value of the key maintenance, keeps the t of each instance file.
const ownMaintenance = "own"

// readMaintenanceRule reads the keys beta and maintenance of a table, either of which may be nil.
// With neither, it returns the fallback.
func readMaintenanceRule(beta, maintenance *tomltree.Value, fallback maintenanceRule) maintenanceRule {
	switch {
	case beta != nil && maintenance != nil:
		maintenance.Check(errors.New("give beta or maintenance, not both"))
		return fallback
	case beta != nil:
		return maintenanceRule{betas: readBetas(beta)}
	case maintenance == nil:
		return fallback
	}

	texts := maintenance.Texts()
	if slices.Contains(texts, ownMaintenance) {
		if len(texts) > 1 {
			const advice = "give the other times to a second family"
			maintenance.Check(fmt.Errorf("%q must stand alone; %s", ownMaintenance, advice))
		}
		return maintenanceRule{isOwn: true}
	}

	times, err := problem.ParseGrid(strings.Join(texts, ","))
	if err != nil {
		reason := strings.Replace(err.Error(), "β", "t", 1)
		maintenance.Check(fmt.Errorf("%s; give times such as [5, 10], or %q", reason, ownMaintenance))
	}
	return maintenanceRule{times: times}
}

// readFamilysMaintenance reads the rule of a [[family]], whose generator is nil if it names files.
func (l *loader) readFamilysMaintenance(table *tomltree.Value, generator gen.Generator) maintenanceRule {
	get := func(key string) *tomltree.Value {
		if generator != nil && hasParameter(generator.Info(), key) {
			return nil // a user's generator may have had the key first
		}
		return table.Get(key)
	}

	rule := readMaintenanceRule(get("beta"), get("maintenance"), l.sharedMaintenance)
	if rule.isOwn && generator != nil {
		table.Check(fmt.Errorf("maintenance = %q needs files, since a generator draws no t", ownMaintenance))
	}
	return rule
}
