// Package sites lists a package's functions and the operations in them that can fail.
//
// It works on syntax, so that dead code, which go/ssa drops, has sites too.
// Call and assert sites depend on contracts, and are added by chcgen.
package sites

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

// A Package lists functions and sites in the order of the source.
type Package struct {
	Funcs []*Func
	Sites []*Site
}

// A Func is a function, a function literal, or the package's initialisers.
type Func struct {
	Name   string
	Pos    token.Pos
	Syntax ast.Node
	Object *types.Func
	Parent *Func
}

// A Site is an operation that can fail.
type Site struct {
	Kind        Kind
	Pos         token.Pos // where it is reported
	Anchor      token.Pos // the position of its go/ssa instruction
	Node        ast.Node
	Func        *Func
	Unevaluated bool // Go skips it, as in an operand of unsafe.Sizeof
}

// Kind names what can go wrong at a site.
type Kind string

const (
	Index   Kind = "index"
	Slice   Kind = "slice"
	Divide  Kind = "divide"
	Shift   Kind = "shift"
	Make    Kind = "make"
	Convert Kind = "convert"
	Call    Kind = "call"
	Assert  Kind = "assert"
	Nil     Kind = "nil"
	NilMap  Kind = "nilmap"
	Type    Kind = "type"
)

// Find returns the functions and sites of files.
// The first function stands for the package's initialisers.
func Find(files []*ast.File, info *types.Info, sizes types.Sizes) *Package {
	initialisers := &Func{Name: "init"}
	pkg := &Package{Funcs: []*Func{initialisers}}
	top := &finder{pkg: pkg, info: info, sizes: sizes, fn: initialisers}
	for _, file := range files {
		ast.Walk(top, file)
	}
	return pkg
}

// A finder visits the body of one function.
type finder struct {
	pkg      *Package
	info     *types.Info
	sizes    types.Sizes
	fn       *Func
	literals int
	skipped  ast.Expr // the latest expression that is not evaluated
}

func (f *finder) Visit(n ast.Node) ast.Visitor {
	switch n := n.(type) {
	case *ast.FuncDecl:
		obj, ok := f.info.Defs[n.Name].(*types.Func)
		if !ok {
			return nil
		}
		return f.enter(&Func{Name: FuncName(obj), Pos: n.Name.Pos(), Syntax: n, Object: obj})
	case *ast.FuncLit:
		f.literals++
		name := fmt.Sprintf("%s$%d", f.fn.Name, f.literals)
		return f.enter(&Func{Name: name, Pos: n.Pos(), Syntax: n, Parent: f.fn})
	case *ast.RangeStmt:
		if f.needsOnlyLength(n) {
			f.skipped = n.X
		}
	case *ast.IndexExpr:
		if f.mayBeOutOfRange(n.X, n.Index) {
			f.add(Index, n, n.Lbrack, n.Lbrack)
		}
	case *ast.SliceExpr:
		if f.mayBeOutOfRange(n.X, n.Low, n.High, n.Max) {
			f.add(Slice, n, n.Lbrack, n.Lbrack)
		}
	case *ast.BinaryExpr:
		if kind, ok := f.operator(n.Op, n.Y); ok {
			f.add(kind, n, n.OpPos, n.OpPos)
		}
	case *ast.AssignStmt:
		if kind, ok := f.operator(n.Tok, n.Rhs[0]); ok {
			f.add(kind, n, n.TokPos, n.Pos())
		}
	case *ast.CallExpr:
		if f.call(n); gotypes.AsksLayout(f.info, n) && !f.skips(n.Pos()) {
			f.skipped = n
		}
	}
	return f
}

func (f *finder) enter(fn *Func) *finder {
	f.pkg.Funcs = append(f.pkg.Funcs, fn)
	return &finder{pkg: f.pkg, info: f.info, sizes: f.sizes, fn: fn}
}

func (f *finder) skips(pos token.Pos) bool {
	return f.skipped != nil && f.skipped.Pos() <= pos && pos < f.skipped.End()
}

func (f *finder) add(kind Kind, n ast.Node, pos, anchor token.Pos) {
	site := &Site{Kind: kind, Pos: pos, Anchor: anchor, Node: n, Func: f.fn}
	site.Unevaluated = f.skips(pos)
	f.pkg.Sites = append(f.pkg.Sites, site)
}

// FuncName returns F, T.M or (*T).M.
func FuncName(fn *types.Func) string {
	recv := fn.Signature().Recv()
	if recv == nil {
		return fn.Name()
	}
	t, format := types.Unalias(recv.Type()), "%s.%s"
	if p, ok := t.(*types.Pointer); ok {
		t, format = types.Unalias(p.Elem()), "(*%s).%s"
	}
	if named, ok := t.(*types.Named); ok {
		return fmt.Sprintf(format, named.Obj().Name(), fn.Name())
	}
	return fn.Name()
}
