package verify_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/ratiolab/ratiolab/experiments/prove"
	"github.com/ratiolab/ratiolab/experiments/prove/verify"
	"github.com/ratiolab/ratiolab/experiments/search"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
)

// oneJobClaim says that LS is optimal for one job on one machine. The unknowns
// are the unit u, with T = 2u, the job p and the optimum C. The inequalities are
//
//	0: u > 0    1: p > 0    2: C > 0    3: 2u − p ≥ 0
//
// and then, after LS has asked whether the job fits, either 4: p − 2u > 0, which contradicts 3, or
//
//	4: 2u − p ≥ 0    5: C − p ≥ 0    6: C − p ≥ 0    7: p − 1·C > 0
const oneJobClaim = `{"certificate":1,"beta":0.5,"algorithm":"ls","model":{"machines":1},"regime":"any",` +
	`"max_jobs":1,"supremum":"1","corner":[1,2],"nudge":[1,1],"schedule":[[[0]]]}` + "\n"

// byHand has the given line for the case with inequality 7.
func byHand(refutation string) string { return oneJobClaim + ".\n.\n" + refutation + "\n3:1 4:1\n" }

func check(t *testing.T, certificate string) error {
	_, err := verify.Certificate(t.Context(), strings.NewReader(certificate))
	return err
}

func wantError(t *testing.T, certificate, start string) {
	t.Helper()
	if err := check(t, certificate); err == nil || !strings.HasPrefix(err.Error(), start) {
		t.Errorf("error %v, want %s", err, start)
	}
}

func TestAnyTrueRefutationIsAccepted(t *testing.T) {
	for _, refutation := range []string{"5:1 7:1", "7:3 6:3", "5:1 6:1 7:2", "5:2 7:1 7:1"} {
		if err := check(t, byHand(refutation)); err != nil {
			t.Errorf("%s: %v", refutation, err)
		}
	}
}

func TestAFalseRefutationIsRejected(t *testing.T) {
	const noContradiction = "line 4: these rows do not contradict each other"
	for refutation, want := range map[string]string{
		"5:1 7:2":     noContradiction,
		"7:1":         noContradiction,
		"5:1 7:1 0:1": noContradiction,
		"5:1 6:-1":    `line 4: "6:-1" is not a row`,
		"7:0":         `line 4: "7:0" is not a row`,
		"8:1":         `line 4: "8:1" is not a row`,
		"-1:1":        `line 4: "-1:1" is not a row`,
		"7":           `line 4: "7" is not a row`,
	} {
		wantError(t, byHand(refutation), want)
	}
}

func TestACaseThatIsNeverClosedIsRejected(t *testing.T) {
	wantError(t, oneJobClaim+strings.Repeat(".\n", 20), "line 10: with 1 jobs, nothing refutes the schedule")
	wantError(t, oneJobClaim+".\n.\n", "line 3: the certificate ends before its cases do")
}

func TestTheSupremumMustBeApproachedByInstances(t *testing.T) {
	for change, want := range map[[2]string]string{
		{`"supremum":"1"`, `"supremum":"2"`}: "line 1: the ratio at the corner is not the supremum",
		{`"nudge":[1,1]`, `"nudge":[1,3]`}:   "line 1: at the corner:", // the job would exceed the period
		{`[[[0]]]`, `[[[0,0]]]`}:             "line 1: at the corner: the schedule",
		{`"nudge":[1,1],`, ``}:               "line 1: the claim lacks",
	} {
		wantError(t, strings.Replace(byHand("5:1 7:1"), change[0], change[1], 1), want)
	}
}

func TestCertificatesMayBeJoinedAndSavedByAnEditor(t *testing.T) {
	joined := strings.ReplaceAll(byHand("5:1 7:1")+"\n"+byHand("6:1 7:1"), "\n", "\r\n")
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(joined)
	if claims, err := verify.Certificate(t.Context(), strings.NewReader(utf16)); err != nil || len(claims) != 2 {
		t.Errorf("%d claims, error %v", len(claims), err)
	}
}

func TestAStoppedCheckAcceptsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if claims, err := verify.Certificate(ctx, strings.NewReader(byHand("5:1 7:1"))); !errors.Is(err, context.Canceled) {
		t.Errorf("claims %v, error %v", claims, err)
	}
}

// certificateOf returns what the prover writes, at β = 1/2.
func certificateOf(t *testing.T, options prove.Options) string {
	t.Helper()
	options.Beta = problem.NewFraction(1, 2)
	result, err := prove.Supremum(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	return verifiedText(t, result.WriteCertificate)
}

func verifiedText(t *testing.T, writeCertificate func(context.Context, io.Writer) error) string {
	t.Helper()
	var text bytes.Buffer
	if err := writeCertificate(t.Context(), &text); err != nil {
		t.Fatal(err)
	}
	if err := check(t, text.String()); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestAnyChangeIsRejected(t *testing.T) {
	text := certificateOf(t, prove.Options{Algorithm: heuristics.LPT(), MaxJobs: 5})
	changed := []string{"", text + ".\n"}
	for _, change := range []struct{ old, new string }{
		{`"lpt"`, `"lpt-append"`},
		{`"lpt"`, `"ls"`},
		{`"lpt"`, `"multifit"`},
		{`"7/4"`, `"5/3"`},
		{`"7/4"`, `"9/5"`},
		{`"beta":0.5`, `"beta":0.4`},
		{`"max_jobs":5`, `"max_jobs":6`},
		{`"max_jobs":5`, `"max_jobs":4`},
		{`"any"`, `"long"`},
		{`"regime"`, `"model":{"machines":3},"regime"`},
		{`"corner":[`, `"corner":[1`},
		{`"nudge":[`, `"nudge":[9`},
		{`"schedule":[[[`, `"schedule":[[[0,`},
		{`"certificate":2`, `"certificate":1`},
		{`"certificate":2`, `"certificate":3`},
		{`"regime"`, `"epsilon":-1,"regime"`},
		{`"regime"`, `"epsilon":0.1,"regime"`},
	} {
		changed = append(changed, strings.Replace(text, change.old, change.new, 1))
	}

	random := rand.New(rand.NewPCG(2, 2))
	for range 40 {
		changed = append(changed, withoutALine(random, text), withAMultiplierRaised(random, text))
	}
	for i, other := range changed {
		if check(t, other) == nil {
			t.Errorf("change %d was accepted: %.200s", i, other)
		}
	}
}

// With one bound or more that stays open, an outlook closes nothing.
func TestAnAttemptMustCloseItsCase(t *testing.T) {
	text := certificateOf(t, prove.Options{Algorithm: heuristics.LPT(), MaxJobs: 5})
	before, _, hasAttempt := strings.Cut(text, "!\n")
	err := check(t, before+"!\n"+strings.Repeat(".\n", 99))
	if !hasAttempt || !strings.Contains(fmt.Sprint(err), "expected an attempt that closes its case") {
		t.Error(err)
	}
}

func withoutALine(random *rand.Rand, text string) string {
	lines := slices.Collect(strings.Lines(text))
	dropped := random.IntN(len(lines))
	return strings.Join(slices.Delete(lines, dropped, dropped+1), "")
}

var multiplierPattern = regexp.MustCompile(`\d:(\d+)`)

func withAMultiplierRaised(random *rand.Rand, text string) string {
	matches := multiplierPattern.FindAllStringSubmatchIndex(text, -1)
	match := matches[random.IntN(len(matches))]
	start := match[2]
	end := match[3]
	multiplier, _ := strconv.Atoi(text[start:end])
	return text[:start] + strconv.Itoa(multiplier+1) + text[end:]
}

func TestAnErrorNamesTheLineAndTheCause(t *testing.T) {
	h := heuristics.H(heuristics.DefaultEpsilon())
	text := certificateOf(t, prove.Options{Algorithm: h, Regime: search.Long, MaxJobs: 3})
	claim, steps, _ := strings.Cut(text, "\n")
	long := strings.Repeat("0:1 ", 20_000) + "\n"
	for want, changed := range map[string]string{
		"line 1: ε = -1 is out of range":  strings.Replace(text, `"epsilon":0.01`, `"epsilon":-1`, 1),
		"line 1: ε = 0.5 is out of range": strings.Replace(text, `"epsilon":0.01`, `"epsilon":0.5`, 1),
		"line 1: it is longer than":       long,
		"line 2: it is longer than":       claim + "\n" + long + steps,
		"line 1: the last-batch lemma":    strings.Replace(text, `"regime"`, `"last_batch":true,"regime"`, 1),
	} {
		wantError(t, changed, want)
	}
}
