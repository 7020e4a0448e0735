package instrument

// This file turns a condition into Go code.

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// A place is where the code for a condition goes.
type place struct {
	*file
	pos token.Pos

	// local is set if the condition was written for this scope, so that its names can stay.
	local bool

	// rename returns the code for a variable or type parameter, or "" if it needs none.
	rename func(types.Object) string

	// old returns the code for the value that e had on entry.
	old func(c *annot.Cond, e *annot.Node) string

	self string // in a type's invariant, the pointer to the value whose fields it names

	shown []value // by an enclosing for-all

	err *error // the first reason why some code cannot go there
}

func (p place) fail(err error) { *p.err = cmp.Or(*p.err, err) }

// code returns n, a part of c that the user wrote, as it must be written at p.
// It keeps that text but for the names, so that the compiler gives it Go's meaning.
func (p place) code(c *annot.Cond, n *annot.Node) string {
	nodes := map[ast.Node]*annot.Node{}
	for part := range n.Preorder() {
		nodes[part.Syntax] = part
	}
	var out strings.Builder
	done := n.Syntax.Pos()
	upTo := func(pos token.Pos) { out.WriteString(c.Text[done-c.Expr.Pos() : pos-c.Expr.Pos()]) }
	ast.PreorderStack(n.Syntax, nil, func(e ast.Node, stack []ast.Node) bool {
		s, changed := p.replacement(c, e, nodes)
		if isBareField(c, e, stack) {
			s = p.self + "." + s
		}
		if changed {
			upTo(e.Pos())
			out.WriteString(s)
			done = e.End()
		}
		return !changed
	})
	upTo(n.Syntax.End())
	return out.String()
}

// replacement returns the code for all of e, or false if its parts are to be looked at.
func (p place) replacement(c *annot.Cond, e ast.Node, nodes map[ast.Node]*annot.Node) (string, bool) {
	switch e := e.(type) {
	case *ast.CallExpr:
		name := c.Intrinsic(e)
		if name == "" {
			break
		}
		arg := nodes[ast.Unparen(e.Args[0])]
		if arg == nil { // within a constant such as len(old(array)), nothing is evaluated
			return "(" + p.code(c, &annot.Node{Syntax: e.Args[0]}) + ")", true
		} else if name == "old" {
			return p.old(c, arg), true
		}
		return fmt.Sprintf("%s.%s(%s)", support, strings.ToUpper(name[:1])+name[1:], p.code(c, arg)), true
	case *ast.SelectorExpr:
		if c.Info.Selections[e] == nil && p.local { // pkg.Name
			return c.Source(e), true
		} else if c.Info.Selections[e] == nil {
			return p.object(c.Info.Uses[e.Sel]), true
		}
	case *ast.Ident:
		obj := c.Info.Uses[e]
		if v, ok := obj.(*types.Var); obj == nil || ok && c.Declares(v) {
			break
		}
		return p.object(obj), true
	}
	return "", false
}

// isBareField reports whether e names a field of self: n does, but not the n of x.n or T{n: 0}.
func isBareField(c *annot.Cond, e ast.Node, stack []ast.Node) bool {
	id, _ := e.(*ast.Ident)
	if v, ok := c.Info.Uses[id].(*types.Var); !ok || !v.IsField() {
		return false
	} else if len(stack) == 0 {
		return true
	}
	switch parent := stack[len(stack)-1].(type) {
	case *ast.SelectorExpr:
		return parent.Sel != id
	case *ast.KeyValueExpr:
		return parent.Key != id || !isStruct(deref(c.Info.TypeOf(stack[len(stack)-2].(*ast.CompositeLit))))
	}
	return true
}

// written returns n or, if that is an implicit step, the operand that the user wrote.
func written(n *annot.Node) *annot.Node {
	for n.Syntax == nil {
		n = n.Args[0]
	}
	return n
}

func (p place) object(obj types.Object) string {
	if p.rename != nil {
		if s := p.rename(obj); s != "" {
			return s
		}
	}
	if p.local {
		return obj.Name()
	}
	if obj.Parent() == nil { // a field or method
		if !p.accessible(obj) {
			p.fail(fmt.Errorf("%s is not exported", obj.Name()))
		}
		return obj.Name()
	}
	s, err := p.spellObject(obj, p.pos)
	p.fail(err)
	return s
}

// holds returns a part of c as an operand of type bool.
func (p place) holds(c *annot.Cond, n *annot.Node) string {
	if n.Op == annot.ForAll {
		return p.forAll(c, n)
	}
	return asBool(p.code(c, n), n.Type)
}

func asBool(code string, t types.Type) string {
	if _, ok := t.(*types.Basic); ok {
		return "(" + code + ")"
	}
	return support + ".Bool(" + code + ")"
}

// mayPanic errs on the side of yes.
func mayPanic(cond *annot.Node) bool {
	for n := range cond.Preorder() {
		if stepMayPanic(n) {
			return true
		}
	}
	return false
}

// stepMayPanic leaves n's operands aside.
func stepMayPanic(n *annot.Node) bool {
	switch n.Op {
	case annot.Deref, annot.Index, annot.Lookup, annot.Slice, annot.Call, annot.Invoke, annot.Opaque:
		return true
	case annot.Convert: // of a slice to an array
		return gotypes.Array(n.Type) != nil
	case annot.Binary:
		x, y := n.Args[0], n.Args[1]
		switch n.Token {
		case token.QUO, token.REM, token.SHL, token.SHR:
			return y.Op != annot.Const
		case token.EQL, token.NEQ: // an interface may hold a type that cannot be compared
			_, basic := x.Type.Underlying().(*types.Basic)
			return !basic && x.Op != annot.Nil && y.Op != annot.Nil
		}
	}
	return false
}

// isPlainCall reports whether call is len, cap, min, max or a conversion of a number:
// arithmetic, which neither panics nor allocates, and which the compiler does not treat as a call.
func isPlainCall(info *types.Info, call *ast.CallExpr) bool {
	if info.Types[call].Value != nil {
		return true
	}
	fun := info.Types[call.Fun]
	if fun.IsType() {
		return gotypes.MayBe(fun.Type, types.IsNumeric|types.IsBoolean) && gotypes.MayBe(info.TypeOf(call.Args[0]), types.IsNumeric|types.IsBoolean)
	}
	id, ok := ast.Unparen(call.Fun).(*ast.Ident)
	return ok && fun.IsBuiltin() && (id.Name == "len" || id.Name == "cap" || id.Name == "min" || id.Name == "max")
}

// A claim is the code of a condition, ready to become a test.
type claim struct {
	code     string
	mayPanic bool
	cyclic   bool
	values   []value
}

// claim returns the claim that at least one of conds holds.
func (p place) claim(conds ...*annot.Cond) claim {
	var c claim
	var alternatives []string
	for _, cond := range conds {
		alternatives = append(alternatives, p.holds(cond, cond.Tree))
		c.mayPanic = c.mayPanic || mayPanic(cond.Tree)
		c.values = p.addValues(c.values, cond, cond.Tree)
	}
	c.code = strings.Join(alternatives, " || ")
	return c
}

// test returns an expression that is true, or fails t, which is an rt.Test of the given kind.
func (c claim) test(t string, kind Kind) string {
	code := fmt.Sprintf("(%s || %s.Fail(%s))", c.code, t, message(c.values))
	if c.mayPanic {
		code = fmt.Sprintf("%s.Holds(func() %s.Bool { return %s }, func() %[2]s.String { return %[4]s })", t, support, c.code, message(c.values))
	}
	if c.cyclic {
		code = fmt.Sprintf("(!%s.Outermost() || %[1]s.Guard(func() %[1]s.Bool { return %s }))", support, code)
	}
	if kind != Check {
		code = fmt.Sprintf("(%s.Reach() && %s)", t, code)
	}
	return code
}

// A policy says whether and how an annotation is tested.
type policy struct {
	kind    Kind // empty if it is not tested
	sampled bool
}

func (u *unit) policy(status annot.Status, proved bool) policy {
	switch {
	case status == annot.Trust && u.prog.Audit:
		return policy{kind: Promise}
	case proved && u.prog.Audit:
		return policy{kind: Proof}
	case proved || status == annot.Trust || status == annot.Sample && u.prog.Sample == 0:
		return policy{}
	}
	return policy{Check, status == annot.Sample && u.prog.Sample > 1}
}

// when returns an expression that runs test only if due, which may be empty for always.
func when(due, test string) string {
	if due == "" {
		return test
	}
	return fmt.Sprintf("(!%s || %s)", due, test)
}

// due returns the expression that picks the executions to test, or "" for all.
func (u *unit) due(p policy) string {
	if !p.sampled {
		return ""
	}
	return u.newSampler()
}
