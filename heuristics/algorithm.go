// Package heuristics holds the polynomial algorithms under study, and the
// Algorithm interface through which another module adds its own.
//
// H is the algorithm of Hua, Pan and Yan (2023). LS and LPT are list
// scheduling in input order and longest first. Package bounds has their
// guarantees.
package heuristics

import (
	"context"
	"fmt"

	"github.com/ratiolab/ratiolab/problem"
)

// An Algorithm schedules instances. Callers verify every schedule it returns.
//
// A sweep reuses stored results only if the same executable made them. An
// Algorithm that also depends on settings or files should have a method
// Version() string that changes with them.
type Algorithm interface {
	// Name identifies the algorithm in experiments and results.
	Name() string
	// Schedule is called from many goroutines at once. It must leave the
	// instance's slices unchanged, and should return soon after ctx ends.
	Schedule(ctx context.Context, in problem.Instance) (problem.Schedule, error)
}

// New makes an Algorithm of a function, which only ever sees valid instances.
func New(name string, schedule func(context.Context, problem.Instance) (problem.Schedule, error)) Algorithm {
	return &function{name: name, schedule: schedule}
}

type function struct {
	name     string
	schedule func(context.Context, problem.Instance) (problem.Schedule, error)
	// ignoresOrder is nil unless the makespan is known not to depend on the order of some jobs.
	ignoresOrder func(problem.Instance) bool
	epsilon      *problem.Fraction // nil unless it has that parameter
}

// Epsilon returns the ε that an algorithm was made with, or else the fallback.
func Epsilon(algorithm Algorithm, fallback problem.Fraction) problem.Fraction {
	if f, ok := algorithm.(*function); ok && f.epsilon != nil {
		return *f.epsilon
	}
	return fallback
}

// IgnoresOrder reports whether the algorithm is known to give the same makespan
// for every order of the instance's jobs.
func IgnoresOrder(algorithm Algorithm, in problem.Instance) bool {
	f, ok := algorithm.(*function)
	return ok && f.ignoresOrder != nil && f.ignoresOrder(in)
}

func (f *function) Name() string { return f.name }

func (f *function) Schedule(ctx context.Context, in problem.Instance) (problem.Schedule, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	return f.schedule(ctx, in)
}

// DefaultEpsilon returns the accuracy that H's FPTAS has unless the user sets one.
func DefaultEpsilon() problem.Fraction { return problem.NewFraction(1, 100) }

// CheckEpsilon refuses an ε for which H's guarantee is not proved.
func CheckEpsilon(epsilon problem.Fraction) error {
	if epsilon.Sign() < 0 || epsilon.Cmp(problem.NewFraction(1, 8)) > 0 {
		return fmt.Errorf("ε = %v is out of range: it must be from 0 to 0.125", epsilon)
	}
	return nil
}

// Builtin returns every algorithm of this package, in the order used in tables.
func Builtin(epsilon problem.Fraction) []Algorithm {
	return []Algorithm{H(epsilon), LS(), LPT(), HPlus(epsilon), LSAppend(), LPTAppend()}
}
