package chcgen

// This file chooses what callers are told of, where no contract does: parts of the results, and what is stored through parameters.

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/unit"
)

// chooseResults makes outputs of the parts of the results that callers can use. The results come first.
func (f *function) chooseResults() {
	if !f.hasCallers() || len(f.blocks) > largeFunction || f.links.Opaque(f.fn) {
		return
	}
	var flags, pointers []*term
	var structs, sequences []*object
	for _, result := range f.own.results {
		switch value := f.part(result, unit.Value); {
		case value != nil && value.typ == chc.Bool:
			flags = append(flags, value)
		case value != nil:
			f.claimOutput(value)
		case result == f.own.results[len(f.own.results)-1] && isError(result.typ):
			flags = append(flags, f.part(result, unit.NonNil))
		case f.part(result, unit.Len) == nil:
			structs = append(structs, result)
			if f.tracksNil {
				pointers = append(pointers, f.part(result, unit.NonNil))
			}
		default:
			f.claimOutput(f.part(result, unit.Len))
			if sequences = append(sequences, result); len(f.own.results) == 1 && f.returnsNil() {
				flags = append(flags, f.part(result, unit.NonNil))
			}
		}
	}
	for i := 0; f.tracksCap && i < len(sequences); i++ {
		f.claimOutputWithin(f.part(sequences[i], unit.Cap), maxOutputs-len(flags))
	}
	for _, result := range structs {
		f.chooseFields(result, maxOutputs-len(flags))
	}
	for _, result := range sequences {
		f.chooseExtremes(result, maxOutputs-len(flags))
	}
	for _, pointer := range pointers {
		f.claimOutputWithin(pointer, maxOutputs-len(flags))
	}
	if len(f.outputs) > 0 || len(f.blocks) <= 3*smallFunction {
		for _, flag := range flags {
			f.claimOutput(flag)
		}
	}
}

// returnsNil reports whether the function's one result is nil on some path, which is how it says that it has none.
func (f *function) returnsNil() bool {
	return slices.ContainsFunc(f.blocks, func(b *block) bool {
		ret, ok := b.last().(*ssa.Return)
		if !ok {
			return false
		}
		c, ok := ret.Results[0].(*ssa.Const)
		return ok && c.IsNil()
	})
}

// chooseFields makes outputs of those fields of a result, or of what it points to, that sites may depend on.
func (f *function) chooseFields(result *object, limit int) {
	if !f.isSmall() || !f.makes(result.slot.Index) {
		return
	}
	if p := f.pointee(result); p != nil {
		result = f.exitWorld()(p)
	}
	s, _ := gotypes.Core(result.typ).(*types.Struct)
	for i := 0; s != nil && i < s.NumFields(); i++ {
		if f.operandFields[f.effects.Field(s, i).Location()] {
			f.claimOutputWithin(f.part(f.field(result, i), unit.Value), limit)
			f.claimOutputWithin(f.part(f.field(result, i), unit.Len), limit)
		}
	}
}

// chooseExtremes makes outputs of the extremes of a slice of indexes that a helper builds.
func (f *function) chooseExtremes(result *object, limit int) {
	elem := elementType(result.typ)
	if elem == nil || elem.Underlying() != types.Typ[types.Int] || !f.links.Called(f.fn) || f.Plain() {
		return
	}
	if slices.ContainsFunc(f.blocks, func(b *block) bool {
		ret, ok := b.last().(*ssa.Return)
		return ok && len(originsOf(ret.Results[result.slot.Index])) > 0
	}) {
		return
	}
	for _, kind := range [...]extremeKind{least, greatest} {
		f.claimOutputWithin(f.extremeOf(result, extreme{kind: kind}, f.exitWorld(), f.entry), limit)
	}
}

// makes reports whether the function may return, as its i'th result, a struct that it or a callee has filled in.
func (f *function) makes(i int) bool {
	return slices.ContainsFunc(f.blocks, func(b *block) bool {
		ret, ok := b.last().(*ssa.Return)
		if !ok {
			return false
		}
		switch v := ret.Results[i].(type) {
		case *ssa.UnOp:
			_, isLocal := v.X.(*ssa.Alloc)
			return isLocal
		case *ssa.Call:
			return v.Call.StaticCallee() != nil
		}
		_, isNew := ret.Results[i].(*ssa.Alloc)
		return isNew
	})
}

// noteOperandFields records the fields that an operand of a site is computed from.
func (t *translator) noteOperandFields(v ssa.Value, depth int) {
	const maxDepth = 3
	var of ssa.Value
	switch v := v.(type) {
	case *ssa.Field:
		t.operandFields[t.effects.Field(gotypes.Core(v.X.Type()).(*types.Struct), v.Field).Location()] = true
	case *ssa.UnOp:
		if field, ok := v.X.(*ssa.FieldAddr); ok && v.Op == token.MUL {
			t.operandFields[t.effects.Field(gotypes.Core(pointerElem(field.X.Type())).(*types.Struct), field.Field).Location()] = true
		}
	case *ssa.Convert:
		of = v.X
	case *ssa.BinOp:
		if of = v.X; depth < maxDepth {
			t.noteOperandFields(v.Y, depth+1)
		}
	}
	if of != nil && depth < maxDepth {
		t.noteOperandFields(of, depth+1)
	}
}

func (t *translator) findOperandFields() {
	var operands []*ssa.Value
	t.eachInstruction(func(instr ssa.Instruction) {
		switch instr := instr.(type) {
		case *ssa.BinOp:
			if instr.Op == token.QUO || instr.Op == token.REM {
				t.noteOperandFields(instr.Y, 0)
			}
		case *ssa.IndexAddr, *ssa.Index, *ssa.Slice, *ssa.MakeSlice:
			operands = instr.Operands(operands[:0])
			for _, operand := range operands {
				t.noteOperandFields(*operand, 0)
			}
		}
	})
}

func isError(t types.Type) bool { return types.Identical(t, types.Universe.Lookup("error").Type()) }

// chooseWrittenOutputs makes outputs of the numbers and lengths that the function, or a callee, stores through its parameters.
func (f *function) chooseWrittenOutputs() {
	const maxWritten = 3
	if f.frozen || !f.hasCallers() || !f.isSmall() || f.links.Opaque(f.fn) {
		return
	}
	exit, limit := f.exitWorld(), min(len(f.outputs)+maxWritten, maxOutputs)
	var written []*place
	for _, w := range f.allWrites() {
		if w.store != nil && w.at.block.matters && isParameter(effects.Root(w.store.Addr)) {
			written = append(written, f.pointee(f.value(w.store.Addr)))
		}
	}
	for _, p := range append(written, f.writtenByCallees...) {
		if p != nil && p.slot != nil && p.index == nil && p.root.base != nil && isParameter(p.root.base.source) {
			for _, part := range f.writtenParts(p.typ) {
				if t := f.part(exit(p), part); t != nil && t.slot != nil && !slices.Contains(f.routine.Out, *t.slot) {
					f.claimOutputWithin(t, limit)
				}
			}
		}
	}
}

func isParameter(v ssa.Value) bool {
	_, ok := v.(*ssa.Parameter)
	return ok
}

// passesParameterToWriter reports whether s is a call that tells what it stores through one of the caller's own parameters.
func (s *step) passesParameterToWriter() bool {
	call, ok := s.instr.(*ssa.Call)
	return ok && s.call != nil && !call.Call.IsInvoke() && slices.ContainsFunc(s.call.callee.Out, func(out unit.Slot) bool {
		return out.Root == unit.Param && out.Index < len(call.Call.Args) && isParameter(effects.Root(call.Call.Args[out.Index]))
	})
}

// writtenParts returns the parts of a stored value that callers are told of.
func (t *translator) writtenParts(typ types.Type) []unit.Part {
	if value, _ := t.partType(typ, unit.Value); value == t.word {
		return []unit.Part{unit.Value}
	} else if _, ok := t.partType(typ, unit.Len); ok {
		return []unit.Part{unit.Len}
	} else if _, ok := t.partType(typ, unit.NonNil); ok && t.tracksNil {
		return []unit.Part{unit.NonNil}
	}
	return nil
}

// storesThroughParameter reports whether chooseWrittenOutputs may find anything.
func (f *function) storesThroughParameter() bool {
	for _, b := range f.blocks {
		if slices.ContainsFunc(b.steps, (*step).passesParameterToWriter) {
			return true
		}
		for _, instr := range b.instrs {
			if store, ok := instr.(*ssa.Store); ok {
				direct := isParameter(effects.Root(store.Addr))
				_, element := store.Addr.(*ssa.IndexAddr)
				if direct && !element && f.writtenParts(store.Val.Type()) != nil {
					return true
				}
			}
		}
	}
	return false
}
