package chcgen

// This file guesses bounds that a field may keep throughout its life, such as 0 <= r.pos <= len(r.buf).
//
// Each holds of the zero value. It is assumed at every load and tested at
// every store, which only this package can have, since the field is not
// exported and its address is not taken. A guess that fails is withdrawn and
// the rest are tested again, so those that remain hold by induction.

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/unit"
)

// maxGuesses bounds those of one field.
const maxGuesses = 8

// A guess says that low <= high in every struct of one shape.
type guess struct {
	*unit.Guess
	low, high side
}

// A side is the value or the length of a field, or with no field a constant.
type side struct {
	field    int
	part     unit.Part
	constant int64
}

const noField = -1

// A member is a field of some struct, or of the struct that a value is or points to.
type member struct {
	shape *types.Struct
	index int
}

// memberAt returns the field that v is the address or the value of.
func memberAt(v ssa.Value) (m member, of ssa.Value) {
	switch v := v.(type) {
	case *ssa.FieldAddr:
		m.shape, _ = gotypes.Core(pointerElem(v.X.Type())).(*types.Struct)
		m.index, of = v.Field, v.X
	case *ssa.Field:
		m.shape, _ = gotypes.Core(v.X.Type()).(*types.Struct)
		m.index, of = v.Field, v.X
	}
	return m, of
}

// memberRead returns the field that v is read from.
func memberRead(v ssa.Value) (member, ssa.Value) {
	if load, ok := v.(*ssa.UnOp); ok && load.Op == token.MUL {
		return memberAt(load.X)
	} else if _, ok := v.(*ssa.Field); ok {
		return memberAt(v)
	}
	return member{}, nil
}

func (t *translator) guessesOf(m member) []*guess {
	if m.shape == nil || len(t.guesses) == 0 {
		return nil
	}
	return t.guesses[t.effects.Field(m.shape, m.index).Location()]
}

// makeGuesses looks at the fields that index and slice expressions use.
func (t *translator) makeGuesses() {
	if t.Plain() || t.links.HasForeignData() {
		return
	}
	g := &guesser{translator: t, foreign: map[effects.Key]bool{}, seen: map[types.Type]bool{}}
	var uses []ssa.Instruction
	for _, fn := range t.links.Funcs {
		if t.links.Opaque(fn) {
			for _, v := range slices.Concat(unit.Inputs(fn.Signature), slices.Collect(fn.Signature.Results().Variables())) {
				g.exclude(v.Type())
			}
		}
		for _, b := range fn.Blocks {
			for _, instr := range b.Instrs {
				switch v := instr.(type) {
				case *ssa.IndexAddr, *ssa.Index, *ssa.Slice:
					uses = append(uses, v)
				case *ssa.Convert:
					if isUnsafePointer(v.Type()) || isUnsafePointer(v.X.Type()) {
						g.exclude(v.Type())
						g.exclude(v.X.Type())
					}
				}
			}
		}
	}
	t.guesses = map[effects.Key][]*guess{}
	for _, use := range uses {
		switch v := use.(type) {
		case *ssa.IndexAddr:
			g.guessIndex(v.X, v.Index)
		case *ssa.Index:
			g.guessIndex(v.X, v.Index)
		case *ssa.Slice:
			if _, ok := t.anchors[anchor{v.Pos(), verdict.Slice}]; ok {
				g.guessIndex(v.X, v.Low)
				g.guessIndex(v.X, v.High)
				g.guessOrder(v.Low, v.High)
			}
		}
	}
}

func isUnsafePointer(t types.Type) bool { return t.Underlying() == types.Typ[types.UnsafePointer] }

type guesser struct {
	*translator
	foreign map[effects.Key]bool // fields that unsafe code or assembly may write
	seen    map[types.Type]bool
}

func (g *guesser) exclude(t types.Type) {
	if named, ok := types.Unalias(t).(*types.Named); ok {
		t = named.Origin()
	}
	if g.seen[t] {
		return
	}
	g.seen[t] = true
	switch u := t.Underlying().(type) {
	case *types.Struct:
		for i := range u.NumFields() {
			g.foreign[g.effects.Field(u, i).Location()] = true
			g.exclude(u.Field(i).Type())
		}
	case interface{ Elem() types.Type }:
		g.exclude(u.Elem())
	}
}

func (g *guesser) isPrivate(m member) bool {
	if m.shape == nil {
		return false
	}
	class := g.effects.Field(m.shape, m.index)
	return class.Private() && !g.foreign[class.Location()]
}

// sources calls f with the fields that an index is, or is near.
func (g *guesser) sources(v ssa.Value, depth int, f func(member)) {
	const maxDepth, maxEdges = 3, 4
	if m, _ := memberRead(v); g.isPrivate(m) {
		f(m)
	} else if depth < maxDepth {
		switch v := v.(type) {
		case *ssa.Convert:
			g.sources(v.X, depth+1, f)
		case *ssa.BinOp:
			if v.Op == token.ADD || v.Op == token.SUB {
				g.sources(v.X, depth+1, f)
				g.sources(v.Y, depth+1, f)
			}
		case *ssa.Phi:
			for _, edge := range v.Edges[:min(len(v.Edges), maxEdges)] {
				g.sources(edge, depth+1, f)
			}
		}
	}
}

func (g *guesser) guessIndex(x, index ssa.Value) {
	g.sources(index, 0, func(m member) {
		typ, ok := g.partType(m.shape.Field(m.index).Type(), unit.Value)
		if !ok {
			return
		}
		value := side{field: m.index}
		if typ.Signed {
			g.add(m.shape, side{field: noField}, value)
		}
		if array := gotypes.Array(x.Type()); array != nil && array.Len() > 0 {
			g.add(m.shape, value, side{field: noField, constant: array.Len()})
			g.add(m.shape, value, side{field: noField, constant: array.Len() - 1})
		} else if typ.Bits == 64 { // so that adding to it does not wrap
			g.add(m.shape, value, side{field: noField, constant: 1 << 49})
		}
		if sibling, _ := memberRead(x); sibling.shape == m.shape && g.isPrivate(sibling) {
			if _, ok := g.partType(x.Type(), unit.Len); ok {
				g.add(m.shape, value, side{field: sibling.index, part: unit.Len})
			}
		}
	})
}

func (g *guesser) guessOrder(low, high ssa.Value) {
	a, _ := memberRead(low)
	b, _ := memberRead(high)
	if a.shape == b.shape && a.index != b.index && g.isPrivate(a) && g.isPrivate(b) {
		g.add(a.shape, side{field: a.index}, side{field: b.index})
	}
}

func (g *guesser) add(shape *types.Struct, low, high side) {
	var classes []effects.Key
	for _, s := range [...]side{low, high} {
		if s.field == noField {
			continue
		}
		class := g.effects.Field(shape, s.field).Location()
		if len(g.guesses[class]) == maxGuesses || slices.ContainsFunc(g.guesses[class], func(old *guess) bool { return old.low == low && old.high == high }) {
			return
		}
		classes = append(classes, class)
	}
	made := &guess{&unit.Guess{Site: g.addCheck(new(unit.Check))}, low, high}
	g.unit.Guesses = append(g.unit.Guesses, made.Guess)
	for _, class := range classes {
		g.guesses[class] = append(g.guesses[class], made)
	}
}
