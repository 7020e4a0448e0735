package probe_test

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/ssa/ssautil"

	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/spec/probe"
)

// Each annotation in the source ends with the probe's block and arguments.
const source = `package p

var table = []func(int){func(n int) {
	//ai:check n > 0 // entry: n
}}

func unread(c bool) {
	println := 1
	if c {
		println = 2
		//ai:check println == 2 // if.then: 2:int
	} else {
		//ai:check println == 1 // if.else: 1:int
	}
	//ai:check println > 0 && c // if.done: phi c
	x := 5 //ai:check x == 5 // if.done: 5:int
	_, _ = x, println
}

func loops(a []int) {
	//ai:check invariant i <= len(a) // for.loop: phi a
outer:
	for i := 0; i < len(a); i++ {
		//ai:check invariant j >= 0 // rangeindex.body: binop
		for j := range a {
			_ = j
			continue outer
		}
	}
}

func labels(n int) {
again:
	//ai:check n < 9 // again: phi
	for {
		if n++; n > 3 {
			goto again
		}
		break again
	}
}

func clauses[T any](v any, t T, c chan int) {
	switch v := v.(type) {
	case int:
		_ = v
		//ai:check v > 0 // typeswitch.body: extract
	default:
		//ai:check any(t) != nil // typeswitch.next: t
	}
	select {
	case x := <-c:
		_ = x
	//ai:check x > 0 // typeswitch.done: unop
	}
}

func dead(n int) {
	panic(n)
	//ai:check n > 0 // none
}

func iterate(seq func(func(int) bool)) {
	//ai:check invariant v > 0 // yield-loop: arg0
	for v := range seq {
		_ = v
	}
}
`

func TestProbes(t *testing.T) {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "p.go", source, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	files := []*ast.File{file}
	info := &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		Implicits: map[ast.Node]types.Object{}, Scopes: map[ast.Node]*types.Scope{}, FileVersions: map[*ast.File]string{},
		Selections: map[*ast.SelectorExpr]*types.Selection{}, Instances: map[*ast.Ident]types.Instance{},
	}
	pkg, err := new(types.Config).Check("p", fset, files, info)
	if err != nil {
		t.Fatal(err)
	}
	snapshot := func() string {
		var b bytes.Buffer
		ast.Fprint(&b, fset, files[0], nil)
		fmt.Fprint(&b, *info, *info.InitOrder[0])
		return b.String()
	}
	before := snapshot()
	set := annot.Read(&annot.Config{Fset: fset, Files: files, Pkg: pkg, Info: info})
	if len(set.Points) != strings.Count(source, "//ai:") {
		t.Fatalf("read %d points; problems: %v", len(set.Points), set.Problems)
	}
	probes := describeCalls(probe.Build(fset, pkg, files, info, set.Points))
	for _, p := range set.Points {
		rest, _, _ := strings.Cut(source[fset.Position(p.Pos).Offset:], "\n")
		_, want, _ := strings.Cut(rest, " // ")
		got, ok := probes[p.Pos]
		if !ok {
			got = "none"
		}
		if got != want {
			t.Errorf("%s: probe is %q, want %q", p.Text, got, want)
		}
	}
	if diff := cmp.Diff(before, snapshot()); diff != "" {
		t.Errorf("the syntax or its types changed:\n%s", diff)
	}
}

func describeCalls(pkg *ssa.Package) map[token.Pos]string {
	calls := map[token.Pos]string{}
	for fn := range ssautil.AllFunctions(pkg.Prog) {
		for _, block := range fn.Blocks {
			for _, instr := range block.Instrs {
				call, ok := instr.(*ssa.Call)
				if !ok {
					continue
				}
				text := block.Comment + ":"
				for _, arg := range call.Call.Args {
					if _, computed := arg.(ssa.Instruction); computed {
						text += " " + strings.ToLower(strings.TrimPrefix(fmt.Sprintf("%T", arg), "*ssa."))
					} else {
						text += " " + arg.Name()
					}
				}
				calls[call.Pos()] = text
			}
		}
	}
	return calls
}
