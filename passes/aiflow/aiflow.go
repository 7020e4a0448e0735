// Package aiflow defines an Analyzer that gives each site of a package its verdict.
package aiflow

import (
	"fmt"
	"go/ast"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/chcgen"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/fixpoint"
	"github.com/go-aivet/aivet/internal/program/sites"
	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/refute"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/spec/probe"
	"github.com/go-aivet/aivet/internal/unit"
	"github.com/go-aivet/aivet/passes/aispec"
)

// Analyzer reports nothing itself. Its result is for aivet's reporters.
var Analyzer = &analysis.Analyzer{
	Name:       "aiflow",
	Doc:        "infer numeric facts and decide each check",
	Requires:   []*analysis.Analyzer{options.Analyzer, aispec.Analyzer},
	FactTypes:  []analysis.Fact{new(funcFact), new(specsFact), new(exactFact)},
	Run:        run,
	ResultType: reflect.TypeFor[*refute.Subject](),
}

func init() { options.RegisterHosted(&Analyzer.Flags) }

func run(pass *analysis.Pass) (any, error) {
	opts, annots := options.Of(pass), pass.ResultOf[aispec.Analyzer].(*annot.Set)
	result := verdict.NewPackage(sites.Find(pass.Files, pass.TypesInfo, pass.TypesSizes))
	setOptions(result, opts, annots)
	pkg := probe.Build(pass.Fset, pass.Pkg, pass.Files, pass.TypesInfo, annots.Points)
	analyze(pass, &unit.Source{
		SSA: pkg, Files: pass.Files, Info: pass.TypesInfo, Sizes: pass.TypesSizes, Annots: annots, Verdicts: result,
		Assembly: assembly(pass, result), Standard: isStandard(pass),
		Options: opts,
	})
	slices.SortStableFunc(result.Sites, func(a, b *verdict.Site) int { return int(a.Pos - b.Pos) })
	subject := &refute.Subject{Verdicts: result}
	prepareSearch(pass, pkg, annots, subject)
	return subject, nil
}

// analyze decides the sites of src.Verdicts, and exports the package's facts.
func analyze(pass *analysis.Pass, src *unit.Source) {
	// In gopls, a panic here would silence every package that imports this one.
	defer func() {
		if fault := recover(); fault != nil {
			giveUp(src.Verdicts, fmt.Sprintf("internal error: %v", fault))
		}
	}()
	importFacts(pass, src)
	src.Contracts, src.NamesCapacity = src.Contracts || isAnnotated(src.Annots), src.NamesCapacity || namesCapacity(src.Annots)
	u, solved := decide(src)
	exportFacts(pass, src, u, solved)
	if src.Options.ExplainPkg == pass.Pkg.Path() {
		addLineFacts(pass, *src)
	}
}

func isAnnotated(annots *annot.Set) bool {
	return len(annots.Contracts)+len(annots.Specs)+len(annots.Operators)+len(annots.Points)+len(annots.Types) > 0
}

func namesCapacity(annots *annot.Set) bool {
	for line := range annots.Lines() {
		for cond := range line.Conds() {
			for n := range cond.Tree.Preorder() {
				if n.Op == annot.Cap || n.Op == annot.Slice || n.Op == annot.Call { // a property may name it
					return true
				}
			}
		}
	}
	return false
}

func decide(src *unit.Source) (*unit.Unit, *fixpoint.Result) {
	opts := src.Options
	domain, err := domains.New(opts.Domains...)
	if err != nil {
		panic(err) // the flag admits only known names
	}
	const maxTranslations = 6
	listed := len(src.Verdicts.Sites)
	src.Leeway = map[unit.Helper]unit.Leeway{}
	for n := 1; ; n++ {
		u := chcgen.Translate(src)
		solved := solve(u, fixpoint.Options{Domain: domain, Ideal: opts.Ideal, Speedup: opts.Speedup, Focus: focus{u.Checks, opts.Detail}})
		if n == maxTranslations || !moreLeeway(src, u, solved) {
			(&judge{src, u, solved}).decide()
			return u, solved
		}
		src.Verdicts.Sites = src.Verdicts.Sites[:listed]
	}
}

func setOptions(pkg *verdict.Package, flags options.Options, annots *annot.Set) {
	everywhere := annots.PackageOptions.Join(annot.Options{Strict: flags.Strict, Convert: flags.Convert, Speedup: flags.Speedup, Nil: flags.Nil})
	for _, fn := range pkg.Funcs {
		if fn.Options = everywhere; fn.Parent != nil {
			fn.Options = fn.Parent.Options
		} else if decl, ok := fn.Syntax.(*ast.FuncDecl); ok {
			fn.Options = everywhere.Join(annots.FuncOptions[decl])
		}
	}
}

func isStandard(pass *analysis.Pass) bool {
	first, _, _ := strings.Cut(pass.Pkg.Path(), "/")
	return (pass.Module == nil || pass.Module.Path == "" || pass.Module.Path == "std") && !strings.Contains(first, ".")
}

// assembly returns the text of the package's assembly files.
func assembly(pass *analysis.Pass, pkg *verdict.Package) (texts []string) {
	names, read := pass.OtherFiles, pass.ReadFile
	bodyless := func(fn *verdict.Func) bool {
		decl, ok := fn.Syntax.(*ast.FuncDecl)
		return ok && decl.Body == nil
	}
	if i := slices.IndexFunc(pkg.Funcs, bodyless); i >= 0 && (len(names) == 0 || read == nil) {
		// gopls does not list them.
		names, _ = filepath.Glob(filepath.Join(filepath.Dir(pass.Fset.File(pkg.Funcs[i].Pos).Name()), "*.s"))
		read = os.ReadFile
	}
	for _, name := range names {
		if strings.HasSuffix(name, ".s") && read != nil {
			if text, err := read(name); err == nil {
				texts = append(texts, string(text))
			}
		}
	}
	return texts
}
