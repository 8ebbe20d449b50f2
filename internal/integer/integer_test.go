package integer

import "testing"

func TestGCD(t *testing.T) {
	for _, c := range [][3]int64{{0, 0, 0}, {0, -5, 5}, {12, 18, 6}, {-12, 18, 6}, {7, -3, 1}} {
		if got := GCD(c[0], c[1]); got != c[2] {
			t.Errorf("%v: %d", c, got)
		}
	}
}
