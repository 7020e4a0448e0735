package annot

// This file finds what each annotation of a file is attached to.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"sort"
)

// A layout relates the comments of a file to its syntax.
type layout struct {
	file *ast.File
	tok  *token.File

	// docs maps a doc comment to its *ast.FuncDecl, its top-level *ast.TypeSpec, or the *ast.Field of an interface method.
	docs map[*ast.CommentGroup]ast.Node

	// around maps a comment to the innermost node that holds it, if it is not at top level.
	around map[*ast.Comment]ast.Node

	parent    map[ast.Node]ast.Node // of the nodes that hold a comment
	firstCode map[int]token.Pos     // by line
	gotos     map[types.Object]bool // labels
}

// newLayout visits the file once, however many comments there are.
func newLayout(cfg *Config, file *ast.File, comments []*ast.Comment) *layout {
	l := &layout{
		file: file, tok: cfg.Fset.File(file.FileStart),
		docs: map[*ast.CommentGroup]ast.Node{}, around: map[*ast.Comment]ast.Node{},
		parent: map[ast.Node]ast.Node{}, firstCode: map[int]token.Pos{}, gotos: map[types.Object]bool{},
	}
	l.noteCode(file.Package)
	for _, decl := range file.Decls {
		l.noteTypes(decl)
		ast.PreorderStack(decl, []ast.Node{file}, func(n ast.Node, stack []ast.Node) bool {
			if _, ok := n.(*ast.CommentGroup); ok {
				return false
			}
			l.note(cfg.Info, n)
			i := sort.Search(len(comments), func(i int) bool { return comments[i].Pos() > n.Pos() })
			for ; i < len(comments) && comments[i].Pos() < n.End(); i++ {
				l.around[comments[i]], l.parent[n] = n, stack[len(stack)-1]
			}
			return true
		})
	}
	return l
}

func (l *layout) noteTypes(decl ast.Decl) {
	if group, ok := decl.(*ast.GenDecl); ok && group.Tok == token.TYPE {
		for _, spec := range group.Specs {
			l.docs[spec.(*ast.TypeSpec).Doc] = spec
		}
		if len(group.Specs) == 1 {
			l.docs[group.Doc] = group.Specs[0]
		}
	}
}

func (l *layout) note(info *types.Info, n ast.Node) {
	switch n := n.(type) {
	case *ast.FuncDecl:
		l.docs[n.Doc] = n
	case *ast.InterfaceType:
		for _, m := range n.Methods.List {
			if len(m.Names) == 1 {
				l.docs[m.Doc] = m
			}
		}
	case *ast.BranchStmt:
		if n.Tok == token.GOTO {
			l.gotos[info.Uses[n.Label]] = true
		}
	case *ast.EmptyStmt, *ast.LabeledStmt, *ast.CaseClause, *ast.CommClause:
		// These can end in a statement that has no text.
		l.noteCode(n.Pos())
		return
	}
	l.noteCode(n.Pos())
	l.noteCode(n.End() - 1)
}

func (l *layout) noteCode(pos token.Pos) {
	if line := l.line(pos); l.firstCode[line] == token.NoPos || pos < l.firstCode[line] {
		l.firstCode[line] = pos
	}
}

func (l *layout) line(pos token.Pos) int { return l.tok.PositionFor(pos, false).Line }

// trailing reports whether c has code before it on its line.
func (l *layout) trailing(c *ast.Comment) bool {
	first := l.firstCode[l.line(c.Pos())]
	return first.IsValid() && first < c.Pos()
}

// A gap is a place where a statement could stand.
type gap struct {
	owner ast.Node // a block or a clause
	list  []ast.Stmt
	index int              // of the next statement in list
	label *ast.LabeledStmt // the last label of list[index] that comes before the gap
}

// gapAt returns the gap that c is in.
func (l *layout) gapAt(c *ast.Comment) (g gap, ok bool) {
	g.owner = l.around[c]
	if label, ok := g.owner.(*ast.LabeledStmt); ok && label.Colon < c.Pos() {
		g.label = label
		for isLabeled(g.owner) {
			g.owner = l.parent[g.owner]
		}
	}
	switch l.parent[g.owner].(type) {
	case *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.SelectStmt:
		// A clause's node ends with its last statement, but the clause lasts until the next one.
		if body, ok := g.owner.(*ast.BlockStmt); ok {
			i := endedBy(body.List, c.Pos())
			if i == 0 {
				return g, false
			}
			g.owner = body.List[i-1]
		}
	}
	var start token.Pos
	switch owner := g.owner.(type) {
	case *ast.BlockStmt:
		start, g.list = owner.Lbrace, owner.List
	case *ast.CaseClause:
		start, g.list = owner.Colon, owner.Body
	case *ast.CommClause:
		start, g.list = owner.Colon, owner.Body
	default:
		return g, false
	}
	g.index = endedBy(g.list, c.Pos())
	return g, start < c.Pos()
}

// endedBy counts the statements that end at or before pos.
func endedBy(list []ast.Stmt, pos token.Pos) int {
	return sort.Search(len(list), func(i int) bool { return list[i].End() > pos })
}

func isLabeled(n ast.Node) bool {
	_, ok := n.(*ast.LabeledStmt)
	return ok
}

// Unlabel returns s without its labels.
func Unlabel(s ast.Stmt) ast.Stmt {
	for isLabeled(s) {
		s = s.(*ast.LabeledStmt).Stmt
	}
	return s
}

// loop returns the for statement that follows g, or nil.
func (g gap) loop() (loop ast.Stmt, body *ast.BlockStmt) {
	if g.index < len(g.list) {
		switch s := Unlabel(g.list[g.index]).(type) {
		case *ast.ForStmt:
			return s, s.Body
		case *ast.RangeStmt:
			return s, s.Body
		}
	}
	return nil, nil
}

// jump returns the keyword of the statement before g, if control never goes on from it.
func (g gap) jump() string {
	for _, s := range slices.Backward(g.list[:g.index]) {
		switch s := Unlabel(s).(type) {
		case *ast.EmptyStmt:
			continue
		case *ast.ReturnStmt:
			return "return"
		case *ast.BranchStmt:
			return s.Tok.String()
		}
		break
	}
	return ""
}

// gotoTarget returns the last label before g that a goto names, or nil.
func (l *layout) gotoTarget(info *types.Info, g gap) *ast.LabeledStmt {
	for s := g.label; s != nil; s, _ = l.parent[s].(*ast.LabeledStmt) {
		if l.gotos[info.Defs[s.Label]] {
			return s
		}
	}
	return nil
}

// scopeOf returns the scope of the statements of a block or clause.
func (l *layout) scopeOf(info *types.Info, owner ast.Node) *types.Scope {
	switch fn := l.parent[owner].(type) {
	case *ast.FuncDecl:
		owner = fn.Type
	case *ast.FuncLit:
		owner = fn.Type
	}
	return info.Scopes[owner]
}

// endsLine reports whether c is sure to have no code after it on its line.
func endsLine(fset *token.FileSet, file *ast.File, c *ast.Comment) bool {
	tok := fset.File(c.Pos())
	follows := func(pos token.Pos) bool {
		return pos >= c.End() && tok.PositionFor(pos, false).Line == tok.PositionFor(c.End(), false).Line
	}
	var around ast.Node = file
	for n := range ast.Preorder(file) {
		switch n.(type) {
		case *ast.File, *ast.CommentGroup, *ast.Comment:
			continue
		}
		if follows(n.Pos()) || follows(n.End()-1) {
			return false
		}
		if n.Pos() < c.Pos() && c.Pos() < n.End() {
			around = n
		}
	}
	// Elsewhere a comma, an operator or an else may follow, and those have no node.
	switch around.(type) {
	case *ast.File, *ast.BlockStmt, *ast.CaseClause, *ast.CommClause:
		return true
	}
	return false
}
