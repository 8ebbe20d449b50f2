package results

import (
	"fmt"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
)

// MissingFrom describes the rows of d that the other design does not have. It
// is empty if the other is the same, or only adds instances, β or algorithms.
// Names of families, bounds, limits and builds do not count.
func (d Design) MissingFrom(other Design) (differences []string) {
	add := func(format string, values ...any) { differences = append(differences, fmt.Sprintf(format, values...)) }
	if d.Seed != other.Seed {
		add("its seed is %d, not %d", d.Seed, other.Seed)
	}
	if d.Epsilon != other.Epsilon {
		add("its epsilon is %v, not %v", d.Epsilon, other.Epsilon)
	}
	if at := slices.IndexFunc(d.Betas, func(beta problem.Fraction) bool {
		_, found := slices.BinarySearchFunc(other.Betas, beta, problem.Fraction.Cmp)
		return !found
	}); at >= 0 {
		add("it also has β = %v", d.Betas[at])
	}
	for _, name := range d.AlgorithmNames() {
		if !slices.Contains(other.AlgorithmNames(), name) {
			add("it also has the algorithm %q", name)
		}
	}
	for _, family := range d.Families {
		at := slices.IndexFunc(other.Families, func(f Family) bool { return f.Recipe == family.Recipe })
		namesake := slices.IndexFunc(other.Families, func(f Family) bool { return f.Name == family.Name })
		switch {
		case at < 0 && namesake >= 0:
			add("its family %q is %q, not %q", family.Name, family.Recipe, other.Families[namesake].Recipe)
			continue
		case at < 0:
			add("it also has the family %q (%s)", family.Name, family.Recipe)
			continue
		}
		for _, name := range d.AlgorithmNames() {
			if family.Runs(name) && !other.Families[at].Runs(name) && slices.Contains(other.AlgorithmNames(), name) {
				add("its family %q also has the algorithm %q", family.Name, name)
			}
		}
		for _, group := range family.Groups {
			if !slices.ContainsFunc(other.Families[at].Groups, func(g Group) bool { return g.N == group.N && g.Instances >= group.Instances }) {
				add("its family %q has more instances (%d) with n = %d", family.Name, group.Instances, group.N)
			}
		}
	}
	return differences
}
