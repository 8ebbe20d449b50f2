package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/ratiolab/ratiolab/heuristics/bounds"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/figures"
	"github.com/ratiolab/ratiolab/results/summary"
)

// These keep the page under 5 MB. Past them, neighbouring sizes and values of β
// are shown together, and the milder worst cases are left out.
const (
	maxSizeClasses = 30
	maxPoints      = 25_000
	maxWorstBytes  = 1 << 20
)

// pageData is what page.js filters and draws.
type pageData struct {
	Algorithms []figures.Appearance `json:"algorithms"`
	Betas      []betaClass          `json:"betas"`
	Groups     []group              `json:"groups"`
	Worst      []worstCase          `json:"worst"`
	Models     []string             `json:"models"` // the paper's is empty
}

type betaClass struct {
	Label string  `json:"label"`
	Value float64 `json:"value"`
	Bound float64 `json:"f"`
	// Curve has points of f since the class before, as a chord would pass above it.
	Curve [][2]float64 `json:"curve,omitempty"`
}

// A group is one algorithm on one family and size.
type group struct {
	Family    string  `json:"family"`
	Size      string  `json:"n"`
	Model     string  `json:"model"`
	Kind      string  `json:"kind"`
	Algorithm string  `json:"algorithm"`
	Rows      int     `json:"rows"`
	Proved    int     `json:"proved"`
	Failed    int     `json:"failed"`
	Whole     point   `json:"whole"`
	Margin    float64 `json:"margin"` // -1 for none
	Optimal   point   `json:"optimal"`
	Points    []point `json:"points"` // for each class of β
}

// A point is a count, the mean's two ends and the maximum's two ends; nil if there is no ratio.
type point []float64

func pointOf(stats summary.Stats) point {
	if stats.Empty() {
		return nil
	}
	return rounded(float64(stats.Samples()), stats.Mean().Low, stats.Mean().High, stats.Max.Low, stats.Max.High)
}

func rounded(values ...float64) point {
	for i, value := range values {
		values[i] = math.Round(value*1e6) / 1e6
	}
	return values
}

type worstCase struct {
	results.Label
	Size      string    `json:"size"`
	Algorithm string    `json:"algorithm"`
	Beta      string    `json:"beta"`
	Ratio     float64   `json:"ratio"`
	Proved    bool      `json:"proved"`
	Facts     string    `json:"facts"`
	Command   string    `json:"command"`
	Charts    [2][]span `json:"charts"` // the algorithm's, then the optimum's
	Values    [2]string `json:"values"`
	Model     string    `json:"model"`
	Machines  int       `json:"machines"`
}

type span struct {
	Machine int     `json:"m"`
	Start   float64 `json:"a"`
	End     float64 `json:"b"`
	Job     string  `json:"job,omitempty"` // empty for a maintenance
}

// classes cuts items into at most so many runs.
func classes[T any](items []T, most int) [][]T {
	return slices.Collect(slices.Chunk(items, max((len(items)+most-1)/most, 1)))
}

func classLabel[T any](class []T) string {
	if len(class) == 1 {
		return fmt.Sprint(class[0])
	}
	return fmt.Sprintf("%v–%v", class[0], class[len(class)-1])
}

func newPageData(run *results.Run, s *summary.Summary, exhibits []results.Exhibit) pageData {
	data := pageData{Algorithms: figures.Appearances(run, s), Worst: []worstCase{}}
	for _, model := range s.Design.Models() {
		data.Models = append(data.Models, model.String())
	}
	lines := len(s.Design.Families) * len(s.Design.Algorithms)
	sizeClasses := classes(s.Sizes(s.All()), min(maxSizeClasses, max(maxPoints/10/lines, 1)))
	betaClasses := classes(s.Design.Betas, min(max(maxPoints/lines/len(sizeClasses), 1), 500))
	for _, class := range betaClasses {
		last := class[len(class)-1]
		bound, _ := bounds.F(last, run.Experiment.EpsilonOfF()).Float64()
		var curve [][2]float64
		if len(data.Betas) > 0 {
			curve = curveOfF(data.Betas[len(data.Betas)-1].Value, last.Float(), curvePoints/len(s.Design.Betas), run.Experiment.EpsilonOfF())
		}
		data.Betas = append(data.Betas, betaClass{classLabel(class), last.Float(), rounded(bound)[0], curve})
	}
	for _, family := range s.EachFamily() {
		for _, sizes := range sizeClasses {
			for a := range s.Design.Algorithms {
				if g := newGroup(s, family, sizes, a, betaClasses); g.Rows > 0 {
					data.Groups = append(data.Groups, g)
				}
			}
		}
	}
	room := maxWorstBytes
	for _, e := range exhibits {
		worst := newWorstCase(run, e)
		for _, sizes := range sizeClasses {
			if slices.Contains(sizes, e.N) {
				worst.Size = classLabel(sizes)
			}
		}
		if text, _ := json.Marshal(worst); len(text) <= room {
			data.Worst, room = append(data.Worst, worst), room-len(text)
		}
	}
	return data
}

func newGroup(s *summary.Summary, family summary.Scope, sizes []int, algorithm int, betaClasses [][]problem.Fraction) group {
	whole := s.Stats(family, algorithm, summary.EveryBeta, sizes...)
	g := group{
		Kind:  map[bool]string{false: "typical", true: "worst-case"}[s.Design.Families[family.Families[0]].WorstCase],
		Model: s.Model(family).String(), Family: family.Name, Size: classLabel(sizes), Algorithm: s.Design.Algorithms[algorithm].Name, Margin: -1,
		Rows: whole.Rows, Proved: whole.Proved, Failed: whole.Failed, Whole: pointOf(whole), Optimal: rounded(whole.Optimal().Low, whole.Optimal().High),
	}
	if whole.Samples() > 1 {
		g.Margin = rounded(whole.Margin())[0]
	}
	beta := 0
	for _, class := range betaClasses {
		var stats summary.Stats
		for range class {
			stats.Merge(s.Stats(family, algorithm, beta, sizes...))
			beta++
		}
		g.Points = append(g.Points, pointOf(stats))
	}
	return g
}

func newWorstCase(run *results.Run, e results.Exhibit) worstCase {
	in := e.Problem
	worst := worstCase{
		Model: in.Model.String(), Machines: in.Model.Machines(), Label: e.Label, Algorithm: e.Algorithm, Beta: e.Beta.String(), Ratio: e.Ratio, Proved: e.Proved, Command: run.Reproduce(in, e.Algorithm),
		Facts: fmt.Sprintf("%s: T = %v, t = %v", in.Name, in.InUnits(problem.Whole(in.Period)), in.InUnits(in.Maintenance)),
	}
	for i, schedule := range []problem.Schedule{e.Schedule, e.Optimal} {
		value, _ := problem.Verify(in, schedule)
		worst.Values[i] = in.InUnits(value).String()
		for _, timed := range problem.Timeline(in, schedule) {
			bar := span{Machine: timed.Machine, Start: timed.Start.Float(), End: timed.End.Float()}
			if timed.Job >= 0 {
				if bar.Job = in.InUnits(problem.Whole(in.Jobs[timed.Job])).String(); len(in.JobNames) > 0 {
					bar.Job = cmp.Or(in.JobNames[timed.Job], bar.Job)
				}
			}
			worst.Charts[i] = append(worst.Charts[i], bar)
		}
	}
	return worst
}

// curvePoints is about how many points the chart's f has in all.
const curvePoints = 200

// curveOfF returns the points that cut f between two β into so many steps.
func curveOfF(from, to float64, steps int, epsilon problem.Fraction) (points [][2]float64) {
	for step := 1; step < steps; step++ {
		if beta, err := problem.ParseFraction(strconv.FormatFloat(from+(to-from)*float64(step)/float64(steps), 'g', 6, 64)); err == nil {
			bound, _ := bounds.F(beta, epsilon).Float64()
			points = append(points, [2]float64{beta.Float(), rounded(bound)[0]})
		}
	}
	return points
}
