package effects

// This file finds the functions that plainly never return nil, such as most constructors.
// The solver can show more, but what a package's variables hold must be known before it runs.

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/linkage"
	"github.com/go-aivet/aivet/internal/program/sites"
	"github.com/go-aivet/aivet/internal/spec/library"
)

// NeverNil reports whether the way in which v is made shows that it is not nil.
func (p *Package) NeverNil(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.MakeChan:
		return true
	case *ssa.ChangeInterface:
		return p.NeverNil(v.X)
	case *ssa.Call:
		fn := linkage.Callee(&v.Call)
		return fn != nil && p.ReturnsNonNil(fn)
	}
	return sites.NeverNil(v)
}

// ReturnsNonNil reports whether fn has one result, which is never nil.
func (p *Package) ReturnsNonNil(fn *ssa.Function) bool {
	obj, _ := fn.Object().(*types.Func)
	return p.Of(fn).NonNilResult || library.Of(obj).NeverNil()
}

// returnsNonNil finds the summary's NonNilResult. A function that defers has a block that returns what its variables hold.
func (p *Package) returnsNonNil(fn *ssa.Function) bool {
	if fn.Signature.Results().Len() != 1 || p.links.Opaque(fn) {
		return false
	}
	for _, b := range fn.Blocks {
		if ret, ok := b.Instrs[len(b.Instrs)-1].(*ssa.Return); ok && !p.NeverNil(ret.Results[0]) {
			return false
		}
	}
	return true
}
