package results_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
	"github.com/ratiolab/ratiolab/results"
)

func TestASeedFollowsFromTheMasterSeedTheJobSetAndTheRun(t *testing.T) {
	d := results.Design{Seed: 1}
	in := problem.Instance{Period: 10, Jobs: []int64{6, 7}}
	seed := d.SeedOf(in, 1)
	// Stored rows rest on this number. It is the first 31 bits that this command prints:
	//	printf 'run 1 %.16s 1' "$(echo '1 10 [6 7]' | sha256sum)" | sha256sum
	if seed != 1731727403 {
		t.Errorf("the seed is %d", seed)
	}

	alike := in
	alike.Name = "other"
	alike.Maintenance = problem.Whole(3)
	alike.Model = problemtest.Model(t, "machines=3")
	others := []uint64{d.SeedOf(in, 2), d.SeedOf(in.WithJobs([]int64{7, 6}), 1), results.Design{Seed: 2}.SeedOf(in, 1)}
	if d.SeedOf(alike, 1) != seed || slices.Contains(others, seed) {
		t.Errorf("%d, and for others %d", d.SeedOf(alike, 1), others)
	}
}

func TestRunsAndOwnBetasNeedFormat3AndMayOnlyGrow(t *testing.T) {
	times := func(whole ...int64) (all []problem.Fraction) {
		for _, time := range whole {
			all = append(all, problem.Whole(time))
		}
		return all
	}
	for want, change := range map[string]func(smaller, larger *results.Design){
		`more runs (3) of "lpt"`: func(smaller, larger *results.Design) {
			smaller.Algorithms[1].Runs = 2
			larger.Algorithms[1].Runs = 3
		},
		`"uniform" also has β = 0.5`: func(smaller, _ *results.Design) {
			smaller.Families[0].Betas = smaller.Betas[:1]
		},
		`"uniform" also has t = 50`: func(smaller, larger *results.Design) {
			smaller.Families[0].Maintenance = times(25) // on job sets of two periods
			larger.Families[0].Maintenance = times(25, 50)
		},
	} {
		smaller := plainDesign()
		larger := plainDesign()
		change(&smaller, &larger)

		lost := strings.Join(larger.MissingFrom(smaller), "; ")
		if smaller.Format() != 3 || smaller.MissingFrom(larger) != nil || !strings.Contains(lost, want) {
			t.Errorf("%s: format %d, %q, %q", want, smaller.Format(), smaller.MissingFrom(larger), lost)
		}
	}
}

func TestARequestWithNewKeysNeedsFormat3(t *testing.T) {
	for want, requests := range map[int][]results.Presentation{
		1: {{}, {Tables: []results.TableRequest{{Compare: true}}, Figures: []results.FigureRequest{{X: "n"}}}},
		3: {
			{Tables: []results.TableRequest{{Test: "wilcoxon"}}},
			{Tables: []results.TableRequest{{Against: "h"}}},
			{Tables: []results.TableRequest{{Pool: []string{"machines"}}}},
			{Tables: []results.TableRequest{{Total: true}}},
			{Figures: []results.FigureRequest{{Pool: []string{"machines"}}}},
			{Figures: []results.FigureRequest{{Intervals: true}}},
		},
	} {
		for _, p := range requests {
			if p.Format() != want {
				t.Errorf("%+v needs format %d, want %d", p, p.Format(), want)
			}
		}
	}
}

func TestModelsThatDifferOnlyInListedKeysAreNoSurvey(t *testing.T) {
	var d results.Design
	for _, model := range []string{"machines=2", "machines=3", "machines=3 calendar=fixed"} {
		d.Families = append(d.Families, results.Family{Model: problemtest.Model(t, model)})
	}
	for listed, want := range map[string]bool{"": true, "machines": true, "calendar machines": false} {
		d.ListedKeys = strings.Fields(listed)
		if d.IsSurvey() != want {
			t.Errorf("with lists of %q, IsSurvey is %v", listed, !want)
		}
	}
}
