// Slips measures how many planted bugs aivet reports by default.
//
// It plants single slips in copies of standard packages: a comparison that is
// off by one, or a test for -1 or for a length that is dropped. A slip counts
// if the package's own tests then panic on a line whose sites aivet had proved.
// For each of those it analyses the copy, and sees whether the line stays
// proved, which would be a wrong proof, and whether there is a new diagnostic.
//
// Usage:
//
//	go run ./internal/dev/cmd/slips [-v] [-cache FILE] [packages]
//
// It fails if a line stays proved, or if under half of the slips are reported.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/findings"
	"github.com/go-aivet/aivet/passes"
)

// subjects take text or bytes apart, and have tests that run in about a second.
var subjects = strings.Fields(`archive/tar bufio bytes encoding/ascii85 encoding/asn1 encoding/base32 encoding/base64 encoding/csv
	encoding/hex encoding/json encoding/pem encoding/xml flag fmt go/build/constraint go/doc/comment go/scanner html
	html/template mime mime/quotedprintable net/http/cookiejar net/mail net/netip net/textproto net/url path
	strconv strings text/scanner text/tabwriter text/template/parse unicode/utf16 unicode/utf8`)

var (
	verbose = flag.Bool("v", false, "list each slip that counts")
	cache   = flag.String("cache", "", "keep the tests' outcomes in `file`, since they do not depend on aivet")
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("slips: ")
	flag.Parse()
	if flag.NArg() > 0 {
		subjects = flag.Args()
	}
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	prog, err := driver.Load(driver.Config{}, subjects...)
	if err != nil {
		return err
	}
	var pkgs []*driver.Package
	if err := prog.Analyze(passes.All, func(pkg *driver.Package) { pkgs = append(pkgs, pkg) }); err != nil {
		return err
	}
	slices.SortFunc(pkgs, func(a, b *driver.Package) int { return strings.Compare(a.PkgPath, b.PkgPath) })

	planted := map[*driver.Package][]*slip{}
	for _, pkg := range pkgs {
		if planted[pkg], err = plant(pkg); err != nil {
			return err
		}
	}
	panics, err := outcomes(pkgs, planted)
	if err != nil {
		return err
	}

	var total tally
	byKind := map[string]*tally{offByOne: {}, droppedSearch: {}, droppedLength: {}}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "\tplanted\tpanic\tproved before\tstill proved\treported\t")
	for _, pkg := range pkgs {
		var sum tally
		for _, s := range planted[pkg] {
			t, err := judge(prog, pkg, s, panics[s.String()])
			if err != nil {
				return err
			}
			sum.add(t)
			byKind[s.kind].add(t)
		}
		sum.print(table, pkg.PkgPath)
		total.add(sum)
	}
	for _, kind := range []string{offByOne, droppedSearch, droppedLength} {
		byKind[kind].print(table, kind)
	}
	total.print(table, "total")
	table.Flush()
	fmt.Printf("reported: %.1f%%\n", 100*float64(total.reported)/float64(max(total.counted, 1)))
	if total.stillProved > 0 || 2*total.reported < total.counted {
		return errors.New("a line that panics is proved, or under half of the slips are reported")
	}
	return nil
}

// outcomes returns where each slip makes the tests panic.
func outcomes(pkgs []*driver.Package, planted map[*driver.Package][]*slip) (map[string]line, error) {
	panics := map[string]line{}
	if *cache != "" {
		data, err := os.ReadFile(*cache)
		if err == nil {
			err = json.Unmarshal(data, &panics)
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("%s: %w", *cache, err)
		}
	}
	untested := func(s *slip) bool { _, ok := panics[s.String()]; return !ok }
	pkgs = slices.DeleteFunc(slices.Clone(pkgs), func(pkg *driver.Package) bool { return !slices.ContainsFunc(planted[pkg], untested) })
	if len(pkgs) == 0 {
		return panics, nil
	}
	bench, err := newBench(pkgs, planted)
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(bench.dir)
	for _, pkg := range pkgs {
		log.Printf("testing %d slips in %s", len(planted[pkg]), pkg.PkgPath)
		if err := bench.test(pkg, planted[pkg], panics); err != nil {
			return nil, err
		}
		if data, _ := json.Marshal(panics); *cache != "" {
			if err := os.WriteFile(*cache, data, 0o666); err != nil {
				return nil, err
			}
		}
	}
	return panics, nil
}

type tally struct{ planted, panicked, counted, stillProved, reported int }

func (t *tally) add(u tally) {
	*t = tally{t.planted + u.planted, t.panicked + u.panicked, t.counted + u.counted, t.stillProved + u.stillProved, t.reported + u.reported}
}

func (t *tally) print(w *tabwriter.Writer, name string) {
	fmt.Fprintf(w, "%s\t%d\t%d\t%d\t%d\t%d\t\n", name, t.planted, t.panicked, t.counted, t.stillProved, t.reported)
}

// judge analyses the package with one slip, which makes its tests panic at the given line, if that is set.
func judge(prog *driver.Program, pkg *driver.Package, s *slip, at line) (tally, error) {
	t := tally{planted: 1}
	if at.File == "" {
		return t, nil
	}
	if t.panicked = 1; !proved(pkg, at) {
		return t, nil
	}
	overlay := map[string][]byte{s.file.name: s.source()}
	copied, err := prog.Reanalyze(pkg, passes.All, overlay)
	if err != nil {
		return t, fmt.Errorf("%v: %w", s, err)
	}
	t.counted = 1
	result := "missed"
	for _, d := range copied.Diagnostics {
		if !slices.ContainsFunc(pkg.Diagnostics, func(old driver.Diagnostic) bool { return lineOf(pkg, old.Pos) == lineOf(copied, d.Pos) }) {
			t.reported, result = 1, d.Message
		}
	}
	if proved(copied, at) {
		// A proof covers the callers that were analysed, and a test may call an unexported function itself.
		tested, err := driver.Run(driver.Config{Tests: true, Overlay: overlay}, passes.All, pkg.PkgPath)
		if err != nil {
			return t, fmt.Errorf("%v: %w", s, err)
		}
		if slices.ContainsFunc(tested, func(p *driver.Package) bool { return p.PkgPath == pkg.PkgPath && proved(p, at) }) {
			t.stillProved, result = 1, "STILL PROVED"
		} else {
			result += " (only a test can make it fail)"
		}
	}
	if *verbose || t.stillProved > 0 {
		fmt.Printf("%v: panics on line %d: %s\n", s, at.Line, result)
	}
	return t, nil
}

// proved reports whether a line has operations that can panic, and all are proved not to.
func proved(pkg *driver.Package, at line) (found bool) {
	for _, s := range driver.Result[*findings.Result](pkg, findings.Analyzer).Sites {
		if s.Kind != verdict.Convert && lineOf(pkg, s.Pos) == at {
			if s.Status.Open() {
				return false
			}
			found = true
		}
	}
	return found
}
