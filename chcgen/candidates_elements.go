package chcgen

// This file proposes invariants about all the elements of a field.

import (
	"go/token"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/unit"
)

// elementRead returns the field that v is an element of, if that field alone has its elements.
func (p *proposer) elementRead(v ssa.Value, depth int) (m fieldRef, ok bool) {
	const maxDepth = 2
	var container ssa.Value
	switch v := v.(type) {
	case *ssa.UnOp:
		if element, ok := v.X.(*ssa.IndexAddr); ok {
			container = element.X
		}
	case *ssa.Lookup:
		container = v.X
	case *ssa.Extract:
		if next, ok := v.Tuple.(*ssa.Next); ok && v.Index == 2 {
			container = next.Iter.(*ssa.Range).X
		} else if lookup, ok := v.Tuple.(*ssa.Lookup); ok && v.Index == 0 {
			container = lookup.X
		}
	case *ssa.Phi:
		for i := 0; i < len(v.Edges) && !ok && depth < maxDepth; i++ {
			m, ok = p.elementRead(v.Edges[i], depth+1)
		}
		return m, ok
	}
	if m, ok = p.fieldRead(container); !ok || elementType(m.variable().Type()) == nil {
		return m, false
	}
	owner := p.effects.FieldOwner(m.owner, m.index)
	return m, owner != nil && len(owner.Fields) == 1 && !owner.Lent
}

// proposeForElements proposes what would make x[index] safe, where the index or x itself is an element.
func (p *proposer) proposeForElements(x, index ssa.Value) {
	if m, ok := p.elementRead(index, 0); ok {
		v := elementNode(m)
		if typ, _ := p.partType(v.Type, unit.Value); typ.Signed {
			p.propose(m.owner, forAllNode(m, relate(numberNode(0), token.LEQ, v)))
		}
		if array := gotypes.Array(x.Type()); array != nil && array.Len() > 0 {
			p.propose(m.owner, forAllNode(m, relate(v, token.LSS, numberNode(array.Len()))))
		} else if sequence, ok := p.sequenceRead(x); ok && sequence.owner == m.owner {
			p.propose(m.owner, forAllNode(m, relate(v, token.LSS, sizeNode(sequence))))
		}
	}
	rows, ok := p.elementRead(x, 0)
	if _, hasLength := p.partType(x.Type(), unit.Len); !ok || !hasLength {
		return
	}
	length := lengthNode(elementNode(rows))
	if c, ok := index.(*ssa.Const); ok {
		p.propose(rows.owner, forAllNode(rows, relate(length, token.GTR, numberNode(c.Int64()))))
	}
	for _, limit := range p.limitsOf(index) {
		if limit.owner == rows.owner {
			p.propose(rows.owner, forAllNode(rows, relate(length, token.GEQ, sizeNode(limit))))
		}
	}
}

// proposeNonNil proposes that no element is nil, where one is dereferenced.
func (p *proposer) proposeNonNil(pointer ssa.Value) {
	if m, ok := p.elementRead(pointer, 0); ok {
		p.propose(m.owner, forAllNode(m, relate(elementNode(m), token.NEQ, nilNode(pointer.Type()))))
	}
}
