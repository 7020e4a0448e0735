package sites

// This file decides which operations the type checker leaves undecided.

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

func (f *finder) variable(e ast.Expr) bool {
	tv, ok := f.info.Types[e]
	return ok && tv.Value == nil
}

func (f *finder) mayBeOutOfRange(x ast.Expr, operands ...ast.Expr) bool {
	tv := f.info.Types[x]
	if !tv.IsValue() {
		return false
	}
	indexable, fixed := false, true
	for _, t := range gotypes.Terms(tv.Type) {
		switch t.(type) {
		case *types.Array, *types.Pointer:
			indexable = true
		case *types.Slice, *types.Basic:
			indexable, fixed = true, tv.Value != nil
		}
	}
	for _, e := range operands {
		if indexable && e != nil && (!fixed || f.variable(e)) {
			return true
		}
	}
	return false
}

// needsOnlyLength reports whether loop has no second variable, even a blank one, and the length of its operand is constant.
func (f *finder) needsOnlyLength(loop *ast.RangeStmt) bool {
	t := f.info.TypeOf(loop.X)
	if t == nil || loop.Value != nil || types.IsInterface(t) || gotypes.Array(t) == nil {
		return false
	}
	constant := true
	ast.Inspect(loop.X, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.CallExpr:
			constant = constant && (!f.variable(n) || f.info.Types[n.Fun].IsType())
			return f.variable(n)
		case *ast.UnaryExpr:
			constant = constant && n.Op != token.ARROW
		}
		return true
	})
	return constant
}

func (f *finder) operator(op token.Token, y ast.Expr) (Kind, bool) {
	switch op {
	case token.QUO, token.REM, token.QUO_ASSIGN, token.REM_ASSIGN:
		return Divide, f.variable(y) && gotypes.MayBe(f.info.TypeOf(y), types.IsInteger)
	case token.SHL, token.SHR, token.SHL_ASSIGN, token.SHR_ASSIGN:
		if f.variable(y) {
			for _, t := range integers(f.info.TypeOf(y)) {
				if t.Info()&types.IsUnsigned == 0 {
					return Shift, true
				}
			}
		}
	}
	return "", false
}

func (f *finder) call(n *ast.CallExpr) {
	switch fun := f.info.Types[n.Fun]; {
	case len(n.Args) == 0:
	case fun.IsType() && f.variable(n.Args[0]):
		from := f.info.TypeOf(n.Args[0])
		if f.mayChangeValue(from, fun.Type) {
			f.add(Convert, n, n.Pos(), n.Lparen)
		} else if mayBeTooShort(from, fun.Type) {
			f.add(Index, n, bracket(n.Fun), n.Lparen)
		}
	case fun.IsBuiltin():
		id, _ := ast.Unparen(n.Fun).(*ast.Ident)
		if id == nil || id.Name != "make" || len(n.Args) < 2 {
			return
		}
		_, isMap := gotypes.Core(f.info.TypeOf(n.Args[0])).(*types.Map)
		if !isMap && (f.variable(n.Args[1]) || f.variable(n.Args[len(n.Args)-1])) {
			f.add(Make, n, n.Pos(), n.Lparen)
		}
	}
}

func (f *finder) mayChangeValue(from, to types.Type) bool {
	if types.Identical(from, to) {
		return false
	}
	for _, src := range integers(from) {
		for _, dst := range integers(to) {
			srcSize, dstSize := f.sizes.Sizeof(src), f.sizes.Sizeof(dst)
			srcSigned, dstSigned := src.Info()&types.IsUnsigned == 0, dst.Info()&types.IsUnsigned == 0
			if srcSize > dstSize || srcSigned && !dstSigned || srcSize == dstSize && srcSigned != dstSigned {
				return true
			}
		}
	}
	return false
}

func integers(t types.Type) (ints []*types.Basic) {
	for _, u := range gotypes.Terms(t) {
		if b, ok := u.(*types.Basic); ok && b.Info()&types.IsInteger != 0 && b.Info()&types.IsUntyped == 0 {
			ints = append(ints, b)
		}
	}
	return ints
}

// mayBeTooShort reports whether the conversion can be from a slice to an array that has elements.
func mayBeTooShort(from, to types.Type) bool {
	for _, src := range gotypes.Terms(from) {
		if _, ok := src.(*types.Slice); !ok {
			continue
		}
		for _, dst := range gotypes.Terms(to) {
			if a := gotypes.Array(dst); a != nil && a.Len() > 0 {
				return true
			}
		}
	}
	return false
}

// bracket returns the [ of an array type, or the start of a type that is named.
func bracket(typ ast.Expr) token.Pos {
	if star, ok := ast.Unparen(typ).(*ast.StarExpr); ok {
		typ = star.X
	}
	return ast.Unparen(typ).Pos()
}
