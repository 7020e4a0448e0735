package chcgen

// This file allows for the order of evaluation that Go leaves open.
//
// Calls happen in the order in which they are written, but a load or a check
// may be put off until the end of the call or statement that it is an operand
// of. go/ssa does each at once, and the compiler often does not.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"sort"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// An order knows which parts of one function's statements are certain to be done before which.
type order struct {
	info   *types.Info
	source *verdict.Func
	files  []*ast.File // which hold the code of the package's initialisers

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

func (o *order) findScopes() {
	o.found = true
	if syntax := o.source.Syntax; syntax != nil {
		o.addScopes(syntax)
		return
	}
	for _, file := range o.files {
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.GenDecl); ok && decl.Tok == token.VAR {
				o.addScopes(decl)
			}
		}
	}
	if !slices.IsSortedFunc(o.scopes, func(a, b scope) int { return int(a.pos - b.pos) }) {
		o.sortScopes()
	}
}

// sortScopes allows for files that were not parsed in order.
func (o *order) sortScopes() {
	slices.SortStableFunc(o.scopes, func(a, b scope) int { return int(a.pos - b.pos) })
	for i := range o.scopes {
		o.scopes[i].parent = o.enclosing(i-1, o.scopes[i].pos)
	}
}

func (o *order) addScopes(root ast.Node) {
	ast.PreorderStack(root, nil, func(n ast.Node, stack []ast.Node) bool {
		if _, literal := n.(*ast.FuncLit); literal || n == root {
			return n == root
		}
		if own, ok := o.opensScope(n, stack[len(stack)-1]); ok {
			pos := n.Pos()
			o.scopes = append(o.scopes, scope{node: n, pos: pos, end: n.End(), own: own, parent: o.enclosing(len(o.scopes)-1, pos)})
		}
		return true
	})
}

func (o *order) opensScope(n, parent ast.Node) (own token.Pos, ok bool) {
	switch n := n.(type) {
	case *ast.CallExpr:
		fun := o.info.Types[n.Fun]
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
func (o *order) enclosing(i int, pos token.Pos) int {
	for i >= 0 && (pos < o.scopes[i].pos || o.scopes[i].end <= pos) {
		i = o.scopes[i].parent
	}
	return i
}

// scopeAt returns the innermost scope that has pos in it, or -1.
func (o *order) scopeAt(pos token.Pos) int {
	if !o.found {
		o.findScopes()
	}
	return o.enclosing(sort.Search(len(o.scopes), func(i int) bool { return o.scopes[i].pos > pos })-1, pos)
}

// callAt returns the call whose ( is at pos, or nil.
func (o *order) callAt(pos token.Pos) *ast.CallExpr {
	if i := o.scopeAt(pos); i >= 0 && o.scopes[i].own == pos {
		call, _ := o.scopes[i].node.(*ast.CallExpr)
		return call
	}
	return nil
}

func (o *order) noteWriter(w *write) {
	for i := o.scopeAt(w.pos); i >= 0; i = o.scopes[i].parent {
		if s := &o.scopes[i]; s.own != w.pos {
			s.writers = append(s.writers, w)
		}
	}
}

// positionOfLoad returns where a load stands. An implicit one takes the position of its selector.
func positionOfLoad(load *ssa.UnOp) token.Pos {
	pos := load.Pos()
	for addr := load.X; !pos.IsValid(); {
		field, ok := addr.(*ssa.FieldAddr)
		if !ok {
			return callOnReceiver(load)
		}
		pos, addr = field.Pos(), field.X
	}
	return pos
}

// overtakers returns the writes that follow a read in go/ssa, but may come before it in the program.
func (o *order) overtakers(pos token.Pos, at point) []*write {
	if !pos.IsValid() || !o.found {
		return nil
	}
	i := o.scopeAt(pos)
	if i < 0 {
		return nil
	}
	writers := o.scopes[i].writers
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
func (o *order) holdChecks(steps []*step) {
	if len(steps) < 2 {
		return
	}
	for n, s := range steps {
		if s.scope = o.scopeAt(s.instr.Pos()); s.test != nil && s.test.site != nil {
			s.scope = o.scopeAt(s.test.site.Anchor)
			if s.pos, s.end = s.test.site.Pos, s.test.site.Pos; s.test.site.Node != nil {
				s.pos, s.end = s.test.site.Node.Pos(), s.test.site.Node.End()
			}
		} else if s.scope >= 0 && o.scopes[s.scope].own == s.instr.Pos() {
			s.pos, s.end = o.scopes[s.scope].pos, o.scopes[s.scope].end
		}
		if s.scope >= 0 && s.test != nil && s.test.site != nil && isAssigned(s.test.site.Node, o.scopes[s.scope].node) {
			s.pos, s.end = o.scopes[s.scope].pos, o.scopes[s.scope].end
		}
		for i := s.scope; i >= 0; i = o.scopes[i].parent {
			o.scopes[i].lastStep = n + 1
		}
	}
	for n, s := range steps {
		if s.test == nil || s.test.site == nil || s.scope < 0 {
			continue
		}
		last := o.scopes[s.scope].lastStep - 1
		for last > n && steps[last].pos <= s.pos && s.end <= steps[last].end {
			last--
		}
		if last > n {
			if s.test.held = true; steps[last].at.block == s.at.block {
				steps[last].releases = append(steps[last].releases, s)
			}
			if o.pending == nil {
				o.pending = map[token.Pos]bool{}
			}
			if !s.test.site.Kind.IsNil() {
				o.pending[s.test.site.Anchor] = true
			}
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
func (o *order) checkedAt(v ssa.Value) bool { return !o.pending[v.Pos()] }
