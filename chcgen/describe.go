package chcgen

// This file puts the conditions of checks into the source's own words.

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/go-aivet/aivet/internal/gotypes"
	"github.com/go-aivet/aivet/internal/unit"
	"github.com/go-aivet/aivet/internal/verdict"
)

// describeCheck returns a text for each need and operand that fillCheck makes.
func (t *translator) describeCheck(site *verdict.Site) (needs []string, operands []unit.Name) {
	text := func(e ast.Expr) string {
		name := unit.Name{Expr: types.ExprString(ast.Unparen(e))}
		if operands = append(operands, name); t.Info.Types[e].Value != nil {
			operands[len(operands)-1] = unit.Name{}
		}
		return name.Expr
	}
	length := func(e ast.Expr) string {
		name := unit.Len.Of(types.ExprString(ast.Unparen(e)), nil)
		if operands = append(operands, name); gotypes.Array(t.Info.TypeOf(e)) != nil || t.Info.Types[e].Value != nil {
			operands[len(operands)-1] = unit.Name{}
		}
		return name.Expr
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
