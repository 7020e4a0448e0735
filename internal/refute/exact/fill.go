package exact

// This file gathers the stores of a composite literal into one Fill instruction.
// go/ssa spends two instructions or more on each element, and some tables have a hundred thousand.

import (
	"encoding/binary"
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

// A filler holds the Fill that is being emitted.
type filler struct {
	folded map[ssa.Value]bool
	root   ssa.Value // nil if there is none
	pc     int32
	paths  []byte
}

// partOf matches v with &whole.field or &whole[constant], which is one of n parts.
func partOf(v ssa.Value) (whole ssa.Value, i, n int, ok bool) {
	switch v := v.(type) {
	case *ssa.FieldAddr:
		pointee, _ := deref(v.X.Type())
		if s, ok := pointee.Underlying().(*types.Struct); ok && s.Field(v.Field).Name() != "_" {
			return v.X, v.Field, s.NumFields(), true
		}
	case *ssa.IndexAddr:
		index, isConst := v.Index.(*ssa.Const)
		if n, ok := arrayLen(v.X.Type()); ok && isConst && !gotypes.IsTypeParam(index.Type()) && index.Uint64() < uint64(max(n, 0)) {
			return v.X, int(index.Int64()), n, true
		}
	}
	return nil, 0, 0, false
}

// isFolded reports whether v is the address of a fixed part of a variable, and is only stored to. Such a v needs no instruction.
func (f *filler) isFolded(v ssa.Value) bool {
	if _, _, _, ok := partOf(v); !ok {
		return false
	}
	folded, ok := f.folded[v]
	if !ok {
		if f.folded == nil {
			f.folded = map[ssa.Value]bool{}
		}
		root, _ := rootOf(v, nil)
		_, isLocal := root.(*ssa.Alloc)
		_, isGlobal := root.(*ssa.Global)
		folded = (isLocal || isGlobal) && !slices.ContainsFunc(*v.Referrers(), func(use ssa.Instruction) bool {
			if store, ok := use.(*ssa.Store); ok {
				return store.Val == v
			}
			part, ok := use.(ssa.Value)
			return !ok || !f.isFolded(part)
		})
		f.folded[v] = folded
	}
	return folded
}

// rootOf returns the variable that v is a fixed part of, and appends the steps from there to v.
func rootOf(v ssa.Value, steps []byte) (ssa.Value, []byte) {
	whole, i, n, ok := partOf(v)
	if !ok {
		return v, steps
	}
	root, steps := rootOf(whole, steps)
	return root, binary.AppendUvarint(binary.AppendUvarint(steps, uint64(n)), uint64(i))
}

// fill emits a store to a folded address.
func (t *translator) fill(store *ssa.Store) {
	value := t.operand(store.Val)
	root, steps := rootOf(store.Addr, nil)
	if root != t.filler.root || t.filler.pc != t.next()-1 {
		t.endFill()
		t.effect(Fill, t.operand(root), Zero)
		t.filler.root, t.filler.pc = root, t.next()-1
	}
	in := &t.out.Code[t.filler.pc]
	in.Args, t.filler.paths = append(in.Args, value), append(append(t.filler.paths, steps...), 0)
}

// endFill completes the last Fill. No later store is added to it.
func (t *translator) endFill() {
	if t.filler.root != nil {
		t.out.Code[t.filler.pc].Y = t.text(string(t.filler.paths))
		t.filler.root, t.filler.paths = nil, t.filler.paths[:0]
	}
}

// FillSteps yields the steps in the Y of a Fill: part i of n. Each path ends with a step whose n is 0.
func FillSteps(paths string) iter.Seq2[int, int] {
	return func(yield func(i, n int) bool) {
		next := func() int {
			value, size := binary.Uvarint([]byte(paths[:min(len(paths), binary.MaxVarintLen32)]))
			paths = paths[size:]
			return int(value)
		}
		for more := true; more && paths != ""; {
			if n := next(); n == 0 {
				more = yield(0, 0)
			} else {
				more = yield(next(), n)
			}
		}
	}
}
