// Package heuristics holds the polynomial algorithms under study, and the
// Algorithm interface through which another module adds its own.
//
// H is the algorithm of Hua, Pan and Yan (2023). LS and LPT are list scheduling in
// input order and longest first. Each algorithm's Info says which models it serves
// and what is proved of it there; package bounds evaluates those formulas.
package heuristics

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/ratiolab/ratiolab/internal/hint"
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

// An Info describes an algorithm. One of another module can have a method Info() Info.
type Info struct {
	Label   string            // as papers write it; the name if empty
	Epsilon *problem.Fraction // nil unless it has that parameter
	// Serves says on which models it is defined, and Usual on which it runs unless
	// the user chooses. If nil, it serves all and is usual on none.
	Serves, Usual func(*problem.Model) bool
	Guarantees    []Guarantee
}

// Describe returns an algorithm's Info with no field left empty but Epsilon.
func Describe(algorithm Algorithm) (info Info) {
	if described, ok := algorithm.(interface{ Info() Info }); ok {
		info = described.Info()
	}
	info.Label = cmp.Or(info.Label, algorithm.Name())
	if info.Serves == nil {
		info.Serves = anyModel
	}
	if info.Usual == nil {
		info.Usual = func(*problem.Model) bool { return false }
	}
	return info
}

// CheckServes refuses an algorithm on a model that it does not serve, and lists those that do.
func CheckServes(algorithm Algorithm, model *problem.Model) error {
	if Describe(algorithm).Serves(model) {
		return nil
	}
	var names []string
	for _, other := range Builtin(problem.Fraction{}) {
		if Describe(other).Serves(model) {
			names = append(names, other.Name())
		}
	}
	return fmt.Errorf("%s is not defined for %s; those that are: %s",
		algorithm.Name(), model.Title(), strings.Join(names, ", "))
}

// New makes an Algorithm of a function, which only ever sees valid instances.
func New(name string, schedule func(context.Context, problem.Instance) (problem.Schedule, error)) Algorithm {
	return &function{name: name, schedule: schedule, isUsers: true}
}

// A function is an Algorithm made of its parts.
type function struct {
	name     string
	info     Info
	schedule func(context.Context, problem.Instance) (problem.Schedule, error)
	trace    trace      // nil unless it is provable
	hinted   *hint.Form // the trace once more, if it has hints
	// ignoresOrder says where the cost does not depend on the order of the jobs. It is nil if that is not known.
	ignoresOrder func(problem.Instance) bool
	isUsers      bool
}

// always is the ignoresOrder of an algorithm that starts by sorting the jobs.
func always(problem.Instance) bool { return true }

// Epsilon returns the ε that an algorithm was made with, or else the fallback.
func Epsilon(algorithm Algorithm, fallback problem.Fraction) problem.Fraction {
	if own := Describe(algorithm).Epsilon; own != nil {
		return *own
	}
	return fallback
}

// IgnoresOrder reports whether the algorithm is known to give the same cost for
// every order of the instance's jobs.
func IgnoresOrder(algorithm Algorithm, in problem.Instance) bool {
	f, ok := algorithm.(*function)
	return ok && f.ignoresOrder != nil && f.ignoresOrder(in)
}

func (f *function) Name() string { return f.name }
func (f *function) Info() Info   { return f.info }

// IsBuiltin tells a prover that every verifier has the algorithm, so that a certificate need only name it.
func (f *function) IsBuiltin() bool { return !f.isUsers }

func (f *function) Schedule(ctx context.Context, in problem.Instance) (problem.Schedule, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	if f.info.Serves != nil && !f.info.Serves(in.Model) {
		return nil, CheckServes(f, in.Model)
	}
	return f.schedule(ctx, in)
}

// Builtin returns every algorithm of this package, in the order used in tables.
func Builtin(epsilon problem.Fraction) []Algorithm {
	return []Algorithm{
		H(epsilon),
		LS(),
		LPT(),
		HPlus(epsilon),
		LSAppend(),
		LPTAppend(),
		SPT(),
		FFDGreedy(),
		BFDLPT(),
		MLPT(),
		Multifit(),
	}
}
