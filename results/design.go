package results

import (
	"iter"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/problem"
)

// A Design is an experiment with every default filled in, in a canonical order.
//
// It has at least one algorithm, one β and one family. Its values of β rise, and none
// is negative. Each family has job sets, an algorithm that runs on them, and all or some of the β.
type Design struct {
	Seed       uint64             `json:"seed"`
	Algorithms []Algorithm        `json:"algorithms"`
	Betas      []problem.Fraction `json:"beta"`
	Epsilon    problem.Fraction   `json:"epsilon"`              // of each algorithm that has none of its own
	WorkLimit  int64              `json:"work_limit"`           // the solver's
	TimeLimit  string             `json:"time_limit,omitempty"` // the solver's, such as "10s"
	Families   []Family           `json:"families"`
	// Factors names the settings that vary, each of which is a column of results.csv.
	Factors []string `json:"factors,omitempty"`
	// ListedKeys names the keys of the model for which the experiment gave a list.
	ListedKeys []string `json:"listed_keys,omitempty"`
}

// epsilonFactor is among a design's Factors if its experiment gave a list of ε.
const epsilonFactor = "epsilon"

// Format returns the oldest format whose readers would not misread the run.
//
// A reader of format 1 assumes that every family has the paper's model, that every
// algorithm runs on every family, and that all algorithms share the design's ε.
// A run that departs from any of these needs format 2. A reader of that still assumes that every
// job set has every β and one row for each algorithm, and that only ε makes variants.
func (d Design) Format() int {
	isRepeatedOrVaried := func(a Algorithm) bool { return a.Runs > 1 || a.hasVariedParameter() }
	if slices.ContainsFunc(d.Algorithms, isRepeatedOrVaried) || slices.ContainsFunc(d.Families, Family.HasOwnBetas) {
		return 3
	}

	for _, family := range d.Families {
		if family.Model != nil || family.Algorithms != nil {
			return 2
		}
	}
	for _, algorithm := range d.Algorithms {
		if algorithm.Epsilon != nil {
			return 2
		}
	}
	return 1
}

// Instances returns the number of job sets.
func (d Design) Instances() (count int) {
	for _, family := range d.Families {
		count += family.Instances()
	}
	return count
}

// RowsPerInstance returns the number of rows of a Sample that has every β and every algorithm.
func (d Design) RowsPerInstance() int { return len(d.Betas) * len(d.Trials()) }

// RowsOf returns the number of rows of a family's Sample.
func (d Design) RowsOf(family int) int {
	trials := 0
	for i := range d.Algorithms {
		if algorithm := &d.Algorithms[i]; d.Families[family].Runs(algorithm.Name) {
			trials += max(algorithm.Runs, 1)
		}
	}
	return d.BetaCount(family) * trials
}

// Rows returns the number of rows of the whole run.
func (d Design) Rows() (count int) {
	for f, family := range d.Families {
		count += family.Instances() * d.RowsOf(f)
	}
	return count
}

// AlgorithmNames returns the names in the order of the rows.
func (d Design) AlgorithmNames() []string {
	names := make([]string, len(d.Algorithms))
	for i, algorithm := range d.Algorithms {
		names[i] = algorithm.Name
	}
	return names
}

// AlgorithmsOf returns the indexes of the algorithms that run on a family, rising.
func (d Design) AlgorithmsOf(family int) (indexes []int) {
	for a, algorithm := range d.Algorithms {
		if d.Families[family].Runs(algorithm.Name) {
			indexes = append(indexes, a)
		}
	}
	return indexes
}

// algorithmNamed returns the design's algorithm of that name, or else one that has only the name.
func (d Design) algorithmNamed(name string) Algorithm {
	for _, algorithm := range d.Algorithms {
		if algorithm.Name == name {
			return algorithm
		}
	}
	return Algorithm{Name: name}
}

// EpsilonOf returns the ε of an algorithm, or the design's if there is none of that name.
func (d Design) EpsilonOf(name string) problem.Fraction {
	if own := d.algorithmNamed(name).Epsilon; own != nil {
		return *own
	}
	return d.Epsilon
}

// Models returns the distinct models, in the order of their first families.
func (d Design) Models() (models []*problem.Model) {
	seen := map[string]bool{}
	for _, family := range d.Families {
		name := family.Model.String()
		if !seen[name] {
			seen[name] = true
			models = append(models, family.Model)
		}
	}
	return models
}

// IsSurvey reports whether the design sets unrelated models side by side. It does not if its models
// differ only in keys that the experiment lists, as in machines = [2, 4]: that is one study.
func (d Design) IsSurvey() bool {
	isListed := func(word string) bool {
		key, _, _ := strings.Cut(word, "=")
		return slices.Contains(d.ListedKeys, key)
	}

	rests := map[string]bool{}
	for _, model := range d.Models() {
		rest := slices.DeleteFunc(strings.Fields(model.String()), isListed)
		rests[strings.Join(rest, " ")] = true
	}
	return len(rests) > 1
}

// A sampleID is the place of a Sample in a design.
type sampleID struct {
	family int // index into Design.Families
	n      int // the N of its group, so 0 stands for any number of jobs
	index  int // from 1, within the group
}

// allowsSize reports whether the sample at this place may have so many jobs.
func (id sampleID) allowsSize(jobs int) bool { return id.n == 0 || id.n == jobs }

// sampleIDs yields the places of all samples, in the order that every file of a run keeps.
func (d Design) sampleIDs() iter.Seq[sampleID] {
	return func(yield func(sampleID) bool) {
		for f, family := range d.Families {
			for _, group := range family.Groups {
				for index := 1; index <= group.Instances; index++ {
					if !yield(sampleID{family: f, n: group.N, index: index}) {
						return
					}
				}
			}
		}
	}
}
