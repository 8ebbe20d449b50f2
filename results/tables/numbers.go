package tables

import (
	"fmt"
	"math"
	"strconv"

	"github.com/ratiolab/ratiolab/results/summary"
)

// ratioFormat is for ratios that are no summary.Value, such as bounds and differences.
const ratioFormat = "%.4f"

// rounded is empty for NaN.
func rounded(ratio float64) string {
	if math.IsNaN(ratio) {
		return ""
	}
	return fmt.Sprintf(ratioFormat, ratio)
}

// roundedRange is summary.Value.Text for ratios.
func roundedRange(r summary.Range) string { return summary.Value{Format: ratioFormat}.Text(r) }

// precise has every digit that tells a float from its neighbours, and no exponent in a whole number.
// It is empty for NaN.
func precise(value float64) string {
	if math.IsNaN(value) {
		return ""
	}
	if value == math.Round(value) {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}
