package prove

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"
	"math/big"
	"runtime"
	"strconv"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/cone"
	"github.com/ratiolab/ratiolab/experiments/internal/parallel"
	"github.com/ratiolab/ratiolab/experiments/prove/verify"
	"github.com/ratiolab/ratiolab/problem"
)

// WriteCertificate proves the Supremum once more, and writes each step.
// Certificates can be joined end to end.
func (r Result) WriteCertificate(ctx context.Context, w io.Writer) error {
	if r.worst == nil {
		return errors.New("nothing is proved yet that could have a certificate")
	}
	o := r.options
	c := certificate{
		claim: verify.Claim{
			Format:    cases.Format,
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
		newWriter: writersAt(r.Supremum),
		parts:     r.parts,
		walk:      cases.Domain.Walk,
		workers:   o.Workers,
	}
	return c.write(ctx, w)
}

// LastBatch proves the lemma of that name in docs/theory.md at one β, and writes its certificate.
func LastBatch(ctx context.Context, w io.Writer, beta problem.Fraction) error {
	if beta.Sign() < 0 {
		return errors.New("β must not be negative")
	}
	c := certificate{
		claim:     verify.Claim{Format: verify.Format, Beta: beta, LastBatch: true},
		newWriter: writersAt(cases.LastBatchBound(beta)),
		walk:      cases.Domain.LastBatch,
		workers:   runtime.GOMAXPROCS(0),
	}
	for jobs := cases.LastBatchFewestJobs; jobs <= cases.LastBatchMostJobs; jobs++ {
		c.parts = append(c.parts, &part{Domain: cases.Domain{Beta: beta, Jobs: jobs}})
	}
	return c.write(ctx, w)
}

// A certificate is a claim, and the walks through the cases in which its ratio would be exceeded.
type certificate struct {
	claim     verify.Claim
	newWriter newCaseWriter
	parts     []*part
	walk      func(cases.Domain, cases.Refuter) error
	workers   int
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
			part.tree.Write(out, part.Domain)
		}
	}

	for _, part := range c.parts {
		if err := c.writeCases(ctx, part.Domain, out); err != nil {
			return err
		}
	}
	return nil
}

// writeCases writes those of the batch lemma, and then those of the walk.
func (c certificate) writeCases(ctx context.Context, d cases.Domain, out io.Writer) error {
	write := func(lines []byte) error {
		_, err := out.Write(lines)
		return err
	}

	err := cases.Guard(func() error {
		var lines []byte
		d = d.WithBatchLemma(func(d cases.Domain) cases.Refuter { return c.newWriter(ctx, d, &lines) })
		return write(lines)
	})
	if err != nil {
		return err
	}

	walk := func(share *parallel.Share[[]byte]) error {
		return c.walk(d, share.Lead(c.newWriter(ctx, d, &share.Output)))
	}
	return parallel.Walk(ctx, c.workers, sharingDepth(d.Jobs), walk, write)
}

// A newCaseWriter returns a refuter that appends a line for each case.
type newCaseWriter func(ctx context.Context, d cases.Domain, lines *[]byte) cases.Refuter

// writersAt is for the claim of a ratio at one β.
func writersAt(ratio *big.Rat) newCaseWriter {
	return func(ctx context.Context, d cases.Domain, lines *[]byte) cases.Refuter {
		return &caseWriter{Stoppable: cone.NewStoppable(ctx, d.Unknowns(), ratio), lines: lines}
	}
}

type caseWriter struct {
	*cone.Stoppable
	lines *[]byte
}

func (c *caseWriter) Enter(inequalities []cases.Inequality) (open bool) {
	open = c.Stoppable.Enter(inequalities)
	switch {
	case open:
		*c.lines = append(*c.lines, ".\n"...)
	case !c.Stopped():
		*c.lines = append(c.appendRefutation(*c.lines), '\n')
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
