package report_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-aivet/aivet/internal/dev/testmod"
	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/report"
)

func collect(t testing.TB, dir string, with options.Options, pattern string) *report.Report {
	t.Helper()
	prog, err := driver.Load(driver.Config{Dir: dir, Options: with}, pattern)
	if err != nil {
		t.Fatal(err)
	}
	r, err := report.Collect(prog)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

const mixedSource = `package m

const markup = "</script><img src=x onerror=alert(1)><!-- {{script}} &amp;"

//ai:trust ensures result >= 0
func Count(m map[int]int) int { return m[0] }

//ai:check ensures result > 0
func Total(m map[int]int) int { return m[1] }

//ai:check ensures result == 1
func One() int { return 1 }

func Sum(a []int) (sum int) {
	for i := range a {
		sum += a[i]
	}
	return sum
}

func Get(a []int, i int) int {
	if i < 0 || i > len(a) {
		return 0
	}
	return len("😀é") + a[i]
}`

func (b *browser) show(r *report.Report, title string) {
	var page bytes.Buffer
	name := filepath.Join(b.t.TempDir(), "page.html")
	b.check(r.WriteHTML(&page, title))
	b.check(os.WriteFile(name, page.Bytes(), 0o666))
	b.open("file://" + filepath.ToSlash(name))
}

// BenchmarkPage times what a reader of the page for net/http waits for. Its longest file has 12,000 lines.
func BenchmarkPage(b *testing.B) {
	page, r := startBrowser(b), collect(b, "", options.Options{Detail: true}, "net/http")
	timeOf := func(name string, action func()) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				action()
			}
		})
	}
	timeOf("load", func() { page.show(r, "net/http") })
	timeOf("longest file", func() {
		page.press("Escape")
		page.eval(`location.hash = "#net/http/h2_bundle.go"`)
		page.eval("document.querySelector('.source').offsetHeight")
	})
	timeOf("next site", func() { page.press("n") })
}

func TestPageInBrowser(t *testing.T) {
	b := startBrowser(t)
	dir := testmod.Write(t, "-- a.go --\n"+mixedSource+`
-- b.go --
package m

func Rest(s string) string { return s[len(s):] }
`)
	b.show(collect(t, dir, options.Options{Detail: true}, "./..."), "<b>./...</b>")

	is := func(expr, want string) {
		t.Helper()
		if got := b.eval(expr); got != want {
			t.Errorf("%s is %q, want %q", expr, got, want)
		}
	}
	shows := func(selector string, parts ...string) {
		t.Helper()
		got := b.eval("document.querySelector('" + selector + "').textContent")
		for _, part := range parts {
			if text, absent := strings.CutPrefix(part, "no "); strings.Contains(got, text) == absent {
				t.Errorf("%s shows %q, want %s", selector, got, part)
			}
		}
	}

	shows("h1", "<b>./...</b>")
	shows(".overview h2", "50% proved: 3 of 6 sites")
	shows(".coverage", "example.com/m50%", "a.go40%", "b.go100%")
	shows("#assumptions", "result >= 0trusted", "result > 0check not proved", "no result == 1")
	shows("#diagnostics", "a.go:25")

	// The source is text, and each status has a sign of its own.
	b.press("]")
	is(`[...document.querySelectorAll(".line")].map(line => line.textContent).join("\n")`, mixedSource)
	is(`document.images.length + performance.getEntriesByType("resource").length`, "0")
	is(`["proved", "can-fail"].map(s => getComputedStyle(document.querySelector("button." + s), "::before").content[1])`, "✓,!")

	// Tab and Enter select a site, as do n and p.
	b.press("Tab", "Tab", "Tab", "Enter")
	shows("aside", "assert: proved", "in One")
	b.press("n", "n")
	shows("aside", "index: can-fail", "Get(", "Needed, but not showni < len(a)", "Known here0 <= i <= len(a)", "Calling contextscallany arguments")
	is(`[...CSS.highlights.get("site")]`, "a[i]")
	is(`document.activeElement.nextSibling.textContent`, "[i]")
	b.press("n")
	is("location.hash", "#example.com/m/b.go:3:38")

	// The filter hides proved sites, and the files that have no others.
	b.press("p", "o")
	is(`document.querySelectorAll("button.proved").length`, "0")
	shows("nav", "a.go", "no b.go")
	shows(".source", "no sum += a[i]")
	b.press("n")
	shows("aside", "in Count")
	b.press("Escape")
	shows("main", "Coverage")

	const background = "getComputedStyle(document.body).backgroundColor"
	is(background, "rgb(255, 255, 255)")
	b.call("Emulation.setEmulatedMedia", params{"features": []params{{"name": "prefers-color-scheme", "value": "dark"}}}, nil)
	is(background, "rgb(20, 23, 28)")
	b.press("t")
	is(background, "rgb(255, 255, 255)")
}
