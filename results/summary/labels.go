package summary

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/internal/suggest"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/internal/builtin"
)

// Label returns the user's label for a name, or else the fallback.
func (s *Summary) Label(name, fallback string) string {
	if name == "" {
		return fallback
	}
	return cmp.Or(s.Labels[name], fallback)
}

// AlgorithmLabel returns what tables and figures call an algorithm.
func (s *Summary) AlgorithmLabel(algorithm int) string {
	a := s.Design.Algorithms[algorithm].Described()
	if a.VariantOf != "" && a.IsProgram() {
		return s.Label(a.Name, s.variantLabel(a, a.Name))
	}

	label := a.Label
	// A variant's label ends in its ε in brackets, which stays after the label of its base.
	if bracket := strings.LastIndex(label, " ("); bracket >= 0 {
		label = s.Label(a.VariantOf, label[:bracket]) + label[bracket:]
	}
	return s.Label(a.Name, label)
}

// variantLabel takes a variant's name, which may lack some of its settings. It returns that name,
// or if the user has labels for it, a label such as "IG (removed = 2)".
func (s *Summary) variantLabel(a results.Algorithm, name string) string {
	hasLabel := s.Labels[a.Base()] != ""

	var settings []string
	for _, parameter := range a.Parameters {
		if parameter.Varied && strings.Contains(name, settingInName(parameter)) {
			settings = append(settings, s.FactorLabel(parameter.Name)+" = "+parameter.Text())
			hasLabel = hasLabel || s.Labels[parameter.Name] != ""
		}
	}

	base := s.Label(a.Base(), a.Base())
	if !a.IsProgram() {
		base = s.Label(a.Base(), builtin.Label(a.Base()))
	}
	switch {
	case len(settings) == 0:
		return base
	case hasLabel:
		return base + " (" + strings.Join(settings, ", ") + ")"
	}
	return name
}

// factorSymbols are the labels of the factors that the literature has a symbol for.
var factorSymbols = map[string]string{
	"beta":        "β",
	"epsilon":     "ε",
	"period":      "T",
	"maintenance": "t",
	"earliest":    "γ",
	"load-class":  "P/T above",
}

// FactorLabel returns what tables and figures call a factor.
func (s *Summary) FactorLabel(name string) string {
	return s.Label(name, cmp.Or(factorSymbols[name], name))
}

// LevelLabel returns what tables and figures call a level of a factor.
func (s *Summary) LevelLabel(factor string, level Level) string {
	if factor == "algorithm" && level.Text != "" {
		if algorithm := slices.Index(s.Design.AlgorithmNames(), level.Text); algorithm >= 0 {
			return s.AlgorithmLabel(algorithm)
		}
		return s.variantLabel(s.Design.Algorithms[level.order], level.Text)
	}
	if level.Numeric {
		return level.Text
	}
	if factor == "family" && s.Labels[level.Text] == "" {
		// A label for the stem serves all families of its product.
		stem := stemOf(level.Text)
		return s.Label(stem, stem) + strings.TrimPrefix(level.Text, stem)
	}
	return s.Label(level.Text, level.Text)
}

// stemOf returns a family's name without the settings at its end: "uniform" for "uniform period=50".
func stemOf(family string) string {
	for {
		lastWord := strings.LastIndexByte(family, ' ')
		if lastWord < 0 || !strings.Contains(family[lastWord:], "=") {
			return family
		}
		family = family[:lastWord]
	}
}

// DistinctLabels returns the labels to show for a design, in place of the user's own.
// Things that would look alike, and so be read or drawn as one, get their names added.
// The warnings tell of that, and of keys that name nothing.
func DistinctLabels(d results.Design, own map[string]string) (labels map[string]string, warnings []string) {
	s := &Summary{Design: d, Labels: map[string]string{}}
	labelPapersModel(d, s.Labels)
	maps.Copy(s.Labels, own)

	known := slices.Concat(factorNames(&d), []string{"β"}, valueNames())
	for _, set := range s.nameSets() {
		known = append(known, set.names...)
		warnings = append(warnings, s.makeDistinct(set)...)
	}
	known = sortedSet(known)

	for _, key := range slices.Sorted(maps.Keys(own)) {
		if _, found := slices.BinarySearch(known, key); !found {
			const unused = "the label for %.60q is not used, since nothing has that name; did you mean %q?"
			warnings = append(warnings, fmt.Sprintf(unused, key, suggest.Nearest(key, known)))
		}
	}
	return s.Labels, warnings
}

// labelPapersModel calls that model by its keys in a study, where it is just one level among others.
func labelPapersModel(d results.Design, labels map[string]string) {
	if len(d.Models()) == 1 || d.IsSurvey() {
		return
	}
	var papers *problem.Model
	words := []string{"machines=" + papers.Text("machines")} // as in the title of every other model
	for _, key := range d.ListedKeys {
		if key != "machines" {
			words = append(words, key+"="+papers.Text(key))
		}
	}
	labels[papers.Title()] = strings.Join(words, " ")
}

// sortedSet sorts texts in place, and drops repeated ones.
func sortedSet(texts []string) []string {
	slices.Sort(texts)
	return slices.Compact(texts)
}

// A nameSet is names that can stand side by side, as columns, lines or series, and so need distinct labels.
type nameSet struct {
	names []string // sorted, distinct and not empty
	label func(name string) string
}

func newNameSet(names []string, label func(name string) string) nameSet {
	names = slices.DeleteFunc(names, func(name string) bool { return name == "" })
	return nameSet{names: sortedSet(names), label: label}
}

// nameSets lists the short names before those whose labels follow from theirs.
func (s *Summary) nameSets() []nameSet {
	d := &s.Design
	var bases, stems, families []string
	for _, a := range d.Algorithms {
		bases = append(bases, a.VariantOf)
	}
	for _, family := range d.Families {
		stems = append(stems, stemOf(family.Name))
		families = append(families, family.Name)
	}

	sets := []nameSet{
		newNameSet(bases, func(name string) string { return s.Label(name, builtin.Label(name)) }),
		s.levelSet("algorithm", d.AlgorithmNames()),
		s.levelSet("family", stems),
		s.levelSet("family", families),
	}
	for _, name := range append(problem.ModelKeyNames(), "kind", "model") {
		f, _ := findFactor(d, name) // every run has these
		var texts []string
		for family := range d.Families {
			if level := f.level(d, ofFamily.position(family)); !level.Numeric {
				texts = append(texts, level.Text)
			}
		}
		sets = append(sets, s.levelSet(name, texts))
	}
	return sets
}

func (s *Summary) levelSet(factor string, texts []string) nameSet {
	return newNameSet(texts, func(text string) string { return s.LevelLabel(factor, Level{Text: text}) })
}

// makeDistinct adds its name to each label that several names share, and returns warnings of that.
// A label with a name added could itself be another's, so this goes on until none is shared.
func (s *Summary) makeDistinct(set nameSet) []string {
	var warnings []string
	for changed := true; changed; {
		namesOf := map[string][]string{}
		for _, name := range set.names {
			label := set.label(name)
			namesOf[label] = append(namesOf[label], name)
		}

		changed = false
		for _, label := range slices.Sorted(maps.Keys(namesOf)) {
			names := namesOf[label]
			if len(names) < 2 {
				continue
			}
			changed = true
			const shared = "%s share the label %q, so each is shown with its name"
			warnings = append(warnings, fmt.Sprintf(shared, strings.Join(names, " and "), label))
			for _, name := range names {
				s.Labels[name] = fmt.Sprintf("%s (%s)", label, name)
			}
		}
	}
	return warnings
}
