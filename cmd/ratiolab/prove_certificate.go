package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/experiments"
	"github.com/ratiolab/ratiolab/experiments/prove"
	"github.com/ratiolab/ratiolab/experiments/prove/verify"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/heuristics/external"
	"github.com/ratiolab/ratiolab/internal/atomicfile"
	"github.com/ratiolab/ratiolab/problem"
)

// withCertificate gives work a writer for a certificate. The file appears, or
// is replaced, only if the work succeeds. With an empty path nothing is kept.
func withCertificate(path string, work func(certificate io.Writer) error) error {
	if path == "" {
		return work(io.Discard)
	}
	return atomicfile.Write(path, work)
}

var errOutOfTime = errors.New("the time ran out before the certificate was whole")

// A certifiable is the result of a proof.
type certifiable interface {
	WriteCertificate(context.Context, io.Writer) error
}

// certify writes the certificate of a proof that began at start, in what is left of its time limit.
func (f *proveFlags) certify(command *cobra.Command, result certifiable, start time.Time, certificate io.Writer) error {
	ctx := command.Context()
	if f.options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, start.Add(f.options.TimeLimit))
		defer cancel()
	}

	err := ctx.Err()
	if err == nil {
		err = result.WriteCertificate(ctx, certificate)
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return errOutOfTime
	}
	return err
}

// proveLastBatch is prove --last-batch.
func proveLastBatch(command *cobra.Command, betas []problem.Fraction, certificate io.Writer) error {
	for _, beta := range betas {
		lemma := claimText(verify.Claim{Beta: beta, LastBatch: true})
		if err := prove.LastBatch(command.Context(), certificate, beta); err != nil {
			return fmt.Errorf("%s: %w", lemma, err)
		}
		fmt.Fprintln(command.OutOrStdout(), "proved:", lemma)
	}
	return nil
}

// verifyCertificate is prove --verify. It prints no claim unless the whole file is valid.
func (f *proveFlags) verifyCertificate(command *cobra.Command) error {
	flags := command.Flags()
	if !flags.Changed("algorithm") && !flags.Changed("program") {
		if err := refuseOtherFlags(flags, "verify"); err != nil {
			return err
		}
		return verifyAgainst(command, f.verifyPath)
	}

	choosingAlgorithm := []string{"algorithm", "program", "experiment", "parameter", "epsilon"}
	if err := refuseOtherFlags(flags, "verify", choosingAlgorithm...); err != nil {
		return err
	}
	set, err := f.algorithms.load(command, 0, nil)
	if err != nil {
		return err
	}
	defer set.close()

	algorithm, err := set.chooseOne(f.name, nil)
	if err != nil {
		return err
	}
	return verifyAgainst(command, f.verifyPath, algorithm)
}

// verifyAgainst verifies a certificate, which must have a claim about each of the user's own algorithms.
func verifyAgainst(command *cobra.Command, path string, own ...heuristics.Algorithm) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()

	claims, err := verify.Certificate(command.Context(), file, own...)
	if err != nil {
		return fmt.Errorf("%s is rejected: %w", path, err)
	}
	for _, name := range namesOf(own) {
		if !slices.ContainsFunc(claims, func(claim verify.Claim) bool { return claim.Algorithm == name }) {
			return fmt.Errorf("%s has no claim about %s; its first is that %s", path, name, claimText(claims[0]))
		}
	}

	var lines []string
	for _, claim := range claims {
		lines = append(lines, "verified: "+claimText(claim))
		if claim.Tree {
			origin, err := treeOriginText(claim, own)
			if err != nil {
				return err
			}
			lines = append(lines, origin)
		}
	}
	_, err = fmt.Fprintln(command.OutOrStdout(), strings.Join(lines, "\n"))
	return err
}

// treeOriginText says what is known of the algorithm behind a claim's decision tree.
func treeOriginText(claim verify.Claim, own []heuristics.Algorithm) (string, error) {
	checked := slices.Index(namesOf(own), claim.Algorithm)
	if checked < 0 {
		return fmt.Sprintf("not checked: that this tree is %s in %s; --algorithm checks that",
			claim.Algorithm, sourcesText(claim.Source)), nil
	}

	text := fmt.Sprintf("verified: %s does just what this tree does", claim.Algorithm)
	program, isProgram := own[checked].(*external.Program)
	if !isProgram {
		return text, nil
	}
	sources, err := program.Sources()
	if err != nil {
		return "", err
	}
	if slices.Equal(sources, claim.Source) {
		return text + ", and its source is that of the certificate", nil
	}
	return text + ", though its source is no longer " + sourcesText(claim.Source), nil
}

func sourcesText(sources []external.Source) string {
	var texts []string
	for _, source := range sources {
		texts = append(texts, fmt.Sprintf("%s (SHA-256 %s)", source.File, source.SHA256))
	}
	return cmp.Or(strings.Join(texts, ", "), "an unnamed source")
}

func claimText(claim verify.Claim) string {
	if claim.LastBatch {
		return fmt.Sprintf("the last-batch lemma at β = %v", claim.Beta)
	}

	instances := fmt.Sprintf("(%s, regime %s%s)",
		claim.Model.Title(), claim.Regime, limitsText(claim.LongestFirst, claim.Given))
	if claim.Curve == nil {
		return fmt.Sprintf("%s has the supremum %s for at most %d jobs at β = %v %s",
			claimSubject(claim), claim.Supremum.RatString(), claim.MaxJobs, claim.Beta, instances)
	}

	text := fmt.Sprintf("%s has this supremum for at most %d jobs %s:", claimSubject(claim), claim.MaxJobs, instances)
	for _, claimed := range claim.Curve.Pieces {
		piece := claimed.Published()
		text += fmt.Sprintf("\n  %s for %v", piece.Supremum(), piece.Range)
	}
	return text
}

// claimSubject says what a claim is about.
func claimSubject(claim verify.Claim) string {
	if claim.Tree {
		subject := "the decision tree recorded for " + claim.Algorithm
		if len(claim.Parameters) > 0 {
			subject += " with " + strings.Join(claim.Parameters, " ")
		}
		return subject
	}

	if algorithm, err := experiments.FindAlgorithm(claim.Algorithm, heuristics.Builtin(claim.Epsilon)); err == nil {
		return nameWithEpsilon(algorithm)
	}
	return claim.Algorithm
}
