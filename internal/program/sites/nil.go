package sites

// This file finds the nil, nilmap and type sites. They start from go/ssa,
// which spells out the dereferences that syntax leaves implicit.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

// IsNil reports whether k is one of the kinds that only -nil lists.
func (k Kind) IsNil() bool { return k == Nil || k == NilMap || k == Type }

// Operand returns the value that makes instr panic by being nil, or of the wrong type. It is nil if there is none.
func Operand(instr ssa.Instruction) (ssa.Value, Kind) {
	switch instr := instr.(type) {
	case *ssa.FieldAddr:
		return instr.X, Nil
	case *ssa.Store:
		return instr.Addr, Nil
	case *ssa.UnOp:
		if instr.Op == token.MUL {
			return instr.X, Nil
		}
	case *ssa.IndexAddr:
		if mayBePointer(instr.X.Type()) {
			return instr.X, Nil
		}
	case *ssa.Slice:
		if mayBePointer(instr.X.Type()) {
			return instr.X, Nil
		}
	case *ssa.MapUpdate:
		return instr.Map, NilMap
	case *ssa.TypeAssert:
		if instr.CommaOk {
			break
		} else if types.Identical(instr.AssertedType, instr.X.Type()) && instr.Pos().IsValid() && isMethodValue(instr) {
			return instr.X, Nil
		}
		return instr.X, Type
	case ssa.CallInstruction:
		if _, builtin := instr.Common().Value.(*ssa.Builtin); !builtin {
			return instr.Common().Value, Nil
		}
	}
	return nil, ""
}

// isMethodValue reports whether v is the test by which go/ssa makes i.M panic for a nil interface i.
func isMethodValue(v *ssa.TypeAssert) bool {
	for _, use := range v.Block().Instrs {
		if bound, ok := use.(*ssa.MakeClosure); ok && bound.Pos() == v.Pos() {
			return true
		}
	}
	return false
}

func mayBePointer(t types.Type) bool {
	for _, u := range gotypes.Terms(t) {
		if _, ok := u.(*types.Pointer); ok {
			return true
		}
	}
	return false
}

// NeverNil reports whether the instruction that makes v shows that it is not nil.
func NeverNil(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.Alloc, *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Global, *ssa.FreeVar, *ssa.Function, *ssa.MakeClosure, *ssa.MakeMap:
		return true
	case *ssa.SliceToArrayPointer:
		array := gotypes.Array(v.Type())
		return array != nil && array.Len() > 0
	case *ssa.MakeInterface:
		return !types.IsInterface(v.X.Type()) // a type parameter may stand for an interface
	}
	return false
}

// MayBeSkipped reports whether instr may be one that go/ssa has and the program has not, since
// its result is of no use. Go does not evaluate p.array in "for i := range p.array", nor in unsafe.Sizeof(p.array).
func MayBeSkipped(instr ssa.Instruction) bool { return isIdle(instr, 0) }

func isIdle(instr ssa.Instruction, depth int) bool {
	const maxDepth = 8
	switch instr := instr.(type) {
	case *ssa.Call:
		builtin, ok := instr.Call.Value.(*ssa.Builtin)
		if !ok {
			return false
		} else if name := builtin.Name(); name == "Sizeof" || name == "Alignof" || name == "Offsetof" {
			return true
		}
	case *ssa.Phi, *ssa.Defer, *ssa.Go:
		return false
	}
	v, ok := instr.(ssa.Value)
	return ok && (depth == maxDepth || !slices.ContainsFunc(*v.Referrers(), func(use ssa.Instruction) bool { return !isIdle(use, depth+1) }))
}

// Anchor returns the position that stands for instr. An implicit one, such as the
// load in p.ValueMethod(), takes that of the instruction that uses its result.
func Anchor(instr ssa.Instruction) token.Pos {
	const maxDistance = 4
	for range maxDistance {
		if call, ok := instr.(ssa.CallInstruction); ok && call.Common().Pos().IsValid() {
			return call.Common().Pos()
		}
		v, ok := instr.(ssa.Value)
		if instr.Pos().IsValid() || !ok || len(*v.Referrers()) == 0 {
			break
		}
		instr = (*v.Referrers())[0]
	}
	return instr.Pos()
}

// A Dereference is the syntax of a nil, nilmap or type site.
type Dereference struct {
	Node    ast.Node
	Pos     token.Pos // the operator or the selector
	Operand ast.Expr
	Written bool // the source has a value here that its type allows to be nil
}

// EachDereference calls found with each piece of syntax under root that an instruction's Anchor may stand for.
// An anchor may come more than once: the last is the best.
func EachDereference(root ast.Node, info *types.Info, wanted func(anchor token.Pos) bool, found func(anchor token.Pos, d Dereference)) {
	offer := func(anchor token.Pos, n ast.Node, pos token.Pos, operand ast.Expr) {
		if wanted(anchor) {
			found(anchor, Dereference{n, pos, operand, mayBeNil(info, operand)})
		}
	}
	ast.Inspect(root, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.SelectorExpr:
			offer(n.Sel.Pos(), n, n.Sel.Pos(), n.X)
			if wanted(n.Pos()) && info.Selections[n] != nil && len(info.Selections[n].Index()) > 1 {
				offer(n.Pos(), n, n.Sel.Pos(), n.X) // through embedded fields
			}
		case *ast.StarExpr:
			offer(n.Star, n, n.Star, n.X)
		case *ast.IndexExpr:
			offer(n.Lbrack, n, n.Lbrack, n.X)
		case *ast.SliceExpr:
			offer(n.Lbrack, n, n.Lbrack, n.X)
		case *ast.TypeAssertExpr:
			offer(n.Lparen, n, n.Lparen-1, n.X)
		case *ast.RangeStmt:
			offer(n.For, n.X, n.Range, n.X)
			offer(n.X.Pos(), n.X, n.Range, n.X)
		case *ast.CallExpr:
			if !wanted(n.Lparen) {
				break
			}
			if sel, ok := ast.Unparen(n.Fun).(*ast.SelectorExpr); ok && info.Selections[sel] != nil && info.Selections[sel].Kind() == types.MethodVal {
				offer(n.Lparen, n, sel.Sel.Pos(), sel.X)
			} else {
				offer(n.Lparen, n, n.Lparen, n.Fun)
			}
		}
		return true
	})
}

// mayBeNil reports whether e is of a type that has nil, and is no literal, address or declared function.
func mayBeNil(info *types.Info, e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.FuncLit, *ast.CompositeLit, *ast.UnaryExpr:
		return false
	case *ast.Ident:
		if _, isVar := info.Uses[e].(*types.Var); !isVar {
			return false
		}
	case *ast.SelectorExpr:
		if _, isVar := info.Uses[e.Sel].(*types.Var); !isVar {
			return false
		}
	case *ast.IndexExpr, *ast.IndexListExpr: // perhaps an instance of a generic function
		if tv := info.Types[e]; !tv.Addressable() && !tv.HasOk() {
			return false
		}
	}
	if t := info.TypeOf(e); t != nil {
		switch t.Underlying().(type) {
		case *types.Pointer, *types.Interface, *types.Map, *types.Signature:
			return true
		}
	}
	return false
}
