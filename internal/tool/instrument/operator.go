package instrument

// This file audits the trusts of //ai:spec operator, at each use of the operator.

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/spec/annot"
)

// An operation is x op y, x op= y, x++ or x--.
type operation struct {
	x, y     ast.Expr // y is nil for 1
	op       token.Token
	from, to token.Pos // of the operator
	assigns  bool
}

func operationOf(n ast.Node) (operation, bool) {
	end := func(pos token.Pos, tok token.Token) token.Pos { return pos + token.Pos(len(tok.String())) }
	switch n := n.(type) {
	case *ast.BinaryExpr:
		return operation{n.X, n.Y, n.Op, n.OpPos, end(n.OpPos, n.Op), false}, true
	case *ast.AssignStmt:
		op := n.Tok - token.ADD_ASSIGN + token.ADD
		return operation{n.Lhs[0], n.Rhs[0], op, n.TokPos, end(n.TokPos, n.Tok), true}, token.ADD <= op && op <= token.AND_NOT
	case *ast.IncDecStmt:
		return operation{n.X, nil, n.Tok - token.INC + token.ADD, n.TokPos, n.End(), true}, true
	}
	return operation{}, false
}

// auditOperator turns x op y into func(a, b T) (c T) { c = a op b; tests; return }(x, y).
func (f *file) auditOperator(n ast.Node, stack []ast.Node) {
	if f.Annotations.Operators == nil {
		return
	}
	o, ok := operationOf(n)
	if !ok {
		return
	}
	specs := slices.DeleteFunc(slices.Clone(f.Annotations.Operators), func(spec *annot.Operator) bool {
		return spec.Op != o.op || !types.Identical(spec.Type, f.TypesInfo.TypeOf(o.x)) || o.y != nil && !types.Identical(spec.Type, f.TypesInfo.TypeOf(o.y))
	})
	if len(specs) == 0 {
		return
	}
	result := specs[0].Type
	if e, ok := n.(ast.Expr); ok {
		result = f.TypesInfo.TypeOf(e)
	}
	operandType, err := f.spell(specs[0].Type, n.Pos())
	resultType, resultErr := f.spell(result, n.Pos())
	if err != nil || resultErr != nil || o.assigns && !f.repeatable(o.x) || !f.canHoist(n, stack, o.x, o.y) {
		f.leftOut++
		return
	}
	names := []string{f.fresh(), f.fresh(), f.fresh()}
	fr := &frame{file: f, pos: n.Pos(), result: func(int) string { return names[2] }}
	fr.param = func(i int) (string, error) { return names[i], nil }
	for _, spec := range specs {
		c := &annot.Contract{Params: []*types.Var{spec.X, spec.Y}, Results: []*types.Var{spec.Result}, Lines: spec.Lines}
		for _, cl := range clauses(c) {
			if fr.add(c, cl, policy{kind: Promise}) != nil {
				f.leftOut++
			}
		}
	}
	compute := fmt.Sprintf("%s = %s %s %s", names[2], names[0], o.op, names[1])
	literal := fmt.Sprintf("func(%s, %s %s) (%s %s) { %s; return }(", names[0], names[1], operandType, names[2], resultType,
		strings.Join(slices.Concat(fr.entry, []string{compute}, fr.exit), "; "))
	switch {
	case !o.assigns:
		f.wrap(n.Pos(), n.End(), literal, ")")
		f.replace(o.from, o.to, ",")
	case o.y == nil:
		f.replace(o.from, o.to, " = "+literal+f.original(o.x)+", 1)")
	default:
		f.wrap(o.from, n.End(), "", ")")
		f.replace(o.from, o.to, "= "+literal+f.original(o.x)+", ")
	}
}
