package chcgen

// This file puts the conditions of checks into the source's own words.

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/unit"
)

// describeCheck returns a text for each need and operand that fillCheck makes.
func (t *translator) describeCheck(site *verdict.Site) (needs []string, operands []unit.Name) {
	note := func(name string, constant bool) {
		if constant || slices.Contains(operands, unit.Name{Expr: name}) {
			name = ""
		}
		operands = append(operands, unit.Name{Expr: name})
	}
	text := func(e ast.Expr) string {
		base := ast.Unparen(e)
		for t.offsetFrom(base) != nil {
			base = t.offsetFrom(base)
		}
		note(types.ExprString(base), t.Info.Types[e].Value != nil)
		return types.ExprString(ast.Unparen(e))
	}
	length := func(e ast.Expr) string {
		name := "len(" + types.ExprString(ast.Unparen(e)) + ")"
		note(name, gotypes.Array(t.Info.TypeOf(e)) != nil || t.Info.Types[e].Value != nil)
		return name
	}
	switch n := site.Node.(type) {
	case *ast.IndexExpr:
		i := text(n.Index)
		needs = []string{i + " >= 0", i + " < " + length(n.X)}
	case *ast.SliceExpr:
		previous := ""
		for _, limit := range [...]ast.Expr{n.Low, n.High, n.Max} {
			if limit == nil {
				continue
			}
			next := text(limit)
			if needs = append(needs, previous+" <= "+next); previous == "" {
				needs[0] = next + " >= 0"
			}
			previous = next
		}
		limit := length(n.X)
		if _, isSlice := gotypes.Core(t.Info.TypeOf(n.X)).(*types.Slice); isSlice && n.High != nil {
			limit = "cap" + limit[len("len"):]
		}
		needs = append(needs, previous+" <= "+limit)
	case *ast.BinaryExpr:
		needs = []string{text(n.Y) + operandNeed(n.Op)}
	case *ast.AssignStmt:
		needs = []string{text(n.Rhs[0]) + operandNeed(n.Tok)}
	case *ast.CallExpr:
		switch site.Kind {
		case verdict.Make:
			n0 := text(n.Args[1])
			if needs = []string{n0 + " >= 0", ""}; len(n.Args) > 2 {
				needs[1] = n0 + " <= " + text(n.Args[2])
			}
		case verdict.Index:
			if array := gotypes.Array(t.Info.TypeOf(n)); array != nil {
				needs = []string{fmt.Sprintf("%s >= %d", length(n.Args[0]), array.Len())}
			}
		default:
			to, ok := t.partType(t.Info.TypeOf(n), unit.Value)
			if _, known := t.partType(t.Info.TypeOf(n.Args[0]), unit.Value); ok && known {
				x := text(n.Args[0])
				needs = []string{fmt.Sprintf("%s >= %v", x, rangeOf(to).Lo), fmt.Sprintf("%s <= %v", x, rangeOf(to).Hi)}
			}
		}
	}
	return needs, operands
}

// offsetFrom returns x if e is x plus or minus a constant, and otherwise nil. Facts about x read better than facts about e.
func (t *translator) offsetFrom(e ast.Expr) ast.Expr {
	sum, ok := ast.Unparen(e).(*ast.BinaryExpr)
	if ok && (sum.Op == token.ADD || sum.Op == token.SUB) && t.Info.Types[sum.Y].Value != nil && t.Info.Types[sum.X].Value == nil {
		return ast.Unparen(sum.X)
	}
	return nil
}

// removeOffsets makes the operands of a check those that describeCheck names.
func (f *function) removeOffsets(t *test, instr ssa.Instruction, at point) {
	var exprs []ast.Expr
	switch n := t.site.Node.(type) {
	case *ast.IndexExpr:
		exprs = []ast.Expr{n.Index}
	case *ast.SliceExpr:
		exprs = slices.DeleteFunc([]ast.Expr{n.Low, n.High, n.Max}, func(e ast.Expr) bool { return e == nil })
	case *ast.BinaryExpr:
		exprs = []ast.Expr{n.Y}
	case *ast.AssignStmt:
		exprs = n.Rhs
	case *ast.CallExpr:
		if exprs = n.Args; t.site.Kind == verdict.Make {
			exprs = n.Args[1:]
		}
	}
	if !slices.ContainsFunc(exprs, func(e ast.Expr) bool { return f.offsetFrom(e) != nil }) {
		return
	}
	// The values follow that of the slice or of the left operand, if there is one.
	values := slices.DeleteFunc(instr.Operands(nil), func(v *ssa.Value) bool { return *v == nil })
	switch instr.(type) {
	case *ssa.Index, *ssa.IndexAddr, *ssa.Slice, *ssa.BinOp:
		values = values[1:]
	}
	for i := range min(len(exprs), len(values), len(t.operands)) {
		v := *values[i]
		for e := f.offsetFrom(exprs[i]); e != nil; e = f.offsetFrom(e) {
			if sum, ok := v.(*ssa.BinOp); ok {
				v = sum.X
			} else {
				v = nil
			}
			t.operands[i] = f.index(f.value(v), at)
		}
	}
}

func operandNeed(op token.Token) string {
	if op == token.QUO || op == token.REM || op == token.QUO_ASSIGN || op == token.REM_ASSIGN {
		return " != 0"
	}
	return " >= 0"
}

// spread returns, for each conjunct, the text of the need that it came from.
func spread(texts []string, owners []int) []string {
	parts := make([]string, len(owners))
	for i, owner := range owners {
		if owner < len(texts) {
			parts[i] = texts[owner]
		}
	}
	return parts
}
