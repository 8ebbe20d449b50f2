package results

import (
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/problem"
)

// A Family is a source of job sets.
type Family struct {
	Name      string         `json:"name"`
	Recipe    string         `json:"recipe"`     // generator, period and parameters
	WorstCase bool           `json:"worst_case"` // its job sets are made to be bad, and are not typical
	Groups    []Group        `json:"groups"`
	Model     *problem.Model `json:"model,omitempty"`    // nil for the paper's
	Settings  []Setting      `json:"settings,omitempty"` // of its generator
	Order     int            `json:"order,omitempty"`    // its place in the experiment
	// Algorithms names those that run on it, unless all do.
	Algorithms []string `json:"algorithms,omitempty"`

	// Betas has each β at which one of its job sets is measured, unless those are all of the design's.
	Betas []problem.Fraction `json:"beta,omitempty"`
	// Maintenance has the values of t at which each job set is measured, rising, if it gives those.
	Maintenance []problem.Fraction `json:"maintenance,omitempty"`
	// KeepsMaintenance says that each job set is measured only at the t that its file gives.
	KeepsMaintenance bool `json:"own_maintenance,omitempty"`
}

// A Setting is a number that shapes a family.
type Setting struct {
	Name  string           `json:"name"`
	Value problem.Fraction `json:"value"`
}

// A Group is the job sets of a family that have N jobs. N is 0 for a family that
// lists its job sets, whatever their sizes.
type Group struct {
	N         int `json:"n"`
	Instances int `json:"instances"` // at least 1
}

func (f Family) hasValidGroups() bool {
	for _, group := range f.Groups {
		if group.N < 0 || group.Instances < 1 {
			return false
		}
	}
	return len(f.Groups) > 0
}

// Instances returns the number of the family's job sets.
func (f Family) Instances() (count int) {
	for _, group := range f.Groups {
		count += group.Instances
	}
	return count
}

// Runs reports whether an algorithm runs on the family.
func (f Family) Runs(algorithm string) bool {
	return f.Algorithms == nil || slices.Contains(f.Algorithms, algorithm)
}

// Setting returns a number of the family's generator or model, and whether it has one of that name.
func (f Family) Setting(name string) (problem.Fraction, bool) {
	for _, setting := range f.Settings {
		if setting.Name == name {
			return setting.Value, true
		}
	}

	text := f.Model.Text(name)
	if text == "" && f.Settings == nil {
		text = f.settingInRecipe(name)
	}
	value, err := problem.ParseFraction(text)
	return value, err == nil
}

// settingInRecipe returns the text of a setting, or "" if there is none. The first release
// kept the settings only in the recipe, as in "uniform period=1000 low=0 high=0.5".
func (f Family) settingInRecipe(name string) string {
	if name == "period" { // it is in the recipe, but is no setting of the generator
		return ""
	}
	_, rest, found := strings.Cut(f.Recipe, " "+name+"=")
	if !found {
		return ""
	}
	text, _, _ := strings.Cut(rest, " ")
	return text
}
