package fuzz

// This file keeps the smallest failure of each site, and confirms it.

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/format"
	"go/token"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/tool/findings"
	"github.com/go-aivet/aivet/internal/tool/fuzz/harness"
	"github.com/go-aivet/aivet/internal/tool/instrument"
	"github.com/go-aivet/aivet/internal/tool/report"
)

// A failure is an input that fails at a site, through no fault of the caller's.
type failure struct {
	campaign   *campaign
	site       *site
	trace      *trace
	input      []byte   // for a function of the package's own, a corpus file
	statements []string // the input as Go
}

func (f *failure) size() int { return len(strings.Join(f.statements, "")) }

func isGenerated(file string) bool { return path.Base(file) == targetsFile }

// examine returns nil for a panic that does not count.
func (c *campaign) examine(raw *harness.Failure) *failure {
	t := parseTrace(raw.Trace)
	if t == nil {
		return nil
	}
	s, index := c.table.locate(t, raw.Failing)
	if s == nil || s.ignored {
		return nil
	}
	f := &failure{campaign: c, site: s, trace: t, input: raw.Input}
	if c.plan == nil { // its author has said what a caller may do
		args := strings.Split(strings.TrimSpace(string(raw.Input)), "\n")[1:]
		f.statements = []string{c.name + " on " + commas(args)}
		return f
	}
	printed := c.plan.print(c.plan.Decode(raw.Input), raw.Steps)
	if c.judge.isMistake(s, t, index, c.plan.filled, printed.byHand, raw.Steps) {
		return nil
	}
	f.statements = printed.statements
	return f
}

func (s *Session) record(f *failure) {
	if f == nil {
		return
	}
	old := s.failures[f.site]
	if old != nil && old.size() <= f.size() {
		return
	}
	if s.failures[f.site] = f; f.site.id >= 0 {
		s.failed.add(f.site.id)
		s.reached.add(f.site.id)
	}
	if old == nil {
		s.Found(f.site.pkg.Fset.Position(f.site.Pos))
		s.changed()
	}
}

func (c *campaign) ownFailures() []*failure {
	list := slices.DeleteFunc(slices.Collect(maps.Values(c.failures)), func(f *failure) bool { return f.campaign != c })
	slices.SortFunc(list, func(a, b *failure) int {
		return cmp.Or(cmp.Compare(a.site.Pos, b.site.Pos), cmp.Compare(a.site.Kind, b.site.Kind))
	})
	return list
}

// shrink looks for smaller inputs. One that ends the process needs a new one for each try, and so gets few.
func (c *campaign) shrink(ctx context.Context) (err error) {
	const processTries = 60
	if c.plan == nil {
		return nil
	}
	job := harness.Job{Mode: harness.Reduce}
	for _, f := range c.ownFailures() {
		if !f.trace.async {
			job.Inputs = append(job.Inputs, f.input)
			continue
		}
		c.plan.Shrink(f.input, processTries, func(input []byte) bool {
			smaller, _, failed := c.once(ctx, input)
			err = cmp.Or(err, failed)
			c.record(smaller)
			return smaller != nil && smaller.site == f.site
		})
	}
	for len(job.Inputs) > 0 && err == nil && ctx.Err() == nil {
		var end *ending
		if end, err = c.execute(ctx, job, "-test.run=^"+workName+"$"); err == nil {
			job.Inputs = job.Inputs[max(end.tried, 1):] // past one whose variant ended the process
		}
	}
	return err
}

// confirm runs each failure in a process of its own. That of a generated target is
// compiled as the test that the user gets, against the user's code as it is.
func (c *campaign) confirm(ctx context.Context) error {
	list := c.ownFailures()
	if len(list) == 0 {
		return nil
	}
	replay := func(f *failure) (string, error) { return c.replayOwn(ctx, f.input) }
	if c.plan != nil {
		var files overlay
		if slices.ContainsFunc(list, func(f *failure) bool { return f.trace.isContract() }) {
			files = c.instrumented
		}
		files = files.withoutTests(c.pkg)
		for _, f := range list {
			files[f.testName()] = f.test()
		}
		binary, err := c.compile(ctx, c.pkg, files)
		if err != nil {
			return err
		}
		replay = func(f *failure) (string, error) { return c.runTest(ctx, binary, c.dir, "^"+f.testFunc()+"$"), nil }
	}
	for _, f := range list {
		output, err := replay(f)
		if err != nil {
			return err
		}
		if t := parseTrace(output); t != nil {
			if s, _ := c.table.locate(t, []int{f.site.id}); s == f.site {
				f.trace = t
				c.result.Findings = append(c.result.Findings, f.finding())
				continue
			}
		}
		c.result.Unconfirmed++
	}
	return ctx.Err()
}

// hash tells the tests of a package apart, and is the same when a later run finds the same input.
func (f *failure) hash() string {
	return fmt.Sprintf("%.4x", sha256.Sum256([]byte(strings.Join(f.statements, "\n"))))
}

func (f *failure) testFunc() string {
	words := strings.FieldsFunc(f.site.Func.Name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return "TestFuzzed_" + strings.Join(append(words, f.hash()), "_")
}

func (f *failure) testName() string {
	c := f.campaign
	if c.plan == nil {
		return filepath.Join(c.pkg.Dir, "testdata", "fuzz", c.name, "aivet-"+f.hash())
	}
	return filepath.Join(c.pkg.Dir, "fuzzed_"+f.hash()+"_test.go")
}

// test returns the content of a file that makes go test show the failure.
func (f *failure) test() []byte {
	if f.campaign.plan == nil {
		return f.input
	}
	body, imports, command := f.statements, []string{"testing"}, "go"
	if f.trace.async {
		body, imports = append(slices.Clip(body), "time.Sleep(100 * time.Millisecond) // the panic is in another goroutine"), append(imports, "time")
	}
	if f.trace.isContract() {
		command = "aivet"
	}
	decl := fmt.Sprintf("// aivet fuzz found this input, on which %s test failed in %s.\nfunc %s(t *testing.T) {\n%s\n}\n",
		command, f.site.Func.Name, f.testFunc(), strings.Join(body, "\n"))
	code := []byte(f.campaign.plan.file(decl, imports...))
	if formatted, err := format.Source(code); err == nil { // otherwise the compiler will say what is wrong
		return formatted
	}
	return code
}

func (f *failure) finding() Finding {
	const maxShown = 600
	s, input := f.site, strings.Join(f.statements, "; ")
	if len(input) > maxShown {
		input = strings.ToValidUTF8(input[:maxShown], "") + "…"
	}
	what := strings.TrimPrefix(f.trace.message, "runtime error: ")
	if f.trace.isContract() {
		what = strings.Replace(contractMessage.ReplaceAllString(what, ""), instrument.PreconditionMark, "", 1)
	} else if e, ok := s.Node.(ast.Expr); ok {
		what = oneLine(s.pkg.Fset, e) + ": " + what
	}
	located := &findings.Site{Site: s.Site}
	d := report.NewDiagnostic(s.pkg, "aifuzz", analysis.Diagnostic{
		Pos: s.Pos, End: located.End(), Category: string(s.Kind), Message: what + ": " + input + " panics",
	})
	d.Entry = located.Entry(s.pkg.PkgPath)
	if f.campaign.plan != nil {
		d.Test = string(f.test())
	}
	return Finding{d, f.testName(), f.test()}
}

func oneLine(fset *token.FileSet, e ast.Expr) string {
	var text strings.Builder
	format.Node(&text, fset, e) // it fails only on a node of another kind
	return strings.Join(strings.Fields(text.String()), " ")
}
