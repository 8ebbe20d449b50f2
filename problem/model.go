package problem

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// MaxMachines is the most machines that a model may have.
const MaxMachines = 10_000

// A Calendar says when a maintenance starts, counted from the end of the last one.
type Calendar string

const (
	Flexible Calendar = "flexible" // at most T later
	Fixed    Calendar = "fixed"    // exactly T later
	Window   Calendar = "window"   // from γT to T later
)

// An Objective is what a schedule costs.
type Objective string

const (
	Makespan        Objective = "makespan"         // when the last job ends
	TotalCompletion Objective = "total-completion" // the sum of the jobs' end times
	LastMaintenance Objective = "last-maintenance" // the makespan, if a maintenance also follows each last interval
)

// ModelKeys describe a model as a user states it. A zero field has its default.
// docs/models.md defines them.
type ModelKeys struct {
	Machines   *int       `json:"machines,omitempty"`
	Calendar   Calendar   `json:"calendar,omitempty"`
	Earliest   *Fraction  `json:"earliest,omitempty"`
	Maintained *int       `json:"maintained,omitempty"`
	Speeds     []Fraction `json:"speeds,omitempty"`
	Redo       *Fraction  `json:"redo,omitempty"`
	Objective  Objective  `json:"objective,omitempty"`
}

// ModelKeyNames returns the names that Set takes.
func ModelKeyNames() []string {
	return []string{"machines", "calendar", "earliest", "maintained", "speeds", "redo", "objective"}
}

// Set reads one key from text, in any letter case. Speeds have commas or spaces between them.
func (k *ModelKeys) Set(name, text string) (err error) {
	text = strings.ToLower(strings.TrimSpace(text))
	switch name {
	case "machines":
		k.Machines, err = parseMachineCount(name, text)
	case "maintained":
		k.Maintained, err = parseMachineCount(name, text)
	case "earliest":
		k.Earliest, err = parseShare(name, text)
	case "redo":
		k.Redo, err = parseShare(name, text)
	case "calendar":
		k.Calendar = Calendar(text)
		err = oneOf(name, k.Calendar, Flexible, Fixed, Window)
	case "objective":
		k.Objective = Objective(text)
		err = oneOf(name, k.Objective, Makespan, TotalCompletion, LastMaintenance)
	case "speeds":
		k.Speeds, err = parseSpeeds(text)
	default:
		err = fmt.Errorf("a model has no key %.40q; its keys are %s", name, strings.Join(ModelKeyNames(), ", "))
	}
	return err
}

func parseMachineCount(name, text string) (*int, error) {
	number, err := ParseFraction(text)
	if err != nil || number.Den() != 1 || number.Sign() < 0 || number.Num() > MaxMachines {
		return nil, fmt.Errorf("%s = %.40s must be a whole number, at most %d", name, text, MaxMachines)
	}
	return new(int(number.Num())), nil
}

// parseShare leaves the range to NewModel.
func parseShare(name, text string) (*Fraction, error) {
	share, err := ParseFraction(text)
	if err != nil {
		return nil, fmt.Errorf("%s must be a number from 0 to 1: %w", name, err)
	}
	return &share, nil
}

var commaBetweenDigits = regexp.MustCompile(`\d,\d`)

func parseSpeeds(text string) ([]Fraction, error) {
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" ;[]", r) })
	// Where something else parts the speeds, such a comma may be a decimal one.
	if len(words) > 1 && commaBetweenDigits.MatchString(text) {
		return nil, fmt.Errorf("speeds = %.40q may have a decimal comma; use a point, as in 1.5,2", text)
	}

	var speeds []Fraction
	for word := range strings.FieldsSeq(strings.ReplaceAll(strings.Join(words, " "), ",", " ")) {
		speed, err := ParseFraction(word)
		if err != nil {
			return nil, fmt.Errorf("speeds must be a number for each machine: %w", err)
		}
		speeds = append(speeds, speed)
	}
	return speeds, nil
}

func oneOf[T ~string](name string, value T, choices ...T) error {
	if !slices.Contains(choices, value) {
		return fmt.Errorf("%s = %.40q must be one of %v", name, value, choices)
	}
	return nil
}

// Over fills the keys that are not set from the base, except for those that
// belong to a calendar which k replaces.
func (k ModelKeys) Over(base ModelKeys) ModelKeys {
	if k.Calendar != "" && base.Calendar != "" && k.Calendar != base.Calendar {
		base.Earliest, base.Redo = nil, nil
	}
	if k.Speeds == nil {
		k.Speeds = base.Speeds
	}
	return ModelKeys{cmp.Or(k.Machines, base.Machines), cmp.Or(k.Calendar, base.Calendar), cmp.Or(k.Earliest, base.Earliest),
		cmp.Or(k.Maintained, base.Maintained), k.Speeds, cmp.Or(k.Redo, base.Redo), cmp.Or(k.Objective, base.Objective)}
}

// A Model is a valid set of keys, and never changes. The nil Model is the paper's:
// two identical machines, a flexible calendar and the makespan. Every method accepts it.
type Model struct {
	machines, maintained int
	calendar             Calendar
	earliest, redo       Fraction
	speeds               []Fraction // nil if all are 1
	objective            Objective
}

var papersModel = Model{Machines, Machines, Flexible, Fraction{}, Whole(1), nil, Makespan}

// NewModel refuses a senseless combination. It returns nil for the paper's model.
func NewModel(k ModelKeys) (*Model, error) {
	m := &Model{
		machines: *cmp.Or(k.Machines, new(cmp.Or(len(k.Speeds), Machines))), calendar: cmp.Or(k.Calendar, Flexible),
		earliest: *cmp.Or(k.Earliest, new(Fraction)), redo: *cmp.Or(k.Redo, new(Whole(1))), objective: cmp.Or(k.Objective, Makespan),
	}
	m.maintained = *cmp.Or(k.Maintained, &m.machines)
	isShare := func(f Fraction) bool { return f.Sign() >= 0 && f.Cmp(Whole(1)) <= 0 }
	err := cmp.Or(oneOf("calendar", m.calendar, Flexible, Fixed, Window), oneOf("objective", m.objective, Makespan, TotalCompletion, LastMaintenance))
	switch {
	case err != nil:
	case m.machines < 1 || m.machines > MaxMachines:
		err = fmt.Errorf("machines = %d must be from 1 to %d", m.machines, MaxMachines)
	case m.maintained < 0 || m.maintained > m.machines:
		err = fmt.Errorf("maintained = %d must be from 0 to the number of machines, %d", m.maintained, m.machines)
	case k.Earliest != nil && m.calendar != Window:
		err = fmt.Errorf("earliest is only for the calendar window, not %s", m.calendar)
	case k.Earliest == nil && m.calendar == Window:
		err = errors.New("the calendar window needs earliest, from 0 to 1")
	case !isShare(m.earliest):
		err = fmt.Errorf("earliest = %v must be from 0 to 1", m.earliest)
	case !isShare(m.redo):
		err = fmt.Errorf("redo = %v must be from 0 to 1", m.redo)
	case m.redo != Whole(1) && m.calendar != Fixed:
		err = fmt.Errorf("redo is only for the calendar fixed, not %s", m.calendar)
	case m.redo != Whole(1) && m.objective == LastMaintenance:
		err = errors.New("redo does not go with the objective last-maintenance")
	case k.Speeds != nil && len(k.Speeds) != m.machines:
		err = fmt.Errorf("there are %d speeds for %d machines", len(k.Speeds), m.machines)
	case slices.ContainsFunc(k.Speeds, func(s Fraction) bool { return s.Sign() <= 0 }):
		err = errors.New("speeds must be above 0")
	}
	if slices.ContainsFunc(k.Speeds, func(s Fraction) bool { return s != Whole(1) }) {
		m.speeds = slices.Clone(k.Speeds)
	}
	if m.calendar == Fixed {
		m.earliest = Whole(1)
	}
	if err != nil || m.Equal(nil) {
		return nil, err
	}
	return m, nil
}

func (m *Model) orPapers() *Model { return cmp.Or(m, &papersModel) }

// Machines returns the number of machines.
func (m *Model) Machines() int { return m.orPapers().machines }

// Maintained returns how many machines, the first ones, have maintenance.
func (m *Model) Maintained() int { return m.orPapers().maintained }

// Calendar returns the calendar.
func (m *Model) Calendar() Calendar { return m.orPapers().calendar }

// Earliest returns γ, which is 0 on a flexible calendar and 1 on a fixed one.
func (m *Model) Earliest() Fraction { return m.orPapers().earliest }

// Redo returns the share of the work on an interrupted job that is lost.
func (m *Model) Redo() Fraction { return m.orPapers().redo }

// Resumes reports whether a job can continue after a maintenance.
func (m *Model) Resumes() bool { return m.Redo() != Whole(1) }

// Objective returns the objective.
func (m *Model) Objective() Objective { return m.orPapers().objective }

// HasSpeeds reports whether some machine's speed is not 1.
func (m *Model) HasSpeeds() bool { return m.orPapers().speeds != nil }

// Speed returns the speed of a machine, counted from 0.
func (m *Model) Speed(machine int) Fraction {
	if !m.HasSpeeds() {
		return Whole(1)
	}
	return m.speeds[machine]
}

// Equal reports whether two models have the same keys.
func (m *Model) Equal(other *Model) bool {
	a, b := m.orPapers(), other.orPapers()
	return a == b || a.machines == b.machines && a.maintained == b.maintained && a.calendar == b.calendar && a.earliest == b.earliest &&
		a.redo == b.redo && a.objective == b.objective && slices.Equal(a.speeds, b.speeds)
}
