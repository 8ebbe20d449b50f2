package complete

import (
	"testing"

	"github.com/ratiolab/ratiolab/exact/internal/pack"
	"github.com/ratiolab/ratiolab/exact/internal/packtest"
)

func TestEachRuleAloneAgreesWithEnumerationAndPrunes(t *testing.T) {
	plain := countWork(t, 0, 1500)
	for name, rules := range map[string]rule{
		"ban fitting": banFitting, "ban swapping": banSwapping,
		"free gain by fitting": freeGain | banFitting, "free gain by swapping": freeGain | banSwapping,
		"wasted space": wastedSpace, "large items": largeItems, "symmetry": symmetry,
		"tight first": tightFirst, "dead ends": deadEnds,
	} {
		t.Run(name, func(t *testing.T) {
			if countWork(t, rules, 1500) == plain {
				t.Error("the rule never acted, so it was not tested")
			}
		})
	}
}

func TestAllRulesTogetherAgreeWithEnumeration(t *testing.T) { countWork(t, allRules, 9000) }

func countWork(t *testing.T, rules rule, cases int) int64 {
	meter := packtest.Unlimited()
	var s *Search
	for c := range packtest.Cases(cases) {
		if s == nil || s.items != c.Items {
			s = New(c.Items)
			s.rules = rules
		}
		for _, q := range c.Queries() {
			places, status := s.Run(c.Items.Counts, q, nil, pack.Part{}, meter)
			if c.Check(t, q, places, status); status == pack.Unknown {
				t.Fatalf("%v: no answer to %v", c, q)
			}
		}
	}
	return meter.Used
}

func TestPartsTogetherCoverTheTree(t *testing.T) {
	for c := range packtest.Cases(1500) {
		searches := []*Search{New(c.Items), New(c.Items), New(c.Items)}
		for _, q := range c.Queries() {
			refuted := 0
			for index, s := range searches {
				places, status := s.Run(c.Items.Counts, q, nil, pack.Part{Index: index, Of: len(searches)}, packtest.Unlimited())
				if status == pack.Refuted {
					refuted++
				} else {
					c.Check(t, q, places, status)
				}
			}
			if refuted == len(searches) {
				c.Check(t, q, nil, pack.Refuted)
			}
		}
	}
}

func TestAnInterruptedSearchLeavesNoFalseDeadEnd(t *testing.T) {
	for c := range packtest.Cases(600) {
		s := New(c.Items)
		for _, q := range c.Queries() {
			for work, status := int64(50), pack.Unknown; status == pack.Unknown; work *= 2 {
				meter := packtest.Unlimited()
				meter.Narrow(work)
				var places []pack.Place
				places, status = s.Run(c.Items.Counts, q, nil, pack.Part{}, meter)
				c.Check(t, q, places, status)
			}
		}
	}
}
