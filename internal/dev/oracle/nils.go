package oracle

// This file finds the site that answers for a nil panic, where that is not the one in the traceback.

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/go-aivet/aivet/internal/prove/verdict"
)

type dereference struct {
	operand    string
	typ        types.Type // of the operand; may be nil
	assigned   bool       // it is on the left of an assignment
	onReceiver bool       // it is of a receiver that its method never tests, for which callers answer
	isStatic   bool       // it is the call of a method with a pointer receiver
}

// mayFailFor reports whether the compiler may test d's operand in place of that of another site on its line.
// In *p = *q + 1 the load is the first to fail; but if p is q, the traceback shows the store.
func (d dereference) mayFailFor(other dereference) bool {
	if d.typ == nil || other.typ == nil {
		return false
	}
	return d.operand == other.operand || d.assigned && types.Identical(d.typ, other.typ)
}

// blameCaller returns the call that passed a nil receiver, if that is a site.
func (p *program) blameCaller(callers []int) []*Site {
	if len(callers) == 0 || callers[0] == 0 {
		return nil
	}
	for _, s := range p.marks[callers[0]-1].sites {
		if s.isStatic && s.onReceiver && !s.Status.Open() {
			return p.blameCaller(callers[1:])
		} else if s.isStatic {
			return []*Site{s}
		}
	}
	return nil
}

// describe returns what blame needs to know of a nil site.
func (r *rewriter) describe(site *verdict.Site) (d dereference) {
	info := r.pkg.TypesInfo
	if call, ok := site.Node.(*ast.CallExpr); ok {
		if fn := typeutil.StaticCallee(info, call); fn != nil && fn.Signature().Recv() != nil {
			_, d.isStatic = fn.Signature().Recv().Type().(*types.Pointer)
		}
	}
	operand := operandOf(site.Node)
	if operand == nil {
		return d
	}
	if conversion, ok := operand.(*ast.CallExpr); ok && info.Types[conversion.Fun].IsType() {
		operand = ast.Unparen(conversion.Args[0])
	}
	d.operand, d.typ, d.assigned = types.ExprString(operand), info.TypeOf(operand), r.assigned[site.Node]
	fn := site.Func
	for fn.Parent != nil {
		fn = fn.Parent
	}
	// Any variable of the receiver's type may have been assigned it.
	if _, isVariable := operand.(*ast.Ident); isVariable && fn.Object != nil && fn.Object.Signature().Recv() != nil {
		d.onReceiver = types.Identical(d.typ, fn.Object.Signature().Recv().Type()) && !r.testsReceiver(fn)
	}
	return d
}

// operandOf returns what must not be nil in n, or nil.
func operandOf(n ast.Node) ast.Expr {
	if call, ok := n.(*ast.CallExpr); ok {
		n = call.Fun
	}
	switch n := n.(type) {
	case *ast.SelectorExpr:
		return ast.Unparen(n.X)
	case *ast.StarExpr:
		return ast.Unparen(n.X)
	case *ast.IndexExpr:
		return ast.Unparen(n.X)
	case *ast.SliceExpr:
		return ast.Unparen(n.X)
	case ast.Expr:
		return ast.Unparen(n)
	}
	return nil
}

func (r *rewriter) testsReceiver(method *verdict.Func) bool {
	for n := range ast.Preorder(method.Syntax) {
		if test, ok := n.(*ast.BinaryExpr); ok && r.pkg.TypesInfo.Types[test.Y].IsNil() {
			if id, ok := test.X.(*ast.Ident); ok && r.pkg.TypesInfo.Uses[id] == method.Object.Signature().Recv() {
				return true
			}
		}
	}
	return false
}

// keepDynamic stops the compiler from making a call through a local interface a direct one. A nil pointer
// in the interface would then fail here, rather than in the method, and look like a nil interface.
func (r *rewriter) keepDynamic(call *ast.CallExpr) {
	method, ok := call.Fun.(*ast.SelectorExpr)
	if !ok {
		return
	}
	x := r.pkg.TypesInfo.Types[method.X]
	if id, ok := method.X.(*ast.Ident); ok && len(call.Args) == 0 && x.IsValue() && types.IsInterface(x.Type) {
		r.insertLast(id.Pos(), "aivet.Opaque(")
		r.insertFirst(id.End(), ")")
	}
}
