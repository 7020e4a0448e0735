package chcgen

// This file restates a condition on all the elements of a container as one on its extremes:
//
//	for _, v := range a { 0 <= v && v < n }   ⇔   0 <= least(a) && (len(a) == 0 || greatest(a) < n)
//
// The two are equivalent, so the result can be assumed as well as tested. A part that has no such form is unknown.

import (
	"go/token"
	"go/types"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/unit"
)

// A quantifier reads the body of one ForAll.
type quantifier struct {
	*reader
	loop  *annot.Node
	over  *object
	count *term // of the rounds; nil for a map
	empty *term
}

func (r *reader) forAll(n *annot.Node) *term {
	q := &quantifier{reader: r, loop: n, over: r.object(n.Args[0])}
	if q.count = r.part(q.over, unit.Value); q.count == nil && !isMap(q.over.typ) {
		q.count = r.length(q.over, unit.Len, r.at)
	}
	if q.empty = newLeaf(chc.Bool, r.at); q.count != nil {
		q.empty = r.compare(chc.Le, q.count, r.number(0))
	}
	r.inlined++
	defer func() { r.inlined-- }()
	return q.always(n.Args[1], true)
}

func (q *quantifier) varies(n *annot.Node) bool {
	return hasNode(n, func(n *annot.Node) bool { return n.Op == annot.Local && (n.Var == q.loop.Key || n.Var == q.loop.Elem) })
}

// always returns whether n has the wanted value in every round.
func (q *quantifier) always(n *annot.Node, wanted bool) *term {
	switch {
	case !q.varies(n):
		return or(q.empty, q.is(n, wanted))
	case q.isInlined(n):
		return q.always(n.Body, wanted)
	case n.Op == annot.Not:
		return q.always(n.Args[0], !wanted)
	case n.Op == annot.And && wanted, n.Op == annot.Or && !wanted:
		return and(q.always(n.Args[0], wanted), q.always(n.Args[1], wanted))
	case n.Op == annot.And, n.Op == annot.Or:
		for i, fixed := range n.Args {
			if !q.varies(fixed) {
				return or(q.is(fixed, wanted), q.always(n.Args[1-i], wanted))
			}
		}
	case n.Op == annot.Binary:
		if t := q.alwaysCompares(n, wanted); t != nil {
			return t
		}
	case wanted:
		if all := q.extreme(n, least, unit.Value); all != nil {
			return all
		}
	}
	return or(q.empty, newLeaf(chc.Bool, q.at))
}

func (q *quantifier) is(n *annot.Node, wanted bool) *term {
	if wanted {
		return q.truth(n)
	}
	return not(q.truth(n))
}

var (
	negated  = map[token.Token]token.Token{token.EQL: token.NEQ, token.NEQ: token.EQL, token.LSS: token.GEQ, token.GEQ: token.LSS, token.GTR: token.LEQ, token.LEQ: token.GTR}
	mirrored = map[token.Token]token.Token{token.EQL: token.EQL, token.NEQ: token.NEQ, token.LSS: token.GTR, token.GTR: token.LSS, token.LEQ: token.GEQ, token.GEQ: token.LEQ}
)

// alwaysCompares handles a comparison of which one side is the same in every round. It may return nil.
func (q *quantifier) alwaysCompares(n *annot.Node, wanted bool) *term {
	x, op, fixed := n.Args[0], n.Token, n.Args[1]
	if q.varies(fixed) {
		x, op, fixed = fixed, mirrored[op], x
	}
	if !wanted {
		op = negated[op]
	}
	if q.varies(fixed) {
		return nil
	} else if fixed.Op == annot.Nil && op == token.NEQ {
		return q.extreme(x, least, unit.NonNil)
	}
	limit := q.part(q.object(fixed), unit.Value)
	if limit == nil || limit.typ == chc.Bool {
		return nil
	}
	switch op {
	case token.LSS, token.LEQ:
		return q.bounds(x, greatest, operations[op], limit)
	case token.GTR, token.GEQ:
		return q.bounds(x, least, operations[op], limit)
	case token.EQL:
		if low, high := q.bounds(x, least, chc.Ge, limit), q.bounds(x, greatest, chc.Le, limit); low != nil && high != nil {
			return and(low, high)
		}
	case token.NEQ:
		if x.Op == annot.Len && limit == q.number(0) {
			return q.bounds(x, least, chc.Gt, limit)
		}
	}
	return nil
}

// bounds returns whether one extreme of x, and so each of its values, compares with a limit. It may return nil.
func (q *quantifier) bounds(x *annot.Node, kind extremeKind, op chc.Op, limit *term) *term {
	for x.Op == annot.Convert && q.keepsValue(x) {
		x = x.Args[0]
	}
	if x.Op == annot.Local && x.Var == q.loop.Key {
		if !q.countsUp() {
			return nil
		} else if kind == least {
			return or(q.empty, q.compare(op, q.number(0), limit))
		}
		typ, isInteger := q.partType(q.over.typ, unit.Value)
		if !isInteger {
			typ = q.word
		}
		return or(q.empty, q.compare(op, q.arith(chc.Sub, typ, q.count, q.number(1), q.at), limit))
	}
	part := unit.Value
	if x.Op == annot.Len {
		x, part = x.Args[0], unit.Len
	}
	bound := q.extreme(x, kind, part)
	if bound == nil || bound.typ == chc.Bool {
		return nil
	}
	// The extreme of no elements is at the far end of its type, and so meets most limits without being excused.
	farEnd := rangeOf(chc.Type{Bits: 64, Signed: true}).Lo
	if kind == least {
		farEnd = rangeOf(chc.Type{Bits: 64, Signed: true}).Hi
	} else if typ, _ := q.partType(x.Type, part); typ == (chc.Type{Bits: 64}) {
		farEnd = rangeOf(typ).Lo
	}
	if q.compare(op, q.constant(farEnd), limit) == trueTerm {
		return q.compare(op, bound, limit)
	}
	return or(q.empty, q.compare(op, bound, limit))
}

// countsUp reports whether the key takes every value below the count, as it does not for a map or a string.
func (q *quantifier) countsUp() bool {
	_, isInteger := q.partType(q.over.typ, unit.Value)
	_, isSlice := gotypes.Core(q.over.typ).(*types.Slice)
	return isInteger || isSlice || gotypes.Array(q.over.typ) != nil
}

func (q *quantifier) keepsValue(conversion *annot.Node) bool {
	from, known := q.partType(conversion.Args[0].Type, unit.Value)
	to, ok := q.partType(conversion.Type, unit.Value)
	return known && ok && rangeOf(from).Within(rangeOf(to))
}

// extreme returns an extreme of a part of x, if x is the element of the round or a field in it. It may return nil.
func (q *quantifier) extreme(x *annot.Node, kind extremeKind, part unit.Part) *term {
	e := extreme{kind: kind, part: part}
	for ; x.Op == annot.Field; x = x.Args[0] {
		e.path = unit.Path("").Then(unit.FieldStep(x.Index)) + e.path
	}
	container := q.over
	switch {
	case x.Op == annot.Local && x.Var == q.loop.Elem:
	case x.Op == annot.Index && x.Args[1].Var == q.loop.Key && x.Args[1].Op == annot.Local && !q.varies(x.Args[0]):
		if container = q.object(x.Args[0]); !q.countsUp() || q.part(container, unit.Len) != q.count {
			return nil
		}
	default:
		return nil
	}
	container.summarised = true
	return q.extremeOf(container, e, q.world, q.at)
}
