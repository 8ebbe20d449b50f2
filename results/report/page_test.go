package report_test

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"gonum.org/v1/gonum/stat"

	"github.com/ratiolab/ratiolab/experiments"
	"github.com/ratiolab/ratiolab/problem/problemtest"
	"github.com/ratiolab/ratiolab/results"
	"github.com/ratiolab/ratiolab/results/report"
)

// A tab fails the test if its page logs anything or asks for anything beyond itself.
type tab struct {
	*testing.T
	ctx context.Context
}

func open(t *testing.T, path string) tab {
	problemtest.Programs(t, "chromium")
	browser, _ := exec.LookPath("chromium")
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(browser),
		chromedp.DisableGPU,
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"),
	)
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stopTimer := context.WithTimeout(context.Background(), time.Minute)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, stopTab := chromedp.NewContext(ctx)

	address := (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()
	var mutex sync.Mutex
	var requests, messages []string
	err := chromedp.Listen(ctx, func(event any) {
		mutex.Lock()
		defer mutex.Unlock()
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			if !strings.HasPrefix(e.Request.URL, "data:") {
				requests = append(requests, e.Request.URL)
			}
		case *runtime.EventExceptionThrown:
			messages = append(messages, e.ExceptionDetails.Exception.Description)
		case *runtime.EventConsoleAPICalled:
			messages = append(messages, "a call of the console")
		case *log.EventEntryAdded:
			messages = append(messages, e.Entry.Text)
		}
	})
	t.Cleanup(func() {
		stopTab()
		stopBrowser()
		stopTimer()
		mutex.Lock()
		defer mutex.Unlock()
		if !slices.Equal(requests, []string{address}) || len(messages) > 0 {
			t.Errorf("requests %q, console %q", requests, messages)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	opened := tab{t, ctx}
	opened.do(chromedp.EmulateViewport(1200, 900), chromedp.Navigate(address))
	return opened
}

func (t tab) do(actions ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	if err := chromedp.Do(t.ctx, actions...); err != nil {
		t.Fatal(err)
	}
}

func evaluate[T any](t tab, script string) T {
	t.Helper()
	value, err := chromedp.Run(t.ctx, chromedp.Evaluate[T](script))
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func (t tab) texts(selector string) []string {
	return evaluate[[]string](t, "[...document.querySelectorAll("+strconv.Quote(selector)+")].map(e => e.textContent)")
}

func (t tab) choose(filter, value string) {
	const script = "{const s = document.getElementById(%q); s.value = %q; s.dispatchEvent(new Event('change'))}"
	evaluate[bool](t, fmt.Sprintf(script, filter, value))
}

// tip returns what a click in the middle of the chart shows.
func (t tab) tip() string {
	t.do(chromedp.Click(chromedp.CSS("#chart")))
	return t.texts("#tip")[0]
}

func TestPageInABrowser(t *testing.T) {
	run := swept(t)
	write(t, run, report.Options{Figures: []string{"guarantee"}, Formats: []string{"svg"}})
	page := open(t, filepath.Join(run.Dir, "report.html"))
	hasFigure := evaluate[bool](page, "document.getElementById('main-figure').naturalWidth > 0")
	if !strings.HasPrefix(page.texts("h1")[0], "Verdict: undecided") || !hasFigure {
		t.Errorf("the page opens with %q, or without its figure", page.texts("h1"))
	}

	checkSorting(page)
	checkPooledTips(page, run)

	page.choose("family", "")
	page.choose("n", "5")
	page.choose("algorithm", "h")
	families := slices.Sorted(slices.Values(page.texts("#groups td:first-child")))
	if !slices.Equal(families, slices.Sorted(slices.Values(awkward))) {
		t.Errorf("families %q", families)
	}
	page.choose("family", "<script>")
	// The one instance of this family has the ratio (4 + 2β)/(3 + 2β).
	if tip := page.tip(); tip != "β = 1/3, f = 1.3750\nH: mean 1.2727, max 1.2727" {
		t.Errorf("hovering shows %q", tip)
	}

	page.do(chromedp.Click(chromedp.CSS("#worst summary")), chromedp.WaitVisible(chromedp.CSS("#worst pre")))
	jobs := page.texts("#worst .job")
	command := page.texts("#worst pre")[0]
	if len(jobs) != 10 || !slices.Contains(jobs, "<script>") || !strings.Contains(command, "| ratiolab solve -") {
		t.Errorf("the worst case shows %q", page.texts("#worst details"))
	}

	page.choose("n", "16")
	why := page.texts("#empty")[0]
	if !strings.Contains(why, "n can be 5.") || evaluate[bool](page, "document.getElementById('empty').hidden") {
		t.Errorf("an empty selection says %q", why)
	}
	page.choose("n", "5")

	page.do(chromedp.EmulateViewport(360, 740))
	if !evaluate[bool](page, "document.querySelector('#groups td:nth-child(5)').getBoundingClientRect().right <= 360") {
		t.Error("a phone does not show the maximum")
	}
	if !evaluate[bool](page, "document.documentElement.scrollWidth <= 360") {
		t.Error("the page is wider than a phone")
	}
}

func TestAPageOfManyModelsFitsAScreenAndKeepsItsMeansApart(t *testing.T) {
	experiment, err := experiments.LoadBuiltin("survey", experiments.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for i := range experiment.Families {
		experiment.Families[i].Instances = 2
	}
	run, err := experiment.Sweep(t.Context(), t.TempDir(), experiments.SweepOptions{})
	if err != nil {
		t.Fatal(err)
	}
	write(t, run, report.Options{Figures: []string{report.NoFigures}})

	page := open(t, filepath.Join(run.Dir, "report.html"))
	page.do(chromedp.EmulateViewport(1300, 900))
	const clipped = "[...document.querySelectorAll('.scroll')].filter(e => e.scrollWidth > e.clientWidth).length"
	if count := evaluate[int](page, clipped); count > 0 {
		t.Errorf("%d tables are clipped", count)
	}

	// The highest mean comes near the top of the chart, however high the maxima are.
	const highestMean = "Math.min(...[...document.querySelectorAll('#chart polyline')].map(e => e.getBBox().y))"
	if top := evaluate[float64](page, highestMean); top > 40 {
		t.Errorf("the means start %v pixels from the top", top)
	}
	if legend := page.texts("#legend")[0]; strings.Contains(legend, "f(β)") {
		t.Errorf("a run without H has the legend %q", legend)
	}
}

func checkSorting(page tab) {
	// Four algorithms on seven families of two sizes, and on one of one size.
	const lines = 4 * (7*2 + 1)
	for _, descending := range []bool{false, true} {
		page.do(chromedp.Click(chromedp.CSS("#groups th:nth-child(5)")))
		var maxima []float64
		for _, text := range page.texts("#groups td:nth-child(5)") {
			value, _ := strconv.ParseFloat(strings.Split(text, "–")[0], 64)
			maxima = append(maxima, value)
		}
		if descending {
			slices.Reverse(maxima)
		}
		if len(maxima) != lines || !slices.IsSorted(maxima) {
			page.Errorf("sorted maxima %v", maxima)
		}
	}
}

// checkPooledTips sets the filters to choices that cover several families or sizes.
func checkPooledTips(page tab, run *results.Run) {
	rows := records(page.T, run.Dir, "results.csv")
	page.choose("algorithm", "lpt")
	for _, c := range []struct{ family, n, scope string }{
		{"", "", "typical"},
		{"", "16", "typical"},
		{"车削 β", "", "车削 β"},
	} {
		page.choose("family", c.family)
		page.choose("n", c.n)
		own := matching(run, rows, c.scope, "lpt", "1/3")
		own = slices.DeleteFunc(own, func(r record) bool { return c.n != "" && r["n"] != c.n })
		_, means := ratios(own, "ratio_lower")

		want := fmt.Sprintf("LPT: mean %.4f", stat.Mean(means, nil))
		if tip := page.tip(); !strings.Contains(tip, want) {
			page.Errorf("%+v: hovering shows %q, want %s", c, tip, want)
		}
	}
}
