package clue

// This file reads SSA values as linear forms, ignoring overflow and writes to memory.

import (
	"go/constant"
	"go/token"
	"go/types"
	"strconv"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/program/gotypes"
)

// An atom is a value, or something reached from one through fields and elements, or the length of either.
type atom struct {
	root ssa.Value
	path string
	len  bool
}

// place names what v is or points to, so that two loads of one field are one atom.
func place(v ssa.Value) atom {
	step := func(x ssa.Value, path string) atom {
		a := place(x)
		a.path += path
		return a
	}
	switch v := v.(type) {
	case *ssa.UnOp:
		if v.Op == token.MUL {
			return step(v.X, "*")
		}
	case *ssa.FieldAddr:
		return step(v.X, "."+strconv.Itoa(v.Field))
	case *ssa.Field:
		return step(v.X, "."+strconv.Itoa(v.Field))
	case *ssa.IndexAddr:
		return step(v.X, "["+v.Index.Name()+"]")
	case *ssa.Index:
		return step(v.X, "["+v.Index.Name()+"]")
	case *ssa.Lookup:
		return step(v.X, "["+v.Index.Name()+"]")
	}
	return atom{root: v}
}

// A form is a linear form, with how it was computed.
type form struct {
	num.Linear
	narrow bool // in a type that wraps easily
	lost   bool // it has too many terms, and means nothing
}

func number(n int64) form { return form{Linear: num.Constant(num.I(n))} }

// plus returns f + k*g.
func (f form) plus(k int64, g form) form {
	sum, ok := num.Combine(1, &f.Linear, k, &g.Linear)
	return form{sum, f.narrow || g.narrow, f.lost || g.lost || !ok}
}

func (f form) add(n int64) form { return f.plus(1, number(n)) }

// constant returns the value of f, if it has no terms.
func (f form) constant() (int64, bool) {
	n, fits := f.Const.Int64()
	return n, fits && f.N == 0 && !f.lost
}

// A view holds the forms of one function.
type view struct {
	sizes types.Sizes
	atoms num.Atoms[atom]
	forms map[atom]form
}

// value returns the form of an integer.
func (w *view) value(v ssa.Value) form { return w.memo(atom{root: v}, w.readValue) }

// length returns the form of the length of a string, slice or array.
func (w *view) length(v ssa.Value) form { return w.memo(atom{root: v, len: true}, w.readLength) }

func (w *view) memo(key atom, read func(ssa.Value) form) form {
	f, ok := w.forms[key]
	if ok {
		return f
	}
	if w.forms == nil {
		w.forms = map[atom]form{}
	}
	if f = read(key.root); f.lost {
		a := place(key.root)
		a.len = key.len
		linear, ok := w.atoms.Form(a)
		f = form{Linear: linear, lost: !ok}
	}
	w.forms[key] = f
	return f
}

var opaque = form{lost: true}

func isInteger(v ssa.Value) bool { return gotypes.MayBe(v.Type(), types.IsInteger) }

func (w *view) readValue(v ssa.Value) form {
	switch v := v.(type) {
	case *ssa.Const:
		if v.Value != nil && v.Value.Kind() == constant.Int {
			if n, fits := constant.Int64Val(v.Value); fits {
				return number(n)
			}
		}
	case *ssa.Convert:
		if isInteger(v.X) {
			return w.value(v.X)
		}
	case *ssa.ChangeType:
		return w.value(v.X)
	case *ssa.BinOp:
		f := w.arithmetic(v)
		f.narrow = f.narrow || w.wrapsEasily(v)
		return f
	case *ssa.Call:
		if b, ok := v.Call.Value.(*ssa.Builtin); ok && (b.Name() == "len" || b.Name() == "cap") {
			return w.length(v.Call.Args[0])
		}
	}
	return opaque
}

func (w *view) arithmetic(v *ssa.BinOp) form {
	switch v.Op {
	case token.ADD:
		return w.value(v.X).plus(1, w.value(v.Y))
	case token.SUB:
		return w.value(v.X).plus(-1, w.value(v.Y))
	case token.MUL:
		if k, ok := w.value(v.X).constant(); ok {
			return form{}.plus(k, w.value(v.Y))
		} else if k, ok := w.value(v.Y).constant(); ok {
			return form{}.plus(k, w.value(v.X))
		}
	}
	return opaque
}

// wrapsEasily reports whether v is computed in under 64 bits, or is an unsigned difference.
func (w *view) wrapsEasily(v *ssa.BinOp) bool {
	b, ok := v.Type().Underlying().(*types.Basic)
	if !ok {
		return false
	}
	if b.Info()&types.IsUnsigned != 0 && v.Op == token.SUB {
		return true
	}
	return b.Kind() != types.Int && b.Kind() != types.Uint && w.sizes.Sizeof(b) < 8
}

func (w *view) readLength(v ssa.Value) form {
	if a := gotypes.Array(v.Type()); a != nil {
		return number(a.Len())
	}
	switch v := v.(type) {
	case *ssa.Const:
		if v.Value != nil && v.Value.Kind() == constant.String {
			return number(int64(len(constant.StringVal(v.Value))))
		}
		return number(0)
	case *ssa.MakeSlice:
		return w.value(v.Len)
	case *ssa.Slice:
		low, high := w.bounds(v)
		return high.plus(-1, low)
	case *ssa.ChangeType:
		return w.length(v.X)
	}
	return opaque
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
