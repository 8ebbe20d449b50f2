package summary

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// A condition holds if a factor stands in a relation to one of the operands.
// With "!=", it must differ from all of them.
type condition struct {
	factor   factor
	relation string
	operands []string
}

// clause matches a factor, a relation and the first operand.
var clause = regexp.MustCompile(`^\s*([\pL\d_-]+)\s*(!=|<=|>=|=|<|>)(.*)$`)

// parseConditions reads texts such as "beta=0,1", "n>=20" and "beta=0,1,n>=20".
func parseConditions(d *results.Design, texts []string) ([]condition, error) {
	var conditions []condition
	for _, text := range texts {
		parsed, err := parseText(d, text)
		if err != nil {
			return nil, err
		}
		conditions = append(conditions, parsed...)
	}

	for _, c := range conditions {
		for _, operand := range c.operands {
			if err := c.checkOperand(d, operand); err != nil {
				return nil, err
			}
		}
	}
	return conditions, nil
}

// parseText cuts a text at its commas. Each part is a new condition, or one more operand of the last.
func parseText(d *results.Design, text string) ([]condition, error) {
	var conditions []condition
	for part := range strings.SplitSeq(text, ",") {
		operand := part
		if match := clause.FindStringSubmatch(part); match != nil {
			f, err := findFactor(d, match[1])
			if err != nil {
				return nil, err
			}
			conditions = append(conditions, condition{factor: f, relation: match[2]})
			operand = match[3]
		}
		if len(conditions) == 0 {
			return nil, fmt.Errorf("%q is not a condition such as beta=1, n>=20 or algorithm=h,lpt", text)
		}

		last := &conditions[len(conditions)-1]
		last.operands = append(last.operands, strings.TrimSpace(operand))
	}
	return conditions, nil
}

// checkOperand refuses a level that the run lacks, which would silently narrow the question.
// Where the design cannot tell, or the operand is a limit, any number will do.
func (c condition) checkOperand(d *results.Design, operand string) error {
	namesALevel := c.relation == "=" || c.relation == "!="
	if c.factor.of.countIn(d) == 0 || !namesALevel {
		if _, err := problem.ParseFraction(operand); err != nil {
			return fmt.Errorf("%s%s%s: %w", c.factor.name, c.relation, operand, err)
		}
		return nil
	}

	var levels []string
	listed := map[string]bool{}
	for i := range c.factor.of.countIn(d) {
		level := c.factor.level(d, c.factor.of.position(i))
		if c.matches(level, operand) {
			return nil
		}
		if !listed[level.Text] {
			listed[level.Text] = true
			levels = append(levels, level.Text)
		}
	}
	return fmt.Errorf("the run has no %s %q; it has %.400s", c.factor.name, operand, strings.Join(levels, ", "))
}

func allHold(conditions []condition, d *results.Design, at position) bool {
	for _, c := range conditions {
		if !c.holds(d, at) {
			return false
		}
	}
	return true
}

func (c condition) holds(d *results.Design, at position) bool {
	level := c.factor.level(d, at)
	matched := slices.ContainsFunc(c.operands, func(operand string) bool { return c.matches(level, operand) })
	if c.relation == "!=" {
		return !matched
	}
	return matched
}

// matches tests a level against one operand. It reads "!=" as "=", which holds then negates.
func (c condition) matches(level Level, operand string) bool {
	number, err := problem.ParseFraction(operand)
	if err != nil || !level.Numeric {
		return c.factor.isNamedBy(level.Text, operand)
	}

	order := level.Number.Cmp(number)
	switch c.relation {
	case "<":
		return order < 0
	case "<=":
		return order <= 0
	case ">":
		return order > 0
	case ">=":
		return order >= 0
	}
	return order == 0
}

// isNamedBy reports whether a name stands for a level. Beside itself, "h" stands for its
// variant "h@0.05", and "uniform" for "uniform period=50", a family of its product.
func (f factor) isNamedBy(level, name string) bool {
	rest, isPrefix := strings.CutPrefix(level, name)
	switch {
	case !isPrefix:
		return false
	case rest == "":
		return true
	case f.name == "algorithm":
		return strings.HasPrefix(rest, "@")
	case f.name == "family" && strings.HasPrefix(rest, " "):
		words := strings.Fields(rest)
		return len(words) > 0 && strings.Contains(words[0], "=")
	}
	return false
}
