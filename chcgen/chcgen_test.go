package chcgen_test

// What the clauses prove is tested through passes/aiflow. These tests are of their form.

import (
	"flag"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/tools/go/packages"

	"github.com/go-aivet/aivet/chcgen"
	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/sites"
	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/spec/probe"
	"github.com/go-aivet/aivet/internal/unit"
)

var patterns = flag.String("packages", "runtime reflect slices iter go/types math/big", "the `patterns` that TestLibrary translates")

func source(fset *token.FileSet, pkg *types.Package, files []*ast.File, info *types.Info, sizes types.Sizes) *unit.Source {
	return &unit.Source{
		SSA: probe.Build(fset, pkg, files, info, nil), Files: files, Info: info, Sizes: sizes, Annots: new(annot.Set),
		Verdicts: verdict.NewPackage(sites.Find(files, info, sizes)), Options: options.Options{Detail: true}, Fact: func(*types.Func) *unit.Fact { return nil },
	}
}

func translate(t *testing.T, arch, decls string) *unit.Unit {
	t.Helper()
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "p.go", "package p\n"+decls, 0)
	if err != nil {
		t.Fatal(err)
	}
	info := &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		Implicits: map[ast.Node]types.Object{}, Selections: map[*ast.SelectorExpr]*types.Selection{}, Scopes: map[ast.Node]*types.Scope{},
		Instances: map[*ast.Ident]types.Instance{}, FileVersions: map[*ast.File]string{},
	}
	config := types.Config{Importer: importer.Default(), Sizes: types.SizesFor("gc", arch)}
	pkg, err := config.Check("p", fset, []*ast.File{file}, info)
	if err != nil {
		t.Fatal(err)
	}
	return chcgen.Translate(source(fset, pkg, []*ast.File{file}, info, config.Sizes))
}

func TestClauses(t *testing.T) {
	for _, test := range []struct{ name, arch, decls, want string }{
		{
			"a loop is a tail call", "amd64",
			`func F(s []int) { for i := 0; i < len(s); i++ { s[i] = 0 } }`, `
proc F(len_s u49) () open
  var i i64.
  b0(len_s) :- b1(0, len_s).
  b1(i, len_s) :- i < len_s, check #0: 0 <= i && i < len_s [i, len_s], b1(i64(i + 1), len_s).
  b1(i, len_s) :- !(i < len_s), return().`,
		},
		{
			"sizes follow the target", "386",
			`func F(s string, i int) { print(s[i*2]) }`, `
proc F(len_s u31, i i32) () open
  var '2 i32.
  b0(len_s, i) :- '2 = i32(i * 2), check #0: 0 <= '2 && '2 < len_s ['2, len_s], return().`,
		},
		{
			"two loads of a field are one input", "amd64",
			`type T struct{ B []byte }
			func F(t *T) { if len(t.B) > 3 { print(t.B[3]) } }`, `
proc F(len_B u49) () open
  b0(len_B) :- len_B > 3, check #0: 3 < len_B [3, len_B], return().
  b0(len_B) :- !(len_B > 3), return().`,
		},
		{
			"an unknown call forgets the field", "amd64",
			`type T struct{ B []byte }
			func F(t *T, f func()) { if len(t.B) > 3 { f(); print(t.B[3]) } }`, `
proc F(len_B u49) () open
  var len_B'1 u49.
  b0(len_B) :- len_B > 3, check #0: 3 < len_B'1 [3, len_B'1], return().
  b0(len_B) :- !(len_B > 3), return().`,
		},
		{
			"what cannot affect a check is left out", "amd64",
			`func F(s []int, x float64, m map[int]int) { for k := range m { if x > 0 { print(k * k) } }; print(s[0]) }`, `
proc F(len_s u49) () open
  b0(len_s) :- b1(len_s).
  b1(len_s) :- b1(len_s).
  b1(len_s) :- check #0: 0 < len_s [0, len_s], return().`,
		},
		{
			"a check is assumed only after the others of its statement", "amd64",
			`func F(s []int) { print(s[1] + s[0]) }`, `
proc F(len_s u49) () open
  b0(len_s) :- sample #0: 1 < len_s [1, len_s], check #1: 0 < len_s [0, len_s], check: 1 < len_s, return().`,
		},
		{
			"a check that types decide needs no clause", "amd64",
			`func F(a *[16]int, b byte) { a[b&15] = 0 }`, ``,
		},
	} {
		t.Run(test.name, func(t *testing.T) {
			got := translate(t, test.arch, test.decls).Program.String()
			if diff := cmp.Diff(strings.TrimSpace(test.want), strings.TrimSpace(got)); diff != "" {
				t.Errorf("(-want +got)\n%s", diff)
			}
		})
	}
}

// TestLibrary translates real packages, and checks that the clauses are well formed and survive printing.
func TestLibrary(t *testing.T) {
	pkgs, err := packages.Load(&packages.Config{Mode: packages.LoadSyntax}, strings.Fields(*patterns)...)
	if err != nil || packages.PrintErrors(pkgs) > 0 {
		t.Fatal("loading:", err)
	}
	for _, pkg := range pkgs {
		src := source(pkg.Fset, pkg.Types, pkg.Syntax, pkg.TypesInfo, pkg.TypesSizes)
		u := chcgen.Translate(src)
		for _, fn := range src.Verdicts.Funcs {
			if fn.Reason != "" {
				t.Errorf("%s.%s: %s", pkg.PkgPath, fn.Name, fn.Reason)
			}
		}
		if err := u.Program.Validate(); err != nil {
			t.Errorf("%s: %v", pkg.PkgPath, err)
			continue
		}
		text := u.Program.String()
		if parsed, err := chc.Parse(text); err != nil {
			t.Errorf("%s: %v", pkg.PkgPath, err)
		} else if parsed.String() != text {
			t.Errorf("%s: its clauses change when printed and parsed", pkg.PkgPath)
		}
	}
}
