package summary

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/problem"
)

// This file decides which rows are too unlike to share a group or a line.

// poolable returns the factors that make rows unlike, but that a user may still average over.
func poolable() []string {
	keys := slices.DeleteFunc(problem.ModelKeyNames(), isObjective)
	return append(keys, "model", "kind", "family", "n")
}

func isObjective(factor string) bool { return factor == "objective" }

func checkPool(names []string) error {
	for _, name := range names {
		if isObjective(name) {
			return errors.New("different objectives are never pooled, since their ratios measure different things")
		}
		if !slices.Contains(poolable(), name) {
			return fmt.Errorf("cannot pool %q; pool is for what is otherwise kept apart: %s",
				name, strings.Join(poolable(), ", "))
		}
	}
	return nil
}

// Pooling returns a view of the Summary in which groups may mix the levels of further factors.
// "model" stands for all its keys. Nothing lets a group mix objectives.
func (s *Summary) Pooling(factors ...string) *Summary {
	if slices.Contains(factors, "model") {
		factors = slices.Concat(factors, problem.ModelKeyNames())
	}
	view := *s
	view.pooled = slices.DeleteFunc(slices.Concat(s.pooled, factors), isObjective)
	return &view
}

// PooledIn returns those of the pooled factors of which some group does mix several levels.
func (s *Summary) PooledIn(groups []Group) []string {
	return slices.DeleteFunc(poolable(), func(name string) bool {
		return name == "model" || !slices.Contains(s.pooled, name) || !someMixes(groups, name)
	})
}

// Apart adds to the factors those that keep unlike rows apart: what tells models from
// each other, and typical families from worst-case ones. The added ones come last.
func (s *Summary) Apart(by []string) []string {
	by = slices.Clone(by)
	// If this fails there is nothing to part, and the caller's own Ask will say why.
	groups, _ := s.Ask(by)

	for _, name := range append(problem.ModelKeyNames(), "kind") {
		// A key is needed only if some group has two of its levels. Those that follow from another are not.
		if !slices.Contains(by, name) && !slices.Contains(s.pooled, name) && someMixes(groups, name) {
			by = append(by, name)
			groups, _ = s.Ask(by)
		}
	}
	return by
}

func someMixes(groups []Group, name string) bool {
	return slices.ContainsFunc(groups, func(g Group) bool { return g.mixes(name) })
}

// mixes reports whether a group has several levels of a factor of job sets. A key of the model that
// is left at its default has one level, though the default may follow from a pooled key, as that of
// maintained follows from machines.
func (g Group) mixes(name string) bool {
	if len(g.levelsOf(name, nil)) < 2 {
		return false
	}
	statesKey := func(st stratum) bool {
		return strings.Contains(" "+g.summary.Design.Families[st.family].Model.String(), " "+name+"=")
	}
	return !slices.Contains(problem.ModelKeyNames(), name) || slices.ContainsFunc(g.rows.strata, statesKey)
}

// OnSameJobSets reports whether the groups of several algorithms have the same job sets.
// They need not, where an algorithm runs on only some families.
func OnSameJobSets(rivals []Group) bool {
	differs := func(g Group) bool { return !slices.Equal(g.rows.strata, rivals[0].rows.strata) }
	return !slices.ContainsFunc(rivals, differs)
}

// Unlike returns "family" or "n" if the groups pool different ones of those, beside the
// factors by which they were made. A trend across them would then be the mixture's.
func Unlike(groups []Group, by []string) string {
	// A family may have its own sizes, so groups by family may differ in n.
	if len(groups) == 0 || slices.Contains(by, "family") {
		return ""
	}
	by = slices.Concat(by, groups[0].summary.pooled)
	if !slices.Contains(by, "family") && differIn("family", groups, by) {
		return "family"
	}
	if !slices.Contains(by, "n") && differIn("n", groups, by) {
		return "n"
	}
	return ""
}

// differIn reports whether some group pools other levels of a factor than the first does.
func differIn(name string, groups []Group, by []string) bool {
	first := groups[0].levelsOf(name, by)
	return slices.ContainsFunc(groups[1:], func(g Group) bool { return !slices.Equal(g.levelsOf(name, by), first) })
}

// levelsOf returns the distinct levels, sorted, that a factor of job sets has in the group.
// Every run must have that factor.
func (g Group) levelsOf(name string, by []string) []string {
	d := &g.summary.Design
	f, _ := findFactor(d, name)

	var texts []string
	for _, st := range g.rows.strata {
		texts = append(texts, f.levelBeside(by, d, g.positionIn(st)).Text)
	}
	slices.Sort(texts)
	return slices.Compact(texts)
}

// FewestLevels returns how many levels a factor is sure to have beside the others in by,
// from the design alone. That is 0 where the job sets decide it.
func (s *Summary) FewestLevels(name string, by []string) int {
	f, err := findFactor(&s.Design, name)
	if err != nil || len(s.sampleConditions)+len(s.instanceConditions) > 0 {
		return 0
	}

	by = slices.Concat(by, problem.ModelKeyNames()) // Apart may add these
	texts := map[string]bool{}
	for i := range f.of.countIn(&s.Design) {
		texts[f.levelBeside(by, &s.Design, f.of.position(i)).Text] = true
	}
	return len(texts)
}
