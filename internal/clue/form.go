package clue

// This file reads SSA values as linear forms, ignoring overflow and most writes to memory.

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/gotypes"
)

// An atom is a value, or something reached from one through fields and elements, or the length of either.
type atom struct {
	root ssa.Value
	path string
	len  bool
}

func (a atom) isParam() bool {
	_, ok := a.root.(*ssa.Parameter)
	return ok && !strings.Contains(a.path, "[")
}

type term struct {
	atom
	coef int64
}

// A form is a constant plus multiples of atoms.
type form struct {
	c      int64
	terms  []term
	narrow bool // it was computed in a type that wraps easily
}

func single(a atom) form { return form{terms: []term{{a, 1}}} }

func (f form) isConst() bool { return len(f.terms) == 0 }

// plus returns f + k*g.
func (f form) plus(k int64, g form) form {
	sum := form{c: f.c + k*g.c, terms: slices.Clone(f.terms), narrow: f.narrow || g.narrow}
	for _, t := range g.terms {
		if i := slices.IndexFunc(sum.terms, func(u term) bool { return u.atom == t.atom }); i >= 0 {
			sum.terms[i].coef += k * t.coef
		} else {
			sum.terms = append(sum.terms, term{t.atom, k * t.coef})
		}
	}
	sum.terms = slices.DeleteFunc(sum.terms, func(t term) bool { return t.coef == 0 })
	return sum
}

func (f form) add(c int64) form {
	f.c += c
	return f
}

// offset returns f - g, if that is a constant.
func (f form) offset(g form) (int64, bool) {
	if len(f.terms) != len(g.terms) {
		return 0, false
	}
	for _, t := range f.terms {
		if !slices.Contains(g.terms, t) {
			return 0, false
		}
	}
	return f.c - g.c, true
}

func (f form) has(match func(term) bool) bool { return slices.ContainsFunc(f.terms, match) }

func isLen(t term) bool { return t.len }

// A view holds what has been worked out about one function.
type view struct {
	*Finder
	fn     *ssa.Function
	forms  map[atom]form
	stores map[atom][]*ssa.Store
	guards *guards
}

const maxTerms = 6

func intConst(v ssa.Value) (int64, bool) {
	if c, ok := v.(*ssa.Const); ok && c.Value != nil && c.Value.Kind() == constant.Int {
		return constant.Int64Val(c.Value)
	}
	return 0, false
}

func isInteger(v ssa.Value) bool { return gotypes.MayBe(v.Type(), types.IsInteger) }

// value returns the form of an integer.
func (w *view) value(v ssa.Value) form { return w.memo(atom{root: v}, w.readValue) }

// length returns the form of the length of a string, slice or array.
func (w *view) length(v ssa.Value) form { return w.memo(atom{root: v, len: true}, w.readLength) }

func (w *view) read(v ssa.Value, length bool) form {
	if length {
		return w.length(v)
	}
	return w.value(v)
}

func (w *view) memo(key atom, read func(ssa.Value) (form, bool)) form {
	f, ok := w.forms[key]
	if ok {
		return f
	}
	if f, ok = read(key.root); !ok || len(f.terms) > maxTerms {
		a := place(key.root)
		a.len = key.len
		f = single(a)
	}
	if w.forms == nil {
		w.forms = map[atom]form{}
	}
	w.forms[key] = f
	return f
}

func (w *view) readValue(v ssa.Value) (form, bool) {
	switch v := v.(type) {
	case *ssa.Const:
		n, ok := intConst(v)
		return form{c: n}, ok
	case *ssa.Convert:
		if isInteger(v.X) {
			return w.value(v.X), true
		}
	case *ssa.ChangeType:
		return w.value(v.X), true
	case *ssa.BinOp:
		return w.arithmetic(v)
	case *ssa.UnOp:
		if v.Op == token.SUB {
			return form{}.plus(-1, w.value(v.X)), true
		}
		if stored := w.lastStore(v); stored != nil {
			return w.value(stored), true
		}
	case *ssa.Call:
		if name := builtinName(v); name == "len" || name == "cap" {
			return w.length(v.Call.Args[0]), true
		}
	}
	return form{}, false
}

func (w *view) arithmetic(v *ssa.BinOp) (f form, ok bool) {
	switch v.Op {
	case token.ADD:
		f = w.value(v.X).plus(1, w.value(v.Y))
	case token.SUB:
		f = w.value(v.X).plus(-1, w.value(v.Y))
	case token.MUL:
		x, y := w.value(v.X), w.value(v.Y)
		if x.isConst() {
			x, y = y, x
		}
		if !y.isConst() {
			return f, false
		}
		f = form{}.plus(y.c, x)
	default:
		return f, false
	}
	if b, ok := v.Type().Underlying().(*types.Basic); ok {
		sized := b.Kind() != types.Int && b.Kind() != types.Uint && b.Kind() != types.Uintptr && w.Sizes.Sizeof(b) < 8
		f.narrow = f.narrow || sized || b.Info()&types.IsUnsigned != 0 && v.Op == token.SUB
	}
	return f, true
}

func (w *view) readLength(v ssa.Value) (form, bool) {
	if a := gotypes.Array(v.Type()); a != nil {
		return form{c: a.Len()}, true
	}
	switch v := v.(type) {
	case *ssa.Const:
		if v.Value != nil && v.Value.Kind() == constant.String {
			return form{c: int64(len(constant.StringVal(v.Value)))}, true
		}
		return form{}, true
	case *ssa.MakeSlice:
		return w.value(v.Len), true
	case *ssa.Slice:
		low, high := w.bounds(v)
		return high.plus(-1, low), true
	case *ssa.ChangeType:
		return w.length(v.X), true
	case *ssa.Convert:
		if isText(v.Type()) && isText(v.X.Type()) {
			return w.length(v.X), true
		}
	case *ssa.BinOp:
		return w.length(v.X).plus(1, w.length(v.Y)), true
	case *ssa.UnOp:
		if stored := w.lastStore(v); stored != nil {
			return w.length(stored), true
		}
	case *ssa.Call:
		if builtinName(v) == "append" && len(v.Call.Args) == 2 {
			return w.length(v.Call.Args[0]).plus(1, w.length(v.Call.Args[1])), true
		}
	}
	return form{}, false
}

func (w *view) bounds(s *ssa.Slice) (low, high form) {
	if s.Low != nil {
		low = w.value(s.Low)
	}
	if s.High != nil {
		return low, w.value(s.High)
	}
	return low, w.length(s.X)
}

// isText reports whether t is a string or a slice of bytes.
func isText(t types.Type) bool {
	if s, ok := t.Underlying().(*types.Slice); ok {
		return types.Identical(s.Elem().Underlying(), types.Typ[types.Byte])
	}
	return gotypes.MayBe(t, types.IsString)
}

func builtinName(call *ssa.Call) string {
	if b, ok := call.Call.Value.(*ssa.Builtin); ok {
		return b.Name()
	}
	return ""
}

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
			forms = append(forms, form{})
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
