// Package verify checks certificates, in exact arithmetic and without solving anything.
// docs/proofs.md has the format.
//
// A claim says that a supremum has a value, and it is checked from both sides:
//
//   - It is no lower: the claim names a point at which the ratio tends to that value (claim.go).
//   - It is no higher: package cases lists every way in which an instance could exceed the
//     value, and the certificate shows each of them to be contradictory (refutation.go).
//
// The verifier makes the cases itself, so a certificate cannot leave one out.
//
// The algorithm is a built-in one, or a decision tree that the certificate carries (trees.go). Only
// holding such a tree to a user's algorithm runs the user's code, and solves linear programs.
package verify

import (
	"context"
	"errors"
	"io"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/heuristics"
)

// Format is the first version of certificates. The last-batch lemma still has it, and other claims a later one.
const Format = 1

// Certificate returns the claims of a certificate if all are proved.
// It knows the built-in algorithms, and before them those given. A claim with a decision tree
// needs no algorithm. If a given one has its name, the tree must do just what that one does.
func Certificate(ctx context.Context, r io.Reader, own ...heuristics.Algorithm) (claims []Claim, err error) {
	lines := newLineReader(ctx, r)
	for lines.next() {
		claim, err := parseClaim(lines.line)
		if err == nil {
			err = cases.Guard(func() error { return claim.check(lines, own) })
		}
		if err != nil {
			lines.fail(err)
		}
		claims = append(claims, claim)
	}

	switch {
	case lines.err == nil && len(claims) > 0:
		return claims, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case lines.err != nil:
		return nil, lines.err
	default:
		return nil, errors.New("it has no claim")
	}
}
