package summary

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/internal/suggest"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A Level is one value of a factor.
type Level struct {
	Text    string // exact, and empty where a family has no such factor
	Number  problem.Fraction
	Numeric bool
	order   int // among texts; those of equal order sort alphabetically
}

func numberLevel(value problem.Fraction) Level {
	return Level{Text: value.String(), Number: value, Numeric: true}
}

func (l Level) compare(other Level) int {
	if l.Numeric && other.Numeric {
		return l.Number.Cmp(other.Number)
	}
	return cmp.Or(
		cmp.Compare(l.order, other.order),
		cmp.Compare(l.rank(), other.rank()),
		cmp.Compare(l.Text, other.Text),
	)
}

// rank orders levels of different sorts: first the empty one, then numbers, and then texts.
func (l Level) rank() int {
	switch {
	case l.Text == "":
		return 0
	case l.Numeric:
		return 1
	}
	return 2
}

// A position is a row, as far as the factors tell rows apart.
type position struct {
	place
	beta, algorithm int // indexes into the design
}

// A subject is the part of a position that a factor depends on.
type subject int

const (
	ofFamily subject = iota
	ofSample         // its job set's size, period or load
	ofBeta
	ofInstance // both its job set and its β
	ofAlgorithm
)

func (of subject) hasBeta() bool { return of == ofBeta || of == ofInstance }

// countIn returns how many of the subject a design lists. It lists no samples and no instances.
func (of subject) countIn(d *results.Design) int {
	switch of {
	case ofFamily:
		return len(d.Families)
	case ofBeta:
		return len(d.Betas)
	case ofAlgorithm:
		return len(d.Algorithms)
	}
	return 0
}

// position returns that of the family, β or algorithm with an index.
func (of subject) position(index int) position {
	var at position
	switch of {
	case ofFamily:
		at.family = index
	case ofBeta:
		at.beta = index
	case ofAlgorithm:
		at.algorithm = index
	}
	return at
}

// A factor is something that rows differ in.
type factor struct {
	name  string
	of    subject
	grain grain // what a cube must keep apart
	// asListed says that its texts sort as the experiment's families bring them up, not alphabetically.
	asListed bool
	level    func(d *results.Design, at position) Level
}

// factors are those of every run. findFactor adds the settings of families and models, and
// the parameters of programs.
var factors = []factor{
	{name: "family", of: ofFamily, asListed: true, level: familyLevel},
	{name: "kind", of: ofFamily, level: kindLevel},
	{name: "model", of: ofFamily, asListed: true, level: modelLevel},
	{name: "n", of: ofSample, grain: byN, level: sizeLevel},
	{name: "period", of: ofSample, grain: byPeriod, level: periodLevel},
	{name: "load-class", of: ofSample, grain: byLoad, level: loadLevel},
	{name: "beta", of: ofBeta, level: betaLevel},
	{name: "maintenance", of: ofInstance, grain: byPeriod, level: maintenanceLevel},
	{name: "algorithm", of: ofAlgorithm, level: algorithmLevel},
	{name: "epsilon", of: ofAlgorithm, level: epsilonLevel},
}

func familyLevel(d *results.Design, at position) Level {
	return Level{Text: d.Families[at.family].Name}
}

// The levels of the factor kind.
const (
	typical   = "typical"
	worstCase = "worst-case"
)

func kindLevel(d *results.Design, at position) Level {
	if d.Families[at.family].WorstCase {
		return Level{Text: worstCase}
	}
	return Level{Text: typical}
}

func modelLevel(d *results.Design, at position) Level {
	return Level{Text: d.Families[at.family].Model.Title()}
}

func sizeLevel(_ *results.Design, at position) Level {
	return numberLevel(problem.Whole(int64(at.n)))
}

func periodLevel(_ *results.Design, at position) Level { return numberLevel(at.period) }

func loadLevel(_ *results.Design, at position) Level {
	halves := int64(2 * LoadEdges[at.loadClass]) // every edge is a multiple of 1/2
	return numberLevel(problem.NewFraction(halves, 2))
}

func betaLevel(d *results.Design, at position) Level { return numberLevel(d.Betas[at.beta]) }

func maintenanceLevel(d *results.Design, at position) Level {
	time, _ := d.Betas[at.beta].Mul(at.period) // it fits, since the instance was measured
	return numberLevel(time)
}

func algorithmLevel(d *results.Design, at position) Level {
	return Level{Text: d.Algorithms[at.algorithm].Name, order: at.algorithm}
}

func epsilonLevel(d *results.Design, at position) Level {
	algorithm := d.Algorithms[at.algorithm]
	usesEpsilon := algorithm.Epsilon != nil || algorithm.HasGuarantee("f")
	if !usesEpsilon {
		return Level{}
	}
	return numberLevel(d.EpsilonOf(algorithm.Name))
}

// settingFactor is a generator's parameter or a model's key.
func settingFactor(name string) factor {
	level := func(d *results.Design, at position) Level {
		return settingLevel(d.Families[at.family], name)
	}
	return factor{name: name, of: ofFamily, asListed: true, level: level}
}

func settingLevel(family results.Family, name string) Level {
	if number, has := family.Setting(name); has {
		return numberLevel(number)
	}
	return Level{Text: family.Model.Text(name)}
}

// parameterFactor is a parameter of some programs.
func parameterFactor(name string) factor {
	level := func(d *results.Design, at position) Level {
		parameter, has := d.Algorithms[at.algorithm].Parameter(name)
		if !has {
			return Level{}
		}
		if number, isNumber := parameter.Number(); isNumber {
			return numberLevel(number)
		}
		return Level{Text: parameter.Text()}
	}
	return factor{name: name, of: ofAlgorithm, level: level}
}

// levelBeside returns the factor's level in a grouping by several factors. A family's name
// then leaves out the settings that are among those, so beside the factor period, both
// "uniform period=50" and "uniform period=100" are "uniform". So does a variant's name.
func (f factor) levelBeside(by []string, d *results.Design, at position) Level {
	if f.name == "algorithm" {
		return algorithmLevelBeside(by, d, at.algorithm)
	}

	level := f.level(d, at)
	if f.name != "family" || !strings.Contains(level.Text, "=") {
		return level
	}

	words := slices.DeleteFunc(strings.Split(level.Text, " "), func(word string) bool {
		name, _, isSetting := strings.Cut(word, "=")
		return isSetting && name != f.name && slices.Contains(by, name)
	})
	level.Text = strings.Join(words, " ")
	return level
}

// algorithmLevelBeside has the order of the first variant that shares the shortened name.
func algorithmLevelBeside(by []string, d *results.Design, algorithm int) Level {
	name := nameWithout(by, d.Algorithms[algorithm])
	if name == d.Algorithms[algorithm].Name {
		return Level{Text: name, order: algorithm}
	}
	first := slices.IndexFunc(d.Algorithms, func(a results.Algorithm) bool { return nameWithout(by, a) == name })
	return Level{Text: name, order: first}
}

// nameWithout returns an algorithm's name without its ε or its parameters, as far as they are among some factors.
func nameWithout(factors []string, a results.Algorithm) string {
	if a.VariantOf != "" && a.Epsilon != nil && slices.Contains(factors, "epsilon") {
		return a.VariantOf
	}
	name := a.Name
	for _, parameter := range a.Parameters {
		if parameter.Varied && slices.Contains(factors, parameter.Name) {
			name = strings.Replace(name, settingInName(parameter), "", 1)
		}
	}
	return name
}

func settingInName(p external.Parameter) string { return "@" + p.Name + "=" + p.Text() }

// AlgorithmBeside returns an algorithm's level in a grouping by some factors. Variants that those
// factors tell apart share one: beside the factor removed, ig@removed=2 and ig@removed=4 are both ig.
func (s *Summary) AlgorithmBeside(by []string, algorithm int) Level {
	return algorithmLevelBeside(by, &s.Design, algorithm)
}

// findFactor returns one of the factors, a setting of some family of the design, or a parameter.
func findFactor(d *results.Design, name string) (factor, error) {
	if name == "β" {
		name = "beta"
	}
	for _, f := range factors {
		if f.name == name {
			return f, nil
		}
	}
	for _, family := range d.Families {
		if settingLevel(family, name).Text != "" {
			return settingFactor(name), nil
		}
	}
	for _, algorithm := range d.Algorithms {
		if _, has := algorithm.Parameter(name); has {
			return parameterFactor(name), nil
		}
	}
	return factor{}, suggest.Unknown("factor", name, factorNames(d))
}

// CheckParameters refuses a program's varied parameter that has the name of another factor of the design.
func CheckParameters(d results.Design) error {
	withoutParameters := d
	withoutParameters.Algorithms = nil
	for _, algorithm := range d.Algorithms {
		for _, parameter := range algorithm.Parameters {
			if _, err := findFactor(&withoutParameters, parameter.Name); err == nil && parameter.Varied {
				return fmt.Errorf("the parameter %s of %s has the name of a factor of the instances; rename it",
					parameter.Name, algorithm.Base())
			}
		}
	}
	return nil
}

func findFactors(d *results.Design, names []string) ([]factor, error) {
	var found []factor
	for _, name := range names {
		f, err := findFactor(d, name)
		if err != nil {
			return nil, err
		}
		found = append(found, f)
	}
	return found, nil
}

func factorNames(d *results.Design) []string {
	var names []string
	for _, f := range factors {
		names = append(names, f.name)
	}
	names = append(names, problem.ModelKeyNames()...)

	for _, family := range d.Families {
		for _, setting := range family.Settings {
			if !slices.Contains(names, setting.Name) {
				names = append(names, setting.Name)
			}
		}
	}
	for _, algorithm := range d.Algorithms {
		for _, parameter := range algorithm.Parameters {
			if !slices.Contains(names, parameter.Name) {
				names = append(names, parameter.Name)
			}
		}
	}
	return names
}
