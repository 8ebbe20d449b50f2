package patterns

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ratiolab/ratiolab/exact/internal/complete"
	"github.com/ratiolab/ratiolab/exact/internal/lower"
	"github.com/ratiolab/ratiolab/exact/internal/pack"
	"github.com/ratiolab/ratiolab/exact/internal/packtest"
)

func newMaster(c packtest.Case) *Master {
	return New(c.Items, &pack.Packing{}, complete.New(c.Items), 1)
}

// A cut is kept for every number of bins, so it is tested on its neighbours too.
func TestCutsKeepEveryTrueLoad(t *testing.T) {
	var cuts []*lower.Cut
	var items *pack.Items
	made := 0
	for c := range packtest.Cases(1500) {
		if c.Items != items {
			items, cuts = c.Items, nil
		}
		m := newMaster(c)
		for _, q := range c.Queries() {
			if cut, status := m.Cut(q, packtest.Unlimited()); status == pack.Refuted {
				if !cut.Narrow(q, cut.Weight, items.Total).Empty() {
					t.Fatalf("%v: the cut leaves some of %v", c, q)
				}
				cuts, made = append(cuts, cut), made+1
			}
		}
		for _, cut := range cuts {
			left := cut.Narrow(pack.Query{Bins: c.Bins, Window: pack.Window{High: items.Total}}, cut.Weight, items.Total)
			if len(c.Loads) > 0 && !(left.Holds(c.Loads[0]) && left.Holds(c.Loads[len(c.Loads)-1])) {
				t.Fatalf("%v: cut %+v leaves %v of the loads %v", c, cut, left, c.Loads)
			}
		}
		for _, q := range c.Queries() {
			places, status := complete.New(items).Run(items.Counts, q, cuts, pack.Part{}, packtest.Unlimited())
			c.Check(t, q, places, status)
		}
	}
	if made < 500 {
		t.Errorf("only %d cuts were made", made)
	}
}

func TestBranchAndDiveAgreeWithEnumeration(t *testing.T) {
	var asked, unknown, beyondRoot int
	for c := range packtest.Cases(1500) {
		if c.Items.Capacity > 2000 && c.Items.Capacity < 1<<16 {
			continue
		}
		m := newMaster(c)
		for _, q := range c.Queries() {
			_, root := m.Cut(q, packtest.Unlimited())
			places, status := m.Branch(q, packtest.Unlimited())
			c.Check(t, q, places, status)
			if asked++; status == pack.Unknown {
				unknown++
			} else if status == pack.Refuted && root == pack.Found {
				beyondRoot++
			}
			places, status = m.Dive(q, 1, packtest.Unlimited())
			c.Check(t, q, places, status)
		}
	}
	if beyondRoot < 500 || unknown > asked/5 {
		t.Errorf("of %d queries, branching refuted %d and left %d unknown", asked, beyondRoot, unknown)
	}
}

func TestWrongDualsProveNothingFalse(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for c := range packtest.Cases(1500) {
		m := newMaster(c)
		for _, q := range c.Queries() {
			if !slices.ContainsFunc(c.Loads, q.Holds) {
				continue
			}
			m.pose(q, packtest.Unlimited())
			m.lp.Duals = make([]float64, len(m.units))
			for row := range m.lp.Duals {
				m.lp.Duals[row] = random.NormFloat64() * float64(int64(1)<<random.IntN(40))
			}
			if m.price() {
				t.Fatalf("%v: duals %v refuted %v", c, m.lp.Duals, q)
			}
		}
	}
}
