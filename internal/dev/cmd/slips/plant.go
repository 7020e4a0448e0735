package main

// This file lists the slips that can be planted in a package. It looks at syntax alone.

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/tool/driver"
)

const (
	offByOne      = "off by one"
	droppedSearch = "no test for -1"
	droppedLength = "no test of a length"
)

// A slip replaces one comparison.
type slip struct {
	kind       string
	pkg        string
	file       *file
	line       int
	start, end int // offsets
	with       string
}

type file struct {
	name    string
	content []byte
}

type line struct {
	File string
	Line int
}

func lineOf(pkg *driver.Package, pos token.Pos) line {
	p := pkg.Fset.Position(pos)
	return line{filepath.Base(p.Filename), p.Line}
}

func (s *slip) original() string { return string(s.file.content[s.start:s.end]) }

func (s *slip) String() string {
	return fmt.Sprintf("%s/%s:%d:#%d: %s => %s", s.pkg, filepath.Base(s.file.name), s.line, s.start, s.original(), s.with)
}

// source returns the file with the slip in it.
func (s *slip) source() []byte {
	return slices.Concat(s.file.content[:s.start], []byte(s.with), s.file.content[s.end:])
}

type planter struct {
	*driver.Package
	file  *file
	body  *ast.BlockStmt
	slips []*slip
}

func plant(pkg *driver.Package) ([]*slip, error) {
	p := &planter{Package: pkg}
	for _, syntax := range pkg.Syntax {
		name := pkg.Fset.File(syntax.Pos()).Name()
		content, err := os.ReadFile(name)
		if err != nil {
			return nil, err
		}
		p.file = &file{name, content}
		for _, decl := range syntax.Decls {
			if fn, ok := decl.(*ast.FuncDecl); ok && fn.Body != nil && !ast.IsGenerated(syntax) {
				p.function(fn.Body)
			}
		}
	}
	slices.SortStableFunc(p.slips, func(a, b *slip) int {
		if a.file != b.file {
			return strings.Compare(a.file.name, b.file.name)
		}
		return a.start - b.start
	})
	return p.slips, nil
}

func (p *planter) function(body *ast.BlockStmt) {
	p.body = body
	for n := range ast.Preorder(body) {
		switch n := n.(type) {
		case *ast.ForStmt:
			p.condition(n.Cond, true, false)
		case *ast.IfStmt:
			p.condition(n.Cond, !leaves(n.Body), true)
		}
	}
}

// leaves reports whether a block ends in a jump.
func leaves(b *ast.BlockStmt) bool {
	if len(b.List) == 0 {
		return false
	}
	switch last := b.List[len(b.List)-1].(type) {
	case *ast.ReturnStmt, *ast.BranchStmt:
		return true
	case *ast.ExprStmt:
		return strings.HasPrefix(types.ExprString(last.X), "panic(")
	}
	return false
}

// condition plants slips in e, which lets control through to what it guards when it has the value passes.
func (p *planter) condition(e ast.Expr, passes, droppable bool) {
	cmp, ok := ast.Unparen(e).(*ast.BinaryExpr)
	if !ok {
		return
	}
	if cmp.Op == token.LAND || cmp.Op == token.LOR {
		p.condition(cmp.X, cmp.Op == token.LAND, true)
		p.condition(cmp.Y, cmp.Op == token.LAND, true)
		return
	}
	from, to := p.Fset.Position(cmp.Pos()), p.Fset.Position(cmp.End())
	if from.Line != to.Line || !p.guardsAccess(cmp) {
		return
	}
	add := func(kind, with string) {
		p.slips = append(p.slips, &slip{kind, p.PkgPath, p.file, from.Line, from.Offset, to.Offset, with})
	}
	x, y := types.ExprString(cmp.X), types.ExprString(cmp.Y)
	basic, _ := p.TypesInfo.TypeOf(cmp.X).Underlying().(*types.Basic)
	isInt := basic != nil && basic.Kind() == types.Int

	weaker := map[token.Token]token.Token{token.LSS: token.LEQ, token.GTR: token.GEQ}
	if !passes {
		weaker = map[token.Token]token.Token{token.LEQ: token.LSS, token.GEQ: token.GTR}
	}
	if op, ok := weaker[cmp.Op]; ok && isInt {
		add(offByOne, fmt.Sprintf("%s %s %s", x, op, y))
	}
	switch isSign := y == "0" && (cmp.Op == token.LSS || cmp.Op == token.GEQ); {
	case !droppable:
	case strings.HasPrefix(x, "len(") || strings.HasPrefix(y, "len(") || y == `""`:
		add(droppedLength, fmt.Sprint(passes))
	case isInt && (y == "-1" || isSign):
		add(droppedSearch, fmt.Sprint(passes))
	}
}

// guardsAccess reports whether cmp names a variable that a later index or slice expression names too.
func (p *planter) guardsAccess(cmp *ast.BinaryExpr) bool {
	named := map[types.Object]bool{}
	for n := range ast.Preorder(cmp) {
		if _, ok := n.(*ast.FuncLit); ok {
			return false
		}
		if id, ok := n.(*ast.Ident); ok {
			_, named[p.TypesInfo.Uses[id]] = p.TypesInfo.Uses[id].(*types.Var)
		}
	}
	for access := range ast.Preorder(p.body) {
		switch access.(type) {
		case *ast.IndexExpr, *ast.SliceExpr:
			for n := range ast.Preorder(access) {
				if id, ok := n.(*ast.Ident); ok && id.Pos() > cmp.End() && named[p.TypesInfo.Uses[id]] {
					return true
				}
			}
		}
	}
	return false
}
