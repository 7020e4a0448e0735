package purity

// This file finds the first effect in one function.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

type scanner struct {
	*Package
	info    *types.Info
	fn      *types.Func   // nil in a condition
	callees []*types.Func // of this package

	// Whether a local refers to new memory, or to a pure function, is known
	// only once all its assignments have been seen.
	relied []reliance
	owned  map[*types.Var]bool // false once it may hold anything else
}

// A reliance is an effect that happens unless v is owned.
type reliance struct {
	v *types.Var
	effect
}

func (s *scanner) scanBody(body *ast.BlockStmt) (e effect) {
	if body == nil {
		return effect{what: "has no Go body, so its effects are unknown"}
	}
	ast.Inspect(body, func(n ast.Node) bool {
		if e.what == "" {
			e = s.visit(n)
		}
		return e.what == ""
	})
	for _, r := range s.relied {
		if e.what == "" && !s.isOwned(r.v) {
			e = r.effect
		}
	}
	return e
}

func (s *scanner) visit(n ast.Node) effect {
	switch n := n.(type) {
	case *ast.GoStmt:
		return effect{what: "starts a goroutine"}
	case *ast.SendStmt, *ast.SelectStmt:
		return effect{what: "uses a channel"}
	case *ast.UnaryExpr:
		if n.Op == token.ARROW {
			return effect{what: "uses a channel"}
		} else if n.Op == token.AND {
			s.assigned(n.X, nil)
		}
	case *ast.SelectorExpr:
		// A method may take its receiver's address.
		if sel := s.info.Selections[n]; sel != nil && sel.Kind() == types.MethodVal {
			s.assigned(n.X, nil)
		}
	case *ast.IncDecStmt:
		return s.write(n.X)
	case *ast.AssignStmt:
		return s.assign(n.Lhs, n.Rhs)
	case *ast.ValueSpec:
		for i, name := range n.Names {
			if len(n.Values) == 0 {
				s.assigned(name, name)
			} else if len(n.Values) == len(n.Names) {
				s.assigned(name, n.Values[i])
			}
		}
	case *ast.RangeStmt:
		return s.rangeOver(n)
	case *ast.CallExpr:
		return s.call(n)
	}
	return effect{}
}

func (s *scanner) rangeOver(n *ast.RangeStmt) effect {
	for _, t := range gotypes.Terms(s.info.TypeOf(n.X)) {
		switch t.(type) {
		case *types.Chan:
			return effect{what: "uses a channel"}
		case *types.Signature:
			if e := s.use(n.X); e.what != "" {
				return e
			}
		}
	}
	return s.assign([]ast.Expr{n.Key, n.Value}, nil)
}

func (s *scanner) assign(lhs, rhs []ast.Expr) effect {
	for i, x := range lhs {
		if x == nil {
			continue
		}
		if len(rhs) == len(lhs) {
			s.assigned(x, rhs[i])
		} else {
			s.assigned(x, nil)
		}
		if e := s.write(x); e.what != "" {
			return e
		}
	}
	return effect{}
}

// local returns the variable that x names, if it is not a package's.
func (s *scanner) local(x ast.Expr) *types.Var {
	if id, ok := ast.Unparen(x).(*ast.Ident); ok {
		if v, ok := s.info.ObjectOf(id).(*types.Var); ok && v.Parent() != v.Pkg().Scope() {
			return v
		}
	}
	return nil
}

// assigned notes that x gets value, which is nil if unknown.
func (s *scanner) assigned(x, value ast.Expr) {
	v := s.local(x)
	if v == nil {
		return
	}
	if _, isBasic := v.Type().(*types.Basic); isBasic {
		return
	}
	if s.owned == nil {
		s.owned = map[*types.Var]bool{}
	}
	if value == nil || !s.isNew(value, v) {
		s.owned[v] = false
	} else if _, seen := s.owned[v]; !seen && v.Pos() == x.Pos() {
		s.owned[v] = true
	}
}

// isOwned counts a parameter of function type that is never assigned, for which the caller answers.
func (s *scanner) isOwned(v *types.Var) bool {
	owned, seen := s.owned[v]
	return owned || !seen && isFunc(v.Type()) && slices.Contains(slices.Collect(s.fn.Signature().Params().Variables()), v)
}

// isNew reports whether x is newly allocated or a literal function, or is part of what self refers to.
func (s *scanner) isNew(x ast.Expr, self *types.Var) bool {
	switch x := ast.Unparen(x).(type) {
	case *ast.CompositeLit, *ast.FuncLit:
		return true
	case *ast.UnaryExpr:
		_, isLiteral := ast.Unparen(x.X).(*ast.CompositeLit)
		return x.Op == token.AND && isLiteral
	case *ast.SliceExpr:
		return s.isNew(x.X, self)
	case *ast.Ident:
		return s.info.Types[x].IsNil() || self != nil && s.local(x) == self
	case *ast.CallExpr:
		if s.info.Types[x.Fun].IsType() {
			return s.info.Types[x.Args[0]].IsNil() || isString(s.info.TypeOf(x.Args[0]))
		}
		name := s.builtin(x)
		return name == "make" || name == "new" || name == "append" && s.isNew(x.Args[0], self)
	}
	return false
}

// write returns the effect of assigning to x.
func (s *scanner) write(x ast.Expr) effect {
	e := effect{what: "writes to %s", object: x}
	for {
		var base ast.Expr
		switch n := ast.Unparen(x).(type) {
		case *ast.Ident:
			if _, isVar := s.info.ObjectOf(n).(*types.Var); !isVar || s.local(n) != nil || n.Name == "_" {
				return effect{}
			}
			return e
		case *ast.StarExpr:
			return s.through(n.X, e)
		case *ast.IndexExpr:
			base = n.X
		case *ast.SelectorExpr:
			if sel := s.info.Selections[n]; sel == nil || sel.Indirect() && len(sel.Index()) > 1 {
				return e
			}
			base = n.X
		default:
			return e
		}
		switch s.info.TypeOf(base).Underlying().(type) {
		case *types.Array, *types.Struct:
			x = base
		default:
			return s.through(base, e)
		}
	}
}

// through returns e, unless ref may turn out to be the function's own.
func (s *scanner) through(ref ast.Expr, e effect) effect {
	if s.isNew(ref, nil) {
		return effect{}
	}
	if slice, ok := ast.Unparen(ref).(*ast.SliceExpr); ok {
		if _, isArray := s.info.TypeOf(slice.X).Underlying().(*types.Array); isArray {
			return s.write(slice.X)
		}
		return s.through(slice.X, e)
	}
	if v := s.local(ref); v != nil && s.fn != nil {
		s.relied = append(s.relied, reliance{v, e})
		return effect{}
	}
	return e
}

func (s *scanner) builtin(call *ast.CallExpr) string {
	if id, ok := ast.Unparen(call.Fun).(*ast.Ident); ok && s.info.Types[id].IsBuiltin() {
		return id.Name
	}
	return ""
}

func (s *scanner) call(call *ast.CallExpr) effect {
	if fun := s.info.Types[call.Fun]; fun.IsType() {
		return effect{}
	} else if fun.IsBuiltin() {
		switch s.builtin(call) {
		case "append", "clear", "copy", "delete":
			return s.through(call.Args[0], effect{what: "may write to %s", object: call.Args[0]})
		case "close":
			return effect{what: "uses a channel"}
		case "print", "println":
			return effect{what: "prints"}
		case "recover":
			if s.fn == nil {
				return effect{what: "can stop a panic"}
			}
		}
		return effect{}
	}
	e := s.use(call.Fun)
	for _, arg := range call.Args {
		if e.what == "" && isFunc(s.info.TypeOf(arg)) {
			if e = s.use(arg); e.what != "" && s.fn == nil {
				e = effect{what: "is passed %s, which is not known to be free of them", object: arg}
			}
		}
	}
	return e
}

// use returns the effect of calling x. That of a function of this package is settled later.
func (s *scanner) use(x ast.Expr) effect {
	e := effect{what: "calls %s, which is not known to be free of them", object: x}
	if s.fn == nil {
		e = effect{what: "is not known to be free of them"}
	}
	switch fn := s.function(x); {
	case fn == nil:
		return s.through(x, e)
	case isKnownPure(fn):
	case fn.Signature().Recv() != nil && types.IsInterface(fn.Signature().Recv().Type()):
		if s.fn == nil {
			e.what = "is an interface method, so its effects are unknown"
		}
		return e
	case fn.Pkg() == s.pkg:
		s.callees = append(s.callees, fn)
	case !fn.Exported() || !s.imported(fn):
		return e
	}
	return effect{}
}

// function returns the declared function or method that x names, or nil.
func (s *scanner) function(x ast.Expr) *types.Func {
	switch x := x.(type) {
	case *ast.ParenExpr:
		return s.function(x.X)
	case *ast.IndexExpr:
		return s.function(x.X)
	case *ast.IndexListExpr:
		return s.function(x.X)
	case *ast.SelectorExpr:
		return s.function(x.Sel)
	case *ast.Ident:
		if fn, ok := s.info.Uses[x].(*types.Func); ok {
			return fn.Origin()
		}
	}
	return nil
}

func isFunc(t types.Type) bool {
	_, ok := gotypes.Core(t).(*types.Signature)
	return ok
}

func isString(t types.Type) bool {
	b, ok := t.Underlying().(*types.Basic)
	return ok && b.Info()&types.IsString != 0
}
