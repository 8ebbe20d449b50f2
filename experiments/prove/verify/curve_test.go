package verify_test

import (
	"encoding/json"
	"fmt"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/experiments/prove"
	"github.com/ratiolab/ratiolab/experiments/prove/verify"
	"github.com/ratiolab/ratiolab/heuristics"
	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/problem/problemtest"
)

const meeting = "(-3+sqrt(11))/4"

// twoPieces has (4 + 2β)/(3 + 2β) up to the meeting, and (9 + 8β)/(7 + 4β) from there.
func twoPieces(t *testing.T) prove.Options {
	model := problemtest.Model(t, "machines=1 calendar=fixed")
	return prove.Options{Algorithm: heuristics.LPT(), Model: model, MaxJobs: 6}
}

func certificateOfCurve(t *testing.T, options prove.Options, betas prove.Range) string {
	t.Helper()
	d, err := prove.Derive(t.Context(), options, betas, prove.Formula{})
	if err != nil {
		t.Fatal(err)
	}
	return verifiedText(t, d.WriteCertificate)
}

// withClaim returns a certificate with a changed claim, and the same cases.
func withClaim(t *testing.T, certificate string, change func(*verify.Claim)) string {
	line, cases, _ := strings.Cut(certificate, "\n")
	var claim verify.Claim
	if err := json.Unmarshal([]byte(line), &claim); err != nil {
		t.Fatal(err)
	}
	change(&claim)
	changed, _ := json.Marshal(claim)
	return string(changed) + "\n" + cases
}

// move gives a piece and its one family another interval.
func move(piece *verify.Piece, on string) {
	piece.On = on
	piece.Families[0].On = on
}

func wantRejections(t *testing.T, certificate string, changes map[string]func(*verify.Claim)) {
	t.Helper()
	for want, change := range changes {
		err := check(t, withClaim(t, certificate, change))
		if !regexp.MustCompile(want).MatchString(fmt.Sprint(err)) {
			t.Errorf("error %v, want %s", err, want)
		}
	}
}

func TestAGapBetweenPiecesIsRejected(t *testing.T) {
	wantRejections(t, certificateOfCurve(t, twoPieces(t), prove.Range{Endless: true}), map[string]func(*verify.Claim){
		`^<nil>$`:                          func(*verify.Claim) {},
		`pieces have a gap .* \(1/10,inf`:  func(c *verify.Claim) { move(&c.Curve.Pieces[1], "(1/10,inf)") },
		`pieces have a gap .* \(\(-3`:      func(c *verify.Claim) { move(&c.Curve.Pieces[0], "[0,"+meeting+")") },
		`pieces have a gap .* \(0,`:        func(c *verify.Claim) { move(&c.Curve.Pieces[0], "(0,"+meeting+"]") },
		`pieces do not end`:                func(c *verify.Claim) { c.Curve.Pieces = c.Curve.Pieces[:1] },
		`piece 2: its families have a gap`: func(c *verify.Claim) { c.Curve.Pieces[1].Families[0].On = "(1,inf)" },
		`piece 1: its families do not end`: func(c *verify.Claim) { c.Curve.Pieces[0].Families = nil },
	})
}

func TestAnotherCurveIsRejected(t *testing.T) {
	wantRejections(t, certificateOfCurve(t, twoPieces(t), prove.Range{Endless: true}), map[string]func(*verify.Claim){
		`piece 2: it goes below the floor`:  func(c *verify.Claim) { c.Curve.Pieces[1].Numerator = "8,8" },
		`piece 2: family 1: .* tends to`:    func(c *verify.Claim) { c.Curve.Pieces[1].Numerator = "9,9" },
		`piece 1: family 1: .* not to inf`:  func(c *verify.Claim) { c.Curve.Pieces[0].Denominator = "0" },
		`piece 2: it is no quotient`:        func(c *verify.Claim) { c.Curve.Pieces[1].Denominator = "7,-4" },
		`piece 1: it goes below the floor`:  func(c *verify.Claim) { c.Curve.Floor = big.NewRat(4, 3) },
		`piece 1: family 1: .* no instance`: func(c *verify.Claim) { c.Curve.Pieces[0].Families[0].Corner[0][1] = 1 },

		// Each family does reach its piece here, so only the cases can tell.
		`not within one piece`: func(c *verify.Claim) {
			move(&c.Curve.Pieces[0], "[0,7915/100000]")
			move(&c.Curve.Pieces[1], "(7915/100000,inf)")
		},
	})
}

var lptOfFiveJobs = prove.Options{Algorithm: heuristics.LPT(), MaxJobs: 5}

// grahams is the family on which LPT has the ratio 7/6 without a maintenance.
var grahams = verify.Family{
	On:       "[0,inf)",
	Corner:   [][2]int64{{12, 0}, {3, 0}, {3, 0}, {2, 0}, {2, 0}, {2, 0}},
	Nudge:    make([][2]int64, 6),
	Schedule: problem.Schedule{{{0, 1}}, {{2, 3, 4}}},
}

func TestALoweredPieceIsRejected(t *testing.T) {
	wantRejections(t, certificateOfCurve(t, lptOfFiveJobs, prove.Range{Endless: true}), map[string]func(*verify.Claim){
		`line 1: piece 1: family 1: .* tends to`: func(c *verify.Claim) { c.Curve.Pieces[0].Numerator = "7,6" },
		`on .*, these rows do not contradict`: func(c *verify.Claim) {
			c.Curve.Pieces[0].Numerator = "7"
			c.Curve.Pieces[0].Families[0] = grahams
		},
	})
}

// The curve is true on the longer range too, but these cases do not show that.
func TestALongerRangeIsRejected(t *testing.T) {
	betas := prove.Range{From: problem.Whole(1), To: problem.Whole(2)}
	wantRejections(t, certificateOfCurve(t, lptOfFiveJobs, betas), map[string]func(*verify.Claim){
		`pieces do not end`: func(c *verify.Claim) { c.Curve.To = problem.Whole(3) },
		`pieces have a gap`: func(c *verify.Claim) { c.Beta = problem.Whole(0) },
		`only one end`:      func(c *verify.Claim) { c.Curve.Endless = true },
		`^line ([2-9]|\d\d+): `: func(c *verify.Claim) {
			c.Curve.To = problem.NewFraction(2001, 1000)
			move(&c.Curve.Pieces[0], "[1,2001/1000]")
		},
	})
}

var refutationOnInterval = regexp.MustCompile(`(?m)^([\[(][^ ]+) ([^;\n]+)$`)

func TestAChangedRefutationOnAnIntervalIsRejected(t *testing.T) {
	text := certificateOfCurve(t, lptOfFiveJobs, prove.Range{Endless: true})
	matches := refutationOnInterval.FindAllStringSubmatchIndex(text, -1)
	random := rand.New(rand.NewPCG(3, 3))
	for range 4 {
		match := matches[random.IntN(len(matches))]
		on := text[match[2]:match[3]]
		pairs := text[match[4]:match[5]]
		_, withoutFirst, _ := strings.Cut(pairs, " ")
		for _, line := range []string{
			on + " " + withoutFirst,
			on + " " + pairs + "1",
			on + " " + strings.ReplaceAll(pairs, ":", ":-"),
			on + " 0:0",
			on,
		} {
			if check(t, text[:match[0]]+line+text[match[1]:]) == nil {
				t.Errorf("%q passes for %q", line, text[match[0]:match[1]])
			}
		}
	}
}

func TestACaseThatIsLeftOpenAtOneBetaIsRejected(t *testing.T) {
	text := certificateOfCurve(t, lptOfFiveJobs, prove.Range{Endless: true})
	if check(t, strings.ReplaceAll(text, "\n[0,inf) ", "\n(0,inf) ")) == nil {
		t.Error("nothing was shown for β = 0")
	}
}

// A refutation ends where one of its multipliers turns negative.
func TestARefutationBeyondItsIntervalIsRejected(t *testing.T) {
	text := certificateOfCurve(t, lptOfFiveJobs, prove.Range{Endless: true})
	lines := slices.Collect(strings.Lines(text))
	tried := 0
	for i, line := range lines {
		on, rest, _ := strings.Cut(line, " ")
		if !strings.ContainsAny(on[:1], "[(") || on == "[0,inf)" || tried == 10 {
			continue
		}
		tried++
		changed := slices.Clone(lines)
		changed[i] = "[0,inf) " + rest
		wantError(t, strings.Join(changed, ""), fmt.Sprintf("line %d: on [0,inf), ", i+1))
	}
	if tried < 10 {
		t.Errorf("only %d refutations have an end", tried)
	}
}
