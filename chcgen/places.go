package chcgen

// This file names memory locations, so that two accesses to one are known to be so.

import (
	"go/constant"
	"go/types"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/program/tables"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/unit"
)

// A place is a variable, a field or an element. It is the same one from each time that control passes its point until the next.
type place struct {
	placeKey
	root  *place // the place with no parent that it lies in
	depth int
	typ   types.Type
	at    point
	name  string

	class  effects.Class // the zero Class is changed by every write
	wild   bool
	frozen bool // it never changes
	sorted bool // it is in a table whose elements ascend
	data   *tables.Data
	slot   *unit.Slot

	initial *object
	history *history
}

// A placeKey has a global, or a base that is a pointer, a slice or a string, or a parent.
type placeKey struct {
	global *types.Var
	base   *object
	parent *place
	field  int
	index  *term // of an element

	key     *object // of a map's entry
	extreme extreme // of all the elements, unless its kind is 0
}

// newPlace returns the place for key, and whether it has still to be described.
func (m *memory) newPlace(key placeKey, typ types.Type) (*place, bool) {
	if p := m.places[key]; p != nil {
		return p, false
	}
	p := &place{placeKey: key, typ: typ, at: m.entry}
	switch p.root = p; {
	case key.parent != nil:
		parent := key.parent
		p.root, p.depth, p.at, p.wild, p.frozen = parent.root, parent.depth+1, parent.at, parent.wild, parent.frozen
	case key.base != nil:
		p.at, p.wild = key.base.at, key.base.wild
	}
	if key.index != nil {
		p.at = later(p.at, key.index.at)
	} else if key.key != nil {
		p.at = later(p.at, key.key.at)
	}
	if m.places == nil {
		m.places = map[placeKey]*place{}
	}
	m.places[key] = p
	return p, true
}

func (m *memory) globalPlace(v *types.Var) *place {
	p, isNew := m.newPlace(placeKey{global: v}, v.Type())
	if !isNew {
		return p
	}
	p.class, p.name = m.effects.Global(v), v.Name()
	if v.Pkg() != m.SSA.Pkg || m.fn != m.links.Funcs[0] {
		p.data = m.tables.Of(v)
		p.frozen = p.data != nil && !p.data.Varies
	}
	if v.Pkg() == m.globals {
		p.slot = &unit.Slot{Root: unit.Global, Global: v.Name(), Path: unit.Path("").Then(unit.Deref)}
	}
	return p
}

// pointee returns *o, or nil.
func (m *memory) pointee(o *object) *place {
	if o == nil {
		return nil
	}
	elem := pointerElem(o.typ)
	if o.target != nil || elem == nil {
		return o.target
	}
	p, _ := m.newPlace(placeKey{base: o}, elem)
	p.class, p.name, p.slot, p.data = effects.Pointee(elem), o.name, extend(o.slot, unit.Deref), o.data.Element()
	p.frozen, o.target = p.data != nil, p
	return p
}

// fieldPlace returns a field of a struct, or nil.
func (m *memory) fieldPlace(parent *place, i int) *place {
	if parent == nil {
		return nil
	}
	s, ok := gotypes.Core(parent.typ).(*types.Struct)
	if !ok || i >= s.NumFields() {
		return nil
	}
	p, isNew := m.newPlace(placeKey{parent: parent, field: i}, s.Field(i).Type())
	if isNew {
		p.class, p.name, p.slot, p.data = m.effects.Field(s, i), s.Field(i).Name(), extend(parent.slot, unit.FieldStep(i)), parent.data.Field(i)
	}
	return p
}

// elementPlace returns an element of a slice, of a string, or of an array that is in memory, or nil.
func (m *memory) elementPlace(o *object, index *term, at point) *place {
	if index == nil {
		index = newLeaf(m.word, at)
	}
	key, slot, data := placeKey{base: o, index: index}, o.slot, o.data
	var elem types.Type
	switch u := gotypes.Core(o.typ).(type) {
	case *types.Slice:
		elem = u.Elem()
	case *types.Basic:
		if elem = types.Typ[types.Byte]; o.text != nil && o.data == nil {
			o.data = tables.Text(constant.StringVal(o.text))
			data = o.data
		}
	case *types.Pointer, *types.Array:
		parent := o.origin
		if parent == nil {
			parent = m.pointee(o)
		}
		if parent == nil || gotypes.Array(parent.typ) == nil {
			return nil
		}
		key, slot, data, elem = placeKey{parent: parent, index: index}, parent.slot, parent.data, gotypes.Array(parent.typ).Elem()
	default:
		return nil
	}
	p, isNew := m.newPlace(key, elem)
	if isNew {
		p.class, p.data, p.sorted = effects.Element(elem), data.Element(), data.Element() != nil && data.Sorted
		p.frozen = p.frozen || key.base != nil && (p.data != nil || gotypes.MayBe(o.typ, types.IsString) && !o.wild)
		if i, _ := index.bounds.Lo.Int64(); index.isConst() && index.bounds.Lo.Abs().BitLen() < 32 && 0 <= i && i < unit.MaxStep {
			p.slot = extend(slot, unit.ElementStep(int(i)))
		}
	}
	return p
}

// entryPlace returns what a map has for a key, or the zero value if it has nothing. It is nil if the key may differ from itself.
func (m *memory) entryPlace(o, key *object) *place {
	if _, isPointer := gotypes.Core(key.typ).(*types.Pointer); !isPointer && !annot.AllAre(key.typ, types.IsInteger|types.IsString) {
		return nil
	}
	p, _ := m.newPlace(placeKey{base: o, key: key}, elementType(o.typ))
	if p.class = effects.MapValue; isAggregate(p.typ) {
		return nil
	}
	return p
}

// element returns o[index], or nil. A slice's elements are read in w.
func (m *memory) element(o *object, index *term, w world, at point) *object {
	if o == nil {
		return nil
	}
	if o.origin != nil {
		w = o.world
	}
	if p := m.elementPlace(o, index, at); p != nil {
		return w(p)
	}
	if array := gotypes.Array(o.typ); array != nil && pointerElem(o.typ) == nil {
		return &object{typ: array.Elem(), at: at, data: o.data.Element()}
	}
	return nil
}

// local returns the variable that p lies in, if only its function and that one's closures can reach it.
func (p *place) local() *effects.Local {
	if p.root.base == nil {
		return nil
	}
	return p.root.base.local
}

func (p *place) isNew() bool { return p.root.base != nil && p.root.base.alloc != nil }

// isOld reports whether p existed when the function was entered.
func (m *memory) isOld(p *place) bool {
	return p.root.global != nil || p.root.base.at == m.entry
}

// isFresh reports whether o, which may be nil, is or points to memory that came to be at its point.
func isFresh(o *object) bool { return o != nil && (o.alloc != nil || o.made) }

// areApart reports whether two pointers, slices or maps, of which either may be nil, certainly lead to different memory.
// What is made later is no part of what was there before.
func (m *memory) areApart(a, b *object) bool {
	madeAfter := func(x, y *object) bool { return isFresh(x) && (isFresh(y) || y.at != x.at && y.at.dominates(x.at)) }
	return a != nil && b != nil && a != b && (madeAfter(a, b) || madeAfter(b, a))
}

// ownerOf returns the owner of a slice or a map, or nil if it is not known.
func (m *memory) ownerOf(o *object) *effects.Owner {
	if o.source != nil {
		return m.effects.OwnerOf(o.source)
	} else if o.holder.owner != nil {
		return m.effects.FieldOwner(o.holder.owner, o.holder.index)
	}
	return nil
}

// distinct reports whether p and q certainly do not overlap.
func (m *memory) distinct(p, q *place) bool {
	switch a, b := p.root, q.root; {
	case a.base == b.base && a.global == b.global:
	case a.global != nil || b.global != nil:
		return a.global != nil && b.global != nil || isFresh(a.base) || isFresh(b.base)
	default:
		return m.areApart(a.base, b.base)
	}
	for p.depth > q.depth {
		p = p.parent
	}
	for q.depth > p.depth {
		q = q.parent
	}
	for ; p != q; p, q = p.parent, q.parent {
		if p.field != q.field || p.index != nil && q.index != nil && m.compare(chc.Ne, p.index, q.index) == trueTerm {
			return true
		}
	}
	return false
}
