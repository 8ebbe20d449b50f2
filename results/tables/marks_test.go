package tables

import (
	"math"
	"strings"
	"testing"

	"github.com/ratiolab/ratiolab/results/summary"
)

func TestMarksFollowTheDirectionAndBothEnds(t *testing.T) {
	for _, c := range []struct {
		better int
		ends   [][2]float64
		want   string
	}{
		{+1, [][2]float64{{5, 35}, {5, 40}, {5, 45}}, "5.0–35.0 5.0–40.0 *5.0–45.0"},
		{-1, [][2]float64{{2, 9}, {1, 9}, {3, 9}}, "2.0–9.0 *1.0–9.0 3.0–9.0"},
		{-1, [][2]float64{{1, 9}, {2, 8}, {2, 9}}, "*1.0–9.0 *2.0–8.0 2.0–9.0"},
		{-1, [][2]float64{{1.01, 1.01}, {1.02, 1.03}, {2, 2}}, "*1.0 *1.0–1.0 2.0"},
		{+1, [][2]float64{{math.NaN(), math.NaN()}, {1, 1}, {2, 2}}, " 1.0 *2.0"},
		{0, [][2]float64{{1, 1}, {2, 2}}, "1.0 2.0"},
		{+1, [][2]float64{{1, 1}}, "1.0"},
	} {
		value := summary.Value{Format: "%.1f", Better: c.better, Of: func(g summary.Group) summary.Range {
			return summary.Range{Low: c.ends[g.Algorithm][0], High: c.ends[g.Algorithm][1]}
		}}
		var groups []summary.Group
		for a := range c.ends {
			groups = append(groups, summary.Group{Algorithm: a})
		}
		var texts []string
		for _, cell := range marked(groups, value) {
			if cell.Best {
				cell.Text = "*" + cell.Text
			}
			texts = append(texts, cell.Text)
		}
		if got := strings.Join(texts, " "); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
