package findings

// This file names diagnostics as a baseline does, and applies the baseline in hosts other than aivet's own driver.

import (
	"fmt"
	"go/ast"
	"go/types"
	"os"
	"path/filepath"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/baseline"
)

// Entry returns the baseline's name for a diagnostic at the site, which is in the package of the given path.
// Stored baselines hold these texts, so they must not change when messages do.
func (s *Site) Entry(pkgPath string) baseline.Entry {
	var expr string
	switch {
	case s.Line != nil:
		expr = describe(s.Line)
	case s.Node != nil:
		expr = spell(s.Node)
	case s.Duty != nil:
		expr = s.Duty.Callee.Name()
	}
	return newEntry(pkgPath, s.Func, string(s.Kind), expr)
}

func (f *finder) entry(fn *verdict.Func, kind, expr string) baseline.Entry {
	return newEntry(f.pass.Pkg.Path(), fn, kind, expr)
}

func newEntry(pkgPath string, fn *verdict.Func, kind, expr string) baseline.Entry {
	for fn.Parent != nil { // the number of a function literal changes when another is added
		fn = fn.Parent
	}
	return baseline.NewEntry(pkgPath, fn.Name, kind, expr)
}

// spell prints a site's syntax in a way that no layout of the source affects.
func spell(n ast.Node) string {
	switch n := n.(type) {
	case *ast.AssignStmt:
		return fmt.Sprintf("%s %s %s", spell(n.Lhs[0]), n.Tok, spell(n.Rhs[0]))
	case ast.Expr:
		return types.ExprString(ast.Unparen(n))
	}
	return ""
}

// withoutAccepted drops the diagnostics that the module's baseline accepts.
func (f *finder) withoutAccepted(list []Diagnostic) (kept []Diagnostic) {
	accepted, err := baseline.Read(baselineOf(f.pass))
	if err != nil { // gopls would hide an error that Run returned
		return []Diagnostic{f.aboutAivet(err.Error())}
	}
	entries := make([]baseline.Entry, len(list))
	for i, d := range list {
		entries[i] = d.Entry
	}
	for i, twins := range accepted.Surplus(entries) {
		d := list[i]
		for _, twin := range twins {
			d.Related = append(d.Related, analysis.RelatedInformation{Pos: list[twin].Pos, End: list[twin].End, Message: baseline.TwinNote})
		}
		kept = append(kept, d)
	}
	return kept
}

// baselineOf returns the name of the baseline for a package, or "".
func baselineOf(pass *analysis.Pass) string {
	if pass.Module != nil && pass.Module.Version != "" { // a dependency, whose baseline no cache key covers
		return ""
	}
	for _, file := range pass.Files {
		// What cgo generates lies outside the module, and leads back to it by //line comments.
		for _, adjusted := range []bool{false, true} {
			if name := baseline.Locate(filepath.Dir(pass.Fset.PositionFor(file.Package, adjusted).Filename)); name != "" {
				return name
			}
		}
	}
	// An overlay has replaced every file. Only go vet shows that, and it runs in the package's directory.
	dir, _ := os.Getwd()
	return baseline.Locate(dir)
}
