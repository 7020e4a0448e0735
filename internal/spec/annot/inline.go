package annot

// This file looks into small properties. With
//
//	func (r *Ring) ok() bool {
//		if len(r.buf) == 0 {
//			return true
//		}
//		return r.head < len(r.buf)
//	}
//
// the call q.ok() gets the Body len(q.buf) == 0 || q.head < len(q.buf). A summary
// of the function would join the two cases, and an importer cannot call it at all.

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

// maxInlined bounds the nodes of a Body, which could otherwise double with each call in f(f(f(x))).
const maxInlined = 400

// properties holds what the functions of a package return, in terms of their parameters.
type properties struct {
	decls  map[*types.Func]*ast.FuncDecl
	values map[*types.Func]*Node // nil for a function that is not a mere expression, or is being read
}

// inline returns the Body of call, or nil.
func (e *env) inline(call *Node) *Node {
	value := e.valueOf(call.Func)
	if value == nil {
		return nil
	}
	sig := call.Func.Signature()
	s := substitution{values: map[*types.Var]*Node{}, typeArgs: call.TypeArgs, typeParams: sig.TypeParams()}
	if sig.Recv() != nil {
		s.typeParams = sig.RecvTypeParams()
	}
	for i, param := range Inputs(sig) {
		s.values[param] = call.Args[i]
	}
	return small(s.node(value))
}

// small returns n, or nil if it is too large.
func small(n *Node) *Node {
	room := maxInlined
	var count func(*Node) bool
	count = func(n *Node) bool {
		if room--; room > 0 {
			n.Body.Inspect(count)
		}
		return room > 0
	}
	if n.Inspect(count); room <= 0 {
		return nil
	}
	return n
}

func (e *env) valueOf(fn *types.Func) *Node {
	if fn.Pkg() != e.Pkg || e.Info == nil {
		return nil
	}
	if e.properties == nil {
		e.properties = &properties{decls: map[*types.Func]*ast.FuncDecl{}, values: map[*types.Func]*Node{}}
		for _, file := range e.Files {
			for _, decl := range file.Decls {
				if decl, ok := decl.(*ast.FuncDecl); ok && decl.Body != nil {
					obj, _ := e.Info.Defs[decl.Name].(*types.Func)
					e.properties.decls[obj] = decl
				}
			}
		}
	}
	value, known := e.properties.values[fn]
	if decl := e.properties.decls[fn]; !known && decl != nil {
		e.properties.values[fn] = nil
		value = lowerer{env: e, info: e.Info}.returned(decl.Body.List, fn.Signature().Results().At(0).Type())
		if value != nil && !standsAlone(value, Inputs(fn.Signature())) {
			value = nil
		}
		e.properties.values[fn] = value
	}
	return value
}

// returned gives the value of statements that only define variables, branch and return, or nil.
func (l lowerer) returned(list []ast.Stmt, t types.Type) *Node {
	const maxStatements = 16
	if len(list) == 0 || len(list) > maxStatements {
		return nil
	}
	switch s := list[0].(type) {
	case *ast.ReturnStmt:
		if len(s.Results) == 1 {
			return assigned(l.expr(s.Results[0]), t)
		}
	case *ast.AssignStmt:
		return l.defining(s, l.returned(list[1:], t))
	case *ast.IfStmt:
		otherwise := list[1:]
		if block, ok := s.Else.(*ast.BlockStmt); ok {
			otherwise = block.List
		} else if s.Else != nil {
			otherwise = []ast.Stmt{s.Else}
		}
		yes, no := l.returned(s.Body.List, t), l.returned(otherwise, t)
		if s.Init == nil && yes != nil && no != nil && AllAre(t, types.IsBoolean) {
			return small(choice(l.expr(s.Cond), yes, no))
		}
	}
	return nil
}

// defining returns rest with the variables that s defines replaced by their values, or nil.
func (l lowerer) defining(s *ast.AssignStmt, rest *Node) *Node {
	if rest == nil || s.Tok != token.DEFINE || len(s.Lhs) != len(s.Rhs) {
		return nil
	}
	values := map[*types.Var]*Node{}
	for i, name := range s.Lhs {
		v, isNew := l.info.Defs[name.(*ast.Ident)].(*types.Var)
		if !isNew {
			return nil
		}
		values[v] = l.expr(s.Rhs[i])
	}
	if hasIdentity(rest) {
		return nil
	}
	return small(substitution{values: values}.node(rest))
}

// choice returns "if test then yes else no", for booleans.
func choice(test, yes, no *Node) *Node {
	logic := func(op token.Token, x, y *Node) *Node {
		n := binary(op, x, y, yes.Type)
		n.Text = operandText(x, op) + " " + op.String() + " " + operandText(y, op)
		return n
	}
	failed := &Node{Op: Not, Type: test.Type, Args: []*Node{test}, Text: "!(" + test.Text + ")"}
	switch {
	case yes.Op != Const:
		return logic(token.LOR, logic(token.LAND, test, yes), logic(token.LAND, failed, no))
	case constant.BoolVal(yes.Value):
		return logic(token.LOR, test, no)
	}
	return logic(token.LAND, failed, no)
}

func operandText(x *Node, op token.Token) string {
	if x.Op == Or && op == token.LAND {
		return "(" + x.Text + ")"
	}
	return x.Text
}

// standsAlone reports whether value keeps its meaning when arguments replace params.
func standsAlone(value *Node, params []*types.Var) bool {
	for n := range value.Preorder() {
		if n.Op == Opaque || n.Op == Local && !slices.Contains(params, n.Var) {
			return false
		}
	}
	return !hasIdentity(value)
}

// hasIdentity reports whether value takes the address of a local variable, which is not that of the value it was given.
func hasIdentity(value *Node) bool {
	for n := range value.Preorder() {
		if n.Op != Address {
			continue
		}
		x := n.Args[0]
		for x.Op == Field || x.Op == Index && gotypes.Array(x.Args[0].Type) != nil {
			x = x.Args[0]
		}
		if x.Op == Local {
			return true
		}
	}
	return false
}
