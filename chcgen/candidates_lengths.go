package chcgen

import (
	"go/constant"
	"go/token"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/spec/annot"
)

// This file proposes that a slice has the length that it is made with.

// proposeFromMaking proposes the length that a slice is made with, in terms of the fields that are set beside it.
func (p *proposer) proposeFromMaking(m fieldRef) {
	for _, store := range p.stores[p.key(m)] {
		length := madeLength(store.Val)
		if length == nil {
			continue
		}
		size := sizeNode(m)
		if c, ok := length.(*ssa.Const); ok && c.Int64() > 0 {
			unset := relate(size, token.EQL, numberNode(0))
			if p.testedForNil[p.key(m)] {
				unset = relate(fieldNode(m), token.EQL, nilNode(m.variable().Type()))
			}
			p.propose(m.owner, either(unset, relate(size, token.EQL, numberNode(c.Int64()))))
		} else if n := p.inTermsOfSiblings(length, m, store); n != nil && !ok {
			p.proposeLength(m, n)
		}
	}
}

// proposeLength proposes that the length of m is n. Where the zero value breaks that, as it
// does len(tree) == size+1, it is excused in two ways: by an empty slice, and by a field that is 0.
func (p *proposer) proposeLength(m fieldRef, n *annot.Node) {
	cond := &invariant{cond: relate(sizeNode(m), token.EQL, n)}
	if n.Op == annot.Len && n.Args[0].Index < m.index { // as its sibling would have it
		cond.cond = relate(n, token.EQL, sizeNode(m))
	}
	if p.holdsOfZero(candidateSelf, m.owner, cond) {
		p.propose(m.owner, cond.cond)
		return
	}
	cond.noteFields(cond.cond, candidateSelf)
	for _, i := range cond.fields {
		p.propose(m.owner, either(relate(sizeNode(fieldRef{m.owner, i}), token.EQL, numberNode(0)), cond.cond))
	}
}

// madeLength returns the length of a make, or nil.
func madeLength(v ssa.Value) ssa.Value {
	switch v := v.(type) {
	case *ssa.MakeSlice:
		return v.Len
	case *ssa.Slice:
		if alloc, ok := v.X.(*ssa.Alloc); ok && alloc.Comment == "makeslice" {
			return v.High
		}
	}
	return nil
}

// inTermsOfSiblings returns an expression for v over the fields that are read for it, or set to its parts where m is stored, or nil.
func (p *proposer) inTermsOfSiblings(v ssa.Value, m fieldRef, store *ssa.Store) *annot.Node {
	if read, ok := p.fieldRead(v); ok && read.isSibling(m) {
		return fieldNode(read)
	}
	for i := range m.owner.NumFields() {
		sibling := fieldRef{m.owner, i}
		for _, other := range p.stores[p.key(sibling)] {
			if i != m.index && other.Parent() == store.Parent() && (sameNumber(other.Val, v) || sameNumber(madeLength(other.Val), v)) {
				return sizeNode(sibling)
			}
		}
	}
	switch v := v.(type) {
	case *ssa.Const:
		if n, ok := constant.Int64Val(constant.ToInt(v.Value)); ok {
			return numberNode(n)
		}
	case *ssa.Convert:
		return p.inTermsOfSiblings(v.X, m, store)
	case *ssa.BinOp:
		x, y := p.inTermsOfSiblings(v.X, m, store), p.inTermsOfSiblings(v.Y, m, store)
		_, byConstant := v.Y.(*ssa.Const)
		isScaling := byConstant && (v.Op == token.QUO || v.Op == token.SHR || v.Op == token.SHL)
		if x == nil || y == nil || !isScaling && v.Op != token.ADD && v.Op != token.SUB && v.Op != token.MUL {
			return nil
		}
		for _, operand := range [...]*annot.Node{x, y} { // so that it does not wrap
			if operand.Op == annot.Field {
				p.proposeModest(fieldRef{m.owner, operand.Index}, true)
			}
			if operand.Op == annot.Field && v.Op == token.MUL && !byConstant {
				p.propose(m.owner, relate(operand, token.LEQ, numberNode(1<<(p.word.Bits/2-1)-1)))
			}
		}
		return arithmeticNode(x, v.Op, y)
	}
	return nil
}

// sameNumber reports whether a and b, which may be nil, are one value or conversions of it.
func sameNumber(a, b ssa.Value) bool {
	x, converted := a.(*ssa.Convert)
	y, both := b.(*ssa.Convert)
	_, isConst := a.(*ssa.Const)
	return a != nil && !isConst && (a == b || converted && both && x.X == y.X)
}
