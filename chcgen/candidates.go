package chcgen

// This file proposes invariants for struct types, such as 0 <= pos <= len(buf).
//
// Each holds of the zero value, and reads only fields that are not exported and whose addresses are not taken, so
// that this package has every store to them. They come from what index and slice expressions need, from what
// branches compare, and from how slices are made.

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/program/sites"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/unit"
)

// Limits on the candidates of one field, and of one shape.
const (
	maxPerField = 10
	maxPerShape = 48
)

// A fieldRef is a field of the structs of some shape.
type fieldRef struct {
	owner *types.Struct
	index int
}

func (m fieldRef) variable() *types.Var { return m.owner.Field(m.index) }

func (m fieldRef) isSibling(other fieldRef) bool {
	return m.owner == other.owner && m.index != other.index
}

type proposer struct {
	*translator
	foreign map[effects.Key]bool // fields that unsafe code or assembly may write
	seen    map[types.Type]bool
	stores  map[effects.Key][]*ssa.Store

	testedForNil     map[effects.Key]bool
	indexed, cursors map[effects.Key]bool // the fields that sites index, and those that they index with
}

func (t *translator) proposeCandidates() {
	if t.Plain() || t.links.HasForeignData() {
		return
	}
	p := &proposer{
		translator: t, foreign: map[effects.Key]bool{}, seen: map[types.Type]bool{}, stores: map[effects.Key][]*ssa.Store{},
		indexed: map[effects.Key]bool{}, cursors: map[effects.Key]bool{}, testedForNil: map[effects.Key]bool{},
	}
	p.excludeForeign()
	var accesses []ssa.Instruction
	var comparisons []*ssa.BinOp
	var dereferenced []ssa.Value
	t.eachInstruction(func(instr ssa.Instruction) {
		if pointer, _ := sites.Operand(instr); pointer != nil && t.tracksNil {
			dereferenced = append(dereferenced, pointer)
		}
		switch v := instr.(type) {
		case *ssa.IndexAddr, *ssa.Index:
			if _, isSite := t.anchors[anchor{v.Pos(), verdict.Index}]; isSite {
				accesses = append(accesses, v)
			}
		case *ssa.Slice:
			if _, isSite := t.anchors[anchor{v.Pos(), verdict.Slice}]; isSite {
				accesses = append(accesses, v)
			}
		case *ssa.BinOp:
			if operations[v.Op].IsComparison() {
				comparisons = append(comparisons, v)
			}
			if c, isConst := v.Y.(*ssa.Const); isConst && c.IsNil() {
				if m, ok := p.sequenceRead(v.X); ok {
					p.testedForNil[p.key(m)] = true
				}
			}
		case *ssa.Store:
			if m, ok := p.fieldAt(v.Addr); ok {
				p.stores[p.key(m)] = append(p.stores[p.key(m)], v)
			}
		}
	})
	for _, access := range accesses {
		p.proposeForAccess(access)
	}
	for _, v := range comparisons {
		p.proposeForComparison(v.X, v.Y)
		p.proposeForComparison(v.Y, v.X)
	}
	for _, v := range dereferenced {
		p.proposeNonNil(v)
	}
	p.nameCandidates()
	clear(t.families) // they were asked for before there were any candidates
	clear(t.components)
}

func (p *proposer) key(m fieldRef) effects.Key { return p.effects.Field(m.owner, m.index).Location() }

// excludeForeign finds the fields that may be written by code in which no store shows.
func (p *proposer) excludeForeign() {
	for _, fn := range p.links.Funcs {
		if p.links.Opaque(fn) {
			for _, v := range slices.Concat(unit.Inputs(fn.Signature), slices.Collect(fn.Signature.Results().Variables())) {
				p.exclude(v.Type())
			}
		}
	}
	p.eachInstruction(func(instr ssa.Instruction) {
		if v, ok := instr.(*ssa.Convert); ok && (isUnsafePointer(v.Type()) || isUnsafePointer(v.X.Type())) {
			p.exclude(v.Type())
			p.exclude(v.X.Type())
		}
	})
	// A property that assumed a candidate would hold of any value that breaks it.
	for _, declaration := range p.Annots.Types {
		if slices.ContainsFunc(declaration.Conds, func(cond *annot.Node) bool { return hasNode(cond, p.appliesProperty) }) {
			p.exclude(declaration.Type.Type())
		}
	}
}

func isUnsafePointer(t types.Type) bool { return t.Underlying() == types.Typ[types.UnsafePointer] }

func (p *proposer) exclude(t types.Type) {
	if named, ok := types.Unalias(t).(*types.Named); ok {
		t = named.Origin()
	}
	if p.seen[t] {
		return
	}
	p.seen[t] = true
	switch u := t.Underlying().(type) {
	case *types.Struct:
		for i := range u.NumFields() {
			p.foreign[p.key(fieldRef{u, i})] = true
			p.exclude(u.Field(i).Type())
		}
	case interface{ Elem() types.Type }:
		p.exclude(u.Elem())
	}
}

func (p *proposer) isPrivate(m fieldRef) bool {
	class := p.effects.Field(m.owner, m.index)
	return class.Private() && !p.foreign[class.Location()]
}

// fieldAt returns the private field that v is the address of.
func (p *proposer) fieldAt(v ssa.Value) (m fieldRef, ok bool) {
	if addr, isField := v.(*ssa.FieldAddr); isField {
		m.owner, _ = gotypes.Core(pointerElem(addr.X.Type())).(*types.Struct)
		m.index = addr.Field
	}
	return m, m.owner != nil && p.isPrivate(m)
}

// fieldRead returns the private field that v is the value of.
func (p *proposer) fieldRead(v ssa.Value) (m fieldRef, ok bool) {
	switch v := v.(type) {
	case *ssa.UnOp:
		if v.Op == token.MUL {
			return p.fieldAt(v.X)
		}
	case *ssa.Field:
		m.owner, _ = gotypes.Core(v.X.Type()).(*types.Struct)
		m.index = v.Field
	}
	return m, m.owner != nil && p.isPrivate(m)
}

// sequenceRead returns the private slice or string that v is the value of.
func (p *proposer) sequenceRead(v ssa.Value) (fieldRef, bool) {
	m, ok := p.fieldRead(v)
	return m, ok && p.hasLength(m)
}

func (p *proposer) hasLength(m fieldRef) bool {
	_, ok := p.partType(m.variable().Type(), unit.Len)
	return ok
}

func isNumberField(m fieldRef) bool { return gotypes.MayBe(m.variable().Type(), types.IsInteger) }

// sources returns the fields whose values or lengths a number is, or is near.
func (p *proposer) sources(v ssa.Value, depth int) (list []fieldRef) {
	const maxDepth, maxEdges = 4, 4
	if m, ok := p.fieldRead(v); ok && isNumberField(m) {
		return []fieldRef{m}
	} else if depth == maxDepth {
		return nil
	}
	switch v := v.(type) {
	case *ssa.Call:
		if builtinName(&v.Call) != "len" {
			break
		} else if m, ok := p.sequenceRead(v.Call.Args[0]); ok {
			return []fieldRef{m}
		}
	case *ssa.Convert:
		return p.sources(v.X, depth+1)
	case *ssa.BinOp:
		switch v.Op {
		case token.ADD, token.SUB, token.MUL, token.AND:
			return append(p.sources(v.X, depth+1), p.sources(v.Y, depth+1)...)
		case token.REM, token.QUO, token.SHR:
			return p.sources(v.X, depth+1)
		}
	case *ssa.Phi:
		for _, edge := range v.Edges[:min(len(v.Edges), maxEdges)] {
			list = append(list, p.sources(edge, depth+1)...)
		}
	}
	return list
}

func (p *proposer) proposeForAccess(access ssa.Instruction) {
	switch v := access.(type) {
	case *ssa.IndexAddr:
		p.proposeForIndex(v.X, v.Index, true)
	case *ssa.Index:
		p.proposeForIndex(v.X, v.Index, true)
	case *ssa.Slice:
		p.proposeForIndex(v.X, v.Low, false)
		p.proposeForIndex(v.X, v.High, false)
		low, isField := p.fieldRead(v.Low)
		if high, ok := p.fieldRead(v.High); ok && isField && low.isSibling(high) {
			p.propose(low.owner, relate(fieldNode(low), token.LEQ, fieldNode(high)))
		}
	}
}

// proposeForIndex proposes what would keep an index, which may be nil, within x.
func (p *proposer) proposeForIndex(x, index ssa.Value, strict bool) {
	if index == nil {
		return
	}
	sequence, isField := p.sequenceRead(x)
	if isField && !p.indexed[p.key(sequence)] {
		p.indexed[p.key(sequence)] = true
		p.proposeFromMaking(sequence)
	}
	for _, m := range p.sources(index, 0) {
		p.proposeBounds(m, x, true)
	}
	if masked, ok := index.(*ssa.BinOp); ok && masked.Op == token.AND {
		p.proposeForIndex(x, masked.Y, strict)
	}
	if m, ok := p.fieldRead(index); ok && strict && isField && m.isSibling(sequence) {
		p.propose(m.owner, either(relate(sizeNode(sequence), token.EQL, numberNode(0)), relate(fieldNode(m), token.LSS, sizeNode(sequence))))
	}
	for _, limit := range p.limitsOf(index) {
		p.proposeBounds(limit, x, false)
	}
	p.proposeForElements(x, index)
}

// limitsOf returns the fields that an index is compared with, or that it indexes too.
func (p *proposer) limitsOf(index ssa.Value) (list []fieldRef) {
	const maxUses = 16
	if index.Referrers() == nil {
		return nil
	}
	for _, use := range (*index.Referrers())[:min(len(*index.Referrers()), maxUses)] {
		switch use := use.(type) {
		case *ssa.BinOp:
			if operations[use.Op].IsComparison() && use.X == index {
				list = append(list, p.sources(use.Y, 2)...)
			}
		case *ssa.IndexAddr:
			if m, ok := p.sequenceRead(use.X); ok {
				list = append(list, m)
			}
		}
	}
	return list
}

// proposeBounds proposes that m, or its length, is no more than the length of x.
// If m is a cursor, it proposes the same of the fields that are copied to it.
func (p *proposer) proposeBounds(m fieldRef, x ssa.Value, isCursor bool) {
	if sequence, ok := p.sequenceRead(x); ok && m.isSibling(sequence) {
		p.propose(m.owner, relate(sizeNode(m), token.LEQ, sizeNode(sequence)))
	}
	if array := gotypes.Array(x.Type()); array != nil && array.Len() > 0 {
		p.propose(m.owner, relate(sizeNode(m), token.LEQ, numberNode(array.Len())))
		if isCursor {
			p.propose(m.owner, relate(sizeNode(m), token.LSS, numberNode(array.Len())))
		}
	}
	if !isCursor || !isNumberField(m) {
		return
	}
	p.cursors[p.key(m)] = true
	p.proposeModest(m, gotypes.Array(x.Type()) == nil)
	for _, store := range p.stores[p.key(m)] {
		if from, ok := p.fieldRead(store.Val); ok && from.isSibling(m) && !p.cursors[p.key(from)] {
			p.proposeBounds(from, x, true)
		}
	}
}

// ceiling is above any length, and far from wrapping. That a field stays below it is not worth telling the user.
const ceiling = 1 << 49

func isCeiling(n *annot.Node) bool {
	return n.Op == annot.Const && constant.Compare(n.Value, token.EQL, constant.MakeInt64(ceiling))
}

// proposeModest proposes that m is not negative, but for a -1 that is stored in it, and that adding to it does not wrap.
func (p *proposer) proposeModest(m fieldRef, needsCeiling bool) {
	typ, ok := p.partType(m.variable().Type(), unit.Value)
	if !ok {
		return
	}
	floor := int64(0)
	for _, store := range p.stores[p.key(m)] {
		if c, ok := store.Val.(*ssa.Const); ok && typ.Signed && c.Value != nil && c.Int64() == -1 {
			floor = -1
		}
	}
	if typ.Signed {
		p.propose(m.owner, relate(numberNode(floor), token.LEQ, fieldNode(m)))
	}
	if typ.Bits == 64 && needsCeiling {
		p.propose(m.owner, relate(fieldNode(m), token.LEQ, numberNode(ceiling)))
	}
}

// proposeForComparison proposes that a field stays within the sequence, or the cursor within the field, that it is compared with.
func (p *proposer) proposeForComparison(x, y ssa.Value) {
	m, ok := p.fieldRead(x)
	if !ok || !isNumberField(m) {
		return
	}
	limits := p.sources(y, 3)
	if len(limits) != 1 || !m.isSibling(limits[0]) {
		return
	}
	if limit := limits[0]; p.indexed[p.key(limit)] || p.cursors[p.key(m)] && isNumberField(limit) {
		p.propose(m.owner, relate(fieldNode(m), token.LEQ, sizeNode(limit)))
		p.proposeModest(m, false)
	}
}

// propose adds a candidate, unless it is there already or there are too many.
func (p *proposer) propose(owner *types.Struct, cond *annot.Node) {
	key := shapeOf(owner)
	fam := p.shapes[key]
	if fam == nil {
		fam = &family{self: candidateSelf, fields: owner}
		p.shapes[key] = fam
	}
	if len(fam.members) == maxPerShape || slices.ContainsFunc(fam.members, func(inv *invariant) bool { return inv.cond.Text == cond.Text }) {
		return
	}
	inv := &invariant{cond: cond}
	inv.noteFields(cond, candidateSelf)
	if slices.ContainsFunc(inv.fields, func(i int) bool { return fam.reading(i).count() >= maxPerField }) {
		return
	}
	inv.noteContents(candidateSelf, owner)
	inv.candidate = &unit.Candidate{Text: cond.Text, Site: p.addCheck(new(unit.Check))}
	fam.members, p.unit.Candidates = append(fam.members, inv), append(p.unit.Candidates, inv.candidate)
	inv.candidate.Failed = p.watchElements(fam, len(fam.members)-1) != ""
}

// nameCandidates tells each candidate which of the package's types it is about.
func (p *proposer) nameCandidates() {
	scope := p.SSA.Pkg.Scope()
	for _, name := range scope.Names() {
		typeName, ok := scope.Lookup(name).(*types.TypeName)
		if !ok {
			continue
		}
		if s, ok := typeName.Type().Underlying().(*types.Struct); ok && p.shapes[shapeOf(s)] != nil {
			for _, inv := range p.shapes[shapeOf(s)].members {
				if !hasNode(inv.cond, isCeiling) {
					inv.candidate.Types = append(inv.candidate.Types, typeName)
				}
			}
		}
	}
}
