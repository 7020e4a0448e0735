package chcgen

// This file allows for the order of evaluation that Go leaves open.
//
// Calls happen in the order in which they are written, but a load or a check
// may be put off until the end of the call or statement that it is an operand
// of. go/ssa does each at once, and the compiler often does not.

import (
	"go/ast"
	"go/token"
	"slices"
	"sort"

	"golang.org/x/tools/go/ssa"
)

type order struct {
	scopes  []scope // by position, the outer first
	found   bool
	pending map[token.Pos]bool // the checks that are not certain to be done at their instruction
}

// A scope is a statement, a call or an operand of && or ||: all that is in it is done by its end.
type scope struct {
	node     ast.Node
	pos, end token.Pos
	own      token.Pos // of the instruction that ends it, if one does
	parent   int
	writers  []*write // within it, besides its own
	lastStep int      // within it, counted from 1
}

func (f *function) findScopes() {
	f.found = true
	if syntax := f.routine.Func.Syntax; syntax != nil {
		f.addScopes(syntax)
		return
	}
	for _, file := range f.Files {
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.GenDecl); ok && decl.Tok == token.VAR {
				f.addScopes(decl)
			}
		}
	}
	if !slices.IsSortedFunc(f.scopes, func(a, b scope) int { return int(a.pos - b.pos) }) {
		f.sortScopes()
	}
}

// sortScopes allows for files that were not parsed in order.
func (f *function) sortScopes() {
	slices.SortStableFunc(f.scopes, func(a, b scope) int { return int(a.pos - b.pos) })
	for i := range f.scopes {
		f.scopes[i].parent = f.enclosing(i-1, f.scopes[i].pos)
	}
}

func (f *function) addScopes(root ast.Node) {
	ast.PreorderStack(root, nil, func(n ast.Node, stack []ast.Node) bool {
		if _, literal := n.(*ast.FuncLit); literal || n == root {
			return n == root
		}
		if own, ok := f.opensScope(n, stack[len(stack)-1]); ok {
			pos := n.Pos()
			f.scopes = append(f.scopes, scope{node: n, pos: pos, end: n.End(), own: own, parent: f.enclosing(len(f.scopes)-1, pos)})
		}
		return true
	})
}

func (f *function) opensScope(n, parent ast.Node) (own token.Pos, ok bool) {
	switch n := n.(type) {
	case *ast.CallExpr:
		fun := f.Info.Types[n.Fun]
		if id, _ := ast.Unparen(n.Fun).(*ast.Ident); !fun.IsType() && (!fun.IsBuiltin() || id != nil && (id.Name == "append" || id.Name == "copy" || id.Name == "clear")) {
			return n.Lparen, true
		}
	case *ast.UnaryExpr:
		if n.Op == token.ARROW {
			return n.OpPos, true
		}
	case *ast.SendStmt:
		return n.Arrow, true
	case *ast.AssignStmt, *ast.IncDecStmt, *ast.ReturnStmt, *ast.ValueSpec:
		return token.NoPos, true
	}
	if _, isExpr := n.(ast.Expr); isExpr {
		switch parent := parent.(type) {
		case *ast.BinaryExpr:
			return token.NoPos, parent.Op == token.LAND || parent.Op == token.LOR
		case *ast.ExprStmt, *ast.IfStmt, *ast.ForStmt, *ast.RangeStmt, *ast.SwitchStmt, *ast.CaseClause:
			return token.NoPos, true
		}
	}
	return token.NoPos, false
}

// enclosing returns scope i or the nearest around it that has pos in it, or -1.
func (f *function) enclosing(i int, pos token.Pos) int {
	for i >= 0 && (pos < f.scopes[i].pos || f.scopes[i].end <= pos) {
		i = f.scopes[i].parent
	}
	return i
}

// scopeAt returns the innermost scope that has pos in it, or -1.
func (f *function) scopeAt(pos token.Pos) int {
	if !f.found {
		f.findScopes()
	}
	return f.enclosing(sort.Search(len(f.scopes), func(i int) bool { return f.scopes[i].pos > pos })-1, pos)
}

// callAt returns the call whose ( is at pos, or nil.
func (f *function) callAt(pos token.Pos) *ast.CallExpr {
	if i := f.scopeAt(pos); i >= 0 && f.scopes[i].own == pos {
		call, _ := f.scopes[i].node.(*ast.CallExpr)
		return call
	}
	return nil
}

func (f *function) noteWriter(w *write) {
	for i := f.scopeAt(w.pos); i >= 0; i = f.scopes[i].parent {
		if s := &f.scopes[i]; s.own != w.pos {
			s.writers = append(s.writers, w)
		}
	}
}

// rivals returns the writes that follow a load in go/ssa, but may come before it in the program.
func (f *function) rivals(load *ssa.UnOp, at point) []*write {
	pos := load.Pos()
	for addr := load.X; !pos.IsValid(); { // an implicit load takes the position of its selector
		field, ok := addr.(*ssa.FieldAddr)
		if !ok {
			pos = callOnReceiver(load)
			break
		}
		pos, addr = field.Pos(), field.X
	}
	if !pos.IsValid() || len(f.allWrites()) == 0 || !f.found {
		return nil
	}
	i := f.scopeAt(pos)
	if i < 0 {
		return nil
	}
	writers := f.scopes[i].writers
	return writers[sort.Search(len(writers), func(i int) bool { return at.before(writers[i].at) }):]
}

// callOnReceiver returns the position of the call p.m(), if load is the *p that it implies.
func callOnReceiver(load *ssa.UnOp) token.Pos {
	for _, use := range *load.Referrers() {
		if call, ok := use.(ssa.CallInstruction); ok && call.Common().Signature().Recv() != nil {
			return call.Common().Pos()
		}
	}
	return token.NoPos
}

// holdChecks delays the assumption of each check until the steps that may come before it are past.
func (f *function) holdChecks(steps []*step) {
	if len(steps) < 2 {
		return
	}
	for n, s := range steps {
		if s.scope = f.scopeAt(s.instr.Pos()); s.test != nil && s.test.site != nil {
			s.scope = f.scopeAt(s.test.site.Anchor)
			s.pos, s.end = s.test.site.Node.Pos(), s.test.site.Node.End()
		} else if s.scope >= 0 && f.scopes[s.scope].own == s.instr.Pos() {
			s.pos, s.end = f.scopes[s.scope].pos, f.scopes[s.scope].end
		}
		if s.scope >= 0 && s.test != nil && s.test.site != nil && isAssigned(s.test.site.Node, f.scopes[s.scope].node) {
			s.pos, s.end = f.scopes[s.scope].pos, f.scopes[s.scope].end
		}
		for i := s.scope; i >= 0; i = f.scopes[i].parent {
			f.scopes[i].lastStep = n + 1
		}
	}
	for n, s := range steps {
		if s.test == nil || s.test.site == nil || s.scope < 0 {
			continue
		}
		last := f.scopes[s.scope].lastStep - 1
		for last > n && steps[last].pos <= s.pos && s.end <= steps[last].end {
			last--
		}
		if last > n {
			if s.test.held = true; steps[last].at.block == s.at.block {
				steps[last].releases = append(steps[last].releases, s)
			}
			if f.pending == nil {
				f.pending = map[token.Pos]bool{}
			}
			f.pending[s.test.site.Anchor] = true
		}
	}
}

// isAssigned reports whether stmt assigns to n. That happens after all its operands are evaluated,
// unless it is like n += x, which reads n first.
func isAssigned(n, stmt ast.Node) bool {
	assign, ok := stmt.(*ast.AssignStmt)
	return ok && assign.Tok == token.ASSIGN && slices.ContainsFunc(assign.Lhs, func(lhs ast.Expr) bool { return ast.Unparen(lhs) == n })
}

// checkedAt reports whether the bounds of a slice or a make are certain to have been checked at its instruction.
func (f *function) checkedAt(v ssa.Value) bool { return !f.pending[v.Pos()] }
