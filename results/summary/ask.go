package summary

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A Question says what will be asked of a Summary, so that it keeps what is needed.
type Question struct {
	By, Where, Values []string
	Compare           bool
}

// NewFor returns an empty Summary that can answer a question, and whether its samples must be timed.
func NewFor(d results.Design, selection Selection, q Question) (s *Summary, timed bool, err error) {
	conditions, whereErr := parseWhere(d, q.Where)
	wanted, valuesErr := FindValues(q.Values...)
	if err := cmp.Or(whereErr, valuesErr); err != nil {
		return nil, false, err
	}
	need := byN // to notice what is pooled
	for _, value := range wanted {
		need, timed = need|value.grain, timed || value.timed
	}
	for _, name := range q.By {
		f, err := findFactor(d, name)
		if need |= f.grain; err != nil {
			return nil, false, err
		}
		if q.Compare && f.of == ofBeta {
			need |= withDuelsAtEachBeta
		}
	}
	if q.Compare {
		need |= withDuels
	}
	s, err = newSummary(d, selection, conditions, need)
	return s, timed, err
}

// A Group is one algorithm's rows that share the levels of some factors.
type Group struct {
	Levels    []Level
	Algorithm int
	Stats

	summary *Summary
	slabs   []*slab
	beta    int
}

// Distribution returns the group's ratios.
func (g Group) Distribution() (total Distribution) {
	for _, l := range g.slabs {
		g.summary.distribution(&total, l, g.Algorithm, g.beta)
	}
	return total
}

// Duel compares the group's algorithm with a later one on its job sets.
func (g Group) Duel(second int) (total Duel) {
	for _, l := range g.slabs {
		total.merge(l.duels[g.beta+1][g.Algorithm*len(g.summary.Design.Algorithms)+second])
	}
	return total
}

// Model returns the model of the group's first family.
func (g Group) Model() *problem.Model { return g.summary.Design.Families[g.slabs[0].family].Model }

// Apart adds to the factors those that keep unlike rows apart: what tells models from
// each other, and typical families from worst-case ones.
func (s *Summary) Apart(by []string) []string {
	by = slices.Clone(by)
	for _, name := range append(problem.ModelKeyNames(), "kind") {
		// A key is needed only if some group has two of its levels. Those that follow from another are not.
		if coarse, _ := s.Ask(by); !slices.Contains(by, name) && slices.ContainsFunc(coarse, func(g Group) bool { return len(g.levelsOf(name, nil)) > 1 }) {
			by = append(by, name)
		}
	}
	return by
}

// levelsOf returns the distinct levels of a factor among the group's job sets.
func (g Group) levelsOf(name string, by []string) (texts []string) {
	f, _ := findFactor(g.summary.Design, name)
	for _, l := range g.slabs {
		texts = append(texts, g.summary.level(f, position{place: l.place}, by).Text)
	}
	slices.Sort(texts)
	return slices.Compact(texts)
}

// Unlike returns "family" or "n" if the groups pool different ones of those, beside the
// factors by which they were made. A trend across them would then be the mixture's.
func Unlike(groups []Group, by []string) string {
	for _, name := range []string{"family", "n"} {
		if len(groups) == 0 || slices.Contains(by, name) || name == "n" && slices.Contains(by, "family") {
			continue
		}
		first := groups[0].levelsOf(name, by)
		if slices.ContainsFunc(groups[1:], func(g Group) bool { return !slices.Equal(g.levelsOf(name, by), first) }) {
			return name
		}
	}
	return ""
}

// level leaves out of a family's name the settings that are factors of their own.
func (s *Summary) level(f factor, at position, by []string) Level {
	level := f.level(s, at)
	if f.name == "family" && strings.Contains(level.Text, "=") {
		level.Text = strings.Join(slices.DeleteFunc(strings.Split(level.Text, " "), func(word string) bool {
			name, _, isSetting := strings.Cut(word, "=")
			return isSetting && slices.Contains(by, name)
		}), " ")
	}
	return level
}

// FewestLevels returns how many levels a factor is sure to have beside the others in by,
// from the design alone. That is 0 where the job sets decide it.
func (s *Summary) FewestLevels(name string, by []string) int {
	f, err := findFactor(s.Design, name)
	if err != nil || len(s.conditions) > 0 {
		return 0
	}
	by = slices.Concat(by, problem.ModelKeyNames()) // Apart may add these
	texts := map[string]bool{}
	for i := range s.count(f.of) {
		texts[s.level(f, position{place{family: i}, i, i}, by).Text] = true
	}
	return len(texts)
}

// Ask groups the rows by algorithm and the named factors, in the order of their levels.
// The groups can give the named values, and duels if the Summary keeps any.
func (s *Summary) Ask(by []string, values ...Value) (groups []Group, err error) {
	var need grain
	var asked []factor
	betas := []int{EveryBeta}
	for _, value := range values {
		need |= value.grain
	}
	for _, name := range by {
		f, err := findFactor(s.Design, name)
		if asked, need = append(asked, f), need|f.grain; err != nil {
			return nil, err
		}
		if f.of == ofBeta {
			_, betas = pick(s.Design.Betas, func(int) bool { return true })
		}
	}
	index, orders := map[string]int{}, map[[2]string]int{}
	for _, l := range s.slabs(need, s.All().Families) {
		for _, algorithm := range s.Design.AlgorithmsOf(l.family) {
			for _, beta := range betas {
				g, key := Group{Algorithm: algorithm, summary: s, beta: beta}, strconv.Itoa(algorithm)
				for _, f := range asked {
					level := s.level(f, position{l.place, beta, algorithm}, by)
					// Texts keep the order in which they first appear.
					if id := [2]string{f.name, level.Text}; !level.Numeric && f.of == ofFamily && f.name != "kind" {
						orders[id] = cmp.Or(orders[id], len(orders)+1)
						level.order = orders[id]
					}
					g.Levels, key = append(g.Levels, level), key+"\n"+level.Text
				}
				if _, known := index[key]; !known {
					index[key], groups = len(groups), append(groups, g)
				}
				joint := &groups[index[key]]
				joint.merge(&l.cells[s.cell(algorithm, beta)])
				joint.slabs = append(joint.slabs, l)
			}
		}
	}
	if groups = slices.DeleteFunc(groups, func(g Group) bool { return g.Rows == 0 }); len(groups) == 0 {
		return nil, fmt.Errorf("%w: no job set meets the conditions", ErrEmpty)
	}
	slices.SortStableFunc(groups, func(a, b Group) int {
		return cmp.Or(slices.CompareFunc(a.Levels, b.Levels, Level.compare), a.Algorithm-b.Algorithm)
	})
	return groups, nil
}

// WithDuels makes Ask use statistics that can compare algorithms.
var WithDuels = Value{grain: withDuels}

// Runs cuts groups where the levels of the first so many factors change.
func Runs(groups []Group, factors int) (runs [][]Group) {
	for start, end := 0, 0; start < len(groups); start = end {
		for end < len(groups) && slices.EqualFunc(groups[start].Levels[:factors], groups[end].Levels[:factors], func(a, b Level) bool { return a.Text == b.Text }) {
			end++
		}
		runs = append(runs, groups[start:end])
	}
	return runs
}
