package chcgen

// This file learns of a slice's extremes from a loop that has read all of it:
//
//	for _, v := range a { top = max(top, v) }     ⇒   greatest(a) <= top
//	for _, v := range a { if v < 0 { return } }   ⇒   0 <= least(a)
//
// Further places hold the extremes of what has been read since the last write, and how long a prefix that covers.

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/unit"
)

// A scan is the load of an element whose index is a loop's variable.
type scan struct {
	load    *ssa.UnOp
	element *ssa.IndexAddr
	at      point
	head    *block
}

func (m *memory) allScans() []scan {
	if m.scanned {
		return m.scans
	}
	m.scanned = true
	for _, b := range m.blocks {
		for i, instr := range b.instrs {
			load, ok := instr.(*ssa.UnOp)
			if !ok || load.Op != token.MUL || isAggregate(load.Type()) {
				continue
			}
			if element, ok := load.X.(*ssa.IndexAddr); ok && effects.IsContainer(element.X.Type()) {
				if head := m.loopOf(element.Index); head != nil {
					m.scans = append(m.scans, scan{load, element, point{b, i}, head})
				}
			}
		}
	}
	return m.scans
}

// loopOf returns the head of the loop whose variable an index is, or nil. That of a range loop is one more than its phi.
func (g *flowGraph) loopOf(index ssa.Value) *block {
	if next, ok := index.(*ssa.BinOp); ok && next.Op == token.ADD {
		index = next.X
	}
	if phi, ok := index.(*ssa.Phi); ok && g.byIndex[phi.Block().Index].loopEnd > 0 {
		return g.byIndex[phi.Block().Index]
	}
	return nil
}

// reads reports whether s is of the container o.
func (m *memory) reads(s scan, o *object) bool {
	x := s.element.X
	if load, ok := x.(*ssa.UnOp); ok && x != o.source {
		_, isField := load.X.(*ssa.FieldAddr)
		_, isOfParameter := effects.Root(load.X).(*ssa.Parameter)
		return isField && isOfParameter && sameLayout(x.Type(), o.typ) && m.valueOf(x) == o
	}
	return x == o.source
}

// lastScan returns the head of the last loop over o that has ended by a point, or nil.
func (m *memory) lastScan(o *object, at point) *block {
	for _, s := range slices.Backward(m.allScans()) {
		if s.head.loopEnd < at.block.order && s.head.dominates(at.block) && m.reads(s, o) {
			return s.head
		}
	}
	return nil
}

// scannedExtreme returns the extreme that plain stands for, with what the loops over o have shown of it.
func (m *memory) scannedExtreme(o *object, e extreme, plain *term, read func(extreme) *term, at point) *term {
	kind := leastRead
	if e.loop = m.lastScan(o, at); e.kind == greatest {
		kind = greatestRead
	}
	seen, prefix := read(e.as(kind)), read(e.as(readPrefix))
	if plain == nil || seen == nil || prefix == nil {
		return plain
	}
	t := newLeaf(m.typeOfExtreme(o, e), at)
	t.fact = or(m.compare(chc.Lt, prefix, m.lengthOf(o, at)), m.isInside(e.kind, seen, t))
	if plain.leaf == nil || plain.isDescribed() {
		t.fact = and(m.isInside(e.kind, plain, t), t.fact)
	}
	return t
}

// withReads returns the writes that may change what has been read of p's container, and the reads, in order.
func (m *memory) withReads(p *place, writes []*write) []*write {
	writes = slices.Clone(writes)
	for _, s := range m.allScans() {
		if s.head == p.extreme.loop && m.reads(s, p.base) {
			writes = append(writes, &write{at: s.at, read: s.load})
		}
	}
	slices.SortStableFunc(writes, func(a, b *write) int { return a.at.compare(b.at) })
	return writes
}

// afterRead returns what w, which is a read or a write of its container, leaves in p.
func (m *memory) afterRead(p *place, w *write, before func() *term) *object {
	switch {
	case w.read == nil:
		return m.noContents(p)
	case p.extreme.kind == readPrefix:
		return m.prefixPast(p, w.at, before, m.part(m.valueOf(w.read.X.(*ssa.IndexAddr).Index), unit.Value))
	}
	return m.boundedBy(p, w.at, func() []*term { return []*term{before(), m.part(m.valueOf(w.read), p.extreme.part)} })
}
