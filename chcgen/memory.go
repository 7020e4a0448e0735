package chcgen

// This file finds what a place holds at a point: it builds SSA form for the place, on demand.

import (
	"go/token"
	"go/types"
	"math"
	"sort"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/unit"
)

// maxHistoryWork bounds the writes that are compared with places. Past it, every load is unknown.
const maxHistoryWork = 400_000

type memory struct {
	places       map[placeKey]*place
	writes       []*write // in the order of their points; listed on first use
	listed       bool
	lastElements map[placeKey]*place // of sorted tables
	work         int
}

// A write is an instruction that may change memory.
type write struct {
	at    point
	pos   token.Pos
	set   effects.Set
	store *ssa.Store
	local *effects.Local
	isNew bool // it is a store to a variable that the function made
}

// A history holds the writes that may change a place, and the values that it has been found to have.
type history struct {
	writes []*write
	after  []*object // parallel to writes
	merges map[*block]bool
	start  map[*block]*object
}

// A world reads places at one moment. It may return nil.
type world func(*place) *object

func (f *function) worldAt(at point) world { return func(p *place) *object { return f.read(p, at) } }

func (f *function) allWrites() []*write {
	if f.listed {
		return f.writes
	}
	f.listed = true
	f.findFrontiers()
	for _, b := range f.blocks {
		for i, instr := range b.instrs {
			set, local := f.effects.Writes(instr)
			if set.Empty() {
				continue
			}
			w := &write{at: point{b, i}, pos: instr.Pos(), set: set, local: local}
			if w.store, _ = instr.(*ssa.Store); w.store != nil {
				_, w.isNew = effects.Root(w.store.Addr).(*ssa.Alloc)
			} else {
				f.noteWriter(w)
			}
			f.writes = append(f.writes, w)
		}
	}
	return f.writes
}

// mayChange reports whether w may change p, which is neither a struct nor an array.
func (f *function) mayChange(w *write, p *place) bool {
	local := p.local()
	switch {
	case w.store == nil && local != nil:
		return local.In(w.set, f.fn)
	case w.store != nil && (w.local != local || w.isNew && f.isOld(p)):
		return false
	}
	if !p.wild && !p.class.In(w.set) {
		return false
	}
	if !p.isNew() || local != nil || w.at.block == nil || w.store != nil && effects.Root(w.store.Addr) == p.root.base.alloc {
		return true
	}
	return !f.isSecret(p.root.base, w.at)
}

// load returns the result of a load instruction.
func (f *function) load(v *ssa.UnOp, at point) *object {
	p := f.pointee(f.value(v.X))
	if p == nil {
		return nil
	}
	rivals := f.rivals(v, at)
	if len(rivals) == 0 {
		return f.read(p, at)
	}
	return f.worldDespite(rivals, at)(p)
}

// worldDespite reads at a point the places that some further writes leave alone.
func (f *function) worldDespite(rivals []*write, at point) world {
	var w world
	w = func(p *place) *object {
		if o := snapshot(p, w, at); o != nil {
			return o
		}
		for _, rival := range rivals {
			if !p.frozen && f.mayChange(rival, p) {
				return opaque(p, at)
			}
		}
		return f.read(p, at)
	}
	return w
}

// snapshot returns the value of a struct or an array, whose parts are to be read in w, or else nil.
func snapshot(p *place, w world, at point) *object {
	switch gotypes.Core(p.typ).(type) {
	case *types.Struct, *types.Array:
		return &object{typ: p.typ, at: later(at, p.at), origin: p, world: w}
	}
	return nil
}

// opaque returns a value of p that is unrelated to any other.
func opaque(p *place, at point) *object {
	return &object{typ: p.typ, at: later(at, p.at), name: p.name, data: p.data}
}

// read returns what p holds just before a point.
func (f *function) read(p *place, at point) *object {
	if o := snapshot(p, f.worldAt(at), at); o != nil {
		return o
	}
	switch {
	case p.frozen || at == f.entry && p.at == at:
		return f.initial(p)
	case !p.at.dominates(at):
		return opaque(p, at)
	}
	h := f.historyOf(p)
	if h == nil {
		return opaque(p, at)
	} else if len(h.writes) == 0 {
		return f.initial(p)
	}
	if o := f.lastWritten(p, at); o != nil {
		return o
	}
	o, b := h.start[at.block], at.block
	for o == nil {
		if b == p.at.block {
			o = f.initial(p)
		} else if join := b; h.merges[b] {
			o = f.merged(p.typ, p.name, b, func(i int) *object { return f.read(p, join.preds[i].end()) })
			h.start[b] = o
		} else if b = f.idom(b); b != nil {
			if o = f.lastWritten(p, point{b, math.MaxInt}); o == nil {
				o = h.start[b]
			}
		}
	}
	h.start[at.block] = o
	return o
}

// initial returns what p holds when it comes to be.
func (f *function) initial(p *place) *object {
	if p.initial != nil {
		return p.initial
	}
	switch base := p.root.base; {
	case p.isNew() && p.at == base.at:
		p.initial = f.zero(p.typ)
	case base != nil && base.edge != nil && p.at == base.at:
		b := base.at.block
		p.initial = f.merged(p.typ, p.name, b, func(i int) *object {
			if q := f.rebased(p, base.edge(i)); q != nil {
				return f.read(q, b.preds[i].end())
			}
			return nil
		})
	default:
		if p.initial = opaque(p, p.at); p.at == f.entry && (base == nil || !base.onExit) {
			p.initial.slot = p.slot
		}
		if p.sorted {
			f.relateToNeighbour(p)
		}
	}
	return p.initial
}

// relateToNeighbour orders an element of a sorted table against the last one that was read.
func (f *function) relateToNeighbour(p *place) {
	table := placeKey{base: p.base, parent: p.parent}
	q := f.lastElements[table]
	if f.lastElements == nil {
		f.lastElements = map[placeKey]*place{}
	}
	if f.lastElements[table] = p; q == nil || !q.at.dominates(p.at) {
		return
	}
	if before, t := f.part(q.initial, unit.Value), f.part(p.initial, unit.Value); t != nil && t.leaf != nil && t.fact != nil {
		t.fact = and(t.fact, or(f.compare(chc.Gt, q.index, p.index), f.compare(chc.Le, before, t)))
	}
}

// rebased returns the place that lies in *base as p does in its own root, or nil.
func (f *function) rebased(p *place, base *object) *place {
	switch {
	case p.parent == nil:
		return f.pointee(base)
	case p.index == nil:
		return f.fieldPlace(f.rebased(p.parent, base), p.field)
	}
	return nil
}

// historyOf returns nil if the function has too many places and writes.
func (f *function) historyOf(p *place) *history {
	if p.history != nil {
		return p.history
	}
	writes := f.allWrites()
	if f.work > maxHistoryWork {
		return nil
	}
	writes = writes[sort.Search(len(writes), func(i int) bool { return p.at.before(writes[i].at) }):]
	f.work += len(writes)
	h := new(history)
	p.history = h
	var pending []*block
	for _, w := range writes {
		if b := w.at.block; b.matters && f.mayChange(w, p) && p.at.block.dominates(b) {
			if h.writes = append(h.writes, w); len(pending) == 0 || pending[len(pending)-1] != b {
				pending = append(pending, b)
			}
		}
	}
	if len(h.writes) == 0 {
		return h
	}
	h.after, h.merges, h.start = make([]*object, len(h.writes)), map[*block]bool{}, map[*block]*object{}
	for len(pending) > 0 {
		b := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		f.work += len(b.frontier)
		for _, join := range b.frontier {
			if !h.merges[join] && join != p.at.block && p.at.block.dominates(join) {
				h.merges[join], pending = true, append(pending, join)
			}
		}
	}
	return h
}

// lastWritten returns what the last write before a point, in its block, left in p, or nil if there is none.
func (f *function) lastWritten(p *place, at point) *object {
	h := p.history
	i := sort.Search(len(h.writes), func(i int) bool { return !h.writes[i].at.before(at) })
	for i--; i >= 0 && h.writes[i].at.block == at.block; i-- {
		if h.after[i] == nil {
			h.after[i] = f.written(p, h.writes[i])
		}
		if h.after[i] != nil {
			return h.after[i]
		}
	}
	return nil
}

// written returns what w leaves in p, or nil if it turns out to leave p alone.
func (f *function) written(p *place, w *write) *object {
	if f.work++; w.store != nil && f.work <= maxHistoryWork && !f.mayBeStatic(p) {
		if q := f.pointee(f.value(w.store.Addr)); q != nil && !q.wild && !p.wild && f.distinct(p, q) {
			return nil
		} else if o := f.project(p, q, w.store.Val); o != nil {
			return o
		}
	}
	return opaque(p, w.at)
}

// mayBeStatic reports whether the store that initialises p may in truth come before the program
// starts, so that a method which an earlier initialiser calls may have changed p since.
func (f *function) mayBeStatic(p *place) bool {
	return f.fn == f.links.Funcs[0] && p.root.global != nil && f.tables.Of(p.root.global) == nil
}

// project returns the part of v that a store to q puts in p, or nil if p is not known to be within q.
func (f *function) project(p, q *place, v ssa.Value) *object {
	if p == q {
		return f.value(v)
	}
	if p.parent == nil || p.index != nil {
		return nil
	}
	return f.field(f.project(p.parent, q, v), p.field)
}
