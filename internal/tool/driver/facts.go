package driver

import (
	"go/types"
	"reflect"
	"slices"

	"golang.org/x/tools/go/analysis"
)

// A factKey names a fact within the package that made it.
type factKey struct {
	object types.Object // nil for a fact about the package
	kind   reflect.Type
}

// A factView is the facts that one pass may see. It hides those that go vet
// would not carry that far, so that both drivers give the same verdicts.
type factView struct {
	prog     *Program
	node     *node
	self     *types.Package
	analyzer *analysis.Analyzer
}

func (v *factView) exportObjectFact(obj types.Object, f analysis.Fact) {
	if obj.Pkg() != v.self {
		panic("fact about " + obj.String() + ", which is not in " + v.self.Path())
	}
	v.node.facts[factKey{obj, reflect.TypeOf(f)}] = f
}

func (v *factView) exportPackageFact(f analysis.Fact) {
	v.node.facts[factKey{nil, reflect.TypeOf(f)}] = f
}

func (v *factView) importObjectFact(obj types.Object, into analysis.Fact) bool {
	return v.lookup(obj.Pkg(), obj, into)
}

func (v *factView) importPackageFact(pkg *types.Package, into analysis.Fact) bool {
	return v.lookup(pkg, nil, into)
}

func (v *factView) lookup(pkg *types.Package, obj types.Object, into analysis.Fact) bool {
	owner := v.node
	if pkg != v.self {
		found, ok := v.prog.byTypes.Load(pkg)
		if !ok {
			return false
		}
		owner = found.(*node)
	}
	f, ok := owner.facts[factKey{obj, reflect.TypeOf(into)}]
	if !ok || !v.sees(owner, obj) {
		return false
	}
	reflect.ValueOf(into).Elem().Set(reflect.ValueOf(f).Elem())
	return true
}

// sees reports whether a fact of owner about obj (nil for the package) reaches this pass.
func (v *factView) sees(owner *node, obj types.Object) bool {
	if owner == v.node || travelsFar(obj) {
		return true
	}
	return (obj == nil || obj.Exported()) && slices.Contains(v.self.Imports(), owner.types)
}

// travelsFar reports whether facts about obj go further than one import.
// Those about types do, and take along those about their fields and methods.
func travelsFar(obj types.Object) bool {
	switch obj := obj.(type) {
	case *types.TypeName:
		return true
	case *types.Var:
		return obj.IsField()
	case *types.Func:
		return obj.Signature().Recv() != nil
	}
	return false
}

func (v *factView) allObjectFacts() []analysis.ObjectFact {
	var all []analysis.ObjectFact
	v.each(func(_ *types.Package, obj types.Object, f analysis.Fact) {
		if obj != nil {
			all = append(all, analysis.ObjectFact{Object: obj, Fact: f})
		}
	})
	return all
}

func (v *factView) allPackageFacts() []analysis.PackageFact {
	var all []analysis.PackageFact
	v.each(func(pkg *types.Package, obj types.Object, f analysis.Fact) {
		if obj == nil {
			all = append(all, analysis.PackageFact{Package: pkg, Fact: f})
		}
	})
	return all
}

// each calls yield for every fact of this analyzer that the pass sees.
func (v *factView) each(yield func(*types.Package, types.Object, analysis.Fact)) {
	ours := make(map[reflect.Type]bool)
	for _, f := range v.analyzer.FactTypes {
		ours[reflect.TypeOf(f)] = true
	}
	seen := make(map[*node]bool)
	var visit func(n *node, pkg *types.Package)
	visit = func(n *node, pkg *types.Package) {
		seen[n] = true
		for key, f := range n.facts {
			if ours[key.kind] && v.sees(n, key.object) {
				yield(pkg, key.object, f)
			}
		}
		for _, imported := range n.imports {
			if !seen[imported] {
				visit(imported, imported.types)
			}
		}
	}
	visit(v.node, v.self)
}
