package external

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"

	"github.com/ratiolab/ratiolab/problem"
)

// request gives the times in ticks, so that a program can test feasibility in
// integers even where the user's times have decimals.
func request(in problem.Instance) []byte {
	maintenance := json.Number(in.Maintenance.String())
	if !json.Valid([]byte(maintenance)) {
		maintenance = json.Number(fmt.Sprint(in.Maintenance.Float()))
	}
	line, _ := json.Marshal(struct {
		Name        string      `json:"name"`
		Period      int64       `json:"period"`
		Maintenance json.Number `json:"maintenance"`
		Exact       [2]int64    `json:"maintenance_fraction"`
		Jobs        []int64     `json:"jobs"`
	}{in.Name, in.Period, maintenance, [2]int64{in.Maintenance.Num(), in.Maintenance.Den()}, in.Jobs})
	return append(line, '\n')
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
