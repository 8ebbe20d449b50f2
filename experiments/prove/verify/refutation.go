package verify

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/internal/integer"
)

const (
	// splitLine is the line of a case that is not refuted itself, but through all its parts.
	splitLine = "."
	// attemptLine says that the cases of an attempt follow. A splitLine in its place says that they do not.
	attemptLine = "!"
)

// A checker is a cases.Refuter that reads one line of the certificate for each case.
// After a fault it closes every case, to end the walk: the fault has rejected the certificate.
type checker struct {
	lines    *lineReader
	ratio    *big.Rat // as claimed
	unknowns int

	inequalities []cases.Inequality // of the current case
	counts       []int              // how many there were before each Enter that is not yet left
}

func newChecker(lines *lineReader, domain cases.Domain, ratio *big.Rat) *checker {
	return &checker{
		lines:        lines,
		ratio:        ratio,
		unknowns:     domain.Unknowns(),
		inequalities: cases.AllPositive(domain.Unknowns()),
	}
}

func (c *checker) Enter(inequalities []cases.Inequality) (open bool) {
	line, hasLine := c.add(inequalities)
	if !hasLine || line == splitLine {
		return hasLine
	}
	if err := c.checkRefutation(line); err != nil {
		c.lines.fail(err)
	}
	return false
}

// add starts a case, and returns its line. It reports false after a fault.
func (c *checker) add(inequalities []cases.Inequality) (line string, hasLine bool) {
	c.counts = append(c.counts, len(c.inequalities))
	c.inequalities = append(c.inequalities, inequalities...)
	return c.nextLine()
}

func (c *checker) nextLine() (line string, hasLine bool) {
	if !c.lines.next() {
		c.lines.fail(errors.New("the certificate ends before its cases do"))
		return "", false
	}
	return c.lines.line, true
}

func (c *checker) Try(attempt cases.Attempt) (closes bool) { return c.tryWith(c, attempt) }

// tryWith makes an attempt if the certificate says so.
func (c *checker) tryWith(refuter cases.Refuter, attempt cases.Attempt) (closes bool) {
	line, hasLine := c.nextLine()
	if hasLine && line == splitLine {
		return false
	}
	if hasLine && (line != attemptLine || !attempt(refuter)) {
		c.lines.fail(errors.New("expected an attempt that closes its case, or none"))
	}
	return true
}

func (c *checker) Leave() {
	last := len(c.counts) - 1
	c.inequalities = c.inequalities[:c.counts[last]]
	c.counts = c.counts[:last]
}

// checkRefutation checks that a line shows the current case to have no solution.
//
// The line names inequalities, each with a multiplier above 0. Multiply each and add them up. If
// one is strict, any solution makes the sum's left side greater than 0. So if that side
// has the coefficient 0 for every unknown, the sum says 0 > 0, and there is no solution.
func (c *checker) checkRefutation(line string) error {
	sum := make([]integer.Int, c.unknowns)
	strict := false
	for pair := range strings.FieldsSeq(line) {
		numberText, multiplierText, _ := strings.Cut(pair, ":")
		inequality, isInequality := c.numbered(numberText)
		multiplier, isNumber := integer.Parse(multiplierText)
		if !isInequality || !isNumber || multiplier.Sign() <= 0 {
			return fmt.Errorf("%.40q is not a row of this case with a factor above 0", pair)
		}

		for i, term := range inequality.At(c.ratio) {
			sum[i] = sum[i].Add(term.Mul(multiplier))
		}
		strict = strict || inequality.Strict
	}

	isLeft := func(coefficient integer.Int) bool { return coefficient.Sign() != 0 }
	if !strict || slices.ContainsFunc(sum, isLeft) {
		return errNoContradiction
	}
	return nil
}

var errNoContradiction = errors.New("these rows do not contradict each other")

// numbered returns the inequality of the current case that has a number.
func (c *checker) numbered(text string) (_ cases.Inequality, exists bool) {
	number, err := strconv.Atoi(text)
	if err != nil || number < 0 || number >= len(c.inequalities) {
		return cases.Inequality{}, false
	}
	return c.inequalities[number], true
}
