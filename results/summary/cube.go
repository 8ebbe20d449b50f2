package summary

import (
	"slices"

	"github.com/ratiolab/ratiolab/problem"
)

// A cube is the statistics of all job sets at one grain, as in the data cube of a database.
//
// Job sets that the grain does not tell apart share a block, and a block has a section for
// each of their values of β. Whatever a block keeps can be merged, so the statistics of any
// coarser grouping follow from the blocks, without a second pass over the rows.
type cube struct {
	grain    grain
	blocks   map[place]*block
	byFamily [][]*block // the same blocks, each family's in the order of their first samples
}

func newCube(g grain, families int) *cube {
	return &cube{
		grain:    g,
		blocks:   map[place]*block{},
		byFamily: make([][]*block, families),
	}
}

// A grain says by what a cube keeps job sets apart, beside their family, and what it keeps beside Stats.
type grain uint

const (
	byN grain = 1 << iota
	byPeriod
	byLoad
	withDistributions
	withDuels
	withMembers         // which takes memory for each job set
	comparingAtEachBeta // duels and members are kept for each β too
)

func (g grain) has(need grain) bool { return g&need == need }

// grainFor returns what a cube must keep to give some values by some factors.
func grainFor(by []factor, values []Value) grain {
	var need grain
	for _, value := range values {
		need |= value.grain
	}
	for _, f := range by {
		need |= f.grain
		if f.of.hasBeta() && need&(withDuels|withMembers) != 0 {
			need |= comparingAtEachBeta
		}
	}
	return need
}

// cubeWith returns the first cube that keeps what is needed, or nil.
func (s *Summary) cubeWith(need grain) *cube {
	for _, c := range s.cubes {
		if c.grain.has(need) {
			return c
		}
	}
	return nil
}

// blocksOf returns the blocks of some families, in the order given.
func (c *cube) blocksOf(families []int) []*block {
	var blocks []*block
	for _, family := range families {
		blocks = append(blocks, c.byFamily[family]...)
	}
	return blocks
}

// A place is where a job set belongs. In a block, what the grain ignores is zero.
type place struct {
	family    int // index into Design.Families
	n         int
	loadClass int // index into LoadEdges
	period    problem.Fraction
}

// blurred returns the place without what a grain ignores.
func (p place) blurred(g grain) place {
	if !g.has(byN) {
		p.n = 0
	}
	if !g.has(byLoad) {
		p.loadClass = 0
	}
	if !g.has(byPeriod) {
		p.period = problem.Fraction{}
	}
	return p
}

// everyBeta, in place of the index of a β, stands for all of them together. Such a section
// is not the sum of the others, since it counts each job set once.
const everyBeta = -1

// A block is the job sets of one place.
type block struct {
	place
	sections []*section // for everyBeta, and then for each β; nil where no job set has that
}

func (b *block) section(beta int) *section { return b.sections[beta-everyBeta] }

// A section is a block's rows at one β or at everyBeta. What its cube does not keep is nil.
type section struct {
	stats         []Stats        // by algorithm
	distributions []Distribution // by algorithm; only at one β
	toBest        []Distribution // by algorithm; only at everyBeta
	duels         *duelTable
	members       []member
}

// blockAt returns the block of a cube to which a place belongs, and makes it if it is new.
func (s *Summary) blockAt(c *cube, at place) *block {
	at = at.blurred(c.grain)
	if known := c.blocks[at]; known != nil {
		return known
	}

	b := &block{place: at, sections: make([]*section, 1+len(s.Design.Betas))}
	s.sectionAt(c, b, everyBeta)
	c.blocks[at] = b
	c.byFamily[at.family] = append(c.byFamily[at.family], b)
	return b
}

// sectionAt returns a block's section, and makes it if it is new.
func (s *Summary) sectionAt(c *cube, b *block, beta int) *section {
	if known := b.section(beta); known != nil {
		return known
	}

	algorithms := len(s.Design.Algorithms)
	made := &section{stats: make([]Stats, algorithms)}
	if c.grain.has(withDistributions) && beta != everyBeta {
		made.distributions = make([]Distribution, algorithms)
	}
	if c.grain.has(withDistributions|withDuels) && beta == everyBeta {
		made.toBest = make([]Distribution, algorithms)
	}

	compares := beta == everyBeta || c.grain.has(comparingAtEachBeta)
	if compares && c.grain.has(withDuels) {
		made.duels = newDuelTable(algorithms)
	}
	if compares && c.grain.has(withMembers) {
		made.members = []member{}
	}
	b.sections[beta-everyBeta] = made
	return made
}

// addJobSet adds s.current to a block of a cube.
func (s *Summary) addJobSet(c *cube, b *block) {
	current := &s.current
	for i, beta := range current.betas {
		s.sectionAt(c, b, beta).add(current.id, current.statsAt(i), current.ratiosAt(i))
	}
	b.section(everyBeta).add(current.id, current.overall, current.ratios)

	if c.grain.has(withDistributions) {
		for _, row := range current.rows {
			b.section(row.beta).distributions[row.algorithm].add(row.ratio)
		}
	}
}

// add takes a job set's statistics for each algorithm, and its ratios at the section's values of β.
func (s *section) add(id jobSetID, stats []Stats, ratios []float64) {
	for algorithm := range stats {
		s.stats[algorithm].merge(&stats[algorithm])
	}
	if s.toBest != nil {
		for atOneBeta := range slices.Chunk(ratios, len(stats)) {
			addRatiosToBest(s.toBest, atOneBeta)
		}
	}
	if s.duels != nil {
		s.duels.addJobSet(ratios)
	}
	if s.members != nil {
		s.members = append(s.members, newMember(id, stats, ratios))
	}
}
