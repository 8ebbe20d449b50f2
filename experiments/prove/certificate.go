package prove

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"
	"runtime"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/experiments/internal/parallel"
	"github.com/ratiolab/ratiolab/experiments/prove/verify"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/problem"
)

var errNothingProved = errors.New("nothing is proved yet that could have a certificate")

// WriteCertificate proves the Supremum once more, and writes each step.
// Certificates can be joined end to end.
func (r Result) WriteCertificate(ctx context.Context, w io.Writer) error {
	if r.worst == nil {
		return errNothingProved
	}
	c := r.options.certificate(r.parts, r.sources)
	c.claim.MaxJobs = r.Covered
	c.claim.Supremum = r.Supremum
	c.claim.Corner = r.worst.vertex
	c.claim.Nudge = r.worst.direction
	c.claim.Schedule = r.worst.schedule
	c.newWriter = writersAt(r.Supremum)
	return c.write(ctx, w)
}

// WriteCertificate is like that of a Result.
func (d Derivation) WriteCertificate(ctx context.Context, w io.Writer) error {
	if d.pieces == nil {
		return errNothingProved
	}
	curve := curveOf(d.pieces)
	c := d.options.certificate(d.parts, d.sources)
	c.claim.MaxJobs = d.MaxJobs
	c.claim.Beta = d.betas.From
	c.claim.Curve = &verify.Curve{Endless: d.betas.Endless, Floor: curve.Floor()}
	if !d.betas.Endless {
		c.claim.Curve.To = d.betas.To
	}
	for _, p := range d.pieces {
		c.claim.Curve.Pieces = append(c.claim.Curve.Pieces, p.claimed())
	}
	c.newWriter = writersOn(curve)
	return c.write(ctx, w)
}

// certificate returns one that lacks its number of jobs, and all about the supremum.
func (o *Options) certificate(parts []*part, sources []external.Source) certificate {
	claim := verify.Claim{
		Format:    cases.Format,
		Beta:      o.Beta,
		Algorithm: o.Algorithm.Name(),
		Epsilon:   o.epsilon(),
		Model:     o.Model,
		Regime:    string(o.Regime),

		LongestFirst: o.LongestFirst,
		Given:        o.Given,
		Tree:         !o.subject().IsBuiltin(),
		Source:       sources,
		Parameters:   o.subject().Parameters(),
	}
	return certificate{claim: claim, parts: parts, walk: cases.Domain.Walk, workers: o.Workers}
}

// claimed returns the piece as a claim has it.
func (p piece) claimed() verify.Piece {
	claimed := verify.Piece{On: p.Interval.String(), Numerator: p.Num.Coefficients(), Denominator: p.Den.Coefficients()}
	for _, s := range p.segments {
		if f := s.family; f != nil {
			family := verify.Family{On: s.Interval.String(), Corner: f.Corner, Nudge: f.Nudge, Schedule: f.Schedule}
			claimed.Families = append(claimed.Families, family)
		}
	}
	return claimed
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
		d = d.WithShortcuts(func(d cases.Domain) cases.Refuter { return c.newWriter(ctx, d, &lines) })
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
