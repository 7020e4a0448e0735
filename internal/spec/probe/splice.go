package probe

// This file copies the nodes on the way to each point, and puts the probes in the copies.

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"reflect"
	"slices"

	"github.com/go-aivet/aivet/internal/spec/annot"
)

type splicer struct {
	pkg    *types.Package
	info   *types.Info
	points map[ast.Node][]*annot.Point // by Parent or Loop
	copies map[ast.Node]ast.Node       // has a key for each node that must be copied
}

func splice(pkg *types.Package, files []*ast.File, info *types.Info, points []*annot.Point) ([]*ast.File, *types.Info) {
	own := *info
	own.Types, own.Defs, own.Uses = maps.Clone(info.Types), maps.Clone(info.Defs), maps.Clone(info.Uses)
	own.Implicits, own.Selections = maps.Clone(info.Implicits), maps.Clone(info.Selections)
	own.FileVersions, own.InitOrder = maps.Clone(info.FileVersions), slices.Clone(info.InitOrder)
	s := &splicer{pkg: pkg, info: &own, points: map[ast.Node][]*annot.Point{}, copies: map[ast.Node]ast.Node{}}
	for _, p := range points {
		host := p.Parent
		if p.Loop != nil {
			host = p.Loop
		}
		s.points[host] = append(s.points[host], p)
	}
	files = slices.Clone(files)
	for i, file := range files {
		s.mark(file)
		files[i] = s.copy(file).(*ast.File)
	}
	for i, init := range own.InitOrder {
		own.InitOrder[i] = &types.Initializer{Lhs: init.Lhs, Rhs: s.copy(init.Rhs).(ast.Expr)}
	}
	return files, &own
}

// mark notes the hosts of points, and their ancestors.
func (s *splicer) mark(file *ast.File) {
	ast.PreorderStack(file, nil, func(n ast.Node, stack []ast.Node) bool {
		if s.points[n] != nil {
			s.copies[n] = nil
			for _, ancestor := range slices.Backward(stack) {
				if _, marked := s.copies[ancestor]; marked {
					break
				}
				s.copies[ancestor] = nil
			}
		}
		return true
	})
}

// copy returns n with its probes, which is n itself if it has none.
func (s *splicer) copy(n ast.Node) ast.Node {
	if done, marked := s.copies[n]; !marked {
		return n
	} else if done != nil {
		return done
	}
	v := reflect.New(reflect.TypeOf(n).Elem())
	v.Elem().Set(reflect.ValueOf(n).Elem())
	for i := range v.Elem().NumField() {
		s.copyChildren(v.Elem().Field(i))
	}
	dup := v.Interface().(ast.Node)
	s.copies[n] = dup
	rekey(s.info.Types, n, dup)
	rekey(s.info.Implicits, n, dup)
	rekey(s.info.Selections, n, dup)
	rekey(s.info.FileVersions, n, dup)
	s.insert(dup, s.points[n])
	return dup
}

func (s *splicer) copyChildren(field reflect.Value) {
	if field.Kind() == reflect.Slice && field.Len() > 0 {
		field.Set(reflect.AppendSlice(reflect.Zero(field.Type()), field))
		for i := range field.Len() {
			s.copyChildren(field.Index(i))
		}
	} else if child, ok := reflect.TypeAssert[ast.Node](field); ok {
		field.Set(reflect.ValueOf(s.copy(child)))
	}
}

func rekey[K comparable, V any](m map[K]V, old, dup ast.Node) {
	if key, ok := old.(K); ok {
		if value, ok := m[key]; ok {
			m[dup.(K)] = value
		}
	}
}

// insert puts the probes for points in n, which is a fresh copy of their host.
func (s *splicer) insert(n ast.Node, points []*annot.Point) {
	switch n := n.(type) {
	case *ast.BlockStmt:
		n.List = s.merge(n.List, points)
	case *ast.CaseClause:
		n.Body = s.merge(n.Body, points)
	case *ast.CommClause:
		n.Body = s.merge(n.Body, points)
	}
	if len(points) == 0 {
		return
	}
	switch n := n.(type) {
	case *ast.LabeledStmt:
		n.Stmt = s.after(points, n.Stmt, s.relabel(n))
	case *ast.RangeStmt:
		n.Body = s.after(points, n.Body, n.Body)
	case *ast.ForStmt:
		// for init; ; post { probes; if cond { body } else { break } }
		var rest ast.Stmt = n.Body
		if n.Cond != nil {
			rest = &ast.IfStmt{If: n.For, Cond: n.Cond, Body: n.Body, Else: &ast.BranchStmt{TokPos: n.Body.Rbrace, Tok: token.BREAK}}
		}
		n.Cond, n.Body = nil, s.after(points, n.Body, rest)
	}
}

// after returns a block, as wide as extent, in which stmt follows the probes.
func (s *splicer) after(points []*annot.Point, extent ast.Node, stmt ast.Stmt) *ast.BlockStmt {
	return &ast.BlockStmt{Lbrace: extent.Pos(), List: s.merge([]ast.Stmt{stmt}, points), Rbrace: extent.End() - 1}
}

// relabel returns n's statement under a new label, which takes over from n's in break and continue.
// Those need a label on the statement itself, and n's is about to be parted from it.
func (s *splicer) relabel(n *ast.LabeledStmt) ast.Stmt {
	old := s.info.Defs[n.Label]
	id := &ast.Ident{NamePos: n.Label.NamePos, Name: n.Label.Name}
	s.info.Defs[id] = types.NewLabel(id.NamePos, s.pkg, id.Name)
	for inner := range ast.Preorder(n.Stmt) {
		if b, ok := inner.(*ast.BranchStmt); ok && b.Tok != token.GOTO && s.info.Uses[b.Label] == old {
			s.info.Uses[b.Label] = s.info.Defs[id]
		}
	}
	return &ast.LabeledStmt{Label: id, Colon: n.Colon, Stmt: n.Stmt}
}

// merge returns list with a probe for each point, which come in the order of their Index.
func (s *splicer) merge(list []ast.Stmt, points []*annot.Point) []ast.Stmt {
	var merged []ast.Stmt
	done := 0
	for _, p := range points {
		merged = append(append(merged, list[done:p.Index]...), s.probe(p))
		done = p.Index
	}
	return append(merged, list[done:]...)
}

// probe returns println(p.Vars...), with as much type information as go/ssa reads.
func (s *splicer) probe(p *annot.Point) ast.Stmt {
	use := func(obj types.Object, t types.Type) *ast.Ident {
		id := &ast.Ident{NamePos: p.Pos, Name: obj.Name()}
		s.info.Uses[id], s.info.Types[id] = obj, types.TypeAndValue{Type: t}
		return id
	}
	call := &ast.CallExpr{Lparen: p.Pos, Rparen: p.End - 1}
	var params []*types.Var
	for _, v := range p.Vars {
		call.Args = append(call.Args, use(v, v.Type()))
		params = append(params, types.NewParam(token.NoPos, nil, "", v.Type()))
	}
	call.Fun = use(types.Universe.Lookup("println"), types.NewSignatureType(nil, nil, nil, types.NewTuple(params...), nil, false))
	s.info.Types[call] = types.TypeAndValue{Type: types.NewTuple()}
	return &ast.ExprStmt{X: call}
}
