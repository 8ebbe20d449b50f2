package algebraic

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/ratiolab/ratiolab/internal/integer"
)

// This file has the texts of files. They are in ASCII, and have no spaces.

const infinityText = "inf"

// String gives 3, 1/2, inf or (-3+sqrt(17))/4. A root of a higher degree is only rounded, after a ~.
func (x Number) String() string {
	switch {
	case x.IsInfinite():
		return infinityText
	case x.root == nil:
		return over(x.num.String(), x.den.String())
	case x.root.polynomial.Degree() > 2:
		return fmt.Sprintf("~%v", x.Float())
	}

	p := Reduced(x.root.polynomial)[0]
	if p.leading().Sign() < 0 {
		p = p.Negated()
	}
	factor, radicand := withoutSquares(p.discriminant())
	if p.SignAt(x.root.high) < 0 { // it is the lower root
		factor = factor.Neg()
	}
	terms := integer.Reduce([]integer.Int{p[1].Neg(), factor, p[2].Add(p[2])})
	sum := sumText(terms[:2], "", "sqrt("+radicand.String()+")")
	return over(sum, terms[2].String())
}

// withoutSquares returns what makes a number factor²·rest. It tries only small factors.
func withoutSquares(number integer.Int) (factor, rest integer.Int) {
	const largestTried = 100
	factor = integer.Of(1)
	for tried := int64(2); tried <= largestTried; tried++ {
		square := integer.Of(tried * tried)
		for number.Quo(square).Mul(square).Cmp(number) == 0 {
			number = number.Quo(square)
			factor = factor.Mul(integer.Of(tried))
		}
	}
	return factor, number
}

// sumText adds up the multiples of some names. An empty name stands for 1.
func sumText(factors []integer.Int, names ...string) string {
	var text strings.Builder
	for i, factor := range factors {
		if factor.Sign() == 0 {
			continue
		}
		if factor.Sign() < 0 {
			text.WriteString("-")
		} else if text.Len() > 0 {
			text.WriteString("+")
		}

		digits := factor.Abs().String()
		switch {
		case names[i] == "":
			text.WriteString(digits)
		case digits == "1":
			text.WriteString(names[i])
		default:
			text.WriteString(digits + "*" + names[i])
		}
	}
	if text.Len() == 0 {
		return "0"
	}
	return text.String()
}

func over(num, den string) string {
	if den == "1" {
		return num
	}
	if strings.ContainsAny(num[1:], "+-") {
		num = "(" + num + ")"
	}
	if strings.ContainsAny(den, "+-*") {
		den = "(" + den + ")"
	}
	return num + "/" + den
}

// String gives a formula in beta, such as (4+2*beta)/(3+2*beta), or inf.
func (f Function) String() string {
	if f.IsInfinite() {
		return infinityText
	}
	names := []string{"", "beta"}
	for power := 2; power <= f.Degree(); power++ {
		names = append(names, fmt.Sprintf("beta^%d", power))
	}
	return over(sumText(f.Num, names...), sumText(f.Den, names...))
}

var (
	fractionPattern = regexp.MustCompile(`^\d+(/0*[1-9]\d*)?$`)
	// A surd is (a ± b*sqrt(d))/c, of which a, b and c may be missing.
	surdPattern = regexp.MustCompile(`^\(?(?:(-?\d+)([+-]))?(?:([1-9]\d*)\*)?sqrt\((\d+)\)\)?(?:/([1-9]\d*))?$`)
)

// ParseNumber reads what String gives, for a number that is at least 0 and of a degree of at most 2.
func ParseNumber(text string) (Number, error) {
	if text == infinityText {
		return Infinity(), nil
	}
	if fractionPattern.MatchString(text) {
		num, den, _ := strings.Cut(text, "/")
		return Fraction(parseOr(num, 0), parseOr(den, 1)), nil
	}
	if x, isSurd := parseSurd(text); isSurd {
		return x, nil
	}
	return Number{}, fmt.Errorf("%.40q is no value of β such as 1/2, (-3+sqrt(17))/4 or inf", text)
}

func parseSurd(text string) (_ Number, isSurd bool) {
	parts := surdPattern.FindStringSubmatch(text)
	if parts == nil {
		return Number{}, false
	}
	sign := parts[2]
	needsBrackets := sign != "" && parts[5] != ""
	if strings.HasPrefix(text, "(") != needsBrackets || strings.Contains(text, "))") != needsBrackets {
		return Number{}, false
	}

	// (a ± b√d)/c are the two roots of (cβ − a)² − b²d.
	a := parseOr(parts[1], 0)
	b := parseOr(parts[3], 1)
	d := parseOr(parts[4], 0)
	c := parseOr(parts[5], 1)
	shifted := NewPolynomial(a.Neg(), c)
	roots := shifted.Times(shifted).Minus(NewPolynomial(b.Mul(b).Mul(d))).quadraticRoots()

	x := roots[len(roots)-1]
	if sign == "-" {
		x = roots[0]
	}
	return x, !x.IsFraction() && !isNotPositive(x)
}

// parseOr takes digits, or an empty text.
func parseOr(digits string, fallback int64) integer.Int {
	if number, isNumber := integer.Parse(digits); isNumber {
		return number
	}
	return integer.Of(fallback)
}

// String gives [0,1/2) and the like, where a square bracket includes its end.
func (in Interval) String() string {
	opening := "["
	if in.From.After {
		opening = "("
	}
	closing := ")"
	if in.To.After {
		closing = "]"
	}
	return opening + in.From.At.String() + "," + in.To.At.String() + closing
}

var intervalPattern = regexp.MustCompile(`^([\[(])(.+),(.+)([\])])$`)

// ParseInterval reads what String gives, and refuses an empty interval.
func ParseInterval(text string) (Interval, error) {
	parts := intervalPattern.FindStringSubmatch(text)
	if parts == nil {
		return Interval{}, fmt.Errorf("%.40q is no interval such as [0,1/2)", text)
	}
	return NewInterval(parts[2], parts[1] == "[", parts[3], parts[4] == "]")
}

// NewInterval reads the two ends of an interval, and refuses an empty one.
func NewInterval(from string, hasFrom bool, to string, hasTo bool) (Interval, error) {
	low, err := ParseNumber(from)
	if err != nil {
		return Interval{}, err
	}
	high, err := ParseNumber(to)
	if err != nil {
		return Interval{}, err
	}
	in := Interval{From: Cut{At: low, After: !hasFrom}, To: Cut{At: high, After: hasTo}}
	if in.IsEmpty() || high.IsInfinite() && hasTo {
		return Interval{}, fmt.Errorf("%.80q is no interval of real numbers", in.String())
	}
	return in, nil
}

// Coefficients gives those of a polynomial from the constant one up, with commas between.
func (p Polynomial) Coefficients() string {
	texts := []string{p.Coefficient(0).String()}
	for power := 1; power < len(p); power++ {
		texts = append(texts, p[power].String())
	}
	return strings.Join(texts, ",")
}

// ParseCoefficients reads what Coefficients gives.
func ParseCoefficients(text string) (_ Polynomial, isPolynomial bool) {
	var coefficients []integer.Int
	for part := range strings.SplitSeq(text, ",") {
		coefficient, isNumber := integer.Parse(part)
		if !isNumber {
			return nil, false
		}
		coefficients = append(coefficients, coefficient)
	}
	return NewPolynomial(coefficients...), true
}
