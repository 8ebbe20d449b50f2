package tables

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/summary"
)

// A comparison says how a table tests algorithms against each other.
type comparison struct {
	test    summary.Test
	against int // the algorithm that is compared with each other, or everyPair
}

const everyPair = -1

// studentsPairs is the comparison of the built-in table.
var studentsPairs = comparison{test: summary.StudentsT, against: everyPair}

func newComparison(s *summary.Summary, r results.TableRequest) (comparison, error) {
	c := comparison{test: cmp.Or(summary.Test(r.Test), summary.StudentsT), against: everyPair}
	if r.Against == "" {
		return c, nil
	}
	if c.test == summary.Friedman {
		return c, errors.New("against does not go with Friedman's test, which ranks all algorithms at once")
	}

	names := s.Design.AlgorithmNames()
	c.against = slices.Index(names, r.Against)
	if c.against < 0 {
		return c, fmt.Errorf("against must be one of the table's algorithms, not %q; they are %.400s",
			r.Against, strings.Join(names, ", "))
	}
	return c, nil
}

// compare answers a request for a test.
func (q query) compare(c comparison) Answer {
	a := Answer{Notes: q.doubtNotes(false)}
	if c.test == summary.Friedman {
		rankings := q.rankings()
		a.ForPeople = q.roundedRankings(rankings)
		a.ForPrograms = q.preciseRankings(rankings)
	} else {
		pairs := q.pairs(c)
		a.ForPeople = q.roundedPairs(c, pairs, q.factorColumns(), people)
		a.ForPrograms = q.precisePairs(c, pairs)
	}
	a.Legend = a.ForPeople.Caption
	return a
}
