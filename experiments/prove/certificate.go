package prove

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"
	"math/big"
	"strconv"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/cone"
	"github.com/ratiolab/ratiolab/experiments/prove/verify"
	"github.com/ratiolab/ratiolab/problem"
)

// WriteCertificate proves the Supremum once more, on one core, and writes each step.
// Certificates can be joined end to end.
func (r Result) WriteCertificate(ctx context.Context, w io.Writer) error {
	if r.worst == nil {
		return errors.New("nothing is proved yet that could have a certificate")
	}
	o := r.options
	c := certificate{
		claim: verify.Claim{
			Beta:      o.Beta,
			Algorithm: o.Algorithm.Name(),
			Epsilon:   o.epsilon(),
			Model:     o.Model,
			Regime:    string(o.Regime),
			MaxJobs:   r.Covered,
			Supremum:  r.Supremum,
			Corner:    r.worst.vertex,
			Nudge:     r.worst.direction,
			Schedule:  r.worst.schedule,

			LongestFirst: o.LongestFirst,
			Given:        o.Given,
			Tree:         !o.subject().IsBuiltin(),
			Source:       r.sources,
			Parameters:   o.subject().Parameters(),
		},
		ratio: r.Supremum,
		parts: r.parts,
		walk:  cases.Domain.Walk,
	}
	c.claim.Format = c.claim.NeededFormat()
	return c.write(ctx, w)
}

// LastBatch proves the lemma of that name in docs/theory.md at one β, and writes its certificate.
func LastBatch(ctx context.Context, w io.Writer, beta problem.Fraction) error {
	if beta.Sign() < 0 {
		return errors.New("β must not be negative")
	}
	c := certificate{
		claim: verify.Claim{Format: verify.Format, Beta: beta, LastBatch: true},
		ratio: cases.LastBatchBound(beta),
		walk:  cases.Domain.LastBatch,
	}
	for jobs := cases.LastBatchFewestJobs; jobs <= cases.LastBatchMostJobs; jobs++ {
		c.parts = append(c.parts, &part{Domain: cases.Domain{Beta: beta, Jobs: jobs}})
	}
	return c.write(ctx, w)
}

// A certificate is a claim, and the walks through the cases in which its ratio would be exceeded.
type certificate struct {
	claim verify.Claim
	ratio *big.Rat
	parts []*part
	walk  func(cases.Domain, cases.Refuter) error
}

func (c certificate) write(ctx context.Context, w io.Writer) error {
	out := bufio.NewWriter(w)
	walkErr := c.writeLines(ctx, out)
	writeErr := out.Flush()

	// After either of these the walk was stopped, and its silence means nothing.
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if writeErr != nil {
		return writeErr
	}
	return walkErr
}

func (c certificate) writeLines(ctx context.Context, out *bufio.Writer) error {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false) // a condition has < or >
	if err := encoder.Encode(c.claim); err != nil {
		return err
	}
	for _, part := range c.parts {
		if part.tree != nil {
			part.tree.Write(out, part.Jobs)
		}
	}

	for _, part := range c.parts {
		err := cases.Guard(func() error {
			system := cone.NewStoppable(ctx, part.Unknowns(), c.ratio)
			return c.walk(part.Domain, &caseWriter{Stoppable: system, out: out})
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// A caseWriter is a cases.Refuter that writes a line for each case.
type caseWriter struct {
	*cone.Stoppable
	out *bufio.Writer // keeps its first error for Flush
}

func (c *caseWriter) Enter(inequalities []cases.Inequality) (open bool) {
	open = c.Stoppable.Enter(inequalities)
	if c.Stopped() {
		return false
	}

	line := c.out.AvailableBuffer()
	if open {
		line = append(line, '.')
	} else {
		line = c.appendRefutation(line)
	}
	if _, err := c.out.Write(append(line, '\n')); err != nil {
		c.Stop()
	}
	return open
}

func (c *caseWriter) appendRefutation(line []byte) []byte {
	numbers, multipliers := c.Refutation()
	for i, number := range numbers {
		if i > 0 {
			line = append(line, ' ')
		}
		line = strconv.AppendInt(line, int64(number), 10)
		line = append(line, ':')
		line = multipliers[i].Append(line)
	}
	return line
}
