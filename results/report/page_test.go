package report_test

import (
	"context"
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

	"github.com/ratiolab/ratiolab/problem/problemtest"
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
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(browser), chromedp.DisableGPU,
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))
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
	evaluate[bool](t, "{const s = document.getElementById('"+filter+"'); s.value = "+strconv.Quote(value)+"; s.dispatchEvent(new Event('change'))}")
}

func TestPageInABrowser(t *testing.T) {
	run := swept(t)
	write(t, run, report.Options{Figures: []string{"guarantee"}, Formats: []string{"svg"}})
	page := open(t, filepath.Join(run.Dir, "report.html"))
	if !strings.HasPrefix(page.texts("h1")[0], "Verdict: undecided") || !evaluate[bool](page, "document.getElementById('main-figure').naturalWidth > 0") {
		t.Errorf("the page opens with %q, or without its figure", page.texts("h1"))
	}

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
		if len(maxima) != 7*2*4+4 || !slices.IsSorted(maxima) {
			t.Errorf("sorted maxima %v", maxima)
		}
	}

	page.choose("n", "5")
	page.choose("algorithm", "h")
	if families := page.texts("#groups td:first-child"); !slices.Equal(slices.Sorted(slices.Values(families)), slices.Sorted(slices.Values(awkward))) {
		t.Errorf("families %q", families)
	}
	page.choose("family", "<script>")
	page.do(chromedp.Click(chromedp.CSS("#chart")))
	// The one instance of this family has the ratio (4 + 2β)/(3 + 2β).
	if tip := page.texts("#tip")[0]; tip != "β = 1/3, f = 1.3750\nH: mean 1.2727, max 1.2727" {
		t.Errorf("hovering shows %q", tip)
	}

	page.do(chromedp.Click(chromedp.CSS("#worst summary")), chromedp.WaitVisible(chromedp.CSS("#worst pre")))
	if jobs := page.texts("#worst .job"); len(jobs) != 10 || !slices.Contains(jobs, "<script>") || !strings.Contains(page.texts("#worst pre")[0], "| ratiolab solve -") {
		t.Errorf("the worst case shows %q", page.texts("#worst details"))
	}

	page.choose("n", "16")
	if why := page.texts("#empty")[0]; !strings.Contains(why, "n can be 5.") || evaluate[bool](page, "document.getElementById('empty').hidden") {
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
