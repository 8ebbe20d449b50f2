// Package builtin labels an algorithm of which only the name is known.
package builtin

import (
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
)

// Label returns the label of the built-in algorithm of that name, or else the name.
func Label(name string) string {
	for _, algorithm := range heuristics.Builtin(problem.Fraction{}) {
		if algorithm.Name() == name {
			return heuristics.Describe(algorithm).Label
		}
	}
	return name
}
