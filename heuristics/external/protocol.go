package external

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"strings"

	"github.com/ratiolab/ratiolab/problem"
)

// A request is an instance as a program gets it. Its times are in ticks, so that a
// program can test feasibility in integers even where the user's times have decimals.
type request struct {
	Name                string          `json:"name"`
	Period              int64           `json:"period"`
	Maintenance         json.RawMessage `json:"maintenance"`
	MaintenanceFraction [2]int64        `json:"maintenance_fraction"` // numerator and denominator
	Jobs                []int64         `json:"jobs"`
	Model               *requestModel   `json:"model,omitempty"` // a command gets none for the paper's

	// A command gets these only if it has runs or parameters.
	Seed       *uint64                    `json:"seed,omitempty"`
	Parameters map[string]json.RawMessage `json:"parameters,omitzero"`

	// These are for proofs: see proof_requests.go.
	Trace   bool           `json:"trace,omitempty"`
	AnyBeta bool           `json:"any_beta,omitempty"`
	Batch   []batchedTimes `json:"batch,omitempty"`
}

// line returns the request as it is sent.
func (r request) line() []byte {
	line, _ := json.Marshal(r) // strings, valid numbers and checked parameters always have a JSON form
	return append(line, '\n')
}

// A requestModel has every key of problem.ModelKeyNames, so that a program needs no defaults.
type requestModel struct {
	Machines   int               `json:"machines"`
	Calendar   problem.Calendar  `json:"calendar"`
	Earliest   json.RawMessage   `json:"earliest"`
	Maintained int               `json:"maintained"`
	Speeds     []json.RawMessage `json:"speeds"`
	Redo       json.RawMessage   `json:"redo"`
	Objective  problem.Objective `json:"objective"`
}

// A spelling is the way in which a request has the numbers that need not be whole.
type spelling func(problem.Fraction) json.RawMessage

// request asks the program to schedule the instance.
func (p *Program) request(in problem.Instance) request {
	spell := jsonNumber
	if p.pool.isFunction() {
		spell = exactNumber
	}

	r := request{
		Name:                in.Name,
		Period:              in.Period,
		Maintenance:         spell(in.Maintenance),
		MaintenanceFraction: [2]int64{in.Maintenance.Num(), in.Maintenance.Den()},
		Jobs:                in.Jobs,
	}
	if in.Model != nil || p.pool.isFunction() {
		r.Model = requestModelOf(in.Model, spell)
	}
	if p.isSeeded {
		r.Seed = &p.seed
		r.Parameters = map[string]json.RawMessage{}
		for _, parameter := range p.parameters {
			r.Parameters[parameter.Name] = parameter.Value
		}
	}
	return r
}

func requestModelOf(model *problem.Model, spell spelling) *requestModel {
	speeds := make([]json.RawMessage, model.Machines())
	for machine := range speeds {
		speeds[machine] = spell(model.Speed(machine))
	}
	return &requestModel{
		Machines:   model.Machines(),
		Calendar:   model.Calendar(),
		Earliest:   spell(model.Earliest()),
		Maintained: model.Maintained(),
		Speeds:     speeds,
		Redo:       spell(model.Redo()),
		Objective:  model.Objective(),
	}
}

// exactNumber is for the adapter, which makes a Fraction of {"/": [1, 3]}.
func exactNumber(f problem.Fraction) json.RawMessage {
	if f.Den() == 1 {
		return json.RawMessage(f.String())
	}
	return fmt.Appendf(nil, `{"/":[%d,%d]}`, f.Num(), f.Den())
}

// jsonNumber is what any language can use. It is exact for a fraction that prints as a decimal.
// Any other, such as 1/3, becomes a float.
func jsonNumber(f problem.Fraction) json.RawMessage {
	text := f.String()
	if strings.Contains(text, "/") {
		text = fmt.Sprint(f.Float())
	}
	return json.RawMessage(text)
}

const bytesForAnyAnswer = 1 << 20

// answerLimit is far more bytes than any schedule of the instance needs.
func answerLimit(in problem.Instance) int {
	const bytesPerJob = 32
	return bytesForAnyAnswer + bytesPerJob*len(in.Jobs)
}

// parseAnswer returns the schedule in a program's answer, if it is feasible.
func parseAnswer(in problem.Instance, line []byte) (problem.Schedule, error) {
	line = bytes.TrimSpace(line)
	schedule, err := decodeSchedule(line)
	if err != nil || schedule == nil || hasNullInList(line) {
		return nil, fmt.Errorf(`answered %.80q, which is not a schedule such as {"machines": [[[0, 1]], [[2]]]}`, line)
	}
	if _, err := problem.Verify(in, schedule); err != nil {
		return nil, fmt.Errorf("answered with an infeasible schedule: %w", err)
	}
	return schedule, nil
}

// decodeSchedule accepts {"machines": …} or the bare list of machines.
func decodeSchedule(line []byte) (problem.Schedule, error) {
	var answer struct{ Machines problem.Schedule }
	var err error
	if bytes.HasPrefix(line, []byte("[")) {
		err = json.Unmarshal(line, &answer.Machines)
	} else {
		err = json.Unmarshal(line, &answer)
	}
	return answer.Machines, err
}

var nullInList = regexp.MustCompile(`[\[,]\s*null\b`)

// hasNullInList finds what encoding/json would silently read as job 0.
// The plain search comes first, since it is much quicker than the pattern.
func hasNullInList(line []byte) bool {
	return bytes.Contains(line, []byte("null")) && nullInList.Match(line)
}
