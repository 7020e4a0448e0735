package witness

// This file reads what a declaration holds that bears on its inputs: constants, fields, and the outside world.

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/go-aivet/aivet/internal/program/construct"
	"github.com/go-aivet/aivet/internal/spec/library"
)

type contents struct {
	texts   []string // string and character constants
	numbers []int64  // constants that something is compared with
	reads   []*types.Var
	writes  []*types.Var      // the fields among reads that are assigned to, or whose address or elements are
	builds  []*types.TypeName // of which it has a literal that is not empty
	grows   bool              // it appends to a field, or adds to a map in one
	applies bool              // it calls a function value or a method of an interface
	outside bool              // it asks the library for something from outside the program
	args    bool              // that may be the command line

	messageEnd token.Pos // of the last call that makes an error, whose strings are no input
}

func (g *graph) contents(u *unit) *contents {
	if u.contents == nil {
		u.contents = new(contents)
		ast.Inspect(u.Node, func(n ast.Node) bool { return u.contents.add(g.info, n) })
	}
	return u.contents
}

// add notes what n holds, and reports whether its children may hold more.
func (c *contents) add(info *types.Info, n ast.Node) bool {
	switch n := n.(type) {
	case *ast.BasicLit:
		if n.Kind == token.CHAR || n.Kind == token.STRING && n.Pos() > c.messageEnd {
			c.addText(constant.MakeFromLiteral(n.Value, n.Kind, 0))
		}
	case *ast.Ident:
		c.addObject(info.Uses[n])
	case *ast.BinaryExpr:
		if n.Op.Precedence() == token.EQL.Precedence() {
			c.addNumber(info.Types[n.Y].Value)
		}
	case *ast.CaseClause:
		for _, e := range n.List {
			c.addNumber(info.Types[e].Value)
		}
	case *ast.AssignStmt:
		for _, lhs := range n.Lhs {
			if c.addWrite(info, lhs) && adds(info, lhs, n.Rhs[0]) {
				c.grows = true
			}
		}
	case *ast.CompositeLit:
		if named := construct.Named(info.TypeOf(n)); named != nil && len(n.Elts) > 0 {
			c.builds = appendNew(c.builds, named.Obj())
		}
	case *ast.IncDecStmt:
		c.addWrite(info, n.X)
	case *ast.UnaryExpr:
		if n.Op == token.AND {
			c.addWrite(info, n.X)
		}
	case *ast.CallExpr:
		return c.addCall(info, n)
	}
	return true
}

func (c *contents) addCall(info *types.Info, call *ast.CallExpr) bool {
	if fun := info.Types[call.Fun]; fun.IsValue() && !c.applies {
		c.applies = typeutil.StaticCallee(info, call) == nil
	}
	name, _ := call.Fun.(*ast.Ident)
	if sel, ok := call.Fun.(*ast.SelectorExpr); ok {
		name = sel.Sel
	}
	if name != nil && (strings.Contains(name.Name, "Err") || strings.HasPrefix(name.Name, "err") || name.Name == "New") {
		c.messageEnd = max(c.messageEnd, call.End())
	}
	switch fun := call.Fun.(type) {
	case *ast.Ident:
		if info.Types[fun].IsBuiltin() && (fun.Name == "delete" || fun.Name == "clear") {
			c.addWrite(info, call.Args[0])
		}
		return fun.Name != "panic" // whose message is no input
	case *ast.SelectorExpr:
		// b.buf.Write(p) may write the field buf.
		if method, ok := info.Uses[fun.Sel].(*types.Func); ok && hasPointerReceiver(method) {
			c.addWrite(info, fun.X)
		}
	}
	return true
}

// adds reports whether an assignment is x = append(...) or m[k] = v.
func adds(info *types.Info, lhs, rhs ast.Expr) bool {
	if index, ok := lhs.(*ast.IndexExpr); ok {
		_, isMap := info.TypeOf(index.X).Underlying().(*types.Map)
		return isMap
	}
	call, ok := rhs.(*ast.CallExpr)
	return ok && !call.Ellipsis.IsValid() && types.ExprString(call.Fun) == "append"
}

func hasPointerReceiver(fn *types.Func) bool {
	if recv := fn.Signature().Recv(); recv != nil {
		_, ok := types.Unalias(recv.Type()).(*types.Pointer)
		return ok
	}
	return false
}

func (c *contents) addObject(obj types.Object) {
	switch obj := obj.(type) {
	case *types.Const:
		if obj.Val().Kind() == constant.String {
			c.addText(obj.Val())
		}
	case *types.Var:
		if obj.IsField() {
			c.reads = appendNew(c.reads, obj.Origin())
		} else if obj.Pkg() != nil && obj.Pkg().Path() == "os" {
			c.args = c.args || obj.Name() == "Args"
			c.outside = c.outside || c.args || obj.Name() == "Stdin"
		}
	case *types.Func:
		if obj.Pkg() != nil && library.Standard(obj.Pkg().Path()) {
			c.args = c.args || obj.Pkg().Path() == "flag"
			c.outside = c.outside || c.args || library.Of(obj).Input
		}
	}
}

func (c *contents) addText(v constant.Value) {
	if v.Kind() == constant.String {
		c.texts = append(c.texts, constant.StringVal(v))
	} else if r, ok := constant.Int64Val(v); ok {
		c.texts = append(c.texts, string(rune(r)))
	}
}

func (c *contents) addNumber(v constant.Value) {
	if v != nil && v.Kind() == constant.Int {
		if n, ok := constant.Int64Val(v); ok {
			c.numbers = append(c.numbers, n)
		}
	}
}

// addWrite notes the field that an assignment to e changes, and reports whether there is one.
func (c *contents) addWrite(info *types.Info, e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.IndexExpr:
		return c.addWrite(info, e.X)
	case *ast.SelectorExpr:
		if field, ok := info.Uses[e.Sel].(*types.Var); ok && field.IsField() {
			c.writes = appendNew(c.writes, field.Origin())
			return true
		}
	}
	return false
}

// marks returns the single printable characters among the texts.
func (c *contents) marks() (marks []string) {
	for _, s := range c.texts {
		if len(s) == 1 && ' ' <= s[0] && s[0] <= '~' {
			marks = appendNew(marks, s)
		}
	}
	return marks
}

func appendNew[T comparable](list []T, x T) []T {
	if slices.Contains(list, x) {
		return list
	}
	return append(list, x)
}
