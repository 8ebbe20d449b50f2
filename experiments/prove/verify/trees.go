package verify

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"unicode"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/decision"
	"github.com/ratiolab/ratiolab/experiments/internal/unfold"
	"github.com/ratiolab/ratiolab/heuristics"
)

// checkTrees reads a decision tree for each domain, and checks the claim for those.
// Unless the algorithm is nil, it then holds the trees to it.
func (c Claim) checkTrees(lines *lineReader, domains []cases.Domain, algorithm heuristics.Algorithm) error {
	if err := c.checkNames(); err != nil {
		return err
	}
	claimLine := lines.number

	trees := make([]*decision.Tree, len(domains))
	for i := range domains {
		tree, err := decision.Read(lines.nextOfTree, domains[i])
		if err != nil {
			return err
		}
		trees[i] = tree
		domains[i].Algorithm = tree.Trace
	}

	if err := c.checkSupremum(lines, domains); err != nil {
		return err
	}
	if lines.err != nil || algorithm == nil {
		return nil
	}
	if err := c.checkAgainst(lines.ctx, algorithm, domains, trees); err != nil {
		lines.failAt(claimLine, err)
	}
	return nil
}

// checkNames keeps what nothing else checks from passing for another line of the output.
func (c Claim) checkNames() error {
	names := append([]string{c.Algorithm}, c.Parameters...)
	for _, source := range c.Source {
		names = append(names, source.File, source.SHA256)
	}
	for _, name := range names {
		if name == "" || strings.ContainsFunc(name, unicode.IsControl) {
			return fmt.Errorf("%.40q is no name of an algorithm, a parameter or a source", name)
		}
	}
	return nil
}

// checkAgainst checks that an algorithm does just what the trees do.
func (c Claim) checkAgainst(
	ctx context.Context, algorithm heuristics.Algorithm, domains []cases.Domain, trees []*decision.Tree,
) error {
	if !unfold.CanFollow(algorithm) {
		return fmt.Errorf("%s %w", algorithm.Name(), heuristics.ErrNotProvable)
	}
	if err := errors.Join(c.checkEpsilon(algorithm), heuristics.CheckServes(algorithm, c.Model)); err != nil {
		return err
	}
	subject := unfold.Subject{Algorithm: algorithm, Workers: runtime.GOMAXPROCS(0)}
	if !slices.Equal(subject.Parameters(), c.Parameters) {
		return fmt.Errorf("the claim is for the parameters %v, but %s has %v",
			c.Parameters, algorithm.Name(), subject.Parameters())
	}

	for i, domain := range domains {
		if err := subject.CheckTree(ctx, domain, trees[i]); err != nil {
			if c.Curve != nil { // the error has t
				return err
			}
			return fmt.Errorf("at β = %v, %w", c.Beta, err)
		}
	}
	return nil
}
