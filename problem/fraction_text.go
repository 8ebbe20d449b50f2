package problem

import (
	"bytes"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// maxNumberLength keeps a hostile literal from costing time in math/big.
const maxNumberLength = 100

var decimalSyntax = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?$`)

// ParseFraction reads "3", "0.25", "1e-3" or "1/3" exactly.
func ParseFraction(text string) (Fraction, error) {
	if f, ok := parseShortDecimal(text); ok {
		return f, nil
	}
	if len(text) > maxNumberLength {
		return Fraction{}, fmt.Errorf("%.20q… has more than %d characters", text, maxNumberLength)
	}
	top, bottom, isQuotient := strings.Cut(text, "/")
	if !isQuotient {
		bottom = "1"
	}
	top, bottom = strings.TrimSpace(top), strings.TrimSpace(bottom)
	if !decimalSyntax.MatchString(top) || !decimalSyntax.MatchString(bottom) {
		return Fraction{}, fmt.Errorf("%q is not a number", text)
	}
	num, _ := new(big.Rat).SetString(top)
	den, _ := new(big.Rat).SetString(bottom)
	if den.Sign() == 0 {
		return Fraction{}, fmt.Errorf("%q divides by zero", text)
	}
	f, err := FromRat(num.Quo(num, den))
	if err != nil {
		return Fraction{}, fmt.Errorf("%s is %w", text, err)
	}
	return f, nil
}

// parseShortDecimal spares math/big for the numbers that fill results files.
func parseShortDecimal(text string) (Fraction, bool) {
	if len(text) > 18 || text == "" || text == "." {
		return Fraction{}, false
	}
	num, den, afterPoint := int64(0), int64(1), false
	for i := range len(text) {
		switch c := text[i]; {
		case c >= '0' && c <= '9':
			num = num*10 + int64(c-'0')
			if afterPoint {
				den *= 10
			}
		case c == '.' && !afterPoint:
			afterPoint = true
		default:
			return Fraction{}, false
		}
	}
	return NewFraction(num, den), true
}

// String returns f exactly: as a decimal where one ends, else as "num/den".
func (f Fraction) String() string {
	text, _ := f.AppendText(nil)
	return string(text)
}

// AppendText appends the form that String returns. It never fails.
func (f Fraction) AppendText(text []byte) ([]byte, error) {
	den := f.Den()
	if den == 1 {
		return strconv.AppendInt(text, f.num, 10), nil
	}
	rest := den / (den & -den)
	for rest%5 == 0 {
		rest /= 5
	}
	if _, fits := multiply(den, 10); rest != 1 || !fits {
		return fmt.Appendf(text, "%d/%d", f.num, den), nil
	}
	if f.num < 0 {
		text = append(text, '-')
	}
	text = append(strconv.AppendInt(text, abs(f.num)/den, 10), '.')
	for left := abs(f.num) % den; left != 0; left = left * 10 % den {
		text = append(text, byte('0'+left*10/den))
	}
	return text, nil
}

// MarshalText implements encoding.TextMarshaler.
func (f Fraction) MarshalText() ([]byte, error) { return f.AppendText(nil) }

// UnmarshalText implements encoding.TextUnmarshaler.
func (f *Fraction) UnmarshalText(text []byte) (err error) {
	*f, err = ParseFraction(string(text))
	return err
}

// MarshalJSON writes a JSON number, or the string "num/den" where no decimal is exact.
func (f Fraction) MarshalJSON() ([]byte, error) { return f.appendJSON(nil), nil }

func (f Fraction) appendJSON(text []byte) []byte {
	start := len(text)
	text, _ = f.AppendText(text)
	if bytes.IndexByte(text[start:], '/') >= 0 {
		return strconv.AppendQuote(text[:start], string(text[start:]))
	}
	return text
}

// UnmarshalJSON reads a JSON number, or a string that ParseFraction accepts.
func (f *Fraction) UnmarshalJSON(text []byte) error {
	return f.UnmarshalText(bytes.Trim(text, `"`))
}
