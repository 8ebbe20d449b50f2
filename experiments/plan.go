package experiments

import (
	"errors"
	"fmt"
	"iter"
	"runtime"

	"github.com/ratiolab/ratiolab/exact"
	"github.com/ratiolab/ratiolab/gen"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/report"
	"github.com/ratiolab/ratiolab/results/summary"
)

// A plan is an Experiment that has been validated and put in a canonical order, so that two files
// which list the same things in another order give the same rows in the same order.
type plan struct {
	design results.Design // what the run folder records
	limits exact.Options  // for each solve

	// These do what the design only describes. Its indexes of algorithms and families are theirs too.
	algorithms []heuristics.Algorithm
	families   []gen.Family
	trials     []results.Trial // the design's, which every job set needs
}

// programs yields the external ones among the algorithms, with their indexes.
func (p *plan) programs() iter.Seq2[int, *external.Program] {
	return func(yield func(int, *external.Program) bool) {
		for a, algorithm := range p.algorithms {
			if program, isProgram := algorithm.(*external.Program); isProgram && !yield(a, program) {
				return
			}
		}
	}
}

// plan returns the experiment's plan, or its first fault with the name of its file.
func (e *Experiment) plan() (*plan, error) {
	p, err := newPlan(e)
	if err != nil && e.source != "" {
		return nil, fmt.Errorf("%s: %w", e.source, err)
	}
	return p, err
}

func newPlan(e *Experiment) (*plan, error) {
	if len(e.Betas) == 0 || len(e.Algorithms) == 0 || len(e.Families) == 0 {
		return nil, errors.New("an experiment needs at least one [[family]], one β and one algorithm")
	}
	if err := heuristics.CheckEpsilon(e.Epsilon); err != nil {
		return nil, err
	}

	betas, err := e.allBetas()
	if err != nil {
		return nil, err
	}

	p := &plan{limits: e.solverLimits()}
	p.design = results.Design{
		Seed:      e.Seed,
		Betas:     betas,
		Epsilon:   e.Epsilon,
		WorkLimit: p.limits.WorkLimit,
	}
	if e.TimeLimit > 0 {
		p.design.TimeLimit = e.TimeLimit.String()
	}

	if err := p.addAlgorithms(e); err != nil {
		return nil, err
	}
	if err := e.checkBounds(betas); err != nil {
		return nil, err
	}
	if err := p.addFamilies(e); err != nil {
		return nil, err
	}
	if err := p.checkAllAlgorithmsRun(); err != nil {
		return nil, err
	}

	p.addGuarantees()
	p.trials = p.design.Trials()
	p.design.Factors = factorsOf(p.design, e.Factors)
	p.design.ListedKeys = modelKeysAmong(e.Factors)
	if err := summary.CheckParameters(p.design); err != nil {
		return nil, err
	}
	if err := report.CheckRequests(p.design, e.Presentation); err != nil {
		return nil, err
	}
	return p, nil
}

func (e *Experiment) solverLimits() exact.Options {
	if e.WorkLimit == 0 && e.TimeLimit == 0 {
		return exact.Options{WorkLimit: DefaultWorkLimit}
	}
	return exact.Options{WorkLimit: e.WorkLimit, TimeLimit: e.TimeLimit}
}

// manifest describes an unfinished run of the experiment's design, by this program on this machine.
func (e *Experiment) manifest(d results.Design, shards int) results.Manifest {
	return results.Manifest{
		Format:       max(d.Format(), e.Presentation.Format()),
		Shards:       shards,
		Source:       e.source,
		Experiment:   d,
		Build:        results.Build{Version: Version(), Go: runtime.Version(), Solver: exact.Revision},
		Machine:      results.Machine{System: runtime.GOOS, Architecture: runtime.GOARCH, Cores: runtime.NumCPU()},
		Presentation: e.Presentation,
	}
}
