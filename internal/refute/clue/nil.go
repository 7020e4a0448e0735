package clue

// This file finds the few uses of pointers, maps and interfaces that a nil has a way to reach.

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/program/sites"
)

// A nilFinder knows what a package does with its fields.
type nilFinder struct {
	optional    map[*types.Var]bool // some function compares the field with nil
	initialised map[*types.Var]bool // some function sets it in a struct that it has just made

	// Of the function being read:
	compared map[atom]bool // what it compares with nil
	decodes  bool
}

func newNilFinder(funcs []*ssa.Function) *nilFinder {
	f := &nilFinder{optional: map[*types.Var]bool{}, initialised: map[*types.Var]bool{}}
	for _, fn := range funcs {
		for _, b := range fn.Blocks {
			if v, _ := nilTest(condition(b), true); v != nil {
				f.optional[loadedField(v)] = true
			}
			for _, instr := range b.Instrs {
				if store, ok := instr.(*ssa.Store); ok {
					_, fresh := place(store.Addr).root.(*ssa.Alloc)
					if addr, ok := store.Addr.(*ssa.FieldAddr); ok && fresh {
						field, _ := fieldOf(addr)
						f.initialised[field] = true
					}
				}
			}
		}
	}
	return f
}

// nilTest returns the value that cond compares with nil, and whether it is nil when cond has the value holds.
func nilTest(cond ssa.Value, holds bool) (v ssa.Value, isNil bool) {
	if test, ok := cond.(*ssa.BinOp); ok && isNilConst(test.Y) {
		return test.X, holds == (test.Op == token.EQL)
	}
	return nil, false
}

func isNilConst(v ssa.Value) bool {
	c, ok := v.(*ssa.Const)
	return ok && c.IsNil()
}

func fieldOf(addr *ssa.FieldAddr) (field *types.Var, tag string) {
	if ptr, ok := gotypes.Core(addr.X.Type()).(*types.Pointer); ok {
		if st, ok := gotypes.Core(ptr.Elem()).(*types.Struct); ok {
			return st.Field(addr.Field).Origin(), st.Tag(addr.Field)
		}
	}
	return nil, ""
}

// loadedField returns the field of which v is a load, or nil.
func loadedField(v ssa.Value) (field *types.Var) {
	if load, ok := v.(*ssa.UnOp); ok {
		if addr, ok := load.X.(*ssa.FieldAddr); ok {
			field, _ = fieldOf(addr)
		}
	}
	return field
}

// used returns the operand of instr that must not be nil, if there is one.
func used(instr ssa.Instruction) ssa.Value {
	if call, ok := instr.(ssa.CallInstruction); ok {
		if fn := call.Common().StaticCallee(); fn != nil && fn.Signature.Recv() != nil && len(call.Common().Args) > 0 {
			if recv := call.Common().Args[0]; isPointer(recv) {
				return recv
			}
		}
	}
	if v, kind := sites.Operand(instr); v != nil && kind != sites.Type && !sites.NeverNil(v) {
		return v
	}
	return nil
}

func isPointer(v ssa.Value) bool {
	_, ok := v.Type().Underlying().(*types.Pointer)
	return ok
}

func (f *nilFinder) clues(fn *ssa.Function) (clues []*Clue) {
	f.compared, f.decodes = map[atom]bool{}, false
	for _, b := range fn.Blocks {
		if v, _ := nilTest(condition(b), true); v != nil {
			f.compared[place(v)] = true
		}
		f.decodes = f.decodes || slices.ContainsFunc(b.Instrs, isDecoding)
	}
	seen := map[ssa.Value]*ssa.BasicBlock{} // a use that comes after another cannot be the first to fail
	for _, b := range fn.DomPreorder() {
		for _, instr := range b.Instrs {
			if assert, ok := instr.(*ssa.TypeAssert); ok && !assert.CommaOk && (f.decodes || isElement(assert.X)) {
				clues = append(clues, &Clue{Site: instr.Pos(), Cause: Decoded})
			}
			v := used(instr)
			if v == nil || seen[v] != nil && seen[v].Dominates(b) {
				continue
			}
			if cause, ok := f.source(v, b, 0); ok && !excluded(v, b) {
				clues, seen[v] = append(clues, &Clue{Site: sites.Anchor(instr), Cause: cause}), b
			}
		}
	}
	return clues
}

func isDecoding(instr ssa.Instruction) bool {
	call, ok := instr.(*ssa.Call)
	if !ok || call.Call.StaticCallee() == nil {
		return false
	}
	obj := call.Call.StaticCallee().Object()
	return obj != nil && obj.Pkg() != nil && strings.HasPrefix(obj.Pkg().Path(), "encoding/") && (obj.Name() == "Unmarshal" || obj.Name() == "Decode")
}

// isElement reports whether v comes out of a map or a slice, as a part of a decoded message does.
func isElement(v ssa.Value) bool {
	if part, ok := v.(*ssa.Extract); ok {
		v = part.Tuple
	}
	_, ranged := v.(*ssa.Next)
	return ranged || strings.HasSuffix(strings.TrimSuffix(place(v).path, "*"), "]")
}

// excluded reports whether a test on every way to b shows that v is not nil.
func excluded(v ssa.Value, b *ssa.BasicBlock) bool {
	for cond, holds := range conditions(b) {
		if tested, isNil := nilTest(cond, holds); tested != nil && !isNil && place(tested) == place(v) {
			return true
		}
	}
	return false
}

// source says how v, which is used in b, may have come to be nil.
func (f *nilFinder) source(v ssa.Value, b *ssa.BasicBlock, depth int) (Cause, bool) {
	const maxPhis = 2
	switch v := v.(type) {
	case *ssa.Alloc, *ssa.Global, *ssa.FieldAddr, *ssa.IndexAddr:
		return 0, false
	case *ssa.Const:
		return NilSource, true
	case *ssa.Extract:
		if hasStatus(v.Tuple) && !succeeded(v.Tuple, b) {
			return FailedResult, true
		}
		if call, ok := v.Tuple.(*ssa.Call); ok && returnsNil(call, v.Index) {
			return NilSource, true
		}
	case *ssa.Call:
		if returnsNil(v, 0) {
			return NilSource, true
		}
	case *ssa.Lookup:
		return NilSource, true
	case *ssa.Phi:
		for i, edge := range v.Edges {
			if depth == maxPhis || f.compared[place(v)] {
				break
			}
			if from := v.Block().Preds[i]; !f.compared[place(edge)] && !excluded(edge, from) {
				if cause, ok := f.source(edge, from, depth+1); ok {
					return cause, true
				}
			}
		}
	}
	if f.compared[place(v)] {
		return NilTested, true
	}
	load, isLoad := v.(*ssa.UnOp)
	if !isLoad {
		return 0, false
	}
	if addr, ok := load.X.(*ssa.FieldAddr); ok {
		field, tag := fieldOf(addr)
		_, isMap := v.Type().Underlying().(*types.Map)
		if strings.Contains(tag, "json:") || strings.Contains(tag, "xml:") {
			return Decoded, true
		} else if (isMap || f.optional[field]) && !f.initialised[field] {
			return NilSource, true
		}
	}
	_, local := place(v).root.(*ssa.Alloc)
	return Decoded, f.decodes && local
}

// hasStatus reports whether the last part of a tuple is an error or a bool.
func hasStatus(tuple ssa.Value) bool {
	if _, ranged := tuple.(*ssa.Next); ranged {
		return false
	}
	parts := tuple.Type().(*types.Tuple)
	last := parts.At(parts.Len() - 1).Type()
	return types.Identical(last, types.Typ[types.Bool]) || types.Identical(last, types.Universe.Lookup("error").Type())
}

// succeeded reports whether every way to b finds the error of a tuple to be nil, or its bool to be true.
func succeeded(tuple ssa.Value, b *ssa.BasicBlock) bool {
	var status []atom // the last part, and the variables that it is stored in
	for _, use := range *tuple.Referrers() {
		if part, ok := use.(*ssa.Extract); ok && part.Index == tuple.Type().(*types.Tuple).Len()-1 {
			status = append(status, place(part))
			for _, use := range *part.Referrers() {
				if store, ok := use.(*ssa.Store); ok {
					to := place(store.Addr)
					status = append(status, atom{root: to.root, path: to.path + "*"})
				}
			}
		}
	}
	for cond, holds := range conditions(b) {
		if err, isNil := nilTest(cond, holds); err != nil {
			cond, holds = err, isNil
		}
		if holds && slices.Contains(status, place(cond)) {
			return true
		}
	}
	return false
}

// returnsNil reports whether the callee has a return of nil for a result, with no error or false beside it.
func returnsNil(call *ssa.Call, result int) bool {
	fn := call.Call.StaticCallee()
	if fn == nil {
		return false
	}
	return slices.ContainsFunc(fn.Blocks, func(b *ssa.BasicBlock) bool {
		ret, ok := b.Instrs[len(b.Instrs)-1].(*ssa.Return)
		return ok && isNilConst(ret.Results[result]) && isNilConst(ret.Results[len(ret.Results)-1])
	})
}
