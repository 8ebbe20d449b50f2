package bounds

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/ast"

	"github.com/ratiolab/ratiolab/problem"
)

// maxPowerBits stops nested powers from filling the memory.
const maxPowerBits = 1 << 16

type point struct {
	beta, epsilon problem.Fraction
	model         *problem.Model
}

// A number or a condition is a compiled part of a formula. Neither changes the
// values that its parts return.
type (
	number    func(point) (*big.Rat, error)
	condition func(point) (bool, error)
)

var aliases = map[string]string{"β": "beta", "epsilon": "eps", "ε": "eps", "machines": "m", "γ": "gamma", "earliest": "gamma"}

var variables = map[string]func(point) *big.Rat{
	"beta":       func(p point) *big.Rat { return p.beta.Rat() },
	"eps":        func(p point) *big.Rat { return p.epsilon.Rat() },
	"m":          func(p point) *big.Rat { return big.NewRat(int64(p.model.Machines()), 1) },
	"maintained": func(p point) *big.Rat { return big.NewRat(int64(p.model.Maintained()), 1) },
	"gamma":      func(p point) *big.Rat { return p.model.Earliest().Rat() },
	"redo":       func(p point) *big.Rat { return p.model.Redo().Rat() },
	"s":          func(p point) *big.Rat { return p.model.Speed(p.model.Machines() - 1).Rat() },
}

// curves belong to the paper's model.
var curves = map[string]func(point) *big.Rat{
	"f":  func(p point) *big.Rat { return F(p.beta, p.epsilon) },
	"f0": func(p point) *big.Rat { return F0(p.beta) },
	"g":  func(p point) *big.Rat { return G(p.beta) },
	"w":  func(p point) *big.Rat { return W(p.beta) },
}

func variable(node *ast.IdentifierNode) (number, error) {
	if value, ok := variables[cmp.Or(aliases[node.Value], node.Value)]; ok {
		return func(p point) (*big.Rat, error) { return value(p), nil }, nil
	}
	if curve, ok := curves[node.Value]; ok {
		return func(p point) (*big.Rat, error) {
			if p.model != nil {
				return nil, faultAt(node, fmt.Errorf("%s belongs to the paper's model, not to %v", node.Value, p.model))
			}
			return curve(p), nil
		}, nil
	}
	if machine, err := strconv.Atoi(strings.TrimPrefix(node.Value, "s")); err == nil && machine >= 1 {
		return func(p point) (*big.Rat, error) {
			if machine > p.model.Machines() {
				return nil, faultAt(node, fmt.Errorf("there is no machine %d", machine))
			}
			return p.model.Speed(machine - 1).Rat(), nil
		}, nil
	}
	return nil, faultAt(node, fmt.Errorf("unknown name %q; use beta, eps, m, gamma, maintained, redo, s, s1, s2, …, %s", node.Value, strings.Join(slices.Sorted(maps.Keys(curves)), ", ")))
}

var operators = map[string]func(a, b *big.Rat) (*big.Rat, error){
	"+":  func(a, b *big.Rat) (*big.Rat, error) { return new(big.Rat).Add(a, b), nil },
	"-":  func(a, b *big.Rat) (*big.Rat, error) { return new(big.Rat).Sub(a, b), nil },
	"*":  func(a, b *big.Rat) (*big.Rat, error) { return new(big.Rat).Mul(a, b), nil },
	"/":  divide,
	"^":  power,
	"**": power,
}

// comparisons lists the results of Cmp for which each operator holds.
var comparisons = map[string][]int{"<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}

type compiler struct{ source []rune }

func faultAt(node ast.Node, cause error) error {
	return fmt.Errorf("column %d: %w", node.Location().From+1, cause)
}

func (c compiler) number(node ast.Node) (number, error) {
	switch n := node.(type) {
	case *ast.IntegerNode, *ast.FloatNode:
		// The parser's own value is a float, which would not be exact.
		value, err := problem.ParseFraction(string(c.source[node.Location().From:node.Location().To]))
		if err != nil {
			return nil, faultAt(node, err)
		}
		return func(point) (*big.Rat, error) { return value.Rat(), nil }, nil
	case *ast.IdentifierNode:
		return variable(n)
	case *ast.UnaryNode:
		if n.Operator == "-" || n.Operator == "+" {
			return apply(c, []ast.Node{n.Node}, func(v []*big.Rat) (*big.Rat, error) { return operators[n.Operator](new(big.Rat), v[0]) })
		}
	case *ast.BinaryNode:
		if operator, ok := operators[n.Operator]; ok {
			return apply(c, []ast.Node{n.Left, n.Right}, func(v []*big.Rat) (*big.Rat, error) {
				value, err := operator(v[0], v[1])
				if err != nil {
					return nil, faultAt(node, err)
				}
				return value, nil
			})
		}
	case *ast.BuiltinNode:
		if (n.Name == "min" || n.Name == "max") && len(n.Arguments) > 0 {
			return apply(c, n.Arguments, func(v []*big.Rat) (*big.Rat, error) {
				if n.Name == "min" {
					return slices.MinFunc(v, (*big.Rat).Cmp), nil
				}
				return slices.MaxFunc(v, (*big.Rat).Cmp), nil
			})
		}
	case *ast.ConditionalNode:
		return c.conditional(n)
	}
	return nil, faultAt(node, errors.New("expected a number made with + - * / ^, min, max or \"condition ? a : b\""))
}

// apply compiles the operands and combines their values.
func apply[T *big.Rat | bool](c compiler, nodes []ast.Node, combine func([]*big.Rat) (T, error)) (func(point) (T, error), error) {
	operands := make([]number, len(nodes))
	for i, node := range nodes {
		var err error
		if operands[i], err = c.number(node); err != nil {
			return nil, err
		}
	}
	return func(p point) (result T, err error) {
		values := make([]*big.Rat, len(operands))
		for i, operand := range operands {
			if values[i], err = operand(p); err != nil {
				return result, err
			}
		}
		return combine(values)
	}, nil
}

// conditional evaluates only the branch taken, so a condition can guard a division.
func (c compiler) conditional(n *ast.ConditionalNode) (number, error) {
	test, testErr := c.condition(n.Cond)
	then, thenErr := c.number(n.Exp1)
	otherwise, otherwiseErr := c.number(n.Exp2)
	return func(p point) (*big.Rat, error) {
		holds, err := test(p)
		if err != nil {
			return nil, err
		}
		if holds {
			return then(p)
		}
		return otherwise(p)
	}, cmp.Or(testErr, thenErr, otherwiseErr)
}

func (c compiler) condition(node ast.Node) (condition, error) {
	switch n := node.(type) {
	case *ast.UnaryNode:
		if n.Operator == "not" || n.Operator == "!" {
			inner, err := c.condition(n.Node)
			return func(p point) (bool, error) {
				holds, err := inner(p)
				return !holds, err
			}, err
		}
	case *ast.BinaryNode:
		if accepted, ok := comparisons[n.Operator]; ok {
			return apply(c, []ast.Node{n.Left, n.Right}, func(v []*big.Rat) (bool, error) {
				return slices.Contains(accepted, v[0].Cmp(v[1])), nil
			})
		}
		if isOr := n.Operator == "or" || n.Operator == "||"; isOr || n.Operator == "and" || n.Operator == "&&" {
			left, leftErr := c.condition(n.Left)
			right, rightErr := c.condition(n.Right)
			return func(p point) (bool, error) {
				if holds, err := left(p); err != nil || holds == isOr {
					return holds, err
				}
				return right(p)
			}, cmp.Or(leftErr, rightErr)
		}
	}
	return nil, faultAt(node, errors.New("expected a comparison such as beta < 0.5"))
}

func divide(a, b *big.Rat) (*big.Rat, error) {
	if b.Sign() == 0 {
		return nil, errors.New("division by zero")
	}
	return new(big.Rat).Quo(a, b), nil
}

func power(base, exponent *big.Rat) (*big.Rat, error) {
	if !exponent.IsInt() {
		return nil, fmt.Errorf("the exponent %s is not a whole number", exponent.RatString())
	}
	times := new(big.Int).Abs(exponent.Num())
	if times.BitLen() > 16 || times.Int64()*int64(max(base.Num().BitLen(), base.Denom().BitLen())) > maxPowerBits {
		return nil, fmt.Errorf("the power has more than %d bits", maxPowerBits)
	}
	value := new(big.Rat).SetFrac(new(big.Int).Exp(base.Num(), times, nil), new(big.Int).Exp(base.Denom(), times, nil))
	if exponent.Sign() < 0 {
		return divide(big.NewRat(1, 1), value)
	}
	return value, nil
}
