package formula

import (
	"errors"

	"github.com/expr-lang/expr/ast"

	"github.com/ratiolab/ratiolab/internal/expression"
	"github.com/ratiolab/ratiolab/problem"
)

// Each node of a formula's tree becomes a closure here, which calls those of the node's children. So a fault that
// does not depend on β, such as an unknown name, is found when compiling, even in a branch that is never taken.

// A number or a condition is a compiled part of a formula. Neither changes the
// values that its parts return.
type (
	number    func(*point) (value, error)
	condition func(*point) (bool, error)
)

// A compiler has the text of a formula, in which the tree's nodes have their locations.
type compiler struct{ source []rune }

// number compiles a node that must have a number as its value.
func (c compiler) number(node ast.Node) (number, error) {
	switch n := node.(type) {
	case *ast.IntegerNode, *ast.FloatNode:
		return c.literal(n)
	case *ast.IdentifierNode:
		return compileName(n)
	case *ast.UnaryNode:
		if n.Operator == "+" {
			return c.number(n.Node)
		}
		if n.Operator == "-" {
			return c.negative(n.Node)
		}
	case *ast.BinaryNode:
		if operate, known := operators[n.Operator]; known {
			return c.operation(n, operate)
		}
	case *ast.BuiltinNode:
		if function, known := functions[n.Name]; known && len(n.Arguments) > 0 {
			return c.call(function, n.Arguments)
		}
	case *ast.ConditionalNode:
		return c.conditional(n)
	}
	const expected = `expected a number made with + - * / ^, min, max or "condition ? a : b"`
	return nil, expression.ErrorAt(node, errors.New(expected))
}

// literal reads the digits again, since the parser's own value is a float, which would not be exact.
func (c compiler) literal(node ast.Node) (number, error) {
	location := node.Location()
	fraction, err := problem.ParseFraction(string(c.source[location.From:location.To]))
	if err != nil {
		return nil, expression.ErrorAt(node, err)
	}
	return func(*point) (value, error) { return constant(fraction.Rat()), nil }, nil
}

func (c compiler) negative(node ast.Node) (number, error) {
	operand, err := c.number(node)
	if err != nil {
		return nil, err
	}
	return func(p *point) (value, error) {
		result, err := operand(p)
		result.Num = result.Num.Negated()
		return result, err
	}, nil
}

// operands compiles both sides of an operator or a comparison.
func (c compiler) operands(node *ast.BinaryNode) (func(*point) (a, b value, err error), error) {
	left, err := c.number(node.Left)
	if err != nil {
		return nil, err
	}
	right, err := c.number(node.Right)
	if err != nil {
		return nil, err
	}
	return func(p *point) (a, b value, err error) {
		a, err = left(p)
		if err != nil {
			return a, b, err
		}
		b, err = right(p)
		return a, b, err
	}, nil
}

func (c compiler) operation(node *ast.BinaryNode, operate operator) (number, error) {
	operands, err := c.operands(node)
	if err != nil {
		return nil, err
	}
	return func(p *point) (value, error) {
		a, b, err := operands(p)
		if err != nil {
			return value{}, err
		}
		result, err := operate(p, a, b)
		if err == nil && result.Degree() > maxDegree {
			err = errHighDegree
		}
		if err != nil {
			return value{}, expression.ErrorAt(node, err)
		}
		return result, nil
	}, nil
}

func (c compiler) call(function function, nodes []ast.Node) (number, error) {
	var arguments []number
	for _, node := range nodes {
		argument, err := c.number(node)
		if err != nil {
			return nil, err
		}
		arguments = append(arguments, argument)
	}
	return func(p *point) (value, error) {
		values := make([]value, len(arguments))
		for i, argument := range arguments {
			result, err := argument(p)
			if err != nil {
				return value{}, err
			}
			values[i] = result
		}
		return function(values, p.compare), nil
	}, nil
}

// conditional compiles "test ? then : otherwise". Only the branch that is taken
// gets evaluated, so a condition can guard a division.
func (c compiler) conditional(node *ast.ConditionalNode) (number, error) {
	test, err := c.condition(node.Cond)
	if err != nil {
		return nil, err
	}
	then, err := c.number(node.Exp1)
	if err != nil {
		return nil, err
	}
	otherwise, err := c.number(node.Exp2)
	if err != nil {
		return nil, err
	}
	return func(p *point) (value, error) {
		holds, err := test(p)
		if err != nil {
			return value{}, err
		}
		if holds {
			return then(p)
		}
		return otherwise(p)
	}, nil
}

// condition compiles a node that must be true or false.
func (c compiler) condition(node ast.Node) (condition, error) {
	switch n := node.(type) {
	case *ast.UnaryNode:
		if n.Operator == "not" || n.Operator == "!" {
			return c.negation(n.Node)
		}
	case *ast.BinaryNode:
		if holds, known := comparisons[n.Operator]; known {
			return c.comparison(n, holds)
		}
		if decisive, known := decisiveValues[n.Operator]; known {
			return c.connective(n, decisive)
		}
	}
	return nil, expression.ErrorAt(node, errors.New("expected a comparison such as beta < 0.5"))
}

func (c compiler) negation(node ast.Node) (condition, error) {
	inner, err := c.condition(node)
	if err != nil {
		return nil, err
	}
	return func(p *point) (bool, error) {
		holds, err := inner(p)
		return !holds, err
	}, nil
}

func (c compiler) comparison(node *ast.BinaryNode, holds func(sign int) bool) (condition, error) {
	operands, err := c.operands(node)
	if err != nil {
		return nil, err
	}
	return func(p *point) (bool, error) {
		a, b, err := operands(p)
		if err != nil {
			return false, err
		}
		return holds(p.compare(a, b)), nil
	}, nil
}

// decisiveValues has, for each connective, the value of its left side that decides it alone.
var decisiveValues = map[string]bool{
	"or":  true,
	"||":  true,
	"and": false,
	"&&":  false,
}

// connective compiles "and" or "or". The right side is evaluated only if the left does not decide.
func (c compiler) connective(node *ast.BinaryNode, decisive bool) (condition, error) {
	left, err := c.condition(node.Left)
	if err != nil {
		return nil, err
	}
	right, err := c.condition(node.Right)
	if err != nil {
		return nil, err
	}
	return func(p *point) (bool, error) {
		holds, err := left(p)
		if err != nil || holds == decisive {
			return holds, err
		}
		return right(p)
	}, nil
}
