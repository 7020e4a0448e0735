// Package tables finds the package-level variables that never change, and what their initialisers put in them.
package tables

import (
	"go/ast"
	"go/types"
	"sync"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/program/linkage"
	"github.com/go-aivet/aivet/internal/spec/library"
)

// A Package answers for the variables of one package.
type Package struct {
	pkg     *ssa.Package
	info    *types.Info
	links   *linkage.Package
	effects *effects.Package

	initialisers map[*types.Var]ast.Expr // nil for one of the results of a call
	late         map[*ssa.Global]bool    // may be read before it is initialised
	found        map[*types.Var]*Data
	objects      map[ssa.Value]*library.Object
	assigned     func() map[types.Object]bool
}

// Analyze prepares to answer for pkg.
func Analyze(pkg *ssa.Package, info *types.Info, links *linkage.Package, fx *effects.Package) *Package {
	p := &Package{
		pkg: pkg, info: info, links: links, effects: fx,
		initialisers: map[*types.Var]ast.Expr{}, late: findLate(pkg, links), found: map[*types.Var]*Data{},
		objects: map[ssa.Value]*library.Object{},
	}
	p.assigned = sync.OnceValue(p.findAssigned)
	for _, init := range info.InitOrder {
		if len(init.Lhs) == 1 {
			p.initialisers[init.Lhs[0]] = init.Rhs
			continue
		}
		for _, v := range init.Lhs {
			p.initialisers[v] = nil
		}
	}
	return p
}

// Of returns what holds of v wherever a function reads it, or nil. Unless it says that v varies, v never changes.
func (p *Package) Of(v *types.Var) *Data {
	data, ok := p.found[v]
	if !ok {
		p.found[v] = nil // for a cycle
		data = p.find(v)
		p.found[v] = data
	}
	return data
}

func (p *Package) find(v *types.Var) *Data {
	if described := p.described(v); described != nil {
		return dataOf(described)
	}
	global := p.pkg.Var(v.Name())
	if !p.isPrivate(v) || p.late[global] {
		return nil
	}
	changed, initial := firstChanged(p.links, global), new(Data)
	switch init, written := p.initialisers[v]; {
	case gotypes.MayBe(v.Type(), types.IsString): // the linker can set a string
	case init != nil:
		initial = (&reader{Package: p, changed: changed}).value(init, v.Type(), 0)
	case !written && changed == 0 && !p.links.HasForeignData():
		initial = zero(v.Type())
	}
	if changed == 0 {
		return p.varying(global, initial)
	}
	return initial
}

// IsLate reports whether a variable may be used before its initialiser has run.
func (p *Package) IsLate(g *ssa.Global) bool { return p.late[g] }

// isPrivate reports whether only the package's Go code can name v.
func (p *Package) isPrivate(v *types.Var) bool {
	global := p.pkg.Var(v.Name())
	return global != nil && global.Object() == v && !v.Exported() && !p.links.Foreign(v.Name())
}
