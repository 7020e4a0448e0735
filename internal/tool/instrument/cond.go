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
	old func(c *annot.Cond, e ast.Expr) string

	err *error // the first reason why some code cannot go there
}

func (p place) fail(err error) { *p.err = cmp.Or(*p.err, err) }

// code returns e, which is part of c, as it must be written at p.
func (p place) code(c *annot.Cond, e ast.Expr) string {
	var out strings.Builder
	done := e.Pos()
	upTo := func(pos token.Pos) { out.WriteString(c.Text[done-c.Expr.Pos() : pos-c.Expr.Pos()]) }
	put := func(n ast.Node, s string) {
		upTo(n.Pos())
		out.WriteString(s)
		done = n.End()
	}
	ast.Inspect(e, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.CallExpr:
			if name := c.Intrinsic(n); name == "old" {
				put(n, p.old(c, n.Args[0]))
				return false
			} else if name != "" {
				put(n, fmt.Sprintf("%s.%s(%s)", support, strings.ToUpper(name[:1])+name[1:], p.code(c, n.Args[0])))
				return false
			}
		case *ast.SelectorExpr:
			if c.Info.Selections[n] == nil { // pkg.Name
				if !p.local {
					put(n, p.object(c.Info.Uses[n.Sel]))
				}
				return false
			}
		case *ast.Ident:
			if obj := c.Info.Uses[n]; obj != nil {
				put(n, p.object(obj))
			}
		}
		return true
	})
	upTo(e.End())
	return out.String()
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

// truth returns c as an operand of type bool.
func (p place) truth(c *annot.Cond) string { return asBool(p.code(c, c.Expr), c.Info.TypeOf(c.Expr)) }

func asBool(code string, t types.Type) string {
	if _, ok := t.(*types.Basic); ok {
		return "(" + code + ")"
	}
	return support + ".Bool(" + code + ")"
}

func source(c *annot.Cond, e ast.Expr) string {
	return c.Text[e.Pos()-c.Expr.Pos() : e.End()-c.Expr.Pos()]
}

// mayPanic errs on the side of yes.
func mayPanic(c *annot.Cond, e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		switch n := n.(type) {
		case *ast.IndexExpr, *ast.SliceExpr, *ast.StarExpr, *ast.TypeAssertExpr, *ast.CompositeLit:
			return true
		case *ast.SelectorExpr:
			if sel := c.Info.Selections[n]; sel != nil && sel.Indirect() {
				return true
			}
		case *ast.BinaryExpr:
			if binaryMayPanic(c.Info, n) {
				return true
			}
		case *ast.CallExpr:
			if c.Intrinsic(n) == "" && !isPlainCall(c.Info, n) {
				return true
			}
		}
	}
	return false
}

func binaryMayPanic(info *types.Info, n *ast.BinaryExpr) bool {
	x, y := info.Types[n.X], info.Types[n.Y]
	switch n.Op {
	case token.QUO, token.REM, token.SHL, token.SHR:
		return y.Value == nil
	case token.EQL, token.NEQ: // an interface may hold a type that cannot be compared
		_, basic := x.Type.Underlying().(*types.Basic)
		return !basic && !x.IsNil() && !y.IsNil()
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
		alternatives = append(alternatives, p.truth(cond))
		c.mayPanic = c.mayPanic || mayPanic(cond, cond.Expr)
		c.values = p.addValues(c.values, cond)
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
