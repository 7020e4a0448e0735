package chcgen

import (
	"unicode/utf8"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/unit"
)

// This file gives the extremes of a slice or a map at the point where it comes to be.

// initialExtreme returns what p holds when its container comes to be, or nil if that is unknown.
func (m *memory) initialExtreme(p *place) *object {
	if kind := p.extreme.kind; kind != least && kind != greatest {
		return scalar(p.typ, m.ofNothing(p), p.at)
	} else if p.base.contents != nil {
		return p.base.contents(p)
	}
	return nil
}

// noContents is the contents of a nil slice or of a new map.
func (m *memory) noContents(p *place) *object { return scalar(p.typ, m.ofNothing(p), p.at) }

// zeroContents returns the contents of a new slice.
func (m *memory) zeroContents(p *place) *object {
	n := m.lengthOf(p.base, p.at)
	if n == m.number(0) {
		return m.noContents(p)
	}
	o := m.boundedBy(p, p.at, func() []*term { return []*term{m.part(m.zero(p.typ), unit.Value)} })
	if t := m.part(o, unit.Value); t.leaf != nil && t.typ.Signed && p.extreme.kind == greatest {
		isIndex := m.compare(chc.Lt, t, n) // zero is an index of any slice that has it
		if p.base.unchecked {
			isIndex = or(m.compare(chc.Lt, n, m.number(0)), isIndex)
		}
		t.fact = and(t.fact, isIndex)
	}
	return o
}

// runeContents returns the contents of []rune(s).
func (m *memory) runeContents(p *place) *object {
	return m.boundedBy(p, p.at, func() []*term { return []*term{m.number(0), m.number(utf8.MaxRune)} })
}

// mergedContents returns the contents of a container that is edge(i) on entering b from its i'th predecessor.
func (m *memory) mergedContents(b *block, edge func(int) *object) func(*place) *object {
	return func(p *place) *object {
		return m.merged(p.typ, p.name, b, func(i int) *object {
			end := b.preds[i].end()
			return scalar(p.typ, m.extremeOf(edge(i), p.extreme, m.worldAt(end), end), end)
		})
	}
}

// slicedContents returns the contents of x[:high], where high may be nil.
func (m *memory) slicedContents(x *object, high *term, at point) func(*place) *object {
	return func(p *place) *object {
		return m.bounded(p, at, func() (*term, []*term) {
			excuse := falseTerm
			if high != nil { // that brings back whatever lies beyond the length
				excuse = m.compare(chc.Gt, high, m.lengthOf(x, at))
			}
			return excuse, []*term{m.extremeOf(x, p.extreme, m.worldAt(at), at)}
		})
	}
}

// literalContents returns the contents of a slice of all of a short array.
func (m *memory) literalContents(array *object, at point) func(*place) *object {
	const maxElements = 8
	n := gotypes.Array(array.typ).Len()
	if n > maxElements {
		return nil
	}
	return func(p *place) *object {
		var list []*term
		for i := range n {
			list = append(list, m.part(m.partOf(m.element(array, m.number(i), m.worldAt(at), at), p.extreme.path), p.extreme.part))
		}
		if len(list) == 1 && list[0] != nil {
			return scalar(p.typ, list[0], at)
		}
		return m.boundedBy(p, at, func() []*term { return list })
	}
}

// joinedContents returns the contents of append(x, y...).
func (m *memory) joinedContents(x, y func() *object, at point) func(*place) *object {
	return func(p *place) *object {
		return m.boundedBy(p, at, func() []*term {
			return []*term{m.extremeOf(x(), p.extreme, m.worldAt(at), at), m.extremeOf(y(), p.extreme, m.worldAt(at), at)}
		})
	}
}

func (m *memory) partOf(o *object, path unit.Path) *object {
	for _, char := range path {
		o = m.field(o, unit.Step(char).Index())
	}
	return o
}
