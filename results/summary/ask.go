package summary

import (
	"cmp"
	"fmt"
	"slices"
)

var errNoJobSet = fmt.Errorf("%w: no job set meets the conditions", ErrEmpty)

// Ask groups the rows by algorithm and the named factors, in the order of their levels
// and then of the algorithms. No group is without rows.
// The groups can give the named values, and duels if the Summary keeps any.
func (s *Summary) Ask(by []string, values ...Value) (groups []Group, err error) {
	asked, err := findFactors(&s.Design, by)
	if err != nil {
		return nil, err
	}
	c := s.cubeWith(grainFor(asked, values))
	if c == nil {
		return nil, errNoJobSet
	}

	blocks := c.blocksOf(s.familiesAsListed())
	groups = s.groupForEachAlgorithm(c.grain, blocks)
	for _, f := range asked {
		splitter := s.newSplitter(f, by)
		splitter.learnOrder(blocks)

		var parts []Group
		for _, g := range groups {
			parts = splitter.appendParts(parts, g)
		}
		groups = parts
	}

	if len(groups) == 0 {
		return nil, errNoJobSet
	}
	sortGroups(groups)
	return groups, nil
}

// Split parts a group by one more factor, whose level follows the group's own in each part.
// The parts are in the order of that level, and none is without rows. There is no part at
// all if the run has no such factor, or the Summary does not keep these rows apart by it.
func (g Group) Split(name string) []Group {
	f, err := findFactor(&g.summary.Design, name)
	if err != nil {
		return nil
	}
	parts := g.summary.newSplitter(f, nil).appendParts(nil, g)
	sortGroups(parts)
	return parts
}

// Runs cuts groups where the levels of the first so many factors change.
func Runs(groups []Group, factors int) (runs [][]Group) {
	sameText := func(a, b Level) bool { return a.Text == b.Text }
	for len(groups) > 0 {
		levels := groups[0].Levels[:factors]
		length := 1
		for length < len(groups) && slices.EqualFunc(levels, groups[length].Levels[:factors], sameText) {
			length++
		}
		runs = append(runs, groups[:length])
		groups = groups[length:]
	}
	return runs
}

// familiesAsListed returns the families' indexes in the experiment's order. The design has them by name.
func (s *Summary) familiesAsListed() []int {
	families := s.Design.Families
	indexes := indexesOf(families)
	slices.SortStableFunc(indexes, func(a, b int) int { return cmp.Compare(families[a].Order, families[b].Order) })
	return indexes
}

// groupForEachAlgorithm returns the coarsest groups. Each has the blocks of the families that its algorithm runs on.
func (s *Summary) groupForEachAlgorithm(g grain, blocks []*block) []Group {
	var groups []Group
	for a, algorithm := range s.Design.Algorithms {
		rows := rowSet{grain: g}
		for _, b := range blocks {
			if s.Design.Families[b.family].Runs(algorithm.Name) {
				rows.strata = append(rows.strata, stratum{b, everyBeta})
			}
		}
		if group := s.newGroup(a, rows); group.Rows > 0 {
			groups = append(groups, group)
		}
	}
	return groups
}

func sortGroups(groups []Group) {
	slices.SortFunc(groups, func(a, b Group) int {
		return cmp.Or(slices.CompareFunc(a.Levels, b.Levels, Level.compare), cmp.Compare(a.Algorithm, b.Algorithm))
	})
}

// A splitter parts groups by one factor. Every grouping is a sequence of such splits.
//
// A part's statistics are added up anew from its strata, which keep their order. So the
// rounding of a sum does not depend on the sequence of splits that led to it.
type splitter struct {
	summary *Summary
	factor  factor
	by      []string       // all factors of the grouping, and those that it pools
	order   map[string]int // of the texts met so far, from 1, if the factor is asListed
	// known has the levels met so far by the index of the family or the β, if that alone decides them.
	known map[int]Level
}

func (s *Summary) newSplitter(f factor, by []string) splitter {
	return splitter{
		summary: s,
		factor:  f,
		by:      slices.Concat(by, s.pooled),
		order:   map[string]int{},
		known:   map[int]Level{},
	}
}

// learnOrder ranks the factor's texts by all blocks, since one algorithm's may lack some of them.
func (sp splitter) learnOrder(blocks []*block) {
	if !sp.factor.asListed {
		return
	}
	for _, b := range blocks {
		sp.levelAt(position{place: b.place})
	}
}

func (sp splitter) levelAt(at position) Level {
	var index int
	switch sp.factor.of {
	case ofFamily:
		index = at.family
	case ofBeta:
		index = at.beta
	default:
		return sp.factor.levelBeside(sp.by, &sp.summary.Design, at)
	}
	if level, known := sp.known[index]; known {
		return level
	}

	level := sp.factor.levelBeside(sp.by, &sp.summary.Design, at)
	if sp.factor.asListed && !level.Numeric {
		if sp.order[level.Text] == 0 {
			sp.order[level.Text] = len(sp.order) + 1
		}
		level.order = sp.order[level.Text]
	}
	sp.known[index] = level
	return level
}

// A part is the rows of a group that have one level of a factor.
type part struct {
	level Level
	rows  rowSet
}

// appendParts appends a group for each level of the factor that g has rows at.
func (sp splitter) appendParts(groups []Group, g Group) []Group {
	parts := sp.partsOf(g)
	groups = slices.Grow(groups, len(parts))
	for _, p := range parts {
		group := sp.summary.newGroup(g.Algorithm, p.rows)
		if group.Rows > 0 {
			group.Levels = slices.Concat(g.Levels, []Level{p.level})
			groups = append(groups, group)
		}
	}
	return groups
}

// partsOf gives each of a group's strata to the part of its level.
func (sp splitter) partsOf(g Group) []part {
	rows := g.rowsWith(sp.factor.grain)
	strata := slices.Values(rows.strata)
	if sp.factor.of.hasBeta() {
		strata = rows.atEachBeta()
	}
	empty := rowSet{grain: rows.grain, cutsFamilies: rows.cutsFamilies || sp.factor.grain != 0}

	var parts []part
	partOf := map[string]int{}
	for st := range strata {
		level := sp.levelAt(g.positionIn(st))
		i, known := partOf[level.Text]
		if !known {
			i = len(parts)
			partOf[level.Text] = i
			parts = append(parts, part{level: level, rows: empty})
		}
		parts[i].rows.strata = append(parts[i].rows.strata, st)
	}
	return parts
}
