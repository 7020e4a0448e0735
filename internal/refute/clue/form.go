package clue

// This file reads SSA values as linear forms, ignoring overflow and most writes to memory.

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

// An atom is a value, or something reached from one through fields and elements, or the length of either.
type atom struct {
	root ssa.Value
	path string
	len  bool
}

func (a atom) isParam() bool {
	switch a.root.(type) {
	case *ssa.Parameter, *ssa.FreeVar:
		return !strings.Contains(a.path, "[")
	}
	return false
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
	alike  map[operation]ssa.Value
	data   map[atom]bool // the numbers that are read from text or bytes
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
	if w.forms == nil {
		w.forms, w.alike, w.data = map[atom]form{}, map[operation]ssa.Value{}, map[atom]bool{}
	}
	if f, ok = read(key.root); !ok || len(f.terms) > maxTerms {
		a := place(w.first(key.root))
		if a.len = key.len; !a.len && w.readsData(key.root) {
			w.data[a] = true
		}
		f = single(a)
	}
	w.forms[key] = f
	return f
}

// An operation is x op y, where x is an atom and y a constant.
type operation struct {
	op token.Token
	x  term
	y  int64
}

// first returns the first value seen that is computed as v is, since go/ssa repeats an i/64 that the source does.
func (w *view) first(v ssa.Value) ssa.Value {
	op, ok := v.(*ssa.BinOp)
	if !ok || !isInteger(v) {
		return v
	}
	x, y := w.value(op.X), w.value(op.Y)
	if len(x.terms) != 1 || x.c != 0 || !y.isConst() {
		return v
	}
	key := operation{op.Op, x.terms[0], y.c}
	if w.alike[key] == nil {
		w.alike[key] = v
	}
	return w.alike[key]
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
