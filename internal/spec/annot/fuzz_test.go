package annot_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"testing"

	"github.com/go-aivet/aivet/internal/program/purity"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/spec/probe"
)

// Each @ is a place for the fuzzer's comment.
const template = `@
package p

@
type T[E any] struct { buf []E; next *T[E] }

@
//ai:trust ensures true

type I interface {
	@
	M(i int) error
}

func pos(n int) bool { return n > 0 }

@
func (t *T[E]) F(a []int, s string, ok bool, c chan int) (n int, _ error) {
	@
	for i := range a {
		n += i @
	}
	return
}
`

// FuzzRead checks that any comment is read without a fault, that no
// directive is dropped in silence, and that positions stay within the comment.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"//ai:check pred len(a) > 0 && even(a[0]) => n == old(len(t.buf)) // remark",
		"//ai:ensures result1 == nil => pos(n) || s[1:] != \"//\"",
		"//ai:sample invariant 0 <= i < len(a)",
		"//ai:trust n ≥ 0 and not ok ==> <-c = 'x'",
		"//ai:check any(T[int]{buf: nil}) != min(1<<3, uint8(n)) //ai:ignore assert why",
		"//ai:spec (*p.T).F(t, a, s, _, c) (n, err)",
		"//ai:spec operator <<(a, b uint8) (c)",
		"//ai:option strict,convert",
		"//ai:check for i, v := range a { for range s { v < i } }",
		"//ai:trust invariant next == nil || len(self.buf) > 0 // because why",
		"//ai:ignore index see https://example.com",
		"// AI: chek len(append(a, 1)) > copy(a, s)",
		"/*ai:spec p.pos(n) (ok)*/",
	} {
		f.Add(seed)
	}
	f.Fuzz(checkComment)
}

// FuzzConditions nests well-formed pieces, to reach the type checker more often than random text does.
func FuzzConditions(f *testing.F) {
	heads := strings.Split("//ai:check |//ai:ensures |//ai:check invariant |//ai:pred ok => |//ai:requires |//ai:invariant |//ai:check for i, n := range _ {_} //", "|")
	leaves := strings.Fields(`a s ok n i t t.buf t.next c result1 nil 1 1.5 "x" E T[E] T[int] self buf I int any pos t.F`)
	shapes := strings.Fields(`old(_) even(_) len(_) min(_,_) new(_) append(_,_) _(_) _[_] _[_:_] _{_} _.buf _.(_) *_ &_ !_ []_
		(_==_) (_<_) (_+_) (_<<_) (_/_) (_&&_)`)
	f.Add([]byte{1, 38, 22, 6, 10}) // old(t.buf) == nil, where buf has a type parameter
	f.Fuzz(func(t *testing.T, choices []byte) {
		choose := func(from []string) string {
			if len(choices) == 0 {
				return from[0]
			}
			choice := from[int(choices[0])%len(from)]
			choices = choices[1:]
			return choice
		}
		comment := choose(heads) + "_"
		for strings.Contains(comment, "_") {
			comment = strings.Replace(comment, "_", choose(slices.Concat(leaves, shapes)), 1)
		}
		checkComment(t, comment)
	})
}

func checkComment(t *testing.T, comment string) {
	if !strings.HasPrefix(comment, "/") {
		return
	}
	cfg := load(strings.ReplaceAll(template, "@", comment))
	if cfg == nil || strings.ContainsAny(comment, "\r\n") {
		return
	}
	set := annot.Read(cfg)
	checkProblems(t, cfg, set)
	for _, inv := range set.Types {
		importer := new(annot.Set)
		importer.Import(set.Export())
		if got := importer.InvariantOf(inv.Self.Type()); len(got.Conds) != len(inv.Conds) {
			t.Errorf("an importer gets %d of %d conditions", len(got.Conds), len(inv.Conds))
		}
	}
	if strings.HasPrefix(comment, "//ai:check") && len(set.Points)+len(set.Problems) < 4 {
		t.Errorf("%d points and %d problems: a line was skipped", len(set.Points), len(set.Problems))
	}
	probe.Build(cfg.Fset, cfg.Pkg, cfg.Files, cfg.Info, set.Points)
}

func checkProblems(t *testing.T, cfg *annot.Config, set *annot.Set) {
	inComment := func(pos, end token.Pos) bool {
		for _, group := range cfg.Files[0].Comments {
			for _, c := range group.List {
				if c.Pos() <= pos && pos <= end && end <= c.End() {
					return true
				}
			}
		}
		return false
	}
	for _, p := range set.Problems {
		if strings.HasPrefix(p.Message, "internal error") || !inComment(p.Pos, p.End) {
			t.Errorf("%v: %s", cfg.Fset.Position(p.Pos), p.Message)
		}
		for _, fix := range p.SuggestedFixes {
			done := token.NoPos
			for _, e := range fix.TextEdits {
				if e.Pos < done || !inComment(e.Pos, e.End) {
					t.Errorf("the fix for %q has a stray edit", p.Message)
				}
				done = e.End
			}
		}
	}
}

// load returns nil if source is not a valid package.
func load(source string) *annot.Config {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "p.go", source, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return nil
	}
	files := []*ast.File{file}
	info := &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		Implicits: map[ast.Node]types.Object{}, Scopes: map[ast.Node]*types.Scope{},
		Selections: map[*ast.SelectorExpr]*types.Selection{}, Instances: map[*ast.Ident]types.Instance{},
	}
	pkg, err := new(types.Config).Check("p", fset, files, info)
	if err != nil {
		return nil
	}
	effects := purity.Analyze(pkg, files, info, nil)
	return &annot.Config{Fset: fset, Files: files, Pkg: pkg, Info: info, Effect: effects.Effect, Reads: effects.Reads}
}
