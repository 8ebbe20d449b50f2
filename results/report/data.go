package report

import (
	"encoding/json"
	"fmt"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/figures"
	"github.com/ratiolab/ratiolab/results/summary"
)

// pageData is what page.js filters and draws.
type pageData struct {
	Models     []string             `json:"models"` // the paper's is empty
	Algorithms []figures.Appearance `json:"algorithms"`
	Betas      []betaClass          `json:"betas"`
	BetaAxis   betaAxis             `json:"beta_axis"`
	BoundedByF []string             `json:"bounded_by_f"` // the algorithms beside which f is drawn
	Lines      []line               `json:"lines"`
	Pools      []curve              `json:"pools,omitempty"`
	Worst      []worstCase          `json:"worst,omitempty"`
}

func newPageData(run *results.Run, s *summary.Summary, exhibits []results.Exhibit) pageData {
	e := newExplorer(s)
	data := pageData{
		Algorithms: figures.Appearances(run, s),
		BoundedByF: []string{},
		Worst:      worstCases(run, exhibits, e.sizes),
	}
	axis := axisOf(e.betas)
	data.Betas = betaClasses(e.betas, axis, run.Experiment.EpsilonOfF())
	data.BetaAxis = betaAxisOf(axis)
	for _, algorithm := range s.Design.Algorithms {
		if algorithm.HasGuarantee("f") {
			data.BoundedByF = append(data.BoundedByF, algorithm.Name)
		}
	}

	data.Lines, data.Pools = e.linesAndPools()
	for _, model := range s.Design.Models() {
		data.Models = append(data.Models, model.String())
	}
	return data
}

// maxWorstBytes keeps the page small. Past it, the milder worst cases are left out.
const maxWorstBytes = 1 << 20

// A worstCase is an exhibit as the page draws it.
type worstCase struct {
	results.Label
	Size      string   `json:"size"` // the label of its class
	Model     string   `json:"model"`
	Machines  int      `json:"machines"`
	Algorithm string   `json:"algorithm"`
	Beta      string   `json:"beta"`
	Ratio     float64  `json:"ratio"`
	Proved    bool     `json:"proved"`
	Facts     string   `json:"facts"`
	Command   string   `json:"command"`
	Own       timeline `json:"own"`
	Best      timeline `json:"best"`
}

// A timeline is a schedule with the value of its objective.
type timeline struct {
	Value string `json:"value"`
	Spans []span `json:"spans"`
}

// A span has short names in JSON, since there can be tens of thousands.
type span struct {
	Machine int     `json:"m"`
	Start   float64 `json:"a"`
	End     float64 `json:"b"`
	Job     string  `json:"job,omitempty"` // empty for a maintenance
}

// worstCases takes the exhibits worst first, and returns those that there is room for.
func worstCases(run *results.Run, exhibits []results.Exhibit, sizes classes) []worstCase {
	var shown []worstCase
	room := maxWorstBytes
	for _, e := range exhibits {
		worst := newWorstCase(run, e)
		if class, known := sizes.classOf[problem.Whole(int64(e.N))]; known {
			worst.Size = sizes.label(class)
		}

		text, _ := json.Marshal(worst) // if this fails, so does writing the page
		if len(text) <= room {
			shown = append(shown, worst)
			room -= len(text)
		}
	}
	return shown
}

func newWorstCase(run *results.Run, e results.Exhibit) worstCase {
	in := e.Problem
	period := in.InUnits(problem.Whole(in.Period))
	return worstCase{
		Label:     e.Label,
		Model:     in.Model.String(),
		Machines:  in.Model.Machines(),
		Algorithm: e.Algorithm,
		Beta:      e.Beta.String(),
		Ratio:     e.Ratio,
		Proved:    e.Proved,
		Facts:     fmt.Sprintf("%s: T = %v, t = %v", in.Name, period, in.InUnits(in.Maintenance)),
		Command:   run.ReproduceRun(in, e.Algorithm, e.Run),
		Own:       newTimeline(in, e.Schedule),
		Best:      newTimeline(in, e.Optimal),
	}
}

func newTimeline(in problem.Instance, schedule problem.Schedule) timeline {
	value, _ := problem.Verify(in, schedule) // exhibits are verified as they are read
	t := timeline{Value: in.InUnits(value).String()}
	for _, timed := range problem.Timeline(in, schedule) {
		bar := span{Machine: timed.Machine, Start: timed.Start.Float(), End: timed.End.Float()}
		if timed.Job >= 0 {
			bar.Job = jobLabel(in, timed.Job)
		}
		t.Spans = append(t.Spans, bar)
	}
	return t
}

// jobLabel is the job's name, or else its time.
func jobLabel(in problem.Instance, job int) string {
	if len(in.JobNames) > 0 && in.JobNames[job] != "" {
		return in.JobNames[job]
	}
	return in.InUnits(problem.Whole(in.Jobs[job])).String()
}
