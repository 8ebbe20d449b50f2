package experiments

import (
	"fmt"

	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/problem"
)

// A variant is an algorithm at one ε of several. Its name and label have the ε, as in h@0.05.
type variant struct {
	heuristics.Algorithm
	epsilon problem.Fraction
}

func (v variant) Name() string { return fmt.Sprintf("%s@%v", v.Algorithm.Name(), v.epsilon) }

func (v variant) Info() heuristics.Info {
	info := heuristics.Describe(v.Algorithm)
	info.Label += fmt.Sprintf(" (ε = %v)", v.epsilon)
	return info
}

// baseName returns an algorithm's name, or for a variant that of the algorithm which it is a variant of.
func baseName(algorithm heuristics.Algorithm) string {
	switch known := algorithm.(type) {
	case variant:
		return known.Algorithm.Name()
	case *external.Program:
		return known.Base()
	}
	return algorithm.Name()
}

// parametersOf returns nil for an algorithm that is no program.
func parametersOf(algorithm heuristics.Algorithm) []external.Parameter {
	if program, isProgram := algorithm.(*external.Program); isProgram {
		return program.Parameters()
	}
	return nil
}

// builtinVariants returns the built-in algorithms in their usual order. Each that has an ε is
// replaced by a variant for each of the values, of which there must be at least one.
func builtinVariants(epsilons []problem.Fraction) []heuristics.Algorithm {
	var all []heuristics.Algorithm
	for _, algorithm := range heuristics.Builtin(epsilons[0]) {
		if heuristics.Describe(algorithm).Epsilon == nil {
			all = append(all, algorithm)
			continue
		}
		for _, epsilon := range epsilons {
			atEpsilon, _ := FindAlgorithm(algorithm.Name(), heuristics.Builtin(epsilon)) // no name depends on ε
			all = append(all, variant{atEpsilon, epsilon})
		}
	}
	return all
}

// FindVariants returns the first algorithm of that name, or all its variants if that is what has the
// name. So "ig" stands for ig@removed=2 and ig@removed=4, and hides any later algorithm called ig.
func FindVariants(name string, among []heuristics.Algorithm) ([]heuristics.Algorithm, error) {
	var variants []heuristics.Algorithm
	for _, candidate := range among {
		switch {
		case candidate.Name() == name && len(variants) == 0:
			return []heuristics.Algorithm{candidate}, nil
		case candidate.Name() != name && baseName(candidate) == name:
			variants = append(variants, candidate)
		}
	}
	if len(variants) > 0 {
		return variants, nil
	}
	_, err := FindAlgorithm(name, among)
	return nil, err
}
