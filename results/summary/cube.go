package summary

import "github.com/ratiolab/ratiolab/problem"

// A grain says by what a cube keeps job sets apart, beside their family, and what it keeps of them.
type grain uint

const (
	byN grain = 1 << iota
	byPeriod
	byLoad
	withSketches
	withDuels
	withDuelsAtEachBeta
)

// A cube is statistics of all samples at one grain.
type cube struct {
	grain
	index    map[place]*slab
	byFamily [][]*slab
}

// A place is where a job set belongs. What a grain ignores is zero.
type place struct {
	family, n, load int
	period          problem.Fraction
}

// A slab is the job sets of one place.
type slab struct {
	place
	cells         []Stats
	distributions []Distribution // by cell, but none at EveryBeta
	duels         [][]Duel       // at EveryBeta, then perhaps at each; by pair of algorithms
	toBest        []Distribution // by algorithm
}

func (s *Summary) slab(c *cube, at place) *slab {
	if c.grain&byN == 0 {
		at.n = 0
	}
	if c.grain&byLoad == 0 {
		at.load = 0
	}
	if c.grain&byPeriod == 0 {
		at.period = problem.Fraction{}
	}
	if known := c.index[at]; known != nil {
		return known
	}
	made, algorithms := &slab{place: at, cells: make([]Stats, len(s.stats))}, len(s.Design.Algorithms)
	if c.grain&withSketches != 0 {
		made.distributions, made.toBest = make([]Distribution, len(s.stats)), make([]Distribution, algorithms)
	}
	for b := EveryBeta; b == EveryBeta && c.grain&withDuels != 0 || b < len(s.Design.Betas) && c.grain&withDuelsAtEachBeta != 0; b++ {
		made.duels = append(made.duels, make([]Duel, algorithms*algorithms))
	}
	c.index[at], c.byFamily[at.family] = made, append(c.byFamily[at.family], made)
	return made
}

// add takes in the sample that the Summary is adding.
func (l *slab) add(s *Summary) {
	algorithms := len(s.Design.Algorithms)
	for cell := range s.stats {
		if l.cells[cell].merge(&s.stats[cell]); l.distributions != nil && cell >= algorithms && !s.stats[cell].Empty() {
			l.distributions[cell].add(s.stats[cell].Max)
		}
	}
	if l.toBest != nil && l.duels != nil {
		rank(l.toBest, s.ratios[algorithms:])
	}
	for b, duels := range l.duels {
		if b == 0 {
			compare(duels, s.ratios[algorithms:], algorithms)
		} else {
			compare(duels, s.ratios[b*algorithms:][:algorithms], algorithms)
		}
	}
}

// slabs returns those of some families, from the first cube that is fine enough.
func (s *Summary) slabs(need grain, families []int) (slabs []*slab) {
	for _, c := range s.cubes {
		if c.grain&need == need {
			for _, f := range families {
				slabs = append(slabs, c.byFamily[f]...)
			}
			break
		}
	}
	return slabs
}

// distribution adds a slab's ratios at one β or at EveryBeta to a total.
func (s *Summary) distribution(total *Distribution, l *slab, algorithm, beta int) {
	from, to := beta, beta
	if beta == EveryBeta {
		from, to = 0, len(s.Design.Betas)-1
	}
	for b := from; b <= to; b++ {
		total.merge(l.distributions[s.cell(algorithm, b)])
	}
}
