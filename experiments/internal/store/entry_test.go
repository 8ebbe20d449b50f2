package store

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

var half = problem.NewFraction(1, 2)

// smallDesign has the algorithms a and b, the values 0 and 1/2 of β, and one block of two instances.
func smallDesign() results.Design {
	return results.Design{
		Seed:       7,
		Algorithms: []results.Algorithm{{Name: "a", Build: "1"}, {Name: "b", Build: "1"}},
		Betas:      []problem.Fraction{{}, half},
		Families: []results.Family{
			{Name: "u", Recipe: "uniform period=10", Groups: []results.Group{{N: 2, Instances: 2}}},
		},
	}
}

// smallEntry is a complete entry of smallDesign, with made-up times. The optimum is proved at β = 0.
// At 1/2 it is unproved, a beats the solver, and b has failed.
func smallEntry() *Entry {
	return &Entry{
		Instance:  problem.Instance{Name: "x", Period: 5, Jobs: []int64{4, 5}},
		Lower:     []Time{5, 10},
		Upper:     []Time{5, 14},
		Values:    [][]Time{{5, 13}, {9, Failed}},
		Failures:  []results.Failure{{Beta: half, Algorithm: "b", Reason: "crashed"}},
		Seconds:   0.25,
		Durations: Durations{1, 2, 300, 400, 50_000, 60_000},
	}
}

// withSumOfEnds makes the entry one of a model whose value is not the makespan.
func withSumOfEnds(t *testing.T, e *Entry) *Entry {
	t.Helper()
	model, err := problem.NewModel(problem.ModelKeys{Objective: problem.TotalCompletion})
	if err != nil {
		t.Fatal(err)
	}
	e.Instance.Model = model
	e.Ends = [][]Time{{3, 7}, {4, Missing}}
	return e
}

func emptyEntry(t *testing.T, d results.Design, in problem.Instance) *Entry {
	t.Helper()
	e, err := NewEntry(in, d, 0)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func firstBlock(d results.Design) Block { return Groups(d)[0].Block(0) }

func TestTheBestScheduleIsAnyonesAndCanProveTheOptimum(t *testing.T) {
	for _, c := range []struct {
		name       string
		a, b       Time
		wantValue  Time
		wantMaker  int
		wantProved bool
	}{
		{"all are worse", 15, 16, 14, Solver, false},
		{"a tie with the solver", 14, 14, 14, Solver, false},
		{"a tie of algorithms", 12, 12, 12, 0, false},
		{"the bound is met", 12, 10, 10, 1, true},
		{"no measurements", Failed, Missing, 14, Solver, false},
		{"one does not run", Absent, 11, 11, 1, false},
	} {
		e := smallEntry()
		e.Values[0][1] = c.a
		e.Values[1][1] = c.b
		value, maker := e.Best(1)
		if value != c.wantValue || maker != c.wantMaker || e.Proved(1) != c.wantProved {
			t.Errorf("%s: %d by %d, proved %v", c.name, value, maker, e.Proved(1))
		}
	}

	e := smallEntry()
	ratios := []float64{e.Ratio(1, 0), e.Ratio(0, 1), e.Ratio(1, 1)}
	if !slices.Equal(ratios, []float64{1.8, 1, 0}) {
		t.Errorf("the ratios are %v", ratios)
	}
}

func TestTally(t *testing.T) {
	d := smallDesign()
	onlyB := smallDesign()
	onlyB.Families[0].Algorithms = []string{"b"}
	unsolved := smallEntry()
	unsolved.Lower[1] = Missing
	unsolved.Upper[1] = Missing

	for _, c := range []struct {
		name      string
		got, want Tally
	}{
		{"complete", smallEntry().Tally(d, 0), Tally{Done: 4, Failed: 1, Unproved: 1}},
		{"no optimum", unsolved.Tally(d, 0), Tally{Done: 2, Missing: 2}},
		{"no entries", NewPiece(firstBlock(d)).Tally(d), Tally{Missing: 8}},
		{"one algorithm", emptyEntry(t, onlyB, unsolved.Instance).Tally(onlyB, 0), Tally{Missing: 2}},
	} {
		if c.got != c.want {
			t.Errorf("%s: %+v, want %+v", c.name, c.got, c.want)
		}
	}
}

func TestAbsorbingJoinsPartsInEitherOrder(t *testing.T) {
	d := smallDesign()
	want := withSumOfEnds(t, smallEntry())

	// Each part has the better of one bound, and each lacks a row that the other has.
	first := func() *Entry {
		e := withSumOfEnds(t, smallEntry())
		e.Upper[1] = 20
		e.Values[0][1] = Failed
		e.Ends[0][1] = Missing
		e.Failures = append(e.Failures, results.Failure{Beta: half, Algorithm: "a", Reason: "timed out"})
		e.Seconds = 0.125
		return e
	}
	second := func() *Entry {
		e := withSumOfEnds(t, smallEntry())
		e.Lower[1] = 8
		clear(e.Values[1])
		clear(e.Ends[1])
		clear(e.Took(1))
		e.Failures = nil
		return e
	}

	for _, parts := range [][]*Entry{{first(), second()}, {second(), first()}} {
		joint := emptyEntry(t, d, want.Instance)
		for _, part := range parts {
			if err := joint.Absorb(part, d); err != nil {
				t.Fatal(err)
			}
		}
		if !reflect.DeepEqual(joint, want) {
			t.Errorf("got  %+v\nwant %+v", joint, want)
		}
	}
}

func TestAbsorbingRefusesContradictions(t *testing.T) {
	for want, change := range map[string]func(*Entry){
		`the jobs of "x" differ`:                    func(e *Entry) { e.Instance.Jobs[0]-- },
		`the optima of "x" at β = 0.5 differ`:       func(e *Entry) { e.Upper[1] = 9 },
		`the makespans of b on "x" at β = 0 differ`: func(e *Entry) { e.Values[1][0]-- },
	} {
		mine := &Piece{Entries: []*Entry{nil, smallEntry()}}
		theirs := &Piece{Entries: []*Entry{smallEntry(), smallEntry()}}
		change(theirs.Entries[1])
		if err := mine.Absorb(theirs, smallDesign()); err == nil || err.Error() != want {
			t.Errorf("error %v, want %s", err, want)
		}
	}
}

func TestOnlyUntriedRowsAreForgotten(t *testing.T) {
	d := smallDesign()
	e := smallEntry()
	e.ForgetUntried(d)
	if e.Untried() || e.Values[1][1] != Failed {
		t.Errorf("a row that was tried: %+v", e)
	}

	e.Failures = append(e.Failures, results.Failure{Beta: half, Algorithm: "b", Untried: true})
	e.TidyFailures(d)
	if !e.Untried() || len(e.Failures) != 1 {
		t.Errorf("the later failure must replace the earlier: %+v", e.Failures)
	}

	e.ForgetUntried(d)
	e.TidyFailures(d)
	if e.Values[1][1] != Missing || len(e.Failures) != 0 {
		t.Errorf("a row that was not tried: %+v", e)
	}
}

func TestTheOrderOfOffersDoesNotMatter(t *testing.T) {
	exhibit := func(ratio float64, instance int, beta int64) results.Exhibit {
		return results.Exhibit{Label: results.Label{Instance: instance}, Ratio: ratio, Beta: problem.Whole(beta)}
	}
	want := exhibit(1.5, 2, 1)
	offers := []results.Exhibit{want, exhibit(1.25, 1, 0), exhibit(1.5, 3, 0), exhibit(1.5, 2, 2)}

	random := rand.New(rand.NewPCG(1, 1))
	for range 50 {
		var p Piece
		for _, i := range random.Perm(len(offers)) {
			p.Offer(offers[i])
		}
		if !reflect.DeepEqual(p.Exhibits, []results.Exhibit{want}) {
			t.Fatalf("kept %+v", p.Exhibits)
		}
	}
}

func TestABatchIsInTheUsersUnits(t *testing.T) {
	d := smallDesign()
	p := NewPiece(firstBlock(d))
	p.Entries[0] = smallEntry()
	if _, err := p.Batch(d); !errors.Is(err, ErrIncomplete) {
		t.Errorf("error %v", err)
	}

	// At β = 1/2, t is 5/2 ticks, so the clock counts half ticks. A tick is a tenth of the unit.
	p.Entries[1] = withSumOfEnds(t, smallEntry())
	p.Entries[1].Instance.Scale = 10
	batch, err := p.Batch(d)
	if err != nil {
		t.Fatal(err)
	}

	var got []string
	for _, record := range batch.Records {
		for i, row := range record.Rows {
			cells := []string{row.Value.String(), row.Makespan.String(), row.Lower.String(), row.Upper.String()}
			got = append(got, strings.Join(cells, " ")+" "+record.Times[i].String())
		}
	}
	want := []string{
		"0 5 5 5 300ns", "0 9 5 5 50µs", "0 6.5 5 6.5 400ns", "0 0 5 6.5 60µs",
		"0.5 0.3 0.5 0.5 300ns", "0.9 0.4 0.5 0.5 50µs", "0.65 0.35 0.5 0.65 400ns", "0 0 0.5 0.65 60µs",
	}
	if !slices.Equal(got, want) || batch.Records[1].Index != 2 {
		t.Errorf("the rows are %q", got)
	}
}
