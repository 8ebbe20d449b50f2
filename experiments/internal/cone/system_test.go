package cone

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ratiolab/ratiolab/experiments/internal/cases"
	"github.com/ratiolab/ratiolab/internal/integer"
)

const unknowns = 4

// randomInequality has small terms, or on request some so huge that a vertex needs far more than 64 bits.
func randomInequality(random *rand.Rand, huge bool) cases.Inequality {
	inequality := cases.Inequality{Strict: random.IntN(2) == 0}
	for range unknowns {
		inequality.Terms = append(inequality.Terms, random.Int64N(5)-2)
	}
	for i := range inequality.Terms {
		if huge && random.IntN(2) == 0 {
			inequality.Terms[i] *= 1 + random.Int64N(1<<random.IntN(62))
		}
	}
	return inequality
}

// Either answer comes with its own proof.
func TestEachSystemHasASolutionOrARefutation(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	refuted := 0
	for i := range 3000 {
		s := New(unknowns, nil)
		for range 12 {
			if s.Enter([]cases.Inequality{randomInequality(random, i%2 == 1)}) {
				checkSolution(t, s)
				continue
			}
			checkRefutation(t, s)
			s.Leave()
			refuted++
		}
	}
	if refuted < 1000 {
		t.Errorf("only %d were refuted", refuted)
	}
}

func checkSolution(t *testing.T, s *System) {
	solution := s.Solution()
	for _, inequality := range s.inequalities {
		sign := solution.Dot(inequality.Terms).Sign()
		if sign < 0 || sign == 0 && inequality.Strict {
			t.Fatalf("%v breaks %v", solution, inequality)
		}
	}
}

func checkRefutation(t *testing.T, s *System) {
	numbers, multipliers := s.Refutation()
	strict := slices.ContainsFunc(numbers, func(number int) bool { return s.inequalities[number].Strict })
	cancel := true
	for unknown := range unknowns {
		var column []int64
		for _, number := range numbers {
			column = append(column, s.inequalities[number].Terms[unknown])
		}
		cancel = cancel && Values(multipliers).Dot(column).Sign() == 0
	}
	if !strict || !cancel || slices.MinFunc(multipliers, integer.Int.Cmp).Sign() <= 0 {
		t.Fatalf("%v times %v refute nothing in %v", multipliers, numbers, s.inequalities)
	}
}

// The supremum is the least ratio that no solution exceeds.
func TestSupremumAgreesWithEnter(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	exceeding := cases.Inequality{Terms: []int64{1, 2, 3, 0}, Strict: true, RatioFactor: 2}
	var bounded, unbounded int
	for i := range 2000 {
		var given []cases.Inequality
		for range 5 {
			given = append(given, randomInequality(random, i%2 == 1))
		}
		s := New(unknowns, nil)
		if !s.Enter(given) {
			continue
		}
		isExceeded := func(ratio *big.Rat) bool { return New(unknowns, ratio).Enter(append(given, exceeding)) }

		supremum, at := s.Supremum(exceeding)
		if supremum == nil {
			unbounded++
			if !isExceeded(new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), 300))) {
				t.Fatalf("%v has a bound", given)
			}
			continue
		}

		bounded++
		reached := at.Dot(exceeding.Terms).Over(integer.Of(exceeding.RatioFactor).Mul(at[unknowns-1]))
		justBelow := new(big.Rat).Mul(supremum, big.NewRat(9999, 10_000))
		if reached.Cmp(supremum) != 0 || isExceeded(supremum) || !isExceeded(justBelow) {
			t.Fatalf("%v does not have the supremum %v at %v", given, supremum, at)
		}
	}
	if bounded < 50 || unbounded < 50 {
		t.Errorf("only %d were bounded, and %d not", bounded, unbounded)
	}
}
