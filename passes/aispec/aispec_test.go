package aispec_test

import (
	"flag"
	"fmt"
	"go/format"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/checker"
	"golang.org/x/tools/go/packages"

	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/passes/aispec"
)

// analyze runs the analyzer on the packages of the module in dir.
func analyze(t *testing.T, dir string, env ...string) map[string]*checker.Action {
	t.Helper()
	pkgs, err := packages.Load(&packages.Config{Mode: packages.LoadAllSyntax, Dir: dir, Env: append(os.Environ(), env...)}, "./...")
	if err != nil || packages.PrintErrors(pkgs) > 0 {
		t.Fatalf("loading %s failed: %v", dir, err)
	}
	graph, err := checker.Analyze([]*analysis.Analyzer{aispec.Analyzer}, pkgs, &checker.Options{SanityCheck: true})
	if err != nil {
		t.Fatal(err)
	}
	actions := map[string]*checker.Action{}
	for _, a := range graph.Roots {
		actions[strings.TrimPrefix(a.Package.PkgPath, "example/")] = a
	}
	return actions
}

func read(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func write(t *testing.T, name, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

var update = flag.Bool("update", false, "rewrite the golden files")

func golden(t *testing.T, name, got string) {
	t.Helper()
	name = filepath.Join("testdata", name)
	if *update {
		write(t, name, got)
	}
	if diff := cmp.Diff(read(t, name), got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", name, diff)
	}
}

var respellings = map[string]func(string) string{
	"crlf":   func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") },
	"bom":    func(s string) string { return "\ufeff" + s },
	"spaces": func(s string) string { return strings.ReplaceAll(strings.ReplaceAll(s, "\t", "  "), "\n", " \t\n") },
	"tabs":   func(s string) string { return regexp.MustCompile(`(?m)^(\s*//ai:[a-z]+) `).ReplaceAllString(s, "$1\t") },
	"gofmt": func(s string) string {
		out, _ := format.Source([]byte(s))
		return string(out)
	},
}

// TestTestdata loads every case, in every spelling, at once: loading is what takes the time.
func TestTestdata(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata")); err != nil {
		t.Fatal(err)
	}
	for name, respell := range respellings {
		for _, pkg := range []string{"good", "bad"} {
			write(t, filepath.Join(dir, name, pkg, pkg+".go"), respell(read(t, filepath.Join(dir, pkg, pkg+".go"))))
		}
	}
	actions := analyze(t, dir)
	for name, a := range actions {
		t.Run(name, func(t *testing.T) {
			checkDiagnostics(t, a)
			switch a.Package.Name {
			case "good":
				golden(t, "good/set.txt", describe(t, a))
			case "inner", "outer":
				checkTrees(t, a)
			case "bad":
				golden(t, "bad/fixes.txt", fixedLines(t, a))
			}
		})
	}
}

var expectation = regexp.MustCompile("// at `([^`]*)` `([^`]*)`")

// checkDiagnostics matches the diagnostics with the comments "// at `text` `regexp`".
func checkDiagnostics(t *testing.T, a *checker.Action) {
	lines := strings.Split(read(t, a.Package.GoFiles[0]), "\n")
	reported := map[int]bool{}
	for _, d := range a.Diagnostics {
		pos := a.Package.Fset.Position(d.Pos)
		line := lines[pos.Line-1]
		want := expectation.FindStringSubmatch(line)
		if want == nil || reported[pos.Line] || d.Category != "annotation" || d.End < d.Pos ||
			!strings.HasPrefix(line[pos.Column-1:], want[1]) || !regexp.MustCompile(want[2]).MatchString(d.Message) {
			t.Errorf("%s\nunexpected at %.12q: %s", line, line[pos.Column-1:], d.Message)
		}
		reported[pos.Line] = true
	}
	for i, line := range lines {
		if expectation.MatchString(line) && !reported[i+1] {
			t.Errorf("%s\nnot reported", line)
		}
	}
}

func squeeze(s string) string { return strings.Join(strings.Fields(s), " ") }

// fixedLines returns each line that has a suggested fix, with the fix applied.
func fixedLines(t *testing.T, a *checker.Action) string {
	var out strings.Builder
	lines := strings.Split(read(t, a.Package.GoFiles[0]), "\n")
	for _, d := range a.Diagnostics {
		for _, fix := range d.SuggestedFixes {
			line := lines[a.Package.Fset.Position(d.Pos).Line-1]
			for _, e := range slices.Backward(fix.TextEdits) {
				start := a.Package.Fset.Position(e.Pos).Column - 1
				line = line[:start] + string(e.NewText) + line[start+int(e.End-e.Pos):]
			}
			fmt.Fprintln(&out, squeeze(expectation.ReplaceAllString(line, "")))
		}
	}
	return out.String()
}

// describe writes out the annotations with no positions, which differ between spellings.
func describe(t *testing.T, a *checker.Action) string {
	set := a.Result.(*annot.Set)
	var out strings.Builder
	text := func(c *annot.Cond) string {
		if c == nil {
			return ""
		}
		return c.Text
	}
	lines := func(lines ...*annot.Line) {
		for _, l := range lines {
			fmt.Fprintf(&out, "\t%v %s [%s] [%s]\n", l.Status, []string{"pred", "requires", "ensures", "assert", "invariant"}[l.Form], text(l.Pre), text(l.Post))
		}
	}
	fmt.Fprintf(&out, "package %+v\n", set.PackageOptions)
	for decl, options := range set.FuncOptions {
		fmt.Fprintf(&out, "%s %+v\n", decl.Name, options)
	}
	for _, c := range slices.Concat(set.Contracts, set.Specs) {
		fmt.Fprintln(&out, c.Func.Name(), names(c.Params), names(c.Results))
		lines(c.Lines...)
	}
	for _, o := range set.Operators {
		fmt.Fprintln(&out, "operator", o.Op, o.Type, o.Result.Type())
		lines(o.Lines...)
	}
	for _, p := range set.Points {
		fmt.Fprintf(&out, "point %T %T %d %v\n", p.Loop, p.Parent, p.Index, names(p.Vars))
		lines(p.Line)
	}
	source := strings.Split(read(t, a.Package.GoFiles[0]), "\n")
	for _, i := range set.Ignores {
		fmt.Fprintf(&out, "ignore %s (%s), whole function %t: %.18s\n", i.Kind, i.Reason, i.Func != nil, squeeze(source[i.Line-1]))
	}
	return out.String()
}

func names[T interface{ Name() string }](objects []T) (names []string) {
	for _, obj := range objects {
		names = append(names, obj.Name())
	}
	return names
}

func TestTargetSizesAndLimits(t *testing.T) {
	dir := t.TempDir()
	nested := func(depth int) string { return strings.Repeat("(", depth) + "ok" + strings.Repeat(")", depth) }
	write(t, filepath.Join(dir, "go.mod"), "module example\n")
	write(t, filepath.Join(dir, "p", "p.go"), strings.Join([]string{
		"package p",
		"//ai:requires n < 1<<40 // at `1<<40` `overflows int`",
		"//ai:requires " + nested(annot.MaxNesting),
		"//ai:requires " + nested(annot.MaxNesting+1) + " // at `ok` `nested too deeply; the limit is 64`",
		"//ai:requires " + strings.Repeat("!", annot.MaxLength-20) + "ok",
		"//ai:requires " + nested(1e6) + " // at `//ai:` `bytes long; the limit is 4096`",
		"//ai:requires 0 < " + strings.Repeat("square(", 60) + "n" + strings.Repeat(")", 60), // not inlined to 2^60 nodes
		"func f(n int, ok bool) {}",
		"func square(n int) int { return n * n }",
	}, "\n"))
	checkDiagnostics(t, analyze(t, dir, "GOARCH=386")["p"])
}
