package witness

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/spec/probe"
)

// search returns a witness for the bracket or operator that follows /**/ in the first file.
func search(t testing.TB, inputs Inputs, parseBackward bool, sources ...string) string {
	t.Helper()
	pkg := &Package{Fset: token.NewFileSet(), Files: make([]*ast.File, len(sources)), Sizes: types.SizesFor("gc", "amd64"), Annots: new(annot.Set)}
	order := slices.All(sources)
	if parseBackward {
		order = slices.Backward(sources)
	}
	var err error
	for i, source := range order {
		if pkg.Files[i], err = parser.ParseFile(pkg.Fset, string(rune('a'+i))+".go", "package p; "+source, parser.ParseComments); err != nil {
			t.Fatal(err)
		}
	}
	pkg.Info = &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		Implicits: map[ast.Node]types.Object{}, Instances: map[*ast.Ident]types.Instance{}, Scopes: map[ast.Node]*types.Scope{},
		Selections: map[*ast.SelectorExpr]*types.Selection{}, FileVersions: map[*ast.File]string{},
	}
	if pkg.Types, err = (&types.Config{Sizes: pkg.Sizes}).Check("example.com/p", pkg.Fset, pkg.Files, pkg.Info); err != nil {
		t.Fatal(err)
	}
	pkg.SSA = func() *ssa.Package { return probe.Build(pkg.Fset, pkg.Types, pkg.Files, pkg.Info, nil) }
	_, rest, _ := strings.Cut(sources[0], "/**/")
	site := pkg.Files[0].Comments[0].End() + token.Pos(strings.IndexAny(rest, "[/"))
	target := &Target{Sites: []token.Pos{site}, Effort: 300_000, AnyNumbers: true, Match: func(*interp.Failure) bool { return true }}
	if pkg.Search([]*Target{target}, inputs); target.Found == nil {
		return ""
	}
	return target.Found.Call
}

const magic = `func F(b []byte) byte {
	if len(b) < 6 || string(b[:4]) != "RIFF" || b[4] != 'x' { return 0 }
	return b/**/[6] }`

func TestSearch(t *testing.T) {
	for _, test := range []struct{ name, source, want string }{
		{"smallest input", `func F(row []int, i int) int { return row/**/[i] }`, "F(nil, 0)"},
		{"one number in all", `func F(n int) int { return 1 /**/ / (n - 123456789) }`, "F(123456789)"},
		{"magic bytes", magic, `F([]byte("RIFFx\x00"))`},
		{"through a caller", `func get(i int) int { return []int{1}/**/[i] }; func F(s string) int { return get(len(s) / 3) }`, `F("aaa")`},
		{"caller is safe", `func get(i int) int { return []int{1}/**/[i] }; func F() int { return get(0) }`, ""},
		{"earlier check fails first", `func F(row []int) int { _ = row[1]; return row/**/[0] }`, ""},
		{"earlier calls", `type T struct{ n int }
			func (t *T) Get() int { return [2]int{}/**/[t.n] }
			func (t *T) Next() { t.n++ }`, "func() { r := T{}; r.Next(); r.Next(); r.Get() }()"},
		{"hidden field", `type T struct{ n int }; func (t T) Get() int { return [2]int{}/**/[t.n] }`, ""},
		{"spare capacity", `func F(b []int) int { if cap(b) == 0 { return 0 }; return b/**/[0] }`, "F(make([]int, 0, 1))"},
		{"initialised table", `var table = []int{1, 2}; func init() { table = append(table, 3) }
			func F(i uint8) int { if i > 3 { return 0 }; return table/**/[i] }`, "F(3)"},
		{"table set elsewhere", `var table []int; func Set(t []int) { table = t }; func F() int { return table/**/[0] }`, ""},
	} {
		if got := search(t, Intended, false, test.source); got != test.want {
			t.Errorf("%s: got %q, want %q", test.name, got, test.want)
		}
	}
}

func TestZeroValuesOfConstructedTypes(t *testing.T) {
	const source = `type T struct{ n int }; func (t *T) Share() int { return 1 /**/ / t.n }; func New() *T { return &T{1} }`
	if got := search(t, Intended, false, source); got != "" {
		t.Errorf("with intended inputs: %s", got)
	}
	if got, want := search(t, Possible, false, source), "new(T).Share()"; got != want {
		t.Errorf("with possible inputs: got %q, want %q", got, want)
	}
}

// Loaders parse files concurrently, so their positions come in any order.
func TestOrderOfParsingDoesNotMatter(t *testing.T) {
	sources := []string{`func get(i int) int { return []int{}/**/[i] }`, `func A() { get(0) }`, `func B() { get(1) }`}
	forward, backward := search(t, Intended, false, sources...), search(t, Intended, true, sources...)
	if forward != backward || !strings.HasPrefix(forward, "A") {
		t.Errorf("got %q and %q, want A() twice", forward, backward)
	}
}

func BenchmarkSearch(b *testing.B) {
	for b.Loop() {
		search(b, Intended, false, magic)
	}
}
