package chcgen

// This file relates an element that is read to the extremes of its container, where something may be known of those.

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/program/tables"
	"github.com/go-aivet/aivet/internal/unit"
)

// An elementRead is the reading of one element of a container.
type elementRead struct {
	container *object
	at        point
	absent    func(part *term) *term // the case in which what is read is no element
}

// knowsContents reports whether the extremes of a container are worth following: whether it
// is built in this function, or a loop, a contract or an invariant has said something of them.
func (f *function) knowsContents(v ssa.Value, at point) bool {
	const maxValues = 12
	if f.Plain() || !effects.IsContainer(v.Type()) {
		return false
	}
	isBytes := types.Identical(elementType(v.Type()).Underlying(), types.Typ[types.Byte]) // text and data, not indexes
	isBuilt := !isBytes
	lineage := []ssa.Value{v}
	for i := 0; i < len(lineage) && i < maxValues; i++ {
		o := f.objects[lineage[i]]
		if i == 0 {
			o = f.value(v)
		}
		if o != nil && (o.summarised || i == 0 && !isBytes && f.lastScan(o, at) != nil) {
			return true
		}
		earlier, isSource := derivedFrom(lineage[i])
		if o != nil && o.source != nil && o.source != lineage[i] { // it was stored, and loaded again
			earlier, isSource = []ssa.Value{o.source}, false
		}
		isBuilt = isBuilt && (isSource || earlier != nil)
		for _, e := range earlier {
			if !slices.Contains(lineage, e) {
				lineage = append(lineage, e)
			}
		}
	}
	return isBuilt
}

// derivedFrom returns the containers whose arrays v may share, or else whether v is a new one.
func derivedFrom(v ssa.Value) (earlier []ssa.Value, isNew bool) {
	switch v := v.(type) {
	case *ssa.Const, *ssa.MakeSlice, *ssa.MakeMap, *ssa.Convert:
		return nil, true
	case *ssa.Phi:
		return v.Edges, false
	case *ssa.ChangeType:
		return []ssa.Value{v.X}, false
	case *ssa.Slice:
		if array, ok := v.X.(*ssa.Alloc); ok {
			return nil, effects.IsSliceLiteral(array) || array.Comment == "makeslice"
		}
		return []ssa.Value{v.X}, false
	case *ssa.Call:
		if builtinName(&v.Call) == "append" {
			return v.Call.Args[:1], false
		}
	}
	return nil, false
}

// loaded returns the result of a load.
func (f *function) loaded(v *ssa.UnOp, at point) *object {
	if l := f.effects.Local(v.X); l != nil && l.HoldsOnly() != nil && isWithin(f.fn, l.HoldsOnly()) {
		return nonNil(v.Type(), at)
	}
	o, path, addr := f.load(v, at), unit.Path(""), v.X
	for field, ok := addr.(*ssa.FieldAddr); ok; field, ok = addr.(*ssa.FieldAddr) {
		path, addr = unit.Path("").Then(unit.FieldStep(field.Field))+path, field.X
	}
	element, ok := addr.(*ssa.IndexAddr)
	if !ok || o == nil || !f.knowsContents(element.X, at) || f.isOvertaken(v, at) {
		return o
	}
	container := f.value(element.X)
	return f.asElement(o, path, elementRead{container, at, func(*term) *term {
		if f.checkedAt(element) {
			return falseTerm
		}
		i := f.index(f.value(element.Index), at)
		return or(f.compare(chc.Lt, i, f.number(0)), f.compare(chc.Ge, i, f.lengthOf(container, at)))
	}})
}

func isWithin(fn, outer *ssa.Function) bool {
	return fn == outer || fn != nil && isWithin(fn.Parent(), outer)
}

// isOvertaken reports whether a call that follows a load in go/ssa, but may come first, may change what it reads.
func (f *function) isOvertaken(v *ssa.UnOp, at point) bool {
	p := f.pointee(f.value(v.X))
	return slices.ContainsFunc(f.overtakersOf(positionOfLoad(v), at), func(w *write) bool { return isAggregate(p.typ) || f.mayChange(w, p) })
}

// asElement returns o, which lies at a path in an element, and keeps its bounds ready for whichever parts turn out to matter.
func (f *function) asElement(o *object, path unit.Path, read elementRead) *object {
	if o == nil {
		return nil
	}
	if _, isStruct := gotypes.Core(o.typ).(*types.Struct); isStruct {
		return &object{typ: o.typ, at: o.at, member: func(i int) *object {
			return f.asElement(f.field(o, i), path.Then(unit.FieldStep(i)), read)
		}}
	}
	for _, part := range [...]unit.Part{unit.Value, unit.Len, unit.NonNil} {
		if _, ok := f.partType(o.typ, part); !ok || part == unit.NonNil && !f.tracksNil && !f.Contracts {
			continue
		}
		if t := f.part(o, part); t.leaf != nil {
			f.assumeIfRelevant(t, read.at, func() *term { return f.boundsOf(t, extreme{path: path, part: part}, read) })
		}
		break
	}
	return o
}

func (f *function) boundsOf(t *term, e extreme, read elementRead) *term {
	inside := trueTerm
	for _, kind := range [...]extremeKind{least, greatest} {
		// A length is seldom wanted to be small.
		if kind == greatest && e.part == unit.Len && !read.container.summarised {
			continue
		}
		bound := f.extremeOf(read.container, e.as(kind), f.worldAt(read.at), read.at)
		if bound != nil && (bound.leaf == nil || bound.isDescribed()) {
			inside = and(inside, f.isInside(kind, bound, t))
		}
	}
	return or(read.absent(t), inside)
}

// isDescribed reports whether anything may be known of a leaf.
func (l *leaf) isDescribed() bool {
	return l.input || l.edge != nil || l.fact != nil || len(l.sources) > 0 || len(l.watchers) > 0 || l.stated
}

// assumeIfRelevant adds a step that is filled in and kept only if the leaf t turns out to be relevant.
func (f *function) assumeIfRelevant(t *term, at point, cond func() *term) {
	s := &step{at: at, side: after, assumes: &invariantUse{invariant: new(invariant), lazily: cond}}
	at.block.lateSteps, t.watchers = append(at.block.lateSteps, s), append(t.watchers, s)
	if t.stated = true; t.uses > 0 {
		f.keep(s)
	}
}

// lookedUp returns the result of indexing a map.
func (f *function) lookedUp(v *ssa.Lookup, at point) *object {
	if !isMap(v.X.Type()) {
		return nil
	}
	container, elem := f.value(v.X), elementType(v.X.Type())
	value, ok := f.entryAt(container, v, at), newLeaf(chc.Bool, at)
	if value == nil {
		value = &object{typ: elem, at: at}
	}
	absent := func(t *term) *term {
		switch {
		case v.CommaOk:
			return not(ok)
		case t.typ == chc.Bool:
			return not(t)
		}
		return f.compare(chc.Eq, t, f.number(0))
	}
	if data := container.data.Element(); data != nil {
		value = f.fromTable(data, elem, absent, at)
	} else if f.knowsContents(v.X, at) && !f.mayBeOvertaken(v, at) {
		value = f.asElement(value, "", elementRead{container, at, absent})
	}
	if !v.CommaOk {
		return value
	}
	return &object{typ: v.Type(), at: at, fields: []*object{value, scalar(types.Typ[types.Bool], ok, at)}}
}

// mayBeOvertaken reports whether a call that follows a lookup in go/ssa, but may come first, may change the map.
func (f *function) mayBeOvertaken(v *ssa.Lookup, at point) bool {
	anyEntry := &place{placeKey: placeKey{base: f.value(v.X)}, class: effects.MapValue}
	anyEntry.root = anyEntry
	return slices.ContainsFunc(f.overtakersOf(v.Pos(), at), func(w *write) bool { return f.mayChange(w, anyEntry) })
}

// entryAt returns what a lookup finds, so that two of one key are known to find the same. It may be nil.
func (f *function) entryAt(container *object, v *ssa.Lookup, at point) *object {
	p := f.entryPlace(container, f.value(v.Index))
	if p == nil || f.mayBeOvertaken(v, at) {
		return nil
	}
	return f.read(p, at)
}

// fromTable returns a value of a map that never changes, of which data holds unless it is absent.
func (f *function) fromTable(data *tables.Data, typ types.Type, absent func(*term) *term, at point) *object {
	o, known := &object{typ: typ, at: at}, &object{typ: typ, at: at, data: data}
	o.member = func(i int) *object {
		field, _ := memberOf(typ, i)
		return f.fromTable(data.Field(i), field.Type(), absent, at)
	}
	o.derive = func(p unit.Part) *term {
		partType, _ := f.partType(typ, p)
		t, bounds := newLeaf(partType, at), f.part(known, p)
		if partType != chc.Bool {
			t.fact = or(absent(t), and(f.compare(chc.Le, f.constant(bounds.bounds.Lo), t), f.compare(chc.Le, t, f.constant(bounds.bounds.Hi))))
		} else if bounds == trueTerm {
			t.fact = or(absent(t), t)
		}
		return t
	}
	return o
}

// nextEntry returns the result of a round of a loop over a map.
func (f *function) nextEntry(v *ssa.Next, at point) *object {
	over := v.Iter.(*ssa.Range).X
	if !isMap(over.Type()) {
		return nil
	}
	container, ok := f.value(over), newLeaf(chc.Bool, at)
	value, absent := &object{typ: elementType(over.Type()), at: at}, func(*term) *term { return not(ok) }
	if data := container.data.Element(); data != nil {
		value.data = data
	} else if f.knowsContents(over, at) {
		value = f.asElement(value, "", elementRead{container, at, absent})
	}
	return &object{typ: v.Type(), at: at, fields: []*object{scalar(types.Typ[types.Bool], ok, at), nil, value}}
}
