package summary

import (
	"cmp"
	"math"

	"github.com/DataDog/sketches-go/ddsketch"
)

// quantileAccuracy is the relative error of a quantile's excess over 1.
const quantileAccuracy = 0.002

// A Distribution holds ratios in memory that does not grow with their number.
// The zero value is empty.
type Distribution struct {
	low  *ddsketch.DDSketch
	high *ddsketch.DDSketch // nil while it equals low
	most Range
}

func (d *Distribution) prepare(ranged bool) {
	if d.low == nil {
		d.low, _ = ddsketch.NewDefaultDDSketch(quantileAccuracy)
	}
	if ranged && d.high == nil {
		d.high = d.low.Copy()
	}
}

func (d *Distribution) add(ratio Range) {
	d.prepare(ratio.Low != ratio.High)
	if d.low.Add(ratio.Low - 1); d.high != nil {
		d.high.Add(ratio.High - 1)
	}
	d.most = Range{max(d.most.Low, ratio.Low), max(d.most.High, ratio.High)}
}

func (d *Distribution) merge(other Distribution) {
	if other.low == nil {
		return
	}
	d.prepare(other.high != nil)
	if d.low.MergeWith(other.low); d.high != nil {
		d.high.MergeWith(cmp.Or(other.high, other.low))
	}
	d.most = Range{max(d.most.Low, other.most.Low), max(d.most.High, other.most.High)}
}

// Count returns the number of ratios.
func (d Distribution) Count() int {
	if d.low == nil {
		return 0
	}
	return int(d.low.GetCount())
}

// Quantile returns the smallest ratio that at least that share of the ratios do
// not exceed. The distribution must not be empty.
func (d Distribution) Quantile(share float64) Range {
	// The sketch counts ranks from 0 and rounds down; half a rank keeps rounding from mattering.
	count := float64(d.Count())
	position := min((max(math.Ceil(share*count-1e-9), 1)-0.5)/max(count-1, 1), 1)
	low, _ := d.low.GetValueAtQuantile(position)
	high, _ := cmp.Or(d.high, d.low).GetValueAtQuantile(position)
	return Range{min(1+low, d.most.Low), min(1+high, d.most.High)}
}
