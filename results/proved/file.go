package proved

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/ratiolab/ratiolab/internal/formula"
)

// A line of a curve's file is one piece, with all that the curve is about.
type line struct {
	Subject
	Piece
	FromFloat float64  `json:"from_float"`
	ToFloat   *float64 `json:"to_float"` // null if the range has no end
}

// WriteJSONL writes a line for each piece. Files can be joined end to end.
func (c Curve) WriteJSONL(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false) // a condition has < or >
	for _, piece := range c.Pieces {
		from, to := piece.Floats()
		l := line{Subject: c.Subject, Piece: piece, FromFloat: from}
		if !math.IsInf(to, 1) {
			l.ToFloat = &to
		}
		if err := encoder.Encode(l); err != nil {
			return err
		}
	}
	return nil
}

// maxLine is in bytes.
const maxLine = 1 << 20

// Read returns the curves that WriteJSONL has written. It takes their word: only a certificate can be verified.
func Read(r io.Reader) ([]Curve, error) {
	// A shell or an editor may have saved the file with a byte order mark, or as UTF-16.
	scanner := bufio.NewScanner(transform.NewReader(r, unicode.BOMOverride(transform.Nop)))
	scanner.Buffer(nil, maxLine)

	var curves []Curve
	number := 1
	for ; scanner.Scan(); number++ {
		text := bytes.TrimSpace(scanner.Bytes())
		if len(text) == 0 {
			continue
		}
		l, err := parseLine(text)
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", number, err)
		}

		if len(curves) == 0 || !curves[len(curves)-1].isContinuedBy(l) {
			curves = append(curves, Curve{Subject: l.Subject})
		}
		last := &curves[len(curves)-1]
		last.Pieces = append(last.Pieces, l.Piece)
	}

	if err := scanner.Err(); err != nil {
		return nil, fmt.Errorf("line %d: %w", number, err)
	}
	if len(curves) == 0 {
		return nil, errors.New("it has no curve")
	}
	return curves, nil
}

const whatMakesALine = "expected a piece of a curve, as prove writes it with --beta FROM..TO and --format jsonl"

func parseLine(text []byte) (line, error) {
	var l line
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields() // another key might limit the claim
	if err := decoder.Decode(&l); err != nil {
		return l, fmt.Errorf("%s: %w", whatMakesALine, err)
	}
	if decoder.InputOffset() < int64(len(text)) {
		return l, fmt.Errorf("%s, and nothing after it", whatMakesALine)
	}
	return l, l.check()
}

func (l line) check() error {
	if l.Algorithm == "" || l.MaxJobs < 1 || !slices.Contains([]string{"any", "long", "short"}, l.Regime) {
		return fmt.Errorf("%s, with its algorithm, max_jobs and regime", whatMakesALine)
	}
	in, err := l.interval()
	if err != nil {
		return err
	}

	lacksFormula := l.Unbounded || l.NoInstance
	if lacksFormula != (l.Formula == "") || l.Unbounded && l.NoInstance {
		return errors.New("a piece has just one of formula, unbounded and no_instance")
	}
	if lacksFormula {
		return nil
	}
	parsed, err := formula.Parse(l.Formula)
	if err != nil {
		return err
	}
	_, err = parsed.On(l.Model, in, l.Epsilon)
	return err
}

func (c Curve) isContinuedBy(l line) bool {
	end := c.Range()
	return c.isSame(l.Subject) && end.To == l.From && end.ToIncluded != l.FromIncluded
}

func (s Subject) isSame(other Subject) bool {
	hasSameModel := s.Model.Equal(other.Model)
	other.Model = s.Model
	return hasSameModel && s == other
}
