package witness

// This file finds which declarations mention which, and builds SSA for only those that a search can run.

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/spec/probe"
)

// A unit is a top-level function, variable specification or type.
type unit struct {
	ast.Node
	pos, end    token.Pos
	fn          *types.Func
	inTest      bool
	rank        int     // in the source: positions in different files depend on which was parsed first
	uses, users []*unit // by rank
}

func (u *unit) isInit() bool {
	return u.fn != nil && u.fn.Name() == "init" && u.fn.Signature().Recv() == nil
}

func (u *unit) isVar() bool {
	_, ok := u.Node.(*ast.ValueSpec)
	return ok
}

type graph struct {
	units    []*unit         // by rank
	sorted   []*unit         // by position
	linked   map[string]bool // names in //go:linkname
	embedded map[*unit]bool
	assembly bool // some function has no body
}

// calledFromLibrary lists the methods that interpreted library code may call on a value that it is given.
var calledFromLibrary = []string{"Len", "Less", "Swap", "Push", "Pop", "Read", "ReadByte", "Write"}

func newGraph(p *Package) *graph {
	g := &graph{linked: map[string]bool{}, embedded: map[*unit]bool{}}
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
			g.assembly = g.assembly || decl.Body == nil
		case *ast.GenDecl:
			if decl.Tok == token.VAR || decl.Tok == token.TYPE {
				for _, spec := range decl.Specs {
					u := add(spec)
					if v, ok := spec.(*ast.ValueSpec); ok && (embeds(decl.Doc) || embeds(v.Doc)) {
						g.embedded[u] = true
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

func embeds(doc *ast.CommentGroup) bool {
	return doc != nil && slices.ContainsFunc(doc.List, func(c *ast.Comment) bool { return strings.HasPrefix(c.Text, "//go:embed") })
}

// annotationUses calls use for each name in a condition.
func annotationUses(set *annot.Set, use func(token.Pos, types.Object)) {
	var lines []*annot.Line
	for _, c := range set.Contracts {
		lines = append(lines, c.Lines...)
	}
	for _, p := range set.Points {
		lines = append(lines, p.Line)
	}
	for _, line := range lines {
		for _, cond := range []*annot.Cond{line.Pre, line.Post} {
			if cond != nil {
				for _, obj := range cond.Info.Uses {
					use(line.Pos, obj)
				}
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

// setOutside reports whether a variable may be given its value by the linker or by assembly.
func (g *graph) setOutside(v types.Object) bool {
	u := g.at(v.Pos())
	if u == nil || g.embedded[u] || g.linked[v.Name()] {
		return true
	}
	spec, ok := u.Node.(*ast.ValueSpec)
	return !ok || g.assembly && spec.Values == nil
}

// needed returns the units that running roots may need: what they mention, and what initialises that.
func (g *graph) needed(roots []*unit) map[*unit]bool {
	needed, touches := map[*unit]bool{}, map[*unit]bool{}
	var upward []*unit
	for len(roots)+len(upward) > 0 {
		if n := len(roots); n > 0 {
			u := roots[n-1]
			if roots = roots[:n-1]; !needed[u] {
				needed[u], roots = true, append(roots, u.uses...)
				if u.isVar() {
					upward = append(upward, u)
				}
			}
			continue
		}
		u := upward[len(upward)-1]
		if upward = upward[:len(upward)-1]; !touches[u] {
			touches[u], upward = true, append(upward, u.users...)
			if u.isInit() || u.isVar() {
				roots = append(roots, u)
			}
		}
	}
	return needed
}

// build returns the SSA form of the package, with only the bodies and initialisers that the plans need.
func (p *Package) build(plans []*plan) *ssa.Package {
	var roots []*unit
	seen := map[*shape]bool{}
	var add func(*shape)
	add = func(sh *shape) {
		if seen[sh] {
			return
		}
		seen[sh] = true
		if c := sh.callee; c != nil && c.fn.Pkg() == p.Types {
			roots = append(roots, p.graph.at(c.fn.Pos()))
		}
		if sh.global != nil {
			roots = append(roots, p.graph.at(sh.global.Pos()))
		}
		for _, part := range sh.parts {
			add(part)
		}
	}
	for _, plan := range plans {
		add(plan.callee.args)
		for _, o := range plan.origins {
			add(o.shape)
			for _, c := range plan.preparers(o) {
				add(c.args)
			}
		}
	}
	needed := p.graph.needed(roots)
	wanted := func(pos token.Pos) bool { return needed[p.graph.at(pos)] }

	info := *p.Info
	info.FileVersions = maps.Clone(info.FileVersions)
	info.InitOrder = slices.DeleteFunc(slices.Clone(info.InitOrder), func(init *types.Initializer) bool { return !wanted(init.Rhs.Pos()) })
	files := make([]*ast.File, len(p.Files))
	for i, file := range p.Files {
		pruned := *file
		pruned.Decls = nil
		for _, decl := range file.Decls {
			if fn, ok := decl.(*ast.FuncDecl); ok && !wanted(fn.Pos()) {
				if fn.Name.Name == "init" && fn.Recv == nil {
					continue
				}
				bodiless := *fn
				bodiless.Body, decl = nil, &bodiless
			}
			pruned.Decls = append(pruned.Decls, decl)
		}
		files[i] = &pruned
		if version, ok := info.FileVersions[file]; ok {
			info.FileVersions[&pruned] = version
		}
	}
	points := slices.DeleteFunc(slices.Clone(p.Annots.Points), func(point *annot.Point) bool { return !wanted(point.Pos) })
	return probe.Build(p.Fset, p.Types, files, &info, points)
}

// receiverType returns the named type whose method fn is, or nil.
func receiverType(fn *types.Func) *types.Named {
	if recv := fn.Signature().Recv(); recv != nil {
		return namedOf(recv.Type())
	}
	return nil
}

// namedOf returns the named type that t is or points to, or nil.
func namedOf(t types.Type) *types.Named {
	if p, ok := types.Unalias(t).(*types.Pointer); ok {
		t = p.Elem()
	}
	named, _ := types.Unalias(t).(*types.Named)
	return named
}
