package summary

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/internal/suggest"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A Level is one value of a factor.
type Level struct {
	Text    string // exact, and empty where a family has no such factor
	Number  problem.Fraction
	Numeric bool
	order   int // among texts
}

func numberLevel(value problem.Fraction, has bool) Level {
	if !has {
		return Level{}
	}
	return Level{Text: value.String(), Number: value, Numeric: true}
}

// compare sorts numbers by value, and families as the experiment does.
func (l Level) compare(other Level) int {
	if l.Numeric && other.Numeric {
		return l.Number.Cmp(other.Number)
	}
	return cmp.Or(l.order-other.order, cmp.Compare(l.Text, other.Text))
}

// A subject is what a factor depends on.
type subject int

const (
	ofFamily subject = iota
	ofSample
	ofBeta
	ofAlgorithm
)

// count returns how many of a subject the design lists. It lists no samples.
func (s *Summary) count(of subject) int {
	d := s.Design
	return map[subject]int{ofFamily: len(d.Families), ofBeta: len(d.Betas), ofAlgorithm: len(d.Algorithms)}[of]
}

// A position is a row, as far as the factors tell rows apart.
type position struct {
	place
	beta, algorithm int
}

type factor struct {
	name  string
	of    subject
	grain grain
	level func(s *Summary, at position) Level
}

var factors = []factor{
	{"family", ofFamily, 0, func(s *Summary, at position) Level {
		return Level{Text: s.Design.Families[at.family].Name, order: s.Design.Families[at.family].Order}
	}},
	{"kind", ofFamily, 0, func(s *Summary, at position) Level {
		if s.Design.Families[at.family].WorstCase {
			return Level{Text: "worst-case"}
		}
		return Level{Text: "typical"}
	}},
	{"model", ofFamily, 0, func(s *Summary, at position) Level { return Level{Text: s.Design.Families[at.family].Model.Title()} }},
	{"n", ofSample, byN, func(_ *Summary, at position) Level { return numberLevel(problem.Whole(int64(at.n)), true) }},
	{"period", ofSample, byPeriod, func(_ *Summary, at position) Level { return numberLevel(at.period, true) }},
	{"load-class", ofSample, byLoad, func(_ *Summary, at position) Level {
		return numberLevel(problem.NewFraction(int64(2*LoadEdges[at.load]), 2), true)
	}},
	{"beta", ofBeta, 0, func(s *Summary, at position) Level { return numberLevel(s.Design.Betas[at.beta], true) }},
	{"algorithm", ofAlgorithm, 0, func(s *Summary, at position) Level {
		return Level{Text: s.Design.Algorithms[at.algorithm].Name, order: at.algorithm}
	}},
	{"epsilon", ofAlgorithm, 0, func(s *Summary, at position) Level {
		a := s.Design.Algorithms[at.algorithm]
		return numberLevel(s.Design.EpsilonOf(a.Name), a.Epsilon != nil || a.HasGuarantee("f"))
	}},
}

// findFactor also knows the settings of the design's families and models.
func findFactor(d results.Design, name string) (factor, error) {
	if name == "β" {
		name = "beta"
	}
	for _, f := range factors {
		if f.name == name {
			return f, nil
		}
	}
	for _, family := range d.Families {
		if _, has := family.Setting(name); has || family.Model.Text(name) != "" {
			return factor{name, ofFamily, 0, func(s *Summary, at position) Level {
				family := s.Design.Families[at.family]
				return cmp.Or(numberLevel(family.Setting(name)), Level{Text: family.Model.Text(name)})
			}}, nil
		}
	}
	return factor{}, suggest.Unknown("factor", name, factorNames(d))
}

func factorNames(d results.Design) (names []string) {
	for _, f := range factors {
		names = append(names, f.name)
	}
	names = append(names, problem.ModelKeyNames()...)
	for _, family := range d.Families {
		for _, setting := range family.Settings {
			if !slices.Contains(names, setting.Name) {
				names = append(names, setting.Name)
			}
		}
	}
	return names
}

// A condition holds if a factor stands in a relation to one of the values; for != to all.
type condition struct {
	factor   factor
	relation string
	values   []string
}

var clause = regexp.MustCompile(`^\s*([\pL\d_-]+)\s*(!=|<=|>=|=|<|>)(.*)$`)

// parseWhere reads clauses such as "beta=0,1" and "n>=20". Commas may part them too.
func parseWhere(d results.Design, texts []string) (conditions []condition, err error) {
	for _, text := range texts {
		for i, part := range strings.Split(text, ",") {
			match := clause.FindStringSubmatch(part)
			if match == nil && i > 0 {
				last := &conditions[len(conditions)-1]
				last.values = append(last.values, strings.TrimSpace(part))
				continue
			}
			if match == nil {
				return nil, fmt.Errorf("%q is not a condition such as beta=1, n>=20 or algorithm=h,lpt", text)
			}
			f, err := findFactor(d, match[1])
			if err != nil {
				return nil, err
			}
			conditions = append(conditions, condition{f, match[2], []string{strings.TrimSpace(match[3])}})
		}
	}
	for _, c := range conditions {
		if err := c.checkValues(&Summary{Design: d}); err != nil {
			return nil, err
		}
	}
	return conditions, nil
}

// checkValues refuses a value that the run lacks, which would silently narrow the question.
func (c condition) checkValues(s *Summary) error {
	count := s.count(c.factor.of)
	for _, value := range c.values {
		if _, err := problem.ParseFraction(value); c.factor.of == ofSample || !strings.HasSuffix("!=", c.relation) {
			if err != nil {
				return fmt.Errorf("%s%s%s: %w", c.factor.name, c.relation, value, err)
			}
			continue
		}
		var levels []string
		found, listed := false, map[string]bool{}
		for i := 0; i < count && !found; i++ {
			at := position{place{family: i}, i, i}
			found = condition{c.factor, "=", []string{value}}.holds(s, at)
			if text := c.factor.level(s, at).Text; !listed[text] {
				listed[text] = true
				levels = append(levels, text)
			}
		}
		if !found {
			return fmt.Errorf("the run has no %s %q; it has %.400s", c.factor.name, value, strings.Join(levels, ", "))
		}
	}
	return nil
}

func (c condition) holds(s *Summary, at position) bool {
	level := c.factor.level(s, at)
	matches := slices.ContainsFunc(c.values, func(value string) bool {
		if number, err := problem.ParseFraction(value); err == nil && level.Numeric {
			order := level.Number.Cmp(number)
			return order == 0 && strings.HasSuffix(c.relation, "=") || order < 0 && c.relation[0] == '<' || order > 0 && c.relation[0] == '>'
		}
		// A name also stands for all of its product, or all of its variants.
		rest, isPrefix := strings.CutPrefix(level.Text, value)
		return isPrefix && (rest == "" || c.factor.name == "algorithm" && rest[0] == '@' || c.factor.name == "family" && rest[0] == ' ' && strings.Contains(strings.Fields(rest)[0], "="))
	})
	return matches != (c.relation == "!=")
}
