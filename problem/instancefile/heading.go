package instancefile

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/ratiolab/ratiolab/problem"
)

// A role is what a column, a JSON key or a labelled number stands for.
type role int

const (
	noRole role = iota
	timeRole
	jobNameRole
	copiesRole
	instanceRole
	// The rest have one value for a whole instance.
	periodRole
	maintenanceRole
	betaRole
	declaredRole
	// The model's keys, in the order of problem.ModelKeyNames.
	machinesRole
	calendarRole
	earliestRole
	maintainedRole
	speedsRole
	redoRole
	objectiveRole
	roles
)

// headings lists each role's names in their folded form, the most telling first.
var headings = [roles][]string{
	timeRole: {"pj", "p", "processingtime", "processingtimes", "time", "times", "duration", "durations", "size", "sizes", "length", "lengths",
		"加工时间", "时间", "jobs"},
	jobNameRole:     {"jobnames", "name", "jobname", "job", "task", "label", "jobid", "id", "名称", "工件"},
	copiesRole:      {"count", "copies", "quantity", "qty", "demand", "counts", "demands", "quantities", "multiplicity"},
	instanceRole:    {"instance", "instancename", "instanceid"},
	periodRole:      {"period", "capacity"},
	maintenanceRole: {"maintenance", "maintenancetime"},
	betaRole:        {"beta", "β"},
	declaredRole:    {"n", "njobs", "numjobs", "numberofjobs"},
	machinesRole:    {"machines", "m", "nmachines", "nummachines", "numberofmachines", "machinecount", "processors"},
	calendarRole:    {"calendar"}, earliestRole: {"earliest"}, maintainedRole: {"maintained"}, speedsRole: {"speeds"}, redoRole: {"redo"}, objectiveRole: {"objective"},
}

// lookalikes match the folded names that may stand for a role, but need not.
var lookalikes = map[role]*regexp.Regexp{
	copiesRole:   regexp.MustCompile(`amount|quantit|qty|cop(y|ies)|^(job|item)?counts?|freq|multipl|repeat|repetit|pieces|pcs|units|needs?$|^(num|number|n|nb|cnt)(of.*|jobs|items)?$|anzahl|menge|stück|cantidad|数量|件数`),
	instanceRole: regexp.MustCompile(`^inst|instance|^(data|job)?set(id|no|name)?$|^(problem|case|scenario|replica|replicate|replication|rep|run|trial|sample|seed|file|group)(id|no|nr|name|number)?$|算例|实例`),
	machinesRole: regexp.MustCompile(`machine|processor|maschine|^(cpus?|servers?|workers?)$|机器`),
}

// secondsIn has the units of time that a heading may end with.
var secondsIn = map[string]problem.Fraction{}

func init() {
	for names, milliseconds := range map[string]int64{
		"ms msec milliseconds": 1, "s sec secs second seconds 秒": 1e3, "min mins minute minutes minuten 分钟": 6e4,
		"h hr hrs hour hours std stunden 小时": 36e5, "d day days tage 天": 864e5, "wk week weeks": 6048e5,
	} {
		for name := range strings.FieldsSeq(names) {
			secondsIn[name] = problem.NewFraction(milliseconds, 1000)
		}
	}
}

// A heading is a column's header or a key, taken apart.
type heading struct {
	text       string // as written
	name, unit string // folded
	role       role
	rank       int // among the role's names
}

var (
	bracketedUnit = regexp.MustCompile(`^(.*?)[(\[]\s*(?:in )?(.*)$`)
	trailingUnit  = regexp.MustCompile(`^(.*?)[ _./]+(?:in[ _])?(\pL+)$`)
)

// fold drops case and punctuation.
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}

// maxHeading spares the patterns a whole line of data, in bytes.
const maxHeading = 300

func headingOf(text string) heading {
	h := heading{text: text}
	if len(text) > maxHeading {
		return h
	}
	name := width.Fold.String(text)
	if match := bracketedUnit.FindStringSubmatch(name); match != nil {
		name, h.unit = match[1], fold(match[2])
	} else if match := trailingUnit.FindStringSubmatch(name); match != nil && secondsIn[fold(match[2])].Sign() > 0 {
		name, h.unit = match[1], fold(match[2])
	}
	// T and t differ by case alone, and yield to any longer name.
	if h.name = fold(name); h.name == "t" {
		if h.role, h.rank = maintenanceRole, math.MaxInt; strings.Contains(name, "T") {
			h.role = periodRole
		}
	}
	for r, names := range headings {
		if at := slices.Index(names, h.name); at >= 0 {
			h.role, h.rank = role(r), at
		}
	}
	return h
}

// inUnitOf returns what turns a number under this heading into the other's unit.
// A heading without a unit is taken to share the other's.
func (h heading) inUnitOf(other heading) (problem.Fraction, error) {
	from, to := secondsIn[h.unit], secondsIn[other.unit]
	switch {
	case h.unit == other.unit || h.unit == "" || other.unit == "" || h.unit == "t" || other.unit == "p" || other.unit == "pj":
		return problem.Whole(1), nil
	case from.Sign() == 0 || to.Sign() == 0:
		return from, fmt.Errorf("the units of %q and %q differ; give both in one unit", h.text, other.text)
	}
	return from.Mul(problem.NewFraction(to.Den(), to.Num()))
}
