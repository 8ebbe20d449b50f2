package external

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"strings"

	"github.com/ratiolab/ratiolab/problem"
)

// request gives the times in ticks, so that a program can test feasibility in
// integers even where the user's times have decimals.
func request(in problem.Instance) []byte {
	line, _ := json.Marshal(struct {
		Name        string      `json:"name"`
		Period      int64       `json:"period"`
		Maintenance json.Number `json:"maintenance"`
		Exact       [2]int64    `json:"maintenance_fraction"`
		Jobs        []int64     `json:"jobs"`
		Model       *model      `json:"model,omitempty"`
	}{in.Name, in.Period, number(in.Maintenance), [2]int64{in.Maintenance.Num(), in.Maintenance.Den()}, in.Jobs, modelOf(in.Model)})
	return append(line, '\n')
}

// A model has every key, so that a program needs no defaults.
type model struct {
	Machines   int               `json:"machines"`
	Calendar   problem.Calendar  `json:"calendar"`
	Earliest   json.Number       `json:"earliest"`
	Maintained int               `json:"maintained"`
	Speeds     []json.Number     `json:"speeds"`
	Redo       json.Number       `json:"redo"`
	Objective  problem.Objective `json:"objective"`
}

func modelOf(m *problem.Model) *model {
	if m == nil {
		return nil
	}
	speeds := make([]json.Number, m.Machines())
	for machine := range speeds {
		speeds[machine] = number(m.Speed(machine))
	}
	return &model{m.Machines(), m.Calendar(), number(m.Earliest()), m.Maintained(), speeds, number(m.Redo()), m.Objective()}
}

// number is exact where a decimal can be.
func number(f problem.Fraction) json.Number {
	if text := f.String(); !strings.Contains(text, "/") {
		return json.Number(text)
	}
	return json.Number(fmt.Sprint(f.Float()))
}

// answerLimit is far more bytes than any schedule needs.
func answerLimit(in problem.Instance) int { return 1<<20 + 32*len(in.Jobs) }

// parseAnswer accepts {"machines": …} or the bare list of machines.
func parseAnswer(in problem.Instance, line []byte) (problem.Schedule, error) {
	var answer struct{ Machines problem.Schedule }
	var err error
	if line = bytes.TrimSpace(line); bytes.HasPrefix(line, []byte("[")) {
		err = json.Unmarshal(line, &answer.Machines)
	} else {
		err = json.Unmarshal(line, &answer)
	}
	if err != nil || answer.Machines == nil || bytes.Contains(line, []byte("null")) && nullInList.Match(line) {
		return nil, fmt.Errorf(`answered %.80q, which is not a schedule such as {"machines": [[[0, 1]], [[2]]]}`, line)
	}
	if _, err := problem.Verify(in, answer.Machines); err != nil {
		return nil, fmt.Errorf("answered with an infeasible schedule: %w", err)
	}
	return answer.Machines, nil
}

// nullInList finds what encoding/json would read as job 0.
var nullInList = regexp.MustCompile(`[\[,]\s*null\b`)
