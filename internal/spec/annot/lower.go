package annot

// This file turns checked syntax into a tree of Nodes.

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

var boolType = types.Typ[types.Bool]

// A lowerer lowers a condition, or the body of a property.
type lowerer struct {
	*env
	info *types.Info
	cond *Cond // nil in a property
}

func (l lowerer) expr(e ast.Expr) *Node {
	if e == nil {
		return nil
	}
	e = ast.Unparen(e)
	tv := l.info.Types[e]
	var n *Node
	switch t := types.Default(tv.Type); {
	case tv.Value != nil:
		n = &Node{Op: Const, Type: t, Value: tv.Value}
	case tv.IsNil():
		n = &Node{Op: Nil, Type: t} // assigned gives it its real type
	default:
		n = l.operation(e, t)
	}
	if n.Syntax = e; l.cond != nil {
		n.Text = l.cond.Source(e)
	} else {
		n.Text = types.ExprString(e)
	}
	return n
}

// operation returns a new node for e, which has type t and is not constant.
func (l lowerer) operation(e ast.Expr, t types.Type) *Node {
	switch e := e.(type) {
	case *ast.Ident:
		return l.name(e, t)
	case *ast.SelectorExpr:
		if sel := l.info.Selections[e]; sel == nil {
			return l.name(e.Sel, t)
		} else if sel.Kind() == types.FieldVal {
			return selectPath(l.expr(e.X), sel.Index())
		}
	case *ast.StarExpr:
		return &Node{Op: Deref, Type: t, Args: []*Node{l.expr(e.X)}}
	case *ast.IndexExpr:
		if _, isInstance := t.(*types.Signature); !isInstance || !l.info.Types[e.Index].IsType() {
			return l.index(e, t)
		}
	case *ast.SliceExpr:
		x := l.expr(e.X)
		if _, ok := gotypes.Core(x.Type).(*types.Array); ok {
			x = address(x)
		}
		return &Node{Op: Slice, Type: t, Args: []*Node{x, l.expr(e.Low), l.expr(e.High), l.expr(e.Max)}}
	case *ast.UnaryExpr:
		return unary(e.Op, l.expr(e.X), t)
	case *ast.BinaryExpr:
		return binary(e.Op, l.expr(e.X), l.expr(e.Y), t)
	case *ast.CallExpr:
		return l.call(e, t)
	}
	return l.opaque(e, t)
}

func (l lowerer) name(id *ast.Ident, t types.Type) *Node {
	v, ok := l.info.Uses[id].(*types.Var)
	switch {
	case !ok:
		return l.opaque(id, t)
	case v.IsField(): // in a type's invariant
		_, path, _ := types.LookupFieldOrMethod(l.self.Type(), true, l.Pkg, v.Name())
		return selectPath(local(l.self), path)
	case isLocal(v):
		return local(v)
	}
	return &Node{Op: Global, Type: t, Var: v}
}

func local(v *types.Var) *Node { return &Node{Op: Local, Type: v.Type(), Var: v} }

func address(x *Node) *Node {
	return &Node{Op: Address, Type: types.NewPointer(x.Type), Args: []*Node{x}}
}

// pointee returns *x if x is a pointer, and otherwise x.
func pointee(x *Node) *Node {
	if p, ok := gotypes.Core(x.Type).(*types.Pointer); ok {
		return &Node{Op: Deref, Type: p.Elem(), Args: []*Node{x}}
	}
	return x
}

// selectPath follows a path of fields, through any pointers on the way.
func selectPath(x *Node, path []int) *Node {
	for _, i := range path {
		x = pointee(x)
		field := gotypes.Core(x.Type).(*types.Struct).Field(i)
		x = &Node{Op: Field, Type: field.Type(), Args: []*Node{x}, Var: field, Index: i}
	}
	return x
}

func (l lowerer) index(e *ast.IndexExpr, t types.Type) *Node {
	x, i := pointee(l.expr(e.X)), l.expr(e.Index)
	if m, ok := gotypes.Core(x.Type).(*types.Map); ok {
		return &Node{Op: Lookup, Type: t, Args: []*Node{x, assigned(i, m.Key())}}
	}
	return &Node{Op: Index, Type: t, Args: []*Node{x, i}}
}

func unary(op token.Token, x *Node, t types.Type) *Node {
	switch op {
	case token.NOT:
		return &Node{Op: Not, Type: t, Args: []*Node{x}}
	case token.AND:
		return address(x)
	case token.ARROW:
		return &Node{Op: Opaque, Type: t, Args: []*Node{x}}
	}
	return &Node{Op: Unary, Token: op, Type: t, Args: []*Node{x}}
}

func binary(op token.Token, x, y *Node, t types.Type) *Node {
	switch op {
	case token.LAND:
		return &Node{Op: And, Type: t, Args: []*Node{x, y}}
	case token.LOR:
		return &Node{Op: Or, Type: t, Args: []*Node{x, y}}
	case token.EQL, token.NEQ:
		x, y = assigned(x, y.Type), assigned(y, x.Type)
	}
	return &Node{Op: Binary, Token: op, Type: t, Args: []*Node{x, y}}
}

// assigned returns x as it is after an assignment to a variable of type t.
func assigned(x *Node, t types.Type) *Node {
	switch {
	case x.Op == Nil:
		return &Node{Op: Nil, Type: t, Text: x.Text, Syntax: x.Syntax}
	case isInterface(t) && !isInterface(x.Type):
		return &Node{Op: Convert, Type: t, Args: []*Node{x}}
	}
	return x
}

func isInterface(t types.Type) bool { return types.IsInterface(t) && !gotypes.IsTypeParam(t) }

var builtinOps = map[string]Op{"len": Len, "cap": Cap, "min": Min, "max": Max}

func (l lowerer) call(e *ast.CallExpr, t types.Type) *Node {
	if l.cond != nil && l.cond.Intrinsic(e) != "" {
		return l.intrinsic(e, t)
	}
	if l.info.Types[e.Fun].IsType() {
		if x := l.expr(e.Args[0]); x.Op != Nil {
			return &Node{Op: Convert, Type: t, Args: []*Node{x}}
		}
		return &Node{Op: Nil, Type: t}
	}
	switch callee := typeutil.Callee(l.info, e).(type) {
	case *types.Builtin:
		if op, ok := builtinOps[callee.Name()]; ok {
			n := &Node{Op: op, Type: t}
			for _, arg := range e.Args {
				n.Args = append(n.Args, pointee(l.expr(arg)))
			}
			return n
		}
	case *types.Func:
		if n := l.staticCall(e, callee.Origin(), t); n != nil {
			return n
		}
	}
	return l.opaque(e, t)
}

func (l lowerer) intrinsic(e *ast.CallExpr, t types.Type) *Node {
	if loop, body := forAllParts(e); loop != nil {
		variable := func(e ast.Expr) *types.Var {
			if id, ok := e.(*ast.Ident); ok && id.Name != "_" {
				return l.info.Defs[id].(*types.Var)
			}
			return nil
		}
		return &Node{Op: ForAll, Type: boolType, Key: variable(loop.Key), Elem: variable(loop.Value), Args: []*Node{pointee(l.expr(loop.X)), l.expr(body)}}
	}
	x := l.expr(e.Args[0])
	number := func(n int64) *Node { return &Node{Op: Const, Type: x.Type, Value: constant.MakeInt64(n)} }
	switch l.cond.Intrinsic(e) {
	case "nat":
		return binary(token.GEQ, x, number(0), t)
	case "even":
		return binary(token.EQL, binary(token.REM, x, number(2), x.Type), number(0), t)
	case "odd":
		return binary(token.NEQ, binary(token.REM, x, number(2), x.Type), number(0), t)
	}
	return &Node{Op: Old, Type: t, Args: []*Node{x}}
}

// staticCall returns nil if the call does not have one argument for each parameter, as in f(g()) or sum(1, 2).
func (l lowerer) staticCall(e *ast.CallExpr, callee *types.Func, t types.Type) *Node {
	sig := gotypes.Core(l.info.TypeOf(e.Fun)).(*types.Signature)
	if sig.Params().Len() != len(e.Args) || sig.Variadic() != e.Ellipsis.IsValid() || sig.Results().Len() != 1 {
		return nil
	}
	n := &Node{Op: Call, Type: t, Func: callee}
	if recv := callee.Signature().Recv(); recv != nil {
		fun, _ := ast.Unparen(e.Fun).(*ast.SelectorExpr)
		sel := l.info.Selections[fun]
		if sel == nil || sel.Kind() != types.MethodVal { // T.M(x)
			return nil
		}
		x := selectPath(l.expr(fun.X), sel.Index()[:len(sel.Index())-1])
		if types.IsInterface(recv.Type()) {
			n.Op = Invoke
		} else {
			x, n.TypeArgs = receiver(x, recv.Type())
		}
		n.Args = []*Node{x}
	} else {
		n.TypeArgs = slices.Collect(l.info.Instances[calledName(e.Fun)].TypeArgs.Types())
	}
	for i, arg := range e.Args {
		n.Args = append(n.Args, assigned(l.expr(arg), sig.Params().At(i).Type()))
	}
	if n.Op == Call {
		n.Body = l.inline(n)
	}
	return n
}

// receiver returns x, &x or *x, whichever a receiver of type want needs, and the type arguments of x's type.
func receiver(x *Node, want types.Type) (*Node, []types.Type) {
	value := pointee(x)
	var typeArgs []types.Type
	if named, ok := types.Unalias(value.Type).(*types.Named); ok {
		typeArgs = slices.Collect(named.TypeArgs().Types())
	}
	if _, wantsPointer := types.Unalias(want).(*types.Pointer); !wantsPointer {
		return value, typeArgs
	} else if value == x {
		return address(x), typeArgs
	}
	return x, typeArgs
}

// calledName returns the F of pkg.F[T].
func calledName(fun ast.Expr) *ast.Ident {
	switch fun := ast.Unparen(fun).(type) {
	case *ast.IndexExpr:
		return calledName(fun.X)
	case *ast.IndexListExpr:
		return calledName(fun.X)
	case *ast.SelectorExpr:
		return fun.Sel
	case *ast.Ident:
		return fun
	}
	return nil
}

// opaque returns a node whose Args are the values directly within e.
func (l lowerer) opaque(e ast.Expr, t types.Type) *Node {
	n := &Node{Op: Opaque, Type: t}
	if fn, ok := l.info.Uses[calledName(e)].(*types.Func); ok {
		n.Func = fn.Origin()
	}
	ast.Inspect(e, func(inner ast.Node) bool {
		operand, ok := inner.(ast.Expr)
		if !ok || inner == e || !l.info.Types[operand].IsValue() {
			_, isStatement := inner.(ast.Stmt)
			return !isStatement
		}
		n.Args = append(n.Args, l.expr(operand))
		return false
	})
	return n
}
