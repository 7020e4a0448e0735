package chcgen

// This file turns the tests of declared invariants into obligations, each at a place in the source.

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/program/sites"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/unit"
)

// declaredFamily returns the invariants that a type declares, in any package, or nil.
func (t *translator) declaredFamily(typ types.Type) *family {
	named, ok := types.Unalias(typ).(*types.Named)
	if !ok {
		return nil
	}
	fam, ok := t.declared[named.Obj()]
	if ok {
		return fam
	}
	if declaration := t.Annots.InvariantOf(named.Origin()); declaration != nil {
		fam = &family{self: declaration.Self, declarer: named.Obj(), scalar: !isAggregate(named)}
		fam.fields, _ = named.Origin().Underlying().(*types.Struct)
		for i, cond := range declaration.Conds {
			inv := &invariant{cond: cond, line: declaration.Lines[i]}
			if inv.noteFields(cond, fam.self); !fam.scalar {
				inv.noteContents(fam.self, fam.fields)
			}
			if fam.members = append(fam.members, inv); !t.holdsOfZero(fam.self, fam.self.Type(), inv) {
				fam.zeroless |= member(i)
			}
		}
	}
	t.declared[named.Obj()] = fam
	return fam
}

// noteFields adds the fields that n reads to those of inv: all of them, if it uses self as a whole.
func (inv *invariant) noteFields(n *annot.Node, self *types.Var) {
	fields, _ := self.Type().Underlying().(*types.Struct)
	n.Inspect(func(n *annot.Node) bool {
		inv.computes = inv.computes || n.Op == annot.Binary && operations[n.Token].IsArithmetic()
		switch {
		case n.Body != nil:
			inv.noteFields(n.Body, self)
			return false
		case n.Op == annot.Field && n.Args[0].Var == self:
			inv.fields = append(inv.fields, n.Index)
			return false
		case n.Var == self && fields != nil:
			for i := range fields.NumFields() {
				inv.fields = append(inv.fields, i)
			}
		}
		return true
	})
	slices.Sort(inv.fields)
	inv.fields = slices.Compact(inv.fields)
}

// holdsOfZero reports whether an invariant is evidently true of the zero value.
func (t *translator) holdsOfZero(self *types.Var, typ types.Type, inv *invariant) bool {
	if hasNode(inv.cond, t.appliesProperty) {
		return false
	}
	f := t.newFunction(new(routine), nil)
	_, terms, _ := f.conjunctsOf(&invariantUse{invariant: inv, family: &family{self: self}, self: func() *object { return f.zero(typ) }}, f.entry)
	return all(terms) == trueTerm
}

func (t *translator) appliesProperty(n *annot.Node) bool { return n.Func != nil && !t.isInlined(n) }

// hasNode reports whether some part of a condition, or of a property's body in it, is of a sort.
func hasNode(cond *annot.Node, sort func(*annot.Node) bool) bool {
	for n := range cond.Preorder() {
		if sort(n) || n.Body != nil && hasNode(n.Body, sort) {
			return true
		}
	}
	return false
}

// listDeclared makes a site of each line of the package's own invariants.
func (t *translator) listDeclared() {
	if !t.Annots.HasInvariants() {
		return
	}
	t.testsInvariants = t.findInvariantTesters()
	for _, declaration := range t.Annots.Types {
		fam := t.declaredFamily(declaration.Type.Type())
		for i, inv := range fam.members {
			check := t.unit.Checks[t.addAssertion(inv.line, t.Verdicts.Funcs[0])]
			check.Evident, check.Site.Invariant = true, declaration.Type
			t.invariantSites[invariantSite{line: inv.line}] = check.Site
			if cause := cmp.Or(promotedWriter(fam, inv), t.watchElements(fam, i)); cause != "" {
				o := &verdict.Obligation{Func: check.Site.Func, Pos: inv.line.Pos, Type: fam.self.Type(), Cause: cause}
				t.unit.Checks[t.addObligation(unit.Place{Obligation: o, Site: check.Site})].Open = true
			}
		}
	}
}

// promotedWriter returns why inv cannot be proved, if it reads an embedded field whose address a promoted method may be given.
func promotedWriter(fam *family, inv *invariant) (cause string) {
	for _, i := range inv.fields {
		field := fam.fields.Field(i)
		if field.Embedded() && types.NewMethodSet(types.NewPointer(field.Type())).Len() > types.NewMethodSet(field.Type()).Len() {
			return "the methods of " + field.Name() + " can change it"
		}
	}
	return ""
}

// An invariantSite is a line of the package's own, or else an imported line at one place.
type invariantSite struct {
	line *annot.Line
	pos  token.Pos
}

// placeOf returns the place for an obligation at instr.
func (f *function) placeOf(inv *invariant, c component, instr ssa.Instruction) unit.Place {
	place := f.placeAt(inv, c, f.positionOf(instr))
	_, place.Return = instr.(*ssa.Return)
	return place
}

func (f *function) placeAt(inv *invariant, c component, pos token.Pos) unit.Place {
	o := &verdict.Obligation{Func: f.routine.Func, Pos: pos, Type: c.typ, Status: verdict.Unknown}
	key := invariantSite{line: inv.line}
	if c.family.declarer.Pkg() != f.SSA.Pkg {
		if key.pos = o.Pos; f.invariantSites[key] == nil {
			site := &verdict.Site{Kind: verdict.Assert, Pos: o.Pos, Anchor: o.Pos, Func: o.Func, Line: inv.line, Invariant: c.family.declarer}
			f.unit.Checks[f.addSite(site)].Evident, f.invariantSites[key] = true, site
		}
	}
	return unit.Place{Obligation: o, Site: f.invariantSites[key]}
}

// positionOf returns where instr stands or, if it is implicit, the nearest instruction that is not.
func (f *function) positionOf(instr ssa.Instruction) token.Pos {
	if pos := sites.Anchor(instr); pos.IsValid() {
		return pos
	}
	instrs := instr.Block().Instrs
	for _, next := range instrs[slices.Index(instrs, instr):] {
		if _, returns := next.(*ssa.Return); next.Pos().IsValid() {
			return sites.Anchor(next)
		} else if syntax := f.routine.Func.Syntax; returns && syntax != nil {
			return syntax.End() - 1
		}
	}
	if pos := f.routine.Func.Pos; pos.IsValid() {
		return pos
	}
	return f.Files[0].Package
}

func (t *translator) addObligation(places ...unit.Place) chc.Site {
	id := t.addCheck(&unit.Check{Kind: verdict.Assert})
	t.unit.Obligations = append(t.unit.Obligations, &unit.Obligation{Check: id, Places: places})
	return id
}

// forbid adds obligations that nothing can prove.
func (f *function) forbid(c component, set members, pos token.Pos, cause string) {
	for inv := range c.family.each(set) {
		place := f.placeAt(inv, c, pos)
		place.Cause = cause
		f.unit.Checks[f.addObligation(place)].Open = true
	}
}

// obligeAtExposures adds an obligation for a test at a point. It falls due wherever s is next exposed.
func (f *function) obligeAtExposures(inv *invariant, s subject, from point) chc.Site {
	var places []unit.Place
	c := component{typ: s.family.self.Type(), family: s.family}
	seen := map[*block]bool{}
	var follow func(at point)
	follow = func(at point) {
		for ; at.index < len(at.block.instrs); at.index++ {
			if instr := at.block.instrs[at.index]; f.exposes(at, s) {
				place := f.placeOf(inv, c, instr)
				place.Value = f.nameOf(s.address, place.Pos)
				place.Helper, place.Leeway = f.helperAt(instr, s)
				places = append(places, place)
				return
			}
		}
		for _, next := range at.block.succs {
			if !seen[next] {
				seen[next] = true
				follow(point{next, 0})
			}
		}
	}
	if follow(point{from.block, max(from.index, 0)}); places == nil { // it is exposed only by a loop's making another
		places = append(places, f.placeOf(inv, c, from.block.last()))
	}
	return f.addObligation(places...)
}

// nameOf returns an expression, in scope at pos, for what lies at an address or a pointer to it, or "".
func (f *function) nameOf(a address, pos token.Pos) string {
	name := a.root.Name()
	if alloc, ok := a.root.(*ssa.Alloc); ok {
		name = alloc.Comment
	}
	scope := f.SSA.Pkg.Scope().Innermost(pos)
	if scope == nil {
		return ""
	}
	if _, obj := scope.LookupParent(name, pos); obj == nil || obj.Pos() != a.root.Pos() {
		return ""
	}
	typ := pointerElem(a.root.Type())
	if a.captured {
		typ = pointerElem(typ)
	}
	for _, char := range a.path {
		field := gotypes.Core(typ).(*types.Struct).Field(unit.Step(char).Index())
		if name, typ = name+"."+field.Name(), field.Type(); !ast.IsExported(field.Name()) && field.Pkg() != f.SSA.Pkg {
			return ""
		}
	}
	return name
}

// assumeOnEntry assumes the invariants of named integers and, for a contract, of all that the parameters lead to.
func (r *regions) assumeOnEntry() {
	if !r.Annots.HasInvariants() && r.contracts[r.routine.Object] == nil {
		return
	}
	for _, param := range r.fn.Params {
		r.assumeOfNumber(param, r.entry)
		if r.contracts[r.routine.Object] != nil || len(r.Leeway) > 0 {
			r.assumeAllOf(param, r.entry, before)
		}
	}
}

// assumeForAnnotations assumes invariants where an annotation may name fields that the code does not read.
func (r *regions) assumeForAnnotations(at point) {
	var named []ssa.Value
	switch instr := at.block.instrs[at.index].(type) {
	case *ssa.Return:
		if r.contracts[r.routine.Object] != nil {
			named = slices.Clone(instr.Results)
			for _, param := range r.fn.Params {
				named = append(named, param)
			}
		}
	case *ssa.Store: // a helper's caller may have to know
		if len(r.Leeway) > 0 && isAggregate(instr.Val.Type()) {
			named = []ssa.Value{instr.Val}
		}
	case *ssa.Call:
		if _, isProbe := r.points[instr.Pos()]; isProbe || slices.ContainsFunc(r.routinesOf(&instr.Call), (*routine).demands) {
			named = instr.Call.Args
		}
	}
	for _, v := range named {
		r.assumeAllOf(v, at, before)
	}
	r.assumeOfResult(at)
}

// assumeAllOf assumes the invariants of the structs that v is or points to.
func (r *regions) assumeAllOf(v ssa.Value, at point, side side) {
	for _, c := range r.componentsOf(pointerElem(v.Type())) {
		if !c.inArray && !r.isPlainVariable(v) {
			r.assume(subject{r.addressOf(v).then(c.path), c.family}, allMembers, at, side)
		}
	}
	for _, c := range r.componentsOf(v.Type()) {
		if _, isZero := v.(*ssa.Const); !c.inArray && !isZero && isAggregate(v.Type()) {
			r.assumeOf(c.family, allMembers, at, side, func() *object { return r.partOf(r.value(v), c.path) })
		}
	}
}
