package chcgen

// This file makes terms: integer and boolean expressions, simplified and shared where they are equal.

import (
	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/unit"
)

// terms makes the terms of one function.
type terms struct {
	plain     bool // it simplifies nothing: see unit.Source.Plain
	constants map[num.Int]*term
	computed  map[termKey][]*term
}

// forget keeps the terms made so far from being shared with later ones.
func (ts *terms) forget() { ts.computed = nil }

// A term has one value from each time that control passes its point until the next.
type term struct {
	op     chc.Op // chc.Variable for a leaf
	typ    chc.Type
	exact  bool // the operation is known not to wrap
	late   bool // it is written out where it is used, by when more may be known of its operands
	x, y   *term
	bounds num.Interval
	at     point // none for a constant

	*leaf
	apply *application

	crowded bool // some block had no room for it

	uses  int32
	far   bool  // it is used outside its own block
	size  int32 // of its expression; set on first use
	bound *variable
}

// A leaf is a term that is not computed from others. Unless something binds it, it may have any value.
type leaf struct {
	name string
	part unit.Part

	slot          *unit.Slot // where a caller finds it
	onExit        bool       // it is read on return
	input, output bool
	split         bool

	edge    func(pred int) *term // of a phi
	args    []*term              // the results of edge, once it is relevant
	sources []*step              // the calls that bind it
	fact    *term                // holds wherever the leaf is available
	implies [2]*term             // what follows if the leaf is false, and if it is true

	stated   bool // some step says more of it
	certain  []certainty
	watchers []*step // to keep if it is relevant
}

// An application is the call of a property in a condition.
type application struct {
	callee *routine
	args   []*term
}

type termKey struct {
	op   chc.Op
	typ  chc.Type
	x, y *term
}

// The boolean constants. Like all constants they are never changed.
var (
	trueTerm  = &term{typ: chc.Bool, bounds: num.Point(num.I(1))}
	falseTerm = &term{typ: chc.Bool}
)

func truth(b bool) *term {
	if b {
		return trueTerm
	}
	return falseTerm
}

func rangeOf(t chc.Type) num.Interval { return num.Type(t).Range() }

func (t *term) isConst() bool { return t.op == chc.Const }

func (ts *terms) constant(x num.Int) *term {
	c := ts.constants[x]
	if c == nil {
		_, signed := x.Int64()
		c = &term{typ: chc.Type{Bits: 64, Signed: signed}, bounds: num.Point(x)}
		ts.constants[x] = c
	}
	return c
}

func (ts *terms) number(x int64) *term { return ts.constant(num.I(x)) }

// newLeaf returns a term that may have any value of its type.
func newLeaf(typ chc.Type, at point) *term {
	both := &struct {
		term
		leaf
	}{}
	both.term = term{op: chc.Variable, typ: typ, bounds: rangeOf(typ), at: at, leaf: &both.leaf}
	return &both.term
}

// within returns a term that may have any value of its type in bounds.
func (ts *terms) within(typ chc.Type, bounds num.Interval, at point) *term {
	if bounds.IsPoint() {
		return ts.constant(bounds.Lo)
	}
	t := newLeaf(typ, at)
	t.fact = and(ts.compare(chc.Le, ts.constant(bounds.Lo), t), ts.compare(chc.Le, t, ts.constant(bounds.Hi)))
	if !ts.plain {
		t.bounds = t.bounds.Meet(bounds)
	}
	return t
}

// shared returns the term for an operation, which is an earlier one if that is available at the point.
func (ts *terms) shared(op chc.Op, typ chc.Type, x, y *term, bounds num.Interval, exact bool, at point) *term {
	const maxTried = 8
	key := termKey{op, typ, x, y}
	earlier := ts.computed[key]
	for _, t := range earlier[max(len(earlier)-maxTried, 0):] {
		if t.at.dominates(at) {
			return t
		}
	}
	t := &term{op: op, typ: typ, x: x, y: y, bounds: bounds, exact: exact, at: at}
	if scrambles(t) && !ts.plain {
		t = newLeaf(typ, at)
	}
	if ts.computed == nil {
		ts.computed = map[termKey][]*term{}
	}
	ts.computed[key] = append(earlier, t)
	return t
}

// scrambles reports whether t is the kind of step in a hash or a cipher that no domain can follow.
func scrambles(t *term) bool {
	return t.op == chc.BitXor && !t.typ.Signed && t.typ.Bits >= 32 && t.bounds == rangeOf(t.typ)
}

// arith returns x op y, wrapped to typ. A nil operand may have any value.
func (ts *terms) arith(op chc.Op, typ chc.Type, x, y *term, at point) *term {
	switch {
	case x == nil || y == nil:
		return newLeaf(typ, at)
	case ts.plain:
		return ts.shared(op, typ, x, y, rangeOf(typ), false, at)
	case x.isConst() && y.isConst():
		if value, ok := fold(op, x.bounds.Lo, y.bounds.Lo); ok {
			return ts.constant(num.Type(typ).Wrap(value))
		}
	case op == chc.Sub && y.isConst() && y.bounds.Lo.Abs().BitLen() < 63:
		op, y = chc.Add, ts.constant(y.bounds.Lo.Neg())
	case op == chc.Sub:
		if d := ts.cancel(typ, x, y); d != nil {
			return d
		}
	case x.isConst() && commutes(op):
		x, y = y, x
	}
	bounds := boundsOf(op, x.bounds, y.bounds)
	exact := bounds.Within(rangeOf(typ))
	if !exact {
		bounds = rangeOf(typ)
	} else if bounds.IsPoint() {
		return ts.constant(bounds.Lo)
	}
	if op == chc.Add && y.isConst() {
		base, offset := offsetOf(x, typ)
		if sum := offset.Add(y.bounds.Lo); sum.Abs().BitLen() < 63 {
			exact, x, y = exact && (base == x || x.exact), base, ts.constant(sum)
			if sum.IsZero() && base.bounds.Within(rangeOf(typ)) {
				return base
			}
		}
	}
	return ts.shared(op, typ, x, y, bounds, exact, at)
}

func commutes(op chc.Op) bool {
	return op == chc.Add || op == chc.Mul || op == chc.BitAnd || op == chc.BitOr || op == chc.BitXor
}

// offsetOf returns a base and a constant whose sum equals t, modulo the size of typ.
func offsetOf(t *term, typ chc.Type) (*term, num.Int) {
	if t.op == chc.Add && t.y.isConst() && (t.exact || t.typ == typ) {
		return t.x, t.y.bounds.Lo
	}
	return t, num.Int{}
}

// cancel returns x - y, wrapped to typ, if that is a term that exists already or a constant.
func (ts *terms) cancel(typ chc.Type, x, y *term) *term {
	xBase, xOffset := offsetOf(x, typ)
	yBase, yOffset := offsetOf(y, typ)
	if xBase == yBase {
		return ts.constant(num.Type(typ).Wrap(xOffset.Sub(yOffset)))
	}
	if x.op == chc.Add && (x.exact || x.typ == typ) {
		if x.x == y && x.y.bounds.Within(rangeOf(typ)) {
			return x.y
		} else if x.y == y && x.x.bounds.Within(rangeOf(typ)) {
			return x.x
		}
	}
	return nil
}

// fitting returns x + y or x - y, where the result is known to be a value of typ, as a length is.
func (ts *terms) fitting(op chc.Op, typ chc.Type, x, y *term, at point) *term {
	if y.isConst() && y.bounds.Lo.IsZero() {
		return x
	}
	bounds := boundsOf(op, x.bounds, y.bounds).Meet(rangeOf(typ))
	switch {
	case ts.plain || bounds.Empty():
		return ts.shared(op, typ, x, y, rangeOf(typ), true, at)
	case bounds.IsPoint():
		return ts.constant(bounds.Lo)
	case op == chc.Add && x.isConst():
		if x.bounds.Lo.IsZero() {
			return y
		}
		x, y = y, x
	case op == chc.Sub && y.isConst() && y.bounds.Lo.Abs().BitLen() < 63:
		op, y = chc.Add, ts.constant(y.bounds.Lo.Neg())
	}
	if base, offset := offsetOf(x, chc.Exact); op == chc.Add && y.isConst() && offset.Add(y.bounds.Lo).Abs().BitLen() < 63 {
		x, y = base, ts.constant(offset.Add(y.bounds.Lo))
	}
	return ts.shared(op, typ, x, y, bounds, true, at)
}

// convert returns x wrapped to typ.
func (ts *terms) convert(typ chc.Type, x *term, at point) *term {
	switch {
	case x == nil:
		return newLeaf(typ, at)
	case x.bounds.Within(rangeOf(typ)):
		return x
	case x.isConst():
		return ts.constant(num.Type(typ).Wrap(x.bounds.Lo))
	}
	return ts.shared(chc.Convert, typ, x, nil, rangeOf(typ), false, at)
}

func condition(op chc.Op, x, y *term) *term {
	return &term{op: op, typ: chc.Bool, x: x, y: y, bounds: rangeOf(chc.Bool)}
}

// compare returns a comparison of two integers.
func (ts *terms) compare(op chc.Op, x, y *term) *term {
	difference := boundsOf(chc.Sub, x.bounds, y.bounds)
	if xBase, xOffset := offsetOf(x, chc.Exact); !ts.plain {
		if yBase, yOffset := offsetOf(y, chc.Exact); xBase == yBase {
			difference = num.Point(xOffset.Sub(yOffset))
		}
	}
	if !difference.Empty() {
		if known, ok := decide(op, difference); ok {
			return truth(known)
		}
	}
	return condition(op, x, y)
}

func not(x *term) *term {
	switch x.op {
	case chc.Const:
		return truth(x == falseTerm)
	case chc.Not:
		return x.x
	}
	return condition(chc.Not, x, nil)
}

func and(x, y *term) *term {
	switch {
	case x == trueTerm || y == falseTerm:
		return y
	case y == trueTerm || x == falseTerm:
		return x
	}
	return condition(chc.And, x, y)
}

func or(x, y *term) *term {
	switch {
	case x == falseTerm || y == trueTerm:
		return y
	case y == falseTerm || x == trueTerm:
		return x
	}
	return condition(chc.Or, x, y)
}

// sameTruth returns x == y for booleans. It repeats its operands, so it gives up on large ones.
func sameTruth(x, y *term, at point) *term {
	const maxNodes = 32
	if room := maxNodes; !x.visit(&room, nil) || !y.visit(&room, nil) {
		return newLeaf(chc.Bool, at)
	}
	return or(and(x, y), and(not(x), not(y)))
}

// visit calls f, unless that is nil, with each leaf of t. It reports whether t had at most room nodes.
func (t *term) visit(room *int, f func(*term)) bool {
	if t == nil || t.isConst() {
		return true
	}
	if *room--; *room < 0 {
		return false
	}
	if t.leaf != nil && f != nil {
		f(t)
	}
	ok := t.x.visit(room, f) && t.y.visit(room, f)
	if t.apply != nil {
		for _, arg := range t.apply.args {
			ok = ok && arg.visit(room, f)
		}
	}
	return ok
}
