package witness

// This file finds which declarations mention which.

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/program/construct"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// A unit is a top-level function, variable specification or type.
type unit struct {
	ast.Node
	pos, end    token.Pos
	fn          *types.Func
	inTest      bool
	rank        int       // in the source: positions in different files depend on which was parsed first
	uses, users []*unit   // by rank
	contents    *contents // read on first use
}

func (u *unit) isInit() bool {
	return u.fn != nil && u.fn.Name() == "init" && u.fn.Signature().Recv() == nil
}

func (u *unit) isVar() bool {
	_, ok := u.Node.(*ast.ValueSpec)
	return ok
}

// isCalled reports whether any code but the tests mentions u.
func (u *unit) isCalled() bool {
	return slices.ContainsFunc(u.users, func(user *unit) bool { return !user.inTest })
}

// closure returns from, and what next leads to from there, nearest first, up to limit units.
func closure(from []*unit, limit int, next func(*unit) []*unit) []*unit {
	found, seen := slices.Clone(from), map[*unit]bool{}
	for _, u := range from {
		seen[u] = true
	}
	for i := 0; i < len(found) && len(found) < limit; i++ {
		for _, u := range next(found[i]) {
			if !seen[u] {
				seen[u], found = true, append(found, u)
			}
		}
	}
	return found
}

func uses(u *unit) []*unit { return u.uses }

type graph struct {
	info   *types.Info
	units  []*unit         // by rank
	sorted []*unit         // by position
	linked map[string]bool // names in //go:linkname
}

// calledFromLibrary lists the methods that interpreted library code may call on a value that it is given.
var calledFromLibrary = strings.Fields(`Len Less Swap Push Pop Read ReadByte Write Close
	String Error Set ServeHTTP UnmarshalJSON UnmarshalText`)

func newGraph(p *Package) *graph {
	g := &graph{info: p.Info, linked: map[string]bool{}}
	for _, file := range p.Files {
		g.addFile(p, file)
	}
	g.sorted = slices.SortedFunc(slices.Values(g.units), func(a, b *unit) int { return cmp.Compare(a.pos, b.pos) })

	methods := map[string][]*unit{}
	for _, u := range g.units {
		if u.fn == nil || u.fn.Signature().Recv() == nil {
			continue
		}
		methods[u.fn.Name()] = append(methods[u.fn.Name()], u)
		if recv := receiverType(u.fn); recv != nil && slices.Contains(calledFromLibrary, u.fn.Name()) {
			g.link(g.at(recv.Obj().Pos()), u)
		}
	}
	use := func(pos token.Pos, obj types.Object) {
		switch obj := obj.(type) {
		case *types.Func:
			if recv := obj.Signature().Recv(); recv != nil && types.IsInterface(recv.Type()) {
				from := g.at(pos)
				for _, method := range methods[obj.Name()] {
					g.link(from, method)
				}
			} else if obj.Pkg() == p.Types {
				g.link(g.at(pos), g.at(obj.Pos()))
			}
		case *types.Var, *types.TypeName:
			if obj.Parent() == p.Types.Scope() {
				g.link(g.at(pos), g.at(obj.Pos()))
			}
		}
	}
	for id, obj := range p.Info.Uses {
		use(id.Pos(), obj)
	}
	annotationUses(p.Annots, use)
	for _, u := range g.units {
		slices.SortFunc(u.uses, func(a, b *unit) int { return a.rank - b.rank })
		u.uses = slices.Compact(u.uses)
		for _, used := range u.uses {
			used.users = append(used.users, u)
		}
	}
	return g
}

func (g *graph) addFile(p *Package, file *ast.File) {
	inTest := strings.HasSuffix(p.Fset.Position(file.Package).Filename, "_test.go")
	add := func(n ast.Node) *unit {
		g.units = append(g.units, &unit{Node: n, pos: n.Pos(), end: n.End(), inTest: inTest, rank: len(g.units)})
		return g.units[len(g.units)-1]
	}
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			u := add(decl)
			u.fn, _ = p.Info.Defs[decl.Name].(*types.Func)
			if decl.Doc != nil {
				u.pos = decl.Doc.Pos() // contracts are part of it
			}
		case *ast.GenDecl:
			if decl.Tok == token.VAR || decl.Tok == token.TYPE {
				for _, spec := range decl.Specs {
					if u := add(spec); decl.Doc != nil && len(decl.Specs) == 1 {
						u.pos = decl.Doc.Pos() // invariants are part of it
					}
				}
			}
		}
	}
	for _, group := range file.Comments {
		for _, c := range group.List {
			if args, ok := strings.CutPrefix(c.Text, "//go:linkname "); ok {
				name, _, _ := strings.Cut(args, " ")
				g.linked[name] = true
			}
		}
	}
}

// annotationUses calls use for each name in a condition.
func annotationUses(set *annot.Set, use func(token.Pos, types.Object)) {
	for line := range set.Lines() {
		for cond := range line.Conds() {
			for _, obj := range cond.Info.Uses {
				use(line.Pos, obj)
			}
		}
	}
}

func (g *graph) link(from, to *unit) {
	if from != nil && to != nil && from != to {
		from.uses = append(from.uses, to)
	}
}

// at returns the unit that contains pos, or nil.
func (g *graph) at(pos token.Pos) *unit {
	i, _ := slices.BinarySearchFunc(g.sorted, pos, func(u *unit, pos token.Pos) int { return cmp.Compare(u.end-1, pos) })
	if i == len(g.sorted) || g.sorted[i].pos > pos {
		return nil
	}
	return g.sorted[i]
}

// isBuilt reports whether the package has a literal of t that sets some field.
func (g *graph) isBuilt(t *types.Named) bool {
	u := g.at(t.Obj().Pos())
	return u != nil && slices.ContainsFunc(u.users, func(user *unit) bool {
		return !user.inTest && slices.Contains(g.contents(user).builds, t.Obj())
	})
}

// receiverType returns the named type whose method fn is, or nil.
func receiverType(fn *types.Func) *types.Named {
	if recv := fn.Signature().Recv(); recv != nil {
		return construct.Named(recv.Type())
	}
	return nil
}
