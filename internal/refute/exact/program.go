package exact

// This file names functions, and translates or decodes each when it is first wanted.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/spec/library"
)

// A Program finds the exact forms of one package's functions and of those it imports.
type Program struct {
	Sizes types.Sizes

	// SetOutside reports whether a variable may get its value from outside Go code.
	SetOutside func(types.Object) bool

	pkg       *ssa.Package
	imports   Imports
	annots    *annot.Set
	contracts map[*types.Func]*annot.Contract
	points    map[token.Pos]*annot.Point

	bodies map[string]body
	forms  map[string]*Func

	types    map[string]*Type
	keyOf    map[types.Type]string
	declared map[string]*types.TypeName // the package's own types that have been named so far
	packages map[string]*types.Package  // by path
}

// A body is a function of the package.
type body struct {
	fn         *ssa.Function
	typeParams int // its own, or those of the function that it is part of
}

// NewProgram returns the program of pkg, which has a probe at each point of annots.
func NewProgram(pkg *ssa.Package, sizes types.Sizes, annots *annot.Set, imports Imports) *Program {
	p := &Program{
		Sizes:      sizes,
		SetOutside: func(types.Object) bool { return false },
		pkg:        pkg,
		imports:    imports,
		annots:     annots,
		contracts:  map[*types.Func]*annot.Contract{},
		points:     map[token.Pos]*annot.Point{},
		bodies:     map[string]body{},
		forms:      map[string]*Func{},
		types:      map[string]*Type{},
		keyOf:      map[types.Type]string{},
		declared:   map[string]*types.TypeName{},
	}
	for _, c := range slices.Concat(annots.Specs, annots.Contracts) {
		p.contracts[c.Func] = c
	}
	for _, point := range annots.Points {
		p.points[point.Pos] = point
	}
	p.name(pkg.Func("init"))
	return p
}

// SetOutside returns a [Program.SetOutside] for the package that has the given files.
// It holds of variables that are embedded or have a link name, and of those
// without an initialiser if some function is written in assembly.
func SetOutside(files []*ast.File) func(types.Object) bool {
	set := map[string]bool{}
	var uninitialised []*ast.Ident
	assembly := false
	for _, file := range files {
		for _, group := range file.Comments {
			for _, c := range group.List {
				if rest, ok := strings.CutPrefix(c.Text, "//go:linkname "); ok {
					name, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
					set[name] = true
				}
			}
		}
		for _, decl := range file.Decls {
			switch decl := decl.(type) {
			case *ast.FuncDecl:
				assembly = assembly || decl.Body == nil
			case *ast.GenDecl:
				for _, spec := range decl.Specs {
					if spec, ok := spec.(*ast.ValueSpec); ok && spec.Values == nil {
						uninitialised = append(uninitialised, spec.Names...)
						set[spec.Names[0].Name] = set[spec.Names[0].Name] || embeds(decl.Doc) || embeds(spec.Doc)
					}
				}
			}
		}
	}
	for _, id := range uninitialised {
		set[id.Name] = set[id.Name] || assembly
	}
	return func(v types.Object) bool { return set[v.Name()] }
}

func embeds(doc *ast.CommentGroup) bool {
	return doc != nil && slices.ContainsFunc(doc.List, func(c *ast.Comment) bool { return strings.HasPrefix(c.Text, "//go:embed") })
}

// Name returns the name under which Func finds fn, with the given types for its type parameters.
func (p *Program) Name(fn *types.Func, typeArgs []types.Type) string {
	if local := p.pkg.Prog.FuncValue(fn.Origin()); local != nil {
		return instanceName(p.name(local), p.keys(typeArgs))
	}
	return instanceName(declaredName(fn), p.keys(typeArgs))
}

// declaredName is fn.FullName without type parameters.
func declaredName(fn *types.Func) string {
	name := fn.Origin().FullName()
	if before, rest, generic := strings.Cut(name, "["); generic {
		return before + rest[strings.LastIndex(rest, "]")+1:]
	}
	return name
}

// name returns the name of a function that is neither an instance nor a wrapper.
func (p *Program) name(fn *ssa.Function) (name string) {
	switch obj, declared := fn.Object().(*types.Func); {
	case fn.Parent() != nil:
		name = p.name(fn.Parent()) + strings.TrimPrefix(fn.Name(), fn.Parent().Name())
	case declared && fn.Signature.Recv() != nil:
		name = declaredName(obj)
	case fn.Pkg != nil:
		name = fn.Pkg.Pkg.Path() + "." + fn.Name() // which tells init#1 from init#2
	default:
		name = declaredName(obj)
	}
	if fn.Blocks != nil {
		p.bodies[name] = body{fn, fn.TypeParams().Len()}
	}
	return name
}

// instanceName returns the name of an instance of a generic function: slices.Index[[]int,int].
func instanceName(name string, typeArgs []string) string {
	if len(typeArgs) == 0 {
		return name
	}
	return name + "[" + strings.Join(typeArgs, ",") + "]"
}

// SplitInstance returns the name of a function without its type arguments, and the keys of those.
func SplitInstance(name string) (origin string, typeArgs []string) {
	origin, list, ok := strings.Cut(name, "[")
	if !ok {
		return name, nil
	}
	return origin, splitList(strings.TrimSuffix(list, "]"))
}

// PackageOf returns the path of the package in the name of a function or a variable.
func PackageOf(name string) string {
	name = strings.TrimLeft(name, "(*")
	if end := strings.IndexAny(name, ")["); end >= 0 {
		name = name[:end]
	}
	return name[:max(strings.LastIndex(name, "."), 0)]
}

// InitOf returns the name of the function that initialises a package. That of a
// package outside the standard library first calls those of its imports outside it.
func InitOf(path string) string { return path + ".init" }

// maxNameLen ends the series of instances of a function that calls itself at ever larger types.
const maxNameLen = 2000

// Func returns the function of that name, or nil if it has no exact form.
func (p *Program) Func(name string) *Func {
	form, ok := p.forms[name]
	if ok || len(name) > maxNameLen {
		return form
	}
	if origin, typeArgs := SplitInstance(name); typeArgs != nil {
		if generic := p.Func(origin); generic != nil {
			form = p.instantiate(generic, name, typeArgs)
		}
	} else if b, own := p.bodies[name]; own {
		form = p.translate(name, b)
	} else if s := p.imports.find(name); s != nil {
		form = p.decodeFunc(name, s.data)
	}
	p.forms[name] = form
	return form
}

// Defines reports whether name is that of a function whose body is in this package.
func (p *Program) Defines(name string) bool {
	origin, _, _ := strings.Cut(name, "[")
	return p.bodies[origin].fn != nil
}

// ImportsOf returns the imports of another package that lie outside the standard library.
func (p *Program) ImportsOf(path string) (paths []string) {
	if s := p.imports.find(packageSymbol + path); s != nil {
		for _, ref := range s.refs {
			if imported, ok := strings.CutPrefix(ref, packageSymbol); ok {
				paths = append(paths, imported)
			}
		}
	}
	return paths
}

// IntBits returns the size of int.
func (p *Program) IntBits() int { return NumOf(types.Typ[types.Int], p.Sizes).Bits() }

// contract returns what is promised about fn by this package or by the standard library.
func (p *Program) contract(fn *types.Func) *annot.Contract {
	c, ok := p.contracts[fn.Origin()]
	if !ok && len(library.Of(fn).Requires) > 0 {
		c = library.Contract(fn.Origin())
		p.contracts[fn.Origin()] = c
	}
	return c
}

// Types returns the program's own package.
func (p *Program) Types() *types.Package { return p.pkg.Pkg }

// SameLine reports whether two positions are on one line.
func (p *Program) SameLine(a, b token.Pos) bool {
	fset := p.pkg.Prog.Fset
	return fset.PositionFor(a, false).Line == fset.PositionFor(b, false).Line
}
