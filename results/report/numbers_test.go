package report_test

import (
	"encoding/csv"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/figures"
	"github.com/ratiolab/ratiolab/results/report"
)

// These tests recompute from results.csv, as a user with a script would.

type record map[string]string

func records(t *testing.T, path ...string) (all []record) {
	rows, err := csv.NewReader(strings.NewReader(read(t, path...))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		all = append(all, record{})
		for i, name := range rows[0] {
			all[len(all)-1][name] = row[i]
		}
	}
	return all
}

func (r record) number(column string) float64 {
	exact, ok := new(big.Rat).SetString(r[column])
	if !ok {
		return math.NaN()
	}
	value, _ := exact.Float64()
	return value
}

func (r record) jobSet() string { return r["family"] + "/" + r["n"] + "/" + r["instance"] }

func failed(r record) bool { return r["status"] == "failed" }

// matching returns an algorithm's rows with a ratio in a family or a kind, at a β or at "all".
func matching(run *results.Run, rows []record, scope, algorithm, beta string) (found []record) {
	inScope := map[string]bool{}
	for _, f := range run.Experiment.Families {
		kind := "typical"
		if f.WorstCase {
			kind = "worst-case"
		}
		name := results.CSVText(f.Name)
		inScope[name] = scope == "all" || scope == name || scope == kind
	}

	for _, r := range rows {
		isAtBeta := beta == "all" || r["beta"] == beta
		if inScope[r["family"]] && r["algorithm"] == algorithm && isAtBeta && !failed(r) {
			found = append(found, r)
		}
	}
	return found
}

// ratios returns a column sorted, and its mean for each job set.
func ratios(rows []record, column string) (sorted, means []float64) {
	var ofJobSet []float64
	for i, r := range rows {
		sorted = append(sorted, r.number(column))
		ofJobSet = append(ofJobSet, r.number(column))
		if i == len(rows)-1 || rows[i+1].jobSet() != r.jobSet() {
			means = append(means, stat.Mean(ofJobSet, nil))
			ofJobSet = nil
		}
	}
	slices.Sort(sorted)
	return sorted, means
}

// f is H's bound at the default ε.
func f(beta float64) float64 { return max((8+9*beta)/(6+6*beta), 1.01+beta/0.99) }

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) && !(math.IsNaN(got) && math.IsNaN(want)) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestTablesFollowFromTheRows(t *testing.T) {
	run := swept(t)
	write(t, run, report.Options{Figures: []string{"guarantee"}, Formats: []string{"tex"}})
	rows := records(t, run.Dir, "results.csv")
	for _, r := range rows {
		if !failed(r) {
			near(t, "ratio_upper", r.number("ratio_upper"), r.number("makespan")/r.number("optimum_lower"), 1e-12)
		}
	}

	t.Run("summary.csv", func(t *testing.T) { checkDetail(t, run, rows) })
	t.Run("by-family", func(t *testing.T) { checkByFamily(t, run, rows) })
	t.Run("pairwise", func(t *testing.T) { checkFirstPair(t, run, rows) })
}

func checkDetail(t *testing.T, run *results.Run, rows []record) {
	ranges := 0
	for _, s := range records(t, run.Dir, "summary.csv") {
		own := matching(run, rows, s["family"], s["algorithm"], s["beta"])
		what := s["family"] + " " + s["algorithm"] + " " + s["beta"] + ": "
		near(t, what+"count", s.number("count")-s.number("failed"), float64(len(own)), 0)
		if s["mean_lower"] != s["mean_upper"] {
			ranges++
		}
		for _, end := range []string{"_lower", "_upper"} {
			sorted, means := ratios(own, "ratio"+end)
			p95 := stat.Quantile(0.95, stat.Empirical, sorted, nil)
			near(t, what+"mean", s.number("mean"+end), stat.Mean(means, nil), 1e-8)
			near(t, what+"max", s.number("max"+end), slices.Max(sorted), 1e-8)
			near(t, what+"p95", s.number("p95"+end), p95, 0.00201*(p95-1)+1e-8)
		}
		if _, means := ratios(own, "ratio_upper"); len(means) > 1 {
			n := float64(len(means))
			margin := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * stat.StdDev(means, nil) / math.Sqrt(n)
			near(t, what+"margin", s.number("mean_margin"), margin, 1e-7)
		}
		optimal := slices.DeleteFunc(own, func(r record) bool { return r["makespan"] != r["optimum_lower"] })
		near(t, what+"optimal", s.number("optimal_lower"), float64(len(optimal))/s.number("count"), 1e-8)
	}
	if ranges == 0 {
		t.Error("no statistic is a range")
	}
}

func checkByFamily(t *testing.T, run *results.Run, rows []record) {
	for _, s := range records(t, run.Dir, "tables", "by-family.csv") {
		_, means := ratios(matching(run, rows, s["family"], s["algorithm"], "all"), "ratio_lower")
		if want := strconv.FormatFloat(stat.Mean(means, nil), 'f', 4, 64); !strings.HasPrefix(s["mean"], want) {
			t.Errorf("%v, want the mean %s", s, want)
		}
	}
}

func checkFirstPair(t *testing.T, run *results.Run, rows []record) {
	duel := records(t, run.Dir, "tables", "pairwise.csv")[0]
	lead := map[string]float64{} // of the first algorithm, by job set
	for algorithm, sign := range map[string]float64{duel["first"]: -1, duel["second"]: 1} {
		for _, r := range matching(run, rows, duel["families"], algorithm, "all") {
			lead[r.jobSet()] += sign * r.number("makespan") / r.number("optimum_upper")
		}
	}

	const rounding = 5e-10
	outcomes := map[string]float64{}
	for _, value := range lead {
		switch {
		case value >= rounding:
			outcomes["wins"]++
		case value <= -rounding:
			outcomes["losses"]++
		default:
			outcomes["ties"]++
		}
	}
	for _, outcome := range []string{"wins", "ties", "losses"} {
		near(t, outcome, duel.number(outcome), outcomes[outcome], 0)
	}
}

// plotted returns the points of the first series of that name in a figure's source.
func plotted(t *testing.T, run *results.Run, figure, name string) (points []record) {
	series := regexp.MustCompile(`(?m)^% (?:markers of )?` + regexp.QuoteMeta(name) + ` ?\n.*\nx y\n([^}]+)`)
	match := series.FindStringSubmatch(read(t, run.Dir, "figures", figure+".tex"))
	if match == nil {
		t.Fatalf("%s has no series %q", figure, name)
	}
	for line := range strings.Lines(match[1]) {
		points = append(points, record{"x": strings.Fields(line)[0], "y": strings.Fields(line)[1]})
	}
	return points
}

func TestFiguresFollowFromTheRows(t *testing.T) {
	run := swept(t)
	write(t, run, report.Options{Formats: []string{"tex"}})
	rows := records(t, run.Dir, "results.csv")
	for b, beta := range run.Experiment.Betas {
		own := matching(run, rows, "typical", "lpt", beta.String())
		_, means := ratios(own, "ratio_lower")
		sorted, _ := ratios(matching(run, rows, "all", "lpt", beta.String()), "ratio_lower")
		near(t, "β", plotted(t, run, figures.Main, "lpt mean")[b].number("x"), beta.Float(), 1e-8)
		near(t, "mean", plotted(t, run, figures.Main, "lpt mean")[b].number("y"), stat.Mean(means, nil), 1e-8)
		near(t, "maximum", plotted(t, run, figures.Main, "lpt max")[b].number("y"), slices.Max(sorted), 1e-8)
	}
	for _, p := range plotted(t, run, figures.Main, "f") {
		near(t, "f", p.number("y"), f(p.number("x")), 1e-7)
	}

	typical := matching(run, rows, "typical", "h", "all")
	for _, p := range plotted(t, run, "ratio-vs-n", "h mean") {
		first := matching(run, rows, ampersand, "h", "all")
		_, means := ratios(slices.DeleteFunc(first, func(r record) bool { return r["n"] != p["x"] }), "ratio_lower")
		near(t, "mean at n = "+p["x"], p.number("y"), stat.Mean(means, nil), 1e-8)
	}
	sorted, _ := ratios(typical, "ratio_lower")
	for _, p := range plotted(t, run, "distribution", "h") {
		want := sorted[len(sorted)-int(math.Round(p.number("y")*float64(len(sorted))))]
		near(t, "ratio reached by the share "+p["y"], p.number("x"), want, 0.00201*(want-1)+1e-8)
	}

	var best, total float64
	for rivals := range slices.Chunk(rows, len(run.Experiment.Algorithms)) {
		if len(matching(run, rivals, "typical", "h", "all")) == 0 {
			continue
		}
		total++
		lpt := rivals[slices.Index(run.Experiment.AlgorithmNames(), "lpt")].number("makespan")
		if !slices.ContainsFunc(rivals, func(r record) bool { return r.number("makespan") < lpt }) {
			best++
		}
	}
	near(t, "the share in which lpt is best", plotted(t, run, "profiles", "lpt")[0].number("y"), best/total, 1.0/400)
}

func TestFloatColumnsAgreeWithTheExactOnes(t *testing.T) {
	run := swept(t)
	quotients := 0
	write(t, run, report.Options{Formats: []string{"tex"}})
	for _, row := range append(records(t, run.Dir, "results.csv"), records(t, run.Dir, "summary.csv")...) {
		for column, text := range row {
			if name, isFloat := strings.CutSuffix(column, "_float"); isFloat {
				exact, exactErr := problem.ParseFraction(row[name])
				rough, roughErr := strconv.ParseFloat(text, 64)
				quotients += strings.Count(row[name], "/")
				if (exactErr == nil) != (roughErr == nil) || math.Abs(rough-exact.Float()) > 1e-15*rough {
					t.Fatalf("%s in %v", column, row)
				}
			}
		}
	}
	if quotients == 0 {
		t.Error("no column has a quotient")
	}
}

func TestThePageHasFBetweenTheMeasuredBetas(t *testing.T) {
	run := swept(t)
	write(t, run, report.Options{Figures: []string{report.NoFigures}})
	page := read(t, run.Dir, "report.html")
	curves := strings.Join(regexp.MustCompile(`"curve":\[.*?\]\]`).FindAllString(page, -1), "")
	points := regexp.MustCompile(`\[([\d.]+),([\d.]+),[\d.]+\]`).FindAllStringSubmatch(curves, -1)
	for _, match := range points {
		p := record{"x": match[1], "y": match[2]}
		near(t, "f", p.number("y"), f(p.number("x")), 1e-4)
	}
	if len(points) < 100 {
		t.Errorf("f has only %d points", len(points))
	}
}
