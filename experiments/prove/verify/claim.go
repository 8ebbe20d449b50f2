package verify

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strings"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/given"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/heuristics/symbolic"
	"github.com/ratiolab/ratiolab/problem"
)

// A Claim says that the supremum of an algorithm's ratio, over the instances of at most so many jobs, has a value.
type Claim struct {
	Format int              `json:"certificate"`
	Beta   problem.Fraction `json:"beta"`
	// LastBatch makes it the lemma of that name in docs/theory.md, which needs no other field.
	LastBatch bool `json:"last_batch,omitempty"`

	Algorithm string           `json:"algorithm,omitempty"`
	Epsilon   problem.Fraction `json:"epsilon,omitzero"`
	Model     *problem.Model   `json:"model,omitempty"`
	Regime    string           `json:"regime,omitempty"`
	MaxJobs   int              `json:"max_jobs,omitempty"`
	Supremum  *big.Rat         `json:"supremum,omitempty"`

	// A Curve makes it a claim about a range of β, which has no Supremum, Corner, Nudge or Schedule.
	Curve *Curve `json:"curve,omitempty"`

	// These limit the claim to the instances whose jobs come longest first, and that meet some conditions.
	LongestFirst bool     `json:"longest_first,omitempty"`
	Given        []string `json:"given,omitempty"`

	// Tree says that the claim is about the decision trees that follow it. They were made of an
	// algorithm with that Source and those Parameters, but only that algorithm can confirm it.
	Tree       bool              `json:"tree,omitempty"`
	Source     []external.Source `json:"source,omitempty"`
	Parameters []string          `json:"parameters,omitempty"`

	// Corner is a vertex and Nudge a direction, each with the period's unit and then the jobs. For small δ > 0,
	// Corner + δ·Nudge is an instance. As δ tends to 0, the algorithm's cost over that of the Schedule tends
	// to the Supremum. The optimum is at most the Schedule's cost, so the true ratio is no less.
	Corner   []int64          `json:"corner,omitempty"`
	Nudge    []int64          `json:"nudge,omitempty"`
	Schedule problem.Schedule `json:"schedule,omitempty"`
}

// hasKnownFormat reports whether the claim's format is one that can say all that the claim does.
func (c Claim) hasKnownFormat() bool {
	needsLater := c.LongestFirst || len(c.Given) > 0 || c.Tree || c.Curve != nil
	return c.Format == cases.Format || c.Format == Format && !needsLater
}

func parseClaim(line string) (Claim, error) {
	var claim Claim
	decoder := json.NewDecoder(strings.NewReader(line))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&claim); err != nil {
		return Claim{}, fmt.Errorf("a claim must start here: %w", err)
	}
	if decoder.More() {
		return Claim{}, errors.New("a claim must start here: it has more than one")
	}
	return claim, nil
}

// check reads the rest of the claim's lines. The claim is proved if neither it nor the lines have an error.
func (c Claim) check(lines *lineReader, own []heuristics.Algorithm) error {
	if !c.hasKnownFormat() || c.Beta.Sign() < 0 {
		return fmt.Errorf("this release reads certificates for β ≥ 0 of format %d, and of format %d if they have "+
			"no tree, order, condition or curve", cases.Format, Format)
	}
	if c.LastBatch {
		return c.checkLastBatch(lines)
	}

	if err := c.checkFields(); err != nil {
		return err
	}
	domains, err := c.domains()
	if err != nil {
		return err
	}
	if c.Tree {
		return c.checkTrees(lines, domains, named(c.Algorithm, own))
	}

	algorithm, err := c.findAlgorithm(own)
	if err != nil {
		return err
	}
	for i := range domains {
		domains[i] = domains[i].WithAlgorithm(algorithm)
	}
	return c.checkSupremum(lines, domains)
}

// findAlgorithm returns the algorithm of a claim without a tree.
func (c Claim) findAlgorithm(own []heuristics.Algorithm) (heuristics.Provable, error) {
	algorithm := named(c.Algorithm, own)
	if algorithm == nil {
		if err := heuristics.CheckEpsilon(c.Epsilon); err != nil {
			return nil, err
		}
		algorithm = named(c.Algorithm, heuristics.Builtin(c.Epsilon))
	}

	provable, isProvable := algorithm.(heuristics.Provable)
	if !isProvable || heuristics.CheckServes(algorithm, c.Model) != nil {
		return nil, fmt.Errorf("no algorithm %q is known that can be proved on its model", c.Algorithm)
	}
	return provable, c.checkEpsilon(algorithm)
}

func (c Claim) checkEpsilon(algorithm heuristics.Algorithm) error {
	if c.Epsilon != heuristics.Epsilon(algorithm, problem.Fraction{}) {
		return fmt.Errorf("%s has no ε = %v", c.Algorithm, c.Epsilon)
	}
	return nil
}

func named(name string, algorithms []heuristics.Algorithm) heuristics.Algorithm {
	for _, algorithm := range algorithms {
		if algorithm.Name() == name {
			return algorithm
		}
	}
	return nil
}

// cornerJobs returns how many jobs the instance at the corner has.
func (c Claim) cornerJobs() int { return len(c.Corner) - 1 }

func (c Claim) checkFields() error {
	if !c.Tree && len(c.Source)+len(c.Parameters) > 0 {
		return errors.New("only a claim with a tree has a source or parameters")
	}
	if !slices.Contains([]string{cases.AnyRegime, cases.LongRegime, cases.ShortRegime}, c.Regime) {
		return fmt.Errorf("unknown regime %q", c.Regime)
	}
	if c.Curve != nil {
		return c.checkFieldsOfCurve()
	}

	complete := c.Supremum != nil && c.Schedule != nil && len(c.Nudge) == len(c.Corner)
	sizesFit := 1 <= c.cornerJobs() && c.cornerJobs() <= c.MaxJobs && c.MaxJobs <= symbolic.MaxJobs
	if !complete || !sizesFit {
		return errors.New("the claim lacks its supremum, or a corner, a nudge and a schedule of its size")
	}
	return nil
}

// domains returns those that make up the claim, in the order of a certificate. They lack their algorithm.
func (c Claim) domains() ([]cases.Domain, error) {
	conditions, err := given.Parse(c.Given, c.Model.Machines())
	if err != nil {
		return nil, err
	}
	var domains []cases.Domain
	for jobs := 1; jobs <= c.MaxJobs; jobs++ {
		whole := cases.Domain{
			Model:        c.Model,
			Beta:         c.Beta,
			Betas:        c.betas(),
			Regime:       c.Regime,
			Jobs:         jobs,
			LongestFirst: c.LongestFirst,
			Conditions:   conditions,
			FirstFormat:  c.Format == Format,
		}
		domains = append(domains, whole.Parts()...)
	}
	return domains, nil
}

// checkSupremum checks the claim from both sides.
func (c Claim) checkSupremum(lines *lineReader, domains []cases.Domain) error {
	if c.Curve != nil {
		return c.checkCurve(lines, domains)
	}
	if err := c.checkApproached(domains); err != nil {
		return err
	}
	return checkNotExceeded(domains, func(d cases.Domain) cases.Refuter { return newChecker(lines, d, c.Supremum) })
}

// checkApproached checks that instances come as near to the supremum as one likes.
func (c Claim) checkApproached(domains []cases.Domain) error {
	point := cases.Point{Values: c.Corner, Direction: c.Nudge}
	holder := slices.IndexFunc(domains, func(d cases.Domain) bool { return d.Jobs == c.cornerJobs() && d.Holds(point) })
	if holder < 0 {
		return errors.New("at the corner: the point is no instance of the domain")
	}

	domain := domains[holder]
	ofAlgorithm := domain.AlgorithmAt(point)
	ofSchedule := domain.ScheduleAt(point, c.Schedule)
	if err := errors.Join(ofAlgorithm.Err, ofSchedule.Err); err != nil {
		return fmt.Errorf("at the corner: %w", err)
	}

	algorithmsCost, _ := point.Largest(ofAlgorithm.Costs)
	schedulesCost, _ := point.Largest(ofSchedule.Costs)
	divisor := schedulesCost.Rat()
	if divisor.Sign() <= 0 || new(big.Rat).Quo(algorithmsCost.Rat(), divisor).Cmp(c.Supremum) != 0 {
		return errors.New("the ratio at the corner is not the supremum")
	}
	return nil
}

// checkNotExceeded checks that no instance has a ratio above what the refuters claim.
func checkNotExceeded(domains []cases.Domain, newRefuter func(cases.Domain) cases.Refuter) error {
	for _, domain := range domains {
		domain = domain.WithShortcuts(newRefuter)
		if err := domain.Walk(newRefuter(domain)); err != nil {
			return err
		}
	}
	return nil
}

func (c Claim) checkLastBatch(lines *lineReader) error {
	if !reflect.DeepEqual(c, Claim{Format: Format, Beta: c.Beta, LastBatch: true}) {
		return errors.New("the last-batch lemma takes no key but beta")
	}
	for jobs := cases.LastBatchFewestJobs; jobs <= cases.LastBatchMostJobs; jobs++ {
		domain := cases.Domain{Beta: c.Beta, Jobs: jobs}
		if err := domain.LastBatch(newChecker(lines, domain, cases.LastBatchBound(c.Beta))); err != nil {
			return err
		}
	}
	return nil
}
