package chcgen

// This file keeps the invariants that speak of the elements of a field, such as
//
//	for _, p := range parent { 0 <= p && p < len(parent) }
//
// The field must own its arrays (effects.Owner), so that every write to an element is in sight. Even so, a copy
// of the struct shares them. That does no harm to a uniform invariant, which asks the same of each element whatever the
// fields are, provided that each write is tested at once. Any other needs the copies to agree on the fields: a candidate's
// may be set only in a new value, and a type that declares one must not be copied.

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/unit"
)

// noteContents finds the fields whose elements inv may read, and whether it is uniform.
func (inv *invariant) noteContents(self *types.Var, fields *types.Struct) {
	readsElements := func(n *annot.Node) bool {
		switch n.Op {
		case annot.Index, annot.Lookup, annot.ForAll:
			return effects.IsContainer(n.Args[0].Type)
		case annot.Len:
			return isMap(n.Args[0].Type)
		}
		return n.Op == annot.Opaque || n.Op == annot.Call && n.Body == nil || n.Op == annot.Convert && effects.IsContainer(n.Args[0].Type)
	}
	var visit func(n *annot.Node) bool
	visit = func(n *annot.Node) bool {
		if n.Body != nil {
			n.Body.Inspect(visit)
			return false
		} else if !readsElements(n) {
			return true
		}
		read, operands := new(invariant), n.Args
		if n.Op == annot.ForAll {
			operands = operands[:1]
		}
		for _, operand := range operands {
			read.noteFields(operand, self)
		}
		for _, i := range read.fields {
			if !gotypes.Flat(fields.Field(i).Type()) && !slices.Contains(inv.contents, i) {
				inv.contents = append(inv.contents, i)
			}
		}
		inv.nested = inv.nested || len(read.fields) == 0
		return true
	}
	if inv.cond.Inspect(visit); inv.cond.Op == annot.ForAll && inv.cond.Args[0].Op == annot.Field {
		dependsOnMore := func(n *annot.Node) bool { return n.Op == annot.Local && (n.Var == self || n.Var == inv.cond.Key) }
		inv.uniform = len(inv.contents) == 1 && !hasNode(inv.cond.Args[1], dependsOnMore)
	}
}

func (inv *invariant) isRelative() bool { return len(inv.contents) > 0 && !inv.uniform }

// An elementWatch is an invariant that reads the elements of a field.
type elementWatch struct {
	family *family
	index  int // of the invariant
	field  fieldRef
}

// watchElements has every write to the elements that an invariant reads test it. It returns why that cannot be done, if it cannot.
func (t *translator) watchElements(fam *family, index int) (cause string) {
	inv, fields := fam.members[index], fam.fields
	if inv.nested {
		return "it reads the elements of elements"
	}
	for _, i := range inv.contents {
		var owner *effects.Owner
		if effects.IsContainer(fields.Field(i).Type()) {
			owner = t.effects.FieldOwner(fields, i)
		}
		if owner == nil || len(owner.Fields) != 1 || owner.Lent {
			return "the elements of " + fields.Field(i).Name() + " are shared, so other code may change them"
		}
		for _, write := range owner.Writes {
			t.watches[write] = append(t.watches[write], elementWatch{fam, index, fieldRef{fields, i}})
		}
	}
	return ""
}

// holderOf returns the address of the struct whose field a container, or a slice of it, has just been read from.
func (f *function) holderOf(container ssa.Value) (address, bool) {
	switch v := container.(type) {
	case *ssa.Slice:
		return f.holderOf(v.X)
	case *ssa.UnOp:
		if field, ok := v.X.(*ssa.FieldAddr); ok && v.Op == token.MUL {
			return f.addressOf(field.X), true
		}
	}
	return address{}, false
}

// originsOf returns the values that a container is derived from, other than new ones: those that fields held.
func originsOf(container ssa.Value) (origins []ssa.Value) {
	lineage := []ssa.Value{container}
	for i := 0; i < len(lineage); i++ {
		earlier, isNew := derivedFrom(lineage[i])
		if earlier == nil && !isNew {
			origins = append(origins, lineage[i])
		}
		for _, v := range earlier {
			if !slices.Contains(lineage, v) {
				lineage = append(lineage, v)
			}
		}
	}
	return origins
}

// storesTo returns the function's stores to a field of any struct.
func (f *function) storesTo(m fieldRef) (stores []*ssa.Store) {
	for _, b := range f.blocks {
		for _, instr := range b.instrs {
			if store, ok := instr.(*ssa.Store); ok {
				if field, ok := store.Addr.(*ssa.FieldAddr); ok && field.Field == m.index && f.hasShape(pointerElem(field.X.Type()), m.owner) {
					stores = append(stores, store)
				}
			}
		}
	}
	return stores
}

func (t *translator) hasShape(typ types.Type, of *types.Struct) bool {
	s, ok := gotypes.Core(typ).(*types.Struct)
	return ok && (s == of || shapeOf(s) == shapeOf(of))
}

// isUnpublished reports whether the container that is written at a point is new, and in no field yet.
func (f *function) isUnpublished(at point, m fieldRef) bool {
	write := at.block.instrs[at.index]
	return len(originsOf(effects.WrittenBy(write))) == 0 &&
		!slices.ContainsFunc(f.storesTo(m), func(store *ssa.Store) bool { return effects.MayPrecede(store, write) })
}

// isUnshared reports whether s is a new value that has no copy at a point, and is no copy, so that nothing else has its arrays.
func (f *function) isUnshared(s subject, inv *invariant, at point) bool {
	if !f.isHidden(s, at) || isCopied(s.root) {
		return false
	}
	for _, i := range inv.contents {
		stores := f.storesTo(fieldRef{s.family.fields, i})
		if len(stores) > 1 || len(stores) == 1 && !f.storesNewArray(stores[0]) {
			return false
		}
	}
	return true
}

// storesNewArray reports whether a store puts in its field an array that no earlier run of that store, nor any field, has had.
func (f *function) storesNewArray(store *ssa.Store) bool {
	made, isMade := store.Val.(*ssa.MakeSlice)
	return len(originsOf(store.Val)) == 0 && (isMade && made.Block() == store.Block() || !effects.MayPrecede(store, store))
}

// isCopied reports whether a struct in the variable at addr is stored as a whole, or read as a whole other than to hand it over for good.
func isCopied(addr ssa.Value) bool {
	return slices.ContainsFunc(*addr.Referrers(), func(use ssa.Instruction) bool {
		switch use := use.(type) {
		case *ssa.FieldAddr:
			return isCopied(use)
		case *ssa.Store:
			_, isZero := use.Val.(*ssa.Const)
			return use.Addr == addr && isAggregate(use.Val.Type()) && !isZero
		case *ssa.UnOp:
			return isAggregate(use.Type()) && !isMove(use)
		}
		return false
	})
}

// isMove reports whether a load is the last use of its variable: that of a literal, or one that is being returned.
func isMove(load *ssa.UnOp) bool {
	alloc, ok := load.X.(*ssa.Alloc)
	if !ok || alloc.Heap || len(*load.Referrers()) != 1 {
		return false
	}
	_, returned := (*load.Referrers())[0].(*ssa.Return)
	return returned || alloc.Comment == "complit"
}

// isLoneHolder reports whether no copy of s can be affected by a write to its elements, so that it may be tested later.
func (f *function) isLoneHolder(s subject, w elementWatch, at point) bool {
	inv := w.family.members[w.index]
	return inv.isRelative() && w.family.isDeclared() || f.isUnshared(s, inv, at)
}

// changesToElements returns the changes of a write to elements that no copy can see.
func (f *function) changesToElements(at point) (list []change) {
	write := at.block.instrs[at.index]
	for _, w := range f.watches[write] {
		if holder, ok := f.holderOf(effects.WrittenBy(write)); ok && f.isLoneHolder(subject{holder, w.family}, w, at) {
			list = append(list, change{subject: subject{holder, w.family}, breaks: member(w.index)})
		}
	}
	return list
}

// testElementWrite tests at once a write to elements that a copy may see.
func (r *regions) testElementWrite(at point) {
	write := at.block.instrs[at.index]
	for _, w := range r.watches[write] {
		inv, container := w.family.members[w.index], effects.WrittenBy(write)
		holder, isHeld := r.holderOf(container)
		switch {
		case isHeld && r.isLoneHolder(subject{holder, w.family}, w, at) || r.isUnpublished(at, w.field):
			continue
		case inv.isRelative() && (!isHeld || !isFieldValue(container) || !isStore(write)):
			r.giveUp(w.family, inv, write, "an element of "+w.field.variable().Name()+" is written through another slice")
			continue
		}
		if call, ok := write.(*ssa.Call); ok && builtinName(&call.Call) == "append" {
			container = call
		}
		s := &step{at: at, side: after}
		use := &invariantUse{invariant: inv, family: w.family, self: func() *object {
			if !inv.uniform {
				if self := r.objectAt(holder, s.time()); r.field(self, w.field.index) == r.value(container) {
					return self
				}
			}
			return r.withField(w.field, r.value(container))
		}}
		// A store among several may be made before the statement's checks, so its test must not rest on them.
		if isStore(write) && r.mayStoreEarly(write, nil) && !r.movesElement(write) {
			s.instr = write
		}
		if s.test = (&test{status: chc.Sample, invariant: use}); inv.candidate != nil {
			s.test.id = inv.candidate.Site
		} else {
			s.test.id = r.addObligation(r.placeOf(inv, component{typ: w.family.self.Type(), family: w.family}, write))
		}
		r.added = append(r.added, s)
	}
}

// movesElement reports whether a write stores what has been read from another element of the same field, as a swap does.
func (f *function) movesElement(write ssa.Instruction) bool {
	store, ok := write.(*ssa.Store)
	if !ok {
		return false
	}
	load, ok := store.Val.(*ssa.UnOp)
	if !ok {
		return false
	}
	from, ok := load.X.(*ssa.IndexAddr)
	_, isWhole := store.Addr.(*ssa.IndexAddr)
	return ok && isWhole && f.isSameField(from.X, effects.WrittenBy(store))
}

// isSameField reports whether two containers have been read from one field of one struct.
func (t *translator) isSameField(a, b ssa.Value) bool {
	x, isLoad := a.(*ssa.UnOp)
	y, ok := b.(*ssa.UnOp)
	return isLoad && ok && t.addressOf(x.X) == t.addressOf(y.X)
}

func isFieldValue(v ssa.Value) bool {
	_, ok := v.(*ssa.UnOp)
	return ok
}

func isStore(instr ssa.Instruction) bool {
	_, isCall := instr.(*ssa.Call)
	return !isCall
}

// withField returns a struct of which only one field is known.
func (f *function) withField(m fieldRef, value *object) *object {
	return &object{typ: m.owner, at: value.at, member: func(i int) *object {
		if i == m.index {
			return value
		}
		return nil
	}}
}

func (f *function) giveUp(fam *family, inv *invariant, instr ssa.Instruction, cause string) {
	if inv.candidate != nil {
		inv.candidate.Failed = true
		return
	}
	f.forbid(component{typ: fam.self.Type(), family: fam}, member(slices.Index(fam.members, inv)), f.positionOf(instr), cause)
}

// keepCopiesAlike gives up an invariant that relates elements to fields, if a store may let two structs share an array and differ.
func (r *regions) keepCopiesAlike(store *ssa.Store, c change, at point) {
	for inv := range c.family.each(c.breaks) {
		if !inv.isRelative() || effects.WrittenBy(store) != nil && r.watches[store] != nil {
			continue
		}
		field, isField := store.Addr.(*ssa.FieldAddr)
		isAnothers := func(origin ssa.Value) bool {
			holder, ok := r.holderOf(origin)
			return !ok || holder != c.address
		}
		switch fields := c.family.fields; {
		case inv.candidate != nil && !r.isUnshared(c.subject, inv, at):
			inv.candidate.Failed = true
		case inv.candidate != nil || !isField || !slices.Contains(inv.contents, field.Field):
		case slices.ContainsFunc(originsOf(store.Val), isAnothers) || r.isStoredTwice(store, fieldRef{fields, field.Field}, c.address):
			r.giveUp(c.family, inv, store, "two values may share the elements of "+fields.Field(field.Field).Name())
		}
	}
}

// isStoredTwice reports whether a new array that a store puts in one struct may be put in another too.
func (r *regions) isStoredTwice(store *ssa.Store, m fieldRef, holder address) bool {
	isElsewhere := func(other *ssa.Store) bool { return r.addressOf(other.Addr.(*ssa.FieldAddr).X) != holder }
	def, isComputed := holder.root.(ssa.Instruction)
	return slices.ContainsFunc(r.storesTo(m), isElsewhere) || isComputed && effects.MayPrecede(def, def) && !r.storesNewArray(store)
}

// forbidCopies keeps a value whose declared invariant relates its elements to its fields from having a copy.
func (r *regions) forbidCopies(instr ssa.Instruction) {
	var copied types.Type
	switch v := instr.(type) {
	case *ssa.UnOp:
		if v.Op == token.MUL && !isMove(v) {
			copied = v.Type()
		}
	case *ssa.Lookup, *ssa.TypeAssert, *ssa.Next, *ssa.MakeInterface:
		copied = elementOrOperandType(instr)
	case *ssa.Call:
		if copiesElements(v) {
			copied = elementType(v.Call.Args[0].Type())
		}
	}
	if v, ok := instr.(ssa.Value); ok && copied == nil && isUsedTwice(v) {
		copied = v.Type()
	}
	r.forbidCopiesOf(copied, instr)
}

func (r *regions) forbidCopiesOf(typ types.Type, instr ssa.Instruction) {
	for _, c := range r.componentsOf(typ) {
		if set := c.family.uncopyable(); set != 0 {
			r.forbid(c, set, r.positionOf(instr), "the value is copied, and the copy shares its elements")
		}
	}
}

// uncopyable returns the declared invariants that a copy may come to break.
func (fam *family) uncopyable() (set members) {
	for i, inv := range fam.members {
		if inv.isRelative() && fam.isDeclared() {
			set |= member(i)
		}
	}
	return set
}

func elementOrOperandType(instr ssa.Instruction) types.Type {
	switch v := instr.(type) {
	case *ssa.Lookup:
		return elementType(v.X.Type())
	case *ssa.Next:
		return elementType(v.Iter.(*ssa.Range).X.Type())
	case *ssa.TypeAssert:
		return v.AssertedType
	}
	return instr.(*ssa.MakeInterface).X.Type()
}

// isUsedTwice reports whether a value may be put in two places.
func isUsedTwice(v ssa.Value) bool {
	if !isAggregate(v.Type()) || v.Referrers() == nil {
		return false
	}
	var uses []ssa.Instruction
	for _, use := range *v.Referrers() {
		if _, onlyReads := use.(*ssa.Field); !onlyReads {
			uses = append(uses, use)
		}
	}
	def, _ := v.(ssa.Instruction)
	return len(uses) > 1 || len(uses) == 1 && (def == nil || def.Block() != uses[0].Block()) && effects.MayPrecede(uses[0], uses[0])
}

// assumeOfElement assumes the uniform invariants of a container's field again, since they outlast any call.
func (r *regions) assumeOfElement(container ssa.Value, at point) {
	load, ok := container.(*ssa.UnOp)
	if !ok {
		return
	}
	field, ok := load.X.(*ssa.FieldAddr)
	if !ok {
		return
	}
	for _, fam := range r.familiesOf(pointerElem(field.X.Type())) {
		for i, inv := range fam.members {
			m := fieldRef{fam.fields, field.Field}
			if inv.uniform && inv.contents[0] == field.Field && len(r.storesTo(m)) == 0 && r.leewayOf(r.fn, fam) == unit.Never {
				r.assumeOf(fam, member(i), at, before, func() *object { return r.withField(m, r.value(container)) })
			}
		}
	}
}
