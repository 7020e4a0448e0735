package fuzz

// This file lists the entries of a package, and finds those that are safe and can be called.

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/types"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/construct"
	"github.com/go-aivet/aivet/internal/tool/fuzz/harness"
)

// A target is a [harness.Target] in the making.
type target struct {
	first   *shape // the object, or for a function a shape whose one maker calls it
	methods []*op
}

// An entry is an exported function or method, with the op that calls it if there is one.
type entry struct {
	fn *types.Func
	op *op
}

// A planner works out the plan for one package.
type planner struct {
	*catalog
	table   *siteTable
	targets []target
	entries []entry
	graph   *graph
}

// makePlan returns nil if there is nothing to fuzz.
func makePlan(src *source, table *siteTable, pkg *packages.Package) (*plan, []LeftOut, error) {
	n := newNamer(src, pkg)
	p := &planner{table: table, catalog: &catalog{
		namer: n, examples: findExamples(n), byCode: map[string]*op{}, byArgument: map[string]*shape{},
		producers: map[*types.Package][]construct.Producer{}, filled: map[*types.Var]bool{},
	}}
	p.addFunctions()
	p.addObjects()
	if len(p.entries) == 0 {
		return nil, nil, nil
	}
	code, err := p.compile()
	if err != nil {
		return nil, nil, err
	}
	var hazard string
	if p.graph, hazard = newGraph(src, table.sitesOf, append(code.Pkg.Imports(), pkg.Types)); hazard != "" {
		return nil, []LeftOut{{"package " + pkg.PkgPath, "during initialisation, " + hazard}}, nil
	}
	p.judgeOps(code)
	p.rankShapes()
	return p.assemble(), p.leftOut(), nil
}

func (p *planner) addEntry(fn *types.Func, o *op) *op {
	if o != nil {
		o = p.intern(p.withResultCalled(o))
	}
	p.entries = append(p.entries, entry{fn, o})
	return o
}

func (p *planner) addFunctions() {
	scope := p.home.Types.Scope()
	for _, name := range scope.Names() {
		if fn, ok := scope.Lookup(name).(*types.Func); ok && fn.Exported() {
			if o := p.addEntry(fn, p.function(fn, nil)); o != nil {
				p.targets = append(p.targets, target{first: &shape{makers: []*op{o}}})
			}
		}
	}
}

// addObjects takes the package's own types, and those of other packages that its tests configure with it.
func (p *planner) addObjects() {
	var objects []*shape
	for _, t := range p.exportedTypes(p.home.Types) {
		if !types.IsInterface(t) {
			t = types.NewPointer(t)
		}
		objects = append(objects, p.shapeOf(t))
	}
	for _, e := range p.examples.objects {
		if s := p.shapeOf(e.results[0]); !slices.Contains(objects, s) && construct.Named(s.typ).Obj().Pkg() != p.home.Types {
			objects = append(objects, s)
		}
	}
	for _, object := range objects {
		t := target{first: object}
		for selection := range p.ssa.MethodSets.MethodSet(object.typ).Methods() {
			if fn := selection.Obj().(*types.Func); fn.Exported() && !p.isStandard(fn.Pkg()) {
				if o := p.addEntry(fn, p.method(object, fn)); o != nil {
					t.methods = append(t.methods, o)
				}
			}
		}
		if t.methods != nil {
			p.targets = append(p.targets, t)
		}
	}
}

func opName(i int) string { return fmt.Sprint("op", i) }

// declare returns a line for each op.
func declare(ops []*op) string {
	var code strings.Builder
	for i, o := range ops {
		fmt.Fprintf(&code, "func %s%s\n", opName(i), strings.TrimPrefix(o.code, "func"))
	}
	return code.String()
}

// compile builds the ops as a package, so that each can be judged by the very code that will run.
// It drops those that do not compile, as where a test's value needs a newer Go or a private field.
func (p *planner) compile() (*ssa.Package, error) {
	for {
		file, err := parser.ParseFile(p.fset, "ops.go", p.file(declare(p.ops)), parser.SkipObjectResolution)
		if err != nil {
			return nil, fmt.Errorf("the targets for %s do not parse: %w", p.home.PkgPath, err)
		}
		decls, bad := file.Decls[1:], map[*op]bool{}
		config := types.Config{Importer: p.namer, GoVersion: p.goVersion(), Error: func(err error) {
			if at, ok := err.(types.Error); ok {
				if i := slices.IndexFunc(decls, func(d ast.Decl) bool { return d.Pos() <= at.Pos && at.Pos < d.End() }); i >= 0 {
					bad[p.ops[i]] = true
				}
			}
		}}
		info := newInfo()
		pkg, err := config.Check(p.scope.Path(), p.fset, []*ast.File{file}, info)
		if err == nil {
			return p.ssa.CreatePackage(pkg, []*ast.File{file}, info, false), nil
		}
		if len(bad) == 0 {
			return nil, fmt.Errorf("the targets for %s do not compile: %w", p.home.PkgPath, err)
		}
		p.ops = slices.DeleteFunc(p.ops, func(o *op) bool { return bad[o] })
	}
}

func newInfo() *types.Info {
	return &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Instances: map[*ast.Ident]types.Instance{},
		Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}, Implicits: map[ast.Node]types.Object{},
		Selections: map[*ast.SelectorExpr]*types.Selection{}, Scopes: map[ast.Node]*types.Scope{}, FileVersions: map[*ast.File]string{},
	}
}

// Import makes a namer a [types.Importer].
func (n *namer) Import(path string) (*types.Package, error) {
	if pkg := n.plain[path]; pkg != nil {
		return pkg.Types, nil
	}
	return nil, fmt.Errorf("%s is not loaded", path)
}

func (p *planner) judgeOps(code *ssa.Package) {
	code.Build()
	var fns []*ssa.Function
	for i := range p.ops {
		fns = append(fns, code.Func(opName(i)))
	}
	for _, e := range p.entries {
		if fn := p.ssa.FuncValue(e.fn.Origin()); fn != nil {
			fns = append(fns, fn)
		}
	}
	p.graph.prepare(fns)
	for i, o := range p.ops {
		o.built, o.hazard = fns[i], p.graph.hazard(fns[i])
	}
}

// rankShapes finds what can be built from safe ops, and drops the rest.
func (p *planner) rankShapes() {
	ranked := func(s *shape, below int) bool { return 0 < s.rank && s.rank < below }
	for rank, changed := 1, true; changed; rank++ {
		changed = false
		for _, o := range p.ops {
			if o.rank == 0 && o.hazard == "" && !slices.ContainsFunc(o.params, func(q param) bool { return !ranked(q.shape, rank) }) {
				o.rank, changed = rank, true
			}
		}
		for _, s := range p.shapes {
			ready := s.name != ""
			switch s.kind {
			case harness.Made:
				ready = slices.ContainsFunc(s.makers, usable)
			case harness.Callback:
				ready = !slices.ContainsFunc(s.elems, func(result *shape) bool { return !ranked(result, rank) })
			}
			if s.rank == 0 && ready {
				s.rank, changed = rank, true
			}
		}
	}
	for _, s := range p.shapes {
		s.makers = slices.DeleteFunc(s.makers, func(o *op) bool { return !usable(o) })
		slices.SortStableFunc(s.makers, func(a, b *op) int { return cmp.Compare(a.rank, b.rank) })
		s.elems = slices.DeleteFunc(s.elems, func(elem *shape) bool { return elem.rank == 0 })
	}
}

func usable(o *op) bool { return o != nil && o.rank > 0 }

// leftOut lists the entries that are hazardous, and those that reach an open site and cannot be called.
func (p *planner) leftOut() (list []LeftOut) {
	reasons, called := map[*types.Func]string{}, map[*types.Func]bool{}
	for _, e := range p.entries {
		fn := e.fn.Origin()
		if usable(e.op) {
			called[fn] = true
		} else if reason := p.whyNot(e); reason != "" && fn.Pkg() == p.home.Types {
			reasons[fn] = reason
		}
	}
	for _, fn := range slices.SortedFunc(maps.Keys(reasons), func(a, b *types.Func) int { return cmp.Compare(a.FullName(), b.FullName()) }) {
		if !called[fn] {
			list = append(list, LeftOut{strings.ReplaceAll(fn.FullName(), p.home.PkgPath, p.home.Name), reasons[fn]})
		}
	}
	return list
}

func (p *planner) whyNot(e entry) string {
	if e.op != nil && e.op.hazard != "" {
		return e.op.hazard
	}
	fn := p.ssa.FuncValue(e.fn.Origin())
	if fn == nil {
		return ""
	}
	if hazard := p.graph.hazard(fn); hazard != "" || p.graph.sites(fn).len() == 0 {
		return hazard
	}
	if e.op != nil {
		for _, q := range e.op.params {
			if q.rank == 0 {
				return "no safe way is known to make a " + types.TypeString(q.typ, (*types.Package).Name)
			}
		}
	}
	return "an importer cannot name the types of its arguments"
}
