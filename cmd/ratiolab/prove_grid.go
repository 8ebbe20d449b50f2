package main

// This file is prove for a grid of β.

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/ratiolab/ratiolab/experiments/prove"
)

// proveSuprema finds the algorithm's supremum at each β. It reports what has been shown even after an error.
func (f *proveFlags) proveSuprema(command *cobra.Command, bound givenBound) error {
	var proofs []proof
	err := withCertificate(f.certificatePath, func(certificate io.Writer) error {
		var err error
		proofs, err = f.proveEachBeta(command, bound, certificate)
		return err
	})
	if errors.Is(err, prove.ErrUnbounded) && bound.formula != "" {
		note(command, "counterexample: "+err.Error())
		err = exitViolated
	}
	uncertified, err := f.noteError(command, err)
	if len(proofs) == 0 {
		return err
	}

	printErr := printProofs(command.OutOrStdout(), proofs, f.format)
	verdict := f.judgeProofs(command, proofs)
	return cmp.Or(err, printErr, verdict, uncertified)
}

// proveEachBeta returns the proofs so far along with any error. After errOutOfTime
// it goes on without the certificate, and returns that error at the end.
func (f *proveFlags) proveEachBeta(command *cobra.Command, bound givenBound, certificate io.Writer) ([]proof, error) {
	var proofs []proof
	var outOfTime error
	for _, beta := range f.betas.grid {
		options := f.options
		options.Beta = beta
		options.Bound = bound.at[beta]
		options.Progress = proofProgress(command, "β = "+beta.String())

		start := time.Now()
		result, err := prove.Supremum(command.Context(), options)
		p := proof{Result: result, Options: options}
		if result.Lower != nil { // an interrupted proof has shown something too
			proofs = append(proofs, p)
		}
		if err != nil {
			return proofs, err
		}

		if f.certificatePath == "" || outOfTime != nil {
			continue
		}
		err = f.certify(command, result, start, certificate)
		switch {
		case errors.Is(err, errOutOfTime):
			outOfTime = fmt.Errorf("β = %v: %w", beta, err)
		case err != nil:
			return proofs, err
		case p.Covered < p.MaxJobs:
			notef(command, "β = %v: the certificate covers at most %d jobs, not %d", beta, p.Covered, p.MaxJobs)
		}
	}
	return proofs, outOfTime
}
