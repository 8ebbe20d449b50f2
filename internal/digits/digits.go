// Package digits prints numbers so that a comparison of them can be seen to hold.
package digits

import "math/big"

// usualDecimals is how ratios are printed elsewhere.
const usualDecimals = 6

// Apart rounds two numbers to six decimals, or to as many more as show that they differ.
func Apart(a, b *big.Rat) (aText, bText string) {
	decimals := usualDecimals
	for a.Cmp(b) != 0 && a.FloatString(decimals) == b.FloatString(decimals) {
		decimals++
	}
	return a.FloatString(decimals), b.FloatString(decimals)
}
