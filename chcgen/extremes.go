package chcgen

// This file follows the least and the greatest element of a slice or a map.
//
// Each is a place of its own, which a write to any element updates weakly:
//
//	a[i] = v   ⇒   greatest' <= max(greatest, v)
//
// Such a place stands for the true extreme, or for the far end of its type if there are no elements.
// So all that is said of it is a fact, and a condition on all elements may be assumed of it as well as tested.

import (
	"go/types"
	"slices"
	"unicode/utf8"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/unit"
)

// An extreme names a number that sums up one part of all the elements of a container.
type extreme struct {
	kind extremeKind
	path unit.Path // of fields, within an element
	part unit.Part
	loop *block // the head of the one that reads, for a kind that is of reads
}

type extremeKind uint8

const (
	least extremeKind = iota + 1 // of booleans, whether all are true
	greatest

	// A loop that fills a new slice replaces its zeros one by one. These two say when none is left.
	leastStored
	storedPrefix // how many elements at the start have been stored to

	// These say the same of a loop that reads: see scans.go.
	leastRead
	greatestRead
	readPrefix
)

func (k extremeKind) isOfReads() bool { return k >= leastRead }
func (k extremeKind) isPrefix() bool  { return k == storedPrefix || k == readPrefix }
func (k extremeKind) isUpper() bool   { return k == greatest || k == greatestRead }

func (e extreme) as(kind extremeKind) extreme {
	e.kind = kind
	return e
}

// steps returns the end of the path of e's slot.
func (e extreme) steps() unit.Path {
	return unit.Path("").Then(unit.SummaryStep(int(e.kind)*int(unit.NumParts)+int(e.part))) + e.path
}

func extremeAt(step unit.Step, rest unit.Path) extreme {
	n, _ := step.Summary()
	return extreme{kind: extremeKind(n / int(unit.NumParts)), path: rest, part: unit.Part(n % int(unit.NumParts))}
}

// typesAlong returns the type of a container's elements, and those of the fields on a path from one.
func typesAlong(container types.Type, path unit.Path) []types.Type {
	list := []types.Type{elementType(container)}
	for _, char := range path {
		field, _ := memberOf(list[len(list)-1], unit.Step(char).Index())
		if field == nil {
			return nil
		}
		list = append(list, field.Type())
	}
	return list
}

// extremePlace returns the place of an extreme of o's elements, or nil if they have no such part.
func (m *memory) extremePlace(o *object, e extreme) *place {
	if o == nil || !effects.IsContainer(o.typ) {
		return nil
	}
	along := typesAlong(o.typ, e.path)
	if along == nil {
		return nil
	}
	part, ok := m.partType(along[len(along)-1], e.part)
	typ := types.Typ[types.Int64]
	switch {
	case !ok || part == chc.Bool && e.kind.isUpper():
		return nil
	case e.kind.isPrefix():
	case part == chc.Bool:
		typ = types.Typ[types.Bool]
	case part == chc.Type{Bits: 64}:
		typ = types.Typ[types.Uint64]
	}
	p, isNew := m.newPlace(placeKey{base: o, extreme: e}, typ)
	if !isNew {
		return p
	}
	if p.name, p.class = "elements", effects.Element(along[0]); isMap(o.typ) {
		p.class = effects.MapValue
	} else if n := len(along); n > 1 {
		p.class = m.effects.Field(gotypes.Core(along[n-2]).(*types.Struct), lastStep(e.path).Index())
	}
	if o.slot != nil {
		slot := *o.slot
		slot.Path += e.steps()
		p.slot = &slot
	}
	return p
}

func isMap(t types.Type) bool {
	_, ok := gotypes.Core(t).(*types.Map)
	return ok
}

func lastStep(path unit.Path) unit.Step {
	char, _ := utf8.DecodeLastRuneInString(string(path))
	return unit.Step(char)
}

// A fill is one state of the filling of a new slice.
type fill struct {
	slice          *object
	of             extreme
	stored, prefix *term
}

// extremeOf returns the least or the greatest of o's elements in a world, or nil if it is unknown.
func (m *memory) extremeOf(o *object, e extreme, w world, at point) *term {
	read := func(e extreme) *term {
		if p := m.extremePlace(o, e); p != nil {
			return m.part(w(p), unit.Value)
		}
		return nil
	}
	switch {
	case o == nil:
		return nil
	case o.zeroed && e.kind == least && e.part != unit.Value:
		return m.filledExtreme(o, e, read, at)
	case e.path == "" && m.lastScan(o, at) != nil:
		return m.scannedExtreme(o, e, read(e), read, at)
	}
	return read(e)
}

func (m *memory) typeOfExtreme(o *object, e extreme) chc.Type {
	typ, _ := m.partType(m.extremePlace(o, e).typ, unit.Value)
	return typ
}

// filledExtreme returns the least of a new slice, which is that of what has been stored in it once no zero is left.
func (m *memory) filledExtreme(o *object, e extreme, read func(extreme) *term, at point) *term {
	stored, prefix := read(e.as(leastStored)), read(e.as(storedPrefix))
	if stored == nil || prefix == nil {
		return nil
	}
	key := fill{o, e, stored, prefix}
	if t := m.filled[key]; t != nil && t.at.dominates(at) {
		return t
	}
	t := newLeaf(m.typeOfExtreme(o, e), at)
	t.fact = or(m.compare(chc.Lt, prefix, m.lengthOf(o, at)), m.isInside(least, stored, t))
	if m.filled == nil {
		m.filled = map[fill]*term{}
	}
	m.filled[key] = t
	return t
}

func (m *memory) lengthOf(o *object, at point) *term {
	if t := m.part(o, unit.Len); t != nil {
		return t
	}
	return newLeaf(m.natural(), at)
}

// isInside returns whether x is on the inner side of a bound: not above a greatest, or not below a least.
func (m *memory) isInside(kind extremeKind, bound, x *term) *term {
	switch {
	case bound.typ == chc.Bool:
		return or(not(bound), x)
	case kind.isUpper():
		return m.compare(chc.Le, x, bound)
	}
	return m.compare(chc.Le, bound, x)
}

// ofNothing returns the value of an extreme's place when there are no elements.
func (m *memory) ofNothing(p *place) *term {
	typ, _ := m.partType(p.typ, unit.Value)
	switch {
	case typ == chc.Bool:
		return trueTerm
	case p.extreme.kind.isPrefix():
		return m.number(0)
	case p.extreme.kind.isUpper():
		return m.constant(rangeOf(typ).Lo)
	}
	return m.constant(rangeOf(typ).Hi)
}

// bounded returns a value of an extreme's place that goes no further than the furthest of some
// bounds, unless an excuse holds. It is unknown if any of them is nil.
func (m *memory) bounded(p *place, at point, bounds func() (excuse *term, list []*term)) *object {
	o := opaque(p, at)
	o.derive = func(unit.Part) *term {
		typ, _ := m.partType(p.typ, unit.Value)
		t := newLeaf(typ, o.at)
		excuse, list := bounds()
		if slices.Contains(list, nil) {
			return nil
		}
		furthest := m.ofNothing(p)
		for _, bound := range list {
			furthest = m.further(p, furthest, bound, o.at)
		}
		if furthest == m.ofNothing(p) && excuse == falseTerm {
			return furthest
		}
		t.name, t.fact = p.name, or(excuse, m.isInside(p.extreme.kind, furthest, t))
		return t
	}
	return o
}

// further returns whichever of two bounds is further out, for the extreme at p.
func (m *memory) further(p *place, a, b *term, at point) *term {
	typ, _ := m.partType(p.typ, unit.Value)
	switch {
	case a == m.ofNothing(p):
		return b
	case b == m.ofNothing(p):
		return a
	case typ == chc.Bool:
		return and(a, b)
	}
	op := chc.Min
	if p.extreme.kind.isUpper() {
		op = chc.Max
	}
	if a.isConst() && b.isConst() {
		return m.arith(op, typ, a, b, at)
	}
	return &term{op: op, typ: typ, x: a, y: b, bounds: rangeOf(typ), at: at, late: true}
}

// boundedBy is bounded, with no excuse.
func (m *memory) boundedBy(p *place, at point, bounds func() []*term) *object {
	return m.bounded(p, at, func() (*term, []*term) { return falseTerm, bounds() })
}

// writtenExtreme returns what w leaves in the place of an extreme, or nil if it turns out to leave that alone.
func (m *memory) writtenExtreme(p *place, w *write) *object {
	instr := w.at.block.instrs[w.at.index]
	if container := effects.WrittenBy(instr); container != nil && m.areApart(p.base, m.valueOf(container)) {
		return nil
	}
	before := func() *term { return m.part(m.read(p, w.at), unit.Value) }
	if p.extreme.kind.isOfReads() {
		return m.afterRead(p, w, before)
	} else if p.extreme.kind == storedPrefix {
		return m.longerPrefix(p, w, before)
	}
	var value func() *term
	switch instr := instr.(type) {
	case *ssa.Store:
		if q := m.pointee(m.valueOf(instr.Addr)); q == nil || q.wild || p.wild {
			break
		} else if m.isOtherField(p, q) || q.root.global != nil && isFresh(p.base) || m.areApart(p.base, q.root.base) {
			return nil
		}
		value = func() *term { return m.storedPart(p, instr.Val) }
	case *ssa.MapUpdate:
		value = func() *term { return m.storedPart(p, instr.Value) }
	case *ssa.Call:
		switch name := builtinName(&instr.Call); {
		case name == "delete" || name == "clear" && isMap(instr.Call.Args[0].Type()):
			value = func() *term { return m.ofNothing(p) }
		case copiesElements(instr) && sameLayout(elementType(instr.Call.Args[1].Type()), elementType(p.base.typ)):
			e := p.extreme
			if e.kind == leastStored {
				e.kind = least
			}
			value = func() *term { return m.extremeOf(m.valueOf(instr.Call.Args[1]), e, m.worldAt(w.at), w.at) }
		}
	}
	if value == nil {
		return opaque(p, w.at)
	}
	return m.boundedBy(p, w.at, func() []*term { return []*term{before(), value()} })
}

// isOtherField reports whether q is a field of the struct that p sums up a different field of.
func (m *memory) isOtherField(p, q *place) bool {
	along := typesAlong(p.base.typ, p.extreme.path)
	isField := q.parent != nil && q.index == nil
	return isField && len(along) > 1 && sameLayout(q.parent.typ, along[len(along)-2]) && q.field != lastStep(p.extreme.path).Index()
}

func sameLayout(a, b types.Type) bool {
	return a != nil && b != nil && (types.Identical(a, b) || !gotypes.IsTypeParam(a) && types.Identical(a.Underlying(), b.Underlying()))
}

// storedPart returns what an element has in the part that p sums up, if a store of v lands in it. It may be nil.
func (m *memory) storedPart(p *place, v ssa.Value) *term {
	path := []rune(p.extreme.path)
	for i, typ := range typesAlong(p.base.typ, p.extreme.path) {
		if sameLayout(typ, v.Type()) {
			return m.part(m.partOf(m.valueOf(v), unit.Path(path[i:])), p.extreme.part)
		}
	}
	return nil
}

// longerPrefix returns the stored prefix after w, or nil if w does not store to an element of p's container.
func (m *memory) longerPrefix(p *place, w *write, before func() *term) *object {
	if w.store == nil {
		return nil
	}
	q := m.pointee(m.valueOf(w.store.Addr))
	if q == nil || q.root.base != p.base || q.depth > 0 && (q.depth != 1 || p.extreme.path != unit.Path("").Then(unit.FieldStep(q.field)) || q.index != nil) {
		return nil
	}
	return m.prefixPast(p, w.at, before, q.root.index)
}

// prefixPast returns a prefix that also covers element i, if it reached up to that. A nil i may be any.
//
//	i <= prefix   ⇒   prefix' > i
func (m *memory) prefixPast(p *place, at point, before func() *term, i *term) *object {
	o := opaque(p, at)
	o.derive = func(unit.Part) *term {
		old, t := before(), newLeaf(m.natural(), at)
		if i == nil {
			return old
		}
		t.fact = and(m.compare(chc.Le, old, t), or(m.compare(chc.Gt, i, old), m.compare(chc.Gt, t, i)))
		return t
	}
	return o
}
