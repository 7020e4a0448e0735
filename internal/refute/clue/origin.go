package clue

// This file traces where values come from: which memory, which other values, which input.

import (
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// place names what v is or points to, so that two loads of one field are one atom.
func place(v ssa.Value) atom {
	step := func(x ssa.Value, path string) atom {
		a := place(x)
		a.path += path
		return a
	}
	element := func(x, index ssa.Value) atom {
		if n, ok := intConst(index); ok {
			return step(x, "["+strconv.FormatInt(n, 10)+"]")
		}
		return step(x, "["+index.Name()+"]")
	}
	switch v := v.(type) {
	case *ssa.UnOp:
		if v.Op == token.MUL {
			return place(v.X)
		}
	case *ssa.FieldAddr:
		return step(v.X, "."+strconv.Itoa(v.Field))
	case *ssa.Field:
		return step(v.X, "."+strconv.Itoa(v.Field))
	case *ssa.IndexAddr:
		return element(v.X, v.Index)
	case *ssa.Index:
		return element(v.X, v.Index)
	case *ssa.Alloc:
		// A parameter whose address is taken starts with a store.
		if refs := *v.Referrers(); len(refs) > 0 {
			if store, ok := refs[0].(*ssa.Store); ok && store.Addr == v {
				if param, ok := store.Val.(*ssa.Parameter); ok {
					return atom{root: param}
				}
			}
		}
	}
	return atom{root: v}
}

// storesTo returns the function's stores to a.
func (w *view) storesTo(a atom) []*ssa.Store {
	if w.stores == nil {
		w.stores = map[atom][]*ssa.Store{}
		for _, b := range w.fn.Blocks {
			for _, instr := range b.Instrs {
				if store, ok := instr.(*ssa.Store); ok {
					if to := place(store.Addr); len(w.stores[to]) < maxKin {
						w.stores[to] = append(w.stores[to], store)
					}
				}
			}
		}
	}
	a.len = false
	return w.stores[a]
}

// lastStore returns the value that a load reads, if it was stored shortly before in straight-line code.
func (w *view) lastStore(load *ssa.UnOp) ssa.Value {
	if load.Op != token.MUL {
		return nil
	}
	stores := w.storesTo(place(load))
	if len(stores) == 0 {
		return nil
	}
	b := load.Block()
	before := b.Instrs[:slices.Index(b.Instrs, ssa.Instruction(load))]
	for range 8 {
		for _, instr := range slices.Backward(before) {
			if store, ok := instr.(*ssa.Store); ok && slices.Contains(stores, store) {
				return store.Val
			}
		}
		if len(b.Preds) != 1 {
			break
		}
		b = b.Preds[0]
		before = b.Instrs
	}
	return nil
}

// sources returns the forms that flow into an atom.
func (w *view) sources(a atom) (forms []form) {
	for _, store := range w.storesTo(a) {
		if a.len || isInteger(store.Val) {
			forms = append(forms, w.read(store.Val, a.len))
		}
	}
	if a.path != "" {
		return forms
	}
	var operands []ssa.Value
	switch v := a.root.(type) {
	case *ssa.Phi:
		operands = v.Edges[:min(len(v.Edges), maxKin)]
	case *ssa.BinOp:
		operands = []ssa.Value{v.X, v.Y}
	case *ssa.Convert:
		if a.len && !isInteger(v.X) {
			operands = []ssa.Value{v.X} // runes
		}
	case *ssa.Call:
		if name := builtinName(v); name == "min" || name == "max" {
			operands = v.Call.Args
		}
	case *ssa.Extract:
		// The position in a range over a string.
		if next, ok := v.Tuple.(*ssa.Next); ok && next.IsString && v.Index == 1 {
			forms = append(forms, form{}, w.length(next.Iter.(*ssa.Range).X).add(-1))
		}
	}
	for _, v := range operands {
		forms = append(forms, w.read(v, a.len))
	}
	return forms
}

const maxKin = 32

// kin holds some atoms and those that flow into them.
type kin struct {
	atoms     []atom
	subtracts bool // something on the way is subtracted, or negative
}

func (k *kin) has(a atom) bool { return slices.Contains(k.atoms, a) }

func (w *view) kinOf(forms ...form) *kin {
	k := new(kin)
	add := func(forms []form) {
		for _, f := range forms {
			k.subtracts = k.subtracts || f.c < 0
			for _, t := range f.terms {
				k.subtracts = k.subtracts || t.coef < 0
				if !k.has(t.atom) && len(k.atoms) < maxKin {
					k.atoms = append(k.atoms, t.atom)
				}
			}
		}
	}
	add(forms)
	for i := 0; i < len(k.atoms); i++ {
		add(w.sources(k.atoms[i]))
	}
	return k
}

// lineage returns a length, and those of the sequences that it may be a part or a copy of.
func (w *view) lineage(a atom) []atom {
	line := []atom{a}
	for i := 0; i < len(line) && len(line) < maxKin; i++ {
		for _, f := range w.sources(line[i]) {
			for _, t := range f.terms {
				if t.len && t.coef > 0 && !slices.Contains(line, t.atom) {
					line = append(line, t.atom)
				}
			}
		}
	}
	return line
}

// readsData reports whether v is a byte or a character of some text that is not a table, or is made of such.
func (w *view) readsData(v ssa.Value) bool {
	var from ssa.Value
	switch v := v.(type) {
	case *ssa.BinOp:
		return w.value(v.X).has(w.isData) || w.value(v.Y).has(w.isData)
	case *ssa.Index:
		from = v.X
	case *ssa.UnOp:
		if addr, ok := v.X.(*ssa.IndexAddr); ok {
			from = addr.X
		}
	case *ssa.Call:
		pkg, name := calleeName(v)
		return (pkg == "encoding/binary" || pkg == "internal/byteorder") && strings.Contains(name, "Uint")
	case *ssa.Extract:
		if call, ok := v.Tuple.(*ssa.Call); ok {
			_, name := calleeName(call)
			return v.Index == 0 && (name == "ReadByte" || strings.HasSuffix(name, "arint"))
		}
		next, ok := v.Tuple.(*ssa.Next)
		return ok && next.IsString && v.Index == 2
	}
	if from == nil || !types.Identical(v.Type(), types.Typ[types.Byte]) {
		return false
	}
	switch place(from).root.(type) {
	case *ssa.Const, *ssa.Global:
		return false
	}
	return true
}

func (w *view) isData(t term) bool { return w.data[t.atom] }
