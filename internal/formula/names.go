package formula

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/ast"

	"github.com/ratiolab/ratiolab/internal/expression"
)

// variables are the names that have a value under every model. s is the speed of the last machine.
var variables = map[string]func(*point) value{
	"beta":       func(p *point) value { return p.beta },
	"eps":        func(p *point) value { return constant(p.epsilon.Rat()) },
	"m":          func(p *point) value { return constant(big.NewRat(int64(p.model.Machines()), 1)) },
	"maintained": func(p *point) value { return constant(big.NewRat(int64(p.model.Maintained()), 1)) },
	"gamma":      func(p *point) value { return constant(p.model.Earliest().Rat()) },
	"redo":       func(p *point) value { return constant(p.model.Redo().Rat()) },
	"s":          func(p *point) value { return constant(p.model.Speed(p.model.Machines() - 1).Rat()) },
}

// aliases are other names of variables.
var aliases = map[string]string{
	"β":        "beta",
	"ε":        "eps",
	"epsilon":  "eps",
	"machines": "m",
	"γ":        "gamma",
	"earliest": "gamma",
}

// builtinBounds are those of package bounds that a formula can name. They belong to the paper's model.
var builtinBounds = map[string]string{
	"f":  "max((8+9*beta)/(6+6*beta), 1+eps+beta/(1-eps))",
	"f0": "max((8+9*beta)/(6+6*beta), 1+beta)",
	"g":  "max((4+2*beta)/(3+2*beta), 1+beta)",
	"w":  "max(g, (19+16*beta)/(16+8*beta))",
}

// compileName compiles a variable, a built-in bound, or a machine's speed such as s2.
func compileName(node *ast.IdentifierNode) (number, error) {
	name := node.Value
	if usual, isAlias := aliases[name]; isAlias {
		name = usual
	}

	if variable, isVariable := variables[name]; isVariable {
		return func(p *point) (value, error) { return variable(p), nil }, nil
	}
	if builtin, isBuiltin := builtinBounds[name]; isBuiltin {
		return compileBuiltinBound(node, builtin)
	}
	if machine, err := strconv.Atoi(strings.TrimPrefix(name, "s")); err == nil && machine >= 1 {
		return compileSpeed(node, machine), nil
	}

	builtins := strings.Join(slices.Sorted(maps.Keys(builtinBounds)), ", ")
	return nil, expression.ErrorAt(node, fmt.Errorf(
		"unknown name %q; use beta, eps, m, gamma, maintained, redo, s, s1, s2, …, %s", name, builtins))
}

func compileBuiltinBound(node *ast.IdentifierNode, text string) (number, error) {
	bound, err := compile(text)
	if err != nil {
		return nil, err
	}
	return func(p *point) (value, error) {
		if p.model != nil {
			cause := fmt.Errorf("%s belongs to the paper's model, not to %v", node.Value, p.model)
			return value{}, expression.ErrorAt(node, cause)
		}
		return bound(p)
	}, nil
}

// compileSpeed takes a machine's number as users count, from 1.
func compileSpeed(node *ast.IdentifierNode, machine int) number {
	return func(p *point) (value, error) {
		if machine > p.model.Machines() {
			return value{}, expression.ErrorAt(node, fmt.Errorf("there is no machine %d", machine))
		}
		return constant(p.model.Speed(machine - 1).Rat()), nil
	}
}
