package tables

// This file describes a variable that is assigned, by all the values that it is given.

import (
	"go/constant"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/num"
)

// varying returns what holds of initial and of every value that is later stored in global, or nil.
// Only a fact about the value itself can hold, such as that a map is not nil.
func (p *Package) varying(global *ssa.Global, initial *Data) *Data {
	all := &Data{Varies: true, NonNil: initial.NonNil, Bounded: initial.Bounded, Range: initial.Range}
	for _, use := range p.links.GlobalUses[global] {
		if store, ok := use.(*ssa.Store); ok && store.Addr == global {
			if store.Parent() != p.links.Funcs[0] {
				all = join(all, p.stored(store.Val))
			}
		} else if _, loads := use.(*ssa.UnOp); !loads {
			return nil
		}
	}
	if _, isBasic := global.Object().Type().Underlying().(*types.Basic); !isBasic {
		all.Bounded = false
	}
	if !all.NonNil && !all.Bounded {
		return nil
	}
	return all
}

func (p *Package) stored(v ssa.Value) *Data {
	if c, ok := v.(*ssa.Const); ok && c.Value != nil && c.Value.Kind() == constant.Int {
		x, ok := Integer(c.Value)
		return &Data{Bounded: ok, Range: num.Point(x)}
	}
	return &Data{NonNil: p.effects.NeverNil(v)}
}
