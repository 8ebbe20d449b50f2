// Package cone solves small systems of homogeneous linear inequalities, some of them strict, in
// exact integers of any size.
//
// The prover uses it to close cases and to find their worst ratios. The verifier does not, so a
// fault here can spoil a proof, but cannot make a false certificate pass.
package cone

import (
	"math/big"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/internal/integer"
)

// A System is a stack of inequalities, on top of cases.AllPositive. It is a cases.Refuter.
//
// A solution of homogeneous inequalities can be scaled up, so a strict one can be read as "at least 1".
// The System keeps a vertex that solves all so far. If a new inequality cuts it off, the dual simplex
// method, with no objective, moves to one that does. Each level of the stack keeps its vertex, so
// a child case starts from its parent's, and mostly needs no pivot or a few.
type System struct {
	ratio        *big.Rat // as claimed
	inequalities []cases.Inequality
	constraints  []constraint // one for each inequality; their sizes do not fall
	levels       []level      // one for the start, and one for each Enter
	vertices     []vertex     // those after the top level's are spare memory

	// The constraint that Enter last tried to satisfy.
	violated    int
	violatedRow tableauRow
}

type level struct {
	inequalities int // how many there are with this level's
	vertex       int // shared with the level below, until the first pivot
}

// usualInequalities is room for most cells. A proof makes several systems for each.
const usualInequalities = 64

// New returns a System whose inequalities claim that ratio. It may be nil if none of them has a RatioFactor.
func New(unknowns int, ratio *big.Rat) *System {
	s := &System{
		ratio:    ratio,
		vertices: []vertex{origin(unknowns, 1)},
		levels:   []level{{inequalities: unknowns}},

		inequalities: make([]cases.Inequality, 0, usualInequalities),
		constraints:  make([]constraint, 0, usualInequalities),
	}
	for _, inequality := range cases.AllPositive(unknowns) {
		s.add(inequality)
	}
	return s
}

func (s *System) add(inequality cases.Inequality) {
	var least int64
	if inequality.Strict {
		least = 1
	}
	var c constraint
	if inequality.DeniesClaim() {
		c = newWideConstraint(inequality.At(s.ratio), least)
	} else {
		c = newConstraint(inequality.Terms, least)
	}
	if len(s.constraints) > 0 {
		c.size = max(c.size, s.constraints[len(s.constraints)-1].size)
	}
	s.inequalities = append(s.inequalities, inequality)
	s.constraints = append(s.constraints, c)
}

func (s *System) top() *level { return &s.levels[len(s.levels)-1] }

func (s *System) vertex() *vertex { return &s.vertices[s.top().vertex] }

// greedyPivots is how long Enter takes the most violated constraint and the steepest edge, which needs several
// times fewer pivots. After that it takes the oldest of each. That is Bland's rule (1977), which cannot cycle.
const greedyPivots = 50

// Enter adds inequalities, and reports whether all together have a solution.
func (s *System) Enter(inequalities []cases.Inequality) bool {
	satisfied := len(s.constraints) // so many are known to hold at the vertex
	for _, inequality := range inequalities {
		s.add(inequality)
	}
	s.levels = append(s.levels, level{inequalities: len(s.inequalities), vertex: s.top().vertex})

	v := s.vertex()
	largestSize := s.constraints[len(s.constraints)-1].size
	for pivots := 0; ; pivots++ {
		isGreedy := pivots < greedyPivots && integer.ProductIsSmall(v.largest, largestSize)
		if isGreedy {
			s.violated = v.mostViolated(s.constraints, satisfied)
		} else {
			s.violated = v.oldestViolated(s.constraints, satisfied)
		}
		if s.violated < 0 {
			return true
		}

		s.violatedRow = v.tableauRow(&s.constraints[s.violated], s.violatedRow)
		var edge int
		if isGreedy {
			edge = v.steepestRisingEdge(s.violatedRow)
		} else {
			edge = v.oldestRisingEdge(s.violatedRow)
		}
		if edge < 0 {
			return false // whatever satisfies the basis violates this constraint at least as much
		}

		if pivots == 0 {
			v = s.unshareVertex()
		}
		v.pivot(edge, s.violated, s.violatedRow)
		satisfied = 0
	}
}

// unshareVertex gives the top level a copy of its vertex, so that the level below keeps its own.
func (s *System) unshareVertex() *vertex {
	top := s.top()
	top.vertex++
	if top.vertex == len(s.vertices) {
		s.vertices = append(s.vertices, vertex{})
	}
	own := &s.vertices[top.vertex]
	own.copyFrom(&s.vertices[top.vertex-1])
	return own
}

// Leave drops the inequalities of the last Enter.
func (s *System) Leave() {
	s.levels = s.levels[:len(s.levels)-1]
	count := s.top().inequalities
	s.inequalities = s.inequalities[:count]
	s.constraints = s.constraints[:count]
}

// Solution returns whole values of the unknowns, after Enter has reported true.
func (s *System) Solution() Values { return s.vertex().values() }

// Values has one for each unknown, in lowest terms.
type Values []integer.Int

// WithoutOptimum returns those that a cases.Point has. It panics as cases.Small does.
func (v Values) WithoutOptimum() []int64 { return cases.Small(v[:len(v)-1]) }

// Dot returns the sum of each value times its term.
func (v Values) Dot(terms []int64) integer.Int {
	var sum integer.Int
	for i, term := range terms {
		sum = sum.Add(integer.Of(term).Mul(v[i]))
	}
	return sum
}

// Refutation shows why Enter has reported false. It returns inequalities by their numbers, each with
// a multiplier above 0. Multiplied and added up, they say 0 > 0 (Motzkin's transposition theorem).
//
// The violated constraint's terms are the sum of those of the basis, each times its slope over det.
// No slope is positive, so moving them to the other side gives the multipliers.
func (s *System) Refutation() (numbers []int, multipliers []integer.Int) {
	v := s.vertex()
	numbers = append(make([]int, 0, len(s.violatedRow)), s.violated)
	multipliers = append(make([]integer.Int, 0, len(s.violatedRow)), v.det)
	for edge, slope := range s.violatedRow.slopes() {
		if slope.Sign() != 0 {
			numbers = append(numbers, v.basis[edge])
			multipliers = append(multipliers, slope.Neg())
		}
	}
	return numbers, integer.Reduce(multipliers)
}
