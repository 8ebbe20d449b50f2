// Package milp writes an instance as a mixed-integer program in the CPLEX LP
// format, which HiGHS, CBC, Gurobi and others read. The optimal value of the
// variable "makespan" is C*, the least value of the objective, in the user's units.
package milp

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/ratiolab/ratiolab/problem"
)

// maxVariables keeps a model within what a solver could load.
const maxVariables = 5_000_000

// A Model is a way to formulate the problem.
type Model string

const (
	// ArcFlow follows Valério de Carvalho (1999): an interval is a path from load 0
	// to the period. Its size grows with the period, and its LP bound is strong.
	ArcFlow Model = "arcflow"
	// Assignment has a binary variable for each job and interval. Its size does
	// not depend on the period, and its LP bound is weak.
	Assignment Model = "assignment"
)

// Write writes the model of an instance. It writes nothing if the model is too large.
func Write(w io.Writer, in problem.Instance, model Model) error {
	if err := in.Validate(); err != nil {
		return err
	}
	if _, err := Caveat(in); err != nil {
		return err
	}
	var formulate func(in, small problem.Instance) (func(*program), error)
	switch model {
	case ArcFlow:
		formulate = arcFlow
	case Assignment:
		formulate = assignment
	default:
		return fmt.Errorf("unknown model %q; use %s or %s", model, ArcFlow, Assignment)
	}
	small, unit := reduced(in)
	if in.Model != nil {
		formulate = func(in, small problem.Instance) (func(*program), error) { return anyCalendar(in, small, model) }
	}
	constraints, err := formulate(in, small)
	if err != nil {
		return err
	}
	p := &program{out: bufio.NewWriter(w)}
	// CPLEX reads at most 560 characters of a line, even of a comment.
	fmt.Fprintf(p.out, "\\ %s model of %.240s: %d jobs, period %v, maintenance %v\n", model, strconv.QuoteToASCII(in.Name), len(in.Jobs),
		in.InUnits(problem.Whole(in.Period)), in.InUnits(in.Maintenance))
	if caveat, _ := Caveat(in); caveat != "" {
		fmt.Fprintf(p.out, "\\ Warning: %s.\n", caveat)
	}
	p.out.WriteString("Minimize\n obj: makespan\nSubject To\n")
	constraints(p)
	if in.Model == nil {
		p.finishTimes(in, unit)
	}
	p.declare("General", p.integers)
	p.declare("Binary", p.binaries)
	p.out.WriteString("End\n")
	return p.out.Flush()
}

// A term is a coefficient and a variable.
type term struct {
	factor   int64
	variable string
}

// A program collects the variables' types while it writes the constraints. A
// model defines the variables load and intervals for each machine.
type program struct {
	out                *bufio.Writer
	rows               int
	integers, binaries []string
}

func load(machine int) string      { return fmt.Sprintf("load%d", machine+1) }
func intervals(machine int) string { return fmt.Sprintf("intervals%d", machine+1) }

func (p *program) row(terms []term, relation string, limit int64) {
	p.rows++
	fmt.Fprintf(p.out, " c%d:", p.rows)
	for i, t := range terms {
		if i > 0 && i%6 == 0 {
			p.out.WriteString("\n  ") // some readers limit the length of a line
		}
		sign := "+"
		if t.factor < 0 {
			sign = "-"
		}
		fmt.Fprintf(p.out, " %s %d %s", sign, max(t.factor, -t.factor), t.variable)
	}
	fmt.Fprintf(p.out, " %s %d\n", relation, limit)
}

// finishTimes ties the makespan to both machines. Loads count in the given ticks.
func (p *program) finishTimes(in problem.Instance, unit int64) {
	perLoad, perPause, perUnit := finishFactors(in, unit)
	// These are whole anyway. Saying so helps a solver, unless it would branch on them tick by tick.
	large := in.Period/unit > safeCoefficient
	for m := range problem.Machines {
		p.row([]term{{perLoad, load(m)}, {perPause, intervals(m)}, {-perUnit, "makespan"}}, "<=", perPause)
		p.row([]term{{1, intervals(m)}}, ">=", 1)
		p.integers = append(p.integers, intervals(m))
		if !large {
			p.integers = append(p.integers, load(m))
		}
	}
	p.row([]term{{1, intervals(0)}, {-1, intervals(1)}}, ">=", 0)
	if perUnit == 1 && !large {
		p.integers = append(p.integers, "makespan")
	}
}

func (p *program) declare(section string, variables []string) {
	if len(variables) > 0 {
		fmt.Fprintln(p.out, section)
	}
	for _, variable := range variables {
		fmt.Fprintln(p.out, "", variable)
	}
}
