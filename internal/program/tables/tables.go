// Package tables finds the package-level variables that never change, and what their initialisers put in them.
package tables

import (
	"go/ast"
	"go/token"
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

	initialisers map[*types.Var]ast.Expr
	late         map[*ssa.Global]bool // may be read before it is initialised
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
		}
	}
	return p
}

// Of returns what holds of v wherever a function reads it, or nil. Unless it says that v varies, v never changes.
func (p *Package) Of(v *types.Var) *Data {
	data, ok := p.found[v]
	if !ok {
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
	r := readers{init: p.links.Funcs[0], seen: map[ssa.Value]bool{}}
	for _, use := range p.links.GlobalUses[global] {
		if !r.onlyReads(use, global, true) {
			return nil
		}
	}
	init := p.initialisers[v]
	if init == nil || gotypes.MayBe(v.Type(), types.IsString) { // the linker can set a string
		return new(Data)
	}
	return (&reader{p.info, !r.shared}).value(init, v.Type())
}

// isPrivate reports whether only the package's Go code can name v.
func (p *Package) isPrivate(v *types.Var) bool {
	global := p.pkg.Var(v.Name())
	return global != nil && global.Object() == v && !v.Exported() && !p.links.Foreign(v.Name())
}

// readers follows the uses of a variable.
type readers struct {
	init   *ssa.Function
	seen   map[ssa.Value]bool
	shared bool // what the variable refers to may be written
}

// onlyReads reports whether use leaves alone the memory that v refers to, which is the variable's own if direct.
func (r *readers) onlyReads(use ssa.Instruction, v ssa.Value, direct bool) bool {
	switch use := use.(type) {
	case *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Slice, *ssa.Phi, *ssa.Field, *ssa.Index, *ssa.ChangeType:
		return r.allOnlyRead(use.(ssa.Value), direct)
	case *ssa.UnOp:
		if use.Op != token.MUL || !r.allOnlyRead(use, false) {
			r.shared = true
		}
		return true
	case *ssa.BinOp:
		return true
	case *ssa.Store:
		return direct && use.Val != v && use.Parent() == r.init
	case *ssa.Call:
		builtin, ok := use.Call.Value.(*ssa.Builtin)
		switch {
		case !ok:
		case builtin.Name() == "len" || builtin.Name() == "cap":
			return true
		case builtin.Name() == "copy" || builtin.Name() == "append":
			slice, ok := v.Type().Underlying().(*types.Slice)
			return ok && use.Call.Args[0] != v && gotypes.Flat(slice.Elem())
		}
	}
	return false
}

func (r *readers) allOnlyRead(v ssa.Value, direct bool) bool {
	if gotypes.Flat(v.Type()) {
		return true
	}
	if _, isPhi := v.(*ssa.Phi); isPhi && r.seen[v] {
		return !direct
	}
	r.seen[v] = true
	for _, use := range *v.Referrers() {
		if !r.onlyReads(use, v, direct) {
			return false
		}
	}
	return true
}
