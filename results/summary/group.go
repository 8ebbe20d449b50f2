package summary

import (
	"iter"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
)

// A Group is one algorithm's rows that share the levels of some factors. Ask and Split make them.
type Group struct {
	Levels    []Level // of the factors that it was made by, in their order
	Algorithm int
	Stats

	summary *Summary
	rows    rowSet
}

// A rowSet says where in a cube a group's rows are.
type rowSet struct {
	grain grain // of the cube
	// Those of one family are neighbours. Either all are at everyBeta or none is.
	// Other groups may share the slice.
	strata []stratum
	// cutsFamilies is false if the strata have all the blocks of their families.
	cutsFamilies bool
}

// A stratum is the job sets of one block, at one of their values of β or at everyBeta.
type stratum struct {
	*block
	beta int
}

func (s stratum) contents() *section { return s.section(s.beta) }

// strataOf returns those of some blocks at one β, as far as they have it.
func strataOf(blocks []*block, beta int) []stratum {
	var strata []stratum
	for _, b := range blocks {
		if b.section(beta) != nil {
			strata = append(strata, stratum{b, beta})
		}
	}
	return strata
}

// atEachBeta yields the strata, and in place of one at everyBeta, that block at each of its β.
func (r rowSet) atEachBeta() iter.Seq[stratum] {
	return func(yield func(stratum) bool) {
		for _, whole := range r.strata {
			first := max(whole.beta, 0)
			end := whole.beta + 1
			if whole.beta == everyBeta {
				end = len(whole.sections) - 1
			}
			for beta := first; beta < end; beta++ {
				if whole.section(beta) != nil && !yield(stratum{whole.block, beta}) {
					return
				}
			}
		}
	}
}

func (r rowSet) isAtEveryBeta() bool { return len(r.strata) == 0 || r.strata[0].beta == everyBeta }

// newGroup adds up an algorithm's statistics in some strata. The result has no levels yet.
func (s *Summary) newGroup(algorithm int, rows rowSet) Group {
	g := Group{Algorithm: algorithm, summary: s, rows: rows}
	for _, st := range rows.strata {
		g.merge(&st.contents().stats[algorithm])
	}
	if g.sharesJobSets() {
		g.countJobSetsOnce()
	}
	return g
}

// rowsWith finds the group's rows in a cube that keeps what is needed. All cubes keep
// families apart, so a group of whole families can be found in any of them.
// The result has no strata if no cube will do.
func (g Group) rowsWith(need grain) rowSet {
	if g.rows.grain.has(need) || len(g.rows.strata) == 0 {
		return g.rows
	}
	c := g.summary.cubeWith(need)
	if c == nil || g.rows.cutsFamilies {
		return rowSet{}
	}

	var families []int
	for _, st := range g.rows.strata {
		families = append(families, st.family)
	}
	beta := g.rows.strata[0].beta // strata differ in it only after a split that cuts families
	return rowSet{grain: c.grain, strata: strataOf(c.blocksOf(slices.Compact(families)), beta)}
}

// toCompare completes a need for duels or members, which not every cube keeps at each β.
func (r rowSet) toCompare(need grain) grain {
	if !r.isAtEveryBeta() {
		need |= comparingAtEachBeta
	}
	return need
}

// comparedRows is rowsWith for what compares algorithms.
func (g Group) comparedRows(need grain) rowSet { return g.rowsWith(g.rows.toCompare(need)) }

// positionIn returns where the group's rows in one of its strata are.
func (g Group) positionIn(st stratum) position {
	return position{place: st.place, beta: st.beta, algorithm: g.Algorithm}
}

// Model returns the model of the group's first family.
func (g Group) Model() *problem.Model {
	return g.summary.Design.Families[g.rows.strata[0].family].Model
}

// Level returns the level of a factor that all rows of the group share, whether or not
// the group was made by that factor. A family's name is whole here, with all its settings.
// The result is the zero Level if the rows differ in the factor, or the Summary cannot tell.
// Only a group that was made by β or by the maintenance time has a level of either.
func (g Group) Level(name string) Level {
	d := &g.summary.Design
	f, err := findFactor(d, name)
	if err != nil || f.of.hasBeta() && g.rows.isAtEveryBeta() {
		return Level{}
	}

	var shared Level
	strata := g.rowsWith(f.grain).strata
	for i, st := range strata {
		if i > 0 && (f.of == ofAlgorithm || f.of == ofBeta && st.beta == strata[0].beta) {
			continue // it has the first one's level
		}
		level := f.level(d, g.positionIn(st))
		if i > 0 && level != shared {
			return Level{}
		}
		shared = level
	}
	return shared
}

// Distribution returns the ratios of the group's rows. It is empty unless the Summary keeps them
// at the group's grain, as it does if its Question has a percentile.
func (g Group) Distribution() (total Distribution) {
	for st := range g.rowsWith(withDistributions).atEachBeta() {
		total.merge(st.contents().distributions[g.Algorithm])
	}
	return total
}

func indexesOf[T any](items []T) []int {
	indexes := make([]int, len(items))
	for i := range indexes {
		indexes[i] = i
	}
	return indexes
}

// ToBest returns, for each instance on which the algorithm has a schedule, the ratio of its mean
// value there to the best algorithm's. A Summary from New keeps these for groups of whole
// families over all β. For other groups the result is empty.
func (g Group) ToBest() Distribution {
	var total Distribution
	if !g.rows.isAtEveryBeta() {
		return total
	}
	for _, st := range g.rowsWith(withDistributions | withDuels).strata {
		total.merge(st.contents().toBest[g.Algorithm])
	}
	return total
}

// Duel compares the group's algorithm with another on its job sets.
// Asking for WithDuels makes sure that the Summary can.
func (g Group) Duel(second int) (total Duel) {
	if g.sharesJobSets() {
		for _, difference := range g.differences(second) {
			total.add(difference)
		}
		return total
	}

	for _, st := range g.comparedRows(withDuels).strata {
		total.merge(st.contents().duels.duel(g.Algorithm, second))
	}
	return total
}
